"""solve with held shares or awake nodes, and with prices."""

import pickle
from pathlib import Path

import pytest

import jsrin

MONDAY = jsrin.generate(users=6)
TUESDAY = jsrin.generate(users=9)


def test_a_plan_for_other_users_is_held(tmp_path: Path) -> None:
    earlier = jsrin.solve(MONDAY, "wf")
    earlier.save(tmp_path / "plan.json")
    awake = [node for node, servers in earlier.awake_servers.items() if servers]
    for shares, nodes in [(earlier.shares, awake), (earlier, tmp_path / "plan.json")]:
        plan = jsrin.solve(TUESDAY, "exact", hold_shares=shares, hold_awake=nodes, prices=True)
        assert plan.shares == pytest.approx(earlier.shares, abs=1e-12)
        assert (plan.status, plan.bound, plan.gap) == ("feasible", None, None)
        assert (plan.held["awake"], plan.held["status"]) == (awake, "optimal")
        assert plan.held["bound"] < jsrin.solve(TUESDAY, "exact").objective
        assert {place["node"] for place in plan.prices if "node" in place} <= set(awake)
        copy = pickle.loads(pickle.dumps(plan))
        assert (copy.held, copy.prices) == (plan.held, plan.prices)
    elsewhere = jsrin.Plan(MONDAY, plan)
    assert (earlier.held, earlier.prices, elsewhere.held, elsewhere.prices) == (None,) * 4


def test_an_empty_list_lets_nothing_compute_and_a_text_is_no_list() -> None:
    assert jsrin.solve(MONDAY, hold_awake=[]).accepted == 0
    with pytest.raises(TypeError, match="expected a list of nodes"):
        jsrin.solve(MONDAY, hold_awake="cloud")
    with pytest.raises(jsrin.InputError, match="has no share"):
        jsrin.solve(MONDAY, hold_shares={})


def test_a_sweep_takes_no_held_bound_for_one_of_the_instance(tmp_path: Path) -> None:
    def central(instance: jsrin.Instance) -> jsrin.Plan:
        return jsrin.solve(instance, "exact", hold_awake=["cloud"])

    spec = {"generate": {"users": 3}, "methods": [central]}
    rows = jsrin.sweep(spec, tmp_path / "results.csv").to_pandas()
    assert rows.status[0] == "feasible"
    assert rows.bound.isna().all()
