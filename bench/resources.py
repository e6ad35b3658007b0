#!/usr/bin/env python3
"""Resources, ways in and links that sleep. Exits with 1 if a reference optimum is missed, a user is
rejected or a bound is false."""

import csv
import statistics
import sys
from itertools import product
from pathlib import Path

from chains import GENERATOR, SEARCH_SECONDS, check_reference, plan_large
from common import Bench, Case, print_header, print_row, run_checks
from peers import export, run_highs

SEARCH_SEEDS = range(42_001, 42_003)
SEARCH_FAMILIES = (
    ("radio", "150"),
    ("radio", "1500"),
    ("metro_sleep", "germany50-150-mixed"),
    ("metro_sleep", "germany50-1500-mixed"),
)
PUBLISHED = ("gap", "steiner", "canad")
#: Of the energy, for the rounding of a bound beside a large `alpha`.
BOUND_SLACK = 1e-6
LARGE_SECONDS = 30


def reference(bench: Bench) -> bool:
    return check_reference(bench, "resources", product(SEARCH_FAMILIES, SEARCH_SEEDS))


def highs_energy(bench: Bench, file: Path, worth: float, threads: int) -> float | None:
    """Nothing unless it admits everyone, who are `worth` so much together."""
    model = export(file, "flow", bench.scratch)
    peer = run_highs(model, SEARCH_SECONDS, 0, threads) if model else None
    if peer is None or peer.objective is None:
        return None
    users = Case(file, {}).users
    energy = worth - peer.objective
    return energy if energy < worth / users else None


def solve_published(bench: Bench, kind: str) -> bool:
    folder = bench.shared / "data" / kind
    with (folder / "optima.tsv").open() as table:
        rows = list(csv.DictReader(table, delimiter="\t"))
    columns = ["case", "best known", "search, above it", "gap", "HiGHS on flows, above it"]
    print_header(f"Published problems of the kind {kind}, in {SEARCH_SECONDS} s", columns)
    passed = True
    excesses = []
    for row in rows:
        known = float(row["best_known"])
        file = bench.draw("published.py", folder / row["instance"])
        ours = bench.solve(file, "--time-limit", SEARCH_SECONDS)
        worth = ours.objective + ours.energy
        admits_all = ours.plan["accepted"] == Case(file, {}).users
        is_true = worth - ours.plan["bound"] <= known * (1 + BOUND_SLACK)
        passed = passed and admits_all and is_true
        excesses.append(ours.energy / known - 1)
        peer = highs_energy(bench, file, worth, ours.plan["stats"]["threads"])
        print_row(
            row["instance"],
            f"{known:,.0f}",
            f"{excesses[-1]:.2%}" if admits_all else "REJECTS USERS",
            f"{ours.gap:.2%}" if is_true else "FALSE BOUND",
            "no plan for all" if peer is None else f"{max(0, peer / known - 1):.2%}",
        )
    print(f"\nAbove the best known: mean {statistics.mean(excesses):.2%}")
    return passed


def published(bench: Bench) -> bool:
    if not bench.has_generators:
        print(f"Skipped the published problems, which are not in {bench.shared}")
        return True
    passed = [solve_published(bench, kind) for kind in PUBLISHED]
    return all(passed)


def large(bench: Bench) -> bool:
    if not bench.has_generators:
        print(f"Skipped the large radio network: there is no generator in {bench.shared}")
        return True
    return plan_large(bench, bench.draw(GENERATOR, "radio", 20_000, 1), LARGE_SECONDS)


if __name__ == "__main__":
    sys.exit(run_checks(__doc__, {"reference": reference, "published": published, "large": large}))
