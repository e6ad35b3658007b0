"""`jsrin solve`: its options, its files and its signals."""

import csv
import json
import signal
import subprocess
from pathlib import Path

import pytest
from program import EXAMPLE, PROGRAM, ROOT, changed, column, example, output, refusal, run, save


def test_the_worked_example_of_the_docs() -> None:
    page = (ROOT / "docs/model.md").read_text()
    assert EXAMPLE.read_text() in page
    summary = run("solve", EXAMPLE, "--method", "exact").stdout
    assert summary.split("\n", 1)[1] in page
    plan = output("solve", EXAMPLE, "--method", "exact")
    assert plan["energy"] == pytest.approx(
        {"total": 57, "compute": 29, "activation": 10, "links": 18}
    )
    assert plan["objective"] == pytest.approx(1943)
    assert plan["assignments"][0]["compute"] == pytest.approx({"mast": 12, "hub": 6})
    assert column(plan["assignments"], "delay") == pytest.approx([48, 10])
    assert plan["rejected"] == [{"user": "drone", "reason": "delay"}]


def test_without_alpha_admission_comes_first() -> None:
    cheap = json.dumps(changed(example(), "alpha", 1))
    assert output("solve", "-", stdin=cheap)["accepted"] == 0
    plan = output("solve", "-", stdin=json.dumps(changed(example(), "alpha", ...)))
    assert (plan["accepted"], plan["alpha"]) == (2, 1000)


def test_the_papers_names_work_in_any_case() -> None:
    assert output("solve", EXAMPLE, "--method", "WF-JSRIN")["method"] == "wf"


def test_a_seed_gives_the_same_bytes_outside_stats() -> None:
    command = ("solve", ROOT / "examples/twelve-nodes.json", "--method", "random", "-o", "-")
    first, again, other = (run(*command, "--seed", n).stdout.split('"stats"')[0] for n in (5, 5, 6))
    assert first == again != other


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("--method", "best"),
        ("--time-limit", "-1"),
        ("--time-limit", "nan"),
        ("--gap", "some"),
        ("--seed", "-1"),
        ("--threads", "1.5"),
        ("--set", "alpha"),
        ("--unheard-of", "1"),
    ],
)
def test_a_bad_option_is_named(option: str, value: str) -> None:
    assert option in refusal("solve", EXAMPLE, option, value)


def test_a_gap_may_be_a_percentage() -> None:
    assert output("solve", EXAMPLE, "--gap", "5%")["gap"] <= 0.05


def test_a_time_limit_of_zero_still_gives_a_valid_plan(tmp_path: Path) -> None:
    run("solve", EXAMPLE, "--time-limit", 0, "-o", tmp_path / "plan.json")
    run("check", EXAMPLE, tmp_path / "plan.json")


def test_a_plan_may_replace_the_one_it_started_from(tmp_path: Path) -> None:
    plan = tmp_path / "plan.json"
    assert run("solve", EXAMPLE, "-o", plan).stderr == ""
    assert "0 users moved" in run("solve", EXAMPLE, "--from", plan, "-o", plan).stdout


def test_outputs_are_refused_before_the_input_is_read(tmp_path: Path) -> None:
    for target in (tmp_path / "missing/plan.json", tmp_path):
        assert f"{target}: cannot write" in run("solve", "absent", "-o", target, code=2).stderr
    assert "cannot write" in run("solve", "absent", "--tables", EXAMPLE, code=2).stderr
    instance = save(tmp_path / "instance.json", example())
    assert "would replace an input" in run("solve", instance, "-o", instance, code=2).stderr


def test_an_output_keeps_its_link_and_its_permissions(tmp_path: Path) -> None:
    real, link = save(tmp_path / "real.json", "old"), tmp_path / "link.json"
    real.chmod(0o640)
    link.symlink_to(real.name)
    run("solve", EXAMPLE, "-o", link)
    assert link.is_symlink()
    assert real.stat().st_mode & 0o777 == 0o640
    assert json.loads(real.read_text())["accepted"] == 2


def test_ctrl_c_writes_the_best_plan_so_far(tmp_path: Path) -> None:
    instance, plan = tmp_path / "instance.json", tmp_path / "plan.json"
    run("generate", "--nodes", 60, "--users", 150, "-o", instance)
    command = [PROGRAM, "solve", instance, "-o", plan, "--progress", "--time-limit", "200"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"admitted" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=100)
    assert process.returncode == 130
    assert json.loads(plan.read_text())["stats"]["interrupted"]
    run("check", instance, plan)


def test_progress_shows_no_gap_before_anyone_is_admitted() -> None:
    first = run("solve", EXAMPLE, "--progress").stderr.splitlines()[0]
    assert first.endswith("admitted 0  energy 0")


def test_a_command_that_imports_nothing_points_to_import() -> None:
    assert "'jsrin import'" in refusal("export", ROOT / "examples/city.csv")
    assert "'jsrin import'" not in refusal("export", ROOT / "examples/missing.csv")


def test_names_cannot_steer_the_terminal() -> None:
    text = EXAMPLE.read_text().replace("video", r"\u001b[2J\u009b\n")
    assert r"\x1b[2J\u009b\x0a" in run("solve", "-", stdin=text).stdout
    assert r"\x1b[2J" in refusal("solve", "-", stdin=text.replace('"id": "\\u', '"id": "x\\u'))


def test_tables_hold_the_plan_and_keep_formulas_as_text(tmp_path: Path) -> None:
    text = EXAMPLE.read_text().replace("camera", r"=SUM(1,\"2\")").replace("hub", "@hub")
    run("solve", "-", "--method", "exact", "--tables", tmp_path / "new", stdin=text)
    users, nodes, links = (
        list(csv.DictReader((tmp_path / f"new/plan_{name}.csv").read_text().splitlines()))
        for name in ("users", "nodes", "links")
    )
    assert column(users, "id") == ['\'=SUM(1,"2")', "robot", "drone"]
    assert column(users, "route") == ["mast > @hub", "mast", ""]
    assert column(users, "reason") == ["", "", "delay"]
    assert column(nodes, "node")[:3] == ["mast", "'@hub", "dc"]
    assert [float(row["load"]) for row in nodes] == pytest.approx([12, 6, 0, 5, 0, 0])
    assert [float(row["limit"]) for row in links] == pytest.approx([60, 60, 40, 40])
