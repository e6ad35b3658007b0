"""Descriptors, pipes and devices are written to, and a finished plan is not lost."""

import fcntl
import json
import os
import re
import socket
import subprocess
import time
from pathlib import Path

import pytest
from program import EXAMPLE, PROGRAM, run


def shell(folder: Path, line: str) -> str:
    """`solve` stands for planning the example."""
    script = f'set -o pipefail; solve() {{ "$0" solve "$example" "$@"; }}; example=$1; {line}'
    command = ["bash", "-c", script, PROGRAM, EXAMPLE]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    "line",
    [
        "solve -o /dev/stdout | cat",
        "solve -o /proc/self/fd/1 >plan && cat plan",
        "solve -o >(cat) >/dev/null",
        "solve -o /dev/fd/3 3>&1 | cat",
        "solve -o /dev/stderr 2>&1 >/dev/null",
        "ln -s /dev/stdout link && solve -o link >plan && cat plan",
        "mkfifo pipe; cat pipe & solve -o pipe --report /dev/null --save-instance /dev/null >log",
    ],
)
def test_a_stream_gets_the_plan_alone(tmp_path: Path, line: str) -> None:
    assert json.loads(shell(tmp_path, line))["accepted"] == 2


@pytest.mark.parametrize("target", ["/dev/fd/1 >>log", "/dev/fd/5 5>>log", "/dev/stderr 2>>log"])
def test_a_log_is_added_to(tmp_path: Path, target: str) -> None:
    shell(tmp_path, f"echo earlier >log; solve -o {target}")
    earlier, plan = (tmp_path / "log").read_text().split("\n", 1)
    assert (earlier, json.loads(plan)["accepted"]) == ("earlier", 2)


def test_streams_that_cannot_serve_are_refused_early() -> None:
    assert "Bad file descriptor" in run("solve", "absent", "-o", "/dev/fd/99", code=2).stderr
    both = run("solve", "absent", "-o", "-", "--report", "/dev/stdout", code=2)
    assert "a file of its own" in both.stderr


def test_a_socket_as_standard_output() -> None:
    ours, theirs = socket.socketpair()
    with ours, theirs:
        subprocess.run([PROGRAM, "solve", EXAMPLE, "-o", "/dev/fd/1"], stdout=theirs, check=True)
        theirs.close()
        assert json.load(ours.makefile())["accepted"] == 2


def test_non_blocking_pipes_are_waited_for() -> None:
    (their_input, feed), (drain, their_output) = os.pipe(), os.pipe()
    os.set_blocking(their_input, False)
    os.set_blocking(their_output, False)
    # A Python that was built for an old glibc lacks the name.
    fcntl.fcntl(drain, getattr(fcntl, "F_SETPIPE_SZ", 1031), 4096)
    command = [PROGRAM, "import", "-", "--draw-users", "2000", "-o", "-"]
    with subprocess.Popen(command, stdin=their_input, stdout=their_output) as process:
        os.close(their_input)
        os.close(their_output)
        time.sleep(0.2)
        os.write(feed, b"from,to\na,b\n")
        os.close(feed)
        time.sleep(0.2)
        with open(drain, "rb") as stream:
            assert len(json.load(stream)["users"]) == 2000
    assert process.returncode == 0


def test_a_plan_that_cannot_be_written_is_kept(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    message = run("solve", EXAMPLE, "-o", "/dev/full", code=2).stderr
    kept = re.search("No space left on device; the plan is kept as (.+)", message)
    assert kept, message
    run("check", EXAMPLE, kept[1])
