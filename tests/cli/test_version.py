"""One version, in all that states it."""

import json
import re
import shutil

import pytest
import yaml
from program import EXAMPLE, ROOT, changed, output, read_rows, run, save

VERSION = re.search(r"project\(jsrin VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]


def test_the_program_and_the_citation_state_the_version():
    assert run("--version").stdout == f"jsrin {VERSION}\n"
    assert yaml.safe_load((ROOT / "CITATION.cff").read_text())["version"] == VERSION


@pytest.mark.parametrize("method", ["wf", "search", "exact"])
def test_a_plan_says_what_made_it(method):
    assert output("solve", EXAMPLE, "--method", method)["stats"]["version"] == VERSION


@pytest.mark.parametrize("stated", [..., 3, {"major": 1}, "99.0.0"])
def test_a_plan_opens_whatever_it_says_made_it(stated):
    plan = changed(output("solve", EXAMPLE), "stats.version", stated)
    run("check", EXAMPLE, "-", stdin=json.dumps(plan))


def test_each_row_of_a_resumed_sweep_keeps_the_version_that_made_it(tmp_path):
    spec = save(
        tmp_path / "spec.json", {"seeds": 2, "methods": ["wf", {"name": "x", "command": ["false"]}]}
    )
    results = tmp_path / "results.csv"
    run("sweep", spec, "-o", results)
    header, first, *_ = results.read_text().splitlines(keepends=True)
    results.write_text(header + first.replace(f",{VERSION},", ",0.1.9,"))
    run("sweep", spec, "-o", results)
    assert [row["jsrin.version"] for row in read_rows(results)] == ["0.1.9", *[VERSION] * 3]


def test_results_of_version_2_resume_in_their_own_format(tmp_path):
    results = shutil.copy(ROOT / "tests/samples/results-2.csv", tmp_path / "results.csv")
    before = read_rows(results)
    header, _, *others = results.read_text().splitlines(keepends=True)
    results.write_text("".join([header, *others]))
    run("sweep", ROOT / "tests/samples/sweep-1-parameters.json", "-o", results)
    after = read_rows(results)
    assert after == [before[0] | {"seconds": after[0]["seconds"]}, *before[1:]]
