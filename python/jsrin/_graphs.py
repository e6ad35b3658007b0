"""Instances from NetworkX graphs."""

from __future__ import annotations

import functools
import math
import numbers
import os
import re
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from jsrin import _core
from jsrin._instance import Instance, core_of
from jsrin._loading import (
    ChainOptions,
    Parallel,
    Radio,
    Sharing,
    Sleep,
    cloud_ids,
    import_network,
    import_options,
    table_rows,
)
from jsrin._values import File, Record, Table, id_text, is_missing, to_json

if TYPE_CHECKING:
    import networkx

_FIGURES = ("capacity", "delay", "energy", "meta")
_NODE_KEYS = (*_FIGURES, "activation", "cloud", "label", "lat", "lon", "x", "y")
_LINK_KEYS = (*_FIGURES, "latency", "directed")
_GRAPH_KEYS = ("name", "alpha", "units", "meta")
_DESCRIPTIONS = ("name", "crs", "created_with")
_USER_KEYS = {"id", "slice", "node", "rate", "max_delay", "work", "weight", "paths", "meta"}
_NO_FIGURES = ("", "id", "label", "source", "target")
_CONVERTED = ("capacity", "delay", "energy", "activation", "latency")
_USUAL_UNITS = {"rate": "Mbit/s", "delay": "ms", "energy": "W"}


class _Keys(NamedTuple):
    graph: tuple[str, ...]
    node: tuple[str, ...]
    link: tuple[str, ...]


_VERSION_1 = _Keys(_GRAPH_KEYS, _NODE_KEYS, _LINK_KEYS)
# Only a graph that states this version has these keys: another's `servers` may mean anything.
_VERSION_2 = _Keys(
    (*_GRAPH_KEYS, "sharing", "resources"),
    (*_NODE_KEYS, "servers", "always_on", "quotas", "has"),
    (*_LINK_KEYS, "duplex", "quotas", "activation", "uses"),
)
_OUR_FORMATS = ("jsrin-instance/1", "jsrin-instance/2")


def from_networkx(
    graph: networkx.Graph[Any],
    *,
    users: File | Table | None = None,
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
) -> Instance:
    """Makes an instance of a graph. Node keys of any type become their text.

    A graph is taken as it stands, with the format's defaults, if every node and edge has a
    `capacity`, the figures under our own keys are plain numbers, it has a list of users, and a
    cloud unless they all have a `chain`, and no option asks for more. Any other graph is imported
    like a file, and the preset fills in what it lacks. The options are those of `load`; `users`,
    `slices` and `alpha` may also be in `graph.graph`.

    `sharing`, `quotas`, `duplex`, `servers`, `always_on`, `has`, `chain`, `resources`, `uses`,
    `access` and an edge's `activation` are read from a graph whose `graph.graph["format"]` is
    "jsrin-instance/2", as `Instance.to_networkx` sets it. Options then amend it as they do an
    instance file.
    """
    keys = _VERSION_2 if graph.graph.get("format") == "jsrin-instance/2" else _VERSION_1
    has_other_users = users is not None or draw_users is not None
    if not has_other_users:
        users = graph.graph.get("users")
    if slices is None:
        slices = graph.graph.get("slices")
    nodes = [{**_attributes(data), "id": id_text(key)} for key, data in graph.nodes(data=True)]
    links = [
        {**_attributes(data), "source": id_text(tail), "target": id_text(head)}
        for tail, head, data in graph.edges(data=True)
    ]
    clouds = cloud_ids(cloud) or _stated_clouds(nodes)
    if users is not None and not isinstance(users, str | os.PathLike):
        users = table_rows("users", users)
    is_our_network = (
        all(_is_in_our_terms(node, keys.node) for node in nodes)
        and all(_is_in_our_terms(link, keys.link) for link in links)
        and not graph.is_multigraph()
    )
    chaining = ChainOptions(whole, chains, kinds, round_trip, targets)
    if (
        is_our_network
        and frozenset(clouds) <= {node["id"] for node in nodes}
        and isinstance(users, list)
        and _are_our_users(users, keys)
        and (clouds or (users and all("chain" in user for user in users)))
        and not isinstance(slices, str | os.PathLike)
        and all(option is None for option in (draw_users, preset, set, map, sharing, quotas))
        and radio is None
        and sleep is None
        and not duplex
        and not chaining.are_given()
    ):
        if slices is None:
            slices = [{"id": name} for name in dict.fromkeys(row.get("slice") for row in users)]
        literal = _literal_network(graph, nodes, links, clouds, keys)
        instance = Instance.from_dict(literal | {"slices": slices, "users": users})
        if graph.graph.get("format") not in _OUR_FORMATS:
            for doubt in _core.dead_end_warnings(core_of(instance)):
                warnings.warn(doubt, stacklevel=2)
        return instance

    tables = {"users": users, "slices": slices, "quotas": quotas}
    figures = dict(set or {})
    if keys is _VERSION_2:
        if not is_our_network:
            raise _core.InputError(
                'graph: with the format "jsrin-instance/2" it cannot be a multigraph, and each '
                "node and edge needs a capacity and plain numbers; without that format it is "
                "imported like a file"
            )
        data = _literal_network(graph, nodes, links, _stated_clouds(nodes) or clouds, keys)
        # A table that is inside the instance keeps every key, and quotas need their slices there.
        is_file = isinstance(slices, str | os.PathLike)
        data["slices"] = graph.graph.get("slices") if is_file else tables.pop("slices")
        are_nested = isinstance(users, list) and any(
            _has_stages(user) or "access" in user for user in users
        )
        data["users"] = [] if has_other_users and not are_nested else tables.pop("users") or []
        text = core_of(Instance.from_dict(data)).to_json()
    else:
        text = to_json(_node_link(graph, nodes, links))
        figures = _pick(graph.graph, ("alpha",)) | figures
    options = import_options(
        tables,
        draw_users,
        cloud,
        preset,
        figures,
        seed,
        map,
        parallel,
        sharing,
        duplex,
        radio,
        sleep,
    )
    chaining.add_to(options)
    return import_network(_core.Input("graph", text), options)


