"""The program as it is built for systems other than Linux."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from program import EXAMPLE, PROGRAM, read_rows, save
from test_sweep_command import OWN_NODE, is_running, wait_until

POSIX = Path(PROGRAM).parent / "tests/jsrin_posix"


def sweep_command(folder, *commands):
    methods = [{"name": f"m{number}", "command": words} for number, words in enumerate(commands)]
    spec = save(folder / "spec.json", {"methods": methods})
    return [POSIX, "sweep", spec, "-o", folder / "results.csv"]


def test_it_calls_nothing_that_only_linux_has():
    def calls(program):
        listed = subprocess.check_output(
            ["nm", "--dynamic", "--undefined-only", program], text=True
        )
        return {line.split()[-1].partition("@")[0] for line in listed.splitlines()}

    assert "sync_file_range" in calls(PROGRAM)
    assert not calls(POSIX) & {"prctl", "signalfd", "pipe2", "sync_file_range", "close_range"}


def test_commands_are_run_and_inherit_no_descriptor(tmp_path):
    with (tmp_path / "held").open("w") as held:
        look = ["test", "-e", f"/dev/fd/{held.fileno()}"]
        command = sweep_command(tmp_path, OWN_NODE, ["./absent"], look)
        subprocess.run(command, pass_fds=[held.fileno()], check=True, timeout=60)
    planned, absent, looked = read_rows(tmp_path / "results.csv")
    assert planned["status"] == "feasible"
    assert "could not be started" in absent["message"]
    assert "exited with code 1" in looked["message"]


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGINT])
def test_an_ended_sweep_ends_the_group_of_its_command(tmp_path, ending):
    command = sweep_command(
        tmp_path, ["sh", "-c", "sleep 100 & echo $! $$ >ids; mv ids ready; wait"]
    )
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with subprocess.Popen(command, env=os.environ | {"TMPDIR": str(scratch)}) as process:
        wait_until((tmp_path / "ready").exists)
        family = (tmp_path / "ready").read_text().split()
        assert [is_running(member) for member in family] == [True] * 2
        process.send_signal(ending)
    wait_until(lambda: not any(map(is_running, family)) and not any(scratch.iterdir()))


def test_a_descriptor_is_added_to_and_not_replaced(tmp_path):
    log = save(tmp_path / "log", "earlier\n")
    with log.open("a") as stream:
        command = [POSIX, "solve", EXAMPLE, "-o", f"/dev/fd/{stream.fileno()}"]
        subprocess.run(command, pass_fds=[stream.fileno()], check=True)
    earlier, plan = log.read_text().split("\n", 1)
    assert (earlier, json.loads(plan)["accepted"]) == ("earlier", 2)
