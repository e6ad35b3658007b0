"""--radio and --sleep, from tables and graphs to instances."""

import json
import math
import re
import shlex
import shutil
from pathlib import Path

import pytest
from program import ROOT, Json, changed, column, output, refusal, run, save, told
from timelines import timeline

MICRO = ("--radio", "urban-micro")
SITES = "id,x,y,fibre,cloud\na,0,0,yes,\nb,300,0,no,\nc,600,0,no,\ndc,-5000,0,,yes\n"
USERS = "id,slice,x,y,rate\nnear,s,10,0,5\nmid,s,200,0,5\nfar,s,9000,0,5\n"


def tables(folder: Path, sites: str = SITES, users: str = USERS) -> tuple[Path | str, ...]:
    return save(folder / "sites.csv", sites), "--users", save(folder / "users.csv", users)


def with_links(folder: Path, links: str, sites: str = SITES) -> tuple[Path | str, ...]:
    return save(folder / "links.csv", links), "--nodes", *tables(folder, sites)


def by_id(items: list[Json]) -> dict[str, Json]:
    return {item["id"]: item for item in items}


def ways(user: Json) -> list[str]:
    return column(user["access"], "node")


def micro_rate(metres: float, drop: float = 8.5, gain: float = 0) -> float:
    loss = 22.4 + 35.3 * math.log10(math.hypot(metres, drop)) + 21.3 * math.log10(3.5)
    return 100 * min(4.4, 0.6 * math.log2(1 + 10 ** ((43 + gain - loss + 81) / 10)))


def test_users_get_ways_in_by_path_loss(tmp_path: Path) -> None:
    instance, warnings = told("import", *tables(tmp_path), *MICRO)
    assert instance["resources"] == [
        {"id": f"air-{site}", "capacity": 1, "energy": 32.8, "activation": 34} for site in "abc"
    ]
    near, mid, far = instance["users"]
    assert (ways(near), ways(mid), ways(far)) == (["a", "b", "c"], ["b", "a", "c"], [])
    assert "node" not in mid
    assert mid["meta"] == {"x": 200, "y": 0}
    for way, metres in zip(mid["access"], (100, 200, 400), strict=True):
        amount = pytest.approx(1 / micro_rate(metres), rel=1e-3)
        assert way["uses"] == {f"air-{way['node']}": amount}
    assert 'no cell covers 1 user, which will be rejected: "far"' in warnings


def test_macro_cells_on_the_map(tmp_path: Path) -> None:
    files = tables(tmp_path, "id,lat,lon\na,0,179.995\n", "lat,lon\n0,-179.996\n")
    instance = output("import", *files, "--radio", "Urban-Macro")
    loss = 13.54 + 39.08 * math.log10(math.hypot(1001, 23.5)) + 20 * math.log10(3.5)
    rate = 60 * math.log2(1 + 10 ** ((58 - loss + 81) / 10))
    assert instance["users"][0]["access"][0]["uses"]["air-a"] == pytest.approx(1 / rate, rel=1e-3)
    assert instance["resources"][0]["activation"] == 330


def test_settings_and_presets_change_the_figures(tmp_path: Path) -> None:
    def mid(*options: object) -> Json:
        return output("import", *tables(tmp_path), *MICRO, *options)["users"][1]

    assert ways(mid("--set", "radio.cells=1")) == ["b"]
    assert ways(mid("--set", "radio.margin=25")) == ["b"]
    assert ways(mid("--set", "radio.range_scale=0.05")) == ["b", "a"]
    preset = output("preset", "metro") | {"radio": {"cells": 2}}
    preset["units"]["rate"] = "Gbit/s"
    own = mid("--preset", save(tmp_path / "preset.json", preset))
    assert ways(own) == ["b", "a"]
    assert own["access"][0]["uses"]["air-b"] == pytest.approx(1000 / micro_rate(100), rel=1e-3)