def _node_link(graph: networkx.Graph[Any], nodes: list[Record], links: list[Record]) -> Record:
    return {
        "directed": graph.is_directed(),
        "multigraph": graph.is_multigraph(),
        "graph": {key: str(value) for key, value in _pick(graph.graph, _DESCRIPTIONS).items()}
        | _storable(_pick(graph.graph, ("units",))),
        "nodes": [_storable(node) for node in nodes],
        "edges": [_storable(link) for link in links],
    }


def _literal_network(
    graph: networkx.Graph[Any], nodes: list[Record], links: list[Record], clouds: Any, keys: _Keys
) -> Record:
    """All but the slices and users, in the instance format. Warns of what it guesses or leaves."""
    renamed = _take_other_names(graph.graph, nodes, links, keys)
    for doubt in (*renamed, *_literal_doubts(graph.graph, nodes, links, keys)):
        warnings.warn(doubt, stacklevel=3)
    return _pick(graph.graph, keys.graph) | {
        "nodes": [_literal_node(node, clouds, keys.node) for node in nodes],
        "links": _literal_links(links, graph.is_directed(), keys.link),
    }


def _stated_clouds(nodes: list[Record]) -> list[str]:
    return [node["id"] for node in nodes if node.get("cloud")]


def _attributes(data: Mapping[Any, Any]) -> Record:
    """Every way to say that a figure is missing becomes None."""
    return {key: None if is_missing(value) else value for key, value in data.items()}


def _is_in_our_terms(item: Record, keys: tuple[str, ...]) -> bool:
    """Whether it has a capacity, and no figure, flag or unit in text, which needs an import."""
    names = [key for key in keys if key in (*_CONVERTED, "cloud")]
    names += [name for name in item if re.search(r"units?$", str(name), re.IGNORECASE)]
    has_text = any(isinstance(item.get(name), str) for name in names)
    return item.get("capacity") is not None and not has_text


def _take_other_names(
    graph: Record, nodes: list[Record], links: list[Record], ours: _Keys
) -> list[str]:
    """Moves figures such as `latency_us` to our keys, and tells of the names that are guesses."""
    stated = graph["units"] if isinstance(graph.get("units"), Mapping) else {}
    units = tuple(str(stated.get(quantity, usual)) for quantity, usual in _USUAL_UNITS.items())
    guesses: dict[str, None] = {}
    for kind, items, keys in (("node", nodes, ours.node), ("link", links, ours.link)):
        for item in items:
            for name in [name for name in item if name not in keys]:
                if item[name] is None or _key_of(name, kind) not in _CONVERTED:
                    continue
                try:
                    read = _core.attribute_figure(kind == "link", str(name), str(item[name]), units)
                except _core.InputError:
                    continue  # it is named among those passed over
                if read and read[0] in keys and item.get(read[0]) is None:
                    key, figure = read
                    item[key] = figure
                    del item[name]
                    if not str(name).lower().startswith(key):
                        guesses[f'graph: took {kind} {key} from "{name}"'] = None
    return list(guesses)


