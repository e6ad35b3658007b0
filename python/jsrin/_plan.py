from __future__ import annotations

import html
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, Union

from jsrin import _core, _tables
from jsrin._instance import Instance, core_of
from jsrin._values import File, Record, keyed_by_id, parsed, records
from jsrin._verdict import Energy, Verdict, verdict_of

if TYPE_CHECKING:
    import pandas

PlanLike: TypeAlias = Union["Plan", Mapping[str, Any], File]


@dataclass(frozen=True)
class Changes:
    """How a plan differs from the one that it started from, by id.

    Attributes:
        moved: Users whom both plans admit, with different routes or stages.
        dropped: Users of the instance whom only the earlier plan admits.
        woken: Nodes, links and resources that are awake only in the later plan.
    """

    moved: list[str]
    dropped: list[str]
    woken: list[str]


class Plan:
    """A plan for an instance, from `solve`, from a plan file or from a dict in the plan format.

    A dict or a file needs only `assignments`, and `shares` under global sharing. The totals are
    always the checker's; `check` tells whether the plan is valid. Printing a plan gives its
    summary. A `Plan` of another instance keeps its shares and assignments, but not its bound or
    status.

    Attributes:
        instance: The instance that it is a plan for.
    """

    def __init__(self, instance: Instance, plan: PlanLike | _core.Plan) -> None:
        core_of(instance)
        self.instance = instance
        self._core = core_plan_for(instance, plan)

    @property
    def method(self) -> str:
        """The method that made it."""
        return self._core.method

    @property
    def status(self) -> str:
        """Either "optimal", when a gap of 1e-4 is proven, or "feasible"."""
        return self._core.status

    @property
    def objective(self) -> float:
        """The admitted users' worth, less the energy."""
        return self._verdict.objective

    @property
    def accepted(self) -> int:
        """How many users are admitted."""
        return self._verdict.accepted

    @property
    def energy(self) -> Energy:
        """The energy, in all and by kind."""
        return self._verdict.energy

    @property
    def bandwidth(self) -> float:
        """The sum of the rates on all the links that the admitted users cross."""
        return self._verdict.bandwidth

    @property
    def awake_servers(self) -> dict[str, int]:
        """For each node, by id. One that sleeps has 0."""
        return self._verdict.awake_servers

    @property
    def kind_load(self) -> dict[str, dict[str, float]]:
        """For each kind, such as "gpu", what the stages on each node take of it."""
        return self._verdict.kind_load

    @property
    def resource_load(self) -> dict[str, float]:
        """For each resource, by id, what all slices use of it. One that sleeps has 0."""
        return self._verdict.resource_load

    @property
    def bound(self) -> float | None:
        """No valid plan has a higher objective. None if nothing is proven, or under a hold."""
        return self._core.bound

    @property
    def gap(self) -> float | None:
        """(bound - objective) / energy."""
        return self._core.gap

    @property
    def energy_gap(self) -> float | None:
        """Where users are rejected: no plan for as many saves more than this part of the energy."""
        return self._core.energy_gap

    @property
    def max_accepted(self) -> int | None:
        """No valid plan admits more users, where that was proven."""
        return self._core.max_accepted

    @property
    def max_weight(self) -> float | None:
        """Where users are rejected and weights differ: no valid plan admits more weight."""
        return self._core.max_weight

    @property
    def weight_gap(self) -> float | None:
        """The part of `max_weight` that this plan does not admit."""
        return self._core.weight_gap

    @property
    def moved(self) -> int | None:
        """How many users' routes differ from those of the plan that the solve started from."""
        return self._core.moved

    @property
    def changes(self) -> Changes | None:
        """Who was moved or dropped and what was woken, if the solve started from a plan."""
        core = self._core.changes
        return None if core is None else Changes(core.moved, core.dropped, core.woken)

    @property
    def notes(self) -> list[str]:
        """Limits that the method ran into."""
        return self._core.notes

    @cached_property
    def shares(self) -> dict[str, float]:
        """Each slice's share. There are none under local sharing."""
        return dict(self.to_dict().get("shares", {}))

    @cached_property
    def assignments(self) -> list[Record]:
        """For each admitted user: `user`, `route`, `compute` and `delay`.

        One with a chain also has `stages`: the position in `route` of each.
        """
        return list(self.to_dict()["assignments"])

    @cached_property
    def rejected(self) -> list[Record]:
        """For each other user: `user`, `reason`, and the `quota` or the `kind` that is short."""
        return list(self.to_dict().get("rejected", []))

    @cached_property
    def held(self) -> Record | None:
        """What the solve held fixed, as `shares` and `awake`, and what it proved of such plans.

        That is `status`, `bound`, `gap` and the like, which the plan itself then leaves empty.
        """
        held: Record | None = self.to_dict().get("held")
        return held

    @cached_property
    def prices(self) -> list[Record] | None:
        """With `prices=True`: what one more unit of capacity is worth, in the energy's unit.

        Each has a `node`, a `resource`, or `from` and `to`, with its `price`, and in `slices` that
        of more room for one slice. A place that is not listed has a price of 0, or sleeps.
        """
        prices: list[Record] | None = self.to_dict().get("prices")
        return prices

    @cached_property
    def _verdict(self) -> Verdict:
        return check(self.instance, self)

    @cached_property
    def _checked(self) -> _core.Plan:
        return _core.as_checked(core_of(self.instance), self._core)

    def to_dict(self) -> Record:
        """A new copy in the plan format."""
        data: Record = json.loads(self._checked.to_json())
        return data

    def to_pandas(
        self,
        table: Literal[
            "users",
            "nodes",
            "links",
            "stages",
            "kinds",
            "resources",
            "access",
            "config_nodes",
            "config_links",
            "config_resources",
            "config_awake",
        ] = "users",
    ) -> pandas.DataFrame:
        """A row for each user, or for each slice on each node, link or resource. Needs pandas.

        A duplex link has rows for each direction. "stages" has a row for each stage that runs,
        and "kinds" one for each kind on each node that has some or is asked for some. "access"
        has one for each resource that each way in uses. Those that start with "config_" are the
        tables for engineering that `--tables` writes: quotas in percent, and what is awake.
        """
        return _tables.plan_table(table, self.instance, self._core)

    def save(self, file: File) -> None:
        """Writes the plan as JSON, whole or not at all."""
        _core.write_plan(file, self._checked)

    def __str__(self) -> str:
        return _core.summarize(core_of(self.instance), self._core).rstrip("\n")

    def __repr__(self) -> str:
        return f"<jsrin.Plan: {self.accepted} admitted, energy {self.energy.total:.8g}>"

    def _repr_html_(self) -> str:
        picture = _core.map_svg(core_of(self.instance), self._core)
        return f"<div><pre>{html.escape(str(self))}</pre>{picture}</div>"

    def __getstate__(self) -> tuple[Instance, str]:
        return self.instance, self._core.to_json()

    def __setstate__(self, state: tuple[Instance, str]) -> None:
        self.instance = state[0]
        self._core = _core.parse_plan(state[1], "pickle")


