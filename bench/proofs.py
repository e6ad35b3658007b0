#!/usr/bin/env python3
"""How fast `exact` proves optima: on fresh seeds, at growing sizes, and beside other solvers."""

import argparse
import json
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from common import Bench, Case, make_parser, print_header, print_row
from peers import PeerOutcome, export, run_highs, run_scip

PROOF_SECONDS = 60
QUICK_SECONDS = 0.5
PEER_USERS = (3, 6, 12, 18, 24, 30)
#: Our time is the median of these, since one run is over too soon to be timed well.
OUR_RUNS = 5


def networks(bench: Bench) -> list[Case | None]:
    """The reference cases' real networks, and None for our generator's."""
    real = {case.name.split("-")[0]: case for case in bench.cases("paper")}
    return [*real.values(), None]


@dataclass
class Kind:
    """Table I, or a variant of it."""

    users: int
    one_slice: bool = False
    capacity_scale: float = 1

    def describe(self) -> str:
        scale = f", capacities times {self.capacity_scale}" if self.capacity_scale != 1 else ""
        return f"{self.users}{' in one slice' if self.one_slice else ''}{scale}"


USUAL_KINDS = (Kind(30), Kind(30, one_slice=True), Kind(60), Kind(100, capacity_scale=3.3))


def fresh_instance(bench: Bench, network: Case | None, kind: Kind, seed: int) -> Path:
    if network is None:
        scale = f"capacity_scale={kind.capacity_scale}"
        file = bench.generate("--users", kind.users, "--seed", seed, "--set", scale)
    else:
        file = bench.redraw(network, kind.users, seed, kind.capacity_scale)
    if kind.one_slice:
        data = json.loads(file.read_text())
        del data["slices"][1:]
        for user in data["users"]:
            user["slice"] = data["slices"][0]["id"]
        file.write_text(json.dumps(data))
    return file


def time_proofs(bench: Bench, kind: Kind, seeds: range) -> None:
    outcomes = [
        bench.solve(
            fresh_instance(bench, network, kind, seed),
            *("--method", "exact", "--time-limit", PROOF_SECONDS),
        )
        for network in networks(bench)
        for seed in seeds
    ]
    seconds = [outcome.seconds for outcome in outcomes]
    print_row(
        kind.describe(),
        f"{sum(outcome.proven for outcome in outcomes)} of {len(outcomes)}",
        f"{statistics.median(seconds):.2f}",
        sum(taken > QUICK_SECONDS for taken in seconds),
        f"{max(seconds):.2f}",
        f"{max(outcome.gap for outcome in outcomes):.2%}",
        f"{max(outcome.megabytes for outcome in outcomes):.0f}",
    )


def fresh_seeds(bench: Bench, arguments: argparse.Namespace) -> None:
    slow = f"over {QUICK_SECONDS} s"
    columns = ["users", "proven", "median, s", slow, "worst, s", "worst gap", "most MB"]
    print_header(f"exact on fresh seeds, within {PROOF_SECONDS} s", columns)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.seeds)
    given = [
        Kind(users, arguments.one_slice, arguments.capacity_scale)
        for users in arguments.users or ()
    ]
    for kind in given or USUAL_KINDS:
        time_proofs(bench, kind, seeds)


def describe_ratio(peer: PeerOutcome, seconds: float) -> str:
    return f"{'' if peer.proven else '> '}{peer.seconds / seconds:,.0f}"


def beside_peers(bench: Bench, arguments: argparse.Namespace) -> None:
    columns = ["users", "exact", "HiGHS, routes", "ratio", "SCIP, printed", "ratio"]
    print_header("Seconds to a proof; > marks a run stopped at its cap", columns)
    given = {case.users: case for case in reversed(bench.cases("paper")) if "abilene" in case.name}
    for users in arguments.users or PEER_USERS:
        file = given[users].file if users in given else fresh_instance(bench, None, Kind(users), 1)
        runs = [bench.solve(file, "--method", "exact") for _ in range(OUR_RUNS)]
        ours, seconds = runs[0], statistics.median(run.seconds for run in runs)
        printed = export(file, "paper", bench.scratch)
        routes = export(file, "route", bench.scratch)
        if printed is None or routes is None:
            sys.exit(f"{file} has too many paths to export")
        gap = 1e-4 * ours.energy
        cells = []
        for peer in (
            run_highs(routes, arguments.cap, gap, ours.plan["stats"]["threads"]),
            run_scip(printed, arguments.scip_cap, gap),
        ):
            if peer.objective is not None and peer.objective > ours.plan["bound"] + gap:
                sys.exit(f"A peer reaches {peer.objective}, above our bound {ours.plan['bound']}")
            cells += [peer.describe(), describe_ratio(peer, seconds)]
        print_row(users, f"{seconds:.3f}", *cells)


def main() -> None:
    parts = {"fresh": fresh_seeds, "peers": beside_peers}
    parser = make_parser(__doc__, parts)
    parser.add_argument("--users", type=int, nargs="+")
    parser.add_argument("--one-slice", action="store_true", help="with --users")
    parser.add_argument("--capacity-scale", type=float, default=1, help="with --users")
    parser.add_argument("--seeds", type=int, default=4, help="for each network")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--cap", type=float, default=600, help="seconds for HiGHS")
    parser.add_argument("--scip-cap", type=float, default=60, help="seconds for SCIP")
    arguments = parser.parse_args()
    bench = Bench(arguments.shared)
    for name, part in parts.items():
        if arguments.part in (name, "all"):
            part(bench, arguments)


if __name__ == "__main__":
    main()
