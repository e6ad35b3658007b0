"""Chains from tables: --whole, --chains, --kind, --round-trip, --targets and the preset chains."""

import json
from pathlib import Path

import pytest
from manual import follow
from program import EXAMPLE, ROOT, SHARED, Json, column, output, refusal, run, save, told

TABLES = {
    "links": "from,to,capacity\nmast,hub,100\nhub,box,100\nhub,dc,100",
    "nodes": "id,capacity,memory,gpu\nmast,0,0,0\nhub,10,8,0\nbox,500,64,2\ndc,900,512,0",
    "users": "id,node,slice,rate\ncam,mast,video,40\npad,hub,other,5",
}
STAGES = "service,stage,work,output,gpu,to\nvideo,detect,2,0.025,0.5,\nvideo,store,3,,,dc"
VIDEO = [
    {"name": "detect", "work": 80, "rate": 1, "needs": {"gpu": 0.5}},
    {"name": "store", "work": 3},
]
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES ( a ( 1 1 ) b ( 2 2 ) )
LINKS ( L ( a b ) 10 0 0 0 ( ) )
DEMANDS ( D ( a {} ) 1 3 UNLIMITED )
"""


def tables(folder: Path, **texts: str) -> list[object]:
    """The arguments of an import. Each keyword replaces or adds the table of its option."""
    files = {name: save(folder / f"{name}.csv", text) for name, text in (TABLES | texts).items()}
    network = files.pop("links")
    return [network, *(part for name, file in files.items() for part in (f"--{name}", file))]


def users(folder: Path, *options: str, **texts: str) -> list[Json]:
    return output("import", *tables(folder, **texts), *options)["users"]


def test_nothing_is_read_unless_it_is_asked_for(tmp_path: Path) -> None:
    table = "id,node,rate,service,gpu,downlink,to\ncam,mast,40,video,1,9,dc"
    instance, warnings = told("import", *tables(tmp_path, users=table))
    assert instance["format"] == "jsrin-instance/1"
    for advice in ('"gpu" with --whole', '"service" with --chains', '"downlink" with --round-trip'):
        assert advice in warnings


def test_whole_users_take_their_needs_and_nodes_have_kinds(tmp_path: Path) -> None:
    table = "id,node,rate,work,RAM\uff08MB\uff09,GPUs\ncam,mast,40,7,512,25%\npad,hub,5,,0,"
    instance, warnings = told("import", *tables(tmp_path, users=table), "--whole")
    assert warnings == ""
    assert column(instance["users"], "chain") == [
        [{"work": 7, "needs": {"memory": 0.5, "gpu": 0.25}}],
        [{"work": 5}],
    ]
    assert instance["nodes"][2]["has"] == {"memory": 64, "gpu": 2}
    assert not any(column(instance["nodes"], "cloud"))


@pytest.mark.parametrize(
    "texts",
    [
        {},
        {
            "slices": "id,service\nvideo,\nother,\neyes,video",
            "users": "node,slice,rate\nmast,eyes,40",
        },
        {"users": "node,slice,chain,rate\nmast,other,video,40"},
    ],
    ids=["the slice's name", "the slice's column", "the user's column"],
)
def test_a_service_is_named_by(tmp_path: Path, texts: dict[str, str]) -> None:
    first, *others = users(tmp_path, chains=STAGES, **texts)
    assert (first["chain"], first["to"]) == (VIDEO, "dc")
    assert not any("chain" in user for user in others)


@pytest.mark.parametrize(
    "stages",
    [
        "SFC;Step;VNF;CPU;Ratio;Needs;Ends at\nvideo;2;store;3;;;dc\n;1;detect;2;2,5%;gpu=0,5;",
        'service,name,work,rate,needs,to\nvideo,detect,2,0.025,"{""gpu"": 0.5}",dc\n'
        "video,store,3,1,,dc",
        "service,stage,Work per Gbit/s,output,needs.gpu,to\nvideo,detect,2000,0.025,0.5,\n"
        "video,store,3000,,,dc",
        "service,stage,work/Gbps,output,gpu,to\nvideo,detect,2000,0.025,0.5,\n"
        "video,store,3000,,,dc",
        "service,stage,work (vCPU/Gbps),output,GPUs,to\nvideo,detect,2000,0.025,0.5,\n"
        "video,store,3000,,0,dc",
    ],
)
def test_other_ways_to_write_the_stages(tmp_path: Path, stages: str) -> None:
    first = users(tmp_path, chains=stages)[0]
    assert (first["chain"], first["to"]) == (VIDEO, "dc")


@pytest.mark.parametrize(
    "cell",
    ["gpu=1 memory=2", "gpu: 1, memory: 2 GB", "GPUs=1|RAM=2048 MB", "gpu = yes ; memory = 2Gi"],
)
def test_several_needs_in_one_cell(tmp_path: Path, cell: str) -> None:
    first = users(tmp_path, chains=f'service,work,needs\nvideo,1,"{cell}"')[0]
    assert first["chain"][0]["needs"] == {"gpu": 1, "memory": 2}


def test_where_a_route_ends(tmp_path: Path) -> None:
    stages = "service,work,to\nfar,1,dc\nloop,1,user\nopen,1,nowhere"
    table = "node,service,rate,to\nmast,far,1,\nmast,loop,1,\nmast,open,1,\n"
    table += "mast,far,1,box\nhub,far,1,user"
    ends = column(users(tmp_path, chains=stages, users=table), "to")
    assert ends == ["dc", "mast", None, "box", "hub"]


def test_a_users_own_work_is_divided_between_the_stages(tmp_path: Path) -> None:
    first = users(tmp_path, chains=STAGES, users="node,slice,rate,work\nmast,video,40,166")[0]
    assert column(first["chain"], "work") == [160, 6]


def test_other_kinds_are_named(tmp_path: Path) -> None:
    nodes = "id,capacity,Disk (TB),Cards\nmast,0,,\nhub,10,1,\nbox,500,2,4\ndc,900,9,"
    arguments = tables(tmp_path, nodes=nodes, chains="service,work,disk,gpu\nvideo,1,100 GB,1")
    instance = output("import", *arguments, "--kind", "disk", "--map", "node.gpu=Cards")
    assert instance["nodes"][2]["has"] == {"disk": 2048, "gpu": 4}
    assert instance["users"][0]["chain"][0]["needs"] == {"disk": 100, "gpu": 1}
    assert 'no node has a column or attribute "fpga"' in refusal(
        "import", *tables(tmp_path), "--kind", "fpga"
    )


def test_a_graphs_attributes_are_kinds(tmp_path: Path) -> None:
    nodes = [{"id": "a", "gpu": 2}, {"id": "b", "has": {"fpga": 1}, "memory_gb": 4}]
    graph = save(tmp_path / "net.json", {"nodes": nodes, "edges": [{"source": "a", "target": "b"}]})
    has = column(output("import", graph, "--whole")["nodes"], "has")
    assert has == [{"gpu": 2}, {"memory": 4, "fpga": 1}]


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (
            {"users": "node,service\nmast,video\nhub,vidoe"},
            'users.csv: line 3: service: there is no service "vidoe", only "video"',
        ),
        (
            {"slices": "id,service\nvideo,tv\nother,"},
            'slices.csv: line 2: service: there is no service "tv"',
        ),
        (
            {"users": "node,rate,to\nmast,1,dc\nhub,1,moon"},
            'users.csv: line 3: to: no node has the id or label "moon"',
        ),
        (
            {"chains": "service,work,to\nvideo,1,\nvideo,1,moon"},
            'chains.csv: line 3: to: no node has the id or label "moon"',
        ),
        (
            {"chains": "service,work,to\nvideo,1,hub\nvideo,1,dc"},
            "line 3: to: line 2 ends the service at",
        ),
        (
            {"chains": "service,work,needs\nvideo,1,\nvideo,1,fpga=1"},
            'chains.csv: line 3: it needs "fpga", which no node',
        ),
        (
            {"users": "node,needs\nmast,\nhub,tpu=1"},
            'users.csv: line 3: it needs "tpu", which no node',
        ),
        ({"users": "node,service,gpu\nmast,video,1"}, "line 2: service: the user needs"),
        (
            {"chains": "service,work,needs\nvideo,1,gpu"},
            "line 2: needs: expected kinds with amounts",
        ),
        (
            {"chains": "service,work,gpu\nvideo,1,A100"},
            'line 2: gpu: expected a finite number, found "A100"',
        ),
        ({"chains": "service,work,gpu,needs\nvideo,1,1,gpu=2"}, "line 2: gpu: it is given twice"),
        (
            {"chains": "service,work,memory (GB),gpu (SM),needs\nvideo,1,1,1,\nvideo,1,1,,gpu=2GB"},
            "line 3: gpu: cannot convert",
        ),
        ({"chains": "service,work\nvideo,1\nVideo,1"}, 'line 3: service: "Video" looks like'),
        ({"chains": "service,work\nvideo,0"}, "line 2: work: must be above 0"),
        ({"chains": "service,work\nvideo,"}, "line 2: work: the cell is empty"),
        ({"chains": "service,work,rate (Mbit/s)\nvideo,1,1"}, "line 2: rate: it is for each unit"),
        (
            {"chains": "service,step,work\nvideo,1,1\nvideo,1,2"},
            "line 3: the stage has the same number",
        ),
        ({"chains": "service,work\n" + "video,1\n" * 17}, "line 18: more stages in one service"),
        ({"chains": "service,output\nvideo,1"}, "--map stage.work=NAME"),
        ({"chains": "service,work"}, "the table has no stages"),
        ({"users": 'node,slice,paths\nhub,video,"[[""hub"", ""dc""]]"'}, 'the user "u0" has paths'),
    ],
)
def test_bad_tables(tmp_path: Path, texts: dict[str, str], message: str) -> None:
    assert message in refusal("import", *tables(tmp_path, **{"chains": STAGES} | texts))


@pytest.mark.parametrize(
    ("texts", "warning"),
    [
        (
            {"chains": "service,work,gpu\nvideo,1,3"},
            'line 2: it needs 3 of "gpu", but no node has more than 2',
        ),
        ({"chains": "service,work\ntv,1"}, "no user has a service"),
        ({"chains": "service,work,disk\nvideo,1,3"}, "--kind NAME"),
        (
            {"links": "from,to\nmast,hub\nhub,box\ndc,far"},
            'not the destination, and will be rejected: "cam"',
        ),
    ],
)
def test_doubts(tmp_path: Path, texts: dict[str, str], warning: str) -> None:
    assert warning in told("import", *tables(tmp_path, **{"chains": STAGES} | texts))[1]


def test_only_users_who_divide_need_a_cloud_and_avoid_dead_ends(tmp_path: Path) -> None:
    assert "stays unused" in told("import", *tables(tmp_path), "--cloud", "dc")[1]
    assert told("import", *tables(tmp_path, chains=STAGES), "--cloud", "dc")[1] == ""
    assert any(column(output("import", *tables(tmp_path, chains=STAGES))["nodes"], "cloud"))
    apart = tables(tmp_path, links="from,to\nmast,hub\nbox,dc", chains="service,work\nvideo,1")
    assert "users there without a chain are rejected" in told("import", *apart, "--cloud", "dc")[1]
    assert told("import", *apart, "--cloud", "dc", "--whole")[1] == ""


def test_uplink_and_downlink_make_a_round_trip(tmp_path: Path) -> None:
    table = "node,slice,Peak DL (Gbps),Peak UL (Mbps),DL PRB (%),work\n"
    table += "mast,other,0.2,28,50,4\nhub,video,0.1,40,50,"
    whole, served = users(tmp_path, "--round-trip", users=table, chains=STAGES)
    assert (whole["rate"], whole["chain"], whole["to"]) == (28, [{"work": 4, "rate": 200}], "mast")
    assert (column(served["chain"], "rate"), served["to"]) == ([1, 100], "hub")


def test_an_operators_workbook_gives_the_reference_round_trips() -> None:
    reference = SHARED / "cases/chains/operator-round-trip-x1-s1.json"
    if not reference.exists():
        pytest.skip("no reference instances")
    instance = output(
        *("import", SHARED / "cases/operator/metro.xlsx", "--round-trip", "--sharing", "local"),
        *("--map", "user.work=vCPU", "--set", "user.max_delay_scale=2"),
    )
    for key in ("node", "rate", "chain", "to", "max_delay"):
        assert column(instance["users"], key) == column(
            json.loads(reference.read_text())["users"], key
        )


def test_targets_become_destinations_on_request(tmp_path: Path) -> None:
    matrix = ",mast,dc\nmast,0,3\ndc,2,0"
    assert column(users(tmp_path, "--whole", users=matrix), "to") == [None, None]
    assert column(users(tmp_path, "--targets", users=matrix), "to") == ["dc", "mast"]
    plain = "source,target,demand,work\nmast,dc,3,0\nhub,dc,2,"
    assert column(users(tmp_path, "--targets", users=plain), "chain") == [[], [{"work": 2}]]
    assert "no user has a target" in told("import", *tables(tmp_path), "--targets")[1]


def test_the_targets_of_sndlib() -> None:
    user = output("import", "-", "--targets", stdin=SNDLIB.format("b"))["users"][0]
    assert (user["to"], user["chain"]) == ("b", [{"work": 3}])
    plain = output("import", "-", "--targets", "--set", "user.work=0", stdin=SNDLIB.format("b"))
    assert plain["users"][0]["chain"] == []
    assert 'line 4: there is no node "z"' in refusal(
        "import", "-", "--targets", stdin=SNDLIB.format("z")
    )
    assert "to" not in output("import", "-", stdin=SNDLIB.format("z"))["users"][0]


def test_a_folder_of_matrices_keeps_its_targets(tmp_path: Path) -> None:
    folder, plans = tmp_path / "traffic", tmp_path / "plans"
    folder.mkdir()
    save(folder / "tm1.txt", SNDLIB.format("b"))
    save(folder / "tm2.csv", "source,target,demand,service\nb,a,2,video")
    network = save(tmp_path / "net.txt", SNDLIB.format("b"))
    stages = save(tmp_path / "stages.csv", "service,work\nvideo,4")
    options = ("--users", folder, "--targets", "--chains", stages, "--plans", plans)
    assert "warning" not in run("timeline", network, *options, "-o", tmp_path / "day.csv").stderr
    found = [json.loads((plans / f"{row}.instance.json").read_text())["users"][0] for row in (0, 1)]
    assert [(user["to"], user["chain"]) for user in found] == [
        ("b", [{"work": 3}]),
        ("a", [{"work": 8}]),
    ]


def test_a_workbook_holds_the_stages(tmp_path: Path) -> None:
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, text in (TABLES | {"Service chains": STAGES}).items():
        sheet = book.create_sheet(name)
        for line in text.splitlines():
            sheet.append(line.split(","))
    file = tmp_path / "net.xlsx"
    book.save(file)
    assert "--chains takes this workbook" in told("import", file)[1]
    instance, warnings = told("import", file, "--chains", file)
    assert instance["users"][0]["chain"] == VIDEO
    assert "passed over" not in warnings


@pytest.mark.parametrize(
    ("setting", "imported", "saved"),
    [
        ("user.demand_scale=2", (80, 2, [160, 6]), (80, 2, [160, 6])),
        ("user.rate=80", (80, 2, [160, 6]), (80, 2, [80, 3])),
        ("user.rate_scale=2", (80, 2, [160, 6]), (80, 2, [80, 3])),
        ("user.work_scale=2", (40, 1, [160, 6]), (40, 1, [160, 6])),
        ("user.work=166", (40, 1, [160, 6]), (40, 1, [160, 6])),
    ],
)
def test_settings_scale_stages_and_no_needs(
    tmp_path: Path, setting: str, imported: object, saved: object
) -> None:
    arguments = tables(tmp_path, chains=STAGES)
    instance = save(tmp_path / "instance.json", output("import", *arguments))
    for source, wanted in ((arguments, imported), ([instance], saved)):
        user = output("import", *source, "--set", setting)["users"][0]
        works = [round(stage["work"], 9) for stage in user["chain"]]
        assert (user["rate"], user["chain"][0]["rate"], works) == wanted
        assert user["chain"][0]["needs"] == {"gpu": 0.5}


def test_settings_change_what_nodes_have(tmp_path: Path) -> None:
    settings = ("--set", "node.has.gpu=1", "--set", "cloud.has.memory_scale=2")
    nodes = output("import", *tables(tmp_path), "--whole", "--cloud", "dc", *settings)["nodes"]
    assert [tuple(node["has"].values()) for node in nodes] == [(0, 0), (8, 1), (64, 1), (1024, 0)]


def test_options_amend_an_instance(tmp_path: Path) -> None:
    before = output("import", EXAMPLE)
    after = output("import", EXAMPLE, "--whole")
    assert column(after["users"], "chain") == [[{"work": user["rate"]}] for user in before["users"]]
    assert after["nodes"] == before["nodes"]
    chained = save(tmp_path / "chained.json", output("import", *tables(tmp_path), "--whole"))
    amended = output("import", chained, "--nodes", save(tmp_path / "more.csv", "id,gpu\nhub,1"))
    assert amended["nodes"][1]["has"] == {"memory": 8, "gpu": 1}
    assert not any(column(amended["nodes"], "cloud"))


def test_the_preset_draws_services_and_kinds_where_the_input_has_none(tmp_path: Path) -> None:
    drawn = output("generate", "--preset", "chains", "--users", 30)
    assert len({user["chain"][0]["name"] for user in drawn["users"]}) == 4
    assert {"gpu" in node["has"] for node in drawn["nodes"]} == {True, False}
    assert any(user.get("to") == user["node"] for user in drawn["users"])
    nodes = "id,gpu\nmast,\nhub,\nbox,3\ndc,"
    table = "node,service\nmast,control-loop"
    given = output("import", *tables(tmp_path, nodes=nodes, users=table), "--preset", "chains")
    assert [node["has"].get("gpu") for node in given["nodes"]] == [None, None, 3, None]
    assert all("memory" in node["has"] for node in given["nodes"])
    assert column(given["users"][0]["chain"], "name") == ["estimate", "steer"]


def test_a_preset_of_version_2_opens_and_is_checked(tmp_path: Path) -> None:
    sample = ROOT / "tests/samples/preset-2.json"
    first, second = output("generate", "--preset", sample, "--users", 2)["users"]
    assert (column(first["chain"], "work"), first["to"]) == ([8, 2], first["node"])
    assert "chain" not in second
    for old, new, message in [
        ('["loop"]', '["lop"]', 'slices[0].services: there is no service "lop"'),
        ('"to": "user"', '"to": "dc"', "services[0].to: a preset knows no nodes"),
        ('"output": 0.5', '"output": 0', "services[0].stages[0].output: must be above 0"),
        ("[0, 1]", "[]", "node.has.gpu.one_of: needs at least one value"),
    ]:
        broken = save(tmp_path / "preset.json", sample.read_text().replace(old, new))
        assert message in refusal("generate", "--preset", broken)


def test_a_sweep_varies_chains(tmp_path: Path) -> None:
    tables(tmp_path, chains=STAGES)
    network = {"file": "links.csv", "nodes": "nodes.csv", "users": "users.csv", "cloud": "dc"}
    vary = {"chains": ["", "chains.csv"], "whole": [False, True]}
    spec = save(tmp_path / "spec.json", {"network": network, "vary": vary, "methods": ["exact"]})
    results = tmp_path / "results.csv"
    run("sweep", spec, "-o", results)
    header, *rows = (line.split(",") for line in results.read_text().splitlines())
    energies = [row[header.index("energy")] for row in rows]
    assert len(energies) == 4
    assert energies[0] != energies[2]
    save(tmp_path / "chains.csv", STAGES.replace("0.025", "0.5"))
    assert "results.csv" in run("sweep", spec, "-o", results, code=2).stderr


def test_the_commands_of_the_manual(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    assert follow("chains.md", tmp_path, monkeypatch) >= 3
    routes = {row["user"]: row for row in json.loads(Path("plan.json").read_text())["assignments"]}
    assert routes["gate-camera"]["route"] == ["gate", "hub", "gpu-box", "hub", "dc"]
    assert routes["gate-camera"]["stages"] == [2, 4]
    assert routes["headset"]["route"] == ["museum", "hub", "gpu-box", "hub", "museum"]
