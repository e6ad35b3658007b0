"""What becomes of a plan when links, nodes and resources fail."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

from jsrin import _core
from jsrin._background import Job
from jsrin._instance import Instance, core_of, wrap_instance
from jsrin._loading import table_input
from jsrin._plan import Plan, PlanLike
from jsrin._solving import result_of, solve_options
from jsrin._values import File, Table, id_text, require

if TYPE_CHECKING:
    from jsrin._study_table import StudyTable

Fail: TypeAlias = Literal["links", "nodes", "resources", "all", "none"]


def failures(
    instance: Instance,
    method: str = "search",
    *,
    plan: PlanLike | None = None,
    fail: Fail | None = None,
    groups: File | Table | None = None,
    only: str | Sequence[str] = (),
    replan: bool = False,
    no_wake: bool = False,
    move_cost: float | None = None,
    wake_cost: float = 0,
    time_limit: float | None = None,
    gap: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    on_plan: Callable[[int, Plan], object] | None = None,
) -> StudyTable:
    """Fails each link, node and resource in turn, as `jsrin failures` does. Needs pandas.

    Returns a DataFrame with a row for each failure. Its `report(output)` writes the HTML page, and
    its `attrs` hold `summary`, `notes` and `move_cost`. Other options are those of `solve`, for
    each plan made.

    Args:
        instance: The network and its users.
        method: For each plan made.
        plan: The plan that is put to the test; without it, one is made.
        fail: What fails in turn, before the groups; by default all.
        groups: A table of links, nodes and resources that fail together.
        only: In place of `fail`, this link (as "A-B"), node, resource or group, or these.
        replan: Lets everything change, and not only the routes of those who are hit.
        no_wake: Recovers only on what the plan has awake.
        move_cost: With `replan`; by default a tenth of a typical user's energy.
        on_plan: Called on your thread, in any order, with a row's position and the plan after it.

    Raises:
        InputError: The plan does not fit the instance, or a name is unknown.
        Interrupted: On Ctrl-C. Its `result` holds the finished rows.
    """
    require("pandas", "pandas")
    from jsrin._study_table import study_table

    core = core_of(instance)
    tried = choose_failures(instance, fail, groups, only, usual="all")
    options = solve_options(method, time_limit, gap, seed, threads, plan, move_cost, wake_cost)

    def hand_over(row: int, failed: _core.Instance, after: _core.Plan) -> None:
        job.ask(lambda: on_plan and on_plan(row, Plan(wrap_instance(failed), after)))

    # Without a listener, a failure that hits nobody needs no plan.
    listener = None if on_plan is None else hand_over
    manner = bool(replan), bool(no_wake)
    job = Job(lambda _, stop: _core.failures(core, tried, options, *manner, listener, stop))
    return result_of(
        job,
        study_table,
        lambda study: Plan(instance, study.plan),
    )


def choose_failures(
    instance: Instance,
    fail: Fail | None,
    groups: File | Table | None,
    only: str | Sequence[str],
    usual: Fail,
) -> list[_core.Failure]:
    names = [id_text(name) for name in (only if isinstance(only, list | tuple) else [only])]
    kinds = None if fail is None else str(fail)
    chosen = _core.choose_failures(
        core_of(instance), kinds, table_input("groups", groups), names, usual
    )
    if chosen and any(re.search(r"merged \d+ parallel link", note) for note in instance.notes):
        warnings.warn(
            'parallel links were merged, so they fail as one; load them with parallel="keep"',
            stacklevel=3,
        )
    return chosen
