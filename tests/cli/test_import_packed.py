"""Workbooks and gzip."""

import gzip
import io
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from program import EXAMPLE, INPUTS, ROOT, column, output, refusal, run, save, told

FOLDER = INPUTS / "workbook-and-gzip"
LINKS = [["from", "to", "capacity"], ["a", 1.0, 0.1 + 0.2]]


def workbook(file: Path, **sheets: list[list[object]]) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name.replace("_", " "))
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file


def test_a_workbook_reads_like_its_tables() -> None:
    tables = ROOT / "examples/import"
    options = ("--nodes", tables / "nodes.csv", "--users", tables / "users.csv")
    instance = output("import", FOLDER / "plan.xlsx")
    assert [len(instance[key]) for key in ("nodes", "links", "users")] == [5, 5, 6]
    assert instance == output("import", tables / "links.csv", *options) | {"name": "plan"}


def test_an_empty_sheet_counts_as_none(tmp_path: Path) -> None:
    filled = output("import", workbook(tmp_path / "book.xlsx", links=LINKS))
    template = workbook(tmp_path / "book.xlsx", links=LINKS, nodes=[], users=[], slices=[])
    assert output("import", template) == filled


def test_shared_and_rich_strings_and_cells_without_references() -> None:
    (link,) = output("import", ROOT / "fuzz/corpus/workbook/small.xlsx")["links"]
    assert (link["from"], link["to"], link["capacity"]) == ("1", 'a,"b"', 2.5)


def test_sheets_go_by_name_or_content_and_the_rest_are_named(tmp_path: Path) -> None:
    file = workbook(
        tmp_path / "book.xlsx",
        Notes=[["by hand"]],
        Sheet2=[["Our network"], [], *LINKS],
        Node_list=[["id", "cloud", "capacity"], [1, True, "#N/A"]],
        Traffic=[[None, "a", 1], ["a", None, 4], [1, 5, None]],
    )
    instance, warnings = told("import", file)
    assert [(link["to"], link["capacity"]) for link in instance["links"]] == [("1", 0.3)]
    assert column(instance["nodes"], "cloud") == [None, True]
    assert column(instance["users"], "rate") == [4, 5]
    assert 'passed over 1 sheet: "Notes"' in warnings
    users = workbook(tmp_path / "users.xlsx", Sheet1=[["node", "rate"], ["a", 1.234]])
    assert column(output("import", file, "--users", users)["users"], "rate") == [1.234]


@pytest.mark.parametrize(
    ("cell", "message"),
    [("much", "line 4: capacity: expected a finite"), ("=1+1", 'line 4: the formula in cell "C4"')],
)
def test_an_error_names_the_sheet_and_the_row(tmp_path: Path, cell: str, message: str) -> None:
    file = workbook(tmp_path / "book.xlsx", Links=[*LINKS, [], ["a", "b", cell]])
    assert f'book.xlsx, sheet "Links": {message}' in refusal("import", file)


def test_any_file_may_be_in_gzip(tmp_path: Path) -> None:
    network = output("import", FOLDER / "net.gml.gz")
    assert (network["name"], len(network["nodes"]), len(network["links"])) == ("net", 3, 2)
    text = EXAMPLE.read_bytes()
    instance = save(tmp_path / "instance", gzip.compress(text[:99]) + gzip.compress(text[99:]))
    plan = run("solve", instance, "-o", "-").stdout
    run("check", instance, save(tmp_path / "plan", gzip.compress(plan.encode())))


def test_damaged_and_other_archives(tmp_path: Path) -> None:
    packed = gzip.compress(b"from,to\na,b\n")
    other = io.BytesIO()
    with zipfile.ZipFile(other, "w") as archive:
        archive.writestr("links.csv", "from,to\na,b\n")
    for content, message in [
        (packed[:-3], "cut short"),
        (gzip.compress(packed), "gzip twice"),
        (packed[:-8] + bytes(8), "damaged"),
        ((FOLDER / "plan.xlsx").read_bytes()[:3000], "cut short"),
        (other.getvalue(), 'a zip archive with "links.csv"'),
    ]:
        assert message in refusal("import", save(tmp_path / "file", content))


def test_what_unpacks_past_the_limit_is_refused(tmp_path: Path) -> None:
    bomb = save(tmp_path / "bomb.gz", gzip.compress(b"a" * 10**6) * 1000)
    assert "above the limit" in refusal("import", bomb)

    with zipfile.ZipFile(FOLDER / "plan.xlsx") as old, zipfile.ZipFile(bomb, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name))
        new.getinfo("xl/worksheets/sheet1.xml").file_size = 3 * 10**9
    assert "above the limit" in refusal("import", bomb)


def test_gzip_inside_a_workbook_is_not_unpacked(tmp_path: Path) -> None:
    book = tmp_path / "book.xlsx"
    with zipfile.ZipFile(FOLDER / "plan.xlsx") as old, zipfile.ZipFile(book, "w") as new:
        for name in old.namelist():
            new.writestr(name, gzip.compress(old.read(name)))
    assert "gzip twice" in refusal("import", book)


def test_sheets_may_be_named_without_spaces(tmp_path: Path) -> None:
    nodes: list[list[object]] = [["id", "capacity"], ["a", 7]]
    file = workbook(tmp_path / "book.xlsx", Edgelist=LINKS, NodeList=nodes)
    assert output("import", file)["nodes"][0]["capacity"] == 7


@pytest.mark.parametrize("epoch", [datetime(1899, 12, 30), datetime(1904, 1, 1)])
def test_cells_that_show_dates_and_times_are_read_as_such(tmp_path: Path, epoch: datetime) -> None:
    book = openpyxl.Workbook()
    book.epoch = epoch
    sheet = book.worksheets[0]
    sheet.append(["id", "node", "rate"])
    for name in (datetime(2026, 3, 3, 8, 30), time(23, 59, 30), timedelta(hours=25)):
        sheet.append([name, "a", 2.5])
    sheet["C2"].number_format = '0.0 "Mbps"'
    book.save(tmp_path / "users.xlsx")
    users = output(
        "import", workbook(tmp_path / "net.xlsx", links=LINKS), "--users", tmp_path / "users.xlsx"
    )["users"]
    assert column(users, "id") == ["2026-03-03 08:30", "23:59:30", "25:00"]
    assert column(users, "rate") == [2.5] * 3


@pytest.mark.parametrize(
    "users",
    [[["node", "rate"], ["a", 7]], [[None, "a", "b"], ["a", None, 7], ["b", None, None]]],
    ids=["table", "matrix"],
)
def test_a_cover_sheet_is_passed_over(tmp_path: Path, users: list[list[object]]) -> None:
    cover: list[list[object]] = [["Exported from the inventory"], ["Date", "3 March"], ["Rev", 2]]
    network = save(tmp_path / "net.csv", "from,to\na,b\n")
    file = workbook(tmp_path / "book.xlsx", Read_me=cover, Empty=[], Sheet1=users)
    instance, warnings = told("import", network, "--users", file)
    assert [(user["node"], user["rate"]) for user in instance["users"]] == [("a", 7)]
    assert 'passed over 2 sheets: "Read me", "Empty"' in warnings
    sites: list[list[object]] = [["id", "lat", "lon"], ["a", 50, 8], ["b", 51, 9]]
    file = workbook(tmp_path / "book.xlsx", Read_me=cover, Sheet1=sites)
    assert column(output("import", file)["nodes"], "lat") == [50, 51]
