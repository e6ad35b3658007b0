"""What the benchmarks share: running the program, reference cases and tables."""

import argparse
import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("JSRIN", ROOT / "build/release/jsrin"))


@dataclass
class Outcome:
    """One whole process: reading, solving, checking and writing."""

    plan: dict[str, Any]
    seconds: float
    megabytes: float

    @property
    def objective(self) -> float:
        return float(self.plan["objective"])

    @property
    def energy(self) -> float:
        return float(self.plan["energy"]["total"])

    @property
    def gap(self) -> float:
        return float(self.plan["gap"])

    @property
    def energy_gap(self) -> float:
        """For as many users as the plan admits."""
        return float(self.plan.get("energy_gap", self.gap))

    @property
    def proven(self) -> bool:
        return bool(self.plan["status"] == "optimal")

    def shortfall(self, reference: float) -> float:
        """How far the objective is below `reference`, as a part of the energy."""
        return (reference - self.objective) / self.energy

    def matches(self, reference: float) -> bool:
        """Reference optima are themselves proven only to a small gap."""
        return abs(self.shortfall(reference)) <= 1e-4


@dataclass
class Case:
    file: Path
    expected: dict[str, str]

    @property
    def name(self) -> str:
        return self.file.stem

    @property
    def users(self) -> int:
        return len(json.loads(self.file.read_text())["users"])

    def value(self, column: str) -> float:
        return float(self.expected[column])


class Bench:
    """Runs the program, and has the reference folder's referee judge each plan if it is there."""

    def __init__(self, shared: Path) -> None:
        self.shared = shared
        self._folder = tempfile.TemporaryDirectory()
        self.scratch = Path(self._folder.name)

    def cases(self, *folders: str) -> list[Case]:
        if not (self.shared / "cases").is_dir():
            print(f"Skipped {', '.join(folders)}: there are no reference cases in {self.shared}")
            return []
        found: list[Case] = []
        for folder in (self.shared / "cases" / name for name in folders):
            with (folder / "expected.tsv").open() as table:
                rows = csv.DictReader(table, delimiter="\t")
                found += [Case(folder / f"{next(iter(row.values()))}.json", row) for row in rows]
        return found

    def run(self, *words: object) -> tuple[float, float]:
        """Returns the seconds and the megabytes that the program takes."""
        usage = self.scratch / "usage"
        # GNU time starts the program afresh; a child of ours would inherit our peak memory.
        command = map_text("time", "-f", "%M", "-o", usage, PROGRAM, *words)
        start = time.perf_counter()
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        return time.perf_counter() - start, int(usage.read_text()) / 1024

    def judge(self, instance: Path, plan: Path) -> None:
        referee = self.shared / "tools/referee.py"
        if referee.exists():
            command = map_text(sys.executable, "-S", referee, instance, plan)
            verdict = subprocess.run(command, capture_output=True, text=True)
            if verdict.returncode != 0:
                sys.exit(f"The referee refuses {plan} of {instance}:\n{verdict.stdout}")

    def solve(self, instance: Path, *options: object, judge: bool = True) -> Outcome:
        """Leaves the plan in the scratch folder, as plan.json."""
        output = self.scratch / "plan.json"
        seconds, megabytes = self.run("solve", instance, "-o", output, *options)
        if judge:
            self.judge(instance, output)
        return Outcome(read_head(output), seconds, megabytes)

    def interrupt(self, instance: Path, seconds: float, *options: object) -> Outcome:
        """Solves with Ctrl-C after so many seconds, and does not measure the memory."""
        output = self.scratch / "plan.json"
        output.unlink(missing_ok=True)
        command = map_text(PROGRAM, "solve", instance, "-o", output, *options)
        start = time.perf_counter()
        subprocess.run(
            map_text("timeout", "--foreground", "-s", "INT", seconds, *command), capture_output=True
        )
        seconds = time.perf_counter() - start
        self.judge(instance, output)
        return Outcome(read_head(output), seconds, 0)

    def generate(self, *options: object) -> Path:
        file = self.scratch / "generated.json"
        command = map_text(PROGRAM, "generate", "-o", file, *options)
        subprocess.run(command, check=True, capture_output=True)
        return file

    @property
    def has_generators(self) -> bool:
        return (self.shared / "tools").is_dir()

    def draw(self, tool: str, *words: object) -> Path:
        """From one of the reference folder's generators."""
        file = self.scratch / "drawn.json"
        command = map_text(sys.executable, self.shared / "tools" / tool, *words)
        file.write_bytes(subprocess.check_output(command))
        return file

    def redraw(self, case: Case, users: int, seed: int, capacity_scale: float = 1) -> Path:
        """Draws Table I's figures afresh on the case's network."""
        draw = random.Random(f"{case.name} {users} {seed}").uniform
        data = json.loads(case.file.read_text())
        for node in data["nodes"]:
            capacity = draw(200, 300) if node.get("cloud") else draw(15, 50)
            node.update(capacity=capacity * capacity_scale, delay=draw(1, 3), energy=draw(1, 5))
            node.update(activation=draw(1, 5))
        for link in data["links"]:
            link.update(capacity=draw(100, 200) * capacity_scale)
            link.update(delay=draw(1, 3), energy=draw(1, 5))
        sites = [node["id"] for node in data["nodes"] if not node.get("cloud")]
        data["users"] = [
            {
                "id": f"u{user}",
                "slice": data["slices"][user % len(data["slices"])]["id"],
                "node": sites[int(draw(0, len(sites)))],
                "rate": round(draw(10, 20), 2),
                "max_delay": round(draw(500, 1000), 2),
            }
            for user in range(users)
        ]
        file = self.scratch / "redrawn.json"
        file.write_text(json.dumps(data))
        return file


def prove_optima(bench: Bench, cases: Iterable[Case]) -> bool:
    """Whether `exact` proves the optimum of each case that states one."""
    small = [case for case in cases if case.expected["optimum"]]
    outcomes = [(case, bench.solve(case.file, "--method", "exact")) for case in small]
    proven = sum(ours.proven and ours.matches(case.value("optimum")) for case, ours in outcomes)
    print(f"exact proves {proven} of {len(small)} reference optima")
    return proven == len(small)


def read_head(plan: Path) -> dict[str, Any]:
    with plan.open() as text:
        head: dict[str, Any] = json.load(text)
    del head["assignments"], head["rejected"]
    return head


def map_text(*words: object) -> list[str]:
    return [str(word) for word in words]


def make_parser(description: str | None, parts: Iterable[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("part", choices=[*parts, "all"], nargs="?", default="all")
    default = os.environ.get("JSRIN_SHARED", ROOT.parent / "shared")
    parser.add_argument("--shared", type=Path, default=default, help="the reference folder")
    return parser


def run_checks(description: str | None, parts: dict[str, Callable[[Bench], bool]]) -> int:
    """Runs the parts that the command line names. Returns 1 if one of them fails."""
    arguments = make_parser(description, parts).parse_args()
    bench = Bench(arguments.shared)
    passed = [part(bench) for name, part in parts.items() if arguments.part in (name, "all")]
    return 0 if all(passed) else 1


def print_header(title: str, columns: Sequence[str]) -> None:
    print(f"\n{title}\n")
    print_row(*columns)
    print_row(*["---"] * len(columns))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map_text(*cells)), "|", flush=True)
