"""Resources, ways in and links that sleep, from Python."""

import math
import pickle
from pathlib import Path
from typing import Any

import networkx
import pandas
import pytest

import jsrin

TOWN = Path(__file__).resolve().parents[2] / "examples/radio"
PLAN = {"assignments": [{"user": "u", "route": ["2", "dc"], "compute": {"dc": 10}}]}


def two_cells() -> jsrin.Instance:
    access = [{"node": 1, "uses": {7: 0.05}}, {"node": 2, "uses": {8: 0.02}, "latency": None}]
    return jsrin.Instance(
        nodes=[{"id": n, "capacity": 0} for n in (1, 2)]
        + [{"id": "dc", "capacity": 99, "cloud": True}],
        links=[
            {"from": 1, "to": "dc", "capacity": 50},
            {"from": 2, "to": "dc", "capacity": 50, "activation": 4, "uses": {"router": 1}},
        ],
        slices=[{"id": "s", "max_share": 0.5}],
        users=[{"id": "u", "slice": "s", "rate": 10, "access": access}],
        resources=pandas.DataFrame(
            {"id": [7, 8, "router"], "capacity": [1, 1, None], "activation": [30, 20, 100]}
        ),
        sharing="local",
    )


def test_the_verdict_has_the_loads_of_resources() -> None:
    plan = jsrin.Plan(two_cells(), PLAN)
    assert jsrin.check(plan.instance, PLAN).valid
    assert plan.resource_load == pytest.approx({"7": 0, "8": 0.2, "router": 10})
    assert plan.energy.activation == 124
    assert pickle.loads(pickle.dumps(plan)).resource_load == plan.resource_load


def test_frames() -> None:
    plan = jsrin.Plan(two_cells(), PLAN)
    resources = plan.to_pandas("resources").set_index("resource")
    assert list(resources.load) == pytest.approx([0, 0.2, 10])
    assert list(resources.limit) == [0.5, 0.5, math.inf]
    access = plan.to_pandas("access")
    assert (list(access.node), list(access.chosen)) == (["1", "2"], [False, True])
    assert list(access.amount) == pytest.approx([0.5, 0.2])
    assert list(plan.to_pandas("users").node) == ["2"]
    assert list(plan.to_pandas("links").activation) == [0, 4]


def test_a_graph_keeps_every_key() -> None:
    instance = two_cells()
    assert jsrin.from_networkx(instance.to_networkx()).to_dict() == instance.to_dict()
    data = instance.to_dict()
    amended = jsrin.from_networkx(
        instance.to_networkx(), users=data["users"], set={"resource.activation": 1}
    ).to_dict()
    assert (amended["links"], amended["users"]) == (data["links"], data["users"])
    assert [resource["activation"] for resource in amended["resources"]] == [1, 1, 1]


def test_another_graph_gets_the_keys_only_on_request() -> None:
    graph = networkx.Graph()
    graph.add_node("a", capacity=1, x=0, y=0)
    graph.add_node("dc", capacity=99, cloud=True)
    graph.add_edge("a", "dc", capacity=50, activation=4)
    wired = [{"id": "u", "slice": "s", "node": "a", "rate": 1}]
    with pytest.warns(UserWarning, match="activation"):
        assert "activation" not in jsrin.from_networkx(graph, users=wired).to_dict()["links"][0]
    users = [{"x": 20, "y": 0}]
    data = jsrin.from_networkx(graph, users=users, radio="urban-macro", sleep="links").to_dict()
    assert data["links"][0]["activation"] == 4
    assert data["users"][0]["access"][0]["node"] == "a"


def test_load_and_timeline_take_the_options() -> None:
    town: dict[str, Any] = {"nodes": TOWN / "sites.csv", "cloud": "dc", "radio": "urban-micro"}
    instance = jsrin.load(TOWN / "links.csv", users=TOWN / "users.csv", sleep="routers", **town)
    assert len(instance.to_dict()["resources"]) == 7 + 8
    plans: list[jsrin.Plan] = []
    jsrin.timeline(
        TOWN / "links.csv",
        users=TOWN / "walk.csv",
        step="10min",
        on_plan=lambda _, plan: plans.append(plan),
        **town,
    )
    homes = [plan.instance.to_dict()["users"][0]["access"][0]["node"] for plan in plans]
    assert homes == ["school", "station", "lock"]
    assert [plan.accepted for plan in plans] == [1, 1, 1]
    with pytest.raises(jsrin.InputError, match="radio: expected urban-macro"):
        jsrin.load(TOWN / "links.csv", **town | {"radio": "rural"})
    with pytest.raises(jsrin.InputError, match="takes no options"):
        jsrin.timeline([instance], sleep="all")
