"""Instances from code, files and graphs."""

import pickle
from pathlib import Path
from typing import Any

import networkx
import numpy
import pandas
import pytest

import jsrin


def tables() -> dict[str, Any]:
    """The best plan computes 10 on node 0 and 6 on node 1, for an energy of 61."""
    return {
        "nodes": [
            {"id": 0, "capacity": numpy.int64(20), "energy": 1, "activation": 4},
            {"id": numpy.int32(1), "capacity": 30, "energy": numpy.float32(2), "activation": 3},
            {"id": ("dc", 1), "capacity": 250, "energy": 5, "cloud": numpy.True_},
        ],
        "links": [
            {"from": 0.0, "to": 1, "capacity": 100, "energy": 2},
            {"from": 1, "to": ("dc", numpy.int8(1)), "capacity": 100, "energy": 4},
        ],
        "slices": [{"id": "video"}, {"id": "制御", "min_share": 0.5}],
        "users": [{"id": 7, "slice": "video", "node": 0, "rate": 16, "paths": [[0, 1, ("dc", 1)]]}],
    }


def test_numpy_numbers_and_any_keys() -> None:
    plan = jsrin.solve(jsrin.Instance(**tables(), alpha=numpy.float64(1000)), "exact")
    assert plan.objective == pytest.approx(939)
    assert plan.assignments[0]["compute"] == pytest.approx({"0": 10, "1": 6})


def test_data_frames_read_like_lists() -> None:
    frames = {name: pandas.DataFrame(rows) for name, rows in tables().items()}
    frames["slices"] = frames["slices"].set_index("id")
    assert jsrin.Instance(**frames).to_dict() == jsrin.Instance(**tables()).to_dict()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"rate": -1}, r"^users\[0\].rate.*: must not be negative"),
        ({"rate": numpy.float32("nan")}, r"^users\[0\].rate: must be a finite number"),
        ({"rate": object()}, r"^users\[0\].rate: cannot take a value of type object"),
        ({"max_dealy": 5}, r'^users\[0\].*nearest known key is "max_delay"'),
        ({"node": "nowhere"}, r"^users\[0\].node.*nowhere"),
    ],
)
def test_errors_name_the_place_and_the_cause(change: dict[str, Any], message: str) -> None:
    data = tables()
    data["users"][0] |= change
    with pytest.raises(jsrin.InputError, match=message) as raised:
        jsrin.Instance(**data)
    assert pickle.loads(pickle.dumps(raised.value)).args == raised.value.args


def test_files_dicts_and_pickles_lose_nothing(tmp_path: Path) -> None:
    instance = jsrin.generate(nodes=numpy.int64(9), users=7, seed=3, set={"alpha": 77})
    instance.save(tmp_path / "instance.json")
    assert instance.alpha == 77
    assert repr(instance).endswith("7 users>")
    for copy in (
        jsrin.load(tmp_path / "instance.json"),
        jsrin.Instance.from_dict(instance.to_dict()),
        pickle.loads(pickle.dumps(instance)),
    ):
        assert copy.to_dict() == instance.to_dict()


def test_load_takes_a_network_and_a_data_frame(tmp_path: Path) -> None:
    (tmp_path / "links.csv").write_text("from,to\na,b\nb,c\n")
    users = pandas.DataFrame({"id": ["u", "v"], "slice": "s", "node": "a", "rate": [1.234, 2]})
    instance = jsrin.load(tmp_path / "links.csv", users=users, cloud="c", preset="paper")
    assert [user["rate"] for user in instance.to_dict()["users"]] == [1.234, 2]
    assert instance.notes
    assert jsrin.solve(instance).accepted == 2


@pytest.mark.parametrize("directed", [False, True])
def test_a_graph_turns_back_into_its_instance(directed: bool) -> None:
    data = tables()
    data["links"][1]["directed"] = directed
    instance = jsrin.Instance(**data, alpha=500, name="three", units={"rate": "Mbit/s"})
    graph = instance.to_networkx()
    assert graph.is_directed() == directed
    assert graph.has_edge("1", "0")
    assert jsrin.from_networkx(graph).to_dict() == instance.to_dict()


def test_a_graph_with_capacities_is_taken_as_it_stands() -> None:
    graph = networkx.grid_2d_graph(2, 2)
    networkx.set_node_attributes(graph, numpy.float32(4), "capacity")
    networkx.set_edge_attributes(graph, 10, "capacity")
    networkx.set_edge_attributes(graph, "red", "colour")
    users = [{"id": 1, "slice": "s", "node": (0, 0), "rate": 10}]
    plan = jsrin.solve(jsrin.from_networkx(graph, users=users, cloud=(1, 1)))
    assert (plan.accepted, plan.energy.total) == (1, 0)
    assert plan.assignments[0]["route"][::2] == ["(0, 0)", "(1, 1)"]


