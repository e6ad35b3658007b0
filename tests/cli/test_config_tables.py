"""What engineering loads: quotas in percent, what is awake, and the planner's own names."""

import csv
import json
import random
from collections import defaultdict
from pathlib import Path

import pytest
from operators import tables
from program import ROOT, column, output, read_rows, refusal, run, save, told

LINKS = "Link ID,from,to,capacity\nL1,quay,hub,100\nL2,yard,hub,100\n007,hub,dc,1000"
SLICES = "id,SST,SD,min_share\nvideo,1,000001,0.2\ncranes,2,00A001,0"


def quotas_for(folder: Path, loads, slices=None, shares=None) -> list[str]:
    """On one node of capacity 1,000, with a user in each slice."""
    names = [f"s{rank}" for rank in range(len(loads))]
    instance = {
        "sharing": "global" if shares else "local",
        "nodes": [{"id": "dc", "capacity": 1000, "cloud": True}],
        "links": [],
        "slices": [{"id": name} | (slices or {}).get(name, {}) for name in names],
        "users": [
            {"id": name, "slice": name, "node": "dc", "rate": load}
            for name, load in zip(names, loads, strict=True)
        ],
    }
    placed = [
        {"user": user["id"], "route": ["dc"], "compute": {"dc": user["rate"]}}
        for user in instance["users"]
    ]
    plan = {"assignments": placed, "shares": dict(zip(names, shares or [], strict=False))}
    files = save(folder / "instance.json", instance), save(folder / "plan.json", plan)
    run("check", *files, "--tables", folder)
    return column(read_rows(folder / "config_nodes.csv"), "quota (%)")


@pytest.mark.parametrize(
    ("loads", "slices", "quotas"),
    [
        ([301, 0.001, 250], {}, ["31", "1", "25"]),
        ([10, 10], {"s0": {"min_share": 0.29}, "s1": {"min_share": 0.125}}, ["29", "13"]),
        ([300.0001, 700], {}, ["30", "70"]),
        ([331, 332, 333], {}, ["33.1", "33.2", "33.3"]),
        ([409, 302, 285], {}, ["41", "30.2", "28.5"]),
        ([123, 200], {"s0": {"max_share": 0.125}}, ["12.5", "20"]),
    ],
)
def test_quotas_are_whole_where_that_holds_the_plan(tmp_path, loads, slices, quotas):
    assert quotas_for(tmp_path, loads, slices) == quotas


def test_global_shares_are_rounded_toward_the_slice_that_needs_it(tmp_path):
    thirds = [1 / 3] * 3
    assert quotas_for(tmp_path, [10, 333, 10], shares=thirds) == ["33", "34", "33"]
    assert quotas_for(tmp_path, [333, 333, 10], shares=thirds) == ["34", "34", "32"]


def test_quotas_hold_loads_that_fill_a_node(tmp_path):
    draw = random.Random(1)
    for spare in (0, 1e-7, 1e-4, 1e-3, 0.01, 0.05):
        weights = [draw.random() for _ in range(5)]
        loads = [1000 * (1 - spare) * weight / sum(weights) for weight in weights]
        quotas = [float(quota) for quota in quotas_for(tmp_path, loads)]
        assert sum(quotas) <= 100 + 1e-9
        assert all(q * 10 * (1 + 1e-6) >= load for q, load in zip(quotas, loads, strict=True))
        assert spare < 0.05 or all(quota.is_integer() for quota in quotas)


@pytest.mark.parametrize("sample", ["2", "2-chains", "2-radio"])
def test_a_plan_is_valid_when_each_slice_has_only_its_quota(tmp_path, sample):
    files = [ROOT / f"tests/samples/{name}-{sample}.json" for name in ("instance", "plan")]
    run("check", *files, "--tables", tmp_path)
    instance = json.loads(files[0].read_text()) | {"sharing": "local"}
    places = {("node", node["id"]): node for node in instance["nodes"]}
    places |= {("resource", each["id"]): each for each in instance.get("resources", [])}
    for link in instance["links"]:
        places["link", link["from"] + (">" if link.get("directed") else "-") + link["to"]] = link
    most = defaultdict(float)
    for kind in ("node", "link", "resource"):
        file = tmp_path / f"config_{kind}s.csv"
        for row in read_rows(file) if file.exists() else []:
            key = kind, row[kind], row["slice"]
            most[key] = max(most[key], float(row["quota (%)"]) / 100)
    for (kind, name, part), share in most.items():
        quotas = places[kind, name].setdefault("quotas", {})
        quotas[part] = {"min_share": 0, "max_share": share}
    assert min(most.values()) < 0.5
    bare = {"assignments": json.loads(files[1].read_text())["assignments"]}
    run("check", save(tmp_path / "tight.json", instance), save(tmp_path / "bare.json", bare))


