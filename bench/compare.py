#!/usr/bin/env python3
"""Compares the program with another build, or with itself when a mechanism is off.

A row gives the other side's time as a ratio to ours, and its extra energy and gap, as geometric
means over one family. So a mechanism pays where its row is above 1 or above 0.
"""

import argparse
import csv
import json
import math
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path

from common import PROGRAM, map_text, print_header, print_row
from families import FAMILIES, Family


@dataclass(frozen=True)
class Side:
    program: Path
    off: str = ""

    @property
    def name(self) -> str:
        return self.off or str(self.program)


@dataclass
class Measure:
    seconds: float
    objective: float
    energy: float
    gap: float
    #: By mechanism: its calls, gains and seconds. A build that counts none leaves it empty.
    counts: dict[str, dict[str, float]] = field(default_factory=dict)


def read_result(command: str, output: Path, by_energy_gap: bool) -> tuple[float, float, float]:
    """The objective, the energy and the gap. A headroom's factor stands for the first two."""
    if command == "timeline":
        with output.open() as table:
            periods = list(csv.DictReader(table))
        energy = sum(float(period["energy"]) for period in periods)
        return -energy, energy, statistics.mean(float(period["gap"]) for period in periods)
    result = json.loads(output.read_text())
    if command == "headroom":
        return result["factor"], result["factor"], result["limit"] / result["factor"] - 1
    gap = result.get("energy_gap", result["gap"]) if by_energy_gap else result["gap"]
    return result["objective"], result["energy"]["total"], gap


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(side: Side, family: Family, instance: Path, threads: int) -> Measure:
    output = instance.with_name("result.csv" if family.command == "timeline" else "result.json")
    counts = instance.with_name("counts.csv")
    counts.write_text("")
    words = [side.program, family.command, instance, *family.options, "--threads", threads]
    environment = os.environ | {"JSRIN_OFF": side.off, "JSRIN_COUNTS": str(counts)}
    # One thread's processor time hardly depends on what else the machine is doing.
    clock = processor_seconds if threads == 1 else time.perf_counter
    start = clock()
    run = subprocess.run(map_text(*words, "-o", output), env=environment, capture_output=True)
    seconds = clock() - start
    if run.returncode != 0:
        raise SystemExit(f"{side.name} fails on {instance.stem}: {run.stderr.decode()}")
    measured = Measure(seconds, *read_result(family.command, output, family.by_energy_gap))
    with counts.open() as table:
        for row in csv.DictReader(table):
            mechanism = row.pop("mechanism")
            measured.counts[mechanism] = {key: float(value) for key, value in row.items()}
    return measured


def is_idle(side: Side, ours: Measure) -> bool:
    """Whether what the side has off was never called, so that it would repeat our run."""
    names = side.off.split(",")
    return all(name in ours.counts and ours.counts[name]["calls"] == 0 for name in names)


def mean_and_error(values: list[float]) -> tuple[float, float]:
    error = statistics.stdev(values) / math.sqrt(len(values)) if len(values) > 1 else math.nan
    return statistics.mean(values), error


def print_comparison(family: str, side: Side, pairs: list[tuple[Measure, Measure]]) -> None:
    slower, slower_error = mean_and_error([math.log(b.seconds / a.seconds) for a, b in pairs])
    dearer, dearer_error = mean_and_error(
        [math.log1p(max(-0.99, (a.objective - b.objective) / a.energy)) for a, b in pairs]
    )
    wider, wider_error = mean_and_error([math.log((1 + b.gap) / (1 + a.gap)) for a, b in pairs])
    print_row(
        family,
        side.name,
        f"{statistics.geometric_mean(ours.seconds for ours, _ in pairs):.3f}",
        f"{statistics.geometric_mean(1 + ours.gap for ours, _ in pairs) - 1:.2%}",
        f"{math.exp(slower):.2f} ± {slower_error:.2f}",
        f"{math.expm1(dearer):+.2%} ± {dearer_error:.2%}",
        f"{100 * math.expm1(wider):+.2f} ± {100 * wider_error:.2f}",
    )


def compare_family(name: str, others: list[Side], options: argparse.Namespace) -> list[Measure]:
    """Runs the sides by turns on each instance, and returns our measures."""
    family = FAMILIES[name]
    family = replace(family, options=(*family.options, *options.options.split()))
    count = math.ceil(options.scale * family.seeds)
    our_side = Side(PROGRAM)
    ours: list[Measure] = []
    theirs: dict[Side, list[Measure]] = defaultdict(list)
    for seed in range(options.first_seed, options.first_seed + count):
        with tempfile.TemporaryDirectory() as folder:
            instance = Path(folder) / f"{name}-s{seed}.json"
            instance.write_text(json.dumps(family.make(seed)))
            ours.append(measure(our_side, family, instance, options.threads))
            for side in others:
                idle = is_idle(side, ours[-1])
                theirs[side].append(
                    ours[-1] if idle else measure(side, family, instance, options.threads)
                )
    for side in others:
        if theirs[side] != ours:
            print_comparison(name, side, list(zip(ours, theirs[side], strict=True)))
    return ours


def print_counts(measures: dict[str, list[Measure]]) -> None:
    print_header("Our mechanisms", ["family", "mechanism", "calls", "gains", "seconds"])
    for family, runs in measures.items():
        totals: dict[str, Counter[str]] = defaultdict(Counter)
        for run in runs:
            for mechanism, counts in run.counts.items():
                totals[mechanism].update(counts)
        for mechanism, total in totals.items():
            if total["calls"] > 0:
                whole = (f"{total[key]:,.0f}" for key in ("calls", "gains"))
                print_row(family, mechanism, *whole, f"{total['seconds']:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, action="append", default=[], metavar="PROGRAM")
    parser.add_argument(
        "--off", nargs="+", default=[], metavar="NAME", help="a side each; A,B has both off"
    )
    parser.add_argument("--counts", action="store_true", help="list calls, gains and seconds")
    parser.add_argument("--families", nargs="+", choices=FAMILIES, default=list(FAMILIES))
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--scale", type=float, default=1, help="times as many seeds")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--options", default="", help="for every run, as in --options='--gap 0.01'")
    options = parser.parse_args()
    others = [Side(program.resolve()) for program in options.against]
    others += [Side(PROGRAM, names) for names in options.off]
    if not others and not options.counts:
        parser.error("give --against, --off or --counts")

    columns = ["family", "other side", "our seconds", "our gap", "time", "energy", "gap, points"]
    print_header("The other side against ours, with standard errors", columns)
    measures = {name: compare_family(name, others, options) for name in options.families}
    if options.counts:
        print_counts(measures)


if __name__ == "__main__":
    main()
