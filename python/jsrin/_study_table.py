"""The table that `timeline` and `failures` return. Importing this module imports pandas."""

import io
from collections.abc import Callable
from typing import Any, TypeVar

import pandas

from jsrin import _core
from jsrin._outputs import saved
from jsrin._values import File

_Frame = TypeVar("_Frame", bound=pandas.DataFrame)


class StudyTable(pandas.DataFrame):
    """A DataFrame that can write its report. Its `attrs` hold the summary and the totals.

    What is derived from it, or unpickled, is a plain DataFrame with the same `attrs`.
    """

    _report_html: Callable[[], str]

    def report(self, output: File | None = None) -> str:
        """Returns one HTML page that works offline, and writes it to `output` if that is given."""
        return saved(self._report_html(), output)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return pandas.DataFrame.copy, (self.copy(deep=False),)


def study_table(study: _core.Timeline | _core.Failures, **figures: Any) -> StudyTable:
    """Reads the command line's table, without its guard against formulas, for the same columns."""
    text = io.StringIO(study.to_csv())
    names = dict.fromkeys(("failed", "wakes", "to_wake", "link_id"), str)
    rows = pandas.read_csv(text, dtype=names, keep_default_na=False, na_values=[""])
    table = StudyTable(rows)
    table._report_html = study.report_html
    table.attrs = {
        "summary": study.summary().rstrip("\n"),
        "notes": study.notes,
        "move_cost": study.move_cost,
    }
    table.attrs.update(figures.items())
    return table


def with_dates(table: _Frame) -> _Frame:
    """Times without a date stay as they are: numbers, or clock times as text.

    A column has one zone, so times on both sides of a change of the clocks are in UTC.
    """
    times = table["time"].astype(str)
    if times.str.match(r"\d{4}-\d\d-\d\d").all():
        offsets = times.str.extract(r"(Z|[+-]\d\d:\d\d)$", expand=False).nunique()
        table["time"] = pandas.to_datetime(times, format="ISO8601", utc=offsets > 1)
    return table
