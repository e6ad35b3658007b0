"""`jsrin check` names each broken rule, and scores bare plans."""

import json
import random
import runpy
from pathlib import Path

import pytest
from program import EXAMPLE, SHARED, Json, changed, example, output, run, save

BARE = {
    "shares": {"video": 0.6, "control": 0.4},
    "assignments": [
        {"user": "camera", "route": ["mast", "hub"], "compute": {"mast": 12, "hub": 6}},
        {"user": "robot", "route": ["mast"], "compute": {"mast": 5}},
    ],
}


def verdict(folder: Path, instance: Json, plan: Json, code: int = 1) -> str:
    file = save(folder / "instance.json", instance)
    return run("check", file, "-", stdin=json.dumps(plan), code=code).stdout


def test_a_bare_plan_is_scored(tmp_path: Path) -> None:
    for extra in ({}, {"energy": 57, "solver": "mine", "rejected": ["drone"]}):
        text = verdict(tmp_path, example(), BARE | extra, code=0)
        assert text.startswith("valid: accepted 2, energy 57, objective 1943\n")


@pytest.mark.parametrize(
    ("place", "value", "line"),
    [
        ("assignments.1.user", "camera", 'C1: user "camera": has a second route'),
        ("assignments.1.user", "ghost", 'C1: user "ghost": there is no such user'),
        ("assignments.1.compute.mast", 4, "its amounts sum to 4, not 5 (off by 1)"),
        ("assignments.1.compute", {"hub": 5}, 'computes on "hub", off its route'),
        ("assignments.0.compute", {"mast": 0, "hub": 18}, "is 0, not above 0"),
        ("assignments.0.compute", {"mast": 13, "hub": 5}, 'C5: slice "video" on node "mast"'),
        ("assignments.1.route", [], "does not start at the user's node"),
        ("assignments.1.route", ["mast", "dc"], 'no link leads from "mast" to "dc"'),
        ("assignments.1.route", ["mast", "hub", "mast"], 'visits "mast" twice'),
        ("assignments.1.route", ["mast", "hub"], 'ends at "hub", which does no work'),
        ("shares", {"video": 0.7, "control": 0.3}, "below its minimum 0.4 (off by 0.1)"),
        ("shares.control", 0.5, "C8: shares: they sum to 1.1, not 1"),
        ("shares.control", ..., 'C7: slice "control": has no share'),
        ("shares.other", 0, 'C8: slice "other": there is no such slice'),
        ("objective", 1950, "totals: objective: the plan states 1950, but it is 1943"),
        ("energy", {"links": 17}, "totals: energy.links"),
        ("accepted", 3, "totals: accepted"),
        ("bound", 1900, "below the plan's own objective"),
        ("max_accepted", 1, "totals: max_accepted"),
        ("rejected", ["robot"], 'user "drone": is neither assigned nor listed'),
    ],
)
def test_a_broken_plan(tmp_path: Path, place: str, value: object, line: str) -> None:
    assert line in verdict(tmp_path, example(), changed(BARE, place, value))


@pytest.mark.parametrize(
    ("place", "value", "line"),
    [
        ("links.0.capacity", 25, 'C6: slice "video" on link "mast"-"hub": load 18 is above'),
        ("links.0.latency", 53, "delay 101 is above the budget 100 (off by 1)"),
        ("links.0", {"from": "hub", "to": "mast", "capacity": 99, "directed": True}, "no link"),
        ("links.1.from", "mast", 'no loop-free path goes on from "hub" to a cloud'),
        ("nodes.0.cloud", True, 'goes on past the cloud "mast"'),
        ("users.0.paths", [], "not the start of any of the user's paths"),
    ],
)
def test_a_plan_for_another_instance(tmp_path: Path, place: str, value: object, line: str) -> None:
    assert line in verdict(tmp_path, changed(example(), place, value), BARE)


def test_a_limit_holds_to_one_part_in_a_million(tmp_path: Path) -> None:
    verdict(tmp_path, changed(example(), "users.0.max_delay", 48 - 4e-5), BARE, code=0)
    assert "C9" in verdict(tmp_path, changed(example(), "users.0.max_delay", 48 - 6e-5), BARE)


def test_a_file_that_is_no_plan_is_bad_input() -> None:
    assert 'expected "jsrin-plan/1"' in run("check", EXAMPLE, EXAMPLE, code=2).stderr
    assert '"assignments" is missing' in run("check", EXAMPLE, "-", stdin="{}", code=2).stderr


@pytest.mark.skipif(not (SHARED / "tools/referee.py").exists(), reason="no reference checker")
def test_random_routes_get_the_reference_checkers_verdict(tmp_path: Path) -> None:
    judge = runpy.run_path(str(SHARED / "tools/referee.py"))["judge"]
    draw, valid = random.Random(1), []
    for seed in range(60):
        instance = output("generate", "--users", 1, "--slices", 1, "--seed", seed)
        for link in instance["links"]:
            link["directed"] = draw.random() < 0.2
        user = instance["users"][0]
        arcs = [(link["from"], link["to"]) for link in instance["links"]]
        arcs += [(to, start) for start, to in arcs]
        route = [user["node"]]
        for _ in range(draw.randrange(6)):
            if onward := [to for start, to in arcs if start == route[-1] and to not in route]:
                route.append(draw.choice(onward))
        assignment = {"user": "u0", "route": route, "compute": {route[-1]: user["rate"]}}
        plan = {"shares": {"s0": 1}, "assignments": [assignment]}
        totals = {"rejected": [], "accepted": 0, "energy": {"total": 0}, "objective": 0}
        faults = judge(instance, plan | totals).faults
        valid.append(not any(fault.startswith("C") for fault in faults))
        verdict(tmp_path, instance, plan, code=0 if valid[-1] else 1)
    assert 10 < sum(valid) < 50
