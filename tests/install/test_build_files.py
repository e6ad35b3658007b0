"""What the build says when it cannot go on, and what the scripts do in a conda environment."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def conda(tmp_path: Path) -> Path:
    """What passes for an environment with a compiler."""
    (tmp_path / "conda/bin").mkdir(parents=True)
    (tmp_path / "conda/bin/c++").touch()
    return tmp_path / "conda"


def refusal_of_cmake(build: Path, *options: str, **variables: str) -> str:
    command = ["cmake", "-G", "Ninja", "-S", ROOT, "-B", build, *options]
    result = subprocess.run(command, capture_output=True, text=True, env=os.environ | variables)
    assert result.returncode != 0
    return result.stderr


def test_cmake_names_what_is_missing_and_the_way_forward(tmp_path: Path, conda: Path) -> None:
    build = tmp_path / "build"
    told = refusal_of_cmake(
        build,
        "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=ON",
        "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON",
        f"-DCMAKE_FIND_ROOT_PATH={tmp_path}",
        "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY",
    )
    assert "not found: fmt 8, TBB, " in told
    commands = {
        line.split()[0]: set(line.split()) for line in told.splitlines() if " install " in line
    }
    debian = commands["sudo"] - {"sudo", "apt-get", "install", "libc6-dev"}
    forge = commands["conda"] - {"conda", "install", "-c", "conda-forge", "libiconv"}
    assert {"libfmt-dev", "libtbb-dev", "libminizip-dev", "libnanoflann-dev"} <= debian
    assert {"fmt", "tbb-devel", "minizip", "nanoflann"} <= forge
    assert "pugixml" not in told
    assert debian <= set((ROOT / "scripts/packages-build.txt").read_text().split())
    assert all(f"- {name}" in (ROOT / "environment.yml").read_text() for name in forge)

    assert f"rm -r '{build}'" in refusal_of_cmake(build, CONDA_PREFIX=str(conda))


@pytest.mark.parametrize("has_compiler", [True, False])
def test_apt_is_left_alone_in_an_environment_with_a_compiler(conda: Path, has_compiler: bool):
    if not has_compiler:
        (conda / "bin/c++").unlink()
    stand_ins = {"apt-get": "echo called apt-get", "sudo": '"$@"', "dpkg-query": "exit 1"}
    for name, line in stand_ins.items():
        (conda / "bin" / name).write_text(f"#!/bin/sh\n{line}\n")
        (conda / "bin" / name).chmod(0o755)
    result = subprocess.run(
        ["bash", "-c", "source scripts/common.sh; install_packages scripts/packages-build.txt"],
        cwd=ROOT,
        env=os.environ | {"CONDA_PREFIX": str(conda), "PATH": f"{conda}/bin:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
        check=True,
    )
    assert ("called apt-get" in result.stderr) != has_compiler
