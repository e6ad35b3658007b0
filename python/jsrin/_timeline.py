"""Planning period after period."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from datetime import timedelta
from typing import TYPE_CHECKING, TypeAlias

from jsrin import _core
from jsrin._background import Job
from jsrin._instance import Instance, core_of, wrap_instance
from jsrin._loading import (
    ChainOptions,
    Parallel,
    Radio,
    Sharing,
    Sleep,
    import_options,
    table_input,
)
from jsrin._plan import Plan, PlanLike, core_plan
from jsrin._solving import result_of, solve_options
from jsrin._values import File, Table, require

if TYPE_CHECKING:
    from jsrin._study_table import StudyTable

Duration: TypeAlias = str | float | timedelta
Policy: TypeAlias = Callable[[Instance, Plan | None], PlanLike]


def timeline(
    network: File | Instance | Iterable[Instance],
    method: str = "search",
    *,
    policy: Policy | None = None,
    on_plan: Callable[[int, Plan], object] | None = None,
    step: Duration | None = None,
    duration: Duration | None = None,
    profile: File | Table | None = None,
    scale_rates: bool = False,
    tariff: File | Table | None = None,
    arrivals: str | float | None = None,
    lifetime: Duration | None = None,
    dwell: Duration | None = None,
    zone: str | None = None,
    users: File | Table | None = None,
    nodes: File | Table | None = None,
    links: File | Table | None = None,
    slices: File | Table | None = None,
    draw_users: int | None = None,
    cloud: Hashable | list[Hashable] | None = None,
    preset: File | None = None,
    set: Mapping[str, float] | None = None,
    map: Mapping[str, str] | None = None,
    parallel: Parallel = "merge",
    sharing: Sharing | None = None,
    quotas: File | Table | None = None,
    duplex: bool = False,
    whole: bool = False,
    chains: File | Table | None = None,
    kinds: str | Iterable[str] = (),
    round_trip: bool = False,
    targets: bool = False,
    radio: Radio | None = None,
    sleep: Sleep | None = None,
    keep_ids: bool = False,
    name: str = "",
    baseline: bool = True,
    tables: File | None = None,
    start: PlanLike | None = None,
    move_cost: float | None = None,
    wake_cost: float = 0,
    time_limit: float | None = None,
    gap: float | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> StudyTable:
    """Plans period after period, each from the last, as `jsrin timeline` does. Needs pandas.

    Returns a DataFrame with a row for each period. Its `report(output)` writes the HTML page, and
    its `attrs` hold `summary`, `notes`, `move_cost`, and the `energy`, `energy_if_awake`, `kwh`,
    `cost`, `cost_unit`, `baseline`, `saving` and `gap` of all periods together. Other options are
    those of `load`, and those of `solve` for each period.

    Args:
        network: A network file or an instance, whose demand the other options make change; or a
            list of instances with the same nodes, links and slices, one for each period.
        method: For each period.
        policy: Takes the place of the method. It is called on your thread with each instance and
            the last plan, or None, and returns a plan, or a dict as `Plan` takes it.
        on_plan: Called on your thread with each row's position and its plan.
        step: The length of a period, as in "15min"; by default from the input.
        duration: Of all periods together; by default from the input.
        profile: A load curve with `time`, and `factor` or a column for each slice; or "daily" for
            the built-in one.
        scale_rates: The curve scales each user's demand, in place of removing users.
        tariff: A table of prices or carbon by time, for all that uses energy.
        arrivals: The rate at which users arrive at random, as in "100/h".
        lifetime: Their mean stay; or the longest that a row of `users` without an end holds.
        dwell: Their mean time until they move to a neighbour; by default they stay.
        zone: Of the times that state none, as in "Europe/Berlin"; by default from the others.
        users: A table with `start` and `end`, or with `time`; or a folder of traffic matrices.
        links: A table of the links' figures with their times, as `nodes` may be too.
        baseline: Makes one more plan, of the busiest period, to tell the saving against.
        tables: A folder for each period's quotas, and for what is asleep when.
        start: The plan before the first period.
        move_cost: By default a tenth of a typical user's energy.

    Raises:
        InputError: The input is bad, or a policy's plan breaks a rule.
        Interrupted: On Ctrl-C. Its `result` holds the finished rows.
    """
    require("pandas", "pandas")
    options = solve_options(method, time_limit, gap, seed, threads, start, move_cost, wake_cost)
    inputs = {"users": users, "nodes": nodes, "slices": slices, "quotas": quotas}
    chaining = ChainOptions(whole, chains, kinds, round_trip, targets)
    if isinstance(network, str | os.PathLike | Instance):
        importing = import_options(
            inputs,
            draw_users,
            cloud,
            preset,
            set,
            seed,
            map,
            parallel,
            sharing,
            duplex,
            radio,
            sleep,
        )
        chaining.add_to(importing)
        importing.keep_ids, importing.name = bool(keep_ids) or tables is not None, str(name)
        periods = _core.load_periods(
            network_input(network),
            importing,
            _core.PeriodOptions(
                step=time_text(step),
                duration=time_text(duration),
                profile=table_input("profile", profile),
                links=table_input("links", links),
                arrivals=time_text(arrivals),
                lifetime=time_text(lifetime),
                dwell=time_text(dwell),
                zone="" if zone is None else str(zone),
                scale_rates=bool(scale_rates),
                tariff=table_input("tariff", tariff),
            ),
        )
    else:
        times = (step, duration, arrivals, lifetime, dwell, zone, tariff)
        loading = (*times, *inputs.values(), profile, links, draw_users, cloud, preset, set, map)
        if (
            any((duplex, scale_rates, keep_ids, name))
            or chaining.are_given()
            or any(option is not None for option in (*loading, sharing, radio, sleep))
        ):
            raise _core.InputError("a list of instances takes no options of loading or of time")
        periods = _core.periods_of([core_of(instance) for instance in network])
    for doubt in periods.warnings:
        warnings.warn(doubt, stacklevel=2)
    return _Run(periods, options, policy, on_plan, start, bool(baseline), tables).table()


def time_text(time: Duration | None) -> str:
    return "" if time is None else str(time)


def _amounts(used: _core.Consumption | None) -> dict[str, float | None] | None:
    return None if used is None else {"energy": used.energy, "kwh": used.kwh, "cost": used.cost}


def network_input(network: File | Instance) -> _core.Input:
    if isinstance(network, Instance):
        return _core.Input("instance", core_of(network).to_json())
    return _core.Input(network, None)


class _Run:
    """Passes instances and plans between the engine's thread and the caller's functions."""

    def __init__(
        self,
        periods: _core.Periods,
        options: _core.SolveOptions,
        policy: Policy | None,
        on_plan: Callable[[int, Plan], object] | None,
        start: PlanLike | None,
        baseline: bool,
        tables: File | None,
    ) -> None:
        self._periods = periods
        self._on_plan = on_plan
        # Only a Plan knows the instance that it was made for.
        self._start = start if isinstance(start, Plan) else options.start
        self._last: Plan | None = None
        ask = None if policy is None else lambda instance: self._ask(policy, instance)
        self._job = Job(
            lambda _, stop: _core.timeline(
                periods, options, ask, self._keep, baseline, tables, stop
            )
        )

    def table(self) -> StudyTable:
        return result_of(self._job, self._table_of, lambda _: self._last)

    def _ask(self, policy: Policy, core: _core.Instance) -> _core.Plan | None:
        instance = wrap_instance(core)
        last = self._last or self._start
        earlier = Plan(instance, last) if isinstance(last, _core.Plan) else last
        return self._job.ask(lambda: core_plan(policy(instance, earlier)))

    def _keep(self, row: int, instance: _core.Instance, core: _core.Plan) -> None:
        plan = self._last = Plan(wrap_instance(instance), core)
        if on_plan := self._on_plan:
            self._job.ask(lambda: on_plan(row, plan))

    def _table_of(self, day: _core.Timeline) -> StudyTable:
        from jsrin._study_table import study_table, with_dates

        figures = {key: getattr(day, key) for key in ("energy", "energy_if_awake", "kwh", "gap")}
        figures |= {"cost": day.used.cost, "cost_unit": day.cost_unit}
        figures |= {"baseline": _amounts(day.baseline), "saving": _amounts(day.saving)}
        return with_dates(study_table(day, notes=self._periods.notes + day.notes, **figures))
