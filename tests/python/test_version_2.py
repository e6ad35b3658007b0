"""Instances with quotas, duplex links and servers, and their plans."""

import json
import pickle
import warnings
from pathlib import Path
from typing import Any

import networkx
import pandas
import pytest

import jsrin

DATA = json.loads((Path(__file__).parents[1] / "inputs/quotas.json").read_text())
QUOTAS = jsrin.Instance.from_dict(DATA)
TABLES = ("nodes", "links", "slices", "users")
BARE = {
    "assignments": [
        {"user": "ann", "route": ["port", "dc"], "compute": {"port": 8, "dc": 42}},
        {"user": "bob", "route": ["port"], "compute": {"port": 4}},
    ]
}


def whatever_the_order(instance: jsrin.Instance) -> dict[str, Any]:
    """A graph keeps neither the order of its edges, nor that of an undirected edge's ends."""
    data = instance.to_dict()
    ends = [sorted((link.pop("from"), link.pop("to"))) for link in data["links"]]
    return data | {"links": dict(zip(map(tuple, ends), data["links"], strict=True))}


def test_every_key_survives_frames_dicts_and_pickles() -> None:
    frames = {name: pandas.DataFrame(DATA[name]) for name in TABLES}
    built = jsrin.Instance(**frames, name="quotas", alpha=1000, sharing="local")
    assert pickle.loads(pickle.dumps(built)).to_dict() == DATA


