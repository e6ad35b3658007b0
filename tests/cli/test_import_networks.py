"""Network files, with the oddities that published ones have."""

import json
from pathlib import Path

import networkx as nx
import pytest
from program import ROOT, Json, column, output, refusal, run, save

GML = """Creator "a tool" # with a comment
graph [
  Note "brackets [ ] and # in a string"
  node [ id 0 label "R&D &amp; Z&#252;rich" Latitude 0 Longitude 179.5 ]
  node [ id 1 label "Twin" Latitude 0 Longitude -179.5 ]
  node [ id 2 label "Twin" Latitude 0 Longitude -179.5 ]
  node [ id 3 label "None" hyperedge 1 ]
  node [ id 4 label "?" ]
  edge [ source 0 target 1 LinkSpeedRaw 1000000000.0 ]
  edge [ source 0 target 1 LinkSpeed "2.5" LinkSpeedUnits "G" ]
  edge [ source 1 target 2 LinkSpeed "fast" ]
  edge [ source 2 target 2 ]
  edge [ source 1 target 3 ]
]
"""

SNDLIB_TEXT = """?SNDlib native format; type: network; version: 1.0
META (
  unit = GBITPERSEC
  origin = free text :-) with ( anything
)
NODES (
  a.x ( 10.0 50.0 )
  2 ( 11.0 51.0 )
)
LINKS (
  L0 ( a.x 2 ) 4.00 0.00 0.00 0.00 ( )
  L1 ( 2 a.x ) 4.00 0.00 0.00 0.00 ( 40.00 1.00 )
)
DEMANDS (
  D ( a.x 2 ) 1 0.25 UNLIMITED
  D ( 2 a.x ) 1 0.75 3
  E ( 2 a.x ) 1 0.00 3
)
ADMISSIBLE_PATHS (
  D ( P_0 ( L0 ) )
)
"""

