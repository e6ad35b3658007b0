"""Plans for users with chains, on networks so small that the right plan can be reasoned out."""

import csv
import io
import json
from itertools import pairwise
from pathlib import Path

import pytest
from program import ROOT, Json, changed, column, output, refusal, run, save

either_method = pytest.mark.parametrize("method", ["search", "exact"])
either_sharing = pytest.mark.parametrize("sharing", ["global", "local"])


def node(name: str, capacity: float = 0, **figures: object) -> Json:
    return {"id": name, "capacity": capacity, **figures}


def links(*names: str, **figures: object) -> list[Json]:
    """From each node to the next. A crossing costs its rate, unless the figures say otherwise."""
    usual = {"capacity": 100, "energy": 1}
    return [{"from": one, "to": other} | usual | figures for one, other in pairwise(names)]


def stage(work: float, **figures: object) -> Json:
    return {"work": work, **figures}


def user(*chain: Json, **figures: object) -> Json:
    return {"id": "u", "slice": "s", "node": "home", "rate": 1, "chain": list(chain)} | figures


def network(nodes: list[Json], joined: list[Json], *users: Json, **keys: object) -> Json:
    slices = [{"id": name, "min_share": 0} for name in sorted({one["slice"] for one in users})]
    return {"alpha": 1000, "nodes": nodes, "links": joined, "slices": slices, "users": users} | keys


def planned(instance: Json, method: str, *options: object) -> Json:
    command = ("solve", "-", "--method", method, "--threads", 1, *options)
    plan = output(*command, stdin=json.dumps(instance))
    assert method != "exact" or "--from" in options or plan["status"] == "optimal"
    return plan


def walk(plan: Json) -> tuple[str, list[int]]:
    """The route and the stages of the plan's only user."""
    (assignment,) = plan["assignments"]
    return " ".join(assignment["route"]), assignment["stages"]


def one_server(*users: Json, **keys: object) -> Json:
    nodes = [node("home"), node("server", 10, energy=1, has={"gpu": 1, "memory": 8})]
    return network(nodes, links("home", "server", latency=5), *users, **keys)


def headroom(instance: Json, *options: object) -> Json:
    return output("headroom", "-", "--threads", 1, *options, stdin=json.dumps(instance))


@either_method
def test_a_server_on_a_stub_is_used(method: str) -> None:
    nodes = [node("home"), node("hub"), node("stub", 9, energy=1), node("dc", 9, energy=9)]
    joined = links("home", "hub", "dc") + links("hub", "stub")
    plan = planned(network(nodes, joined, user(stage(5), to="dc")), method)
    assert walk(plan) == ("home hub stub hub dc", [2])
    assert plan["energy"]["total"] == pytest.approx(4 + 5)


@either_method
def test_a_server_behind_a_cloud_is_used(method: str) -> None:
    nodes = [node("home"), node("dc", 9, energy=9, cloud=True), node("far", 9, energy=1)]
    plan = planned(network(nodes, links("home", "dc", "far"), user(stage(5))), method)
    assert walk(plan) == ("home dc far", [2])
    assert plan["energy"]["total"] == pytest.approx(2 + 5)


@either_method
@pytest.mark.parametrize(("leaving", "place", "energy"), [(40, 1, 40 + 10), (1, 0, 30 + 1)])
def test_data_that_shrinks_moves_its_stage_toward_the_user(
    method: str, leaving: float, place: int, energy: float
) -> None:
    nodes = [node("home", 10, energy=3), node("dc", 10, energy=1)]
    camera = user(stage(10, rate=leaving), rate=40, to="dc")
    plan = planned(network(nodes, links("home", "dc"), camera), method)
    assert walk(plan) == ("home dc", [place])
    assert plan["energy"]["total"] == pytest.approx(energy)


@either_method
@pytest.mark.parametrize(
    ("duplex", "capacity", "fits"),
    [(False, 10, True), (False, 9, False), (True, 6, True), (True, 5, False)],
)
def test_a_round_trip_loads_a_plain_link_twice_and_a_duplex_one_once_each_way(
    method: str, duplex: bool, capacity: float, fits: bool
) -> None:
    joined = links("home", "server", capacity=capacity, duplex=duplex)
    traveller = user(stage(1, rate=6), rate=4, to="home")
    plan = planned(network([node("home"), node("server", 1)], joined, traveller), method)
    assert column(plan["rejected"], "reason") == ([] if fits else ["link capacity"])
    assert plan["bandwidth"] == pytest.approx(4 + 6 if fits else 0)


