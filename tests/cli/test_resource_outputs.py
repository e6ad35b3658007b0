"""The tables, summaries and failures of a plan with resources."""

import csv
from pathlib import Path

import pytest
from chain_samples import checked
from program import changed, refusal, run, save
from radio_samples import INSTANCE, INSTANCE_FILE, PLAN, PLAN_FILE

FAILURES = ("failures", INSTANCE_FILE, "--plan", PLAN_FILE)


def cells(text: str, *columns: str) -> list[str]:
    return [" ".join(row[name] for name in columns) for row in csv.DictReader(text.splitlines())]


def failures(*options: object) -> list[str]:
    text = run(*FAILURES, *options, "-o", "-").stdout.removeprefix("\ufeff")
    return cells(text, "kind", "failed", "hit", "lost")


def test_the_tables(tmp_path: Path) -> None:
    checked(tmp_path, INSTANCE, PLAN, "--tables", tmp_path)
    users, links, resources = (
        (tmp_path / f"plan_{name}.csv").read_text("utf-8-sig")
        for name in ("users", "links", "resources")
    )
    assert cells(users, "node", "cell") == [" north", " relay", "north ", " "]
    assert cells(links, "from", "awake")[:3] == ["north true", "south false", "relay true"]
    assert resources.splitlines()[:6] == [
        "resource,slice,load,limit,capacity,guaranteed,awake",
        "air-north,video,0.5,0.75,1,0,true",
        "air-south,video,0,1,1,0,false",
        "air-relay,video,0,1,1,0,true",
        "router,video,24,,,,true",
        "air-north,control,0.0625,1,1,0.125,true",
    ]


def test_the_summary_counts_what_sleeps_and_what_is_woken(tmp_path: Path) -> None:
    instance = save(tmp_path / "south.json", INSTANCE | {"users": INSTANCE["users"][:1]})
    nobody = save(tmp_path / "nobody.json", {"assignments": []})
    text = run("solve", instance, "--from", nobody).stdout
    assert "1 of 2 links that can sleep; 2 of 4 resources" in text
    assert "4 nodes, links or resources woken" in text


def test_resources_fail_in_turn_or_by_name() -> None:
    rows = failures("--fail", "resources")
    assert rows[:2] == ["resource air-north 2 1", "resource air-south 0 0"]
    assert failures()[-4:] == rows
    assert failures("--only", "router", "--only", "resource:air-relay") == [rows[3], rows[2]]
    assert "no resource has that name" in refusal(*FAILURES, "--only", "resource:north")


def test_a_name_of_both_a_node_and_a_resource_is_refused(tmp_path: Path) -> None:
    twin = changed(INSTANCE, "resources", [*INSTANCE["resources"], {"id": "dc"}])
    message = refusal("failures", save(tmp_path / "twin.json", twin), "--only", "dc")
    assert "write node:dc or resource:dc" in message


@pytest.mark.parametrize(
    "table",
    [
        "group,resource\nband,air-north\nband,air-south\n",
        "group,node,Resources\nband,,air-north; air-south\n",
        "group,member\nband,air-north air-south\n",
    ],
)
def test_resources_share_a_risk(tmp_path: Path, table: str) -> None:
    groups = save(tmp_path / "groups.csv", table)
    assert failures("--fail", "none", "--groups", groups) == ["group band 2 2"]


def test_an_unknown_resource_in_a_group(tmp_path: Path) -> None:
    groups = save(tmp_path / "groups.csv", "group,resource\nband,air-north\nband,north\n")
    assert 'line 3: there is no resource "north"' in refusal(*FAILURES, "--groups", groups)
