"""--sharing and --quotas."""

import csv
import json
import shlex
from pathlib import Path

import openpyxl
import pytest
from operators import LINKS, NODES, SLICES, USERS, quotas_of, tables
from program import EXAMPLE, ROOT, SHARED, column, output, refusal, run, save, told
from timelines import timeline

THIRD = {"cranes": {"min_share": 0.3}}
IN_PORT = {"quay": THIRD, "hub": THIRD, "quay hub": THIRD}
PORT_QUOTA = "slice,place,min_share\ncranes,Area=Port,0.3"


@pytest.mark.parametrize(
    ("table", "places"),
    [
        (PORT_QUOTA, IN_PORT),
        ("slice,place,min_share\ncranes,area = port,30%", IN_PORT),
        ("Slice;Area;Guaranteed (%)\ncranes;Port;30", IN_PORT),
        ("slice,Area,Kind,min_share\ncranes,Port,edge,0.3", ["hub"]),
        ("slice,Area,Kind,min_share\ncranes,all,cell,0.3", ["quay", "yard"]),
        ("slice,place,min_share\ncranes,hub,0.3\ncranes,dc-hub,0.3", ["hub", "hub dc"]),
        ("slice,node,from,to,min_share\ncranes,dc,,,0.3\ncranes,,hub,yard,.3", ["dc", "yard hub"]),
        ("slice,link,min_share\ncranes,all,0.3", ["quay hub", "yard hub", "hub dc"]),
        ("slice,link,Area,min_share\ncranes,all,Port,0.3", ["quay hub"]),
        ("slice,place,Kind,min_share\ncranes,Area=Port,cell,0.3", ["quay"]),
    ],
)
def test_ways_to_name_a_place(tmp_path: Path, table: str, places: list[str]) -> None:
    instance = output("import", *tables(tmp_path, quotas=table))
    assert (instance["format"], instance["sharing"]) == ("jsrin-instance/2", "local")
    assert quotas_of(instance) == dict.fromkeys(places, THIRD)


def test_a_column_that_selects_is_not_passed_over(tmp_path: Path) -> None:
    _, warnings = told("import", *tables(tmp_path, quotas="slice,Area,min\ncranes,Port,0.3"))
    assert 'passed over 1 column: "Kind"' in warnings
    assert "Area" not in warnings


@pytest.mark.parametrize("order", [1, -1])
def test_the_narrower_row_wins_in_any_order(tmp_path: Path, order: int) -> None:
    rows = ["video,all,0.1,0.9", "video,Area=Port,0.3,0.6", "video,hub,0.4,"][::order]
    table = "\n".join(["slice,place,min_share,max_share", *rows])
    instance = output("import", *tables(tmp_path, quotas=table))
    assert instance["slices"][0] == {"id": "video", "min_share": 0.1, "max_share": 0.9}
    assert quotas_of(instance)["quay"] == {"video": {"min_share": 0.3, "max_share": 0.6}}
    assert quotas_of(instance)["hub"] == {"video": {"min_share": 0.4, "max_share": 0.6}}


def test_the_preset_invents_no_guarantee_beside_a_quota_or_above_a_maximum(tmp_path: Path) -> None:
    slices = "id,max_share\nvideo,5%\ncranes,"
    instance = output("import", *tables(tmp_path, slices=slices, quotas=PORT_QUOTA))
    assert [each.get("min_share", 0) for each in instance["slices"]] == [0.05, 0]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("crane,hub,0.3,", 'line 2: slice: there is no slice "crane", only "video", "cranes"'),
        ("cranes,Port,0.3,", "for all nodes with that value, write Area=Port"),
        ("cranes,Area=Dock,0.3,", 'no node has "Dock" in "Area"; they have "Core", "Port", "Town"'),
        ("cranes,Zone=Port,0.3,", 'the nodes have no column or attribute "Zone"'),
        ("cranes,quay-dc,0.3,", 'line 2: place: no link joins "quay" and "dc"'),
        ("cranes,,0.3,", "line 2: the row names no place"),
        ("cranes,hub,30,", "line 2: min_share: a share is at most 1 or 100%"),
        ("cranes,hub,0.5,0.4", "line 2: the min_share 0.5 is above the max_share 0.4"),
        ("video,hub,,0.1", 'line 2: at the node "hub", the slice "video" has a min_share of 0.2'),
        ("video,dc,0,\ncranes,hub-dc,0.9,", 'line 3: on the link "hub-dc", the min_share values'),
        ("cranes,hub,0.3,\ncranes,hub,0.4,", 'line 3: line 2 gives the slice "cranes" another'),
        ("cranes,Area=Port,0.3,\ncranes,Kind=edge,0.4,", "give that place a row of its own"),
    ],
)
def test_bad_rows(tmp_path: Path, rows: str, message: str) -> None:
    table = "slice,place,min_share,max_share\n" + rows
    assert message in refusal("import", *tables(tmp_path, quotas=table))


