#!/usr/bin/env python3
"""Admitting users one at a time: speed, memory, and the policies side by side."""

import csv
import importlib
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from common import PROGRAM, ROOT, Bench, print_header, print_row, run_checks

POLICIES = ("greedy", "prices", "wf", "random")
#: Nodes, preset, and arrivals an hour who each stay for one.
LOADS = (
    (12, "paper", 30),
    (12, "paper", 60),
    (12, "metro", 1500),
    (500, "paper", 1000),
    (500, "paper", 2000),
    (500, "metro", 20_000),
)
LEAST_ARRIVALS_A_SECOND = {12: 200_000, 500: 20_000}
LEAST_STEPS_A_SECOND = 20_000
SEEDS = range(1, 21)


@dataclass
class Played:
    arrivals: int
    blocked: float
    energy: float
    seconds: float
    megabytes: float


def simulate(bench: Bench, network: Path, rate: int, hours: int, *options: object) -> Played:
    table = bench.scratch / "rows.csv"
    demand = ("--arrivals", f"{rate}/h", "--duration", f"{hours}h", "--step", f"{hours * 3}min")
    seconds, megabytes = bench.run("simulate", network, *demand, "-o", table, *options)
    rows = list(csv.DictReader(table.read_text().splitlines()))
    arrivals, blocked = (sum(int(row[key]) for row in rows) for key in ("arrivals", "blocked"))
    energy = statistics.mean(float(row["energy"]) for row in rows)
    return Played(arrivals, blocked / arrivals, energy, seconds, megabytes)


def loads(bench: Bench) -> Iterator[tuple[str, int, Path, int]]:
    """Each with its name, nodes, file and arrivals an hour."""
    for nodes, preset, rate in LOADS:
        network = bench.generate("--nodes", nodes, "--preset", preset, "--users", 3000)
        yield f"{nodes} nodes, `{preset}`", nodes, network, rate
    for case in bench.cases("metro"):
        if case.name.startswith("gabriel500"):
            yield case.name, 500, case.file, case.users


def speed(bench: Bench) -> bool:
    columns = ["network", "arrivals an hour", "blocked by greedy", *POLICIES]
    print_header("Arrivals a second", columns)
    is_fast = True
    for name, nodes, network, rate in loads(bench):
        hours = max(5, LEAST_ARRIVALS_A_SECOND[nodes] // rate)
        runs = [
            simulate(bench, network, rate, max(2, hours // 10), "--policy", policy)
            for policy in POLICIES[1:]
        ]
        runs.insert(0, simulate(bench, network, rate, hours))
        speeds = [run.arrivals / run.seconds for run in runs]
        is_fast &= speeds[0] >= LEAST_ARRIVALS_A_SECOND[nodes]
        figures = (f"{round(each, -3):,.0f}" for each in speeds)
        print_row(name, f"{rate:,}", f"{runs[0].blocked:.1%}", *figures)
    return is_fast


def memory(bench: Bench) -> bool:
    print_header("Memory, on 12 nodes", ["arrivals", "MB"])
    network = bench.generate("--users", 3000)
    runs = [simulate(bench, network, 30, hours, "--dwell", "2h") for hours in (1000, 100_000)]
    for run in runs:
        print_row(f"{run.arrivals:,}", f"{run.megabytes:.1f}")
    return runs[1].megabytes < runs[0].megabytes + 1


def environment(bench: Bench) -> bool:
    sys.path.insert(0, str(PROGRAM.parent / "python"))
    gym = importlib.import_module("jsrin.gym")
    print_header(
        "Steps a second, with each valid action in turn",
        ["preset", "arrivals an hour", "steps a second"],
    )
    is_fast = True
    for _, preset, rate in LOADS[:3]:
        network = bench.generate("--preset", preset, "--users", 3000)
        env = gym.AdmissionEnv(network, arrivals=f"{rate}/h", duration="24h")
        env.reset(seed=1)
        steps, start = 100_000, time.perf_counter()
        for step in range(steps):
            if env.step(step % env.action_masks().sum())[3]:
                env.reset()
        a_second = steps / (time.perf_counter() - start)
        is_fast &= a_second >= LEAST_STEPS_A_SECOND
        print_row(preset, f"{rate:,}", f"{round(a_second, -3):,.0f}")
    return is_fast


def policies(bench: Bench) -> bool:
    city = bench.scratch / "city.json"
    bench.run(
        "import", ROOT / "examples/city.csv", "--cloud", "cloud", "--draw-users", 3000, "-o", city
    )
    cases = [(city, 2500, 6)]
    mixed = bench.shared / "cases/metro/germany50-1500-mixed-s1.json"
    if mixed.exists():
        cases += [(mixed, 1500, 4), (mixed, 12_000, 2)]
    else:
        print(f"Skipped {mixed.stem}: there are no reference cases in {bench.shared}")
    columns = ["network", "arrivals an hour", *POLICIES, "seeds where prices wins"]
    print_header(f"Blocked and mean power, over {len(SEEDS)} seeds", columns)
    all_win = True
    for network, rate, hours in cases:
        runs = {
            policy: [
                simulate(bench, network, rate, hours, "--policy", policy, "--seed", seed)
                for seed in SEEDS
            ]
            for policy in POLICIES
        }
        wins = sum(
            (ours.blocked, ours.energy) < (theirs.blocked, theirs.energy)
            for ours, theirs in zip(runs["prices"], runs["greedy"], strict=True)
        )
        all_win &= wins > len(SEEDS) / 2
        print_row(network.stem, f"{rate:,}", *map(means_of, runs.values()), wins)
    return all_win


def means_of(runs: list[Played]) -> str:
    blocked = statistics.mean(run.blocked for run in runs)
    return f"{blocked:.2%}, {statistics.mean(run.energy for run in runs):,.0f} W"


def plans(bench: Bench) -> bool:
    """Every policy's plans on the reference cases of the wider model, before the referee."""
    judged = 0
    for case in bench.cases("twists", "local", "chains", "resources"):
        if not 0 < case.users <= 400:
            continue
        demand = ("--arrivals", f"{2 * case.users}/h", "--dwell", "1h", "--duration", "2h")
        for policy in POLICIES:
            options = ("--step", "2h", "--policy", policy, "--plans", bench.scratch)
            bench.run("simulate", case.file, *demand, *options)
            bench.judge(bench.scratch / "0.instance.json", bench.scratch / "0.plan.json")
            judged += 1
    print(f"\nThe referee passes {judged} plans")
    return True


if __name__ == "__main__":
    parts = (speed, memory, environment, policies, plans)
    sys.exit(run_checks(__doc__, {part.__name__: part for part in parts}))
