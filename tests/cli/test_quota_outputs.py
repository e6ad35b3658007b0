"""Tables, verdicts and sweeps for an instance with quotas, a duplex link and servers."""

import csv
import json
import sys
from pathlib import Path

from program import EXAMPLE, INPUTS, ROOT, Json, changed, column, output, run, save

QUOTAS = INPUTS / "quotas.json"
BARE = {
    "assignments": [
        {"user": "ann", "route": ["port", "dc"], "compute": {"port": 8, "dc": 42}},
        {"user": "bob", "route": ["port"], "compute": {"port": 4}},
    ]
}


def tables(folder: Path, instance: Path, plan: Json) -> dict[str, list[str]]:
    run("check", instance, "-", "--tables", folder, stdin=json.dumps(plan))
    names = ("users", "nodes", "links")
    return {name: (folder / f"plan_{name}.csv").read_text().splitlines() for name in names}


def test_tables_hold_quotas_directions_and_servers(tmp_path: Path) -> None:
    written = tables(tmp_path, QUOTAS, BARE)
    assert written["nodes"] == [
        "node,label,slice,load,limit,capacity,guaranteed,servers,awake_servers",
        "port,,video,8,16,20,2,1,1",
        "town,,video,0,8,10,1,1,1",
        "dc,,video,42,96,120,12,3,2",
        "port,,cranes,4,20,20,10,1,1",
        "town,,cranes,0,10,10,0,1,1",
        "dc,,cranes,0,120,120,0,3,2",
    ]
    assert written["links"][:4] == [
        "from,to,slice,load,limit,capacity,guaranteed,duplex",
        "dc,port,video,0,35,50,5,true",
        "port,dc,video,30,35,50,5,true",
        "town,dc,video,0,80,100,10,false",
    ]


def test_the_table_of_users_names_the_quota(tmp_path: Path) -> None:
    plan = output("solve", QUOTAS, "--method", "exact")
    users = list(csv.DictReader(tables(tmp_path, QUOTAS, plan)["users"]))
    assert column(users, "reason") == ["", "", "quota"]
    assert column(users, "quota") == ["", "", "the maximum share of video on link port>dc"]


def test_a_share_is_the_limit_of_each_direction_under_global_sharing(tmp_path: Path) -> None:
    route = {"user": "camera", "route": ["mast", "hub"], "compute": {"hub": 18}}
    plan = {"shares": {"control": 0.4, "video": 0.6}, "assignments": [route]}
    before = tables(tmp_path, EXAMPLE, plan)
    assert before["links"][:2] == ["from,to,slice,load,limit,capacity", "mast,hub,control,0,40,100"]
    duplex = changed(json.loads(EXAMPLE.read_text()), "links.0.duplex", True)
    after = tables(tmp_path, save(tmp_path / "duplex.json", duplex), plan)
    assert after["links"][4:6] == [
        "mast,hub,video,18,60,100,60,true",
        "hub,mast,video,0,60,100,60,true",
    ]


def test_shares_are_passed_over_under_local_sharing(tmp_path: Path) -> None:
    plan = save(tmp_path / "plan.json", BARE | {"shares": {"ghost": 7}})
    # 96 for computing, 3 for the idle town, and 8 for two of the cloud's three servers.
    assert run("check", QUOTAS, plan).stdout.startswith("valid: accepted 2, energy 107,")
    assert run("report", QUOTAS, plan, "-o", tmp_path / "report.html").stderr == ""
    assert tables(tmp_path, QUOTAS, json.loads(plan.read_text())) == tables(tmp_path, QUOTAS, BARE)


def test_the_example_method_keeps_to_the_quotas(tmp_path: Path) -> None:
    # The user would fit into the slice's usual room, but not beside the cranes' minimum.
    user = {"id": "dan", "slice": "video", "node": "port", "rate": 10.5}
    save(tmp_path / "quotas.json", changed(json.loads(QUOTAS.read_text()), "users.0", user))
    command = [sys.executable, str(ROOT / "examples/sweep/own_node.py"), "{instance}", "{plan}"]
    methods = [{"name": "own-node", "command": command}, "exact"]
    spec = {"format": "jsrin-sweep/1", "network": {"file": "quotas.json"}, "methods": methods}
    run("sweep", save(tmp_path / "spec.json", spec), "-o", tmp_path / "results.csv")
    rows = list(csv.DictReader((tmp_path / "results.csv").read_text().splitlines()))
    assert column(rows, "status") == ["feasible", "optimal"]
    assert column(rows, "accepted") == ["1", "3"]
    assert column(rows, "energy_activation") == ["3", "11"]
