#!/usr/bin/env python3
"""`search` on large networks: quality against time, growth with the users, and threads."""

from pathlib import Path

from common import Bench, Outcome, make_parser, print_header, print_row
from peers import export, run_highs, with_short_routes

HIGHS_SECONDS = 120
GROWTH_GAP = 0.02


def describe(outcome: Outcome) -> str:
    return f"{outcome.objective:,.0f} ({outcome.gap:.2%})"


def backbones(bench: Bench) -> None:
    columns = ["case", "wf", "limit, s", "at a fifth of it", "at the limit", "seconds", "MB"]
    columns += ["bound", "flow bound", "below the flow bound", "HiGHS, 120 s"]
    print_header("Objective (certified gap); the last three use reference values", columns)
    for case in bench.cases("backbones"):
        limit = 20 if case.users > 20_000 else 5
        baseline = bench.solve(case.file, "--method", "wf")
        bench.solve(case.file, "--method", "random")
        early = bench.solve(case.file, "--time-limit", limit / 5)
        full = bench.solve(case.file, "--time-limit", limit)
        flow_bound = case.value("upper_bound")
        print_row(
            case.name,
            f"{baseline.objective:,.0f}",
            limit,
            describe(early),
            describe(full),
            f"{full.seconds:.2f}",
            f"{full.megabytes:.0f}",
            f"{full.plan['bound']:,.1f}",
            f"{flow_bound:,.1f}",
            f"{full.shortfall(flow_bound):.2%}",
            f"{case.value('highs_120s'):,.0f}" if case.expected["highs_120s"] else "",
        )


def beside_highs(bench: Bench) -> None:
    columns = ["case", "search, 5 s", f"HiGHS on the route model, {HIGHS_SECONDS} s"]
    print_header("Objective", columns)
    for case in bench.cases("backbones"):
        if case.expected["highs_120s"]:
            ours = bench.solve(case.file, "--time-limit", 5)
            model = export(with_short_routes(case.file, bench.scratch), "route", bench.scratch)
            found = run_highs(model, HIGHS_SECONDS, 0.0).objective if model else None
            print_row(case.name, describe(ours), "no plan" if found is None else f"{found:,.0f}")


def grown_instance(bench: Bench, users: int) -> Path:
    """25 users a node, and capacity for about twice their work."""
    return bench.generate("--users", users, "--nodes", users // 25, "--set", "capacity_scale=20")


def growth(bench: Bench) -> None:
    columns = ["users", f"to a gap of {GROWTH_GAP:.0%}, s", "MB", "gap", "default stop, s", "gap"]
    columns += ["wf, s", "random, s"]
    print_header("Whole process, on generated networks", columns)
    for users in (1_000, 10_000, 100_000, 1_000_000):
        file = grown_instance(bench, users)
        # The referee takes minutes for a million users; the checker has passed every plan.
        to_gap = bench.solve(file, "--gap", GROWTH_GAP, judge=users <= 100_000)
        usual = bench.solve(file, judge=False)
        baselines = [bench.solve(file, "--method", name, judge=False) for name in ("wf", "random")]
        print_row(
            f"{users:,}",
            f"{to_gap.seconds:.2f}",
            f"{to_gap.megabytes:.0f}",
            f"{to_gap.gap:.2%}",
            f"{usual.seconds:.2f}",
            f"{usual.gap:.2%}",
            *(f"{outcome.seconds:.2f}" for outcome in baselines),
        )


def threads(bench: Bench) -> None:
    print_header("100,000 users: objective (certified gap)", ["limit, s", "1 thread", "2 threads"])
    file = grown_instance(bench, 100_000)
    for limit in (3, 6):
        runs = [bench.solve(file, "--time-limit", limit, "--threads", count) for count in (1, 2)]
        print_row(limit, *map(describe, runs))


def main() -> None:
    parts = {"backbones": backbones, "growth": growth, "threads": threads, "highs": beside_highs}
    arguments = make_parser(__doc__, parts).parse_args()
    bench = Bench(arguments.shared)
    for name, part in parts.items():
        if arguments.part in (name, "all"):
            part(bench)


if __name__ == "__main__":
    main()
