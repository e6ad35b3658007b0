"""The live ledger."""

import copy
import os
import pickle
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest

import jsrin

ROOT = Path(__file__).resolve().parents[2]
REFEREE = Path(os.environ.get("JSRIN_SHARED", ROOT.parent / "shared")) / "tools/referee.py"
THREE = jsrin.Instance(
    nodes=[
        {"id": "a", "capacity": 20, "delay": 2, "energy": 1, "activation": 4},
        {"id": "b", "capacity": 30, "delay": 1, "energy": 2, "activation": 3},
        {"id": "dc", "capacity": 250, "delay": 1, "energy": 5, "activation": 5, "cloud": True},
    ],
    links=[
        {"from": "a", "to": "b", "capacity": 100, "delay": 1, "energy": 2},
        {"from": "b", "to": "dc", "capacity": 100, "delay": 3, "energy": 4},
    ],
    slices=[{"id": "video", "min_share": 0.1}, {"id": "control", "min_share": 0.5}],
    users=[{"id": "u1", "slice": "video", "node": "a", "rate": 16, "max_delay": 500}],
)
HALVES = {"video": 0.5, "control": 0.5}


def test_a_placement_is_booked_counted_and_released():
    ledger = jsrin.LiveLedger(THREE, shares=HALVES)
    best = ledger.placements("u1")[0]
    assert (best.route, best.compute) == (["a", "b"], {"a": 10, "b": 6})
    assert (best.energy, best.delay, best.user.work) == (61, 42, 16)
    assert ledger.book(best) == ledger.energy == ledger.plan().energy.total == 61
    assert (len(ledger), "u1" in ledger, ledger.shares) == (1, True, HALVES)
    assert (ledger.slices, ledger.links) == (("video", "control"), (("a", "b"), ("b", "dc")))
    assert ledger.load().tolist() == [[10, 6, 0], [0, 0, 0]]
    assert ledger.room("links").tolist() == [[34, 50], [50, 50]]
    assert ledger.servers().tolist() == [1, 1, 0]
    assert (ledger.load("kinds").shape, ledger.room("resources").shape) == ((0, 3), (2, 0))
    assert ledger.release(best.user) == 61
    assert ledger.plan().to_dict()["rejected"] == [{"user": "u1", "reason": "not placed"}]


def test_a_ledger_is_not_copied_by_halves():
    with pytest.raises(TypeError, match="cannot be copied"):
        copy.copy(jsrin.LiveLedger(THREE))


def test_the_shares_are_the_plans_or_those_of_wf():
    instance = jsrin.generate(users=9)
    assert jsrin.LiveLedger(instance).shares == pytest.approx(jsrin.solve(instance, "wf").shares)
    plan = jsrin.solve(instance)
    ledger = jsrin.LiveLedger(instance, plan)
    assert (ledger.shares, len(ledger)) == (plan.shares, plan.accepted)
    with pytest.raises(jsrin.InputError, match="one of the two"):
        jsrin.LiveLedger(instance, plan, shares=plan.shares)


def test_a_new_user_is_a_dict_and_a_refusal_names_the_rule():
    ledger = jsrin.LiveLedger(THREE, shares=HALVES)
    user = {"id": 7, "slice": "video", "node": "a", "rate": 8}
    ledger.book({"user": user, "route": ["a"], "compute": {"a": 8}})
    with pytest.raises(jsrin.RuleError, match="load 16 is above its share") as refusal:
        ledger.book({"user": user | {"id": 8}, "route": ["a"], "compute": {"a": 8}})
    assert pickle.loads(pickle.dumps(refusal.value)).violation.rule == "C5"
    assert (len(ledger), 7 in ledger, ledger.energy) == (1, True, 12)
    assert [user["id"] for user in ledger.plan().instance.to_dict()["users"]] == ["u1", "7"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda ledger: ledger.placements("nobody"), "no user 'nobody'"),
        (lambda ledger: ledger.placements("u1", -1), "count"),
        (lambda ledger: ledger.placements({"id": "x", "slice": "video", "node": "a"}), "rate"),
        (
            lambda ledger: ledger.placements({"id": "x", "slice": "video", "node": "z", "rate": 1}),
            'no node "z"',
        ),
        (lambda ledger: ledger.book({"route": ["a"]}), '"user"'),
        (lambda ledger: ledger.release("u1"), "not booked"),
        (lambda ledger: ledger.load("cells"), "nodes, links"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(jsrin.InputError, match=words):
        call(jsrin.LiveLedger(THREE))


@pytest.mark.skipif(not REFEREE.exists(), reason="there is no folder with the referee")
@pytest.mark.parametrize("sample", ["1", "2", "2-chains", "2-radio"])
def test_the_referee_passes_its_plans(sample, tmp_path):
    instance = jsrin.load(ROOT / f"tests/samples/instance-{sample}.json")
    ledger, users, draw = jsrin.LiveLedger(instance), instance.to_dict()["users"], random.Random(1)
    for _ in range(200):
        user = draw.choice(users) | {"id": draw.randrange(30)}
        if user["id"] in ledger:
            ledger.release(user["id"])
        elif placements := ledger.placements(user):
            ledger.book(draw.choice(placements))
    plan, files = ledger.plan(), [tmp_path / "instance.json", tmp_path / "plan.json"]
    plan.instance.save(files[0])
    plan.save(files[1])
    assert plan.accepted > 0
    subprocess.run([sys.executable, "-S", REFEREE, *files], check=True)


def test_the_examples_in_the_manual_run(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/live.md").read_text(), re.DOTALL)
    exec("\n".join(blocks), {})
    greedy, refusal = capsys.readouterr().out.splitlines()[:2]
    assert greedy.startswith("600 ") and refusal.startswith("C9 ")
