"""Runs the program for the command-line tests."""

import csv
import json
import os
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = str(Path(os.environ.get("JSRIN", ROOT / "build/release/jsrin")).resolve())
SHARED = Path(os.environ.get("JSRIN_SHARED", ROOT.parent / "shared"))
EXAMPLE = ROOT / "examples/three-nodes.json"

INPUTS = ROOT / "tests/inputs"
MISREADS = INPUTS / "misreads"

Json = dict[str, Any]


def run(*arguments: object, stdin: str = "", code: int = 0) -> subprocess.CompletedProcess[str]:
    """Requires the exit code."""
    command = [PROGRAM, *map(str, arguments)]
    result = subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", check=False, timeout=300
    )
    assert result.returncode == code, result.stdout[:2000] + result.stderr
    return result


def output(*arguments: object, stdin: str = "") -> Json:
    """The instance or plan that the command writes."""
    return json.loads(run(*arguments, "-o", "-", stdin=stdin).stdout)


def told(*arguments: object, stdin: str = "") -> tuple[Json, str]:
    """What the command writes, and its warnings."""
    result = run(*arguments, "-o", "-", stdin=stdin)
    return json.loads(result.stdout), warnings_of(result)


def warnings_of(result: subprocess.CompletedProcess[str]) -> str:
    return "\n".join(line for line in result.stderr.splitlines() if line.startswith("warning: "))


def refusal(*arguments: object, stdin: str = "") -> str:
    """The message of a command that must end with exit code 2 and print nothing else."""
    result = run(*arguments, "-o", "-", stdin=stdin, code=2)
    assert result.stdout == ""
    return result.stderr


def save(file: Path, content: str | bytes | Json) -> Path:
    text = json.dumps(content) if isinstance(content, dict) else content
    file.write_bytes(text.encode() if isinstance(text, str) else text)
    return file


def read_rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text().splitlines()))


def misread_tables(name: str) -> tuple[Path | str, ...]:
    """The arguments for a folder with tables of links, nodes and users."""
    folder = MISREADS / name
    return folder / "links.csv", "--nodes", folder / "nodes.csv", "--users", folder / "users.csv"


def example() -> Json:
    return json.loads(EXAMPLE.read_text())


def column(items: list[Json], key: str) -> list[Any]:
    return [item.get(key) for item in items]


def changed(document: Json, place: str, value: object) -> Json:
    """A copy with the value at a place such as "users.0.rate". An ellipsis removes the key."""
    copy = json.loads(json.dumps(document))
    *path, last = (int(key) if key.isdigit() else key for key in place.split("."))
    parent = copy
    for key in path:
        parent = parent[key]
    if value is ...:
        del parent[last]
    else:
        parent[last] = value
    return copy
