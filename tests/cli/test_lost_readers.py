"""A closed pipe or a hang-up loses no output."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest
from program import EXAMPLE, PROGRAM, ROOT, output, save

TWELVE = ROOT / "examples/twelve-nodes.json"
LONG_TIMELINE = ("timeline", TWELVE, "--profile", "daily", "--step", "1min", "--duration", "800h")


def without_reader(folder, stream, *words):
    """Runs the program with one of its standard streams on a pipe that nobody reads."""
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writing}
    environment = os.environ | {"TMPDIR": str(folder)}
    command = [PROGRAM, *map(str, words)]
    result = subprocess.run(command, cwd=folder, env=environment, text=True, **streams)
    os.close(writing)
    return result


def test_the_other_outputs_and_the_plan_are_kept(tmp_path):
    result = without_reader(tmp_path, "stdout", "solve", EXAMPLE, "-o", "-", "--report", "r.html")
    assert result.returncode == 0
    assert "</html>" in (tmp_path / "r.html").read_text()
    kept = re.search(r"the plan is kept as (.*)", result.stderr)
    assert json.loads(Path(kept[1]).read_text())["status"] == "optimal"


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
@pytest.mark.parametrize("command", ["solve", "timeline", "failures", "headroom"])
def test_a_run_goes_on_without_a_reader(tmp_path, command, stream):
    result = without_reader(tmp_path, stream, command, EXAMPLE, "--progress", "-o", "result")
    assert result.returncode == 0
    assert (tmp_path / "result").stat().st_size > 0


def test_check_keeps_its_verdict(tmp_path):
    plan = output("solve", EXAMPLE)
    plan["shares"] = dict.fromkeys(plan["shares"], 0)
    file = save(tmp_path / "plan.json", plan)
    assert without_reader(tmp_path, "stdout", "check", EXAMPLE, file).returncode == 1


def test_an_instance_that_nobody_reads_is_no_error(tmp_path):
    result = without_reader(tmp_path, "stdout", "generate", "-o", "-")
    assert (result.returncode, result.stderr) == (0, "")


def start_timeline(table, hang_up):
    command = [PROGRAM, *map(str, LONG_TIMELINE), "--progress", "-o", str(table)]
    return subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, hang_up),
    )


def test_a_hang_up_keeps_the_rows_so_far(tmp_path):
    with start_timeline(tmp_path / "day.csv", signal.SIG_DFL) as process:
        assert any(b"period 2 of" in line for line in process.stderr)
        process.send_signal(signal.SIGHUP)
        process.communicate(timeout=60)
    assert process.returncode == 130
    assert len((tmp_path / "day.csv").read_text().splitlines()) > 2


def test_under_nohup_a_hang_up_is_ignored(tmp_path):
    with start_timeline(tmp_path / "day.csv", signal.SIG_IGN) as process:
        assert any(b"period 2 of" in line for line in process.stderr)
        process.send_signal(signal.SIGHUP)
        later = [process.stderr.readline() for _ in range(20)]
        process.terminate()
        process.communicate(timeout=60)
    assert all(b"period" in line for line in later)
