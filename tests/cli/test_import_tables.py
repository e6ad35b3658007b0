"""CSV tables, as people save them."""

import json
import shlex
from pathlib import Path

import networkx as nx
import pytest
from program import EXAMPLE, ROOT, Json, column, output, refusal, run, save

LINKS = "from,to\nZürich,b\nb,c\n"
USERS = "id,slice,node,rate,max_delay\nu,video,Zürich,1.5,20\nv,iot,c,1.125,\n"
READ = [
    {"id": "u", "slice": "video", "node": "Zürich", "rate": 1.5, "max_delay": 20},
    {"id": "v", "slice": "iot", "node": "c", "rate": 1.125},
]


def with_users(folder: Path, users: str | bytes, *options: object) -> Json:
    return output("import", "-", "--users", save(folder / "u.csv", users), *options, stdin=LINKS)


@pytest.mark.parametrize(
    "saved",
    [
        USERS,
        USERS.encode("utf-8-sig"),
        USERS.encode("cp1252"),
        USERS.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        USERS.replace("\n", "\r"),
        "sep=;\n" + USERS.replace(",", ";").replace(".", ","),
        USERS.replace("1.5", '"1,5"').replace("1.125", '"1,125"'),
        'Users, "final" by node,,\n\n' + USERS.replace("\n", "\n,,,,\n\n# a remark\n"),
        USERS.replace("max_delay", '"Max\nDelay"').replace("id,", " ID ,").replace(",", " , "),
        'Rate,NODE,notes,MaxDelay,slice,User\n1.5,Zürich,"a ""b"",\nc",20,video,u\n1.125,c,,,iot,v',
        "id,slice,node,rate_kbps,max_delay (s)\nu,video,Zürich,1500,0.02\nv,iot,c,1125\n",
        USERS.replace("rate", "ｒａｔｅ（Mbit/s）").replace("max_delay", "max\u00a0delay"),
    ],
    ids=range(12),
)
def test_every_way_of_saving_reads_the_same(tmp_path: Path, saved: str | bytes) -> None:
    instance = with_users(tmp_path, saved)
    assert instance["users"] == READ
    assert column(instance["slices"], "id") == ["video", "iot"]


@pytest.mark.parametrize(
    ("users", "message"),
    [
        ('node,rate\nb,2\nb,"1,234"', 'line 3: rate: "1,234" is ambiguous'),
        ("node;rate\nb;1,234", '"1,234" is ambiguous'),
        ("node;rate\nb;1.234", '"1.234" is ambiguous'),
        ("node\trate\nb\t1.234\nb\t2,5", '"1.234" is ambiguous'),
        ("node,rate\nb,1,5", 'line 2: "5" stands beyond'),
        ("node,rate,\nb,1,5", 'line 2: "5" stands beyond'),
        ("node,rate\nb,fast", 'line 2: rate: expected a finite number, found "fast"'),
        ("node,rate\nb,0", "line 2: rate: must be above 0"),
        ("node,weight\nb,-1", "line 2: weight: must not be negative"),
        ("node,max_dealy\nb,1", 'the nearest known one is "max_delay"'),
        ("node,rate in Mb\nb,1", 'the nearest known one is "rate"'),
        ("node,rate,Rate\nb,1,2", "two columns"),
        ("node,rate (MB/s)\nb,1", 'cannot convert "MB/s"'),
        ("id,node\nu,b\n\nu,c", 'line 4: id: "u" repeats the id on line 2'),
        ("node\nmoon", 'line 2: node: no node has the id or label "moon"'),
        ('node,rate\nb,1\n"b,1\nc,2', "line 3: the quote that opens a cell here is never closed"),
        ("node,paths\nb,b c", "line 2: paths: expected lists"),
        ("lat,lon\n1,2", "no node has lat and lon"),
        ("id,rate\nu,1", "must say where each user is"),
        ("b,1\nc,2", "found no header row"),
    ],
)
def test_a_bad_table(tmp_path: Path, users: str, message: str) -> None:
    error = refusal("import", "-", "--users", save(tmp_path / "u.csv", users), stdin=LINKS)
    assert "u.csv: line " in error
    assert message in error


def test_a_missing_column_is_filled_by_the_preset_for_its_slice(tmp_path: Path) -> None:
    urllc, embb = with_users(tmp_path, "node,slice\nb,urllc\nb,eMBB")["users"]
    assert 1 <= urllc["rate"] <= 10 and 5 <= urllc["max_delay"] <= 30
    assert 50 <= embb["rate"] <= 100 and 50 <= embb["max_delay"] <= 300


