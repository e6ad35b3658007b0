"""Chains in tables, graphs, frames and verdicts."""

from pathlib import Path

import networkx
import pandas
import pytest

import jsrin

FOLDER = Path(__file__).resolve().parents[2] / "examples/chains"
TABLES = {"nodes": FOLDER / "nodes.csv", "users": FOLDER / "users.csv"}
CAMERA = {
    "user": "gate-camera",
    "route": ["gate", "hub", "gpu-box", "hub", "dc"],
    "stages": [2, 4],
}


@pytest.fixture(name="town")
def town_fixture() -> jsrin.Instance:
    stages = pandas.read_csv(FOLDER / "stages.csv")
    return jsrin.load(FOLDER / "links.csv", **TABLES, chains=stages, sharing="local")


def test_a_plan_shows_its_stages_and_kinds(town: jsrin.Instance) -> None:
    plan = jsrin.Plan(town, {"assignments": [CAMERA]})
    assert jsrin.check(town, plan).valid
    assert plan.kind_load["gpu"]["gpu-box"] == 0.25
    stages = plan.to_pandas("stages")[["name", "node", "work", "rate_in", "rate_out"]]
    assert stages.to_numpy().tolist() == [
        ["detect", "gpu-box", 60, 40, 1],
        ["archive", "dc", 8, 1, 1],
    ]
    kinds = plan.to_pandas("kinds").set_index(["kind", "node"])
    assert kinds.loc["memory", "dc"].tolist() == [24, 512]
    assert plan.to_pandas().loc[0, ["to", "stages"]].tolist() == ["dc", [2, 4]]


def test_a_stage_without_its_gpu_breaks_a_rule(town: jsrin.Instance) -> None:
    verdict = jsrin.check(town, {"assignments": [CAMERA | {"stages": [1, 4]}]})
    assert [violation.rule for violation in verdict.violations] == ["needs"]
    assert verdict.kind_load["gpu"]["hub"] == 0.25


def test_a_rejection_names_the_kind_that_is_short(town: jsrin.Instance) -> None:
    data = town.to_dict()
    data["users"][0]["chain"][0]["needs"]["gpu"] = 3
    plan = jsrin.solve(jsrin.Instance.from_dict(data), "exact")
    assert plan.rejected == [{"user": "gate-camera", "reason": "needs", "kind": "gpu"}]
    assert plan.to_pandas().loc[0, "kind"] == "gpu"


def test_graphs_and_frames_keep_chains(town: jsrin.Instance) -> None:
    data, graph = town.to_dict(), town.to_networkx()
    for again in (
        jsrin.from_networkx(graph),
        jsrin.from_networkx(graph, users=data["users"], duplex=True),
    ):
        assert again.to_dict()["users"] == data["users"]
        assert again.to_dict()["nodes"] == data["nodes"]
    frames = {name: pandas.DataFrame(data[name]) for name in ("nodes", "links", "slices", "users")}
    assert jsrin.Instance.from_dict(data | frames).to_dict() == data


def test_a_graphs_attributes_are_kinds_on_request() -> None:
    graph = networkx.path_graph(2)
    graph.nodes[1].update(gpu=2, disk=9)
    users = [{"node": 0, "target": 1, "rate": 3, "needs": {"gpu": 1, "disk": 2}}]
    data = jsrin.from_networkx(graph, users=users, kinds="disk", targets=True).to_dict()
    assert data["nodes"][1]["has"] == {"gpu": 2, "disk": 9}
    assert data["users"][0]["chain"] == [{"work": 3, "needs": {"gpu": 1, "disk": 2}}]
    assert data["users"][0]["to"] == "1"


def test_a_timeline_takes_the_options() -> None:
    network, seen = jsrin.generate(nodes=4, users=4), []
    jsrin.timeline(network, step="12h", round_trip=True, on_plan=lambda _, plan: seen.append(plan))
    assert all(
        row["route"][0] == row["route"][-1] and "stages" in row for row in seen[1].assignments
    )
    assert seen[1].accepted > 0
    with pytest.raises(jsrin.InputError, match="takes no options of loading"):
        jsrin.timeline([network], whole=True)


def test_the_flow_model_is_exported(town: jsrin.Instance, tmp_path: Path) -> None:
    jsrin.export(town, tmp_path / "flow.lp", "flow")
    assert (tmp_path / "flow.lp").read_text().rstrip().lower().endswith("end")