def test_the_tables_have_units_and_the_planners_own_names(tmp_path):
    nodes = "id,vCPU,servers,activation,cloud\nquay,0,0,0,no\nyard,0,0,0,no\nhub,50,2,900,no\n"
    network = tables(tmp_path, links=LINKS, slices=SLICES, nodes=nodes + "dc,500,5,100,yes")
    options = "--sharing", "local", "--duplex", "--map", "node.capacity=vCPU"
    run("solve", *network, *options, "--tables", tmp_path)
    lines = (tmp_path / "config_links.csv").read_text().splitlines()
    assert lines[0] == (
        "link,link_id,from,to,slice,sst,sd,quota (%),min (%),max (%),"
        "load (Mbit/s),capacity (Mbit/s)"
    )
    assert lines[1:5] == [
        "quay-hub,L1,quay,hub,video,1,000001,20,20,100,10,100",
        "quay-hub,L1,quay,hub,cranes,2,00A001,5,0,100,5,100",
        "quay-hub,L1,hub,quay,video,1,000001,20,20,100,0,100",
        "quay-hub,L1,hub,quay,cranes,2,00A001,0,0,100,0,100",
    ]
    assert column(read_rows(tmp_path / "config_nodes.csv"), "load (vCPU)") == ["0", "0", "10", "5"]
    assert (tmp_path / "config_awake.csv").read_text().splitlines() == [
        "kind,place,link_id,awake,awake_servers,servers,idle_power (W)",
        "node,hub,,false,0,2,0",
        "node,dc,,true,1,5,20",
    ]
    assert set(column(read_rows(tmp_path / "plan_links.csv"), "link_id")) == {"L1", "L2", "007"}


def test_own_names_are_kept_only_on_request(tmp_path):
    network = tables(tmp_path, links=LINKS, slices=SLICES)
    instance, warnings = told("import", *network)
    assert column(instance["links"] + instance["slices"], "meta") == [None] * 5
    assert '"SST" with --keep-ids' in warnings
    instance, warnings = told("import", *network, "--keep-ids")
    assert "SST" not in warnings
    assert instance["format"] == "jsrin-instance/1"
    assert instance["links"][2]["meta"] == {"id": "007"}
    assert instance["slices"][1]["meta"] == {"sst": "2", "sd": "00A001"}
    renamed = tables(tmp_path, links=LINKS.replace("Link ID", "Asset"))
    assert output("import", *renamed, "--map", "link.id=Asset")["links"][0]["meta"] == {"id": "L1"}


def test_parallel_links_keep_their_ids_merged_or_apart(tmp_path):
    network = tables(tmp_path, links=LINKS + "\n=L4,hub,dc,400")
    assert output("import", *network, "--keep-ids")["links"][2]["meta"] == {"id": ["007", "=L4"]}
    run("solve", *network, "--parallel", "keep", "--tables", tmp_path)
    rows = read_rows(tmp_path / "config_links.csv")[4::2]
    assert [(row["link"], row["link_id"], row["to"]) for row in rows] == [
        ("hub-dc#1", "007", "dc"),
        ("hub-dc#2", "'=L4", "dc"),
    ]


def test_shared_risks_name_links_by_their_ids(tmp_path):
    network = tables(tmp_path, links=LINKS + "\nL4,hub,dc,400\nL5,quay,yard,100")

    def dead_links(groups):
        options = "--fail", "none", "--groups", save(tmp_path / "groups.csv", groups)
        run("failures", *network, *options, "--plans", tmp_path)
        links = json.loads((tmp_path / "0.instance.json").read_text())["links"]
        return [link["meta"]["id"] for link in links if link["capacity"] == 0 and "meta" in link]

    assert dead_links("SRLG,Link ID\nduct,L1\nduct,007") == ["L1", "007"]
    assert dead_links("duct,links\nbridge,L2; L4") == ["L2", "L4"]
    assert dead_links("duct,link,from,to\nbridge,L4,dc,hub") == ["L4"]
    groups = save(tmp_path / "groups.csv", "duct,link\nbridge,L9")
    assert 'by its own id, such as "007"' in refusal("failures", *network, "--groups", groups)


def test_no_figure_shows_the_rounding_of_a_product(tmp_path):
    network = tables(tmp_path, slices="id,min_share,max_share\nvideo,0.07,0.58\ncranes,0,1")
    run("solve", *network, "--sharing", "local", "--tables", tmp_path / "out")
    assert 0.07 * 100 != 7
    assert "video,10,58,100,7," in (tmp_path / "out/plan_links.csv").read_text()
    for file in (tmp_path / "out").iterdir():
        cells = [cell for row in csv.reader(file.read_text().splitlines()) for cell in row]
        assert not [cell for cell in cells if "0000000" in cell or "9999999" in cell]


def test_the_summary_tells_traffic_and_no_objective_that_is_a_device(tmp_path):
    users = "id,node,slice,rate\nphone,quay,video,10\ncrane,quay,cranes,5\nhuge,yard,video,985"
    summary = run("solve", *tables(tmp_path, users=users)).stdout
    assert summary.startswith("Plan by search")
    assert "Traffic    98.5% is rejected: 985 of 1000 Mbit/s" in summary
    assert "1 of 2, with 1% of its traffic" in summary
    assert "Objective" not in summary
    assert run("solve", *tables(tmp_path), "--name", "Harbour").stdout.startswith("Plan for Harb")
