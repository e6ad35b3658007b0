"""A bad instance gets exit code 2 with the file, the place and the cause."""

import json
from pathlib import Path

import pytest
from program import EXAMPLE, changed, example, output, refusal, run, save


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (
            "users.1.max_dealy",
            1,
            'users[1]: unknown key "max_dealy"; the nearest known key is "max_d',
        ),
        ("alfa", 1, 'the nearest known key is "alpha"'),
        ("format", "jsrin-instance/3", 'expected "jsrin-instance/1" or "jsrin-instance/2"'),
        ("sharing", "Local", 'sharing: expected "global" or "local", found "Local"'),
        ("slices.0.max_share", 0.9, 'needs "sharing": "local"'),
        ("links.0.quotas", {"video": {"min_share": 0}}, '(from "mast" to "hub"): under global'),
        ("nodes.0.servers", 0, "must be from 1 to 1000000"),
        ("nodes.0.servers", 2.5, "nodes[0].servers: expected a whole number"),
        ("nodes.0.servers", 2**32 + 1, "above the limit of 1000000"),
        ("nodes.0.capacity", ..., 'nodes[0]: "capacity" is missing'),
        ("nodes.0.capacity", "20", 'nodes[0].capacity: expected a number, found the text "20"'),
        ("nodes.0.capacity", -1, 'nodes[0].capacity (id "mast"): must not be negative'),
        ("nodes.0.capacity", 1e31, "above the limit"),
        ("nodes.0.capacity", float("nan"), "numbers must be finite"),
        ("nodes.0.capacity", -float("inf"), "numbers must be finite"),
        ("nodes.0.id", 1.5, "expected text or a whole number"),
        ("nodes.0.meta", 3, "nodes[0].meta: expected an object"),
        ("nodes.1.id", "mast", "repeats the id of nodes[0]"),
        ("nodes.2.cloud", False, "there is no cloud"),
        ("nodes.2.cloud", "yes", "expected true or false"),
        ("links", {}, "links: expected a list"),
        ("links.0.to", "mast", "to itself"),
        ("links.1.to", "mast", "links[0] already leads"),
        ("slices.0.min_share", 0.7, "sum to 1.1, above 1"),
        ("users", ..., '"users" is missing'),
        ("users.0.rate", 0, "must be above 0"),
        ("users.0.node", "moon", 'there is no node "moon"'),
        ("users.0.slice", "voice", 'there is no slice "voice"'),
        ("users.0.paths", [["mast", "hub"]], "which is not a cloud"),
        ("users.0.paths", [["mast", "dc"]], "no link leads"),
        ("users.0.paths", ["mast"], "users[0].paths: expected a list"),
        ("slices", [{"id": n} for n in range(1001)], "more slices than the limit of 1000"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_value(tmp_path: Path, place: str, value: object, message: str) -> None:
    instance = save(tmp_path / "bad.json", changed(example(), place, value))
    plan = save(tmp_path / "plan.json", "an earlier plan")
    error = run("solve", instance, "-o", plan, code=2).stderr
    assert f"{instance}: " in error
    assert message in error
    assert plan.read_text() == "an earlier plan"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"alpha": 1000,', '"alpha": 1000', "line 5: broken JSON"),
        ('"alpha": 1000', '"alpha": 1e999', "line 4: broken JSON: the number is too large"),
        ('"rate": 5', '"rate": 5, "rate": 6', "line 20: users[1].rate: the key is given twice"),
        ("\n}", "", "unexpected end of input"),
        ("\n}", "}{}", "broken JSON"),
        ("1000", "[" * 100_000, "nested deeper than the limit of 64"),
        ("1000", "10\x0000", "line 4: there is a zero byte"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_broken_text(old: str, new: str, message: str) -> None:
    assert message in refusal("solve", "-", stdin=EXAMPLE.read_text().replace(old, new))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"\x1f\x8b", "gzip"),
        ("from,to\nМосква,b".encode("cp1251"), "line 2: the text is in an encoding other than"),
        ("from,to\né,b\n".encode() + b"\xe9,b", "line 3: the text mixes UTF-8"),
    ],
)
def test_a_file_that_is_not_our_text(tmp_path: Path, content: bytes, message: str) -> None:
    assert message in refusal("solve", save(tmp_path / "file", content))


def test_a_file_that_cannot_be_read(tmp_path: Path) -> None:
    assert "No such file" in refusal("solve", tmp_path / "absent.json")
    assert "Is a directory" in refusal("solve", tmp_path)
    with (tmp_path / "sparse.json").open("wb") as file:
        file.truncate(2_000_000_001)
    assert "above the limit" in refusal("solve", tmp_path / "sparse.json")


@pytest.mark.parametrize(
    ("place", "value", "accepted"),
    [("users", [], 0), ("links", [], 0), ("users.2.node", "dc", 3), ("users.2.max_delay", None, 3)],
)
def test_odd_but_valid_instances(place: str, value: object, accepted: int) -> None:
    instance = json.dumps(changed(example(), place, value))
    assert output("solve", "-", stdin=instance)["accepted"] == accepted


def test_a_whole_number_is_an_id() -> None:
    digits = "123456789012345678901234567890"
    plan = output("solve", "-", stdin=EXAMPLE.read_text().replace('"mast"', digits))
    assert plan["assignments"][0]["route"][0] == digits


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_instances_and_plans_in_any_encoding(tmp_path: Path, encoding: str) -> None:
    text = EXAMPLE.read_text().replace("mast", "Zürich €")
    plan = run("solve", "-", "--method", "wf", "-o", "-", stdin=text).stdout
    instance = save(tmp_path / "instance.json", text.replace("\n", "\r\n").encode(encoding))
    assert output("import", instance) == json.loads(text)
    run("check", instance, save(tmp_path / "plan.json", plan.replace("\n", "\r").encode(encoding)))


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ("slices.1.max_share", 0.3, "the min_share 0.4 is above the max_share 0.3; lower"),
        ("slices.1.max_share", 80, "write 80% as 0.8"),
        ("nodes.0.quotas", {"control": {"max_share": 0.3}}, 'quotas.control (id "mast"): the min'),
        ("nodes.1.quotas", {"video": {"min_share": 0.7}}, '(id "hub"): with those of the slices'),
        ("nodes.0.quotas", {"voice": {}}, 'there is no slice "voice"'),
        ("nodes.0.quotas", {"video": {"max": 1}}, 'nodes[0].quotas.video: unknown key "max"'),
        ("nodes.0.quotas", {"video": 0.3}, "nodes[0].quotas.video: expected an object"),
        (
            "links.0",
            {"from": "mast", "to": "hub", "capacity": 1, "duplex": True, "directed": True},
            "one direction",
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_quota(place: str, value: object, message: str) -> None:
    data = changed(example() | {"sharing": "local"}, place, value)
    assert message in refusal("solve", "-", stdin=json.dumps(data))


@pytest.mark.parametrize("stated", ["jsrin-instance/1", "jsrin-instance/2"])
@pytest.mark.parametrize(("servers", "version"), [(1, 1), (2, 2)])
def test_the_version_follows_from_the_keys(stated: str, servers: int, version: int) -> None:
    text = json.dumps(changed(example(), "nodes.0.servers", servers) | {"format": stated})
    assert output("import", "-", stdin=text)["format"] == f"jsrin-instance/{version}"
    assert output("solve", "-", stdin=text)["format"] == f"jsrin-plan/{version}"
