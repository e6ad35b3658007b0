"""Runs the commands of a page of the manual."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from program import ROOT, run


def run_page(page: str, folder: Path, monkeypatch: pytest.MonkeyPatch) -> list[str]:
    """What each command on the page prints."""
    (folder / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(folder)
    lines = (ROOT / page).read_text().splitlines()
    return [run(*shlex.split(line)[1:]).stdout for line in lines if line.startswith("jsrin ")]


def follow(page: str, folder: Path, monkeypatch: pytest.MonkeyPatch) -> int:
    """Each block must print the lines that the page shows under it. Returns how many there are."""
    shutil.copytree(ROOT / "examples", folder / "examples")
    monkeypatch.chdir(folder)
    text = (ROOT / "docs" / page).read_text()
    blocks = re.findall(r"```sh\n(.*?)```\n(?:\n```\n(.*?)```)?", text, re.DOTALL)
    for commands, shown in blocks:
        printed = ""
        for line in commands.replace("\\\n", "").splitlines():
            program, *arguments = shlex.split(line)
            if program == "cd":
                monkeypatch.chdir(arguments[0])
            elif program == "cat":
                printed += "".join(Path(name).read_text() for name in arguments)
            else:
                result = run(*arguments)
                assert "warning" not in result.stderr
                printed += result.stdout
        assert set(shown.splitlines()) <= set(printed.splitlines()), printed
    return len(blocks)
