"""DataFrames and graphs mean what the same files would."""

import warnings
from pathlib import Path
from typing import Any

import networkx
import numpy
import pandas
import pytest

import jsrin

NETWORK = Path(__file__).parents[1] / "inputs/misreads/net.csv"
USERS = pandas.DataFrame(
    {"id": ["a", "b", "c"], "slice": ["s", "t", "t"], "node": "mill", "rate": [1, 2, 4]}
)
HOURS = pandas.date_range("2026-05-04 08:00", periods=3, freq="h")
ONE_USER = [{"id": "u", "slice": "s", "node": "a", "rate": 1}]


def loaded_users(table: Any, *keys: str) -> list[tuple[object, ...]]:
    users = jsrin.load(NETWORK, cloud="core", users=table).to_dict()["users"]
    return [tuple(user[key] for key in keys) for user in users]


def planned(**options: Any) -> tuple[pandas.DataFrame, list[dict[str, Any]]]:
    """The table of a timeline that gets no warning, and its instances."""
    instances: list[dict[str, Any]] = []
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        day = jsrin.timeline(
            NETWORK,
            cloud="core",
            method="wf",
            on_plan=lambda _, plan: instances.append(plan.instance.to_dict()),
            **options,
        )
    return day, instances


def two_nodes(graph: networkx.Graph) -> networkx.Graph:
    graph.add_node("a", capacity=0)
    graph.add_node("dc", capacity=9, cloud=True)
    return graph


@pytest.mark.parametrize("drop", [True, False])
def test_every_named_level_of_an_index_is_a_column(drop: bool) -> None:
    indexed = USERS.set_index(["id", "slice"], drop=drop)
    assert loaded_users(indexed, "id", "slice") == [("a", "s"), ("b", "t"), ("c", "t")]


def test_the_result_of_a_groupby() -> None:
    groups = USERS.groupby(["node", "slice"])
    for table in (groups.rate.sum(), groups[["rate"]].sum()):
        assert loaded_users(table, "slice", "rate") == [("s", 1), ("t", 6)]


@pytest.mark.parametrize(
    "table",
    [
        USERS.set_index(HOURS),
        USERS.set_index(HOURS.to_period()),
        USERS.assign(time=HOURS).set_index(["time", "id"]),
        USERS.set_index([HOURS, "id"]),
        pandas.DataFrame({"mill": [1, 2, 4], "quay": 0}, index=HOURS),
    ],
    ids=["unnamed", "periods", "time and id", "unnamed level", "a column for each node"],
)
def test_an_index_gives_the_times(table: pandas.DataFrame) -> None:
    day, instances = planned(users=table)
    assert list(day.time) == list(HOURS)
    assert [[user["rate"] for user in each["users"]] for each in instances] == [[1], [2], [4]]


def test_a_series_of_prices_through_the_repeated_hour() -> None:
    night = pandas.date_range("2026-10-25 01:00", periods=4, freq="h", tz="Europe/Berlin")
    prices = pandas.Series([9, 8, 7, 6], index=night, name="price")
    for options in (
        {"nodes": prices},
        {"nodes": prices.tz_localize(None), "zone": "Europe/Berlin"},
    ):
        day, instances = planned(draw_users=1, **options)
        assert list(day.time) == list(night)
        assert [each["nodes"][0]["activation"] for each in instances] == [900, 800, 700, 600]


@pytest.mark.parametrize("method", ["search", "exact", "cloud-only", "paper-milp", "wf", "random"])
def test_thirds_in_single_precision(method: str) -> None:
    instance = jsrin.Instance(
        nodes=[{"id": "dc", "capacity": 9, "cloud": True}],
        links=[],
        slices=[{"id": name, "min_share": numpy.float32(1 / 3)} for name in "abc"],
        users=[{"id": name, "slice": name, "node": "dc", "rate": 2} for name in "abc"],
    )
    plan = jsrin.solve(instance, method)
    assert (plan.accepted, jsrin.check(instance, plan).valid) == (3, True)


def test_a_unit_beside_an_edges_figure() -> None:
    graph = two_nodes(networkx.Graph())
    graph.add_edge("a", "dc", capacity=5, capacity_unit="Gbps")
    (link,) = jsrin.from_networkx(graph, users=ONE_USER).to_dict()["links"]
    assert link["capacity"] == 5000


def test_parallel_edges_fail_one_by_one_if_they_are_kept() -> None:
    graph = two_nodes(networkx.MultiGraph())
    graph.add_edges_from([("a", "dc")] * 2, capacity=5)
    kept = jsrin.from_networkx(graph, users=ONE_USER, parallel="keep")
    assert list(jsrin.failures(kept, fail="links").lost) == [0, 0]
    merged = jsrin.from_networkx(graph, users=ONE_USER)
    with pytest.warns(UserWarning, match='load them with parallel="keep"'):
        assert list(jsrin.failures(merged, fail="links").lost) == [1]


def test_a_graphs_server_that_no_path_leads_through() -> None:
    graph = two_nodes(networkx.Graph())
    graph.add_node("mec", capacity=5)
    graph.add_edges_from([("a", "dc"), ("a", "mec")], capacity=5)
    with pytest.warns(UserWarning, match='leads through "mec"'):
        jsrin.from_networkx(graph, users=ONE_USER)


def test_headroom_lists_who_is_cut_off() -> None:
    room = jsrin.headroom(
        jsrin.load(NETWORK, cloud="core", users=USERS, set={"node.capacity": 0}),
        fail="links",
        upgrades=0,
    )
    assert room.cut_off.to_dict("records") == [{"failure": "link mill-core", "users": 3}]
