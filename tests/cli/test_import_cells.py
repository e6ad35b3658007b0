"""A cell means what its sheet shows, and a figure has the unit that stands beside it."""

from pathlib import Path

import openpyxl
import pytest
from program import INPUTS, MISREADS, column, output, refusal, save, told
from timelines import timeline

BOOKS = MISREADS / "workbooks"
LIBREOFFICE = INPUTS / "libreoffice"


def link_book(folder: Path, capacity: object, code: str = "General", hidden: bool = False) -> Path:
    book = openpyxl.Workbook()
    sheet = book.worksheets[0]
    sheet.append(["from", "to", "capacity"])
    sheet.append(["a", "b", capacity])
    sheet["C2"].number_format = code
    sheet.row_dimensions[2].hidden = hidden
    book.save(folder / "net.xlsx")
    return folder / "net.xlsx"


def capacities(*arguments: object) -> tuple[list[float], str]:
    instance, warnings = told("import", *arguments)
    return column(instance["links"], "capacity"), warnings


def test_a_column_of_units() -> None:
    instance, warnings = told("import", MISREADS / "unit-beside-figure/links.csv")
    assert column(instance["links"], "capacity") == [10000, 400]
    assert (column(instance["links"], "latency"), warnings) == ([0.00147, 0.0588], "")


@pytest.mark.parametrize(
    "text",
    [
        "from,to,length,bandwidth,Unit\na,b,3,10,Gbps",
        'graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 bw 10 bw_unit "Gbps" ] ]',
        '{"nodes": [{}, {}], "links": [{"source": 0, "target": 1, "bw": 10, "unit": "Gbps"}]}',
    ],
)
def test_a_unit_beside_its_figure_in_every_format(tmp_path: Path, text: str) -> None:
    assert capacities(save(tmp_path / "net", text)) == ([10000], "")


def test_a_unit_that_is_not_applied_is_no_routine_column(tmp_path: Path) -> None:
    for name, unit, doubt in [("kind", "Gbps", "not applied"), ("unit", "GB", "as they stand")]:
        links = save(tmp_path / "net.csv", f"from,to,capacity,{name}\na,b,10,{unit}")
        assert doubt in capacities(links)[1]
    mixed = save(
        tmp_path / "net.csv", "from,to,capacity,unit_of_capacity\na,b,1,Gbps\na,c,1,E1\na,d,1,E1"
    )
    assert "line 3" in refusal("import", mixed)


def test_a_unit_in_a_cells_format() -> None:
    (link,) = output("import", MISREADS / "unit-in-cell-format/net.xlsx")["links"]
    assert (link["capacity"], link["latency"]) == (10000, 0.00392)


@pytest.mark.parametrize(
    ("stored", "code", "capacity"),
    [
        (10, r"0\ \G\b\p\s", 10000),
        (10, '"Gbps "0', 10000),
        (10, "0 [$Gbps]", 10000),
        (2_500_000, '0.0,,"Mbps"', 2.5),
        (1500, '[>=1000]0.0," Gbps";0" Mbps"', 1500),
        (2_500_000, '0.0,,"M"', 2_500_000),
        (1234.5, "#,##0.00;[Red]-#,##0.00", 1234.5),
    ],
)
def test_formats_of_numbers(tmp_path: Path, stored: float, code: str, capacity: float) -> None:
    assert capacities(link_book(tmp_path, stored, code)) == ([capacity], "")


def test_cells_that_may_mean_something_else(tmp_path: Path) -> None:
    assert 'cell C2 shows "GB/day"' in capacities(link_book(tmp_path, 5, '0 "GB/day"'))[1]
    assert 'cell C2 holds "1.000" as text' in capacities(link_book(tmp_path, "1.000"))[1]
    assert "1 hidden or filtered row" in capacities(link_book(tmp_path, 5, hidden=True))[1]
    assert capacities(link_book(tmp_path, 1.234)) == ([1.234], "")


def test_a_cell_in_percent_format_is_a_fraction_already() -> None:
    slices = output("import", BOOKS / "percent_share.xlsx")["slices"]
    assert column(slices, "min_share") == [0.25, 0.3]
    assert timeline("--draw-users", 100, "--profile", BOOKS / "percent.xlsx").users == [25, 50]


@pytest.mark.parametrize(("table", "share"), [("slices.csv", 0.005), ("slices30.csv", 0.3)])
def test_a_mapped_column_of_percentages(table: str, share: float) -> None:
    folder = MISREADS / "mapped-percent"
    tables = ("--users", folder / "users.csv", "--slices", folder / table)
    option = ("--map", "slice.min_share=Guaranteed (%)")
    instance = output("import", folder / "links.csv", *tables, *option)
    assert column(instance["slices"], "min_share") == [share]


def test_merged_cells_hold_in_each_of_their_rows() -> None:
    day = timeline("--users", MISREADS / "merged-cells/load.xlsx")
    assert (day.users, day.rates, day.warnings) == ([2, 2], [11, 15], "")
    links = output("import", BOOKS / "merged_links.xlsx")["links"]
    assert column(links, "from") == ["cloud", "cloud", "a"]


def test_a_sheet_in_view_wins_and_a_hidden_one_gets_a_warning() -> None:
    assert capacities(BOOKS / "hidden_sheet.xlsx")[0] == [1000, 1000]
    instance, warnings = told("import", BOOKS / "hidden_users.xlsx")
    assert column(instance["users"], "rate") == [5, 7]
    assert 'sheet "old users": the sheet is hidden' in warnings


def test_an_error_is_never_a_name(tmp_path: Path) -> None:
    for file in (BOOKS / "errors_ref.xlsx", save(tmp_path / "net.csv", "from,to\na,b\na,#REF!")):
        assert 'line 3: to: the cell holds the error "#REF!"' in refusal("import", file)


def test_a_formula_that_was_never_calculated() -> None:
    message = refusal("import", BOOKS / "formula_default.xlsx")
    assert "line 2: activation: the cell's formula has not been calculated" in message


def test_a_column_for_each_direction(tmp_path: Path) -> None:
    instance = output("import", MISREADS / "two-way-columns/net.xlsx", "--cloud", "Core")
    assert (len(instance["nodes"]), column(instance["links"], "latency")) == (2, [0.196])
    uneven = save(tmp_path / "net.csv", "from,to,capacity,capacity\na,b,10,20")
    assert "--map 'link.capacity=capacity #2'" in refusal("import", uneven)
    assert capacities(uneven, "--map", "link.capacity=capacity #2")[0] == [20]


def test_a_workbook_that_libreoffice_calculated_and_saved() -> None:
    day = timeline(network=(LIBREOFFICE / "calculated.xlsx", "--cloud", "core"))
    assert (day.times, day.rates) == (["2026-05-04 08:00", "2026-05-04 09:00"], [11, 15])
    first = day.instances[0]
    assert column(first["links"], "capacity") == [10000, 400]
    assert column(first["links"], "latency") == [0.00392, 0.0098]
    assert column(first["slices"], "min_share") == [0.25]


def test_placeholders_that_libreoffice_saved_as_results() -> None:
    assert "all 2 formulas give 0" in told("import", LIBREOFFICE / "not_recalculated.xlsx")[1]
