#!/usr/bin/env python3
"""Replanning, timelines, failures and headroom. A --seed above 1 deals the users to other nodes."""

import csv
import itertools
import json
import random
import shutil
import sys
from pathlib import Path

from common import Bench, Case, make_parser, map_text, print_header, print_row

MOVE_COST = 0.3
HIGH_MOVE_COST = 2.5
MOST_USERS_FOR_HEADROOM = 5000
MOST_USERS_FOR_PROOFS = 15
FIRST_USERS = 16_000
ONE_THREAD_SECOND = ("--time-limit", 1, "--threads", 1)
# The referee is slow, so of a long series it judges this many plans, evenly spaced.
MOST_PLANS_JUDGED = 60


def instance_of(bench: Bench, case: Case, seed: int) -> Path:
    if seed == 1:
        return case.file
    data = json.loads(case.file.read_text())
    nodes = [user["node"] for user in data["users"]]
    random.Random(seed).shuffle(nodes)
    for user, node in zip(data["users"], nodes, strict=True):
        user["node"] = node
    file = bench.scratch / case.file.name
    file.write_text(json.dumps(data))
    return file


def metro(bench: Bench, seed: int, *names: str) -> list[Path]:
    return [instance_of(bench, case, seed) for case in bench.cases("metro") if case.name in names]


def read_rows(file: Path) -> list[dict[str, str]]:
    with file.open() as table:
        return list(csv.DictReader(table))


def total(rows: list[dict[str, str]], column: str) -> float:
    return sum(float(row[column]) for row in rows)


def gap_of_day(rows: list[dict[str, str]]) -> float:
    """For periods of one length."""
    return sum(float(row["gap"]) * float(row["energy"]) for row in rows) / total(rows, "energy")


