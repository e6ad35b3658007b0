"""Plots a sweep's results: each method's mean with its 95% interval, against a setting.

Needs matplotlib alone, so it also runs as a script:

    python plot.py results.csv --y energy bandwidth -o figure.svg figure.pdf
"""

from __future__ import annotations

import argparse
import codecs
import csv
import io
import math
import os
import statistics
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

__all__ = ["plot_sweep"]

_File = str | os.PathLike[str]
_Row = dict[str, str]

_FORMATS = ("jsrin-results/1", "jsrin-results/2", "jsrin-results/3")
_LABELS = {
    "accepted": "Accepted users",
    "rejected": "Rejected users",
    "energy_compute": "Computing energy",
    "energy_activation": "Activation energy",
    "energy_links": "Link energy",
    "seconds": "Time (s)",
    "delay": "Mean delay",
    "energy_per_user": "Energy per admitted user",
}
# Okabe and Ito's colours. Markers and dashes keep the lines apart in grey print too.
_COLOURS = ["#000000", "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00", "#56B4E9"]
_MARKERS = ["o", "s", "^", "v", "x", "D", "P", "*"]
_DASHES = ["-", "--", "-.", (0, (4, 1, 1, 1, 1, 1)), ":"]
_PANEL_INCHES = (3.5, 2.7)  # one column of a two-column paper
_MOST_PANELS = 36
_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "svg.hashsalt": "jsrin",  # the same results give the same file
}


def plot_sweep(
    results: _File,
    x: str | None = None,
    y: str | Sequence[str] = "energy",
    *,
    output: _File | Sequence[_File] = (),
    where: Mapping[str, object] | None = None,
    log: bool = False,
) -> Figure:
    """Draws one line for each method from a sweep's CSV, and returns the figure.

    Args:
        results: The file that a sweep wrote. Failed and invalid runs are left out.
        x: The setting along the bottom; by default the first one. Each combination of the
            other settings gets a column of panels.
        y: One or more measures, such as "energy" or "accepted"; a row of panels for each.
        output: Files to save, in the formats that their endings name (.svg, .pdf, .png).
        where: Keeps only the rows with these values, such as {"nodes": 12}.
        log: Puts the measures on a logarithmic scale.

    Raises:
        ValueError: The file is not a sweep's results, or lacks a column that is asked for.
    """
    import matplotlib
    from matplotlib.figure import Figure

    columns, rows = _read(Path(results))
    settings = columns[columns.index("run") + 1 : columns.index("seed")]
    x = x or next((name for name in settings if name not in (where or {})), "method")
    measures = [y] if isinstance(y, str) else list(y)
    for name in [x, *measures, *(where or {})]:
        if name not in columns:
            raise ValueError(f'{results}: no column "{name}"; there are {", ".join(columns)}')
    methods = list(_group(rows, ["method"]))
    rows = [row for row in rows if _is_wanted(row, where or {})]
    if not rows:
        raise ValueError(f"{results}: no successful run to plot")
    others = [name for name in settings if name != x and _varies_apart(rows, name, x)]
    panels = _group(rows, others)
    if len(panels) > _MOST_PANELS:
        raise ValueError(f"{results}: too many panels; fix {' or '.join(others)} with `where`")

    with matplotlib.rc_context(_STYLE):
        size = (_PANEL_INCHES[0] * len(panels), _PANEL_INCHES[1] * len(measures))
        figure = Figure(figsize=size, layout="constrained")
        grid = figure.subplots(len(measures), len(panels), squeeze=False, sharey="row")
        for line, measure in zip(grid, measures, strict=True):
            for axes, (values, members) in zip(line, panels.items(), strict=True):
                title = ", ".join(f"{n} = {v}" for n, v in zip(others, values, strict=True))
                axes.set_title(_plain(title))
                axes.set_yscale("log" if log else "linear")
                _draw_panel(axes, members, x, measure, methods)
        if x != "method":
            _add_legend(figure)
        for file in [output] if isinstance(output, str | os.PathLike) else output:
            _save(figure, Path(file))
    return figure


def _read(file: Path) -> tuple[list[str], list[_Row]]:
    """Reads the file as a sweep wrote it, or as a spreadsheet saved it again."""
    content = file.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig").lstrip()
    except UnicodeDecodeError:
        raise ValueError(f"{file}: the text is not UTF-8; save it as CSV UTF-8") from None
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    table = csv.DictReader(io.StringIO(text, newline=None), delimiter=delimiter, restval="")
    names = [name.strip() for name in table.fieldnames or []]
    # Slices, parameters and a function's measures keep their case, unless it was all changed.
    columns = table.fieldnames = names if "run" in names else [name.lower() for name in names]
    if not {"run", "seed", "method", "status", "format"} <= set(columns):
        raise ValueError(f"{file}: the first line is not the header of a sweep's results")
    rows = []
    for row in table:
        cells = {name: row[name].strip() for name in columns}
        if not cells.get("spec"):
            continue  # an empty row, or one that a running sweep has only begun to write
        if cells["format"] not in _FORMATS:
            known = " or ".join(_FORMATS)
            raise ValueError(f"{file}: line {table.line_num} is not in the format {known}")
        if delimiter != ",":
            cells = {name: _with_decimal_point(cell) for name, cell in cells.items()}
        rows.append(cells)
    return columns, sorted(rows, key=lambda row: _number(row["run"]) or 0)


def _with_decimal_point(cell: str) -> str:
    pointed = cell.replace(",", ".")
    return cell if _number(pointed) is None else pointed