@either_method
@pytest.mark.parametrize(("capacity", "memory"), [(10, 8), (20, 4)])
def test_stages_that_do_not_fit_together_run_apart(
    method: str, capacity: float, memory: float
) -> None:
    nodes = [
        node("home", capacity, energy=1, has={"memory": memory}),
        node("dear", 20, energy=10, has={"memory": 8}),
    ]
    both = user(stage(7, needs={"memory": 3}), stage(6, needs={"memory": 3}))
    plan = planned(network(nodes, links("home", "dear"), both), method)
    assert walk(plan) == ("home dear", [0, 1])
    assert plan["energy"]["total"] == pytest.approx(7 + 1 + 60)


@either_method
def test_a_chain_that_returns_to_a_node_wakes_it_once(method: str) -> None:
    nodes = [
        node("home", 10, activation=50, has={"disk": 2}),
        node("box", 10, activation=7, has={"gpu": 1}),
        node("spare", 10, activation=20, has={"disk": 1}),
    ]
    stored = stage(1, needs={"disk": 1})
    returning = user(stored, stage(1, needs={"gpu": 1}), stored)
    plan = planned(network(nodes, links("home", "box", "spare"), returning), method)
    assert walk(plan) == ("home box home", [0, 1, 2])
    assert plan["energy"]["activation"] == pytest.approx(50 + 7)


@either_method
@either_sharing
def test_slices_draw_on_the_same_needs(method: str, sharing: str) -> None:
    greedy = user(stage(1, needs={"memory": 7}), id="greedy", slice="a", weight=2)
    modest = user(stage(1, needs={"memory": 1}), id="modest", slice="b", weight=2)
    third = user(stage(1, needs={"memory": 1}), id="third", slice="c")
    instance = one_server(greedy, modest, third, sharing=sharing)
    instance = changed(instance, "slices.2.min_share", 0.5)
    plan = planned(instance, method)
    assert column(plan["assignments"], "user") == ["greedy", "modest"]
    assert plan["rejected"] == [{"user": "third", "reason": "needs", "kind": "memory"}]


@either_method
@pytest.mark.parametrize(
    ("changes", "reason", "kind"),
    [
        ({"links.0.directed": True, "users.0.node": "server"}, "no path", None),
        ({"links": [], "users.0.to": "server"}, "no path", None),
        ({"users.0.max_delay": 9}, "delay", None),
        ({"sharing": "local", "slices.0.max_share": 0.4}, "quota", None),
        ({"users.0.chain.0.needs.gpu": 2}, "needs", "gpu"),
        ({"users.0.chain.0.needs.memory": 9}, "needs", "memory"),
        ({"nodes.1.capacity": 4}, "node capacity", None),
        ({"links.0.capacity": 0.5}, "link capacity", None),
        ({"alpha": 6}, "not worth its energy", None),
    ],
)
def test_a_rejected_chain_is_given_its_reason(
    method: str, changes: Json, reason: str, kind: str | None
) -> None:
    instance = one_server(user(stage(5, needs={"gpu": 1, "memory": 1}), to="home", max_delay=10))
    assert planned(instance, method)["energy"]["total"] == pytest.approx(2 + 5)
    for place, value in changes.items():
        instance = changed(instance, place, value)
    (rejection,) = planned(instance, method)["rejected"]
    assert (rejection["reason"], rejection.get("kind")) == (reason, kind)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"links.0.capacity": 0.5}, "link capacity"),
        ({"nodes.1.capacity": 4}, "node capacity"),
        ({"users.0.max_delay": 1}, "delay"),
        ({"nodes.1.has.gpu": 0.5}, "needs"),
        ({"nodes.1.has.gpu": 0}, "needs"),
        ({"links": []}, "needs"),
    ],
)
def test_a_kind_is_not_blamed_because_some_node_with_room_lacks_it(
    changes: Json, reason: str
) -> None:
    instance = one_server(user(stage(5, needs={"gpu": 1})))
    for place, value in {"nodes.0.capacity": 10, **changes}.items():
        instance = changed(instance, place, value)
    assert column(planned(instance, "search")["rejected"], "reason") == [reason]