def test_the_documented_figures_are_the_built_in_ones() -> None:
    page = (ROOT / "docs/radio.md").read_text()
    rows = re.findall(r"^\| `(\w+)` \|[^|]*\| ([\d.]+) \| ([\d.]+) \|", page, re.MULTILINE)
    assert len(rows) == 19
    town = ("import", ROOT / "examples/radio/sites.csv", "--draw-users", 20, "--radio")
    for kind, at in (("urban-macro", 1), ("urban-micro", 2)):
        settings = [f"--set=radio.{row[0]}={row[at]}" for row in rows]
        assert output(*town, kind, *settings) == output(*town, kind)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--radio", "rural"), "expected urban-macro or urban-micro"),
        (("--sleep", "cells"), "expected links, routers or all"),
        (("--set", "radio.power=30"), 'cannot set "radio.power" without --radio'),
        (("--map", "node.fibre=fibre"), "node.fibre is read only with --radio"),
        ((*MICRO, "--set", "radio.powr=30"), 'nearest known name is "radio.power"'),
        ((*MICRO, "--set", "radio.frequency=3500"), "from 0.5 to 100"),
        ((*MICRO, "--set", "radio.cells=1.5"), "a whole number"),
        ((*MICRO, "--preset", "paper"), "has no units"),
        (("--sleep", "routers", "--preset", "paper"), "has no router.activation"),
    ],
)
def test_bad_options(tmp_path: Path, options: tuple[str, ...], message: str) -> None:
    assert message in refusal("import", *tables(tmp_path), *options)


@pytest.mark.parametrize(
    ("sites", "users", "message"),
    [
        ("id,x,y,cell\na,0,0,no\n", USERS, "there is no cell"),
        ("id,x,y,cell\na,0,0,yes\nb,,,yes\n", USERS, 'the cell "b" lacks its x or y'),
        ("id,x,y,fibre\na,0,0,no\n", USERS, "no site has fibre"),
        ("id,x,y,fibre\na,0,0,maybe\n", USERS, "a medium such as fibre or wireless"),
        ("id,x,y,lat,lon\na,0,0,1,1\n", USERS, "placed by lat and lon"),
        (SITES, 'x,y,paths\n0,0,"[[""a"", ""dc""]]"\n', "take its paths out"),
    ],
)
def test_bad_tables(tmp_path: Path, sites: str, users: str, message: str) -> None:
    assert message in refusal("import", *tables(tmp_path, sites, users), *MICRO)


def test_a_user_with_only_a_node_is_wired(tmp_path: Path) -> None:
    files = tables(tmp_path, users="id,node,x,y\nwired,c,,\nmobile,c,0,0\n")
    wired, mobile = output("import", *files, *MICRO)["users"]
    assert (wired["node"], ways(mobile)[0]) == ("c", "a")


def test_sites_without_fibre_are_joined_by_radio(tmp_path: Path) -> None:
    links = output("import", *tables(tmp_path), *MICRO)["links"]
    uses = {(link["from"], link["to"]): link.get("uses") for link in links}
    assert set(uses) == {("a", "dc"), ("a", "b"), ("a", "c"), ("b", "c")}
    amount = pytest.approx(1 / (4 * micro_rate(600, 0, 15)), rel=1e-3)
    assert (uses["a", "dc"], uses["a", "c"]) == (None, {"air-a": amount, "air-c": amount})


def test_a_share_of_the_sites_gets_fibre(tmp_path: Path) -> None:
    sites = save(tmp_path / "sites.csv", "x,y\n" + "".join(f"{90 * n},0\n" for n in range(12)))
    instance = output("import", sites, *MICRO, "--set", "radio.fibre_share=0.25")
    fibres = [link for link in instance["links"] if "uses" not in link]
    wired = {link[end] for link in fibres for end in ("from", "to")}
    assert len(wired) == 3
    assert {node["id"] for node in instance["nodes"] if node.get("cloud")} < wired
    assert len(instance["resources"]) == 12
    assert all(user["access"] for user in instance["users"])


