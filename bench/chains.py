#!/usr/bin/env python3
"""Users with chains of stages. Exits with 1 if a reference value is missed, a user is rejected or
HiGHS disagrees."""

import json
import statistics
import sys
from collections.abc import Iterable, Iterator
from itertools import product
from pathlib import Path

from common import Bench, Case, Outcome, print_header, print_row, prove_optima, run_checks
from families import WAKING, chained_in_watts, table_1, with_chains
from peers import PeerOutcome, export, run_highs
from proofs import PROOF_SECONDS

GENERATOR = "wide_families.py"
SEARCH_SECONDS = 10
SEARCH_SEEDS = range(40_001, 40_004)
#: The generator's words for the family of each large reference case.
SEARCH_FAMILIES = (
    ("metro_chains", "geant-120-mixed"),
    ("operator", "round-trip", "1"),
    ("metro_chains", "germany50-1500-mixed"),
    ("metro_chains", "gabriel500-4000-mixed"),
)
PROOF_NETWORKS = ("abilene", "polska")
PROOF_USERS = (6, 9, 12, 15)
FIRST_PROOF_SEED = 41_001
PEER_SECONDS = 30
#: Of the energy: what `exact` proves by default, and so what HiGHS is asked for.
PROOF_GAP = 1e-4
LARGE_SECONDS = 60

#: The generator's words for a family, each with a seed.
Draws = Iterable[tuple[tuple[str, ...], int]]


def saved(bench: Bench, instance: dict[str, object]) -> Path:
    file = bench.scratch / "instance.json"
    file.write_text(json.dumps(instance))
    return file


def fresh_cases(bench: Bench, draws: Draws) -> Iterator[tuple[str, Case]]:
    """Each with its name. They overwrite one file."""
    for family, seed in draws if bench.has_generators else ():
        file = bench.draw(GENERATOR, *family, seed)
        yield json.loads(file.read_text())["name"], Case(file, {})


def search_each(bench: Bench, title: str, cases: Iterator[tuple[str, Case]]) -> bool:
    """Whether everyone is admitted."""
    columns = ["case", "admitted", "energy, W", "against the reference plan", "gap", "seconds"]
    print_header(f"search on {title}, within {SEARCH_SECONDS} s", columns)
    admits_all = True
    gaps = []
    for name, case in cases:
        ours = bench.solve(case.file, "--time-limit", SEARCH_SECONDS)
        admits_all = admits_all and ours.plan["accepted"] == case.users
        gaps.append(ours.gap)
        known = case.expected.get("valid_energy")
        print_row(
            name,
            f"{ours.plan['accepted']:,} of {case.users:,}",
            f"{ours.energy:,.1f}",
            f"{ours.energy / float(known) - 1:.2%}" if known else "",
            f"{ours.gap:.2%}",
            f"{ours.seconds:.1f}",
        )
    if gaps:
        print(f"\nCertified gap: mean {statistics.mean(gaps):.2%}, worst {max(gaps):.2%}")
    return admits_all


def check_reference(bench: Bench, folder: str, draws: Draws) -> bool:
    cases = bench.cases(folder)
    if not cases:
        return True
    others = ((case.name, case) for case in cases if not case.expected["optimum"])
    passed = [
        prove_optima(bench, cases),
        search_each(bench, "the reference cases", others),
        search_each(bench, "fresh seeds", fresh_cases(bench, draws)),
    ]
    return all(passed)


def reference(bench: Bench) -> bool:
    return check_reference(bench, "chains", product(SEARCH_FAMILIES, SEARCH_SEEDS))


def agree(ours: Outcome, peer: PeerOutcome) -> bool:
    """Neither has a plan above what the other proves."""
    if peer.objective is None:
        return not peer.proven
    # HiGHS may break a row by its tolerance, which is worth far less than the gap.
    gap = PROOF_GAP * ours.energy
    return bool(peer.objective <= ours.plan["bound"] + gap) and (
        not peer.proven or ours.objective <= peer.objective + 2 * gap
    )


def proofs(bench: Bench) -> bool:
    columns = ["network", "users", "seed", "exact", "HiGHS, flows", "ratio", "agree"]
    print_header("Table I with chains, seconds", columns)
    networks = PROOF_NETWORKS if bench.has_generators else ("generated",)
    ratios = []
    passed = True
    for seed, (network, users) in enumerate(product(networks, PROOF_USERS), FIRST_PROOF_SEED):
        if bench.has_generators:
            file = bench.draw(GENERATOR, "table1_chains", network, users, seed)
        else:
            file = saved(bench, with_chains(table_1(seed, 12, users, *WAKING), seed))
        ours = bench.solve(file, "--method", "exact", "--time-limit", PROOF_SECONDS)
        model = export(file, "flow", bench.scratch) or sys.exit(f"{file} has no flow export")
        threads = ours.plan["stats"]["threads"]
        peer = run_highs(model, PEER_SECONDS, PROOF_GAP * ours.energy, threads)
        ratios.append((peer.seconds if peer.proven else PEER_SECONDS) / ours.seconds)
        agrees = agree(ours, peer)
        passed = passed and agrees
        seconds = f"{ours.seconds:.2f}" if ours.proven else f"> {ours.seconds:.0f}"
        figures = (seconds, peer.describe(), f"{ratios[-1]:.1f}", "yes" if agrees else "NO")
        print_row(network, users, seed, *figures)
    mean = statistics.geometric_mean(ratios)
    print(f"\nexact is {mean:.1f} times as fast in the geometric mean; a timeout counts its limit")
    return passed


def plan_large(bench: Bench, file: Path, seconds: float) -> bool:
    print_header(f"Within {seconds} s", ["admitted", "energy, W", "energy gap", "seconds", "MB"])
    ours = bench.solve(file, "--time-limit", seconds)
    accepted, users = ours.plan["accepted"], Case(file, {}).users
    figures = (f"{ours.energy:,.0f}", f"{ours.energy_gap:.2%}", f"{ours.seconds:.1f}")
    print_row(f"{accepted:,} of {users:,}", *figures, f"{ours.megabytes:.0f}")
    return bool(accepted == users)


def large(bench: Bench) -> bool:
    if bench.has_generators:
        file = bench.draw(GENERATOR, "metro_chains", "world-50k-mixed", 1)
    else:
        file = saved(bench, chained_in_watts(1, 2000, 20_000))
    return plan_large(bench, file, LARGE_SECONDS)


if __name__ == "__main__":
    sys.exit(run_checks(__doc__, {"reference": reference, "proofs": proofs, "large": large}))