def test_a_table_of_slices_is_the_whole_list(tmp_path: Path) -> None:
    slices = save(tmp_path / "s.csv", "id,min_share\niot,25%\nspare,\nvideo,0.5")
    assert column(with_users(tmp_path, USERS, "--slices", slices)["slices"], "min_share") == [
        0.25,
        None,
        0.5,
    ]
    users = save(tmp_path / "u.csv", "node,slice\nb,voice")
    error = refusal("import", "-", "--slices", slices, "--users", users, stdin=LINKS)
    assert 'line 2: slice: there is no slice "voice"' in error


def test_a_table_of_nodes_adds_figures_and_keeps_every_node(tmp_path: Path) -> None:
    nodes = save(tmp_path / "n.csv", "id,capacity,energy,cloud\nc,9,,TRUE\n大阪,4,2,")
    read = output("import", "-", "--nodes", nodes, stdin=LINKS)["nodes"]
    assert [(n["id"], n["capacity"], n.get("energy"), n.get("cloud")) for n in read[1:]] == [
        ("b", 2000, 0.07, None),
        ("c", 9, None, True),
        ("大阪", 4, 2, None),
    ]


@pytest.mark.parametrize("header", ["Source,Target", "src,dst", "Node 1,Node 2", "u,v"])
def test_other_names_for_a_links_ends(header: str) -> None:
    link = output("import", "-", stdin=f"{header}\na,b")["links"][0]
    assert (link["from"], link["to"]) == ("a", "b")


def test_links_listed_twice() -> None:
    text = "source,target,capacity,directed\na,b,1,\na,b,2,\nb,c,4,\nc,b,4,\nc,d,5,1\nd,c,6,1"
    assert column(output("import", "-", stdin=text)["links"], "capacity") == [3, 4, 5, 6]


def test_ids_that_look_alike_get_a_warning() -> None:
    told = run("import", "-", "-o", "-", stdin="from,to\nhub,a\nHub.,a").stderr
    assert 'look alike, but are kept apart: "hub" and "Hub."' in told


def test_units_in_a_header_are_never_dropped() -> None:
    text = "from,to,capacity (Gbit/s)\na,b,1"
    assert "the preset has no units" in refusal("import", "-", "--preset", "paper", stdin=text)
    options = ("--draw-users", 3, "--preset", "metro")
    assert "its units are not the instance's" in refusal("import", EXAMPLE, *options)


def test_sites_are_linked_and_users_go_to_the_nearest(tmp_path: Path) -> None:
    longitudes = [0, 1, 2, 3, 4, 176, 177, 178, 179, -179]
    sites = "SITE_ID,LATITUDE,LONGITUDE\n" + "".join(f"s{lon},10,{lon}\n" for lon in longitudes)
    users = save(tmp_path / "u.csv", "Longitude,Latitude\n2.4,11\n179.9,10\n-179.8,10\n")
    result = run("import", "-", "--users", users, "-o", "-", stdin=sites)
    instance = json.loads(result.stdout)
    graph = nx.Graph((link["from"], link["to"]) for link in instance["links"])
    assert set(graph["s0"]) == {"s1", "s2", "s3"}
    assert [set(bridge) for bridge in nx.bridges(graph)] == [{"s4", "s176"}]
    assert column(instance["users"], "node") == ["s2", "s179", "s-179"]
    assert "synthetic" in result.stderr


def test_the_commands_on_the_import_page(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    page = (ROOT / "docs/import.md").read_text().replace("\\\n", "")
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    commands = [line for line in page.splitlines() if line.startswith("jsrin ")]
    results = [run(*shlex.split(command)[1:]) for command in commands]
    assert results[1].stderr in page
    assert json.loads((tmp_path / "plan.json").read_text())["accepted"] == 6


def test_a_row_of_units_may_stand_under_the_header(tmp_path: Path) -> None:
    text = "from,to,capacity,latency,energy\n,,Gbit/s,[us],-\nm,s,2,500,1\n"
    (link,) = output("import", save(tmp_path / "net.csv", text))["links"]
    assert (link["capacity"], link["latency"], link["energy"]) == (2000, 0.5, 1)


def test_a_file_may_still_be_in_its_markdown_fence(tmp_path: Path) -> None:
    text = '```json\n{"nodes": [{"id": "a", "capacity": 7}], "links": []}\n```\n'
    assert output("import", save(tmp_path / "net.json", text))["nodes"][0]["capacity"] == 7


def test_a_table_without_a_usable_row_is_told_why() -> None:
    message = refusal("import", "-", stdin="from,to\n,a\n,b\n")
    assert "line 2: the table has only rows without both ends of a link" in message
