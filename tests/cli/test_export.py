"""Outside solvers read `jsrin export` and find the optimum that `exact` proves."""

import json
import time
from pathlib import Path
from typing import Any

import highspy
import pyscipopt
import pytest
from program import changed, output, refusal, run

ODD_ID = 'é "\\ *\nEnd\rENDATA ' + "x" * 600


def instance_data() -> dict[str, Any]:
    """Shares, a delay budget, activation and a directed link all bear on the optimum."""
    nodes = [(ODD_ID, 20, 1, 4), ("b", 30, 2, 30), ("c", 0, 0, 0), ("dc", 250, 5, 5)]
    return {
        "format": "jsrin-instance/1",
        "alpha": 1000,
        "nodes": [
            {"id": name, "capacity": capacity, "delay": 1, "energy": energy, "activation": waking}
            | {"cloud": name == "dc"}
            for name, capacity, energy, waking in nodes
        ],
        "links": [
            {"from": ODD_ID, "to": "b", "capacity": 60, "delay": 1, "energy": 2},
            {"from": ODD_ID, "to": "c", "capacity": 30, "energy": 0.5, "directed": True},
            {"from": "b", "to": "dc", "capacity": 100, "energy": 4, "latency": 3},
            {"from": "c", "to": "dc", "capacity": 1e25, "latency": 40},
        ],
        "slices": [{"id": "s", "min_share": 0.1}, {"id": ODD_ID, "min_share": 0.3}],
        "users": [
            {"id": ODD_ID, "slice": "s", "node": ODD_ID, "rate": 16, "max_delay": 40},
            {"id": "v", "slice": ODD_ID, "node": ODD_ID, "rate": 12, "work": 25, "weight": 2},
            {"id": "w", "slice": "s", "node": "b", "rate": 9.5},
        ],
    }


def highs_optimum(file: Path) -> float:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(file)) == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


def scip_optimum(file: Path) -> float:
    scip = pyscipopt.Model()
    scip.hideOutput()
    scip.readProblem(str(file))
    scip.optimize()
    assert scip.getStatus() == "optimal"
    return scip.getObjVal()


@pytest.mark.parametrize("ending", ["lp", "MPS"])
@pytest.mark.parametrize("model", ["paper", "route", "flow"])
@pytest.mark.parametrize("variant", ["plain", "no alpha", "no users"])
def test_outside_solvers_agree(tmp_path: Path, model: str, ending: str, variant: str) -> None:
    data = instance_data()
    if variant == "no alpha":
        del data["alpha"]
    if variant == "no users":
        data["users"] = []
    file = tmp_path / f"model.{ending}"
    run("export", "-", "--model", model, "-o", file, stdin=json.dumps(data))
    file = file.rename(file.with_suffix(file.suffix.lower()))
    lines = file.read_text(encoding="ascii").splitlines()
    assert max(map(len, lines)) <= 255

    objective = output("solve", "-", "--method", "exact", stdin=json.dumps(data))["objective"]
    assert highs_optimum(file) == pytest.approx(objective, abs=1e-3)
    assert scip_optimum(file) == pytest.approx(objective, abs=1e-3)


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("model.txt", [], ".lp or .mps"),
        ("model.lp", ["--model", "arcs"], "paper, route or flow"),
        ("model.lp", ["--format", "nl"], "lp or mps"),
    ],
)
def test_bad_usage_harms_no_file(tmp_path: Path, name: str, options: list[str], cause: str) -> None:
    file = tmp_path / name
    file.write_text("earlier")
    result = run("export", "-", "-o", file, *options, stdin=json.dumps(instance_data()), code=2)
    assert file.read_text() == "earlier"
    assert cause in result.stderr


@pytest.mark.parametrize("model", ["paper", "route", "flow"])
def test_no_figure_is_one_that_solvers_take_for_infinity(tmp_path: Path, model: str) -> None:
    command = ("export", "-", "--model", model)
    for alpha in (1e20, 4e19):  # one user's worth, or that of all together
        huge = json.dumps(instance_data() | {"alpha": alpha})
        assert "for infinity" in refusal(*command, stdin=huge)

    unlimited = json.dumps(changed(instance_data(), "users.0.max_delay", 1e25))
    run(*command, "-o", tmp_path / "model.lp", stdin=unlimited)
    assert "e+25" not in (tmp_path / "model.lp").read_text()
    objective = output("solve", "-", "--method", "exact", stdin=unlimited)["objective"]
    assert scip_optimum(tmp_path / "model.lp") == pytest.approx(objective, abs=1e-3)


def dense_data() -> dict[str, Any]:
    data = instance_data()
    data["nodes"] = [{"id": node, "capacity": 9, "cloud": node == 0} for node in range(20)]
    data["links"] = [{"from": a, "to": b, "capacity": 9} for a in range(20) for b in range(a)]
    data["users"] = [{"id": "u", "slice": "s", "node": 1, "rate": 1}]
    return data


