"""`jsrin sweep`: rows, resuming, and outside commands."""

import csv
import json
import os
import signal
import statistics
import subprocess
import sys
import time
from pathlib import Path

import pytest
from program import PROGRAM, ROOT

OWN_NODE = [sys.executable, str(ROOT / "examples/sweep/own_node.py"), "{instance}", "{plan}"]

# Solves with wf, but at seed 4 leaves its process id in "waiting" and hangs if "hold" exists.
GATE = """
import os, pathlib, sys, time
if sys.argv[2] == "4" and os.path.exists("hold"):
    pathlib.Path("id").write_text(str(os.getpid()))
    os.rename("id", "waiting")
    for _ in range(6000):
        time.sleep(0.01)
os.execv(sys.argv[1], [sys.argv[1], "solve", "-", "--method", "wf", "-o", "-"])
"""


def sweep_command(folder, spec, name="results.csv"):
    (folder / "spec.json").write_text(json.dumps(spec))
    return [PROGRAM, "sweep", folder / "spec.json", "-o", folder / name]


def sweep(folder, spec, *options, name="results.csv"):
    command = [*sweep_command(folder, spec, name), *options]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def read_rows(file):
    with file.open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def untimed(file):
    return [{**row, "seconds": ""} for row in read_rows(file)]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def is_running(process_id):
    try:
        return ") Z " not in Path(f"/proc/{process_id}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize(("sent", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_a_sweep_killed_midway_resumes_to_the_rows_of_an_unbroken_one(tmp_path, sent, code):
    gate = {"name": "gate", "command": [sys.executable, "-c", GATE, PROGRAM, "{seed}"]}
    spec = {"vary": {"users": [6, 40]}, "seeds": 5, "methods": ["wf", "random", gate]}
    assert sweep(tmp_path, spec, "--jobs", "1", name="unbroken.csv").returncode == 0

    (tmp_path / "hold").touch()
    with subprocess.Popen([*sweep_command(tmp_path, spec), "--jobs", "2"]) as process:
        wait_until((tmp_path / "waiting").exists)
        process.send_signal(sent)
    assert process.returncode == code
    wait_until(lambda: not is_running((tmp_path / "waiting").read_text()))
    before = read_rows(tmp_path / "results.csv")
    assert 0 < len(before) < 30

    (tmp_path / "hold").unlink()
    resumed = sweep(tmp_path, spec)
    assert resumed.returncode == 0
    assert f"{len(before)} of 30 runs are done" in resumed.stderr
    after = read_rows(tmp_path / "results.csv")
    assert all(row in after for row in before)
    assert {row["status"] for row in after} == {"feasible"}
    assert untimed(tmp_path / "results.csv") == untimed(tmp_path / "unbroken.csv")


def test_a_changed_spec_is_refused_and_the_rows_stay(tmp_path):
    sweep(tmp_path, {"methods": ["wf"], "generate": {"users": 3}})
    before = (tmp_path / "results.csv").read_bytes()
    refused = sweep(tmp_path, {"methods": ["wf"], "generate": {"users": 4}})
    assert refused.returncode == 2
    assert "has changed" in refused.stderr
    assert (tmp_path / "results.csv").read_bytes() == before


def test_the_spec_cannot_be_its_own_output(tmp_path):
    assert sweep(tmp_path, {"methods": ["wf"]}, name="spec.json").returncode == 2
    assert json.loads((tmp_path / "spec.json").read_text()) == {"methods": ["wf"]}


def test_the_summary_has_the_mean_and_interval_of_the_rows(tmp_path):
    done = sweep(tmp_path, {"seeds": 20, "methods": ["wf"]}, "--progress")
    assert "20 of 20 runs" in done.stderr
    energies = [float(row["energy"]) for row in read_rows(tmp_path / "results.csv")]
    (summary,) = read_rows(tmp_path / "results.summary.csv")
    margin = 2.093 * statistics.stdev(energies) / 20**0.5
    assert float(summary["energy_mean"]) == pytest.approx(statistics.fmean(energies))
    assert float(summary["energy_ci95"]) == pytest.approx(margin, rel=1e-4)
    assert f"{statistics.fmean(energies):.0f}" in done.stdout


def test_the_measures_are_those_of_the_plans_that_are_kept(tmp_path):
    spec = {"generate": {"users": 70}, "vary": {"slices": [2, 3]}, "methods": ["wf", "random"]}
    assert sweep(tmp_path, spec, "--plans", tmp_path / "kept").returncode == 0
    rows = read_rows(tmp_path / "results.csv")
    assert [row["acceptance.s2"] == "" for row in rows] == [True, True, False, False]
    for row in rows:
        instance, plan = (
            json.loads((tmp_path / f"kept/{row['run']}.{kind}.json").read_text())
            for kind in ("instance", "plan")
        )
        delays = {each["user"]: each["delay"] for each in plan["assignments"]}
        assert len(delays) < 70
        expected = {
            "delay": statistics.fmean(delays.values()),
            "worst_delay": max(delays.values()),
            "awake_nodes": len({node for each in plan["assignments"] for node in each["compute"]}),
            "energy_per_user": plan["energy"]["total"] / len(delays),
        }
        for name in plan["shares"]:
            admitted = [user["id"] in delays for user in instance["users"] if user["slice"] == name]
            expected[f"acceptance.{name}"] = statistics.fmean(admitted)
        assert {name: float(row[name]) for name in expected} == pytest.approx(expected)


def test_differences_are_paired_by_seed_and_can_be_asked_for_afterwards(tmp_path):
    script = 'test "$1" != 2 && exec "$0" solve - --method wf -o -'
    patchy = {"name": "patchy", "command": ["sh", "-c", script, PROGRAM, "{seed}"]}
    spec = {"seeds": 6, "methods": ["random", patchy]}
    sweep(tmp_path, spec)
    before = (tmp_path / "results.csv").read_bytes()
    done = sweep(tmp_path, spec, "--against", "patchy")
    assert (tmp_path / "results.csv").read_bytes() == before

    energies = [row["energy"] for row in read_rows(tmp_path / "results.csv")]
    pairs = zip(energies[::2], energies[1::2], strict=True)
    differences = [float(own) - float(other) for own, other in pairs if other]
    compared, rival = read_rows(tmp_path / "results.summary.csv")
    assert (compared["pairs"], compared["against"], rival["diff.energy_mean"]) == (
        "5",
        "patchy",
        "",
    )
    assert float(compared["diff.energy_mean"]) == pytest.approx(statistics.fmean(differences))
    margin = 2.7764 * statistics.stdev(differences) / 5**0.5
    assert float(compared["diff.energy_ci95"]) == pytest.approx(margin)
    assert f"{statistics.fmean(differences):.0f} ± {margin:.0f}" in done.stdout

    refused = sweep(tmp_path, spec, "--against", "wf", name="other.csv")
    assert 'no method "wf", only "random", "patchy"' in refused.stderr
    assert not (tmp_path / "other.csv").exists()


def test_names_stay_text_in_a_latex_table(tmp_path):
    spec = {"methods": ["wf", {"name": r"[a_b] 5% & $\input{x}#~^--", "method": "wf"}]}
    options = ("--against", "wf", "--measure", "awake_nodes", "--latex", "-")
    lines = sweep(tmp_path, spec, *options).stdout.splitlines()
    awake = read_rows(tmp_path / "results.csv")[0]["awake_nodes"]
    assert [line for line in lines if not line.startswith("%")] == [
        r"\begin{tabular}{lrrr}",
        r"\hline",
        r"method & $n$ & awake\_nodes & $\Delta$ awake\_nodes \\",
        r"\hline",
        rf"wf & 1 & ${float(awake):#.4g}$ & -- \\",
        r"{[}a\_b] 5\% \& \$\textbackslash{}input\{x\}\#\textasciitilde{}\textasciicircum{}-{-}"
        rf" & 1 & ${float(awake):#.4g}$ & $0$ \\",
        r"\hline",
        r"\end{tabular}",
    ]


def test_no_further_output_replaces_an_input_or_the_results(tmp_path):
    network = tmp_path / "0.instance.json"
    network.write_bytes((ROOT / "examples/three-nodes.json").read_bytes())
    spec = {"network": {"file": network.name}, "methods": ["wf"]}
    for option, target, cause in [
        ("--plans", tmp_path, "would replace an input"),
        ("--latex", network, "would replace an input"),
        ("--latex", tmp_path / "results.csv", "a file of its own"),
    ]:
        assert cause in sweep(tmp_path, spec, option, target).stderr
    assert network.read_bytes() == (ROOT / "examples/three-nodes.json").read_bytes()


def test_the_example_command_is_scored_by_the_checker(tmp_path):
    method = {"name": "own-node", "command": OWN_NODE}
    sweep(tmp_path, {"generate": {"users": 30}, "methods": [method]})
    (row,) = read_rows(tmp_path / "results.csv")
    assert row["status"] == "feasible"
    assert 0 < int(row["accepted"]) < 30
    assert float(row["energy"]) > 0
    assert row["bandwidth"] == "0"


def test_arguments_reach_a_command_as_they_were_written(tmp_path):
    words = ["two words", "$HOME", "a; touch made", "*", "seed={seed} depth={parameter.depth}"]
    record = "import json, sys; json.dump(sys.argv[1:], open('seen', 'w'))"
    method = {"name": "echo", "command": [sys.executable, "-c", record, *words]}
    sweep(tmp_path, {"seeds": [7], "vary": {"parameter.depth": [-2]}, "methods": [method]})
    assert json.loads((tmp_path / "seen").read_text()) == [*words[:-1], "seed=7 depth=-2"]


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGHUP, signal.SIGINT])
def test_an_ended_sweep_leaves_no_process_and_no_scratch_folder(tmp_path, ending):
    script = "sleep 100 & echo $! >ids; setsid sleep 100 & echo $! $$ >>ids; mv ids ready; wait"
    spec = {"methods": [{"name": "family", "command": ["sh", "-c", script]}]}
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    environment = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(sweep_command(tmp_path, spec), env=environment) as process:
        wait_until((tmp_path / "ready").exists)
        family = (tmp_path / "ready").read_text().split()
        assert [is_running(member) for member in family] == [True] * 3
        assert len(list(scratch.iterdir())) == 1
        process.send_signal(ending)
    wait_until(lambda: not any(map(is_running, family)) and not any(scratch.iterdir()))


