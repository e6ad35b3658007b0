"""A plan as pandas tables."""

from __future__ import annotations

import io
import json
import math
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
    "stages": ("user", "slice", "stage", "name", "node", "work", "rate_in", "rate_out", "needs"),
    "kinds": ("node", "kind", "load", "has"),
    "resources": ("resource", *_LOAD_COLUMNS, "guaranteed", "energy", "activation"),
    "access": ("user", "slice", "node", "chosen", "resource", "amount"),
}
_VERSION_2_COLUMNS = {
    "users": ("quota",),
    "nodes": ("guaranteed", "servers", "awake_servers"),
    "links": ("guaranteed", "duplex"),
}
_CHAIN_COLUMNS = ("to", "stages", "kind")
_LINK_RESOURCE_COLUMNS = ("activation", "uses")
_CONFIG_KINDS = {
    "config_nodes": _core.PlaceKind.node,
    "config_links": _core.PlaceKind.link,
    "config_resources": _core.PlaceKind.resource,
    "config_awake": None,
}
# An SD such as 000001 is a name, and no number.
_CONFIG_NAMES = ("node", "link", "resource", "place", "link_id", "from", "to", "slice", "sst", "sd")


def plan_table(table: str, instance: Instance, plan: _core.Plan) -> pandas.DataFrame:
    require("pandas", "pandas")
    import pandas

    if table in _CONFIG_KINDS:
        text = io.StringIO(_core.config_csv(core_of(instance), plan, _CONFIG_KINDS[table]))
        types = dict.fromkeys(_CONFIG_NAMES, str)
        return pandas.read_csv(text, dtype=types, keep_default_na=False, na_values=[""])
    if table not in _COLUMNS:
        *others, last = *_COLUMNS, *_CONFIG_KINDS
        raise _core.InputError(f"table: expected {', '.join(others)} or {last}, found {table!r}")
    core, data = core_of(instance), instance.to_dict()
    verdict = _core.check(core, plan)
    if table == "users":
        rows = _user_rows(data, json.loads(plan.to_json()), verdict)
    elif table == "stages":
        rows = list(_stage_rows(data, json.loads(plan.to_json())))
    elif table == "access":
        rows = list(_access_rows(data, json.loads(plan.to_json())))
    elif table == "kinds":
        rows = list(_kind_rows(data, verdict))
    else:
        loads = _core.slice_loads(core, plan, verdict, table)
        rows = list(_load_rows(table, data, loads, verdict.servers))
    added = list(_VERSION_2_COLUMNS.get(table, ())) if core.version > 1 else []
    if table == "users" and any("chain" in user for user in data["users"]):
        added += _CHAIN_COLUMNS
    if table == "links" and any("activation" in link or "uses" in link for link in data["links"]):
        added += _LINK_RESOURCE_COLUMNS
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
            elif table == "resources":
                row["resource"] = item["id"]
                if item.get("capacity") is None:
                    row |= {"capacity": math.inf, "limit": math.inf}
            elif is_return:
                row |= {"from": item["to"], "to": item["from"]}
            usual = {"servers": 1, "duplex": False, "energy": 0, "activation": 0, "uses": {}}
            yield usual | item | row


def _access_rows(instance: Record, plan: Record) -> Iterator[Record]:
    starts = {row["user"]: row["route"][:1] for row in plan["assignments"]}
    for user in instance["users"]:
        for way in user.get("access", ()):
            row = {"user": user["id"], "slice": user["slice"], "node": way["node"]}
            row["chosen"] = starts.get(user["id"]) == [way["node"]]
            for resource, amount in (way.get("uses") or {None: 0}).items():
                yield row | {"resource": resource, "amount": amount * user["rate"]}


def _stage_rows(instance: Record, plan: Record) -> Iterator[Record]:
    users = {user["id"]: user for user in instance["users"]}
    for row in plan["assignments"]:
        user = users.get(row["user"], {})
        rate, route = user.get("rate"), row["route"]
        # A plan that breaks the rules may place too few stages, or place one off its route.
        placed = zip(user.get("chain", ()), row.get("stages", ()), strict=False)
        for number, (stage, position) in enumerate(placed):
            rates = {"rate_in": rate, "rate_out": stage.get("rate", rate)}
            node = route[position] if position < len(route) else None
            where = {"user": user["id"], "slice": user["slice"], "stage": number, "node": node}
            yield {"needs": {}} | stage | where | rates
            rate = rates["rate_out"]


def _kind_rows(instance: Record, verdict: _core.Verdict) -> Iterator[Record]:
    for kind, loads in zip(verdict.kinds, verdict.kind_load, strict=True):
        for node, load in zip(instance["nodes"], loads, strict=True):
            has = node.get("has", {}).get(kind, 0)
            if has or load:
                yield {"node": node["id"], "kind": kind, "load": load, "has": has}


def _user_rows(instance: Record, plan: Record, verdict: _core.Verdict) -> list[Record]:
    outcomes = {row["user"]: row for row in plan.get("rejected", [])}
    for row, delay in zip(plan["assignments"], verdict.delays, strict=True):
        outcomes[row["user"]] = row | {"accepted": True, "delay": delay}
    rows = [
        user | {"user": user["id"], "accepted": False} | outcomes.get(user["id"], {})
        for user in instance["users"]
    ]
    for row in rows:
        if "access" in row and row.get("route"):
            row["node"] = row["route"][0]
    return rows