def test_a_table_without_rows_gets_a_warning(tmp_path: Path) -> None:
    assert "has no quotas" in told("import", *tables(tmp_path, quotas="slice,place,min_share"))[1]


def test_a_row_of_its_own_settles_an_overlap(tmp_path: Path) -> None:
    table = PORT_QUOTA + "\ncranes,Kind=edge,0.4\ncranes,hub,0.3"
    assert quotas_of(output("import", *tables(tmp_path, quotas=table))) == IN_PORT


def test_columns_under_other_names(tmp_path: Path) -> None:
    arguments = tables(tmp_path, quotas="slice,Coverage,Floor (%)\ncranes,Area=Port,30")
    floor = ("--map", "quota.min_share=Floor")
    assert "--map quota.min_share=NAME" in refusal("import", *arguments)
    assert "--map quota.place=NAME" in refusal("import", *arguments, *floor)
    instance = output("import", *arguments, *floor, "--map", "quota.place=Coverage")
    assert quotas_of(instance) == IN_PORT


def test_an_amount_is_no_share(tmp_path: Path) -> None:
    table = "slice,place,Guaranteed (Gbit/s)\ncranes,hub,0.5"
    arguments = ("import", *tables(tmp_path, quotas=table))
    assert "a column min_share or max_share" in refusal(*arguments)
    assert 'not in "Gbit/s"' in refusal(*arguments, "--map", "quota.min_share=Guaranteed")


def test_quotas_and_maximums_need_local_sharing(tmp_path: Path) -> None:
    quotas = tables(tmp_path, quotas=PORT_QUOTA)
    assert "give --sharing local, or leave" in refusal("import", *quotas, "--sharing", "global")
    capped = tables(tmp_path, slices="id,max_share\nvideo,0.5\ncranes,1")
    message = refusal("import", *capped, "--map", "slice.max_share=max_share")
    assert "line 2" in message
    assert "needs --sharing local" in message
    assert "expected global or local" in refusal("import", *capped, "--sharing", "both")


def test_on_an_instance(tmp_path: Path) -> None:
    plan = output("solve", EXAMPLE, "--sharing", "LOCAL")
    assert (plan["format"], plan.get("shares")) == ("jsrin-plan/2", None)
    plain = output("import", *tables(tmp_path))
    plain["nodes"][0]["meta"] = plain["nodes"][1]["meta"] = {"Area": "Port"}
    quotas = save(tmp_path / "quotas.csv", PORT_QUOTA)
    local = output("import", save(tmp_path / "plain.json", plain), "--quotas", quotas)
    assert quotas_of(local) == IN_PORT

    file = save(tmp_path / "local.json", local)
    assert output("import", file) == local
    assert "--sharing local" in refusal("import", file, "--sharing", "global")
    capped = output("import", file, "--quotas", save(quotas, "slice,node,max\ncranes,hub,0.5"))
    assert quotas_of(capped)["hub"] == {"cranes": {"min_share": 0.3, "max_share": 0.5}}


def test_new_slices_keep_their_maximum(tmp_path: Path) -> None:
    capped = tables(tmp_path, slices="id,max_share\nvideo,0.5\ncranes,1")
    file = save(tmp_path / "local.json", output("import", *capped, "--sharing", "local"))
    instance = output("import", file, "--slices", save(tmp_path / "new.csv", SLICES))
    assert instance["slices"][0] == {"id": "video", "min_share": 0.2, "max_share": 0.5}


def test_attributes_of_a_graph_select(tmp_path: Path) -> None:
    nodes = [{"id": "a", "zone": 7.0}, {"id": "b", "zone": 7}, {"id": "c", "zone": 8}]
    edges = [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]
    graph = save(tmp_path / "graph.json", {"nodes": nodes, "edges": edges})
    quotas = save(tmp_path / "quotas.csv", "slice,zone,max_share\neMBB,7,0.5")
    assert set(quotas_of(output("import", graph, "--quotas", quotas))) == {"a", "b", "a b"}


