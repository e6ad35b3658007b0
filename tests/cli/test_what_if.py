"""solve with held shares or awake nodes, and with prices."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from manual import run_page
from program import EXAMPLE, SHARED, example, output, refusal, run, save

EVEN = ("--hold-share", "video=0.5", "--hold-share", "control=0.5")


def test_the_commands_on_the_page(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    printed = run_page("docs/what-if.md", tmp_path, monkeypatch)
    free, even, central, both = (
        json.loads(Path(f"{name}.json").read_text()) for name in ("free", "even", "central", "both")
    )
    (price,) = free["prices"]
    assert (price["node"], price["price"]) == ("mast", pytest.approx(1.2, rel=1e-4))
    assert price["slices"] == pytest.approx({"video": 2}, rel=1e-4)
    assert "Prices     mast 1.2 " in printed[0]

    assert even["shares"] == both["shares"] == {"video": 0.5, "control": 0.5}
    assert (even["status"], even["bound"], even["gap"]) == ("feasible", None, None)
    assert even["held"]["bound"] == pytest.approx(1941)
    assert even["held"]["bound"] < free["objective"]
    assert "only among plans with the held shares, optimal: no such plan is better" in printed[1]
    assert {node for each in central["assignments"] for node in each["compute"]} == {"hub"}
    assert both["held"]["awake"] == ["mast", "hub"]
    for name, summary in zip(("even", "central", "both"), printed[1:], strict=True):
        checked = run("check", EXAMPLE, f"{name}.json").stdout
        assert "only among plans with" in checked
        assert "no plan" not in summary + checked


def test_the_referee_passes_a_held_plan_with_prices(tmp_path: Path) -> None:
    referee = SHARED / "tools/referee.py"
    if not referee.exists():
        pytest.skip("no referee in the shared folder")
    run("solve", EXAMPLE, *EVEN, "--hold-awake", "mast", "--prices", "-o", tmp_path / "plan.json")
    assert subprocess.call([sys.executable, referee, EXAMPLE, tmp_path / "plan.json"]) == 0


def test_a_replannings_note_claims_nothing_beyond_the_hold(tmp_path: Path) -> None:
    earlier = save(tmp_path / "earlier.json", output("solve", EXAMPLE, "--hold-awake", "dc"))
    plan = output("solve", EXAMPLE, *EVEN, "--from", earlier, "--move-cost", 500)
    assert plan["notes"] == [
        "given what is held, no plan is better once the costs of changes are counted"
    ]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--hold-share video=1", 'slice "control": has no share'),
        ("--hold-share video=0.7 --hold-share control=0.3", "below its minimum 0.4"),
        ("--hold-share video=50 --hold-share control=50", "they sum to 100, not 1"),
        ("--hold-share vidoe=0.5", 'slice "vidoe": there is no such slice'),
        ("--hold-share video", "expected SLICE=SHARE"),
        ("--hold-share video=1 --hold-shares-of plan.json", "not both"),
        ("--hold-share video=1 --sharing local", "no shares to hold under local sharing"),
        ("--hold-awake tower", 'there is no node "tower"'),
    ],
)
def test_a_bad_hold_is_refused(words: str, cause: str) -> None:
    assert cause in refusal("solve", EXAMPLE, *words.split())


def test_the_plan_that_is_held_must_fit_the_network_and_is_not_replaced(tmp_path: Path) -> None:
    file = save(tmp_path / "plan.json", output("solve", EXAMPLE))
    replacing = run("solve", EXAMPLE, "--hold-awake-of", file, "-o", file, code=2)
    assert "would replace an input" in replacing.stderr
    other = json.dumps(example()).replace('"hub"', '"depot"')
    assert 'no node "hub"' in refusal("solve", "-", "--hold-awake-of", file, stdin=other)


@pytest.mark.parametrize("own", [3, ["u1"], [{"price": 1}], {"shares": {"video": 1}, "bound": 0}])
def test_another_programs_keys_of_these_names_are_passed_over(tmp_path: Path, own: object) -> None:
    plan = output("solve", EXAMPLE) | {"held": own, "prices": own}
    printed = run("check", EXAMPLE, save(tmp_path / "plan.json", plan)).stdout
    assert "Held" not in printed
    assert "Prices" not in printed
