"""How far demand can grow."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from jsrin import _core
from jsrin._background import Job
from jsrin._failures import Fail, choose_failures
from jsrin._instance import Instance, core_of, wrap_instance
from jsrin._plan import Plan
from jsrin._solving import result_of, solve_options
from jsrin._values import File, Table, count, id_text, require

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False)
class Headroom:
    """How far demand can grow until someone is rejected. Printing it gives its summary.

    Attributes:
        factor: On every rate and work. Under 1, the network is overloaded.
        limit: Above it, no plan admits everyone. It is infinite if none is proven.
        plan: Admits everyone at `factor`; its `instance` has the grown demand.
        left_out: Users for whom less demand makes no room. The figures hold for the others.
        failure: The one that allows the least growth, if any does.
        bottlenecks: The `kind` and `name` of what holds the growth back, the tightest first. For an
            instance of version 2, also the `place` of a slice's minimum or maximum.
        upgrades: The `kind` and `name` of a node, link or resource, and the `factor` once its
            capacity is doubled; the best first.
        notes: Limits that the search ran into.
        cut_off: Each `failure` under which no factor would admit some `users`, and how many they
            are, the most first. The factor is that of the others.
        together: Where no single upgrade gains much, a few that do when they are all made. It has
            the columns of `upgrades`, and in each row the factor that they reach together.
    """

    factor: float
    limit: float
    plan: Plan = field(repr=False)
    left_out: list[str] = field(repr=False)
    failure: str | None
    bottlenecks: pandas.DataFrame = field(repr=False)
    upgrades: pandas.DataFrame = field(repr=False)
    notes: list[str] = field(repr=False)
    cut_off: pandas.DataFrame = field(repr=False)
    together: pandas.DataFrame = field(repr=False)
    _summary: str = field(repr=False)

    def __str__(self) -> str:
        return self._summary.rstrip("\n")


def headroom(
    instance: Instance,
    method: str = "search",
    *,
    slice: str | None = None,
    fail: Fail | None = None,
    groups: File | Table | None = None,
    only: str | Sequence[str] = (),
    upgrades: int = 3,
    time_limit: float | None = None,
    gap: float | None = None,
    seed: int = 1,
    threads: int | None = None,
) -> Headroom:
    """Finds how far demand can grow and what to upgrade, as `jsrin headroom` does. Needs pandas.

    Other options are those of `solve`, for each plan made.

    Args:
        instance: The network and its users.
        method: For each plan made.
        slice: Lets only this slice's demand grow.
        fail: The growth must also survive each of these failures; by default none.
        groups: And those of this table, as in `failures`.
        only: Or only these, as in `failures`.
        upgrades: The most to rank.
        gap: Stops once the factor is this near its limit; 0.01 is 1%.

    Raises:
        InputError: An option is bad, or a name is unknown.
        Interrupted: On Ctrl-C. Its `result` holds the factor and the limit so far.
    """
    require("pandas", "pandas")
    arguments = (
        core_of(instance),
        solve_options(method, time_limit, gap, seed, threads),
        "" if slice is None else id_text(slice),
        choose_failures(instance, fail, groups, only, usual="none"),
        count("upgrades", upgrades),
    )
    return result_of(Job(lambda _, stop: _core.headroom(*arguments, stop)), _wrap, _plan_of)


def _plan_of(core: _core.Headroom) -> Plan:
    return Plan(wrap_instance(core.instance), core.plan)


def _wrap(core: _core.Headroom) -> Headroom:
    import pandas

    data = json.loads(core.to_json())
    places = ["place"] if core.instance.version > 1 else []

    def table(key: str, *columns: str) -> pandas.DataFrame:
        ids = ["link_id"] if any("link_id" in row for row in data[key]) else []
        return pandas.DataFrame(data[key], columns=["kind", "name", *columns, *ids])

    return Headroom(
        factor=float(data["factor"]),
        limit=math.inf if data["limit"] is None else float(data["limit"]),
        plan=_plan_of(core),
        left_out=data["left_out"],
        failure=data.get("failure"),
        bottlenecks=table("bottlenecks", *places),
        upgrades=table("upgrades", "factor"),
        together=table("together", "factor"),
        notes=data["notes"],
        cut_off=pandas.DataFrame(data["cut_off"], columns=["failure", "users"]),
        _summary=core.summary(),
    )