def judge_series(bench: Bench, folder: Path) -> None:
    count = len(list(folder.glob("*.plan.json")))
    for row in range(0, count, 1 + count // MOST_PLANS_JUDGED):
        bench.judge(folder / f"{row}.instance.json", folder / f"{row}.plan.json")


def replanning(bench: Bench, seed: int) -> None:
    columns = ["case", "moved", "energy, more by", "gap", "seconds"]
    print_header(f"1% of the rates up by 5%, at a move cost of {MOVE_COST}", columns)
    names = ("germany50-1500-mixed-s1", "europe-5000-mixed-s1", "world-50k-mixed-s1")
    earlier, changed = bench.scratch / "earlier.json", bench.scratch / "changed.json"
    for file in metro(bench, seed, *names):
        before = bench.solve(file)
        (bench.scratch / "plan.json").replace(earlier)
        data = json.loads(file.read_text())
        for user in random.Random(seed).sample(data["users"], len(data["users"]) // 100):
            user["rate"] *= 1.05
        changed.write_text(json.dumps(data))
        after = bench.solve(changed, "--from", earlier, "--move-cost", MOVE_COST)
        moved = after.plan["moved"] / len(data["users"])
        more = after.energy / before.energy - 1
        print_row(
            file.stem, f"{moved:.2%}", f"{more:.2%}", f"{after.gap:.2%}", f"{after.seconds:.2f}"
        )


def hurried(bench: Bench, _seed: int) -> None:
    """Runs whose plan or limit must be good early."""
    print_header("The best so far", ["run", "result", "seconds"])

    def print_plan(name: str, file: Path, *options: object) -> None:
        plan = bench.solve(file, *options)
        result = f"{plan.plan['accepted']:,} users, energy {plan.energy:,.0f}"
        print_row(name, result, f"{plan.seconds:.1f}")

    earlier, table = bench.scratch / "earlier.json", bench.scratch / "day.csv"
    for file in metro(bench, 1, "world-50k-mixed-s1"):
        data = json.loads(file.read_text())
        earlier.write_text(json.dumps(data | {"users": data["users"][:FIRST_USERS]}))
        bench.solve(earlier)
        (bench.scratch / "plan.json").replace(earlier)
        for limit in (1, 3):
            print_plan(f"{file.stem}, afresh in {limit} s", file, "--time-limit", limit)
            name = f"from the plan of its first {FIRST_USERS:,} users"
            print_plan(name, file, "--time-limit", limit, "--from", earlier)
        seconds, _ = bench.run("timeline", file, "--step", "4h", "--time-limit", 0.5, "-o", table)
        rows = read_rows(table)
        admitted = f"{total(rows, 'accepted') / total(rows, 'users'):.1%} admitted"
        print_row("its day, at 0.5 s for each of 6 periods", admitted, f"{seconds:.1f}")
    faults = bench.shared / "cases/faults"
    if faults.is_dir():
        print_plan("chain, by `wf`", faults / "chain.json", "--method", "wf")
        print_plan("by `search` on one thread", faults / "chain.json", *ONE_THREAD_SECOND)
        result = bench.scratch / "headroom.json"
        words = ("headroom", faults / "headroom-slow-100.json", "--upgrades", 0, "-o", result)
        seconds, _ = bench.run(*words)
        found = json.loads(result.read_text())
        figures = f"factor {found['factor']:.3f}, limit {found['limit']:.3f}"
        print_row("`headroom` of 100 users", figures, f"{seconds:.1f}")


def afresh(bench: Bench, folder: Path, periods: int) -> tuple[float, int]:
    """The energy and the moves of planning each period by itself, in 1 s."""
    energy = 0.0
    routes = []
    for row in range(periods):
        energy += bench.solve(folder / f"{row}.instance.json", "--time-limit", 1).energy
        plan = json.loads((bench.scratch / "plan.json").read_text())
        routes.append({one["user"]: one["route"] for one in plan["assignments"]})
    moves = sum(
        before.get(user, route) != route
        for before, after in itertools.pairwise(routes)
        for user, route in after.items()
    )
    return energy, moves


def day(bench: Bench, seed: int) -> None:
    columns = ["", "admitted", "kWh", "moves", "gap"]
    print_header("cases/day/users.csv on germany50-1500-mixed-s1, at 1 s a period", columns)
    table, folder = bench.scratch / "day.csv", bench.scratch / "day"
    for file in metro(bench, 1, "germany50-1500-mixed-s1"):
        users = bench.shared / "cases/day/users.csv"
        for cost in ((), ("--move-cost", HIGH_MOVE_COST)):
            options = ("--time-limit", 1, "--seed", seed, "-o", table, "--plans", folder, *cost)
            bench.run("timeline", file, "--users", users, *options)
            judge_series(bench, folder)
            rows = read_rows(table)
            print_row(
                f"`{' '.join(map_text('timeline', *cost))}`",
                f"{total(rows, 'accepted') / total(rows, 'users'):.1%}",
                f"{total(rows, 'energy') / 1000:.2f}",
                f"{total(rows, 'moved'):.0f}",
                f"{gap_of_day(rows):.2%}",
            )
        energy, moves = afresh(bench, folder, len(rows))
        print_row("each hour afresh", "", f"{energy / 1000:.2f}", moves, "")


def long_day(bench: Bench, seed: int) -> None:
    columns = ["demand", "mean users", "admitted", "moves", "gap", "seconds", "MB"]
    print_header("288 periods on europe-5000-mixed-s1, with no limit", columns)
    table = bench.scratch / "long.csv"
    demands = (
        ("--profile", "daily"),
        ("--arrivals", "5000/h", "--lifetime", "1h", "--dwell", "2h", "--duration", "24h"),
    )
    for file, demand in itertools.product(metro(bench, seed, "europe-5000-mixed-s1"), demands):
        seconds, megabytes = bench.run("timeline", file, *demand, "--step", "5min", "-o", table)
        rows = read_rows(table)
        users = total(rows, "users")
        print_row(
            f"`{' '.join(demand)}`",
            f"{users / len(rows):,.0f}",
            f"{total(rows, 'accepted') / users:.2%}",
            f"{total(rows, 'moved'):,.0f}",
            f"{gap_of_day(rows):.2%}",
            f"{seconds:.0f}",
            f"{megabytes:.0f}",
        )


def failures(bench: Bench, seed: int) -> None:
    columns = ["case", "failures", "lose users", "of those, in doubt", "seconds", "MB"]
    print_header("Every single failure, given the plan", columns)
    table, folder = bench.scratch / "failures.csv", bench.scratch / "failures"
    for file in metro(bench, seed, "germany50-1500-mixed-s1", "europe-5000-mixed-s1"):
        bench.solve(file)
        words = ("failures", file, "--plan", bench.scratch / "plan.json", "-o", table)
        seconds, megabytes = bench.run(*words)
        rows = read_rows(table)
        losses = [row for row in rows if int(row["lost"]) > int(row["lost_at_node"])]
        doubts = sum(row["accepted"] != row["max_accepted"] for row in losses)
        print_row(file.stem, len(rows), len(losses), doubts, f"{seconds:.1f}", f"{megabytes:.0f}")
        if "germany" in file.stem:
            bench.run(*words, "--plans", folder)
            judge_series(bench, folder)
            shutil.rmtree(folder)


def headroom(bench: Bench, seed: int) -> None:
    columns = ["case", "factor", "limit above it by", "best upgrade gives", "seconds"]
    print_header("Headroom, with its upgrades", columns)
    result, folder = bench.scratch / "headroom.json", bench.scratch / "headroom"
    small = [case for case in bench.cases("paper") if case.users <= MOST_USERS_FOR_PROOFS]
    large = [case for case in bench.cases("metro") if case.users <= MOST_USERS_FOR_HEADROOM]
    for case in small + large:
        file = instance_of(bench, case, seed)
        seconds, _ = bench.run("headroom", file, "-o", result, "--plans", folder)
        judge_series(bench, folder)
        found = json.loads(result.read_text())
        best = f"{found['upgrades'][0]['factor']:.3f}" if found["upgrades"] else ""
        above = found["limit"] / found["factor"] - 1
        print_row(case.name, f"{found['factor']:.3f}", f"{above:.2%}", best, f"{seconds:.1f}")


def main() -> int:
    parts = {
        part.__name__: part for part in (replanning, hurried, day, long_day, failures, headroom)
    }
    parser = make_parser(__doc__, parts)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    bench = Bench(arguments.shared)
    for name, part in parts.items():
        if arguments.part in (name, "all"):
            part(bench, arguments.seed)
    return 0


if __name__ == "__main__":
    sys.exit(main())