def test_a_bare_graph_is_filled_by_the_preset() -> None:
    graph = networkx.MultiGraph(networkx.grid_2d_graph(2, 3))
    graph.nodes[0, 0].update(capacity=numpy.int64(123), owner=object())
    graph.graph["alpha"] = 555
    instance = jsrin.from_networkx(graph, cloud=(1, 2), draw_users=4, preset="paper")
    nodes = {node["id"]: node for node in instance.to_dict()["nodes"]}
    assert nodes["(0, 0)"]["capacity"] == 123
    assert [key for key, node in nodes.items() if node.get("cloud")] == ["(1, 2)"]
    assert instance.alpha == 555
    assert jsrin.solve(instance).accepted == 4


CAMERA = [{"id": "cam", "slice": "s", "node": "a", "rate": 80}]


def two_nodes(node: dict[str, Any], link: dict[str, Any]) -> networkx.Graph:
    graph = networkx.Graph([("a", "b", link)])
    graph.add_nodes_from("ab", **node)
    return graph


@pytest.mark.parametrize(
    ("node", "link", "names"),
    [
        ({"cpu": 7}, {"bw": numpy.int64(50), "latency": 2}, None),
        ({"capacity": 7}, {"capacity": 50, "latency_us": 2000}, None),
        ({"capacity": 7, "lat": numpy.nan}, {"capacity": "0.05 Gbps", "latency": "2 ms"}, None),
        ({"capacity": 7}, {"capacity": 50, "delay": 2}, {"link.latency": "delay"}),
    ],
)
@pytest.mark.filterwarnings("ignore:the users' work")
def test_a_graph_is_read_by_the_rules_of_a_file(node: Any, link: Any, names: Any) -> None:
    read = jsrin.from_networkx(two_nodes(node, link), users=CAMERA, cloud="b", map=names).to_dict()
    assert [node["capacity"] for node in read["nodes"]] == [7, 7]
    assert (read["links"][0]["capacity"], read["links"][0]["latency"]) == (50, 2)


@pytest.mark.parametrize("users", [CAMERA, None])
@pytest.mark.parametrize(("name", "doubt"), [("Fwd", '"Fwd"'), ("delay", "latency")])
def test_a_graphs_doubts_are_warnings(users: Any, name: str, doubt: str) -> None:
    graph = two_nodes({"capacity": 900, "energy": pandas.NA}, {"capacity": 90, name: 5})
    with pytest.warns(UserWarning, match=doubt):
        jsrin.from_networkx(graph, users=users, cloud="b")


@pytest.mark.parametrize(
    ("link", "latency", "warned"),
    [
        ({"latency_ms": 2}, 2000, ""),
        ({"delay_ms": 2}, 2000, 'took link latency from "delay_ms"'),
        ({"energy_w": 2}, None, '"energy_w"'),
        ({"rtt": "2 ms"}, None, '"rtt"'),
    ],
)
def test_another_name_brings_no_preset_into_a_complete_graph(
    link: Any, latency: float | None, warned: str, recwarn: pytest.WarningsRecorder
) -> None:
    graph = two_nodes({"capacity": 900}, {"capacity": 90})
    graph.graph["units"] = {"rate": "Gbit/s", "delay": "us", "energy": "W"}
    expected = jsrin.from_networkx(graph, users=CAMERA, cloud="b").to_dict()
    graph.edges["a", "b"].update(link)
    read = jsrin.from_networkx(graph, users=CAMERA, cloud="b").to_dict()
    assert read["links"][0].pop("latency", None) == latency
    assert read == expected
    assert [warned in str(each.message) for each in recwarn] == [True] * bool(warned)


def test_a_data_frame_may_be_a_traffic_matrix(tmp_path: Path) -> None:
    (tmp_path / "links.csv").write_text("from,to,Fwd\n0,1,70\n1,2,80\n")
    matrix = pandas.DataFrame([[5, 6, None], [None, 1, 2], [3, 0, 4]], index=[2, 0, 1])
    read = jsrin.load(tmp_path / "links.csv", users=matrix, map={"link.capacity": "Fwd"}).to_dict()
    assert [link["capacity"] for link in read["links"]] == [70, 80]
    rates = sorted((user["rate"], user["node"]) for user in read["users"])
    assert rates == [(1, "0"), (2, "0"), (3, "1"), (4, "1"), (5, "2"), (6, "2")]


def test_keys_with_the_same_text_are_refused() -> None:
    with pytest.raises(jsrin.InputError, match='"1"'):
        jsrin.from_networkx(networkx.path_graph([1, "1", 2]), draw_users=1)


def test_a_cloud_flag_in_words_is_read_as_words() -> None:
    graph = networkx.Graph()
    graph.add_node("a", capacity=10, cloud="False")
    graph.add_node("b", capacity=10, cloud="yes")
    graph.add_edge("a", "b", capacity=10)
    users = [{"id": "u", "slice": "s", "node": "a", "rate": 1}]
    nodes = jsrin.from_networkx(graph, users=users).to_dict()["nodes"]
    assert [node.get("cloud", False) for node in nodes] == [False, True]
