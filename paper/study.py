"""The rows of one of the evaluation's sweeps, and the statistics that the findings need."""

import csv
import runpy
import statistics
from dataclasses import dataclass
from pathlib import Path

# By path, because importing the package would need its compiled extension.
_PLOT = runpy.run_path(str(Path(__file__).resolve().parents[1] / "python/jsrin/plot.py"))

METHODS = ["exact", "search", "wf", "random", "cloud-only"]

Row = dict[str, str]


@dataclass(frozen=True)
class Difference:
    """The mean of a difference between two methods on the same instances, and its 95% margin."""

    mean: float
    margin: float

    @property
    def sign(self) -> int:
        """0 when the interval holds zero."""
        if abs(self.mean) <= self.margin + 1e-9:
            return 0
        return 1 if self.mean > 0 else -1

    def __str__(self) -> str:
        return f"{self.mean:+.1f} ± {self.margin:.1f}"


class Study:
    """A finished sweep over one setting."""

    def __init__(self, file: Path, setting: str) -> None:
        with file.open(encoding="utf-8", newline="") as stream:
            self.rows: list[Row] = list(csv.DictReader(stream))
        for row in self.rows:
            if row["status"] not in ("optimal", "feasible"):
                raise SystemExit(f"{file}: run {row['run']} is {row['status']}: {row['message']}")
        self.setting = setting
        self.points = sorted({int(row[setting]) for row in self.rows})

    def runs(self, method: str, point: int | None = None) -> list[Row]:
        """In the same order of instances for every method."""
        return [
            row
            for row in self.rows
            if row["method"] == method and point in (None, int(row[self.setting]))
        ]

    def values(self, measure: str, method: str, point: int | None = None) -> list[float]:
        return [float(row[measure]) for row in self.runs(method, point)]

    def mean(self, measure: str, method: str, point: int) -> float:
        return statistics.fmean(self.values(measure, method, point))

    def per_user(self, measure: str, method: str, point: int) -> float:
        return self.mean(measure, method, point) / self.mean("accepted", method, point)

    def median_seconds(self, method: str, point: int) -> float:
        return statistics.median(self.values("seconds", method, point))

    def proven(self, method: str, point: int | None = None) -> int:
        return sum(row["status"] == "optimal" for row in self.runs(method, point))

    def difference(self, measure: str, method: str, other: str, point: int) -> Difference:
        ours, theirs = self.values(measure, method, point), self.values(measure, other, point)
        gaps = [first - second for first, second in zip(ours, theirs, strict=True)]
        return Difference(*_PLOT["mean_and_margin"](gaps))

    def excess_energy(self, method: str, point: int | None = None) -> list[float]:
        """Over the optimum, on the instances where it is proven and the method admits as many."""
        return [
            float(row["energy"]) / float(best["energy"]) - 1
            for row, best in zip(self.runs(method, point), self.runs("exact", point), strict=True)
            if best["status"] == "optimal" and row["accepted"] == best["accepted"]
        ]

    def admits_fewer(self, method: str) -> int:
        """The number of instances on which the method admits fewer users than `exact`."""
        pairs = zip(self.values("accepted", method), self.values("accepted", "exact"), strict=True)
        return sum(ours < best for ours, best in pairs)
