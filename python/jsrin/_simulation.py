"""Playing arrivals, moves and departures event by event."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeAlias

from jsrin import _core
from jsrin._background import Job
from jsrin._core import UserRequest
from jsrin._instance import Instance
from jsrin._live import LiveLedger, PlacementLike, core_shares, wrap_ledger
from jsrin._loading import options_of_load, table_input
from jsrin._timeline import Duration, network_input, time_text
from jsrin._values import File, Table, require, seed_of

if TYPE_CHECKING:
    import pandas

OwnPolicy: TypeAlias = Callable[[LiveLedger, UserRequest], PlacementLike | None]


@dataclass(frozen=True)
class Blocking:
    """The `part` of the arrivals that is blocked, with its 95% interval from `low` to `high`.

    `moves` are those of admitted users, and `dropped` those after which they were turned away.
    """

    part: float
    low: float
    high: float
    arrivals: int
    blocked: int
    moves: int
    dropped: int


@dataclass(frozen=True)
class Simulation:
    """What a policy has achieved after the warm-up. Printing it gives the summary.

    Attributes:
        length: The time, in hours or in the input's plain numbers.
        users: How many were admitted at once, on average.
        energy: Its mean over the time.
        kwh: In all, where the units allow.
        notes: What was read, chosen and filled in.
    """

    blocking: Blocking
    by_slice: dict[str, Blocking]
    shares: dict[str, float]
    length: float
    users: float
    energy: float
    kwh: float | None
    notes: tuple[str, ...] = field(repr=False)
    _summary: str = field(repr=False)
    _rows: str = field(repr=False)

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each step of time, as `jsrin simulate -o` writes it."""
        require("pandas", "pandas")
        import pandas

        from jsrin._study_table import with_dates

        return with_dates(pandas.read_csv(io.StringIO(self._rows)))

    def __str__(self) -> str:
        return self._summary


def simulate(
    network: File | Instance,
    policy: str | OwnPolicy = "greedy",
    *,
    seed: int = 1,
    shares: Mapping[Any, float] | None = None,
    warm_up: Duration | None = None,
    **demand: Any,
) -> Simulation:
    """Admits users one at a time as they come, move and go, as `jsrin simulate` does.

    Args:
        network: A network file or an instance. Random arrivals are copies of its users, if it has
            any.
        policy: "greedy", "prices", "wf" or "random"; or a function of the ledger and a user who
            asks. It returns one of `ledger.placements(user)`, a dict with a `route` and `compute`
            or `stages`, or None to turn the user away. It must not book or release.
        seed: Of the random arrivals, and of the figures that the network lacks.
        shares: By slice, under global sharing. By default those of `wf` for typical users.
        warm_up: A first time that the totals leave out.
        demand: `arrivals`, `lifetime`, `dwell`, `duration`, `step`, `profile`, `scale_rates` and
            `zone` as for `timeline`, and the options of `load`.

    Raises:
        InputError: The input is bad.
        RuleError: Your policy's placement breaks a rule.
    """
    events = load_events(network, seed=seed, **demand)
    setting = events, seed_of(seed), core_shares(shares), time_text(warm_up)
    if isinstance(policy, str):
        job = Job(lambda _, stop: _core.simulate(*setting, policy, stop))
        return simulation_of(job.run(lambda: None), events)
    simulator = _core.Simulator(*setting)
    ledger = wrap_ledger(simulator.ledger)
    while (user := simulator.next()) is not None:
        chosen = policy(ledger, user)
        if isinstance(chosen, Mapping) and chosen.get("user", user.id) == user.id:
            chosen = {**chosen, "user": user}
        simulator.answer(None if chosen is None else ledger._placement(chosen))
    return simulation_of(simulator.result(), events)


def load_events(
    network: File | Instance,
    *,
    arrivals: str | float | None = None,
    lifetime: Duration | None = None,
    dwell: Duration | None = None,
    duration: Duration | None = None,
    step: Duration | None = None,
    profile: File | Table | None = None,
    scale_rates: bool = False,
    zone: str | None = None,
    **loading: Any,
) -> _core.Events:
    options = _core.PeriodOptions(
        step=time_text(step),
        duration=time_text(duration),
        profile=table_input("profile", profile),
        links=None,
        arrivals=time_text(arrivals),
        lifetime=time_text(lifetime),
        dwell=time_text(dwell),
        zone="" if zone is None else str(zone),
        scale_rates=bool(scale_rates),
        tariff=None,
    )
    events = _core.load_events(network_input(network), options_of_load(loading), options)
    for doubt in events.warnings:
        warnings.warn(doubt, stacklevel=3)
    return events


def simulation_of(core: _core.Simulation, events: _core.Events) -> Simulation:
    return Simulation(
        Blocking(*core.blocking),
        {slice: Blocking(*fields) for slice, fields in core.by_slice},
        core.shares,
        core.length,
        core.users,
        core.energy,
        core.kwh,
        tuple(events.notes),
        core.summary().rstrip("\n"),
        core.to_csv(),
    )
