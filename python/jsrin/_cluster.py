"""A sweep's runs as Dask tasks. Only the caller touches the results file."""

import collections
import contextlib
import functools
import queue
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import distributed

from jsrin import _core
from jsrin._cancelling import run_until_cancelled
from jsrin._methods import Function, core_methods
from jsrin._values import File

# Dask blames a worker's death on every task that waits there too, so few should wait. The least
# number makes a cluster that adapts to its work start some workers.
_TASKS_PER_THREAD = 2
_LEAST_IN_FLIGHT = 8
_SECONDS_BETWEEN_COUNTS = 1.0

_Parcel = tuple[str, Mapping[str, Function]]
# A row, and its plan as JSON if plans are kept and it has one.
_Outcome = tuple[str, str | None]


def run_on_cluster(
    client: distributed.Client | str,
    sweep: _core.Sweep,
    results: _core.SweepResults,
    functions: Mapping[str, Function],
    jobs: int,
    plans: File | None,
    tell: Callable[[int, int, int], None],
) -> None:
    pending = results.pending()
    done = sweep.size() - len(pending)
    tell(done, results.failures(), sweep.size())

    def add(number: int, row: str, plan: str | None) -> None:
        nonlocal done
        if plans is not None and plan is not None:
            sweep.keep_plan(number, _core.parse_plan(plan, "a worker's plan"), plans)
        results.add(row)
        done += 1
        tell(done, results.failures(), sweep.size())

    with (
        _connect(client) as cluster,
        contextlib.closing(_Tasks(cluster, sweep, functions, plans is not None)) as tasks,
    ):
        suspects = []
        for number, outcome in tasks.run(pending, jobs):
            if outcome is None:
                suspects.append(number)
            else:
                add(number, *outcome)
        # Only a run that is alone on the cluster can be blamed for a worker's death.
        for number, outcome in tasks.run(sorted(suspects), 1):
            death = sweep.failed_row(number, "its worker died each time that it was tried")
            add(number, *(outcome or (death, None)))


class _Tasks:
    """The runs in flight. Closing releases them, which stops them on their workers."""

    def __init__(
        self, cluster: Any, sweep: _core.Sweep, functions: Mapping[str, Function], keeps_plans: bool
    ) -> None:
        self._cluster = cluster
        self._keeps_plans = keeps_plans
        self._make_parcel = functools.partial(_parcel, sweep.pack(), functions)
        self._parcel: Any = None
        self._running: dict[Any, int] = {}
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._room = _LEAST_IN_FLIGHT
        self._counted_at = -_SECONDS_BETWEEN_COUNTS

    def run(self, numbers: Iterable[int], jobs: int) -> Iterator[tuple[int, _Outcome | None]]:
        """Gives each run with its outcome, or None if Dask gave up on it for dead workers."""
        waiting = collections.deque(numbers)
        while waiting or self._running:
            while waiting and len(self._running) < (jobs or self._room_on_cluster()):
                self._submit(waiting.popleft())
            try:
                task = self._finished.get(timeout=_SECONDS_BETWEEN_COUNTS)
            except queue.Empty:
                continue
            number = self._running.pop(task)
            outcome = self._outcome_of(task)
            if outcome and not outcome[0]:  # its worker stopped it, though we had not asked
                waiting.append(number)
            else:
                yield number, outcome

    def close(self) -> None:
        for task in [self._parcel, *self._running]:
            if task is not None:
                task.release()

    def _room_on_cluster(self) -> int:
        if time.monotonic() >= self._counted_at + _SECONDS_BETWEEN_COUNTS:
            threads = sum(self._cluster.nthreads().values())
            self._room = max(_LEAST_IN_FLIGHT, _TASKS_PER_THREAD * threads)
            self._counted_at = time.monotonic()
        return self._room

    def _submit(self, number: int) -> None:
        if self._parcel is None:
            # The spec and its files travel once. Unlike scattered data, a task outlives its worker.
            self._parcel = self._cluster.submit(self._make_parcel, pure=False)
        task = self._cluster.submit(_run_one, self._parcel, number, self._keeps_plans, pure=False)
        self._running[task] = number
        task.add_done_callback(self._finished.put)

    def _outcome_of(self, task: Any) -> _Outcome | None:
        try:
            row, plan = task.result()
            return row, plan
        except distributed.KilledWorker:
            self._parcel = None  # the blame may have fallen on it
            return None
        finally:
            task.release()


def _connect(client: distributed.Client | str) -> contextlib.AbstractContextManager[Any]:
    if isinstance(client, str):
        return distributed.Client(client, set_as_default=False)
    return contextlib.nullcontext(client)


def _parcel(packed: str, functions: Mapping[str, Function]) -> _Parcel:
    return packed, functions


@functools.lru_cache(maxsize=2)
def _unpack(packed: str) -> _core.Sweep:
    return _core.parse_sweep(packed)


def _run_one(parcel: _Parcel, number: int, keeps_plan: bool) -> _Outcome:
    packed, functions = parcel
    sweep, methods = _unpack(packed), core_methods(functions)
    row, plan = run_until_cancelled(lambda stop: sweep.run(number, methods, stop)) or ("", None)
    return row, plan.to_json() if keeps_plan and plan is not None else None
