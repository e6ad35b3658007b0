import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from jsrin import _core
from jsrin._background import Job
from jsrin._instance import Instance, core_of
from jsrin._plan import Plan, PlanLike, core_plan
from jsrin._values import count, id_text, keyed_by_id, seed_of

_Core = TypeVar("_Core")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Progress:
    """The best plan and bound so far. Under a hold, the bound covers only such plans."""

    seconds: float
    objective: float
    accepted: int
    energy: float
    bound: float | None
    gap: float | None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C stopped a run.

    Attributes:
        plan: The best plan so far. Of a timeline, the last; of failures, the one put to the test.
        result: What the call would have returned, as far as it got.
    """

    def __init__(self, plan: Plan, result: Any = None) -> None:
        super().__init__(plan)
        self.plan = plan
        self.result = result


def solve(
    instance: Instance,
    method: str = "search",
    *,
    time_limit: float | None = None,
    gap: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    start: PlanLike | None = None,
    move_cost: float = 0,
    wake_cost: float = 0,
    hold_shares: Mapping[Any, float] | Plan | os.PathLike[str] | None = None,
    hold_awake: Iterable[Any] | Plan | os.PathLike[str] | None = None,
    prices: bool = False,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Returns a plan that has passed the checker. Other Python threads run meanwhile.

    Args:
        instance: What to plan.
        method: "search", "exact", "cloud-only", "paper-milp", "wf" or "random".
        time_limit: Seconds after which the best plan so far is returned.
        gap: Stops once this gap is certified; 0.01 is 1%.
        seed: Of the random choices.
        threads: By default every core.
        start: An earlier plan to start from, repaired where the instance has changed.
        move_cost: What it costs, in the instance's energy unit, to move or drop a user of `start`.
        wake_cost: Likewise, to wake a node, link or resource that sleeps in `start`.
        hold_shares: A share for each slice, or a Plan or the Path of one, whose shares are kept.
        hold_awake: The only nodes that may compute, or a Plan or the Path of one, whose awake
            nodes they are. Under either hold, what is proven is in `plan.held`.
        prices: Also finds `plan.prices`.
        progress: Called on your thread a few times a second. If it raises, the solve stops.

    Raises:
        InputError: An option is bad, or the method cannot take the instance.
        Interrupted: On Ctrl-C. It is a KeyboardInterrupt, and holds the best plan so far.
    """
    core = core_of(instance)
    options = solve_options(method, time_limit, gap, seed, threads, start, move_cost, wake_cost)
    if hold_shares is not None:
        options.hold_shares = _shares_to_hold(hold_shares)
    if hold_awake is not None:
        options.hold_awake = _nodes_to_hold(core, hold_awake)
    options.prices = bool(prices)
    job = Job(lambda tell, stop: _core.solve(core, options, tell, stop))
    wrap = partial(Plan, instance)
    return result_of(job, wrap, wrap, lambda *now: progress and progress(Progress(*now)))


def _shares_to_hold(given: Mapping[Any, float] | Plan | os.PathLike[str]) -> list[_core.Share]:
    if isinstance(given, Plan | os.PathLike):
        return core_plan(given).shares
    if not hasattr(given, "items"):
        raise TypeError(
            f"hold_shares: expected a dict, a Plan or a Path, found {type(given).__name__}"
        )
    return [_core.Share(name, float(share)) for name, share in keyed_by_id(given).items()]


def _nodes_to_hold(
    instance: _core.Instance, given: Iterable[Any] | Plan | os.PathLike[str]
) -> list[str]:
    if isinstance(given, Plan | os.PathLike):
        return _core.awake_nodes(instance, core_plan(given))
    # A text could be a node or a file, and a dict's keys would hold the nodes that it gives a 0.
    if isinstance(given, str) or hasattr(given, "items"):
        raise TypeError(
            f"hold_awake: expected a list of nodes, a Plan or a Path, found {type(given).__name__}"
        )
    return [id_text(node) for node in given]


def solve_options(
    method: str,
    time_limit: float | None,
    gap: float | None,
    seed: int,
    threads: int | None,
    start: PlanLike | None = None,
    move_cost: float | None = None,
    wake_cost: float = 0,
) -> _core.SolveOptions:
    return _core.solve_options(
        method,
        None if time_limit is None else float(time_limit),
        None if gap is None else float(gap),
        seed_of(seed),
        count("threads", threads or 0),
        None if start is None else core_plan(start),
        None if move_cost is None else float(move_cost),
        float(wake_cost),
    )


def result_of(
    job: Job[_Core],
    wrap: Callable[[_Core], _Result],
    plan_of: Callable[[_Core], Plan | None],
    listener: Callable[..., object] = lambda: None,
) -> _Result:
    """Runs the job. Ctrl-C raises Interrupted, if the job had a plan by then."""
    try:
        return wrap(job.run(listener))
    except KeyboardInterrupt:
        if job.outcome.done() and job.outcome.exception() is None:
            core = job.outcome.result()
            if (plan := plan_of(core)) is not None:
                raise Interrupted(plan, wrap(core)) from None
        raise
