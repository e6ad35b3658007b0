#!/usr/bin/env python3
"""Every method on the reference cases, side by side. Exits with 1 if a value is missed."""

import statistics
import sys

from common import Bench, print_header, print_row, run_checks

SEARCH_LIMITS = (0.3, 1)
MOST_USERS_FOR_PAPER_MILP = 3


def small_cases(bench: Bench) -> bool:
    cases = bench.cases("paper", "twists")
    if not cases:
        return True
    columns = ["case", "exact", "cloud-only", "wf", "random", "paper-milp"]
    columns += [f"search {limit} s, off by" for limit in SEARCH_LIMITS]
    print_header("Seconds for the whole process; ! marks a missed reference value", columns)
    misses = 0
    memory = 0.0
    shortfalls: dict[float, list[float]] = {limit: [] for limit in SEARCH_LIMITS}
    for case in cases:
        optimum = case.value("optimum")
        wanted = {"exact": optimum, "cloud-only": case.value("cloud_only"), "wf": case.value("wf")}
        cells = []
        for method in ("exact", "cloud-only", "wf", "random", "paper-milp"):
            if method == "paper-milp" and case.users > MOST_USERS_FOR_PAPER_MILP:
                cells.append("")
                continue
            outcome = bench.solve(case.file, "--method", method)
            memory = max(memory, outcome.megabytes)
            good = method == "random" or outcome.matches(wanted.get(method, optimum))
            good = good and (outcome.proven or method in ("wf", "random"))
            misses += not good
            cells.append(f"{outcome.seconds:.3f}{'' if good else ' !'}")
        for limit, found in shortfalls.items():
            outcome = bench.solve(case.file, "--time-limit", limit)
            found.append(max(0.0, outcome.shortfall(optimum)))
            # The references are rounded to four decimals.
            good = outcome.plan["bound"] >= optimum - 1e-4 and outcome.seconds <= 1.1 * limit + 0.5
            misses += not good
            cells.append(f"{found[-1]:.2%}{'' if good else ' !'}")
        print_row(case.name, *cells)
    print(f"\n{len(cases)} cases, {misses} misses, at most {memory:.0f} MB")
    for limit, found in shortfalls.items():
        print(f"search in {limit} s: mean {statistics.mean(found):.3%}, worst {max(found):.3%}")
    return misses == 0


def facility_cases(bench: Bench) -> bool:
    print_header("Facility location by exact", ["case", "energy", "published", "status", "seconds"])
    good = True
    for case in bench.cases("facility"):
        outcome = bench.solve(case.file, "--method", "exact")
        published = case.value("energy")
        good = good and outcome.proven and abs(outcome.energy - published) <= 1e-6 * published
        status = outcome.plan["status"]
        print_row(case.name, f"{outcome.energy:.3f}", published, status, f"{outcome.seconds:.2f}")
    return good


if __name__ == "__main__":
    sys.exit(run_checks(__doc__, {"small": small_cases, "facility": facility_cases}))
