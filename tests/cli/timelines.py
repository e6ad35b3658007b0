"""Runs a timeline on a network of two sites and a cloud, and reads its periods back."""

import csv
import io
import json
import shlex
import tempfile
from dataclasses import dataclass
from pathlib import Path

from program import MISREADS, Json, run, warnings_of

NETWORK = (MISREADS / "net.csv", "--cloud", "core")
SITE_ACTIVATION = 100


@dataclass
class Timeline:
    rows: list[dict[str, str]]
    instances: list[Json]
    warnings: str

    @property
    def times(self) -> list[str]:
        return [row["time"] for row in self.rows]

    @property
    def users(self) -> list[int]:
        return [int(row["users"]) for row in self.rows]

    @property
    def rates(self) -> list[float]:
        return [sum(user["rate"] for user in each["users"]) for each in self.instances]

    @property
    def prices(self) -> list[float]:
        """What a site's activation was multiplied by."""
        return [
            round(max(node.get("activation", 0) for node in each["nodes"]) / SITE_ACTIVATION, 9)
            for each in self.instances
        ]

    def total(self, name: str) -> float:
        return sum(float(row[name]) * float(row["length"]) for row in self.rows)


def timeline(*options: object, network: tuple[object, ...] = NETWORK) -> Timeline:
    with tempfile.TemporaryDirectory() as folder:
        result = run("timeline", *network, *options, "--method", "wf", "-o", "-", "--plans", folder)
        rows = list(csv.DictReader(io.StringIO(result.stdout)))
        files = [Path(folder, f"{row}.instance.json") for row in range(len(rows))]
        return Timeline(rows, [json.loads(file.read_text()) for file in files], warnings_of(result))


def advised_map(message: str) -> list[str]:
    """The last --map of a message, as a shell would pass it on."""
    words = shlex.shlex(message[message.rindex("--map ") :], posix=True)
    words.whitespace_split = True
    return [next(words), next(words).rstrip(",")]
