"""Instances from files and from the generator."""

import csv
import io
import json
import os
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeAlias

from jsrin import _core
from jsrin._instance import Instance, wrap_instance
from jsrin._values import File, Record, Table, as_frame, count, id_text, records, seed_of

Parallel: TypeAlias = Literal["merge", "keep"]
Sharing: TypeAlias = Literal["global", "local"]
Radio: TypeAlias = Literal["urban-macro", "urban-micro"]
Sleep: TypeAlias = Literal["links", "routers", "all"]


class ChainOptions(NamedTuple):
    """The keywords of `load` that give users chains."""

    whole: bool
    chains: File | Table | None
    kinds: str | Iterable[str]
    round_trip: bool
    targets: bool

    def are_given(self) -> bool:
        return self.chains is not None or any(
            (self.whole, self.kinds, self.round_trip, self.targets)
        )

    def add_to(self, options: _core.ImportOptions) -> None:
        options.whole = bool(self.whole)
        options.chains = table_input("chains", self.chains)
        options.kinds = [self.kinds] if isinstance(self.kinds, str) else list(map(str, self.kinds))
        options.round_trip = bool(self.round_trip)
        options.targets = bool(self.targets)


def generate(
    *,
    nodes: int = 12,
    users: int = 15,
    slices: int | None = None,
    preset: File = "paper",
    set: Mapping[str, float] | None = None,
    seed: int = 1,
) -> Instance:
    """Draws a three-tier network with its users, as `jsrin generate` does.

    Args:
        nodes: How many nodes.
        users: How many users, in all slices together.
        slices: How many slices; by default the preset's own.
        preset: A built-in preset's name, or a preset file.
        set: Fixes figures of the preset, such as {"cloud.capacity": 100}.
        seed: The same seed gives the same instance on every platform.
    """
    sizes = count("nodes", nodes), count("users", users), count("slices", slices or 0)
    return wrap_instance(_core.generate(*sizes, os.fspath(preset), _figures(set), seed_of(seed)))


def load(
    file: File,
    *,
    users: File | Table | None = None,
    nodes: File | Table | None = None,
    slices: File | Table | None = None,
    draw_users: int | None = None,
    cloud: Hashable | list[Hashable] | None = None,
    preset: File | None = None,
    set: Mapping[str, float] | None = None,
    seed: int = 1,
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
) -> Instance:
    """Reads an instance or any network file, as `jsrin import` does.

    What was read and filled in is in the result's `notes`; doubts are Python warnings.

    Args:
        file: An instance, GML, GraphML, SNDlib, node-link JSON, a table of links or sites, or a
            workbook.
        users: A CSV file, a workbook, a DataFrame or a list of dicts; also a traffic matrix.
        nodes: A table likewise.
        slices: Likewise.
        draw_users: Draws this many users from the preset instead.
        cloud: The cloud's id or unique label, or a list of them.
        preset: Fills in what is missing: a built-in preset's name, or a preset file.
        set: Fixes figures by name, such as {"link.capacity": 100}.
        seed: For what is drawn.
        map: What the files call our keys, such as {"link.capacity": "LinkFwdCap"}.
        parallel: "keep" keeps parallel links apart, so that `failures` fails them one by one.
        sharing: "local" divides each capacity by itself. Either value has an operator's columns
            read, such as `servers`.
        quotas: A table with a row for each slice and place. It implies local sharing.
        duplex: Each direction of a two-way link has its capacity.
        whole: The work of a user without a service runs whole on one node.
        chains: A table with a row for each stage of a named service.
        kinds: Columns that nodes have and stages need, beside `memory` and `gpu`.
        round_trip: Routes end at their user, and the columns `uplink` and `downlink` are read.
        targets: The targets of demands are their users' destinations.
        radio: Sites become cells, and users with coordinates get ways in at those that cover them.
        sleep: What has an idle power, from a column or else from the preset.
        keep_ids: Keeps the links' own ids and the slices' SST and SD, as `sharing` does too.
        name: The network's, in place of its file's.
    """
    tables = {"users": users, "nodes": nodes, "slices": slices, "quotas": quotas}
    options = import_options(
        tables, draw_users, cloud, preset, set, seed, map, parallel, sharing, duplex, radio, sleep
    )
    ChainOptions(whole, chains, kinds, round_trip, targets).add_to(options)
    options.keep_ids, options.name = bool(keep_ids), str(name)
    return import_network(_core.Input(file, None), options)


