"""A plan as pandas tables."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import TYPE_CHECKING, TypeAlias

from jsrin import _core
from jsrin._instance import Instance, core_of
from jsrin._values import Record, require

if TYPE_CHECKING:
    import pandas

_SliceLoad: TypeAlias = tuple[int, bool, float, float, float]

_LOAD_COLUMNS = ("slice", "load", "limit", "capacity")
_COLUMNS = {
    "users": (
        *("user", "slice", "node", "rate", "max_delay"),
        *("accepted", "reason", "route", "compute", "delay"),
    ),
    "nodes": ("node", *_LOAD_COLUMNS),
    "links": ("from", "to", *_LOAD_COLUMNS),
}
_VERSION_2_COLUMNS = {
    "users": ("quota",),
    "nodes": ("guaranteed", "servers", "awake_servers"),
    "links": ("guaranteed", "duplex"),
}


def plan_table(table: str, instance: Instance, plan: _core.Plan) -> pandas.DataFrame:
    require("pandas", "pandas")
    import pandas

    if table not in _COLUMNS:
        raise _core.InputError(f"table: expected users, nodes or links, found {table!r}")
    core, data = core_of(instance), instance.to_dict()
    verdict = _core.check(core, plan)
    if table == "users":
        rows = _user_rows(data, json.loads(plan.to_json()), verdict)
    else:
        loads = _core.slice_loads(core, plan, verdict, table == "links")
        rows = list(_load_rows(table, data, loads, verdict.servers))
    added = _VERSION_2_COLUMNS[table] if core.version > 1 else ()
    return pandas.DataFrame(rows, columns=[*_COLUMNS[table], *added])


def _load_rows(
    table: str, instance: Record, loads: list[list[_SliceLoad]], awake: list[int]
) -> Iterator[Record]:
    for part, slice_loads in zip(instance["slices"], loads, strict=True):
        for place, is_return, load, guaranteed, limit in slice_loads:
            item = instance[table][place]
            row = {"slice": part["id"], "load": load, "guaranteed": guaranteed, "limit": limit}
            if table == "nodes":
                row |= {"node": item["id"], "awake_servers": awake[place]}
            elif is_return:
                row |= {"from": item["to"], "to": item["from"]}
            yield {"servers": 1, "duplex": False} | item | row


def _user_rows(instance: Record, plan: Record, verdict: _core.Verdict) -> list[Record]:
    outcomes = {row["user"]: row for row in plan.get("rejected", [])}
    for row, delay in zip(plan["assignments"], verdict.delays, strict=True):
        outcomes[row["user"]] = row | {"accepted": True, "delay": delay}
    return [
        user | {"user": user["id"], "accepted": False} | outcomes.get(user["id"], {})
        for user in instance["users"]
    ]