def core_plan(plan: PlanLike | _core.Plan) -> _core.Plan:
    if isinstance(plan, _core.Plan):
        return plan
    if isinstance(plan, Plan):
        return plan._core
    if isinstance(plan, str | os.PathLike):
        return _core.read_plan(plan)
    if not isinstance(plan, Mapping):
        raise TypeError(f"expected a Plan, a dict or a file, found {type(plan).__name__}")
    data = dict(plan)
    for key in data.keys() & {"assignments", "rejected"}:
        data[key] = records(key, data[key])
    if "shares" in data:
        data["shares"] = keyed_by_id(data["shares"])
    return parsed(lambda text: _core.parse_plan(text, "plan"), data)


def core_plan_for(instance: Instance, plan: PlanLike | _core.Plan) -> _core.Plan:
    """The totals and the bound of a Plan hold only for the instance that it was made for."""
    core = core_plan(plan)
    if not isinstance(plan, Plan) or core_of(plan.instance) is core_of(instance):
        return core
    is_same = core_of(plan.instance).to_json() == core_of(instance).to_json()
    return core if is_same else _core.without_claims(core)


def check(instance: Instance, plan: PlanLike) -> Verdict:
    """Judges and scores a plan: ours, a file, or a dict with `assignments` and any `shares`."""
    return verdict_of(core_of(instance), core_plan(plan))