SNDLIB_XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="urn:example"><meta><unit>GBITPERSEC</unit><origin>Köln</origin></meta>
<networkStructure><nodes coordinatesType="geographical">
<node id="a.x"><coordinates><x>10</x><y>50</y></coordinates></node>
<node id="2"><coordinates><x>11</x><y>51</y></coordinates></node></nodes>
<links><link><source>a.x</source><target>2</target>
<preInstalledModule><capacity>4</capacity></preInstalledModule></link></links></networkStructure>
<demands><demand id="D"><source>a.x</source><demandValue>0.25</demandValue></demand>
<demand id="D"><source>2</source><demandValue>0.75</demandValue></demand></demands></network>
"""

GRAPHML = """<g:graphml xmlns:g="urn:example">
<g:key id="d9" for="edge" attr.name="capacity"><g:default>7</g:default></g:key>
<g:key id="d1" for="node" attr.name="id"/>
<g:graph edgedefault="undirected">
<g:node id="a"><g:data key="d1">99</g:data></g:node><g:node id="b"/><g:node id="c"/>
<g:edge source="a" target="b"/><g:edge source="b" target="c"><g:data key="d9">8</g:data></g:edge>
</g:graph></g:graphml>
"""


def imported(text: str, *options: object) -> Json:
    return output("import", "-", *options, stdin=text)


def ends(instance: Json) -> list[tuple[str, str]]:
    return [(link["from"], link["to"]) for link in instance["links"]]


def test_a_topology_zoo_file() -> None:
    result = run("import", "-", "-o", "-", stdin=GML)
    instance = json.loads(result.stdout)
    assert column(instance["nodes"], "label") == ["R&D & Zürich", "Twin", "Twin", None, None]
    assert column(instance["nodes"], "capacity") == [2000, 200000, 2000, 0, 2000]
    assert ends(instance) == [("0", "1"), ("1", "2"), ("1", "3")]
    assert column(instance["links"], "capacity") == [3500, 10000, 10000]
    # One degree of the equator, across the antimeridian; then two nodes at one place.
    assert column(instance["links"], "latency")[:2] == [pytest.approx(111.195 * 0.0049), None]
    for told in (
        'central node "1" (Twin)',
        "1 self-loop",
        "1 parallel link",
        '1 node can reach no cloud, so users there are rejected: "4"',
        "capacity of 2 links",
    ):
        assert told in result.stderr


def test_real_units_stay_out_of_a_preset_without_units() -> None:
    instance = imported(GML, "--preset", "paper")
    assert all(100 <= link["capacity"] <= 200 for link in instance["links"])
    assert column(instance["links"], "latency") == [None] * 3
    assert "units" not in instance
    assert column(imported(SNDLIB_TEXT, "--preset", "paper")["users"], "rate") == [7.5, 22.5]


def test_clouds_go_by_id_or_unique_label() -> None:
    nodes = imported(GML, "--cloud", "R&D & Zürich", "--cloud", 4)["nodes"]
    assert column(nodes, "cloud") == [True, None, None, None, True]
    assert 'ids: "1", "2"' in refusal("import", "-", "--cloud", "Twin", stdin=GML)
    assert 'the nearest is "Twin"' in refusal("import", "-", "--cloud", "twin", stdin=GML)


def test_the_two_sndlib_forms_agree(tmp_path: Path) -> None:
    instance = imported(SNDLIB_TEXT)
    xml = save(tmp_path / "network.txt", SNDLIB_XML.encode("latin-1"))
    assert output("import", xml) == instance | {"name": "network"}
    assert (instance["nodes"][0]["lon"], instance["nodes"][0]["lat"]) == (10, 50)
    assert column(instance["links"], "capacity") == [4000]
    assert [(user["node"], user["rate"]) for user in instance["users"]] == [
        ("a.x", 250),
        ("2", 750),
    ]
    assert len(imported(SNDLIB_TEXT, "--draw-users", 7)["users"]) == 7


def test_pixels_are_not_degrees() -> None:
    node = imported(SNDLIB_TEXT.replace("51.0", "510.0"))["nodes"][0]
    assert (node["x"], node["y"], node.get("lat")) == (10, 50, None)


def test_graphml_goes_by_attribute_name(tmp_path: Path) -> None:
    instance = imported(GRAPHML)
    assert column(instance["nodes"], "id") == ["a", "b", "c"]
    assert column(instance["links"], "capacity") == [7, 8]
    declared = '<?xml version="1.0" encoding="KOI8-R"?>' + GRAPHML.replace('"c"', '"Москва"')
    nodes = output("import", save(tmp_path / "koi.xml", declared.encode("koi8-r")))["nodes"]
    assert nodes[2]["id"] == "Москва"


@pytest.mark.parametrize("form", ["gml", "graphml", "links", "edges"])
def test_our_own_keys_in_what_networkx_writes(form: str) -> None:
    graph = nx.MultiDiGraph(alpha=50)
    graph.add_nodes_from([(0, {"capacity": 3, "energy": 0.125}), (1, {}), (2, {"cloud": True})])
    graph.add_edges_from([(0, 1), (0, 1), (1, 0), (1, 0), (1, 2)], capacity=5, latency=2)
    if form in ("links", "edges"):
        text = json.dumps(nx.node_link_data(graph, edges=form))
    else:
        text = "\n".join(getattr(nx, f"generate_{form}")(graph))
    instance = imported(text)
    assert (instance["alpha"], instance["nodes"][0]["energy"]) == (50, 0.125)
    assert column(instance["nodes"], "capacity") == [3, 2000, 200000]
    assert [(k["capacity"], k["latency"], k.get("directed")) for k in instance["links"]] == [
        (10, 2, None),
        (5, 2, True),
    ]


def test_node_link_ends_may_be_positions() -> None:
    nodes = [{"id": "a", "pos": [3, 40], "meta": {"rack": 1}}, {"id": [1, 2], "pos": [4, 41]}]
    edges = [{"source": 1, "target": 0, "dist": 1000}]
    instance = imported(json.dumps({"nodes": nodes, "links": edges}))
    assert ends(instance) == [("[1, 2]", "a")]
    assert instance["nodes"][0]["meta"] == {"rack": 1}
    assert (instance["links"][0]["latency"], instance["nodes"][0]["lat"]) == (4.9, 40)


ENTITY = '<!DOCTYPE g [<!ENTITY e "text">]>\n'
OUTSIDE_ENTITY = f'<!DOCTYPE g [<!ENTITY e SYSTEM "{ROOT / "LICENSE"}">]>\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (GML[:-2], 'line 2: this "[" is never closed'),
        (GML + "]", 'line 15: this "]" closes nothing'),
        (GML.replace('"?"', '"?'), "line 8: this string is never closed"),
        (GML.replace("target 3", "target 9"), 'line 13: there is no node "9"'),
        (GML.replace("id 4", "id 3"), 'line 8: the node id "3" is repeated'),
        (GML.replace("id 4", "id 4 capacity -2"), "line 8: capacity: must not be negative"),
        (GML.replace("Latitude 0", "Latitude 95"), 'line 4: latitude: "95" is beyond'),
        (GML + GML, "a second graph"),
        ("graph [ " + "a [ " * 100_000, "nested deeper"),
        (SNDLIB_TEXT.replace("0.75", "much"), "line 16: expected a number (demand value)"),
        (SNDLIB_TEXT[:-2], "found the end of the file"),
        (GRAPHML.replace("</g:graph>", ""), "line 7: broken XML"),
        (GRAPHML.replace('"c"', '"&#xD800;"'), 'line 5: the entity "&#xD800;" is not'),
        (GRAPHML.replace('"c"', '"&uuml;"'), 'line 5: the entity "&uuml;" is not'),
        (ENTITY + GRAPHML.replace("99", "&e;"), "entities"),
        (OUTSIDE_ENTITY + GRAPHML.replace("99", "&e;"), "entities"),
        ("<graphml>" + "<a>" * 1000 + "</a>" * 1000 + "</graphml>", "nested deeper"),
        ("<html></html>", "download the raw file"),
        ('{"nodes": [{"id": 1}],\n"edges": [{"source": 1, "target": 5}]}', "line 2: there is no"),
        ("some notes\n", "expected an instance, GML"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_broken_file(text: str, message: str) -> None:
    assert message in refusal("import", "-", stdin=text)


def test_an_end_that_differs_from_its_node_in_an_accents_encoding() -> None:
    text = "NODES ( Köln b )\nLINKS ( l ( Ko\u0308ln b ) 5 0 0 0 ( ) )"
    assert "only in how an accent is encoded" in refusal("import", "-", stdin=text)