def test_quotas_need_local_sharing_and_take_any_key_for_a_slice() -> None:
    node = {"id": 0, "capacity": 9, "cloud": True, "quotas": {7.0: {"max_share": 0.5}}}
    tables = [node], [], [{"id": 7}], []
    with pytest.raises(jsrin.InputError, match="local"):
        jsrin.Instance(*tables)
    assert list(jsrin.Instance(*tables, sharing="local").to_dict()["nodes"][0]["quotas"]) == ["7"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_keeps_every_key(directed: bool) -> None:
    links = [DATA["links"][0] | {"delay": 1}, DATA["links"][1] | {"directed": directed}]
    instance = jsrin.Instance.from_dict(DATA | {"links": links})
    back = jsrin.from_networkx(instance.to_networkx())
    assert whatever_the_order(back) == whatever_the_order(instance)


def test_options_amend_a_graph_as_they_do_a_file() -> None:
    expected = whatever_the_order(QUOTAS)
    graph = QUOTAS.to_networkx()
    drawn = whatever_the_order(jsrin.from_networkx(graph, draw_users=5))
    assert len(drawn["users"]) == 5
    assert drawn | {"users": expected["users"]} == expected
    assert whatever_the_order(jsrin.from_networkx(graph, set={"alpha": 7})) == expected | {
        "alpha": 7
    }
    graph.add_edge("port", "town")
    with pytest.raises(jsrin.InputError, match="needs a capacity"):
        jsrin.from_networkx(graph)


def test_another_graphs_attributes_are_not_our_keys() -> None:
    graph = networkx.Graph(sharing="local")
    graph.add_nodes_from("ab", capacity=9, servers=4, always_on=True)
    graph.add_edge("a", "b", capacity=9, duplex=True)
    options = {"users": [{"id": "u", "slice": "s", "node": "a", "rate": 1}], "cloud": "b"}
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        assert jsrin.from_networkx(graph, **options).to_dict()["format"] == "jsrin-instance/1"
    assert any('"servers"' in str(warning.message) for warning in told)
    graph.graph["format"] = "jsrin-instance/2"
    assert jsrin.from_networkx(graph, **options).to_dict()["nodes"][0]["servers"] == 4


def test_a_plan_has_servers_and_quotas_but_no_shares() -> None:
    plan = pickle.loads(pickle.dumps(jsrin.solve(QUOTAS, "exact")))
    assert plan.shares == {}
    assert plan.to_dict()["format"] == "jsrin-plan/2"
    # With 10 at the port, ann's other 40 fill exactly one server.
    assert plan.awake_servers == {"port": 1, "town": 1, "dc": 1}
    assert plan.energy.total == pytest.approx(14 + 80 + 3 + 4)
    quota = "the maximum share of video on link port>dc"
    assert plan.rejected == [{"user": "cat", "reason": "quota", "quota": quota}]
    assert plan.to_pandas().set_index("user").quota.dropna().to_dict() == {"cat": quota}


@pytest.mark.parametrize("extra", [{}, {"shares": {"ghost": 7}}])
def test_a_bare_plan_takes_the_instances_version(tmp_path: Path, extra: dict[str, Any]) -> None:
    plan = jsrin.Plan(QUOTAS, BARE | extra)
    plan.save(tmp_path / "plan.json")
    saved = json.loads((tmp_path / "plan.json").read_text())
    assert (saved["format"], "shares" in saved, plan.shares) == ("jsrin-plan/2", False, {})
    verdict = jsrin.check(QUOTAS, BARE | extra)
    assert (verdict.valid, verdict.energy.activation, verdict.awake_servers["dc"]) == (True, 11, 2)
    assert "<svg" in plan._repr_html_()


def test_a_global_plan_is_judged_by_the_quotas_of_a_local_instance() -> None:
    data = QUOTAS.to_dict()
    for item in [data, *data["nodes"], *data["links"], *data["slices"]]:
        for key in item.keys() & {"sharing", "quotas", "max_share"}:
            del item[key]
    shared = jsrin.Instance.from_dict(data)
    plan = jsrin.Plan(QUOTAS, jsrin.solve(shared, "exact"))
    assert (plan.shares, plan.bound) == ({}, None)
    assert {violation.rule for violation in jsrin.check(QUOTAS, plan).violations} == {"quota"}
    without_shares = jsrin.Plan(shared, jsrin.solve(QUOTAS, "exact"))
    assert "has no share" in jsrin.check(shared, without_shares).violations[0].message
    assert set(without_shares.to_pandas("nodes").limit) == {0}


def test_frames_hold_quotas_directions_and_servers() -> None:
    plan = jsrin.Plan(QUOTAS, BARE)
    nodes = plan.to_pandas("nodes").set_index(["node", "slice"])
    assert nodes.loc["dc", "video"].to_dict() == {
        **{"load": 42, "limit": 96, "capacity": 120},
        **{"guaranteed": 12, "servers": 3, "awake_servers": 2},
    }
    assert nodes.guaranteed["port", "cranes"] == 10
    assert plan.to_pandas("links").values.tolist()[:3] == [
        ["dc", "port", "video", 0, 35, 50, 5, True],
        ["port", "dc", "video", 30, 35, 50, 5, True],
        ["town", "dc", "video", 0, 80, 100, 10, False],
    ]


def test_a_bottleneck_names_the_place_of_a_quota() -> None:
    room = jsrin.headroom(jsrin.Instance.from_dict(DATA | {"users": DATA["users"][:2]}), gap=0.01)
    assert room.factor == pytest.approx(35 / 30, rel=0.01)
    assert ["max_share", "video", "link port>dc"] in room.bottlenecks.values.tolist()
    assert room.plan.to_dict()["format"] == "jsrin-plan/2"


def test_a_policy_and_a_sweeps_function_need_no_shares(tmp_path: Path) -> None:
    day = jsrin.timeline([QUOTAS, QUOTAS], policy=lambda instance, last: last or BARE)
    assert (list(day.energy), list(day.awake)) == ([107, 107], [3, 3])

    QUOTAS.save(tmp_path / "quotas.json")
    methods = [{"name": "bare", "function": lambda instance: BARE}, "exact"]
    spec = {"network": {"file": str(tmp_path / "quotas.json")}, "methods": methods}
    results = jsrin.sweep(spec, tmp_path / "results.csv")
    assert list(results.to_pandas().energy) == pytest.approx([107, 101])