def test_a_workbooks_sheet(tmp_path: Path) -> None:
    book, file = openpyxl.Workbook(), tmp_path / "book.xlsx"
    book.remove(book.active)
    sheets = {"Links": LINKS, "Sites": NODES, "Slices": SLICES, "Users": USERS}
    for name, text in (sheets | {"Site quotas": PORT_QUOTA}).items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    book.save(file)
    plain, warnings = told("import", file)
    assert quotas_of(plain) == {}
    assert "--sharing local reads one of quotas too" in warnings
    assert quotas_of(output("import", file, "--sharing", "local")) == IN_PORT
    assert quotas_of(output("import", *tables(tmp_path), "--quotas", file)) == IN_PORT


def test_parallel_links_and_their_halves(tmp_path: Path) -> None:
    quotas = PORT_QUOTA + "\ncranes,quay-hub#2,0.5"
    arguments = tables(tmp_path, links=LINKS + "\nquay,hub,40", quotas=quotas)
    half = {"cranes": {"min_share": 0.5}}
    wanted = IN_PORT | {"quay quay~hub#2": half, "quay~hub#2 hub": half}
    keep = ("--parallel", "keep")
    assert quotas_of(output("import", *arguments, *keep)) == wanted
    file = save(tmp_path / "kept.json", output("import", *arguments[:-2], *keep))
    assert quotas_of(output("import", file, *arguments[1:3], *arguments[-2:])) == wanted
    assert quotas_of(output("import", file, *arguments[1:], "--set", "link.delay=0")) == wanted
    assert "has only 1 link" in refusal("import", *arguments)


def test_every_study_takes_quotas(tmp_path: Path) -> None:
    arguments = tables(tmp_path, quotas="slice,place,max_share\nvideo,quay-hub,0.25")
    day = timeline("--step", "12h", network=tuple(arguments))
    assert [list(quotas_of(each)) for each in day.instances] == [["quay hub"]] * 2
    assert output("headroom", *arguments)["factor"] == pytest.approx(2.5, rel=0.02)
    run("failures", *arguments, "--plans", tmp_path / "plans")
    assert "quay hub" in quotas_of(json.loads((tmp_path / "plans/0.instance.json").read_text()))
    assert "would" in run("import", *arguments, "-o", arguments[-1], code=2).stderr


def test_a_sweep_varies_quotas_and_duplex(tmp_path: Path) -> None:
    tables(tmp_path, quotas="slice,place,min_share,max_share\nvideo,quay-hub,0,0.05")
    network = {"file": "links.csv"} | {name: f"{name}.csv" for name in ("nodes", "slices", "users")}
    spec = {"network": network | {"sharing": "local"}, "methods": ["search"]}
    vary = {"quotas": ["", "quotas.csv"], "duplex": [False, True]}
    results = tmp_path / "results.csv"
    run("sweep", save(tmp_path / "spec.json", spec | {"vary": vary}), "-o", results)
    rows = list(csv.DictReader(results.read_text().splitlines()))
    assert column(rows, "duplex") == ["false", "true"] * 2
    assert column(rows, "accepted") == ["2", "2", "1", "1"]
    vary["duplex"].reverse()
    run("sweep", save(tmp_path / "spec.json", spec | {"vary": vary}), "-o", results, code=2)


def test_the_command_of_the_manual(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(ROOT / "examples/operator")
    page = (ROOT / "docs/operator.md").read_text()
    command = page[page.index("jsrin import") : page.index(" -o operator.json")]
    instance, warnings = told(*shlex.split(command.replace("\\\n", ""))[1:])
    assert warnings == ""
    plan = output("solve", "-", stdin=json.dumps(instance))
    assert (plan["accepted"], plan["status"]) == (11, "optimal")


def test_an_operators_workbook(tmp_path: Path) -> None:
    reference = SHARED / "cases/local/operator-divided-x1-s1.json"
    if not reference.exists():
        pytest.skip("no reference instances")
    quotas = save(tmp_path / "quotas.csv", "slice,Area,min_share\nPORT,all,0\nPORT,Port,30%")
    names = ("node.capacity=vCPU", "node.full_power=Max Power")
    instance = output(
        *("import", SHARED / "cases/operator/metro.xlsx", "--quotas", quotas, "--duplex"),
        *(part for name in names for part in ("--map", name)),
    )
    wanted = json.loads(reference.read_text())
    assert quotas_of(wanted).items() <= quotas_of(instance).items()
    assert column(instance["links"], "quotas") == column(wanted["links"], "quotas")
    nodes = {node["id"]: node for node in instance["nodes"]}
    for node in wanted["nodes"]:
        for key, usual in {"capacity": 0, "servers": 1, "energy": 0, "activation": 0}.items():
            assert nodes[node["id"]].get(key, usual) == node.get(key, usual)
