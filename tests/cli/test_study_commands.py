"""solve --from, timeline, failures and headroom."""

import csv
import io
import json
import re
import signal
import subprocess
from pathlib import Path

import pytest
from manual import run_page
from program import (
    EXAMPLE,
    PROGRAM,
    ROOT,
    changed,
    column,
    example,
    output,
    refusal,
    run,
    save,
)

TWELVE = ROOT / "examples/twelve-nodes.json"


def rows_of(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


def test_the_commands_on_the_timeline_page(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    printed = run_page("docs/timeline.md", tmp_path, monkeypatch)
    plan = json.loads(Path("tuesday-plan.json").read_text())
    assert plan["accepted"] == 630
    assert plan["moved"] == len(plan["changes"]["moved"]) < 120
    assert "00:00 to 23:00, with 72 to 600 users" in printed[-1]
    assert "a tenth of a typical user's energy" in printed[-1]
    rows = rows_of(Path("day.csv").read_text())
    assert column(rows, "accepted") == column(rows, "users")
    assert int(rows[4]["awake"]) < int(rows[18]["awake"])
    kwh = sum(float(row["energy"]) for row in rows) / 1000
    assert f"Energy     {round(kwh, 2)} kWh" in printed[-1]


def test_the_commands_on_the_failures_page(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    printed = run_page("docs/failures.md", tmp_path, monkeypatch)
    assert "Worst      node cloud:" in printed[2]
    assert "1 failure of city" in printed[3]
    assert len(rows_of(Path("failures.csv").read_text())) == 18 + 12
    result = json.loads(Path("headroom.json").read_text())
    assert 1.47 < result["factor"] <= result["limit"] < 1.49
    assert "west-hills" in column(result["upgrades"], "name")
    assert "the one that allows least is link west-hills" in printed[5]


def test_each_saved_plan_is_that_of_its_row(tmp_path: Path) -> None:
    users = save(tmp_path / "users.csv", "id,node,rate,start,end\na,mast,5,1,3\nb,hub,4,2,3\n")
    for words in (("timeline", EXAMPLE, "--users", users), ("failures", EXAMPLE, "--replan")):
        folder = tmp_path / words[0]
        rows = rows_of(run(*words, "--plans", folder, "-o", "-").stdout)
        assert len(list(folder.iterdir())) == 2 * len(rows) > 2
        for position, row in enumerate(rows):
            plan = folder / f"{position}.plan.json"
            run("check", folder / f"{position}.instance.json", plan)
            assert json.loads(plan.read_text())["energy"]["total"] == float(row["energy"])


def test_headroom_saves_the_instance_at_its_factor(tmp_path: Path) -> None:
    result = output("headroom", EXAMPLE, "--plans", tmp_path)
    # The drone's 10 units take 20 at best, against a budget of 15.
    assert 0.745 < result["factor"] <= 0.75 <= result["limit"] < 0.755
    assert result["bottlenecks"] == [{"kind": "delay", "name": "drone"}]
    instance = json.loads((tmp_path / "0.instance.json").read_text())
    assert instance["users"][0]["rate"] == pytest.approx(18 * result["factor"])
    verdict = run("check", tmp_path / "0.instance.json", tmp_path / "0.plan.json")
    assert "accepted 3" in verdict.stdout


def test_a_baseline_says_that_it_weighs_no_costs(tmp_path: Path) -> None:
    summary = run("timeline", EXAMPLE, "--method", "wf", "--move-cost", 1).stdout
    assert "wf cannot weigh the costs of changes" in summary
    plan = save(tmp_path / "plan.json", output("solve", EXAMPLE))
    assert "wf cannot" in refusal("solve", EXAMPLE, "--method", "wf", "--from", plan)
    assert "needs an earlier plan" in refusal("solve", EXAMPLE, "--move-cost", 1)


def test_a_plan_or_group_that_does_not_fit_is_refused_with_its_place(tmp_path: Path) -> None:
    plan = save(tmp_path / "other.json", output("solve", TWELVE, "--method", "wf"))
    assert "other.json: the plan does not fit" in refusal("failures", EXAMPLE, "--plan", plan)
    groups = save(tmp_path / "ducts.csv", "group,from,to\nduct,mast,hub\nduct,mast,dc\n")
    assert "ducts.csv: line 3" in refusal("failures", EXAMPLE, "--groups", groups)
    assert "moon" in refusal("failures", EXAMPLE, "--only", "moon")
    for study in ("failures", "headroom"):
        assert "give one of them" in refusal(study, EXAMPLE, "--fail", "links", "--only", "hub")
    assert "links, nodes" in refusal("headroom", EXAMPLE, "--fail", "some")
    run("failures", EXAMPLE, "--groups", groups, "-o", groups, code=2)


def test_a_group_fails_together(tmp_path: Path) -> None:
    groups = save(tmp_path / "ducts.csv", "group,link\n=duct,mast-hub\n=duct,hub-dc\n")
    table = run("failures", EXAMPLE, "--fail", "none", "--groups", groups, "-o", "-").stdout
    [row] = rows_of(table)
    assert (row["kind"], row["failed"], row["hit"], row["lost"]) == ("group", "'=duct", "1", "1")


def test_an_interrupted_timeline_keeps_its_rows(tmp_path: Path) -> None:
    table = tmp_path / "day.csv"
    words = ("--profile", "daily", "--step", "1min", "--duration", "800h", "--progress")
    command = [PROGRAM, "timeline", str(TWELVE), *words, "-o", str(table)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stderr is not None
        assert any(b"period 2 of" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        summary, _ = process.communicate(timeout=60)
    assert process.returncode == 130
    assert b"interrupted" in summary
    assert 2 <= len(rows_of(table.read_text())) < 48_000


def test_overload_gets_two_answers() -> None:
    instance = output("generate", "--users", 150, "--nodes", 20)
    plan = output("solve", "-", "--gap", "1000%", stdin=json.dumps(instance))
    assert plan["accepted"] < 150
    assert 0 <= plan["energy_gap"] <= plan["gap"]
    everyone = changed(example(), "users.2.max_delay", 100)
    assert "energy_gap" not in output("solve", "-", stdin=json.dumps(everyone))


def test_a_negative_time_stays_a_number(tmp_path: Path) -> None:
    users = save(tmp_path / "users.csv", "node,rate,time\nmast,1,-1\nmast,2,0\n")
    rows = rows_of(run("timeline", EXAMPLE, "--users", users, "-o", "-").stdout)
    assert column(rows, "time") == ["-1", "0"]


@pytest.mark.parametrize(("study", "rows"), [("timeline", 3), ("failures", 2)])
def test_the_table_so_far_outlives_an_error(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, study: str, rows: int
) -> None:
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (tmp_path / "plans/2.plan.json").mkdir(parents=True)
    message = refusal(study, EXAMPLE, "--threads", 1, "--plans", tmp_path / "plans")
    kept = re.search("2.plan.json: cannot write.*; the table so far is kept as (.+)", message)
    assert kept, message
    assert len(rows_of(Path(kept[1]).read_text())) == rows


@pytest.mark.parametrize("command", ["solve", "timeline", "failures"])
def test_a_report_that_cannot_be_written_loses_nothing(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, command: str
) -> None:
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    result = run(command, EXAMPLE, "-o", tmp_path / "result", "--report", "/dev/full", code=2)
    kept = re.search("the report is kept as (.+)", result.stderr)
    assert kept, result.stderr
    assert "</html>" in Path(kept[1]).read_text()
    assert "admitted" in result.stdout.lower()
    assert (tmp_path / "result").exists()


def test_a_folder_of_outputs_replaces_no_input(tmp_path: Path) -> None:
    run("headroom", EXAMPLE, "--plans", tmp_path)
    run("solve", EXAMPLE, "--tables", tmp_path)
    instance, plan = tmp_path / "0.instance.json", tmp_path / "0.plan.json"
    copy = save(tmp_path / "copy.json", instance.read_text())
    before = {file: file.read_bytes() for file in tmp_path.iterdir()}
    for words in (
        ("headroom", instance, "--plans"),
        ("failures", copy, "--plan", plan, "--plans"),
        ("timeline", copy, "--from", plan, "--plans"),
        ("solve", EXAMPLE, "--users", tmp_path / "plan_users.csv", "--tables"),
    ):
        assert "would replace an input" in refusal(*words, tmp_path)
    clash = run("failures", copy, "--plans", tmp_path, "-o", tmp_path / "1.plan.json", code=2)
    assert "a file of its own" in clash.stderr
    assert before == {file: file.read_bytes() for file in tmp_path.iterdir()}
    run("failures", copy, "--plans", tmp_path)


def test_no_output_goes_among_the_matrices(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    save(tmp_path / "tm1.csv", "node,rate\nmast,1\n")
    monkeypatch.chdir(tmp_path)
    words = ("timeline", EXAMPLE, "--users", tmp_path)
    for option in (("-o", "day.csv"), ("--report", tmp_path / "day.html"), ("--plans", ".")):
        assert "among the inputs" in run(*words, *option, code=2).stderr
    for _ in range(2):
        run(*words, "-o", "-", "--plans", "plans")