@either_method
def test_the_most_that_fit_is_that_of_a_kind_that_is_short(method: str) -> None:
    count = 600 if method == "search" else 9
    users = [
        user(stage(1, needs={"gpu": 1}), id=f"u{one}", slice="ab"[one % 2]) for one in range(count)
    ]
    plan = planned(network([node("home", 1e4, has={"gpu": count * 2 / 3})], [], *users), method)
    assert plan["accepted"] == plan["max_accepted"] == count * 2 // 3


def test_needs_are_dealt_out_well_where_nothing_costs_energy() -> None:
    """The nearer node holds either user, and the other only the one without a GPU."""
    nodes = [node("home", 10, has={"memory": 4, "gpu": 1}), node("far", 10, has={"memory": 4})]
    plain = user(stage(1, needs={"memory": 3}), id="plain", slice="a")
    fancy = user(stage(1, needs={"memory": 3, "gpu": 1}), id="fancy", slice="b")
    instance = network(nodes, links("home", "far", energy=0), plain, fancy)
    assert planned(instance, "search")["accepted"] == 2
    assert headroom(instance)["left_out"] == []


def test_headroom_of_the_shipped_chains_leaves_nobody_out() -> None:
    folder = ROOT / "examples/chains"
    tables = [word for name in ("nodes", "users") for word in (f"--{name}", folder / f"{name}.csv")]
    result = output("headroom", folder / "links.csv", *tables, "--chains", folder / "stages.csv")
    assert result["left_out"] == []
    assert result["factor"] == pytest.approx(2.5, rel=0.01)


@pytest.mark.parametrize(
    ("wanted", "held_by"), [(user(stage(1)), "node"), (user(to="server"), "link")]
)
def test_headroom_names_what_one_user_outgrows(wanted: Json, held_by: str) -> None:
    result = headroom(one_server(wanted))
    assert column(result["bottlenecks"], "kind") == [held_by]
    assert result["upgrades"][0]["factor"] == pytest.approx(2 * result["factor"], rel=0.02)


def dearer_near_the_user() -> Json:
    nodes = [
        node("home", 4, energy=9),
        node("edge", 6, energy=5),
        node("dc", 99, energy=1, cloud=True),
    ]
    chained = user(stage(3), stage(5), stage(2), to="dc")
    return network(nodes, links("home", "edge", "dc"), chained)


def test_water_filling_puts_each_stage_on_the_first_node_with_room() -> None:
    assert walk(planned(dearer_near_the_user(), "wf")) == ("home edge dc", [0, 1, 2])
    assert walk(planned(dearer_near_the_user(), "exact")) == ("home edge dc", [2, 2, 2])


def test_cloud_only_passes_free_servers_by() -> None:
    instance = changed(dearer_near_the_user(), "nodes.2.energy", 20)
    assert 0 in walk(planned(instance, "exact"))[1]
    plan = planned(instance, "cloud-only")
    assert walk(plan) == ("home edge dc", [2, 2, 2])
    assert plan["energy"]["total"] == pytest.approx(2 + 10 * 20)


def test_the_papers_milp_refuses_each_key_by_name() -> None:
    instance = json.dumps(one_server(user(stage(1, needs={"gpu": 1}), to="home")))
    message = refusal("solve", "-", "--method", "paper-milp", stdin=instance)
    assert "chain, to, needs, has" in message


@either_method
@pytest.mark.parametrize(("move_cost", "place", "moved"), [(19, 1, ["u"]), (21, 0, [])])
def test_a_user_is_moved_if_only_its_stages_differ(
    tmp_path: Path, method: str, move_cost: float, place: int, moved: list[str]
) -> None:
    nodes = [node("home", 10, energy=3), node("dc", 10, energy=1)]
    instance = network(nodes, links("home", "dc"), user(stage(10), to="dc"), sharing="local")
    earlier = {"assignments": [{"user": "u", "route": ["home", "dc"], "stages": [0]}]}
    options = ("--from", save(tmp_path / "earlier.json", earlier), "--move-cost", move_cost)
    plan = planned(instance, method, *options)
    assert walk(plan) == ("home dc", [place])
    assert plan["changes"]["moved"] == moved


