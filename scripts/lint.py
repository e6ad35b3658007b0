#!/usr/bin/env python3
"""Check the format, the direction of includes, or clang-tidy's rules on all of our C++.

Usage: scripts/lint.py format | scripts/lint.py includes | scripts/lint.py tidy BUILD_FOLDER...
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ("include", "src", "cli", "python", "tests", "bench", "examples", "fuzz")


def our_files(suffix: str) -> set[Path]:
    return {file for folder in FOLDERS for file in (ROOT / folder).rglob(f"*{suffix}")}


def layer_of(path: str, layers: list[str]) -> int:
    """The position of the longest layer that a path below src/ is in, or -1."""
    found = [layer for layer in layers if path.startswith(layer)]
    return layers.index(max(found, key=len)) if found else -1


def wrong_includes() -> list[str]:
    """A file may include only from its own folder and those listed above it in the docs."""
    table = (ROOT / "docs/development.md").read_text()
    layers = re.findall(r"^\| `src/(\S+/)`", table, re.MULTILINE)
    faults = []
    for file in sorted((ROOT / "src").rglob("*.[ch]pp")):
        name = file.relative_to(ROOT / "src").as_posix()
        own = layer_of(name, layers)
        if own < 0:
            faults.append(f"src/{name}: its folder is not in docs/development.md")
        faults += [
            f"src/{name} includes {header}, which is in a later folder"
            for header in re.findall(r'#include "(.+)"', file.read_text())
            if 0 <= own < layer_of(header, layers)
        ]
    return faults


def types_defined_twice() -> list[str]:
    """The linker would silently take the members of one for both."""
    homes: dict[tuple[str, str], Path] = {}
    faults = []
    for file in sorted([*(ROOT / "include").rglob("*.hpp"), *(ROOT / "src").rglob("*.hpp")]):
        text = file.read_text()
        namespace = "".join(re.findall(r"^namespace (\S+)", text, re.MULTILINE)[:1])
        pattern = r"^(?:struct|class|enum class) (?:JSRIN_API )?(\w+)(?: :.*)? \{"
        for name in re.findall(pattern, text, re.MULTILINE):
            if (other := homes.setdefault((namespace, name), file)) != file:
                faults.append(f"{name} is defined in both {other.name} and {file.name}")
    return faults


def sources_of(unit: Path) -> set[Path]:
    """The sources that a unity file includes, or else the file itself."""
    if unit.parent.name != "Unity":
        return {unit}
    return {Path(name).resolve() for name in re.findall(r'#include "(.+)"', unit.read_text())}


def tidy_commands(builds: list[str]) -> list[list[str]]:
    """Cover each source once, by the first build that has it. Unity files parse headers once."""
    waiting = our_files(".cpp")
    commands = []
    for build in builds:
        for entry in json.loads(Path(build, "compile_commands.json").read_text()):
            unit = Path(entry["file"]).resolve()
            if covered := sources_of(unit) & waiting:
                waiting -= covered
                size = sum(source.stat().st_size for source in covered)
                commands.append((size, ["-p", build, str(unit)]))
    includes = [f"-I{ROOT / folder}" for folder in ("include", "src", "tests")]
    commands += [(0, [str(source), "--", "-std=c++20", *includes]) for source in waiting]
    return [command for _, command in sorted(commands, reverse=True)]


def passes_tidy(arguments: list[str]) -> bool:
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", *arguments]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        print(result.stdout, result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    match sys.argv[1:]:
        case ["format"]:
            files = sorted(our_files(".cpp") | our_files(".hpp"))
            return subprocess.call(["clang-format", "--dry-run", "--Werror", *files])
        case ["includes"]:
            faults = wrong_includes() + types_defined_twice()
            print(*faults, f"{len(faults)} faults in includes and names of types", sep="\n")
            return 1 if faults else 0
        case ["tidy", *builds] if builds:
            with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
                passed = list(pool.map(passes_tidy, tidy_commands(builds)))
            print(f"clang-tidy: {sum(passed)} of {len(passed)} translation units are clean")
            return 0 if all(passed) else 1
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main())
