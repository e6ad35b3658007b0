#!/usr/bin/env python3
"""How fast `exact` proves optima: on fresh seeds, at growing sizes, and beside other solvers."""

import argparse
import json
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from common import Bench, Case, make_parser, print_header, print_row
from peers import export, run_highs, run_scip

PROOF_SECONDS = 60
#: SCIP gets this many times our time, so that a capped run still shows a ratio above 500.
SCIP_CAP_RATIO = 520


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
        f"{max(seconds):.2f}",
        f"{max(outcome.gap for outcome in outcomes):.2%}",
        f"{max(outcome.megabytes for outcome in outcomes):.0f}",
    )


def fresh_seeds(bench: Bench, arguments: argparse.Namespace) -> None:
    columns = ["users", "proven", "median, s", "worst, s", "worst gap", "most MB"]
    print_header(f"exact on fresh seeds, within {PROOF_SECONDS} s", columns)
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.seeds)
    given = [
        Kind(users, arguments.one_slice, arguments.capacity_scale)
        for users in arguments.users or ()
    ]
    for kind in given or USUAL_KINDS:
        time_proofs(bench, kind, seeds)


def beside_peers(bench: Bench, arguments: argparse.Namespace) -> None:
    columns = ["users", "exact", "SCIP, printed", "ratio", "HiGHS, printed", "HiGHS, routes"]
    print_header("Seconds to a proof; > marks a run stopped at its cap", columns)
    given = {case.users: case for case in reversed(bench.cases("paper")) if "abilene" in case.name}
    ratios = []
    for users in arguments.users or (*range(3, 31, 3), 45, 60):
        file = given[users].file if users in given else fresh_instance(bench, None, Kind(users), 1)
        ours = bench.solve(file, "--method", "exact", "--time-limit", PROOF_SECONDS)
        printed = export(file, "paper", bench.scratch)
        routes = export(file, "route", bench.scratch)
        if printed is None or routes is None:
            sys.exit(f"{file} has too many paths to export")
        gap = 1e-4 * ours.energy
        scip_cap = max(arguments.cap, min(SCIP_CAP_RATIO * ours.seconds, arguments.scip_cap))
        scip = run_scip(printed, scip_cap, gap)
        highs = [run_highs(model, arguments.cap, gap) for model in (printed, routes)]
        for peer in (scip, *highs):
            if peer.objective is not None and peer.objective > ours.plan["bound"] + gap:
                sys.exit(f"A peer reaches {peer.objective}, above our bound {ours.plan['bound']}")
        ratio = scip.seconds / ours.seconds
        if 12 <= users <= 30:
            ratios.append(ratio)
        print_row(
            users,
            f"{ours.seconds:.3f}" if ours.proven else f"> {ours.seconds:.0f}",
            scip.describe(),
            f"{'' if scip.proven else 'at least '}{ratio:.0f}" if ours.proven else "",
            *(peer.describe() for peer in highs),
        )
    if ratios:
        print(f"\nMedian ratio to SCIP, 12 to 30 users: at least {statistics.median(ratios):.0f}")


def main() -> None:
    parts = {"fresh": fresh_seeds, "peers": beside_peers}
    parser = make_parser(__doc__, parts)
    parser.add_argument("--users", type=int, nargs="+")
    parser.add_argument("--one-slice", action="store_true", help="with --users")
    parser.add_argument("--capacity-scale", type=float, default=1, help="with --users")
    parser.add_argument("--seeds", type=int, default=4, help="for each network")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--cap", type=float, default=10, help="seconds for each peer")
    parser.add_argument("--scip-cap", type=float, default=100, help="the most seconds for SCIP")
    arguments = parser.parse_args()
    bench = Bench(arguments.shared)
    for name, part in parts.items():
        if arguments.part in (name, "all"):
            part(bench, arguments)


if __name__ == "__main__":
    main()
