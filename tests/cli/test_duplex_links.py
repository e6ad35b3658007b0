"""--duplex, and links with a capacity for each direction."""

import csv
import io
from pathlib import Path

import pytest
from operators import LINKS, quotas_of, tables
from program import EXAMPLE, column, output, refusal, run, save, told

UNEVEN = (
    "from,to,capacity,latency,duct\n"
    "quay,hub,10,1,north\nhub,quay,1000,2,north\nyard,hub,100,1,west\nhub,dc,1000,1,east"
)
TWO_PAIRS = UNEVEN + "\nquay,hub,20,1,south\nhub,quay,2000,1,south"


def losses(*arguments: object) -> dict[str, int]:
    table = run("failures", *arguments, "-o", "-").stdout
    return {row["failed"]: int(row["lost"]) for row in csv.DictReader(io.StringIO(table))}


def failed_links(file: Path, name: str, folder: Path) -> list[str]:
    run("failures", file, "--only", name, "--plans", folder)
    links = output("import", folder / "0.instance.json")["links"]
    return [f"{link['from']} {link['to']}" for link in links if link["capacity"] == 0]


def test_every_two_way_link_becomes_duplex(tmp_path: Path) -> None:
    links = "from,to,capacity,directed\nquay,hub,9,no\nhub,quay,9,no\nyard,hub,9,yes\nhub,dc,9,no"
    instance = output("import", *tables(tmp_path, links=links), "--duplex")
    assert column(instance["links"], "duplex") == [True, None, True]
    assert all(column(output("import", EXAMPLE, "--duplex")["links"], "duplex"))


def test_a_column_says_which(tmp_path: Path) -> None:
    links = "from,to,capacity,Duplex\nquay,hub,9,Full\nyard,hub,9,half\nhub,dc,9,"
    arguments = ("import", *tables(tmp_path, links=links))
    plain, warnings = told(*arguments)
    assert plain["format"] == "jsrin-instance/1"
    assert '"Duplex" with --duplex or --map link.duplex=Duplex' in warnings
    assert column(output(*arguments, "--duplex")["links"], "duplex") == [True, None, True]
    mapped = output(*arguments, "--map", "link.duplex=Duplex")
    assert column(mapped["links"], "duplex") == [True, None, None]


@pytest.mark.parametrize(
    ("cells", "message"), [("auto,no", "expected full or half"), ("yes,yes", "a directed link")]
)
def test_bad_cells(tmp_path: Path, cells: str, message: str) -> None:
    links = save(tmp_path / "links.csv", "from,to,duplex,directed\na,b," + cells)
    assert "line 2: duplex: " + message in refusal("import", links, "--duplex")


def test_two_capacities_make_two_directed_links(tmp_path: Path) -> None:
    assert "--duplex keeps both" in told("import", *tables(tmp_path, links=UNEVEN))[1]
    quotas = "slice,link,min_share\ncranes,quay-hub,0.1\nvideo,hub>quay,0.3"
    instance = output("import", *tables(tmp_path, links=UNEVEN, quotas=quotas), "--duplex")
    keys = ("from", "capacity", "latency", "directed", "duplex")
    assert [[link.get(key) for key in keys] for link in instance["links"][:2]] == [
        ["quay", 10, 1, True, None],
        ["hub", 1000, 2, True, None],
    ]
    assert {place: set(slices) for place, slices in quotas_of(instance).items()} == {
        "quay hub": {"cranes"},
        "hub quay": {"cranes", "video"},
    }


def test_they_fail_together_also_in_an_instance(tmp_path: Path) -> None:
    arguments = (*tables(tmp_path, links=UNEVEN), "--duplex")
    file = save(tmp_path / "instance.json", output("import", *arguments))
    assert list(losses(file, "--fail", "links")) == ["quay-hub", "yard-hub", "hub-dc"]
    assert losses(*arguments, "--fail", "links") == losses(file, "--fail", "links")
    for name in ("quay-hub", "hub>quay"):
        assert failed_links(file, name, tmp_path / "plans") == ["quay hub", "hub quay"]


def test_an_edges_own_meta_stays(tmp_path: Path) -> None:
    edges = [
        {"source": "a", "target": "b", "capacity": 1, "meta": {"band": "E"}},
        {"source": "b", "target": "a", "capacity": 2, "meta": {}},
    ]
    graph = {"directed": True, "nodes": [{"id": "a"}, {"id": "b"}], "edges": edges}
    links = output("import", save(tmp_path / "graph.json", graph), "--duplex")["links"]
    mark = {"of_duplex_link": True}
    assert column(links, "meta") == [mark | {"band": "E"}, mark]


def test_parallel_pairs_are_merged_or_fail_pair_by_pair(tmp_path: Path) -> None:
    arguments = (*tables(tmp_path, links=TWO_PAIRS), "--duplex")
    assert column(output("import", *arguments)["links"], "capacity") == [30, 3000, 100, 1000]
    file = save(tmp_path / "kept.json", output("import", *arguments, "--parallel", "keep"))
    lost = losses(file, "--fail", "links", "--groups", arguments[0])
    assert list(lost)[:4] == ["quay-hub#1", "yard-hub", "hub-dc", "quay-hub#2"]
    assert lost["north"] == lost["quay-hub#1"] == 0
    assert failed_links(file, "hub-quay#2", tmp_path / "plans") == [
        *("quay quay~hub#2", "quay~hub#2 hub", "hub hub~quay#2", "hub~quay#2 quay"),
    ]


def test_both_halves_of_a_parallel_link_are_duplex(tmp_path: Path) -> None:
    arguments = tables(tmp_path, links=LINKS + "\nquay,hub,40")
    options = ("--duplex", "--parallel", "keep", "--set", "link.capacity_scale=2")
    assert column(output("import", *arguments, *options)["links"], "duplex") == [True] * 5
