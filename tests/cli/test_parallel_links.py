"""Several links between two nodes, merged or kept apart."""

import csv
import io
from pathlib import Path

import pytest
from program import INPUTS, MISREADS, column, misread_tables, output, refusal, run, save, told
from timelines import timeline

DUCTS = misread_tables("parallel-ducts")
BACKUP = misread_tables("backup-link")
KEEP = ("--parallel", "keep")


def losses(*arguments: object) -> dict[str, int]:
    table = run("failures", *arguments, "--fail", "links", "-o", "-").stdout
    return {row["failed"]: int(row["lost"]) for row in csv.DictReader(io.StringIO(table))}


def test_diverse_ducts_are_no_single_point_of_failure() -> None:
    groups = ("--groups", MISREADS / "parallel-ducts/links.csv")
    assert losses(*DUCTS, *groups) == {"mill-core#1": 0, "mill-core#2": 0, "river": 0, "rail": 0}
    assert "1 single point of failure: node core\n" in run("failures", *DUCTS, *groups).stdout
    assert losses(*DUCTS, "--parallel", "merge") == {"mill-core": 1}


def test_a_group_names_one_parallel_link_or_all(tmp_path: Path) -> None:
    groups = save(tmp_path / "groups.csv", "group,link\none,mill-core#1\nboth,mill-core")
    lost = losses(*DUCTS, "--groups", groups)
    assert (lost["one"], lost["both"]) == (0, 1)


def test_a_plan_of_merged_links_is_tested_on_them(tmp_path: Path) -> None:
    links = save(tmp_path / "links.csv", "from,to,capacity\nmill,core,8\nmill,core,8")
    tables = (links, *DUCTS[1:])
    plan = save(tmp_path / "plan.json", output("solve", *tables))
    assert "so they fail as one" in run("failures", *tables, "--plan", plan).stderr


def test_merging_warns_of_different_latencies() -> None:
    plan, warnings = told("solve", *BACKUP)
    assert plan["accepted"] == 0
    assert '"cell" to "dc" has 2 in place of 0.05. --parallel keep' in warnings
    assert output("solve", *BACKUP, *KEEP)["accepted"] == 1
    assert "latencies" not in told("import", *DUCTS)[1]


def test_a_kept_link_has_its_figures_once() -> None:
    instance = output("import", *BACKUP, *KEEP, "--set", "link.energy=3")
    junction = instance["nodes"][-1]
    assert (junction["id"], junction["capacity"]) == ("cell~dc#2", 0)
    assert column(instance["links"], "capacity") == [10000, 1000, 1000]
    assert column(instance["links"], "latency") == [0.05, 2, None]
    assert column(instance["links"], "energy") == [3, 3, None]


def test_links_listed_in_both_directions_are_not_parallel(tmp_path: Path) -> None:
    both_ways = save(tmp_path / "links.csv", "from,to\na,b\nb,a")
    assert len(output("import", both_ways, *KEEP)["links"]) == 1
    assert len(output("import", INPUTS / "parallel-links/pair.gml", *KEEP)["links"]) == 3
    assert "expected merge or keep" in refusal("import", both_ways, "--parallel", "add")


def test_the_halves_in_a_saved_instance_change_as_one(tmp_path: Path) -> None:
    saved = save(tmp_path / "instance.json", output("import", *BACKUP, *KEEP))
    again = output("import", saved, "--set", "link.latency=4", "--draw-users", 9)
    assert column(again["links"], "latency") == [4, 4, None]
    assert "cell~dc#2" not in column(again["users"], "node")
    changes = save(tmp_path / "links.csv", "time,link,capacity\n08:00,cell-dc#2,5000")
    links = timeline("--links", changes, network=(saved,)).instances[0]["links"]
    assert column(links, "capacity") == [10000, 5000, 5000]


def test_headroom_upgrades_both_halves(tmp_path: Path) -> None:
    links = save(tmp_path / "links.csv", "from,to,capacity\nmill,core,10\nmill,core,100")
    result = output("headroom", links, *DUCTS[1:], *KEEP)
    best = result["upgrades"][0]
    assert best["name"] == "mill-core#2"
    assert best["factor"] == pytest.approx(2 * result["factor"], rel=0.02)


def test_a_sweep_may_vary_whether_links_are_kept(tmp_path: Path) -> None:
    network = {"file": str(BACKUP[0]), "nodes": str(BACKUP[2]), "users": str(BACKUP[4])}
    spec = {"network": network, "vary": {"parallel": ["merge", "keep"]}, "methods": ["wf"]}
    run("sweep", save(tmp_path / "spec.json", spec), "-o", tmp_path / "results.csv")
    with (tmp_path / "results.csv").open() as results:
        accepted = {row["parallel"]: row["accepted"] for row in csv.DictReader(results)}
    assert accepted == {"merge": "0", "keep": "1"}