def test_a_wireless_link_stays_apart_from_a_fibre(tmp_path: Path) -> None:
    links = "from,to,medium,capacity\na,dc,fibre,900\na,dc,microwave,200\n"
    instance = output("import", *with_links(tmp_path, links), *MICRO, "--set", "link.delay=0")
    fibre, wireless, rest = instance["links"][:3]
    assert (fibre["capacity"], wireless["capacity"], rest["to"]) == (900, 200, "dc")
    assert column([fibre, wireless, rest], "uses") == [
        None,
        {"air-a": 0.005, "air-dc": 0.005},
        None,
    ]
    again = output("import", save(tmp_path / "i.json", instance), *MICRO, "--set=radio.range=9000")
    assert not any("dc" in ways(user) for user in again["users"])
    too_long = with_links(tmp_path, "from,to,wireless\nc,dc,yes\n")
    assert "too long" in refusal("import", *too_long, *MICRO)


def test_a_graph_has_the_same_keys(tmp_path: Path) -> None:
    graph = {
        "nodes": [
            {"id": 0, "site": "a", "x": 0, "y": 0},
            {"id": 1, "site": "b", "x": 99, "y": 0, "cell": False, "router_power": "0.1 kW"},
        ],
        "edges": [{"source": 0, "target": 1, "wireless": True, "capacity": 100}],
    }
    names = ("--map", "node.id=site", "--map", "node.router_power=router_power")
    instance = output("import", save(tmp_path / "g.json", graph), *MICRO, *names)
    assert instance["links"][0]["uses"] == {"air-a": 0.01, "air-b": 0.01, "router-b": 1}
    assert by_id(instance["resources"])["router-b"]["activation"] == 100
    assert [ways(user) for user in instance["users"]] == [["a"], ["a"]]


def test_nothing_is_read_unless_it_is_asked_for(tmp_path: Path) -> None:
    plain = output("import", *with_links(tmp_path, "from,to\na,b\nb,c\nc,dc\n"))
    links = "from,to,activation,wireless\na,b,5,yes\nb,c,5,no\nc,dc,5,no\n"
    instance, warnings = told("import", *with_links(tmp_path, links))
    assert instance == plain
    assert instance["format"] == "jsrin-instance/1"
    assert '"activation" with --sleep links or' in warnings
    assert '"wireless" with --radio' in warnings


def test_idle_power_from_columns(tmp_path: Path) -> None:
    links = "from,to,idle_power (kW)\na,b,0.01\na,b,0.002\nb,a,0.003\nb,dc,\n"
    sites = "id,x,y,router_power\na,0,0,30\nb,1,1,\ndc,2,2,70\n"
    files = with_links(tmp_path, links, sites)
    instance = output("import", *files, "--sleep", "all")
    assert column(instance["links"], "activation") == [12, None]
    assert column(instance["links"], "uses") == [{"router-a": 1}, {"router-dc": 1}]
    assert column(instance["resources"], "activation") == [30, 70]
    kept = output("import", *files, "--sleep", "links", "--parallel", "keep")
    assert column(kept["links"], "activation") == [10, 2, None, None]
    assert "resources" not in kept


def test_idle_power_from_the_preset_on_an_instance(tmp_path: Path) -> None:
    files = with_links(tmp_path, "from,to\na,b\na,b\nb,c\nc,dc\n")
    plain = save(tmp_path / "plain.json", output("import", *files, "--parallel", "keep"))
    instance = output("import", plain, "--sleep", "all")
    assert column(instance["resources"], "activation") == [328] * 4
    assert [9 <= link.get("activation", 0) <= 14 for link in instance["links"]].count(True) == 4
    saved = save(tmp_path / "sleepy.json", instance)
    assert output("import", saved, "--sleep", "all") == instance
    settings = ("--set", "link.activation=3", "--set", "resource.activation_scale=0.5")
    amended = output("import", saved, *settings)
    assert column(amended["links"], "activation") == [3, 3, None, 3, 3]
    assert column(amended["links"], "uses") == column(instance["links"], "uses")
    assert column(amended["resources"], "activation") == [164] * 4


