"""Replanning, timelines, failures and headroom."""

import os
import pickle
import signal
import threading
from datetime import timedelta
from pathlib import Path

import pandas
import pytest

import jsrin


def network(**rates: float) -> jsrin.Instance:
    """Work costs 2 a unit at the cloud. At the edge it costs 1, and 4 for waking the node."""
    return jsrin.Instance(
        nodes=[
            {"id": "edge", "capacity": 10, "energy": 1, "activation": 4},
            {"id": "007", "capacity": 100, "energy": 2, "cloud": True},
        ],
        links=[{"from": "edge", "to": "007", "capacity": 30}],
        slices=[{"id": "s"}],
        users=[{"id": id, "slice": "s", "node": "edge", "rate": rates[id]} for id in rates],
        alpha=1000,
        units={"energy": "W"},
    )


QUIET, BUSY = network(ann=1), network(ann=1, bob=8)
DAY = [QUIET, BUSY, QUIET]


def to_the_cloud(instance: jsrin.Instance, last: jsrin.Plan | None) -> dict:
    routes = [
        {"user": user["id"], "route": ["edge", "007"], "compute": {"007": user["rate"]}}
        for user in instance.to_dict()["users"]
    ]
    return {"shares": {"s": 1}, "assignments": routes}


def ctrl_c() -> None:
    os.kill(os.getpid(), signal.SIGINT)


@pytest.mark.parametrize(
    ("costs", "energy", "moved", "woken"),
    [
        ({}, 13, ["ann"], ["edge"]),
        ({"move_cost": 2}, 13, [], ["edge"]),
        ({"wake_cost": 6}, 18, [], []),
    ],
)
def test_the_costs_of_changes_hold_a_plan_in_place(
    costs: dict, energy: float, moved: list, woken: list
) -> None:
    earlier = jsrin.solve(QUIET, "exact")
    plan = jsrin.solve(BUSY, "exact", start=earlier, **costs)
    assert earlier.changes is None
    assert plan.energy.total == pytest.approx(energy, rel=1e-4)
    assert pickle.loads(pickle.dumps(plan)).changes == jsrin.Changes(moved, [], woken)


def test_a_timeline_of_instances_is_a_table_with_its_summary_and_report(tmp_path: Path) -> None:
    day = jsrin.timeline(DAY, "exact", move_cost=0)
    assert isinstance(day, pandas.DataFrame)
    assert day[["time", "users", "moved"]].values.tolist() == [[0, 1, 0], [1, 2, 1], [2, 1, 1]]
    assert day.energy.tolist() == pytest.approx([2, 13, 2])
    assert (day.attrs["energy"], day.attrs["energy_if_awake"]) == pytest.approx((17, 25))
    assert day.attrs["kwh"] is None
    assert "3 periods" in day.attrs["summary"]
    assert day.report(tmp_path / "day.html") == (tmp_path / "day.html").read_text()
    copy = pickle.loads(pickle.dumps(day))
    assert copy.equals(day)
    assert copy.attrs == day.attrs


def test_a_timeline_takes_data_frames_and_files_alike(tmp_path: Path) -> None:
    hours = pandas.date_range("2026-03-03 06:00", periods=4, freq="h")
    users = pandas.DataFrame({"id": ["ann", "bob"], "slice": "s", "node": "edge", "rate": [1, 8]})
    users = users.assign(start=hours[[0, 1]], end=hours[[3, 2]])
    outage = [{"from": "edge", "to": "007", "capacity": 0, "start": hours[2], "end": hours[3]}]
    users.to_csv(tmp_path / "users.csv", index=False)
    network().save(tmp_path / "network.json")
    for source, table in [(network(), users), (tmp_path / "network.json", tmp_path / "users.csv")]:
        day = jsrin.timeline(
            source, "exact", users=table, links=outage, step=timedelta(hours=1), move_cost=0
        )
        assert day.time.tolist() == list(hours[:3])
        assert day.attrs["kwh"] == pytest.approx((2 + 13 + 5) / 1000)


def test_a_profile_and_arrivals_make_demand() -> None:
    curve = pandas.DataFrame({"time": ["00:00", "12:00"], "factor": [0.5, 1]})
    assert jsrin.timeline(BUSY, "wf", profile=curve, step="12h").users.tolist() == [1, 2]
    times = {"step": "30min", "duration": "4h", "lifetime": "2h", "dwell": "1h"}
    with pytest.warns(UserWarning, match="holds 1.25 times the users"):
        day = jsrin.timeline(BUSY, "wf", arrivals="100/h", **times)
    assert day.length.tolist() == [0.5] * 8
    assert 200 < day.users.iloc[-1] < 300


