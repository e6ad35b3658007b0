"""Python functions as methods of a sweep."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from jsrin import _core
from jsrin._instance import wrap_instance
from jsrin._plan import Plan, PlanLike, core_plan_for

Function: TypeAlias = Callable[..., PlanLike]
CoreMethod: TypeAlias = Callable[
    [_core.Instance, int, int, float | None, float | None], _core.Plan | str
]

_BUILT_IN = ("search", "exact", "cloud-only", "paper-milp")


def core_methods(functions: Mapping[str, Function]) -> dict[str, CoreMethod]:
    return {name: _core_method(function) for name, function in functions.items()}


def _core_method(function: Function) -> CoreMethod:
    parameters = inspect.signature(function).parameters
    takes_all = any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values())

    def call(
        instance: _core.Instance,
        seed: int,
        threads: int,
        time_limit: float | None,
        gap: float | None,
    ) -> _core.Plan | str:
        offered = {"seed": seed, "threads": threads, "time_limit": time_limit, "gap": gap}
        options = {key: value for key, value in offered.items() if takes_all or key in parameters}
        try:
            given = wrap_instance(instance)
            plan = function(given, **options)
            core = core_plan_for(given, plan)
            # As a dict or a file, a plan of our solvers no longer tells what its bound is for.
            is_untold = not isinstance(plan, Plan) and core.method in _BUILT_IN
            return _core.without_claims(core) if is_untold else core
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
