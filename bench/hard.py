#!/usr/bin/env python3
"""`search` on families in which a slice's part of a node or link holds few users."""

import json
import statistics
from pathlib import Path

from common import Bench, Outcome, make_parser, print_header, print_row

SECONDS = 10
FAMILIES = (
    "slices-20",
    "slices-30",
    "slices-50",
    "backhaul-tree",
    "backhaul-microwave",
    "tight-links",
    "sparse-sleep",
    "few-awake",
)


def users_short(outcome: Outcome) -> int:
    accepted = outcome.plan["accepted"]
    return int(outcome.plan.get("max_accepted", accepted) - accepted)


def gain_over_equal_shares(bench: Bench, file: Path, ours: Outcome) -> float:
    """As a part of the energy; 1 if equal shares admit fewer."""
    instance = json.loads(file.read_text())
    for one_slice in instance["slices"]:
        one_slice["min_share"] = 1 / len(instance["slices"])
    file.write_text(json.dumps(instance))
    equal = bench.solve(file, "--time-limit", SECONDS)
    return min(1.0, (ours.objective - equal.objective) / equal.energy)


def measure(bench: Bench, family: str, seeds: range) -> None:
    options = ("--threads", 1) if family == "few-awake" else ("--time-limit", SECONDS)
    outcomes = []
    gains = []
    for seed in seeds:
        file = bench.draw("families.py", "hard", family, seed)
        outcomes.append(bench.solve(file, *options))
        if family == "slices-20":
            gains.append(gain_over_equal_shares(bench, file, outcomes[-1]))
    gaps = [outcome.energy_gap for outcome in outcomes]
    shortfalls = [users_short(outcome) for outcome in outcomes]
    print_row(
        family,
        f"{statistics.mean(shortfalls):.1f}",
        max(shortfalls),
        f"{statistics.mean(gaps):.2%}",
        f"{max(gaps):.2%}",
        f"{min(gains):.1%}" if gains else "",
    )


def main() -> None:
    parser = make_parser(__doc__, FAMILIES)
    parser.add_argument("--first-seed", type=int, default=43_001)
    parser.add_argument("--seeds", type=int, default=5)
    options = parser.parse_args()
    bench = Bench(options.shared)
    if not bench.has_generators:
        print(f"Skipped: there is no generator in {bench.shared}")
        return
    columns = ["family", "users under the bound", "at most", "energy gap", "worst"]
    print_header(f"Within {SECONDS} s", [*columns, "least gain over equal shares"])
    for family in FAMILIES:
        if options.part in (family, "all"):
            measure(bench, family, range(options.first_seed, options.first_seed + options.seeds))


if __name__ == "__main__":
    main()
