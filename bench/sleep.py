#!/usr/bin/env python3
"""`search` where idle power matters: real networks in watts, and published facility location."""

import argparse
import csv
import json
import statistics
import subprocess
import sys
from pathlib import Path

from common import PROGRAM, Bench, make_parser, map_text, print_header, print_row
from peers import export, run_highs, with_short_routes

IMPORTED = (
    ("zoo/Geant2012.gml", "--draw-users", "500"),
    ("eua/site-optus-melbCBD.csv", "--users", "eua/users-melbcbd-generated.csv"),
    ("sndlib/germany50.txt",),
    ("zoo/Colt.gml",),
    ("zoo/Cogentco.gml", "--draw-users", "2000"),
    ("zoo/Kdl.gml", "--draw-users", "5000"),
)
PUBLISHED = ("tbed", "yang", "orlib-large", "mstar")
LIMIT = 10
LIMIT_FOR_WORLD = 60
USERS_OF_WORLD = 20_000
# Above this, even routes of a few links are too many to write down.
MOST_USERS_FOR_HIGHS = 2000


def print_spread(name: str, values: list[float]) -> None:
    print(f"\n{name}: mean {statistics.mean(values):.2%}, worst {max(values):.2%}")


def highs_energy(bench: Bench, file: Path, seconds: float, users: int, alpha: float) -> str:
    """What HiGHS reaches on our export. Every user is worth `alpha`, and all can be admitted."""
    if seconds == 0:
        return ""
    model = export(file, "route", bench.scratch)
    if model is None and users <= MOST_USERS_FOR_HIGHS:
        model = export(with_short_routes(file, bench.scratch), "route", bench.scratch)
    if model is None:
        return "too many routes"
    objective = run_highs(model, seconds, 0.0).objective
    if objective is None:
        return "no plan"
    lost = alpha * users - objective
    return f"{lost:,.1f}" if lost < alpha else "rejects users"


def imported(bench: Bench, options: argparse.Namespace) -> None:
    columns = ["file", "users", "energy, W", "gap", "seconds", "in 1 s, more by"]
    columns += ["Ctrl-C at 1 s", "HiGHS"]
    print_header("Imported files, with no options", columns)
    gaps = []
    file = bench.scratch / "imported.json"
    for words in IMPORTED:
        command = map_text(PROGRAM, "import", *words, "--seed", options.seed, "-o", file)
        subprocess.run(command, check=True, capture_output=True, cwd=bench.shared / "data")
        usual = bench.solve(file, "--seed", options.seed)
        hurried = bench.solve(file, "--seed", options.seed, "--time-limit", 1)
        stopped = bench.interrupt(file, 1, "--seed", options.seed, "--time-limit", LIMIT_FOR_WORLD)
        gaps.append(usual.gap)
        users = usual.plan["accepted"]
        print_row(
            Path(words[0]).name,
            users,
            f"{usual.energy:,.1f}",
            f"{usual.gap:.2%}",
            f"{usual.seconds:.1f}",
            *(f"{short.shortfall(usual.objective):.2%}" for short in (hurried, stopped)),
            highs_energy(bench, file, options.highs, users, usual.plan["alpha"]),
        )
    print_spread("Gap", gaps)


def metro(bench: Bench, options: argparse.Namespace) -> None:
    columns = ["case", "limit, s", "energy, W", "gap", "against the reference plan", "MB", "HiGHS"]
    print_header("Real networks in watts", columns)
    gaps = []
    for case in bench.cases("metro"):
        users = case.users
        limit = LIMIT_FOR_WORLD if users > USERS_OF_WORLD else LIMIT
        outcome = bench.solve(case.file, "--seed", options.seed, "--time-limit", limit)
        gaps.append(outcome.gap)
        print_row(
            case.name,
            limit,
            f"{outcome.energy:,.1f}",
            f"{outcome.gap:.2%}",
            f"{outcome.energy / case.value('best_known') - 1:+.2%}",
            f"{outcome.megabytes:.0f}",
            highs_energy(bench, case.file, options.highs, users, outcome.plan["alpha"]),
        )
    print_spread("Gap", gaps)


def convert(bench: Bench, folder: Path, name: str) -> Path:
    source = next(path for path in folder.iterdir() if path.stem == name)
    tool = bench.shared / "tools/facility.py"
    file = bench.scratch / "facility.json"
    file.write_bytes(subprocess.check_output(map_text(sys.executable, tool, source)))
    return file


def published(bench: Bench, options: argparse.Namespace) -> None:
    columns = ["set", "problem", "energy", "above the best known", "gap", "HiGHS", "CPLEX, s"]
    print_header(f"Published facility location problems, in {LIMIT} s", columns)
    excesses = []
    for name in PUBLISHED:
        folder = bench.shared / "data" / name
        with (folder / "optima.tsv").open() as table:
            rows = list(csv.DictReader(table, delimiter="\t"))
        for row in rows:
            file = convert(bench, folder, row["instance"])
            users = len(json.loads(file.read_text())["users"])
            outcome = bench.solve(file, "--seed", options.seed, "--time-limit", LIMIT)
            lost = outcome.plan["alpha"] * users - outcome.objective
            excesses.append(lost / float(row["best_known"]) - 1)
            print_row(
                name,
                row["instance"],
                f"{outcome.energy:,.1f}",
                f"{max(0, excesses[-1]):.2%}",
                f"{outcome.gap:.2%}",
                highs_energy(bench, file, options.highs, users, outcome.plan["alpha"]),
                row.get("cplex_seconds", ""),
            )
    print_spread("Above the best known", excesses)


def proofs(bench: Bench, options: argparse.Namespace) -> None:
    print_header(f"Proofs on Kcapmo1, in {2 * LIMIT} s", ["method", "energy", "gap", "seconds"])
    file = convert(bench, bench.shared / "data/mstar", "Kcapmo1")
    # With every site a cloud, both methods have the same problem.
    data = json.loads(file.read_text())
    for node in data["nodes"]:
        node["cloud"] = node.get("cloud", False) or node["capacity"] > 0
    file.write_text(json.dumps(data))
    for method in ("exact", "cloud-only"):
        outcome = bench.solve(
            file, "--method", method, "--seed", options.seed, "--time-limit", 2 * LIMIT
        )
        print_row(method, f"{outcome.energy:,.1f}", f"{outcome.gap:.2%}", f"{outcome.seconds:.1f}")


def main() -> None:
    parts = {"imported": imported, "metro": metro, "published": published, "proofs": proofs}
    parser = make_parser(__doc__, parts)
    parser.add_argument("--seed", type=int, default=1, help="of the drawn users and the search")
    parser.add_argument("--highs", type=float, default=LIMIT, help="HiGHS's seconds; 0 skips it")
    arguments = parser.parse_args()
    bench = Bench(arguments.shared.resolve())
    if not (bench.shared / "data").is_dir():
        print(f"Skipped: there are no reference files in {bench.shared}")
        return
    for name, part in parts.items():
        if arguments.part in (name, "all"):
            part(bench, arguments)


if __name__ == "__main__":
    main()