@functools.lru_cache(maxsize=1024)
def _key_of(name: Hashable, kind: str) -> Any:
    return _core.attribute_key(kind == "link", str(name))


def _are_our_users(rows: list[Record], ours: _Keys) -> bool:
    """Whether each has only our keys, and a rate that is neither missing nor text."""
    plain = _USER_KEYS | {"access"} if ours is _VERSION_2 else _USER_KEYS
    chained = plain | {"chain", "to"} if ours is _VERSION_2 else plain
    return all(
        row.keys() <= (chained if _has_stages(row) else plain)
        and not isinstance(row.get("rate", ""), str)
        for row in rows
    )


def _has_stages(user: Record) -> bool:
    """A `chain` in text is the name of a service."""
    return not isinstance(user.get("chain", ""), str)


def _looks_like_a_figure(value: object) -> bool:
    if isinstance(value, str):
        return re.fullmatch(r"[0-9.]+ ?[^\d\s]{0,20}", value) is not None
    return isinstance(value, numbers.Real)


def _literal_doubts(
    graph: Record, nodes: list[Record], links: list[Record], ours: _Keys
) -> Iterator[str]:
    for kind, items, keys in (("node", nodes, ours.node), ("link", links, ours.link)):
        figures = {
            name: None
            for item in items
            for name, value in item.items()
            if name not in keys and _looks_like_a_figure(value)
        }
        unused = [f'"{name}"' for name in figures if _key_of(name, kind) not in _NO_FIGURES]
        if unused:
            yield (
                f"graph: passed over these {kind} attributes: {', '.join(unused)}; "
                f"map={{'{kind}.KEY': NAME}} says what one is"
            )
    # The delays of one of our own instances are known to be ours.
    delayed = [link for link in links if link.get("delay") and link.get("latency") is None]
    if delayed and graph.get("format") not in _OUR_FORMATS:
        yield (
            "graph: read the links' delay as a delay for each unit of rate. If it is the fixed "
            "delay, call it latency; a latency of 0 beside it confirms it as it is"
        )


def _pick(data: Mapping[str, Any], keys: tuple[str, ...]) -> Record:
    return {key: data[key] for key in keys if not is_missing(data.get(key))}


def _literal_node(node: Record, clouds: Any, keys: tuple[str, ...]) -> Record:
    place = dict(zip(("x", "y"), node.get("pos", ()), strict=False))
    return place | _pick(node, ("id", *keys)) | {"cloud": node["id"] in clouds}


def _literal_links(links: list[Record], directed: bool, keys: tuple[str, ...]) -> list[Record]:
    """In a DiGraph, two opposite edges are one link if they are duplex or `directed=False`."""
    kept: dict[tuple[str, str], Record] = {}
    for link in links:
        ends = link["source"], link["target"]
        record = {"from": ends[0], "to": ends[1]} | _pick(link, keys)
        record.setdefault("directed", directed and not record.get("duplex"))
        opposite = kept.get((ends[1], ends[0]))
        if ends[0] != ends[1] and (record["directed"] or not opposite or opposite["directed"]):
            kept[ends] = record
    return list(kept.values())


def _storable(item: Record) -> Record:
    """Leaves out attributes that JSON cannot hold, unless they are ours and so must be refused."""

    def is_kept(key: Any, value: Any) -> bool:
        try:
            return key in _NODE_KEYS or key in _LINK_KEYS or bool(to_json({key: value}))
        except _core.InputError:
            return False

    written = {key: _as_written(value) for key, value in item.items()}
    return {key: value for key, value in written.items() if is_kept(key, value)}


def _as_written(value: Any) -> Any:
    """A number that JSON lacks, such as a Decimal or infinity, is a figure all the same."""
    if isinstance(value, numbers.Integral) or not isinstance(value, numbers.Real | Decimal):
        return value
    return float(value) if math.isfinite(value) else str(value)
