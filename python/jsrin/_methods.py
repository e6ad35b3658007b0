"""Python functions as methods of a sweep."""

import inspect
import json
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias

from jsrin import _core
from jsrin._instance import wrap_instance
from jsrin._plan import Plan, PlanLike, core_plan_for
from jsrin._values import is_missing

Function: TypeAlias = Callable[..., PlanLike | tuple[PlanLike, Mapping[str, float | None]]]
_Outcome: TypeAlias = tuple[_core.Plan, dict[str, float]] | str
CoreMethod: TypeAlias = Callable[
    [_core.Instance, int, int, float | None, float | None, dict[str, str]], _Outcome
]

_BUILT_IN = ("search", "exact", "cloud-only", "paper-milp")


def core_methods(functions: Mapping[str, Function]) -> dict[str, CoreMethod]:
    return {name: _core_method(function) for name, function in functions.items()}


def require_takers(parameters: Iterable[str], functions: Mapping[str, Function]) -> None:
    """A mistyped parameter would leave each function at its default in every run."""
    for name in parameters:
        if functions and not any(_takes(function)(name) for function in functions.values()):
            raise _core.InputError(f"vary: no function takes the keyword {name!r}")


def _takes(function: Function) -> Callable[[str], bool]:
    named = inspect.signature(function).parameters
    takes_all = any(parameter.kind is parameter.VAR_KEYWORD for parameter in named.values())
    return lambda keyword: takes_all or keyword in named


def _plan_and_measures(result: Any) -> tuple[PlanLike, dict[str, float]]:
    if not isinstance(result, tuple):
        return result, {}
    if len(result) != 2 or not hasattr(result[1], "items"):
        raise TypeError("expected a plan, or a plan and a dict of measures")
    measures = {}
    for name, value in result[1].items():
        if not (is_missing(value) or hasattr(value, "__float__")) or isinstance(value, str):
            raise TypeError(f"the measure {name!r} is no number, but a {type(value).__name__}")
        # What cannot be encoded is then refused as a name.
        text = str(name).encode(errors="replace").decode()
        measures[text] = math.nan if is_missing(value) else float(value)
    return result[0], measures


def _core_method(function: Function) -> CoreMethod:
    takes = _takes(function)

    def call(
        instance: _core.Instance,
        seed: int,
        threads: int,
        time_limit: float | None,
        gap: float | None,
        parameters: dict[str, str],
    ) -> _Outcome:
        offered = {"seed": seed, "threads": threads, "time_limit": time_limit, "gap": gap}
        offered |= {name: json.loads(text) for name, text in parameters.items()}
        options = {key: value for key, value in offered.items() if takes(key)}
        try:
            given = wrap_instance(instance)
            plan, measures = _plan_and_measures(function(given, **options))
            core = core_plan_for(given, plan)
            # As a dict or a file, a plan of our solvers no longer tells what its bound is for.
            is_untold = not isinstance(plan, Plan) and core.method in _BUILT_IN
            return _core.without_claims(core) if is_untold else core, measures
        except (Exception, SystemExit) as error:
            # No traceback: its paths would make a worker's row differ from a local one.
            return f"{type(error).__name__}: {error}".encode(errors="replace").decode()

    return call


def name_functions(spec: Mapping[str, Any], functions: dict[str, Function]) -> dict[str, Any]:
    """Replaces each function among the spec's methods by its name, and adds it to `functions`."""

    def name_of(function: Function, name: str | None) -> str:
        name = name or getattr(function, "__name__", type(function).__name__)
        if functions.setdefault(name, function) is not function:
            raise _core.InputError(f"methods: two functions have the name {name!r}")
        return name

    def entry(method: Any) -> Any:
        if callable(method):
            method = {"function": method}
        if isinstance(method, Mapping) and callable(method.get("function")):
            return {**method, "function": name_of(method["function"], method.get("name"))}
        return method

    named = {"format": "jsrin-sweep/1", **spec}
    if isinstance(spec.get("methods"), list | tuple):
        named["methods"] = [entry(method) for method in spec["methods"]]
    return named
