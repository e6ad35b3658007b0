"""Figures under other names, in other units, missing or doubtful: the same in every format."""

import json
import unicodedata
from pathlib import Path
from typing import Any

import networkx as nx
import pytest
from program import INPUTS, Json, column, output, refusal, run, save, told

FORMATS = ["gml", "graphml", "json", "csv"]


def network(form: str, *links: dict[str, Any]) -> str:
    """A chain of nodes, whose links have these attributes."""
    graph = nx.Graph([(start, start + 1, link) for start, link in enumerate(links)])
    if form == "csv":
        return nx.to_pandas_edgelist(graph).to_csv(index=False, na_rep="nan")
    if form == "json":
        return json.dumps(nx.node_link_data(graph))
    return "\n".join(getattr(nx, f"generate_{form}")(graph))


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    ("link", "names"),
    [
        ({"bw": 2500, "LinkDelay": 0.5}, []),
        ({"capacity_gbps": 2.5, "latencyUs": 500}, []),
        ({"bandwidth_in_kbit_s": 2.5e6, "latency_s": 0.0005}, []),
        ({"capacity": "2.5G", "latency": "500 us"}, []),
        ({"capacity_mbps": "2,5 Gbit/s", "latency": "0.5ms"}, []),
        ({"link_speed": "2.5 Gbps", "latency": 0.5}, []),
        ({"Fwd": 2.5, "delay": 0.5}, ["link.capacity=Fwd (Gbit/s)", "link.latency=delay"]),
        ({"fwd_gbps": 2.5, "latency": 0.5}, ["link.capacity=fwd_gbps"]),
    ],
)
def test_names_and_units(form: str, link: Json, names: list[str]) -> None:
    options = [word for name in names for word in ("--map", name)]
    instance, warnings = told("import", "-", *options, stdin=network(form, link))
    assert [(k["capacity"], k["latency"], k["delay"]) for k in instance["links"]] == [
        (2500, 0.5, 0.0001)
    ]
    assert warnings == ""


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    ("link", "read", "warned"),
    [
        ({"LinkFwdCap": 7}, {"capacity": 10000}, '"LinkFwdCap", and found no capacity'),
        ({"capacity": 7, "bw": 8}, {"capacity": 7}, '"bw"'),
        ({"bw": "3 MHz"}, {"capacity": 10000}, '"bw"'),
        ({"link_speed": 7}, {"capacity": 10000}, '"link_speed"'),
        ({"bw": 7, "LinkSpeedRaw": 1e9}, {"capacity": 7}, "LinkSpeed"),
        ({"delay": 5}, {"delay": 5}, "--map link.latency=delay"),
        ({"delay_ms": 5}, {"delay": 0.0001, "latency": 5}, "latency"),
        ({"delay": "5ms"}, {"delay": 0.0001, "latency": 5}, "latency"),
    ],
)
def test_an_unused_or_doubtful_figure_is_named(
    form: str, link: Json, read: Json, warned: str
) -> None:
    instance, warnings = told("import", "-", stdin=network(form, link))
    assert read.items() <= instance["links"][0].items()
    assert warned in warnings


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize("missing", [float("nan"), "", "N/A", "null", "-"])
def test_a_missing_figure_is_left_to_the_preset(form: str, missing: object) -> None:
    text = network(form, {"capacity": 7}, {"capacity": missing, "length": missing})
    instance, warnings = told("import", "-", stdin=text)
    assert column(instance["links"], "capacity") == [7, 10000]
    assert "capacity is missing for 1 link" in warnings


@pytest.mark.parametrize("form", ["gml", "graphml", "json"])
@pytest.mark.parametrize(
    ("link", "preset", "warned"),
    [
        ({"capacity_gbps": 10}, "paper", '"capacity_gbps": it states a unit, but the preset'),
        ({"delay_ms": 2}, "paper", '"delay_ms": it states a unit, but the preset'),
        ({"capacity_MBps": 10}, "metro", '"capacity_MBps"'),
        ({"energy_w": 3}, "metro", '"energy_w"'),
        ({"latency_ms": "low"}, "metro", '"latency_ms"'),
        ({"unit": "Gbps"}, "metro", '"unit"'),
    ],
)
def test_an_attribute_whose_unit_cannot_be_used_is_passed_over(
    form: str, link: Json, preset: str, warned: str
) -> None:
    instance, warnings = told("import", "-", "--preset", preset, stdin=network(form, link))
    assert instance == output("import", "-", "--preset", preset, stdin=network(form, {}))
    assert warned in warnings


@pytest.mark.parametrize("form", FORMATS)
@pytest.mark.parametrize(
    ("speeds", "capacities"), [(["7", "auto"], [7, 10000]), (["-1", "7"], [10000, 7])]
)
def test_one_odd_value_under_another_name_does_not_refuse_the_file(
    form: str, speeds: list[str], capacities: list[int]
) -> None:
    text = network(form, *({"speed": speed} for speed in speeds))
    instance, warnings = told("import", "-", stdin=text)
    assert column(instance["links"], "capacity") == capacities
    assert "speed is no capacity for 1 link" in warnings


