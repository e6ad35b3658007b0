"""jsrin simulate, on each source of users."""

import csv
import subprocess
import sys
from pathlib import Path

import pytest
from manual import follow
from program import ROOT, SHARED, read_rows, refusal, run, save, warnings_of

CITY = (ROOT / "examples/city.csv", "--cloud", "cloud")
PAIR = {
    "format": "jsrin-instance/1",
    "units": {"energy": "W"},
    "nodes": [
        {"id": "a", "capacity": 10, "energy": 1, "activation": 100, "cloud": True},
        {"id": "b", "capacity": 10, "energy": 2, "cloud": True},
    ],
    "links": [],
    "slices": [{"id": "=s"}],
    "users": [],
}


def rows(*arguments: object) -> dict[str, list[float]]:
    table = list(csv.DictReader(run("simulate", *arguments, "-o", "-").stdout.splitlines()))
    return {key: [float(row[key]) for row in table] for key in table[0] if key != "time"}


def on_pair(folder: Path, users: str) -> tuple[object, ...]:
    return save(folder / "pair.json", PAIR), "--users", save(folder / "users.csv", users)


def test_sessions_are_played_at_their_very_times(tmp_path: Path) -> None:
    sessions = """id,node,rate,start,end
        ada,a,10,08:00,08:30
        bob,a,1,08:15,09:15
        bob,b,1,09:15,09:30
        cy,a,5,08:30,09:30
        cy,b,5,09:30,10:00
        di,b,6,09:00,10:00
    """
    arguments = (*on_pair(tmp_path, sessions), "--step", "1h")
    table = rows(*arguments)
    # Bob is blocked and does not ask again. Cy gets what Ada leaves, and is dropped beside Di.
    assert (table["arrivals"], table["blocked"]) == ([3, 1], [1, 0])
    assert (table["moves"], table["dropped"]) == ([0, 1], [0, 1])
    assert (table["users"], table["awake"]) == ([1, 1.5], [1, 1.5])
    assert table["energy"] == [(110 + 105) / 2, 105 / 2 + 12]
    result = run("simulate", *arguments)
    assert "25% (" in result.stdout and "100%, 1 of 1 move" in result.stdout
    assert "86 W on average, 0.172 kWh" in result.stdout
    assert warnings_of(result) == ""
    assert "0 of 1 arrival\n" in run("simulate", *arguments, "--warm-up", "1h").stdout


def test_a_row_inside_another_is_a_move_there_and_back(tmp_path: Path) -> None:
    sessions = "id,node,rate,start,end\nada,b,1,0,3\nada,a,1,1,2\n"
    table = rows(*on_pair(tmp_path, sessions))
    assert (table["moves"], table["energy"]) == ([0, 1, 1], [2, 101, 2])


def test_snapshots_are_played_as_their_differences(tmp_path: Path) -> None:
    snapshots = "time,id,node,rate\n0,x,b,4\n0,y,b,4\n1,x,b,4\n1,y,b,5\n2,z,b,10\n"
    table = rows(*on_pair(tmp_path, snapshots))
    assert (table["arrivals"], table["moves"]) == ([2, 0, 1], [0, 1, 0])
    assert table["energy"] == [16, 18, 20]


def test_users_follow_the_daily_curve_if_nothing_else_changes() -> None:
    assert rows(*CITY, "--draw-users", 100)["users"][3:5] == [13, 12]


def test_dated_sessions_keep_their_zone(tmp_path: Path) -> None:
    sessions = "id,node,rate,start,end\nada,b,1,2026-03-29 01:00,2026-03-29 04:00\n"
    sessions += "bob,b,2,2026-03-29 03:30,2026-03-29 04:00\n"
    table = rows(*on_pair(tmp_path, sessions), "--zone", "Europe/Berlin", "--step", "1h")
    assert table["users"] == [1, 1.5]


@pytest.mark.parametrize("policy", ["greedy", "prices", "wf", "random"])
def test_plans_with_radio_chains_and_quotas_pass_the_judges(policy: str, tmp_path: Path) -> None:
    radio = ROOT / "examples/radio"
    network = (radio / "links.csv", "--nodes", radio / "sites.csv", "--cloud", "dc")
    model = ("--radio", "urban-micro", "--preset", "chains", "--sharing", "local", "--duplex")
    demand = ("--arrivals", "150/h", "--dwell", "30min", "--duration", "1h", "--step", "1h")
    outputs = ("--plans", tmp_path, "-o", tmp_path / "rows.csv")
    run("simulate", *network, *model, *demand, "--policy", policy, *outputs)
    assert float(read_rows(tmp_path / "rows.csv")[0]["users"]) > 20
    files = tmp_path / "0.instance.json", tmp_path / "0.plan.json"
    run("check", *files)
    if (referee := SHARED / "tools/referee.py").exists():
        subprocess.run([sys.executable, "-S", referee, *files], check=True)


def test_given_shares_are_kept() -> None:
    shares = ("--share", "eMBB=0.5", "--share", "URLLC=0.3", "--share", "mMTC=0.2")
    summary = run("simulate", *CITY, "--arrivals", "5/h", *shares).stdout
    assert "eMBB 50%, URLLC 30%, mMTC 20%" in summary


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--policy", "best"), "the policies are greedy"),
        (("--share", "eMBB"), "SLICE=SHARE"),
        (("--share", "eMBB=1"), "has no share"),
        (("--share", "eMBB=1", "--sharing", "local"), "give none"),
        (("--warm-up", "2d"), "all the time"),
        (("--warm-up", "5"), "needs a unit"),
    ],
)
def test_bad_options_are_refused(options: tuple[str, ...], words: str) -> None:
    assert words in refusal("simulate", *CITY, "--arrivals", "5/h", *options)


def test_nodes_that_change_are_refused(tmp_path: Path) -> None:
    outage = save(tmp_path / "nodes.csv", "time,id,status\n10:00,north,down\n")
    assert "only the users change" in refusal(
        "simulate", *CITY, "--draw-users", 5, "--nodes", outage
    )


def test_the_manual(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    assert follow("simulate.md", tmp_path, monkeypatch) > 0
