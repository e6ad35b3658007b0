"""Servers, power, and a slice's maximum and delay: columns that are read on request."""

from pathlib import Path

import pytest
from operators import tables
from program import column, output, refusal, save, told
from timelines import timeline

HEADER = "id,cloud,capacity,Servers,always_on,Idle Power (W),Max Power (kW),PUE\n"
SITES = HEADER + "quay,no,0,0,,0,0,0\nhub,no,50,2,no,200,0.45,1.6\ndc,yes,500,10,yes,1000,3,"
SLICES = "Slice,Guaranteed (%),Maximum (%),Latency Budget (us)\nvideo,20,90,\ncranes,5,60,700"
LOCAL = ("--sharing", "local")
POWER = ("--map", "node.full_power=Max Power")


def figures(instance: dict, key: str) -> list[object]:
    nodes = {node["id"]: node for node in instance["nodes"]}
    return [nodes[name].get(key) for name in ("quay", "hub", "dc")]


def test_unasked_columns_change_nothing_and_the_warning_says_how_to_ask(tmp_path: Path) -> None:
    instance, warnings = told("import", *tables(tmp_path, nodes=SITES, slices=SLICES))
    sites = "id,cloud,capacity,activation\nquay,no,0,0\nhub,no,50,200\ndc,yes,500,1000"
    assert instance == output("import", *tables(tmp_path, nodes=sites, slices="id\nvideo\ncranes"))
    for advice in (
        '"Servers" with --sharing local or --map node.servers=Servers',
        """"Max Power (kW)" with --map 'node.full_power=Max Power (kW)'""",
        '"Maximum (%)" with --sharing local;',
        "--map 'slice.max_delay=Latency Budget (us)'",
    ):
        assert advice in warnings


@pytest.mark.parametrize("sharing", ["local", "global"])
def test_either_sharing_asks(tmp_path: Path, sharing: str) -> None:
    arguments = tables(tmp_path, nodes=SITES, slices=SLICES)
    instance = output("import", *arguments, "--sharing", sharing)
    assert figures(instance, "servers") == [None, 2, 10]
    assert figures(instance, "always_on") == [None, None, True]
    assert figures(instance, "activation") == [None, 200, 1000]
    assert column(instance["slices"], "min_share") == [0.2, 0.05]
    maximums = [0.9, 0.6] if sharing == "local" else [None, None]
    assert column(instance["slices"], "max_share") == maximums
    assert column(instance["users"], "max_delay") == [None, 0.7]


def test_a_map_asks_for_one_key_or_leaves_it_out(tmp_path: Path) -> None:
    arguments = ("import", *tables(tmp_path, nodes=SITES))
    instance = output(*arguments, "--map", "node.servers=Servers")
    assert (figures(instance, "servers"), figures(instance, "always_on")[2]) == (
        [None, 2, 10],
        None,
    )
    assert figures(output(*arguments, *LOCAL, "--map", "node.servers="), "servers") == [None] * 3


def test_attributes_of_a_graph(tmp_path: Path) -> None:
    nodes = "node [ id 0 servers 4 always_on 1 ] node [ id 1 ]"
    edge = 'edge [ source 0 target 1 duplex "half" ]'
    file = save(tmp_path / "net.gml", f"graph [ {nodes} {edge} ]")
    assert told("import", file)[1].count("read only on request") == 2
    instance = output("import", file, *LOCAL, "--duplex")
    assert (instance["nodes"][0]["servers"], instance["nodes"][0]["always_on"]) == (4, True)
    assert "duplex" not in instance["links"][0]


