"""Published networks, when the folder of shared data is there."""

import json
import re
import runpy
from pathlib import Path

import pytest
from program import SHARED, Json, output, told

DATA = SHARED / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason=f"{DATA} is not there")


def planned(folder: Path, *arguments: object) -> Json:
    """The instance, once the reference checker has passed a plan for it."""
    saved = folder / "instance.json"
    plan = output("solve", *arguments, "--method", "wf", "--save-instance", saved)
    instance = json.loads(saved.read_text())
    assert runpy.run_path(str(SHARED / "tools/referee.py"))["judge"](instance, plan).faults == []
    assert plan["accepted"] > 0
    return instance


def listed(file: Path) -> tuple[int, set[frozenset[str]]]:
    """The number of nodes and the pairs of ends, found without our readers."""
    text = file.read_text(encoding="latin-1")
    if file.suffix == ".json":
        graph = json.loads(text)
        nodes, pairs = graph["nodes"], [(e["source"], e["target"]) for e in graph["edges"]]
    else:
        nodes = re.findall("<node ", text)
        pairs = re.findall(r'<edge source="(.*?)" target="(.*?)"', text) + re.findall(
            r"<link .*\s*<source>(.*)</source>\s*<target>(.*)</target>", text
        )
    return len(nodes), {frozenset(map(str, pair)) for pair in pairs if pair[0] != pair[1]}


def by_ends(instance: Json) -> dict[frozenset[str], Json]:
    return {
        frozenset((link["from"], link["to"])): link | {"from": "", "to": ""}
        for link in instance["links"]
    }


@pytest.mark.parametrize(
    "file",
    sorted([*DATA.glob("zoo/*.graphml"), *DATA.glob("sndlib/*.xml"), *DATA.glob("topohub/*.json")]),
    ids=lambda file: file.name,
)
def test_a_network_imports_whole_and_is_planned(tmp_path: Path, file: Path) -> None:
    instance = planned(tmp_path, file)
    assert (len(instance["nodes"]), set(by_ends(instance))) == listed(file)
    if twin := {".graphml": ".gml", ".xml": ".txt"}.get(file.suffix):
        other = output("import", file.with_suffix(twin))
        assert by_ends(other) == by_ends(instance)
        assert other | {"links": []} == instance | {"links": []}


def test_published_networks_raise_no_doubt_about_their_figures() -> None:
    for file in [*DATA.glob("zoo/*.g*ml"), *DATA.glob("topohub/*.json")]:
        if file.stat().st_size < 200_000:
            doubts = told("import", file, "--draw-users", 1)[1].splitlines()
            assert [doubt for doubt in doubts if "can reach no cloud" not in doubt] == [], file


def test_melbourne_in_one_command(tmp_path: Path) -> None:
    sites, users = sorted(DATA.glob("eua/*.csv"))
    instance = planned(tmp_path, sites, "--users", users)
    assert (len(instance["nodes"]), len(instance["users"])) == (125, 816)
