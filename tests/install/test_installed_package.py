"""The installed library, used from outside the source tree as docs/library.md says."""

import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
BUILD = Path(os.environ.get("JSRIN", ROOT / "build/release/jsrin")).parent


def output_of(*command: str | Path) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def test_the_example_builds_against_the_installed_package(tmp_path: Path) -> None:
    output_of("cmake", "--install", BUILD, "--prefix", tmp_path / "staged")
    prefix = (tmp_path / "staged").rename(tmp_path / "moved")
    source = shutil.copytree(ROOT / "examples/library", tmp_path / "source")
    # As a program that was written against the first release asks for it.
    lists = source / "CMakeLists.txt"
    lists.write_text(lists.read_text().replace("(jsrin REQUIRED)", "(jsrin 0.1.0 REQUIRED)"))
    assert "0.1.0" in lists.read_text()
    output_of("cmake", "-S", source, "-B", tmp_path / "build", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", tmp_path / "build")

    printed = output_of(tmp_path / "build/three_nodes")
    manual = (ROOT / "docs/library.md").read_text()
    assert f"```text\n{printed}```" in manual
    assert (source / "three_nodes.cpp").read_text() in manual
    assert "solve" in output_of(prefix / "bin/jsrin", "--help")

    exported = output_of("nm", "--dynamic", "--defined-only", next(prefix.rglob("libjsrin.so")))
    assert "jsrin" in exported
    assert "highs" not in exported.lower()
