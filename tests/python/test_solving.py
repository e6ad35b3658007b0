"""Solving, checking and showing plans."""

import json
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import jsrin

ROOT = Path(__file__).parents[2]
SMALL = jsrin.generate(users=6)
HARD = jsrin.generate(nodes=40, users=150)  # no proof within a test's patience


def python(*arguments: str | Path, folder: Path | None = None) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def test_python_and_the_command_give_the_same_plan_and_errors(tmp_path: Path) -> None:
    file = tmp_path / "instance.json"
    SMALL.save(file)
    printed = python("-m", "jsrin", "solve", file, "--method", "random", "--seed", "5", "-o", "-")
    plan = jsrin.solve(SMALL, "random", seed=5)
    assert json.loads(printed.stdout) | {"stats": None} == plan.to_dict() | {"stats": None}

    file.write_text(file.read_text().replace('"rate"', '"rat"'))
    with pytest.raises(jsrin.InputError) as raised:
        jsrin.load(file)
    refused = python("-m", "jsrin", "solve", file)
    assert (refused.returncode, refused.stderr) == (2, f"jsrin: {raised.value}\n")


@pytest.mark.parametrize(
    "options", [{"method": "best"}, {"time_limit": -1}, {"seed": -1}, {"threads": 1.5}]
)
def test_bad_options_are_input_errors(options: dict) -> None:
    with pytest.raises(jsrin.InputError, match=next(iter(options)).replace("_", " ")):
        jsrin.solve(SMALL, **options)


def test_plans_survive_files_and_pickles(tmp_path: Path) -> None:
    plan = jsrin.solve(SMALL, "exact")
    plan.save(tmp_path / "plan.json")
    for copy in (pickle.loads(pickle.dumps(plan)), jsrin.Plan(SMALL, tmp_path / "plan.json")):
        assert copy.to_dict() == plan.to_dict()
        assert (copy.status, copy.energy, str(copy)) == ("optimal", plan.energy, str(plan))
    assert jsrin.solve(SMALL, start=plan).objective == pytest.approx(plan.objective)


def test_check_scores_a_bare_plan_and_names_violations() -> None:
    plan = jsrin.solve(SMALL, "wf")
    bare = {"shares": plan.shares, "assignments": plan.assignments}
    verdict = jsrin.check(SMALL, bare)
    assert verdict
    assert (verdict.objective, verdict.energy) == (plan.objective, plan.energy)
    assert pickle.loads(pickle.dumps(jsrin.Plan(SMALL, bare))).objective == plan.objective

    bare["shares"] = dict.fromkeys(plan.shares, 1)
    verdict = jsrin.check(SMALL, bare)
    assert not verdict
    assert [(each.rule, each.amount) for each in verdict.violations] == [("C8", 2)]


def test_tables_agree_with_the_totals() -> None:
    plan = jsrin.solve(jsrin.generate(users=60), "wf")
    users, nodes, links = (plan.to_pandas(name) for name in ("users", "nodes", "links"))
    assert (len(users), users.accepted.sum()) == (60, plan.accepted)
    assert users.reason.notna().sum() == len(plan.rejected) > 0
    assert nodes.load.sum() == pytest.approx(users[users.accepted].rate.sum())
    assert links.load.sum() == pytest.approx(plan.bandwidth)
    assert (nodes.load <= nodes.limit + 1e-6).all()


def test_a_notebook_shows_the_summary_and_map_with_names_as_text() -> None:
    instance = jsrin.Instance.from_dict(SMALL.to_dict() | {"name": "<script>"})
    shown = jsrin.solve(instance, "wf")._repr_html_()
    assert "&lt;script&gt;" in shown
    assert "<script" not in shown
    assert "<svg" in shown


def test_report_and_export_write_their_files(tmp_path: Path) -> None:
    plans = {"first name": jsrin.solve(SMALL, "wf"), "second name": jsrin.solve(SMALL, "random")}
    page = jsrin.report(SMALL, plans, tmp_path / "report.html")
    assert page == (tmp_path / "report.html").read_text()
    assert all(name in page for name in plans)
    assert "second name" not in jsrin.report(SMALL, plans["second name"].to_dict())
    jsrin.export(SMALL, tmp_path / "model.mps", "paper")
    assert "C3_u0" in (tmp_path / "model.mps").read_text()


def test_ctrl_c_raises_with_the_best_plan_so_far() -> None:
    callers = []

    def interrupt(progress: jsrin.Progress) -> None:
        # Running at all during a solve that would not end shows that it has let go of the GIL.
        callers.append(threading.current_thread())
        if progress.accepted > 0:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(jsrin.Interrupted) as raised:
        jsrin.solve(HARD, "exact", progress=interrupt)
    plan = raised.value.plan
    assert plan.accepted > 0
    assert plan.to_dict()["stats"]["interrupted"]
    assert jsrin.check(HARD, plan)
    assert set(callers) == {threading.main_thread()}


def test_an_error_in_the_callback_stops_the_solve() -> None:
    with pytest.raises(ZeroDivisionError):
        jsrin.solve(HARD, "exact", progress=lambda _: 1 / 0)


SOLVES = {
    "jsrin": "import jsrin\n"
    "assert jsrin.solve(jsrin.generate(users=2), 'paper-milp').status == 'optimal'",
    "highspy": "import highspy\n"
    "highs = highspy.Highs(); highs.silent(); highs.maximize(highs.addIntegral(0, 2.5))\n"
    "assert highs.getObjectiveValue() == 2",
    "ortools": "from ortools.math_opt.python import mathopt\n"
    "model = mathopt.Model(); model.maximize(model.add_integer_variable(lb=0, ub=2.5))\n"
    "assert mathopt.solve(model, mathopt.SolverType.HIGHS).objective_value() == 2",
}


@pytest.mark.parametrize("other", ["highspy", "ortools"])
@pytest.mark.parametrize("step", [1, -1])
def test_another_highs_works_in_the_same_process(other: str, step: int, monkeypatch) -> None:
    # PyPI's highspy would load the system's C++ runtime, which is older than conda's.
    if conda := os.environ.get("CONDA_PREFIX"):
        monkeypatch.setenv("LD_LIBRARY_PATH", f"{conda}/lib")
    result = python("-c", "\n".join([SOLVES["jsrin"], SOLVES[other]][::step] * 2))
    assert result.returncode == 0, result.stderr


def test_the_extras_are_not_imported() -> None:
    code = "import jsrin, sys; print(jsrin.solve(jsrin.generate())); print(*sys.modules)"
    modules = set(python("-c", code).stdout.split())
    assert "jsrin._core" in modules
    assert not modules & {"numpy", "pandas", "networkx", "matplotlib", "distributed"}


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_manual_run(page: str, tmp_path: Path) -> None:
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    result = python("-c", "\n".join(blocks), folder=tmp_path)
    assert result.returncode == 0, result.stderr
    assert "Admitted" in result.stdout


def test_the_readme_shows_what_its_examples_give() -> None:
    readme = (ROOT / "README.md").read_text()
    shown = re.findall(r"```text\n.*?\n(.*?)```", readme, re.DOTALL)[0]
    assert shown in str(jsrin.solve(jsrin.load(ROOT / "examples/twelve-nodes.json")))

    names = {}
    exec(re.findall(r"```python\n(.*?)```", readme, re.DOTALL)[0], names)
    assert round(names["plan"].energy.total) == 670
    assert "6 of 10 computing nodes" in str(names["plan"])
    assert names["plan"].energy.activation == 300
