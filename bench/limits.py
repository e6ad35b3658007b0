#!/usr/bin/env python3
"""Time and memory on awkward shapes. Exits with 1 if a run passes its limit or 1 GB."""

import json
import subprocess
import sys
from pathlib import Path

from awkward import SHAPES
from common import Bench, map_text, print_header, print_row, run_checks

METHODS = ("search", "exact", "wf")
MOST_MEGABYTES = 1000
REFERENCE_SHAPES = (("ring", 40_000), ("chain", 1_500), ("mesh", 200), ("slices", 400))


def keeps_limits(bench: Bench, name: str, file: Path, limit: float) -> bool:
    cells = []
    good = True
    for method in METHODS:
        outcome = bench.solve(file, "--method", method, "--time-limit", limit, judge=False)
        kept = outcome.seconds <= 1.1 * limit + 0.5 and outcome.megabytes <= MOST_MEGABYTES
        good = good and kept
        figures = f"{outcome.seconds:.2f} s, {outcome.megabytes:.0f} MB"
        cells.append(f"{figures}, {outcome.plan['accepted']:,}{'' if kept else ' !'}")
    print_row(name, limit, *cells)
    return good


def own_shapes(bench: Bench) -> bool:
    print_header("Time, memory and users admitted", ["shape", "limit, s", *METHODS])
    file = bench.scratch / "shape.json"
    good = True
    for name, (make, limit) in SHAPES.items():
        file.write_text(json.dumps(make().instance()))
        good = keeps_limits(bench, name, file, limit) and good
    return good


def reference_shapes(bench: Bench) -> bool:
    tool = bench.shared / "tools/shapes.py"
    if not tool.exists():
        print(f"Skipped the reference shapes: there is no {tool}")
        return True
    print_header("Time, memory and users admitted", ["shape", "limit, s", *METHODS])
    file = bench.scratch / "shape.json"
    good = True
    for kind, size in REFERENCE_SHAPES:
        file.write_bytes(subprocess.check_output(map_text(sys.executable, tool, kind, size)))
        good = keeps_limits(bench, f"{kind} {size}", file, 2) and good
    return good


if __name__ == "__main__":
    sys.exit(run_checks(__doc__, {"reference": reference_shapes, "own": own_shapes}))