def options_of_load(keywords: Mapping[str, Any]) -> _core.ImportOptions:
    """For a function that passes on the keywords of `load`."""
    given = dict(load.__kwdefaults__ or {})
    if unknown := keywords.keys() - given.keys():
        raise TypeError(f"got an unexpected keyword argument {min(unknown)!r}")
    given |= keywords
    network = ("draw_users", "cloud", "preset", "set", "seed", "map", "parallel")
    equipment = ("sharing", "duplex", "radio", "sleep")
    options = import_options(given, *(given[key] for key in network + equipment))
    ChainOptions(*(given[key] for key in ChainOptions._fields)).add_to(options)
    options.keep_ids, options.name = bool(given["keep_ids"]), str(given["name"])
    return options


def import_options(
    tables: Mapping[str, File | Table | None],
    draw_users: int | None,
    cloud: Hashable | list[Hashable] | None,
    preset: File | None,
    figures: Mapping[str, float] | None,
    seed: int,
    names: Mapping[str, str] | None,
    parallel: Parallel,
    sharing: Sharing | None,
    duplex: bool,
    radio: Radio | None,
    sleep: Sleep | None,
) -> _core.ImportOptions:
    users, nodes, slices = (
        table_input(name, tables.get(name)) for name in ("users", "nodes", "slices")
    )
    options = _core.ImportOptions(
        users,
        nodes,
        slices,
        None if draw_users is None else count("draw_users", draw_users),
        cloud_ids(cloud),
        os.fspath(preset or ""),
        _figures(figures),
        seed_of(seed),
        {str(key): str(name) for key, name in (names or {}).items()},
    )
    options.set_parallel(str(parallel))
    if radio is not None:
        options.set_radio(str(radio))
    if sleep is not None:
        options.set_sleep(str(sleep))
    quotas = table_input("quotas", tables.get("quotas"))
    _core.set_sharing(options, None if sharing is None else str(sharing), quotas, bool(duplex))
    return options


def import_network(network: _core.Input, options: _core.ImportOptions) -> Instance:
    core, notes, doubts = _core.load(network, options)
    for doubt in doubts:
        warnings.warn(doubt, stacklevel=3)
    instance = wrap_instance(core)
    instance.notes = tuple(notes)
    return instance


def cloud_ids(cloud: Hashable | list[Hashable] | None) -> Sequence[str]:
    """A tuple is one node's key, as in a NetworkX grid."""
    if cloud is None:
        return []
    return [id_text(key) for key in ([cloud] if isinstance(cloud, Hashable) else cloud)]


def _figures(figures: Mapping[str, float] | None) -> dict[str, float]:
    return {name: float(value) for name, value in (figures or {}).items()}


def table_rows(name: str, table: Any) -> list[Record]:
    if hasattr(table, "notna"):
        table = _with_index_named(as_frame(table))
    return records(name, table, nan_is_missing=True)


def _with_index_named(frame: Any) -> Any:
    """Names the levels of the index that have no name, but say something: a matrix's, and times."""
    names = list(frame.index.names)
    is_square = names == [None] and len(frame) == len(frame.columns) > 0
    if is_square and sorted(map(id_text, frame.index)) == sorted(map(id_text, frame.columns)):
        return frame.rename_axis(index="node")
    for level, name in enumerate(names):
        if (
            name is None
            and "time" not in names
            and _holds_times(frame.index.get_level_values(level))
        ):
            names[level] = "time"
    return frame.rename_axis(index=names)


def _holds_times(index: Any) -> bool:
    is_of_pandas = type(index).__name__ in ("DatetimeIndex", "TimedeltaIndex", "PeriodIndex")
    return is_of_pandas or index.inferred_type in ("datetime", "date", "time")


def table_input(name: str, table: File | Table | None) -> _core.Input | None:
    if table is None:
        return None
    if isinstance(table, str | os.PathLike):
        return _core.Input(table, None)
    rows = table_rows(name, table)
    for row in rows:
        for key in row.keys() & {"has", "needs"}:
            if isinstance(row[key], Mapping):
                row[key] = "; ".join(f"{kind}={amount}" for kind, amount in row[key].items())
        if isinstance(row.get("paths"), list):
            row["paths"] = json.dumps(row["paths"], default=str)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return _core.Input(name, text.getvalue())