def test_idle_and_full_power_times_the_pue(tmp_path: Path) -> None:
    arguments = ("import", *tables(tmp_path, nodes=SITES))
    instance, warnings = told(*arguments, *POWER)
    assert figures(instance, "activation") == [None, 320, 1000]
    assert figures(instance, "energy") == [None, 8, 4]
    assert "line 4: pue is missing for 1 node; it counts as 1" in warnings
    assert figures(output(*arguments, *POWER, "--map", "node.pue="), "energy") == [None, 5, 4]
    sites = "id,capacity,energy,activation,PUE\nhub,50,2,100,1.5"
    instance = output("import", *tables(tmp_path, nodes=sites), "--map", "node.pue=PUE")
    assert (figures(instance, "energy")[1], figures(instance, "activation")[1]) == (3, 150)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("50,2.5,no,200,1,1", "servers: expected a whole number"),
        ("50,0,no,200,1,1", "servers: the node has a capacity but no server"),
        ("50,2,often,200,1,1", "always_on: expected true or false"),
        ("50,2,no,200,0.1,1", "Max Power (kW): 100 is below the idle power of 200"),
        (",2,no,200,1,1", "Max Power (kW): it needs the capacity"),
        ("50,2,no,200,1,0.6", "pue: a PUE is the site's power over that of its servers"),
    ],
)
def test_bad_sites(tmp_path: Path, cells: str, message: str) -> None:
    arguments = tables(tmp_path, nodes=HEADER + "hub,no," + cells)
    assert "line 2: " + message in refusal("import", *arguments, *LOCAL, *POWER)


@pytest.mark.parametrize(
    ("header", "message"),
    [("energy,idle_power", "give --map node.energy="), ("x,y", "needs the idle power")],
)
def test_full_power_stands_beside_idle_power_alone(
    tmp_path: Path, header: str, message: str
) -> None:
    arguments = tables(tmp_path, nodes=f"id,capacity,Max Power,{header}\nhub,50,400,1,1")
    assert message in refusal("import", *arguments, *POWER)


@pytest.mark.parametrize(
    ("cells", "message"),
    [("0.1,80", "max_share: a share is at most 1"), ("0.5,0.4", "the min_share 0.5 is above")],
)
def test_bad_slices(tmp_path: Path, cells: str, message: str) -> None:
    arguments = tables(tmp_path, slices="id,min_share,max_share\nvideo," + cells)
    assert "line 2: " + message in refusal("import", *arguments, *LOCAL)


def test_a_users_own_max_delay_goes_before_its_slices(tmp_path: Path) -> None:
    users = "node,slice,rate,max_delay\nquay,cranes,1,\nquay,cranes,1,5\nquay,cranes,1,inf"
    arguments = tables(tmp_path, slices=SLICES, users=users)
    instance = output("import", *arguments, "--map", "slice.max_delay=Latency Budget")
    assert column(instance["users"], "max_delay") == [0.7, 5, None]


def test_drawn_and_arriving_users_get_their_slices_max_delay(tmp_path: Path) -> None:
    network = (*tables(tmp_path, slices=SLICES)[:-2], *LOCAL)
    arrivals = ("--arrivals", "20/h", "--lifetime", "1h", "--duration", "2h", "--step", "1h")
    for instance in (output("import", *network), timeline(*arrivals, network=network).instances[1]):
        delays = {(user["slice"], user.get("max_delay")) for user in instance["users"]}
        assert delays == {("video", None), ("cranes", 0.7)}


def test_a_price_scales_the_activation_of_all_servers(tmp_path: Path) -> None:
    instance = output("import", *tables(tmp_path, nodes=SITES), *LOCAL, "--duplex")
    network = (save(tmp_path / "instance.json", instance),)
    prices = save(tmp_path / "prices.csv", "time,price\n00:00,1\n12:00,3")
    cheap, dear = timeline("--nodes", prices, network=network).instances
    assert (figures(cheap, "activation")[1], figures(dear, "activation")[1]) == (200, 600)
    assert figures(dear, "servers") == [None, 2, 10]
    assert (dear["sharing"], dear["links"]) == ("local", instance["links"])
    changes = save(tmp_path / "changes.csv", "time,id,capacity,servers\n00:00,hub,25,1")
    assert "servers: it cannot change with time" in refusal(
        "timeline", *network, "--nodes", changes
    )
