from __future__ import annotations

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal

from jsrin import _core
from jsrin._values import File, Record, Table, parsed, records, require

if TYPE_CHECKING:
    import networkx

_TABLES = ("nodes", "links", "slices", "users")


class Instance:
    """A network with its slices and users: validated, and immutable.

    Each table is a list of dicts, or a DataFrame, with the keys of the instance format. Ids that
    are not strings become their text. Without `alpha`, admission comes first. With
    `sharing="local"` each capacity is divided by itself, and `max_share` and `quotas` may be given.
    A user's `chain` is a list of dicts, and a node's `has` a dict. `resources` is a table too. A
    link's `uses` is a dict by their ids, and a user's `access` a list of dicts.

    Attributes:
        notes: What `load` read, chose and filled in.

    Raises:
        InputError: With the place, such as `users[3].rate`, and the cause.
    """

    _core: _core.Instance
    notes: tuple[str, ...] = ()

    def __init__(
        self,
        nodes: Table,
        links: Table,
        slices: Table,
        users: Table,
        *,
        alpha: float | None = None,
        name: str | None = None,
        units: Mapping[str, str] | None = None,
        meta: Mapping[str, Any] | None = None,
        sharing: Literal["global", "local"] = "global",
        resources: Table | None = None,
    ) -> None:
        tables = {"nodes": nodes, "links": links, "slices": slices, "users": users}
        rest = {"name": name, "alpha": alpha, "units": units, "meta": meta, "sharing": sharing}
        self._core = _parse(rest | tables | {"resources": resources})

    @staticmethod
    def from_dict(data: Mapping[str, Any]) -> Instance:
        """Reads the instance format, as `to_dict` or `json.load` gives it."""
        return wrap_instance(_parse(data))

    @property
    def alpha(self) -> float:
        """The worth of one user: the instance's own, or the one that puts admission first."""
        return self._core.alpha

    def to_dict(self) -> Record:
        """A new copy in the instance format. Keys that have their default may be absent."""
        data: Record = json.loads(self._core.to_json())
        return data

    def to_networkx(self) -> networkx.Graph[str]:
        """A Graph, or a DiGraph if any link is directed, that `from_networkx` turns back.

        Slices, users and the other keys are in the graph's `graph` dict.
        """
        require("networkx", "networkx")
        import networkx

        data = self.to_dict()
        nodes, links = data.pop("nodes"), data.pop("links")
        directed = any(link.get("directed") for link in links)
        graph: networkx.Graph[str] = networkx.DiGraph() if directed else networkx.Graph()
        graph.graph.update(data)
        for node in nodes:
            graph.add_node(node.pop("id"), **node)
        for link in links:
            tail, head = link.pop("from"), link.pop("to")
            if directed and not link.setdefault("directed", False):
                graph.add_edge(head, tail, **link)
            graph.add_edge(tail, head, **link)
        return graph

    def save(self, file: File) -> None:
        """Writes the instance as JSON, whole or not at all."""
        _core.write_instance(file, self._core)

    def __repr__(self) -> str:
        sizes = zip(self._core.counts, _TABLES, strict=True)
        return f"<jsrin.Instance: {', '.join(f'{size} {table}' for size, table in sizes)}>"

    def __getstate__(self) -> tuple[str, tuple[str, ...]]:
        return self._core.to_json(), self.notes

    def __setstate__(self, state: tuple[str, tuple[str, ...]]) -> None:
        self._core = _core.parse_instance(state[0], "pickle")
        self.notes = state[1]


def _parse(data: Mapping[str, Any]) -> _core.Instance:
    plain = {"format": "jsrin-instance/1"} | {
        key: records(key, value) if key in (*_TABLES, "resources") else value
        for key, value in data.items()
        if value is not None
    }
    return parsed(lambda text: _core.parse_instance(text, "instance"), plain)


def wrap_instance(core: _core.Instance) -> Instance:
    instance = Instance.__new__(Instance)
    instance._core = core
    return instance


def core_of(instance: Instance) -> _core.Instance:
    if not isinstance(instance, Instance):
        raise TypeError(
            f"expected a jsrin.Instance, found {type(instance).__name__}; "
            "jsrin.load reads a file, and jsrin.from_networkx a graph"
        )
    return instance._core
