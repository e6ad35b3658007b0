"""`jsrin check` with resources, ways in and links that sleep."""

import random
import runpy
from collections import Counter
from pathlib import Path

import pytest
from chain_samples import checked
from program import SHARED, Json, changed
from radio_samples import BARE, INSTANCE


@pytest.mark.parametrize(
    ("place", "value", "words"),
    [
        ("resources", {}, ["resources", "list"]),
        ("resources.0", 7, ["resources[0]", "object"]),
        ("resources.0.id", ..., ["resources[0]", "id"]),
        ("resources.0.id", "", ["resources[0]", "id"]),
        ("resources.1.id", "air-north", ["resources[1]", "air-north"]),
        ("resources.0.capacity", -1, ["resources[0]", "capacity"]),
        ("resources.0.energy", 1e31, ["resources[0]", "energy"]),
        ("resources.0.activation", -1, ["resources[0]", "activation"]),
        ("resources.0.capacty", 1, ['the nearest known key is "capacity"']),
        ("resources.0.quotas", {"voice": {}}, ["resources[0]", "voice"]),
        ("resources.0.quotas.video", {"min_share": 0.9}, ["resources[0]", "quotas"]),
        ("sharing", "global", ["resources[0]", "quotas"]),
        ("links.0.activation", -1, ["links[0]", "activation"]),
        ("links.0.uses", ["router"], ["links[0]", "uses"]),
        ("links.0.uses", {"switch": 1}, ["links[0]", 'there is no resource "switch"']),
        ("links.0.uses.router", -1, ["links[0]", "uses.router"]),
        ("links.0.uses.router", 1e-31, ["links[0]", "uses.router"]),
        ("users.0.node", "north", ["users[0]", "leave out one of the two keys"]),
        ("users.0.paths", [], ["users[0]", "paths", "leave out one of the two keys"]),
        ("users.0.access", ..., ["users[0]", "node"]),
        ("users.0.access", {"node": "north"}, ["users[0]", "access", "list"]),
        ("users.0.access.1.node", ..., ["access[1]", "node"]),
        ("users.0.access.1.node", "west", ["access[1].node", 'there is no node "west"']),
        ("users.0.access.1.node", "south", ['already a way in at "south"']),
        ("users.0.access.1.delay", -1, ["access[1].delay"]),
        ("users.0.access.1.energy", -1, ["access[1].energy"]),
        ("users.0.access.1.latency", "1", ["access[1].latency"]),
        ("users.0.access.1.uses", {"air": 1}, ["access[1].uses", 'there is no resource "air"']),
        ("users.0.access.1.use", {}, ['the nearest known key is "uses"']),
    ],
)
def test_a_bad_instance(tmp_path: Path, place: str, value: object, words: list[str]) -> None:
    message = checked(tmp_path, changed(INSTANCE, place, value), BARE, code=2)
    assert all(word in message for word in words), message


@pytest.mark.parametrize(
    ("place", "value"), [("0.route", ["dc"]), ("0.route", []), ("2.user", "hiker")]
)
def test_a_route_starts_at_a_way_in(tmp_path: Path, place: str, value: object) -> None:
    text = checked(tmp_path, INSTANCE, changed(BARE, f"assignments.{place}", value), code=1)
    assert "the route does not start at one of the user's ways in" in text


@pytest.mark.parametrize(
    ("place", "least", "line"),
    [
        ("resources.2.capacity", 0.1875, 'C6: resource "air-relay": load 0.1875 is above'),
        ("resources.3.capacity", 28, 'C6: resource "router": load 28 is above'),
        ("resources.0.quotas.video.max_share", 0.5, 'quota: slice "video" on resource "air-north"'),
        ("users.1.max_delay", 4, 'C9: user "sensor": delay 4 is above'),
    ],
)
def test_a_limit_that_is_just_met(tmp_path: Path, place: str, least: float, line: str) -> None:
    checked(tmp_path, changed(INSTANCE, place, least * (1 - 9e-7)), BARE)
    assert line in checked(tmp_path, changed(INSTANCE, place, least * (1 - 2e-6)), BARE, code=1)


def test_an_unused_minimum_is_not_lent(tmp_path: Path) -> None:
    instance = changed(INSTANCE, "slices.1.min_share", 0.6)
    assert 'quota: resource "air-north"' in checked(tmp_path, instance, BARE, code=1)


def test_global_shares_divide_a_resource(tmp_path: Path) -> None:
    instance = changed(changed(INSTANCE, "resources.0.quotas", ...), "sharing", ...)
    checked(tmp_path, instance, BARE | {"shares": {"video": 0.5, "control": 0.5}})
    text = checked(tmp_path, instance, BARE | {"shares": {"video": 0.4, "control": 0.6}}, code=1)
    assert 'C6: slice "video" on resource "air-north"' in text


def random_assignment(draw: random.Random, instance: Json, user: Json) -> Json:
    arcs = [(link["from"], link["to"]) for link in instance["links"]]
    arcs += [(link["to"], link["from"]) for link in instance["links"] if not link["directed"]]
    starts = [way["node"] for way in user.get("access", [user])]
    route = [draw.choice(starts if draw.random() < 0.95 else [arc[0] for arc in arcs])]
    for _ in range(draw.randint(0, 2) + (8 if "to" in user else 0)):
        onward = [head for tail, head in arcs if tail == route[-1]]
        if onward and route[-1] != user.get("to"):
            route.append(draw.choice(onward))
    assignment = {"user": user["id"], "route": route}
    if "chain" not in user:
        return assignment | {"compute": {route[-1]: user.get("work", user["rate"])}}
    stages = sorted(draw.randrange(len(route)) for _ in user["chain"])
    return assignment | {"stages": stages if "to" in user else [*stages[:-1], len(route) - 1]}


@pytest.mark.skipif(not (SHARED / "tools/referee.py").exists(), reason="no reference checker")
def test_random_plans_get_the_reference_checkers_verdict(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.syspath_prepend(SHARED / "tools")
    judge = runpy.run_path(str(SHARED / "tools/referee.py"))["judge"]
    odd = runpy.run_path(str(SHARED / "tools/wide_families.py"))["odd"]
    outcomes: Counter[str] = Counter()
    for seed in range(600):
        draw = random.Random(seed)
        features = ["duplex", "servers", "chains", "needs", "sleep", "access"]
        instance = odd(seed, features + ["local"] * (seed % 3 > 0))
        users = draw.sample(instance["users"], min(len(instance["users"]), draw.randint(1, 3)))
        minimums = {part["id"]: part.get("min_share", 0) for part in instance["slices"]}
        spare = (1 - sum(minimums.values())) / len(minimums)
        plan: Json = {
            "shares": {name: least + spare for name, least in minimums.items()},
            "assignments": [random_assignment(draw, instance, user) for user in users],
        }
        expected = judge(instance, plan)
        if expected.faults:
            text = checked(tmp_path, instance, plan, code=1)
            outcomes.update(words for words in ("resource", "ways in", "C9") if words in text)
        else:
            totals = {key: getattr(expected, key) for key in ("accepted", "energy", "bandwidth")}
            checked(tmp_path, instance, plan | totals)
            outcomes["valid"] += 1
    assert outcomes["valid"] > 60, outcomes
    assert all(outcomes[words] > 5 for words in ("resource", "ways in", "C9")), outcomes
