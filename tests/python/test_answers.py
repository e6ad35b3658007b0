"""What a planner asks of the studies, from Python."""

import pytest

import jsrin


def network(rate=10):
    return jsrin.Instance(
        nodes=[
            {"id": "cell", "capacity": 0},
            {"id": "hub", "capacity": 0},
            {"id": "main", "capacity": 90, "activation": 30, "servers": 15, "cloud": True},
            {"id": "spare", "capacity": 90, "activation": 99, "cloud": True},
        ],
        links=[
            {"from": "cell", "to": "hub", "capacity": 30, "meta": {"id": "007"}},
            {"from": "hub", "to": "main", "capacity": 30},
            {"from": "hub", "to": "spare", "capacity": 15},
        ],
        slices=[{"id": "video"}],
        users=[{"id": "u", "slice": "video", "node": "cell", "rate": rate}],
        units={"energy": "kW"},
    )


def test_failures_say_what_they_wake_and_may_wake_nothing():
    row = jsrin.failures(network(), only="main").iloc[0]
    assert (row.lost, row.wakes, row.needs_waking_rate) == (0, "spare", 10)
    row = jsrin.failures(network(), only="main", no_wake=True).iloc[0]
    assert (row.lost_rate, row.capacity_users, row.to_wake) == (10, 1, "spare")
    row = jsrin.failures(network(), only="007").iloc[0]
    assert (row.link_id, row.cut_off_rate) == ("007", 10)


def test_a_day_has_its_cost_its_baseline_and_its_tables(tmp_path):
    options = {
        "profile": [{"time": "00:00", "video": 0.5}, {"time": "12:00", "video": 1}],
        "tariff": [{"time": "00:00", "Price (EUR/kWh)": 0.25}],
        "scale_rates": True,
    }
    day = jsrin.timeline(network(), tables=tmp_path, **options)
    assert list(day.rate) == [5, 10]
    assert [day.attrs[key] for key in ("kwh", "cost", "cost_unit")] == [72, 18, "EUR"]
    assert day.attrs["baseline"] == pytest.approx({"energy": 96, "kwh": 96, "cost": 24})
    assert day.attrs["saving"]["cost"] == pytest.approx(6)
    assert "node,spare,,00:00,end,24,true" in (tmp_path / "asleep.csv").read_text()
    assert jsrin.timeline(network(), baseline=False, **options).attrs["saving"] is None
    with pytest.raises(jsrin.InputError, match="no options of loading"):
        jsrin.timeline([network()], scale_rates=True)


def test_headroom_has_the_upgrades_that_help_together():
    room = jsrin.headroom(network())
    assert room.upgrades.empty
    assert set(room.together.name) == {"cell-hub", "hub-main"}
    assert set(room.together.link_id.dropna()) == {"007"}


def test_plans_of_different_instances_are_compared(tmp_path):
    plans = {"today": jsrin.solve(network()), "next year": jsrin.solve(network(20))}
    page = jsrin.compare(plans, tmp_path / "page.html")
    assert page == (tmp_path / "page.html").read_text()
    assert '"name": "next year"' in page
    assert '"name": "scenario 2"' in jsrin.compare(list(plans.values()))
    with pytest.raises(jsrin.InputError, match="at least two"):
        jsrin.compare([plans["today"]])
    with pytest.raises(jsrin.InputError, match="needs its instance"):
        jsrin.compare([plan.to_dict() for plan in plans.values()])
