"""Sweeps on local threads and on a Dask cluster."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import dask
import distributed
import pandas
import pytest

import jsrin

SPEC: dict[str, Any] = {"generate": {"nodes": 8}, "vary": {"users": [2, 4]}, "seeds": [1, 2, 3]}

Cluster = tuple[distributed.Client, list[subprocess.Popen[bytes]]]


def timeless(results: jsrin.SweepResults) -> pandas.DataFrame:
    return results.to_pandas().drop(columns="seconds")


def stop_after_three(progress: jsrin.SweepProgress) -> None:
    if progress.done >= 3:
        raise KeyboardInterrupt


def test_functions_are_scored_beside_the_optimum(tmp_path: Path) -> None:
    def mine(instance: jsrin.Instance, seed: int) -> dict[str, Any]:
        plan = jsrin.solve(instance, "random", seed=seed)
        return {"shares": plan.shares, "assignments": plan.assignments}

    def cheat(instance: jsrin.Instance) -> dict[str, Any]:
        return {"shares": dict.fromkeys(jsrin.solve(instance, "wf").shares, 1), "assignments": []}

    methods = ["exact", "random", mine, cheat, {"name": "broken", "function": lambda _: 1 / 0}]
    results = jsrin.sweep(SPEC | {"methods": methods}, tmp_path / "results.csv")
    rows = {name: part.reset_index() for name, part in results.to_pandas().groupby("method")}
    assert rows["mine"].objective.equals(rows["random"].objective)
    assert (rows["mine"].objective <= rows["exact"].objective).all()
    assert set(rows["cheat"].status) == {"invalid"}
    assert set(rows["broken"].message) == {"ZeroDivisionError: division by zero"}
    assert results.failed == 12
    assert len(results.to_pandas(summary=True)) == 10
    assert "mine" in str(results)


def best_of(instance: jsrin.Instance, draws: int, **others: Any) -> Any:
    plans = [jsrin.solve(instance, "random", seed=seed) for seed in range(draws)]
    measures = {"Draws": draws, "is_fast": others["style"] == "fast", "never": None}
    return max(plans, key=lambda plan: plan.objective), measures


def test_a_function_gets_its_parameters_and_returns_its_measures(tmp_path: Path) -> None:
    vary = {"parameter.draws": [1, 3], "parameter.style": ["fast", -0.5]}
    spec = {"vary": vary, "seeds": 2, "methods": ["wf", best_of]}
    results = jsrin.sweep(spec, tmp_path / "results.csv", against="wf", measures="Draws")
    rows = results.to_pandas()
    own = rows[rows.method == "best_of"]
    assert list(own.Draws) == list(own["parameter.draws"]) == [1, 1, 1, 1, 3, 3, 3, 3]
    assert list(own["parameter.style"][:4]) == ["fast", "fast", "-0.5", "-0.5"]
    assert list(own.is_fast) == [1, 1, 0, 0] * 2
    assert rows.Draws[rows.method == "wf"].isna().all()
    assert "never" not in rows
    assert r"3 & fast & best\_of & 2 & $3.000 \pm 0.000$ & -- \\" in results.to_latex()
    figure = jsrin.plot_sweep(results.file, y=["Draws", "acceptance.s0"])
    assert figure.axes[-1].get_ylabel() == "Acceptance of s0"

    mistyped = {"vary": {"parameter.drows": [1]}, "methods": [lambda instance, draws=1: None]}
    with pytest.raises(jsrin.InputError, match="no function takes the keyword 'drows'"):
        jsrin.sweep(mistyped, tmp_path / "mistyped.csv")


def test_a_latex_table_counts_the_values_of_a_measure_that_some_runs_lack(tmp_path: Path) -> None:
    def sometimes(instance, seed):
        return jsrin.solve(instance, "wf"), {"rounds": 5} if seed > 1 else {}

    spec = {"seeds": 3, "methods": [sometimes]}
    results = jsrin.sweep(spec, tmp_path / "results.csv", measures="rounds")
    assert r"sometimes & 3 & $5.000 \pm 0.000$ (2) \\" in results.to_latex()


@pytest.mark.parametrize(
    ("measures", "cause"),
    [
        ({"energy": 1}, "the results have a column of this name"),
        ({"=cmd()": 1}, "a name is a letter"),
        ({"rounds": "3"}, "the measure 'rounds' is no number"),
        (7, "a plan and a dict of measures"),
    ],
)
def test_a_bad_measure_fails_its_row(tmp_path: Path, measures: Any, cause: str) -> None:
    spec = {"methods": [lambda instance: (jsrin.solve(instance, "wf"), measures)]}
    (row,) = jsrin.sweep(spec, tmp_path / "results.csv").to_pandas().itertuples()
    assert row.status == "failed"
    assert cause in row.message


def test_an_interrupted_sweep_resumes_and_a_changed_one_does_not(tmp_path: Path) -> None:
    def slow(instance: jsrin.Instance) -> jsrin.Plan:
        time.sleep(0.05)
        return jsrin.solve(instance, "wf")

    spec = SPEC | {"methods": ["wf", slow]}
    # Holding the exception, as a notebook does, must not keep the file locked.
    with pytest.raises(KeyboardInterrupt) as _held:
        jsrin.sweep(spec, tmp_path / "broken.csv", jobs=1, progress=stop_after_three)
    seen: list[jsrin.SweepProgress] = []
    resumed = jsrin.sweep(spec, tmp_path / "broken.csv", progress=seen.append)
    assert seen[0].done >= 3
    assert seen[-1] == jsrin.SweepProgress(done=12, failed=0, total=12)
    assert timeless(resumed).equals(timeless(jsrin.sweep(spec, tmp_path / "whole.csv")))
    with pytest.raises(jsrin.InputError, match="changed"):
        jsrin.sweep(spec | {"seeds": [1, 2, 4]}, tmp_path / "broken.csv")


@pytest.fixture
def cluster(tmp_path: Path) -> Iterator[Cluster]:
    """A scheduler and two workers, each a process on loopback, in a folder of their own."""
    folder = tmp_path / "cluster"
    folder.mkdir()
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    common += ["--scheduler-file", "scheduler.json"]
    worker = ["worker", "--nthreads", "1", "--no-nanny"]
    processes = [
        subprocess.Popen([sys.executable, "-m", "dask", *role, *common], cwd=folder)
        for role in (["scheduler", "--port", "0"], worker, worker)
    ]
    try:
        scheduler_file = folder / "scheduler.json"
        deadline = time.monotonic() + 120
        while not scheduler_file.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        assert scheduler_file.exists()
        with distributed.Client(scheduler_file=str(scheduler_file), timeout=120) as client:
            client.wait_for_workers(2, timeout=120)
            yield client, processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_every_row_once_though_a_worker_is_killed(
    cluster: Cluster, tmp_path: Path
) -> None:
    client, (victim, _) = cluster
    victim_id, stuck = victim.pid, tmp_path / "stuck"

    def mine(instance: jsrin.Instance) -> Any:
        """Holds a run on the victim, and keeps the other worker from finishing before that."""
        if os.getpid() == victim_id:
            stuck.touch()
            time.sleep(120)
        time.sleep(0 if stuck.exists() else 0.5)
        return jsrin.solve(instance, "wf"), {"nodes": 12}

    def kill_once_stuck(_: jsrin.SweepProgress) -> None:
        if stuck.exists():
            victim.kill()

    network = tmp_path / "network.json"
    jsrin.generate(users=4).save(network)
    spec = {
        "format": "jsrin-sweep/1",
        "network": {"file": network.name},
        "seeds": list(range(1, 21)),
        "methods": [{"function": "mine"}, "random"],
    }
    file = tmp_path / "spec.json"
    file.write_text(json.dumps(spec))

    def sweep(name: str, **options: Any) -> jsrin.SweepResults:
        return jsrin.sweep(file, tmp_path / name, functions={"mine": mine}, **options)

    killed = sweep("killed.csv", client=client, progress=kill_once_stuck, plans=tmp_path / "kept")
    assert victim.wait(timeout=10) == -9
    local = timeless(sweep("local.csv"))
    assert list(local.run) == list(range(40))
    assert set(local.status) == {"feasible"}
    assert timeless(killed).equals(local)
    for run, energy in enumerate(local.energy):
        instance = jsrin.load(tmp_path / f"kept/{run}.instance.json")
        verdict = jsrin.check(instance, tmp_path / f"kept/{run}.plan.json")
        assert verdict.energy.total == pytest.approx(energy)

    address = client.scheduler.address
    with pytest.raises(KeyboardInterrupt):
        sweep("resumed.csv", client=address, jobs=2, progress=stop_after_three)
    assert len(pandas.read_csv(tmp_path / "resumed.csv")) == 3

    # With the network's file gone, the workers can only have it from the scheduler.
    resumed = sweep("resumed.csv", client=address, progress=lambda _: network.unlink(True))
    assert timeless(resumed).equals(local)


def test_only_the_run_that_kills_its_worker_is_blamed(tmp_path: Path) -> None:
    def mine(instance: jsrin.Instance, seed: int) -> jsrin.Plan:
        if seed == 2:
            time.sleep(0.3)  # until other runs wait behind it
            os._exit(1)
        return jsrin.solve(instance, "wf")

    with (
        dask.config.set({"distributed.scheduler.allowed-failures": 0}),
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            local_directory=tmp_path,
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        spec = {"seeds": 6, "methods": [mine]}
        rows = jsrin.sweep(spec, tmp_path / "results.csv", client=client).to_pandas()
    assert list(rows.seed[rows.status == "failed"]) == [2]
    assert len(rows) == 6


def test_an_interrupt_stops_the_runs_on_the_workers(cluster: Cluster, tmp_path: Path) -> None:
    client, _ = cluster

    def wait_until(condition: Callable[[], bool]) -> None:
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.05)

    def endless(instance: jsrin.Instance) -> None:
        (tmp_path / "started").touch()
        while True:
            with contextlib.suppress(Exception):
                time.sleep(0.01)

    def busy_workers() -> int:
        return sum(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())

    caller = threading.get_ident()

    def interrupt_once_busy() -> None:
        try:
            wait_until(lambda: (tmp_path / "started").exists() and busy_workers() == 2)
        finally:
            signal.pthread_kill(caller, signal.SIGINT)

    spec = {"methods": [endless, {"name": "sleeper", "command": ["sleep", "1000"]}]}
    threading.Thread(target=interrupt_once_busy).start()
    with pytest.raises(KeyboardInterrupt):
        jsrin.sweep(spec, tmp_path / "results.csv", client=client)
    wait_until(lambda: busy_workers() == 0)
    assert len(pandas.read_csv(tmp_path / "results.csv")) == 0