def test_a_failed_destination_loses_its_users_and_a_failed_server_moves_them() -> None:
    nodes = [node("home"), node("cheap", 9, energy=1), node("dear", 9, energy=2), node("sink")]
    joined = links("home", "cheap", "sink", "dear", "home")
    instance = json.dumps(network(nodes, joined, user(stage(5), to="sink")))
    table = run("failures", "-", "--fail", "nodes", "--threads", 1, "-o", "-", stdin=instance)
    counts = {
        row["failed"]: [int(row[key]) for key in ("hit", "moved", "lost", "lost_at_node")]
        for row in csv.DictReader(io.StringIO(table.stdout))
    }
    assert counts["sink"] == [1, 0, 1, 1]
    assert counts["cheap"] == [1, 1, 0, 0]
    assert counts["dear"] == [0, 0, 0, 0]


def test_headroom_grows_work_but_not_needs_and_names_who_never_fits() -> None:
    fitting = user(stage(2, needs={"gpu": 1}), id="fitting")
    result = headroom(one_server(fitting, user(stage(2, needs={"memory": 9}), id="too big")))
    assert result["left_out"] == ["too big"]
    assert result["factor"] == pytest.approx(10 / 2, rel=0.01)


@either_sharing
def test_headroom_leaves_out_the_fewest_whose_needs_clash(sharing: str) -> None:
    users = [
        user(stage(1, needs={"memory": memory}), id=name, slice=name)
        for name, memory in [("large", 6), ("small", 3), ("medium", 4)]
    ]
    result = headroom(one_server(*users, sharing=sharing))
    assert result["left_out"] == ["large"]
    assert "hold without 1 user who might fit in the place of others" in result["notes"][0]
    assert result["factor"] == pytest.approx(10 / 2, rel=0.01)


def test_an_upgrade_doubles_what_a_node_has() -> None:
    """The large node's one GPU keeps a user on the small one, however large the first may be."""
    nodes = [node("home", 10, has={"gpu": 1}), node("large", 100, has={"gpu": 1})]
    users = [user(stage(5, needs={"gpu": 1}), id=name, rate=0.1) for name in ("u", "v")]
    result = headroom(network(nodes, links("home", "large"), *users))
    assert result["factor"] == pytest.approx(10 / 5, rel=0.01)
    lifted = {upgrade["name"]: upgrade["factor"] for upgrade in result["upgrades"]}
    assert lifted["large"] == pytest.approx(200 / 10, rel=0.01)


def test_headroom_of_one_slice_keeps_users_who_clash_only_in_their_work() -> None:
    large = [user(stage(6, needs={"memory": 1}), id=name, slice="other") for name in ("v", "w")]
    result = headroom(one_server(user(stage(1)), *large), "--slice", "s")
    assert (result["left_out"], result["factor"]) == ([], 0)


def test_headroom_keeps_users_with_needs_however_overloaded() -> None:
    result = headroom(one_server(*(user(stage(6e6, needs={"memory": 1}), id=n) for n in "uv")))
    assert result["left_out"] == []
    assert result["factor"] == pytest.approx(10 / 12e6, rel=0.01)


def test_search_finds_a_walk_whose_cheapest_start_takes_its_own_memory() -> None:
    """Only the cheap nodes have a GPU, and none holds both stages. It is too large for a proof."""
    sites = range(100)
    nodes = [node(f"a{site}", 100, energy=1, has={"memory": 4, "gpu": 1}) for site in sites]
    nodes += [node(f"b{site}", 100, energy=9, has={"memory": 4}) for site in sites]
    ring = links(*(f"b{site}" for site in sites), "b0", latency=1)
    ring += [link for site in sites for link in links(f"a{site}", f"b{site}", latency=1)]
    stages = stage(1, needs={"memory": 3}), stage(1, needs={"memory": 3, "gpu": 1})
    users = [user(*stages, id=f"u{site}", node=f"a{site}", max_delay=2.5) for site in sites]
    assert planned(network(nodes, ring, *users), "search")["accepted"] == len(sites)


def test_search_leaves_the_only_wide_link_to_the_way_back() -> None:
    nodes, joined, users = [], [], []
    for home, server, detour in ((f"a{site}", f"b{site}", f"c{site}") for site in range(100)):
        nodes += [node(home), node(server, 10), node(detour)]
        joined += links(home, server, capacity=10)
        joined += links(home, detour, server, capacity=5, energy=5)
        users.append(user(stage(1, rate=9), id=home, node=home, to=home, rate=3))
    assert planned(network(nodes, joined, *users), "search")["accepted"] == len(users)
