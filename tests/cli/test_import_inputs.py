"""The files of tests/inputs, each in the shape of one that other programs write."""

import json
from pathlib import Path

import pytest
from program import INPUTS, Json, column, output, refusal, save, told


def ends(instance: Json) -> list[tuple[object, ...]]:
    return [(link["from"], link["to"], link.get("directed")) for link in instance["links"]]


def test_other_names() -> None:
    folder = INPUTS / "other-names"
    arguments = (folder / "net.gml", "--cloud", "core", "--users", folder / "users.csv")
    instance = output("import", *arguments)
    assert column(instance["nodes"] + instance["links"], "capacity") == [0, 500, 50]
    assert output("solve", *arguments)["accepted"] == 0


def test_a_name_that_is_an_id_and_a_label(tmp_path: Path) -> None:
    file = INPUTS / "id-or-label/path.gml"
    for arguments in (["--cloud", 1], ["--users", save(tmp_path / "users.csv", "node\n1")]):
        warnings = told("import", file, *arguments)[1]
        assert 'id "1" and the label "2", not the node with the id "0"' in warnings
    for arguments, position in (["id:1"], 1), (["label:1"], 0), ([1, "--map", "node.id=label"], 0):
        instance, warnings = told("import", file, "--cloud", *arguments)
        assert (column(instance["nodes"], "cloud").index(True), warnings) == (position, "")
    assert ends(instance) == [("1", "2", None), ("2", "3", None), ("3", "4", None)]


def test_a_links_delay() -> None:
    folder = INPUTS / "link-delay"
    command = ("solve", folder / "net.gml", "--cloud", "core", "--users", folder / "users.csv")
    plan, warnings = told(*command)
    assert (plan["accepted"], "latency" in warnings) == (0, True)
    assert told(*command, "--map", "link.delay=delay")[1] == ""
    plan = output(*command, "--map", "link.latency=delay")
    assert column(plan["assignments"], "delay") == [pytest.approx(5.088)]


def test_streets_in_metres_and_degrees() -> None:
    folder = INPUTS / "metres"
    instance = output("import", folder / "streets.graphml", "--users", folder / "users.csv")
    assert column(instance["links"], "latency") == [0.00108976, 0.00217952]
    assert column(instance["users"], "node") == ["101"]


def test_parallel_links_either_way_round() -> None:
    text = (INPUTS / "parallel-links/pair.gml").read_text()
    edges = [{"source": end, "target": 1 - end, "capacity": 10} for end in (0, 1)]
    node_link = json.dumps({"multigraph": True, "nodes": [{}, {}], "links": edges})
    directed = text.replace("multigraph 1", "multigraph 1 directed 1")
    for written, capacity in ((text, 20), (node_link, 20), (directed, 10)):
        assert column(output("import", "-", stdin=written)["links"], "capacity") == [capacity]


def test_a_drawing() -> None:
    text = (INPUTS / "drawing/yed.graphml").read_text()
    instance = output("import", "-", "--cloud", "core", stdin=text)
    assert column(instance["nodes"], "label") == ["core", "east", "west"]
    assert ends(instance) == [("n0", "n1::n0", None), ("n0", "n1::n1", None)]
    backward = text.replace('source="none"', 'source="standard"', 1)
    assert ends(output("import", "-", stdin=backward))[0] == ("n1::n0", "n0", True)


def test_a_drawing_saved_as_gml() -> None:
    text = """Creator "yFiles" graph [ directed 1
    node [ id 0 gid 3 ] node [ id 1 ] node [ id 2 ] node [ id 3 isGroup 1 ]
    edge [ source 0 target 1 graphics [ width 2 ] ]
    edge [ source 1 target 2 graphics [ targetArrow "standard" ] ] ]"""
    instance, warnings = told("import", "-", stdin=text)
    assert (len(instance["nodes"]), warnings) == (3, "")
    assert ends(instance) == [("0", "1", None), ("1", "2", True)]


@pytest.mark.parametrize("name", ["nan.gml", "nan.graphml"])
def test_coordinates_that_are_nan(name: str) -> None:
    assert column(output("import", INPUTS / "nan" / name)["nodes"], "lat") == [50, None, 52]


def test_units_in_values() -> None:
    instance, warnings = told("import", INPUTS / "units-in-values/net.gml")
    assert column(instance["links"], "latency") == [10, 0.5]
    assert '"host_bandwidth_up"' in warnings


def test_json_whose_links_have_our_names_for_their_ends() -> None:
    text = '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"from": 1, "to": 2, "bw": 3}]}'
    assert column(output("import", "-", stdin=text)["links"], "capacity") == [3]


def test_other_layouts() -> None:
    folder = INPUTS / "other-layouts"
    assert column(output("import", folder / "node-a-z.csv")["links"], "latency") == [0.49, 0.98]
    fog = output("import", folder / "fog.json")
    assert column(fog["nodes"] + fog["links"], "capacity") == [100, 900, 50]
    assert column(fog["links"], "latency") == [2]
    assert 'several tables, under the headings "LINKS"' in refusal(
        "import", folder / "sections.csv"
    )


@pytest.mark.parametrize(
    ("content", "parts"),
    [
        ("Von,Nach\na,b", ['the columns "Von", "Nach"', "--map link.from="]),
        ("0 1\n1 2\n2 3", ["no header row", "only spaces", "a row of names"]),
        ("id,node,rate\nu,a,1", ['"id", "node", "rate"', "--users"]),
        ("// made by hand\ngraph G {\n a -- b\n}", ["Graphviz", "GML"]),
        ("*Vertices 2\n1 a\n2 b", ["Pajek", "GML"]),
        ('{"type": "FeatureCollection", "features": []}', ['"features"', "GeoJSON", "lat and lon"]),
        ('{"hosts": [], "cables": []}', ['"hosts", "cables"', '"nodes"']),
        ('[{"source": 1, "target": 2}]', ['a JSON list with the keys "source"', '"links"']),
        ("<gexf/>", ["Gephi", "GraphML"]),
        (b"\xfd7zXZ\0", ["xz", "unpack"]),
    ],
)
def test_a_file_that_we_cannot_read_is_told_what_it_is(
    tmp_path: Path, content: str | bytes, parts: list[str]
) -> None:
    message = refusal("import", save(tmp_path / "file", content))
    assert [part for part in parts if part not in message] == [], message