def test_a_policy_gets_the_last_plan_on_the_callers_thread_and_is_scored() -> None:
    seen, plans = [], {}

    def policy(instance: jsrin.Instance, last: jsrin.Plan | None) -> dict:
        seen.append((threading.current_thread(), last.energy.total))
        return to_the_cloud(instance, last) | {"energy": 0}

    start = jsrin.solve(BUSY, "exact")
    day = jsrin.timeline(DAY, policy=policy, start=start, on_plan=plans.__setitem__)
    assert seen == [(threading.main_thread(), pytest.approx(energy)) for energy in (13, 2, 18)]
    assert day[["energy", "moved"]].values.tolist() == [[2, 1], [18, 0], [2, 0]]
    assert day.gap.isna().all()
    assert (plans[0].changes.moved, plans[1].instance.to_dict()) == (["ann"], BUSY.to_dict())


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"policy": lambda *_: 1 / 0}, ZeroDivisionError, "division"),
        ({"on_plan": lambda *_: 1 / 0}, ZeroDivisionError, "division"),
        ({"policy": lambda *_: None}, TypeError, "expected a Plan"),
        ({"policy": lambda *_: to_the_cloud(network(ann=5), None)}, jsrin.InputError, "policy's"),
        ({"step": "1h"}, jsrin.InputError, "list of instances"),
    ],
)
def test_errors_in_a_timeline_reach_the_caller(options: dict, error: type, message: str) -> None:
    with pytest.raises(error, match=message):
        jsrin.timeline(DAY, **options)


def test_ctrl_c_in_a_policy_keeps_the_finished_periods() -> None:
    def policy(instance: jsrin.Instance, last: jsrin.Plan | None) -> dict:
        if last and last.accepted == 2:
            ctrl_c()
        return to_the_cloud(instance, last)

    with pytest.raises(jsrin.Interrupted) as raised:
        jsrin.timeline(DAY, policy=policy)
    assert raised.value.result.energy.tolist() == [2, 18]
    assert raised.value.plan.accepted == 2
    assert '"interrupted": true' in raised.value.result.report()


def test_ctrl_c_keeps_the_finished_failures() -> None:
    with pytest.raises(jsrin.Interrupted) as raised:
        jsrin.failures(BUSY, threads=1, on_plan=lambda row, _: row == 1 and ctrl_c())
    assert len(raised.value.result) == 2
    assert raised.value.plan.accepted == 2


def test_failures_count_who_is_hit_and_lost() -> None:
    instance = network(ann=6, bob=8)
    plans = {}
    table = jsrin.failures(
        instance,
        plan=to_the_cloud(instance, None),
        groups=pandas.DataFrame({"group": "all", "node": ["edge", "007"]}),
        on_plan=plans.__setitem__,
    )
    assert table.failed.tolist()[1:] == ["edge", "007", "all"]
    assert table[["kind", "hit", "lost", "lost_at_node", "moved"]].values.tolist() == [
        ["link", 2, 1, 0, 1],
        ["node", 2, 2, 2, 0],
        ["node", 2, 1, 0, 1],
        ["group", 2, 2, 2, 0],
    ]
    assert [plans[row].accepted for row in range(4)] == table.accepted.tolist()
    assert table.attrs["summary"].startswith("4 failures")
    assert "Find a failure" in table.report()


def test_one_failure_can_be_replanned_alone() -> None:
    table = jsrin.failures(BUSY, "exact", only="007", replan=True, move_cost=3)
    assert (table.failed.tolist(), table.attrs["move_cost"]) == (["007"], 3)
    assert jsrin.failures(BUSY, fail="links").kind.tolist() == ["link"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"fail": "both"}, "fail: expected"),
        ({"only": "moon"}, "moon"),
        ({"only": "edge", "fail": "links"}, "give one of them"),
        ({"groups": [{"group": "g", "node": "moon"}]}, "groups.*moon"),
        ({"plan": to_the_cloud(network(cat=1), None)}, "cat"),
    ],
)
def test_bad_failures_are_input_errors(options: dict, message: str) -> None:
    with pytest.raises(jsrin.InputError, match=message):
        jsrin.failures(BUSY, **options)


def test_headroom_names_the_limit_and_the_upgrade() -> None:
    # The edge holds one user and the link three, or all four once it is doubled.
    room = jsrin.headroom(network(ann=2, bob=2, cat=2, dan=2))
    assert room.factor == pytest.approx(5, rel=0.01)
    assert 5 <= room.limit < 5.1
    assert room.plan.instance.to_dict()["users"][0]["rate"] == pytest.approx(2 * room.factor)
    assert jsrin.check(room.plan.instance, room.plan)
    assert "link" in room.bottlenecks.kind.tolist()
    assert room.upgrades.values.tolist() == [["link", "edge-007", pytest.approx(7.5, rel=0.02)]]
    assert "doubling link" in str(room)
    assert pickle.loads(pickle.dumps(room)).factor == room.factor


def test_headroom_survives_failures() -> None:
    room = jsrin.headroom(network(ann=5), slice="s", only="007", upgrades=0)
    assert (room.factor, room.failure) == (pytest.approx(2, rel=0.01), "node 007")
    assert room.upgrades.empty


def test_names_and_times_that_start_like_formulas_come_back_as_they_are() -> None:
    instance = jsrin.Instance(
        nodes=[{"id": "-1", "capacity": 10}, {"id": "@core", "capacity": 10, "cloud": True}],
        links=[{"from": "-1", "to": "@core", "capacity": 30}],
        slices=[{"id": "s"}],
        users=[{"id": "ann", "slice": "s", "node": "-1", "rate": 1}],
    )
    assert jsrin.failures(instance, "wf").failed.tolist() == ["-1-@core", "-1", "@core"]
    users = pandas.DataFrame({"node": "edge", "rate": 1, "time": [-1, 0]})
    assert jsrin.timeline(QUIET, "wf", users=users).time.tolist() == [-1, 0]
