"""Files for people and for other solvers."""

import os
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

from jsrin import _core
from jsrin._instance import Instance, core_of
from jsrin._plan import Plan, PlanLike, core_plan
from jsrin._values import File


def report(
    instance: Instance,
    plans: PlanLike | list[PlanLike] | Mapping[str, PlanLike],
    output: File | None = None,
) -> str:
    """Returns one HTML page that works offline, and writes it to `output` if that is given.

    A list of plans, or a dict that names them, is also compared side by side.
    """
    if isinstance(plans, list | tuple):
        named = [("", plan) for plan in plans]
    elif isinstance(plans, Mapping) and "assignments" not in plans:
        named = list(plans.items())
    else:
        named = [("", plans)]
    cores = [(name, core_plan(plan)) for name, plan in named]
    page = _core.report_html(core_of(instance), cores)
    for number, (name, core) in enumerate(cores, 1):
        if _core.check(core_of(instance), core).violations:
            doubt = f"{name or f'plan {number}'} is not valid for this instance; the page says why"
            warnings.warn(doubt, stacklevel=2)
    return saved(page, output)


def compare(plans: Sequence[Plan] | Mapping[str, Plan], output: File | None = None) -> str:
    """Like `report`, for plans of different instances of one network, such as two years'.

    The page has them side by side, and maps what changes from one to another. Each plan is shown
    with its own `instance`. A dict names them.
    """
    named = list(plans.items()) if isinstance(plans, Mapping) else [("", plan) for plan in plans]
    if not all(isinstance(plan, Plan) for _, plan in named):
        raise _core.InputError("plans: each needs its instance; give jsrin.Plan(instance, plan)")
    scenarios = [(str(name), core_of(plan.instance), core_plan(plan)) for name, plan in named]
    page = _core.scenarios_html(scenarios)
    for number, (name, instance, plan) in enumerate(scenarios, 1):
        if _core.check(instance, plan).violations:
            warnings.warn(f"{name or f'plan {number}'} is not valid for its instance", stacklevel=2)
    return saved(page, output)


def saved(page: str, output: File | None) -> str:
    if output is not None:
        _core.write_file(output, page)
    return page


def export(
    instance: Instance, output: File, model: Literal["route", "flow", "paper"] = "route"
) -> None:
    """Writes the instance as a MILP, to a file whose name ends in .lp or .mps.

    "flow" lists no routes, so it takes any instance.
    """
    ending = Path(output).suffix.lower()
    if model not in ("route", "flow", "paper"):
        raise _core.InputError(f"model: expected paper, route or flow, found {model!r}")
    if ending not in (".lp", ".mps"):
        raise _core.InputError(f"{os.fspath(output)}: end the name in .lp or .mps")
    text = _core.export_model(core_of(instance), _core.Model[model], ending == ".mps")
    _core.write_file(output, text)
