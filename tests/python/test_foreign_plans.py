"""A plan is scored on the instance that it is given with, whatever it was made for."""

from pathlib import Path

import pytest

import jsrin

TODAY = jsrin.generate(users=6)


def with_only_the_cloud(instance: jsrin.Instance) -> jsrin.Instance:
    data = instance.to_dict()
    for node in data["nodes"]:
        node["capacity"] *= node.get("cloud", False)
    return jsrin.Instance.from_dict(data)


def test_a_bare_plan_has_the_checkers_delays() -> None:
    plan = jsrin.solve(TODAY, "wf")
    keys = ("user", "route", "compute")
    assignments = [{key: each[key] for key in keys} for each in plan.assignments]
    bare = jsrin.Plan(TODAY, {"shares": plan.shares, "assignments": assignments})
    delays = [each["delay"] for each in plan.assignments]
    assert min(delays) > 0
    assert [each["delay"] for each in bare.assignments] == pytest.approx(delays)


@pytest.mark.parametrize("as_dict", [False, True])
def test_a_sweep_takes_no_claims_from_the_plan_of_an_edited_instance(
    tmp_path: Path, as_dict: bool
) -> None:
    def edited(instance: jsrin.Instance) -> object:
        plan = jsrin.solve(with_only_the_cloud(instance), "exact")
        return plan.to_dict() if as_dict else plan

    def unedited(instance: jsrin.Instance) -> jsrin.Plan:
        return jsrin.solve(instance, "exact")

    spec = {"generate": {"users": 6}, "methods": [edited, unedited]}
    rows = jsrin.sweep(spec, tmp_path / "results.csv").to_pandas().set_index("method")
    assert rows.energy["edited"] > rows.energy["unedited"]
    assert rows.status.to_dict() == {"edited": "feasible", "unedited": "optimal"}
    assert rows.bound.isna().to_dict() == {"edited": True, "unedited": False}


def test_a_report_refuses_next_years_plan() -> None:
    data = TODAY.to_dict()
    for user in data["users"]:
        user["rate"] *= 1.2
    plans = [jsrin.solve(each, "wf") for each in (TODAY, jsrin.Instance.from_dict(data))]
    with pytest.raises(jsrin.InputError, match="plan for another instance"):
        jsrin.report(TODAY, plans)


def test_a_report_warns_of_a_plan_that_breaks_a_rule() -> None:
    with pytest.warns(UserWarning, match="plan 1 is not valid for this instance"):
        jsrin.report(with_only_the_cloud(TODAY), [jsrin.solve(TODAY, "wf")])
