"""Plans with resources, ways in and links that sleep, small enough to be reasoned out."""

import json
import random
from pathlib import Path

import pytest
from program import Json, changed, output
from test_chain_plans import either_method, either_sharing, links, network, node, planned
from test_export import agreed_flow_optimum


def mobile(name: str, **airtimes: float) -> Json:
    ways = [{"node": cell, "uses": {cell: airtime}} for cell, airtime in airtimes.items()]
    return {"id": name, "slice": "s", "rate": 1, "access": ways}


def two_cells(*users: Json, **keys: object) -> Json:
    """Each user pays 1 for its link. The small cell wakes for 10, the large one for 30."""
    nodes = [node("small"), node("large"), node("cloud", 100, cloud=True)]
    resources = [
        {"id": "small", "capacity": 1, "activation": 10},
        {"id": "large", "capacity": 1, "activation": 30},
    ]
    return network(nodes, links("small", "cloud", "large"), *users, resources=resources, **keys)


def cells(plan: Json) -> list[str]:
    return [assignment["route"][0] for assignment in plan["assignments"]]


@either_method
@either_sharing
@pytest.mark.parametrize(("count", "cell", "energy"), [(2, "small", 12), (3, "large", 33)])
def test_the_cheapest_cell_that_holds_everyone_wakes_alone(
    method: str, sharing: str, count: int, cell: str, energy: float
) -> None:
    users = [mobile(f"u{number}", small=0.5, large=0.1) for number in range(count)]
    plan = planned(two_cells(*users, sharing=sharing), method)
    assert cells(plan) == [cell] * count
    assert plan["energy"]["total"] == pytest.approx(energy)


def sleeping_links() -> Json:
    """Alone each user would go straight, for 10. Together they join first, for 1 + 1 + 9.5."""
    nodes = [node("a"), node("b"), node("hub"), node("cloud", 10, cloud=True)]
    joined = links("a", "cloud", "b", energy=0, activation=10)
    joined += links("a", "hub", "b", energy=0, activation=1)
    joined += links("hub", "cloud", energy=0, activation=9.5)
    users = [{"id": name, "slice": "s", "node": name, "rate": 1} for name in "ab"]
    return network(nodes, joined, *users)


@either_method
def test_users_share_a_link_so_that_others_sleep(method: str) -> None:
    plan = planned(sleeping_links(), method)
    assert [assignment["route"][1] for assignment in plan["assignments"]] == ["hub", "hub"]
    assert plan["energy"]["total"] == pytest.approx(1 + 1 + 9.5)


@either_method
@pytest.mark.parametrize(
    ("place", "value", "reason"),
    [
        ("users.0.access", [], "no coverage"),
        ("resources.0.capacity", 0.4, "resource capacity"),
        ("links.0.capacity", 0.5, "link capacity"),
        ("alpha", 10, "not worth its energy"),
    ],
)
def test_a_rejected_user_is_given_its_reason(
    method: str, place: str, value: object, reason: str
) -> None:
    instance = two_cells(mobile("u", small=0.5))
    assert planned(instance, method)["accepted"] == 1
    (rejection,) = planned(changed(instance, place, value), method)["rejected"]
    assert rejection["reason"] == reason


@either_sharing
def test_outside_solvers_agree_on_cells_and_links(tmp_path: Path, sharing: str) -> None:
    users = [mobile(name, small=0.5, large=0.4) for name in "uvw"]
    instance = two_cells(*users, sharing=sharing)
    assert agreed_flow_optimum(tmp_path / "cells.lp", instance) == pytest.approx(3000 - 43)
    instance = sleeping_links() | {"sharing": sharing}
    assert agreed_flow_optimum(tmp_path / "links.mps", instance) == pytest.approx(2000 - 11.5)


def test_users_are_packed_into_cells_that_they_nearly_fill() -> None:
    """A way in costs the more the less airtime it takes, so every cell is wanted to its brim."""
    draw = random.Random(1)
    names = [f"c{number}" for number in range(5)]
    users = [mobile(f"u{n}", **{name: draw.randint(1, 100) for name in names}) for n in range(100)]
    for way in (way for one in users for way in one["access"]):
        way["energy"] = 111 - way["uses"][way["node"]] + draw.randint(-10, 10)
    nodes = [node(name, 100, cloud=True) for name in names]
    resources = [{"id": name, "capacity": 800} for name in names]
    instance = network(nodes, [], *users, resources=resources, alpha=1e6)
    plan = output("solve", "-", "--threads", 1, stdin=json.dumps(instance))
    assert plan["accepted"] == len(users)
    assert plan["gap"] < 0.005
