"""Turns Python, NumPy and pandas values into what the file formats hold."""

import contextlib
import importlib.util
import json
import math
import numbers
import operator
import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, Union

from jsrin._core import InputError

if TYPE_CHECKING:
    import pandas

File: TypeAlias = str | os.PathLike[str]
Record: TypeAlias = dict[str, Any]
Table: TypeAlias = Union[Iterable[Mapping[str, Any]], "pandas.DataFrame"]

_Parsed = TypeVar("_Parsed")
_ID_KEYS = frozenset({"id", "from", "to", "slice", "node", "user"})


def require(module: str, extra: str) -> None:
    """Says how to get an optional dependency that is missing."""
    if importlib.util.find_spec(module) is None:
        raise ModuleNotFoundError(
            f"this needs {module}: install it, or jsrin with the extra [{extra}]", name=module
        )


def id_text(key: object) -> str:
    """Keys that Python holds equal, such as 3, 3.0 and numpy.int64(3), give the same id."""
    if isinstance(key, tuple):
        return f"({', '.join(map(id_text, key))})"
    if hasattr(key, "item"):
        key = key.item()
    return str(int(key) if isinstance(key, float) and key.is_integer() else key)


def count(name: str, value: Any, below: int = 2**31) -> int:
    with contextlib.suppress(TypeError):
        if 0 <= operator.index(value) < below:
            return operator.index(value)
    raise InputError(f"{name}: expected a whole number from 0 to {below - 1}, found {value!r}")


def seed_of(value: Any) -> int:
    return count("seed", value, 2**64)


def is_missing(value: object) -> bool:
    """None, any kind of NaN, and pandas' NA."""
    if isinstance(value, numbers.Real):
        return bool(value != value)
    return value is None or type(value).__name__ in ("NAType", "NaTType")


def as_frame(table: Any) -> Any:
    """A Series, such as the result of a groupby, is a table of one column."""
    if hasattr(table, "to_frame"):
        return table.to_frame("value" if table.name is None else table.name)
    return table


def _with_named_levels(frame: Any) -> Any:
    """Each named level of the index becomes a column, unless there is one of its name."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    return frame.reset_index(levels) if levels else frame


def records(name: str, table: Any, *, nan_is_missing: bool = False) -> list[Record]:
    """A table's rows, with ids as text. None, and an empty cell of a DataFrame, leave a key out."""
    is_absent = is_missing if nan_is_missing else lambda value: value is None
    if hasattr(table, "notna"):
        table = _with_named_levels(as_frame(table))
        table = table.astype(object).where(table.notna(), None).to_dict("records")
    if isinstance(table, str | Mapping) or not isinstance(table, Iterable):
        raise InputError(f"{name}: expected a list or a DataFrame, found {type(table).__name__}")
    rows = []
    for position, row in enumerate(table):
        if not isinstance(row, Mapping):
            raise InputError(f"{name}[{position}]: expected a dict, found {type(row).__name__}")
        rows.append({key: _cell(key, value) for key, value in row.items() if not is_absent(value)})
    return rows


def keyed_by_id(mapping: Any) -> Any:
    if not hasattr(mapping, "items"):
        return mapping
    return {id_text(key): value for key, value in mapping.items()}


def _cell(key: str, value: Any) -> Any:
    if key in _ID_KEYS:
        return id_text(value)
    if key == "route":
        return _each(id_text, value)
    if key == "paths":
        return _each(lambda path: _each(id_text, path), value)
    if key == "access":
        return _each(_way_in, value)
    return keyed_by_id(value) if key in ("compute", "quotas", "uses") else value


def _way_in(way: Any) -> Any:
    if not isinstance(way, Mapping):
        return way
    return {key: _cell(key, value) for key, value in way.items() if value is not None}


def _each(convert: Callable[[Any], Any], items: Any) -> Any:
    """What is not a list stays as it is, for the reader to refuse."""
    is_list = isinstance(items, Iterable) and not isinstance(items, str | Mapping)
    return [convert(item) for item in items] if is_list else items


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise TypeError(type(value).__name__)


def _faults(value: Any, place: str) -> Iterator[str]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _faults(item, f"{place}.{key}" if place else str(key))
    elif isinstance(value, list | tuple):
        for position, item in enumerate(value):
            yield from _faults(item, f"{place}[{position}]")
    elif isinstance(value, float) and not math.isfinite(value):
        yield f"{place}: must be a finite number, not {value}"
    elif not isinstance(value, str | int | float | None):
        try:
            yield from _faults(_plain(value), place)
        except TypeError:
            yield f"{place}: cannot take a value of type {type(value).__name__}"


def to_json(data: Mapping[str, Any]) -> str:
    try:
        return json.dumps(data, allow_nan=False, default=_plain)
    except (TypeError, ValueError) as error:
        raise InputError(next(_faults(data, ""), str(error))) from None


def parsed(parse: Callable[[str], _Parsed], data: Mapping[str, Any]) -> _Parsed:
    """Gives data to a file reader. Its complaint loses the file and the line, which nobody saw."""
    text = to_json(data)
    try:
        return parse(text)
    except InputError as error:
        raise InputError(re.sub(r"^\w+: (line 1: )?", "", str(error))) from None