@pytest.mark.parametrize("model", ["paper", "route"])
def test_too_many_paths_are_refused_in_favour_of_search(model: str) -> None:
    assert "search" in refusal("export", "-", "--model", model, stdin=json.dumps(dense_data()))


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("sharing", ["global", "local"])
@pytest.mark.parametrize("model", ["route", "flow"])
def test_outside_solvers_agree_on_the_wider_model(
    tmp_path: Path, model: str, sharing: str, ending: str
) -> None:
    data = instance_data() | {"sharing": sharing}
    data["nodes"][1] |= {"servers": 3}
    data["nodes"][3] |= {"servers": 25, "activation": 250, "always_on": True}
    data["links"][0] |= {"duplex": True}
    if sharing == "local":
        data["nodes"][1]["quotas"] = {"s": {"max_share": 0.4}}
    file = tmp_path / f"model.{ending}"
    run("export", "-", "--model", model, "-o", file, stdin=json.dumps(data))
    objective = output("solve", "-", "--method", "exact", stdin=json.dumps(data))["objective"]
    assert highs_optimum(file) == pytest.approx(objective, abs=1e-4)
    assert scip_optimum(file) == pytest.approx(objective, abs=1e-4)
    assert "duplex, servers" in refusal("export", "-", "--model", "paper", stdin=json.dumps(data))


def chained_data(kind: str = "gpu") -> dict[str, Any]:
    """Beside the dividing users: a round trip, two rivals for one kind, and plain traffic."""
    data = instance_data()
    data["nodes"][1]["has"] = {kind: 1}
    data["nodes"][3]["has"] = {kind: 1}
    shrinking = {"work": 6, "rate": 1, "needs": {kind: 1}}
    chains = {
        "loop": {"chain": [{"work": 3, "rate": 8}, {"work": 2}], "to": ODD_ID, "max_delay": 30},
        "camera": {"chain": [shrinking, {"work": 1}], "to": "dc"},
        "rival": {"chain": [shrinking]},
        "plain": {"chain": [], "to": "c"},
    }
    for name, keys in chains.items():
        data["users"].append({"id": name, "slice": "s", "node": ODD_ID, "rate": 5} | keys)
    return data


def agreed_flow_optimum(file: Path, data: dict[str, Any]) -> float:
    """Requires that `exact` and both outside solvers find the same."""
    run("export", "-", "--model", "flow", "-o", file, stdin=json.dumps(data))
    objective = output("solve", "-", "--method", "exact", stdin=json.dumps(data))["objective"]
    assert highs_optimum(file) == pytest.approx(objective, abs=1e-3)
    assert scip_optimum(file) == pytest.approx(objective, abs=1e-3)
    return objective


@pytest.mark.parametrize("ending", ["lp", "mps"])
@pytest.mark.parametrize("sharing", ["global", "local"])
def test_outside_solvers_agree_on_chains(tmp_path: Path, sharing: str, ending: str) -> None:
    data = chained_data() | {"sharing": sharing}
    everyones_worth = data["alpha"] * sum(user.get("weight", 1) for user in data["users"])
    optimum = agreed_flow_optimum(tmp_path / f"model.{ending}", data)
    assert everyones_worth - data["alpha"] < optimum < everyones_worth


def test_flows_keep_to_prescribed_paths(tmp_path: Path) -> None:
    file = tmp_path / "model.lp"
    detour = changed(instance_data(), "users.1.paths", [[ODD_ID, "c", "dc"]])
    both = changed(detour, "users.1.paths", [[ODD_ID, "c", "dc"], [ODD_ID, "b", "dc"]])
    free = agreed_flow_optimum(file, instance_data())
    assert agreed_flow_optimum(file, detour) < free - 1
    assert agreed_flow_optimum(file, both) == pytest.approx(free)


def test_flows_take_a_network_with_too_many_paths_to_list(tmp_path: Path) -> None:
    data = dense_data()
    for node in data["nodes"]:
        node["energy"] = 2 if node["id"] == 7 else 5
    assert agreed_flow_optimum(tmp_path / "model.lp", data) == pytest.approx(data["alpha"] - 2)


def test_a_chains_unlimited_delay_budget_is_not_written(tmp_path: Path) -> None:
    file = tmp_path / "model.lp"
    unlimited = agreed_flow_optimum(file, changed(chained_data(), "users.3.max_delay", 1e25))
    assert "e+25" not in file.read_text()
    absent = agreed_flow_optimum(file, changed(chained_data(), "users.3.max_delay", ...))
    assert unlimited == pytest.approx(absent)


@pytest.mark.parametrize("ending", ["lp", "mps"])
def test_the_name_of_a_kind_stays_text(tmp_path: Path, ending: str) -> None:
    file = tmp_path / f"model.{ending}"
    usual = agreed_flow_optimum(file, chained_data())
    assert agreed_flow_optimum(file, chained_data(kind=ODD_ID)) == pytest.approx(usual)
    assert max(map(len, file.read_text(encoding="ascii").splitlines())) <= 255


def test_too_large_a_flow_model_is_refused_before_it_is_built() -> None:
    data = dense_data()
    long_chain = {"slice": "s", "node": 1, "rate": 1, "chain": [{"work": 1}] * 16}
    data["users"] = [{"id": f"u{user}"} | long_chain for user in range(600)]
    text = json.dumps(data)
    start = time.perf_counter()
    message = refusal("export", "-", "--model", "flow", stdin=text)
    assert time.perf_counter() - start < 5
    assert "variables in the flow model" in message
    assert "4000000" in message.replace(",", "")
