#!/usr/bin/env python3
"""Time and peak memory of importing a table of users, and of reading, checking and writing.

Usage: bench/import_speed.py [--users N ...] [--sites N] [--program PATH]
"""

import argparse
import os
import random
import subprocess
import tempfile
import time
from pathlib import Path

from common import PROGRAM


def write_tables(folder: Path, sites: int, users: int) -> None:
    draw = random.Random(1)

    def place() -> str:
        return f"{draw.uniform(47, 55):.5f},{draw.uniform(6, 15):.5f}"

    rows = "".join(f"n{number},{place()}\n" for number in range(sites))
    (folder / "sites.csv").write_text("id,lat,lon\n" + rows)

    def site() -> str:
        return f"n{draw.randrange(sites)}"

    for name, columns, where in (("by_node", "node", site), ("by_place", "lat,lon", place)):
        with (folder / f"{name}.csv").open("w") as table:
            table.write(f"id,slice,{columns},rate,max_delay\n")
            for user in range(users):
                rate, budget = draw.uniform(0.1, 1), draw.uniform(50, 300)
                table.write(f"u{user},s{user % 3},{where()},{rate:.2f},{budget:.1f}\n")


def measure(command: list[str], folder: Path) -> str:
    start = time.perf_counter()
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(command, cwd=folder, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"failed: {' '.join(command)}")
    wall, processor = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
    return f"{wall:.2f} | {processor:.2f} | {usage.ru_maxrss / 1024:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--users", type=int, nargs="+", default=[100_000, 1_000_000])
    parser.add_argument("--sites", type=int, default=2000)
    parser.add_argument("--program", default=PROGRAM)
    arguments = parser.parse_args()
    program = str(Path(arguments.program).resolve())
    steps = {
        "import, users by coordinates": "import sites.csv --users by_place.csv -o instance.json",
        "import, users by node": "import sites.csv --users by_node.csv -o instance.json",
        "solve by wf, and write the plan": "solve instance.json --method wf -o plan.json",
        "check": "check instance.json plan.json",
    }
    print("| users | step | wall s | processor s | peak MB |\n| --- | --- | --- | --- | --- |")
    for users in arguments.users:
        with tempfile.TemporaryDirectory() as name:
            write_tables(Path(name), arguments.sites, users)
            for step, command in steps.items():
                figures = measure([program, *command.split()], Path(name))
                print(f"| {users:,} | {step} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