def test_with_chains_and_quotas(tmp_path: Path) -> None:
    quotas = save(tmp_path / "quotas.csv", "slice,node,max_share\ns,b,0.5\n")
    options = ("--quotas", quotas, "--whole", "--round-trip")
    instance = output("import", *tables(tmp_path), *MICRO, *options)
    assert column(instance["resources"], "quotas") == [None, {"s": {"max_share": 0.5}}, None]
    assert column(instance["users"], "to") == ["a", "b", "c"]
    assert column(instance["users"], "chain") == [[{"work": 5}]] * 3
    plain = save(tmp_path / "plain.json", output("import", *tables(tmp_path), *MICRO))
    assert output("import", plain, *options) == changed(instance, "users.2.to", "a")


def test_a_user_who_moves_gets_new_ways_in(tmp_path: Path) -> None:
    moves = "id,start,end,x,y\nu,08:00,09:00,0,0\nu,09:00,10:00,590,0\nu,10:00,11:00,9000,0\n"
    day = timeline(*MICRO, "--step", "1h", network=tables(tmp_path, users=moves))
    assert [ways(each["users"][0])[:1] for each in day.instances] == [["a"], ["c"], []]
    assert "no cell covers 1 row" in day.warnings


def test_new_users_who_would_bypass_the_cells_get_a_warning(tmp_path: Path) -> None:
    town = save(tmp_path / "t.json", output("import", *tables(tmp_path), *MICRO))
    assert "give --radio" in told("import", town, "--draw-users", 3)[1]
    assert "give --radio" not in told("import", town, "--draw-users", 3, *MICRO)[1]
    assert "give --radio" not in told("import", town)[1]


@pytest.mark.parametrize("options", [MICRO, ()])
def test_arrivals_move_between_cells(tmp_path: Path, options: tuple[str, ...]) -> None:
    town = output("import", *tables(tmp_path), *MICRO, "--round-trip")
    process = ("--arrivals", "9/h", "--lifetime", "2h", "--dwell", "20min", "--duration", "3h")
    day = timeline(*process, "--step", "1h", *options, network=(save(tmp_path / "t.json", town),))
    homes: dict[str, set[str]] = {}
    for each in day.instances:
        assert each["resources"] == town["resources"]
        for user in filter(ways, each["users"]):
            assert user["to"] == ways(user)[0]
            homes.setdefault(user["id"], set()).add(user["to"])
    assert any(len(cells) > 1 for cells in homes.values())


def test_outages_and_prices_reach_the_cells(tmp_path: Path) -> None:
    town = save(tmp_path / "t.json", output("import", *tables(tmp_path), *MICRO))
    rows = "time,id,energy_factor,status\n08:00,*,2,\n08:00,b,3,\n09:00,b,3,down\n"
    day = timeline("--nodes", save(tmp_path / "changes.csv", rows), *MICRO, network=(town,))
    first, second = day.instances[:2]
    assert column(first["resources"], "activation") == [68, 102, 68]
    assert (ways(first["users"][1]), ways(second["users"][1])) == (["b", "a", "c"], ["a", "c"])


def test_a_sweep_varies_the_radio(tmp_path: Path) -> None:
    tables(tmp_path)
    network = {"file": "sites.csv", "users": "users.csv", "sleep": "links"}
    vary = {"radio": ["urban-micro", "urban-macro"], "radio.activation": [10, 20]}
    spec = save(tmp_path / "spec.json", {"network": network, "vary": vary, "methods": ["exact"]})
    run("sweep", spec, "-o", tmp_path / "results.csv")
    header, *rows = (line.split(",") for line in (tmp_path / "results.csv").read_text().split())
    assert {row[header.index("accepted")] for row in rows} == {"2"}
    assert len({row[header.index("energy")] for row in rows}) == 4


def test_the_commands_of_the_manual(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/radio.md").read_text()
    for line in "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL)).splitlines():
        program, *arguments = shlex.split(line)
        if program == "cd":
            monkeypatch.chdir(arguments[0])
        else:
            assert "warning" not in run(*arguments).stderr
    town = json.loads(Path("town.json").read_text())
    cell, way = map(json.loads, page.split("```json\n")[1].splitlines()[:2])
    assert cell in town["resources"]
    assert way == by_id(town["users"])["stall"]["access"][0]
    assert len(json.loads(Path("plan.json").read_text())["assignments"]) == len(town["users"])