def _number(text: str) -> float | None:
    try:
        return float(text)
    except ValueError:
        return None


def _is_wanted(row: _Row, where: Mapping[str, object]) -> bool:
    def same(cell: str, value: str) -> bool:
        return cell == value or (_number(cell) is not None and _number(cell) == _number(value))

    succeeded = row["status"].lower() in ("optimal", "feasible")
    return succeeded and all(same(row[name], str(value)) for name, value in where.items())


def _group(rows: list[_Row], names: Sequence[str]) -> dict[tuple[str, ...], list[_Row]]:
    groups: dict[tuple[str, ...], list[_Row]] = {}
    for row in rows:
        groups.setdefault(tuple(row[name] for name in names), []).append(row)
    return groups


def _varies_apart(rows: list[_Row], name: str, x: str) -> bool:
    """False for a setting that follows from x, such as a time limit that grows with the users."""
    return len(_group(rows, [x, name])) > len(_group(rows, [x]))


def _plain(text: str) -> str:
    """Keeps matplotlib from reading a name as mathematics."""
    return text.replace("$", r"\$")


def _label(column: str) -> str:
    if column.startswith("acceptance."):
        return _plain(column.replace("acceptance.", "Acceptance of ", 1))
    column = column.removeprefix("parameter.")
    return _LABELS.get(column, _plain(column.replace("_", " ").replace(".", " ").capitalize()))


def _draw_panel(
    axes: Axes, rows: list[_Row], x: str, measure: str, methods: list[tuple[str, ...]]
) -> None:
    values = [value for (value,) in _group(rows, [x])]
    numeric = all(_number(value) is not None for value in values)
    places = {value: float(value) if numeric else rank for rank, value in enumerate(values)}
    for method, members in _group([row for row in rows if row[measure]], ["method"]).items():
        points = sorted(
            (places[value], *mean_and_margin([_measured(row, measure) for row in runs]))
            for (value,), runs in _group(members, [x]).items()
        )
        across, means, margins = zip(*points, strict=True)
        style = methods.index(method)
        axes.errorbar(
            across,
            means,
            yerr=margins,
            label=_plain(method[0]),
            color=_COLOURS[style % len(_COLOURS)],
            marker=_MARKERS[style % len(_MARKERS)],
            linestyle=_DASHES[style % len(_DASHES)] if numeric else "none",
            markerfacecolor="none",
            markersize=4.5,
            linewidth=1.1,
            elinewidth=0.6,
            capsize=1.5,
        )
    if not numeric or (len(values) <= 10 and _is_evenly_spaced(list(places.values()))):
        axes.set_xticks(list(places.values()), [_plain(value) for value in values])
    axes.set_xlabel(_label(x))
    axes.set_ylabel(_label(measure))
    axes.grid(axis="y", color="#e3e3e3", linewidth=0.6)


def _is_evenly_spaced(places: list[float]) -> bool:
    ordered = sorted(places)
    steps = [high - low for low, high in zip(ordered, ordered[1:], strict=False)]
    return not steps or math.isclose(min(steps), max(steps))


def _measured(row: _Row, measure: str) -> float:
    value = _number(row[measure])
    if value is None:
        raise ValueError(f'run {row["run"]}: {measure} is "{row[measure]}", not a number')
    return value


def _add_legend(figure: Figure) -> None:
    lines = {line.get_label(): line for axes in figure.axes for line in axes.containers}
    if lines:
        names = [str(name) for name in lines]
        figure.axes[0].legend(list(lines.values()), names, frameon=False, handlelength=3)


def mean_and_margin(values: list[float]) -> tuple[float, float]:
    """The mean, and half the width of its 95% interval by Student's t."""
    if len(values) < 2:
        return values[0], math.nan
    error = statistics.stdev(values) / math.sqrt(len(values))
    return statistics.fmean(values), _student_95(len(values) - 1) * error


def _student_95(freedom: int) -> float:
    if freedom <= 4:
        return (12.7062, 4.3027, 3.1824, 2.7764)[freedom - 1]
    # The expansion about the normal quantile in powers of 1 / freedom; within 0.001 from here on.
    terms = (1.959964, 2.372271, 2.822499, 2.555850, 1.589534)
    return sum(term / math.pow(freedom, power) for power, term in enumerate(terms))


def _save(figure: Figure, file: Path) -> None:
    kind = file.suffix.lower().lstrip(".") or "png"
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    options: dict[str, Any] = {"metadata": undated} if undated else {}
    picture = io.BytesIO()  # drawn first, so that a failure leaves an existing file alone
    figure.savefig(picture, format=kind, dpi=200, **options)
    file.write_bytes(picture.getvalue())


def _main() -> None:
    parser = argparse.ArgumentParser(description="Plot a sweep's results.")
    parser.add_argument("results", help="the CSV file that a sweep wrote")
    parser.add_argument("-o", "--output", nargs="+", required=True, help=".svg, .pdf or .png files")
    parser.add_argument("--x", help="the setting along the bottom (default: the first)")
    parser.add_argument("--y", nargs="+", default=["energy"], help="measures (default: energy)")
    parser.add_argument("--where", nargs="+", default=[], metavar="COLUMN=VALUE")
    parser.add_argument("--log", action="store_true", help="use a logarithmic scale")
    given = parser.parse_args()
    where = {name: value for name, _, value in (text.partition("=") for text in given.where)}
    try:
        plot_sweep(given.results, given.x, given.y, output=given.output, where=where, log=given.log)
    except (OSError, ValueError, csv.Error) as error:
        parser.exit(2, f"error: {error}\n")


if __name__ == "__main__":
    _main()
