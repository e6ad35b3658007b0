"""Other solvers on our exported models, each with a cap on its time."""

import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import pyscipopt
from common import PROGRAM, map_text

SHORT_ROUTE_LINKS = 4


@dataclass
class PeerOutcome:
    seconds: float
    proven: bool
    objective: float | None

    def describe(self) -> str:
        return f"{self.seconds:.2f}" if self.proven else f"> {self.seconds:.0f}"


def export(instance: Path, model: str, folder: Path) -> Path | None:
    """Nothing if the model has too many routes to list."""
    file = folder / f"{model}.lp"
    command = map_text(PROGRAM, "export", instance, "--model", model, "-o", file)
    finished = subprocess.run(command, capture_output=True, text=True)
    if finished.returncode == 2:
        return None
    finished.check_returncode()
    return file


def with_short_routes(file: Path, folder: Path) -> Path:
    """The instance with prescribed paths that begin in every way for the first few links, and then
    take a shortest way to a cloud. Its routes can be listed, which those of a backbone cannot."""
    data: dict[str, Any] = json.loads(file.read_text())
    clouds = {node["id"] for node in data["nodes"] if node.get("cloud")}
    neighbours: dict[str, list[str]] = {node["id"]: [] for node in data["nodes"]}
    for link in data["links"]:
        neighbours[link["from"]].append(link["to"])
        if not link.get("directed"):
            neighbours[link["to"]].append(link["from"])

    def completed(walk: list[str]) -> list[list[str]]:
        seen = set(walk)
        queue = [walk]
        for path in queue:
            if path[-1] in clouds:
                return [path]
            fresh = [node for node in neighbours[path[-1]] if node not in seen]
            seen.update(fresh)
            queue += [[*path, node] for node in fresh]
        return []

    def paths(walk: list[str]) -> list[list[str]]:
        if len(walk) > SHORT_ROUTE_LINKS or walk[-1] in clouds:
            return completed(walk)
        onward = (node for node in neighbours[walk[-1]] if node not in walk)
        return [path for node in onward for path in paths([*walk, node])]

    for user in data["users"]:
        user["paths"] = paths([user["node"]])
    restricted = folder / "short-routes.json"
    restricted.write_text(json.dumps(data))
    return restricted


def run_scip(model_file: Path, cap: float, gap: float) -> PeerOutcome:
    """`gap` is absolute: a relative one would be swamped by `alpha`."""
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(model_file))
    model.setParams({"limits/time": cap, "limits/absgap": gap})
    start = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - start
    proven = model.getStatus() in ("optimal", "gaplimit")
    return PeerOutcome(seconds, proven, model.getObjVal() if model.getNSols() else None)


def run_highs(model_file: Path, cap: float, gap: float, threads: int = 1) -> PeerOutcome:
    # HiGHS keeps the threads of its last run.
    highspy.Highs.resetGlobalScheduler(True)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", threads)
    solver.setOptionValue("parallel", "on" if threads > 1 else "off")
    solver.setOptionValue("time_limit", float(cap))
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.setOptionValue("mip_abs_gap", gap)
    solver.readModel(str(model_file))
    start = time.perf_counter()
    solver.run()
    seconds = time.perf_counter() - start
    info = solver.getInfo()
    found = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    proven = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return PeerOutcome(seconds, proven, info.objective_function_value if found else None)
