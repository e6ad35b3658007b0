#!/usr/bin/env python3
"""Local sharing, duplex links and servers. Exits with 1 if a reference value is missed."""

import json
import statistics
import sys

from common import Bench, print_header, print_row, prove_optima, run_checks
from families import in_watts, shared_locally
from peers import export, run_highs
from proofs import PROOF_SECONDS, Kind, fresh_instance, networks

SEARCH_SECONDS = 10
PROOF_SEEDS = range(30_001, 30_021)
#: HiGHS takes the first of those on each network.
PEER_SEEDS = 2
PEER_SECONDS = 30
LARGE_GAP = 0.025


def reference(bench: Bench) -> bool:
    cases = bench.cases("local")
    proves_all = prove_optima(bench, cases)
    columns = ["case", "energy, W", "gap", "against the reference plan", "seconds"]
    print_header(f"search, within {SEARCH_SECONDS} s", columns)
    admits_all = True
    for case in (case for case in cases if not case.expected["optimum"]):
        ours = bench.solve(case.file, "--time-limit", SEARCH_SECONDS)
        admits_all = admits_all and ours.plan["accepted"] == case.users
        against = ours.energy / case.value("valid_energy") - 1
        figures = (
            f"{ours.energy:,.1f}",
            f"{ours.gap:.2%}",
            f"{against:.2%}",
            f"{ours.seconds:.1f}",
        )
        print_row(case.name, *figures)
    return admits_all and proves_all


def proofs(bench: Bench) -> bool:
    seconds = []
    proven = 0
    agrees = True
    print_header("Table I, 30 users, seconds", ["network", "seed", "exact", "HiGHS, routes"])
    for network in networks(bench):
        for seed in PROOF_SEEDS:
            file = fresh_instance(bench, network, Kind(30), seed)
            file.write_text(json.dumps(shared_locally(json.loads(file.read_text()))))
            ours = bench.solve(file, "--method", "exact", "--time-limit", PROOF_SECONDS)
            seconds.append(ours.seconds)
            proven += ours.proven
            if seed in PROOF_SEEDS[:PEER_SEEDS] and (model := export(file, "route", bench.scratch)):
                gap = 1e-4 * ours.energy
                peer = run_highs(model, PEER_SECONDS, gap, ours.plan["stats"]["threads"])
                agrees = agrees and (peer.objective or 0) <= ours.plan["bound"] + gap
                name = network.name.split("-")[0] if network else "generated"
                print_row(name, seed, f"{ours.seconds:.2f}", peer.describe())
    median, worst = statistics.median(seconds), max(seconds)
    print(f"{proven} of {len(seconds)} proven; median {median:.2f} s, worst {worst:.1f} s")
    return agrees


def large(bench: Bench) -> bool:
    if bench.has_generators:
        file = bench.draw("families.py", "metro", "world-100k-mixed", 1)
    else:
        file = bench.scratch / "large.json"
        file.write_text(json.dumps(in_watts(1, 2000, 50_000)))
    print_header(f"To a gap of {LARGE_GAP:.1%}", ["sharing", "energy, W", "gap", "seconds", "MB"])
    instance = json.loads(file.read_text())
    for sharing in ("global", "local"):
        file.write_text(json.dumps(instance | {"sharing": sharing}))
        ours = bench.solve(file, "--gap", LARGE_GAP)
        figures = (f"{ours.energy:,.0f}", f"{ours.gap:.2%}", f"{ours.seconds:.1f}")
        print_row(sharing, *figures, f"{ours.megabytes:.0f}")
    return True


if __name__ == "__main__":
    sys.exit(run_checks(__doc__, {"reference": reference, "proofs": proofs, "large": large}))