def test_no_demand_and_no_deadline(tmp_path: Path) -> None:
    users = save(tmp_path / "u.csv", "node,demand,deadline\na,3,inf\nb,0,5\nb,0.5,6")
    instance, warnings = told("import", "-", "--users", users, stdin="from,to\na,b")
    assert [(user["rate"], user.get("max_delay")) for user in instance["users"]] == [
        (3, None),
        (0.5, 6),
    ]
    assert "line 3: left out 1 user with a demand of 0" in warnings


def test_rows_with_gaps_do_not_refuse_their_tables(tmp_path: Path) -> None:
    users = "id,node,lat,lon,slice,rate,max_delay\nu,NA,,,s,NaN,inf\n,nan,1,2,,3,NaN\nw,,,,s,4,5"
    sites = "id,lat,lon\nNA,0,0\nb,1,2\nc,#N/A,3"
    instance, warnings = told("import", "-", "--users", save(tmp_path / "u", users), stdin=sites)
    assert (len(instance["nodes"]), len(instance["links"])) == (3, 1)
    first, second = instance["users"]
    assert (first["node"], 5 <= first["rate"] <= 50, first.get("max_delay")) == ("NA", True, None)
    assert second == {"id": "unnamed-1", "slice": "s", "node": "b", "rate": 3}
    for warning in ("no links to 1 site", "line 2: rate is missing", "line 4: left out 1 user"):
        assert warning in warnings


def test_an_empty_cell_keeps_what_is_known_otherwise(tmp_path: Path) -> None:
    links = output("import", "-", stdin="from,to,latency,km\na,b,,100\nb,c,,")["links"]
    assert column(links, "latency") == [0.49, None]
    nodes = save(tmp_path / "nodes.csv", "id,capacity,cloud\ncore,,\n")
    read = output("import", INPUTS / "other-names/net.gml", "--nodes", nodes)["nodes"]
    assert column(read, "capacity") == [0, 500]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        (
            "link.capacity=Bwd",
            'no link has a column or attribute "Bwd"; they have "from", "to", "Fwd"',
        ),
        ("link.width=Fwd", "its keys are source, target, capacity"),
        ("cable.capacity=Fwd", "expected node.KEY"),
        ("link.capacity=Fwd (MB/s)", 'cannot convert "MB/s"'),
        ("link.capacity", "expected KIND.KEY=NAME"),
    ],
)
def test_a_bad_map(name: str, message: str) -> None:
    assert message in refusal("import", "-", "--map", name, stdin="from,to,Fwd\na,b,1")


def test_a_map_names_any_key_or_none(tmp_path: Path) -> None:
    users = save(tmp_path / "u.csv", "Ort,Last\nb,3")
    names = ["link.from=Von", "link.to=Nach", "link.capacity=", "user.node=Ort", "user.rate=Last"]
    options = [word for name in names for word in ("--map", name)]
    instance = output("import", "-", "--users", users, *options, stdin="Von;Nach;bw\na;b;1")
    assert [(k["from"], k["to"], k["capacity"]) for k in instance["links"]] == [("a", "b", 10000)]
    assert [(user["node"], user["rate"]) for user in instance["users"]] == [("b", 3)]


def test_figures_inside_an_attribute_are_named_and_can_be_mapped() -> None:
    text = "graph [ node [ id 0 has [ cores 4 ] ] ]"
    assert '"has.cores"' in told("import", "-", stdin=text)[1]
    nodes = output("import", "-", "--map", "node.capacity=has.cores", stdin=text)["nodes"]
    assert column(nodes, "capacity") == [4]


@pytest.mark.parametrize(
    ("length", "latency", "warned"),
    [(120, 0.588, ""), (120_000, 0.588, "as metres"), (70, 0.343, "contradict the lengths")],
)
def test_lengths_are_held_against_coordinates(length: int, latency: float, warned: str) -> None:
    nodes = "node [ id 0 lat 0 lon 0 ] node [ id 1 lat 0 lon 1 ]"
    text = f"graph [ {nodes} edge [ source 0 target 1 length {length} ] ]"
    instance, warnings = told("import", "-", stdin=text)
    assert column(instance["links"], "latency") == [latency]
    assert warned in warnings and bool(warned) == bool(warnings)


def test_accents_in_two_encodings(tmp_path: Path) -> None:
    split = unicodedata.normalize("NFD", "Zürich")
    assert "accent" in told("import", "-", stdin=f"from,to\nZürich,b\nb,{split}")[1]
    for in_network, in_table in (("Zürich", split), (split, "Zürich")):
        users = save(tmp_path / "u.csv", f"node\n{in_table}")
        instance, warnings = told("import", "-", "--users", users, stdin=f"u,v\n{in_network},b")
        assert column(instance["users"], "node") == [in_network]
        assert "accent" in warnings


def test_gml_has_the_entities_of_html() -> None:
    text = 'graph [ node [ id 0 label "Z&uuml;rich&ndash;&Lstrok;&oacute;d&zacute; &nope; R&D" ] ]'
    assert output("import", "-", stdin=text)["nodes"][0]["label"] == "Zürich–Łódź &nope; R&D"


def test_an_import_says_a_few_lines_and_its_warnings_last() -> None:
    lines = run("import", "-", "-o", "-", stdin="from,to,km,Fwd\na,a,1,1\na,b,1,1").stderr
    assert [line.startswith("warning: ") for line in lines.splitlines()] == [False] * 4 + [True]