def test_a_spec_maps_names_and_tells_of_those_it_does_not(tmp_path):
    (tmp_path / "one.csv").write_text("from,to,Fwd\na,b,50\n")
    (tmp_path / "two.csv").write_text("from,to,Fwd,Loss\na,b,90,1\n")
    (tmp_path / "nodes.csv").write_text("id,capacity\na,0\n")
    (tmp_path / "users.csv").write_text("node,slice,rate\na,s,80\n")
    network = {"nodes": "nodes.csv", "users": "users.csv", "map": {"link.capacity": "Fwd"}}
    spec = {"network": network, "vary": {"file": ["one.csv", "two.csv"]}, "methods": ["wf"]}
    assert 'warning: two.csv: passed over 1 column: "Loss"' in sweep(tmp_path, spec).stderr
    assert [row["accepted"] for row in read_rows(tmp_path / "results.csv")] == ["0", "1"]


def test_each_failure_is_a_row_that_says_why(tmp_path):
    def python(code):
        return [sys.executable, "-c", code]

    causes = {
        "could not be started": ["./absent"],
        "exited with code 1: ZeroDivisionError": python("1 / 0"),
        "ended by signal 15": python("import os; os.kill(os.getpid(), 15)"),
        "wrote no plan": python("pass"),
        "the command's plan: line 1": python("print('hello')"),
        "C8": python(
            """print('{"shares": {"s0": 0.1, "s1": 0.1, "s2": 0.1}, "assignments": []}')"""
        ),
        "past its time limit": python("import time; time.sleep(100)"),
    }
    methods = [{"name": cause, "command": command} for cause, command in causes.items()]
    methods[-1]["time_limit"] = 0
    done = sweep(tmp_path, {"methods": [*methods, "wf"]})
    assert done.returncode == 0
    assert "8 runs, 7 failed" in done.stderr
    *failures, last = read_rows(tmp_path / "results.csv")
    for row in failures:
        assert row["method"] in row["message"]
        assert row["status"] == ("invalid" if row["method"] == "C8" else "failed")
        assert row["energy"] == ""
    assert last["status"] == "feasible"


@pytest.mark.parametrize(
    "name",
    [
        "paper/users.json",
        "paper/cloud-capacity.json",
        "paper/link-capacity.json",
        "examples/sweep/spec.json",
    ],
)
def test_shipped_specs_run(tmp_path, name):
    spec = json.loads((ROOT / name).read_text())
    grid = spec["vary"][0] if isinstance(spec["vary"], list) else spec["vary"]
    spec["vary"] = {setting: values[:1] for setting, values in grid.items()}
    spec["seeds"] = 1
    (tmp_path / "own_node.py").write_bytes((ROOT / "examples/sweep/own_node.py").read_bytes())
    assert ", 0 failed" in sweep(tmp_path, spec).stderr
