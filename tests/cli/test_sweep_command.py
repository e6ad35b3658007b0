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


def test_the_example_command_is_scored_by_the_checker(tmp_path):
    method = {"name": "own-node", "command": OWN_NODE}
    sweep(tmp_path, {"generate": {"users": 30}, "methods": [method]})
    (row,) = read_rows(tmp_path / "results.csv")
    assert row["status"] == "feasible"
    assert 0 < int(row["accepted"]) < 30
    assert float(row["energy"]) > 0
    assert row["bandwidth"] == "0"


def test_arguments_reach_a_command_as_they_were_written(tmp_path):
    words = ["two words", "$HOME", "a; touch made", "*", "seed={seed}"]
    record = "import json, sys; json.dump(sys.argv[1:], open('seen', 'w'))"
    method = {"name": "echo", "command": [sys.executable, "-c", record, *words]}
    sweep(tmp_path, {"seeds": [7], "methods": [method]})
    assert json.loads((tmp_path / "seen").read_text()) == [*words[:-1], "seed=7"]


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
