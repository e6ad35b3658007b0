"""`jsrin check` on plans with chains."""

import random
import runpy
from collections import Counter
from pathlib import Path

import pytest
from chain_samples import BARE, INSTANCE, checked
from program import SHARED, Json, changed


@pytest.mark.parametrize(
    ("place", "value", "line"),
    [
        ("0.stages", ..., 'C2: user "camera": it has a chain, so it needs `stages`'),
        ("0.stages", [2, -1], "as whole numbers from 0"),
        ("0.stages", [2], "its `stages` has a length of 1, and its chain of 2"),
        ("2.stages", [0], "its `stages` has a length of 1, and its chain of 0"),
        ("0.stages", [2, 1], "its stages are not in the order of its chain"),
        ("0.stages", [2, 5], "a stage is at position 5, but the route's last is 4"),
        ("0.stages", [4, 4], 'needs: node "dc": its stages need 0.75 of "gpu", but it has 0'),
        ("1.stages", [2], 'C5: node "mast": load 5 is above the capacity 0'),
        ("0.route", [], "does not start at the user's node"),
        ("0.route", ["mast", "hub", "box", "box", "hub", "dc"], 'no link leads from "box" to'),
        ("0.route", ["mast", "hub", "box", "hub", "mast"], "not end at the user's destination"),
        ("2.route", ["mast"], 'the route does not end at the user\'s destination "dc"'),
        ("3.route", ["mast", "hub", "dc"], "the route goes on past its last stage"),
        ("4.route", ["hub", "box", "hub"], 'the route visits "hub" twice'),
    ],
)
def test_a_broken_plan(tmp_path: Path, place: str, value: object, line: str) -> None:
    assert line in checked(tmp_path, INSTANCE, changed(BARE, f"assignments.{place}", value), code=1)


@pytest.mark.parametrize(
    ("place", "least", "line"),
    [
        ("links.1.capacity", 41, 'C6: link "hub"-"box": load 41 is above'),
        ("links.0.capacity", 56, 'C6: link "mast">"hub": load 56 is above'),
        ("nodes.2.capacity", 30, 'C5: node "box"'),
        ("nodes.2.has.gpu", 0.75, 'needs: node "box"'),
        ("users.0.max_delay", 7, 'C9: user "camera": delay 7 is above'),
    ],
)
def test_a_limit_that_is_just_met(tmp_path: Path, place: str, least: float, line: str) -> None:
    checked(tmp_path, changed(INSTANCE, place, least * (1 - 9e-7)), BARE)
    assert line in checked(tmp_path, changed(INSTANCE, place, least * (1 - 2e-6)), BARE, code=1)


def test_the_way_back_has_its_own_capacity_only_on_a_duplex_link(tmp_path: Path) -> None:
    instance = changed(changed(INSTANCE, "links.0.capacity", 57), "links.0.duplex", False)
    assert 'link "mast"-"hub": load 58 is above' in checked(tmp_path, instance, BARE, code=1)


def test_slices_do_not_divide_needs(tmp_path: Path) -> None:
    instance = changed(INSTANCE, "sharing", "global")
    plan = BARE | {"shares": {"video": 0.7, "control": 0.3}}
    checked(tmp_path, changed(instance, "links.1.capacity", 99), plan)
    text = checked(
        tmp_path,
        changed(INSTANCE, "users.0.chain.1.needs", {"memory": 15}),
        changed(BARE, "assignments.0.stages", [2, 2]),
        code=1,
    )
    assert 'its stages need 17 of "memory", but it has 16 (off by 1)' in text


@pytest.mark.parametrize("compute", [..., {}, {"mast": 99, "moon": -1}])
def test_the_stages_decide_and_not_the_stated_computing(tmp_path: Path, compute: object) -> None:
    plan = changed(BARE, "assignments.0.compute", compute)
    assert checked(tmp_path, INSTANCE, plan).startswith("valid: accepted 5, energy 169.5,")


@pytest.mark.parametrize(
    ("stages", "message"),
    [(..., "which is [] for plain traffic"), (["box", "dc"], "expected a list of positions")],
)
def test_an_assignment_needs_stages_or_amounts(
    tmp_path: Path, stages: object, message: str
) -> None:
    plan = changed(changed(BARE, "assignments.0.compute", ...), "assignments.0.stages", stages)
    assert message in checked(tmp_path, INSTANCE, plan, code=2)


def random_network(draw: random.Random) -> Json:
    """A ring, so that a walk can always go on."""
    count = draw.randint(3, 5)

    def figures() -> Json:
        return {"capacity": draw.randint(25, 120), "delay": draw.random(), "energy": draw.random()}

    nodes = [
        figures()
        | {"id": f"n{k}", "activation": 7, "servers": draw.randint(1, 9), "cloud": k == 1}
        | {"has": {"memory": draw.randint(2, 9)} | draw.choice([{}, {"gpu": 2}, {"gpu": 1}])}
        for k in range(count)
    ]
    links = [
        figures()
        | {"from": f"n{k}", "to": f"n{(k + 1) % count}", "latency": draw.random()}
        | draw.choice([{}, {"duplex": True}, {"directed": True}])
        for k in range(count)
    ]
    slices = [{"id": "a", "min_share": 0.2}, {"id": "b"}]
    sharing = draw.choice(["local", "global"])
    return {"alpha": 999, "sharing": sharing, "nodes": nodes, "links": links, "slices": slices}


def random_user(draw: random.Random, network: Json, name: str) -> tuple[Json, Json]:
    """A user and its assignment, of which about one in ten is broken."""
    arcs = [(link["from"], link["to"]) for link in network["links"]]
    arcs += [(link["to"], link["from"]) for link in network["links"] if "directed" not in link]
    route = [draw.choice(arcs)[0]]
    for _ in range(draw.randrange(7)):
        route.append(draw.choice([to for start, to in arcs if start == route[-1]]))
    chain = [
        {"work": draw.uniform(1, 8)}
        | draw.choice([{}, {"rate": draw.uniform(0.1, 12)}])
        | draw.choice([{}, {}, {"needs": {"memory": 2}}, {"needs": {"memory": 1, "gpu": 0.5}}])
        for _ in range(draw.randrange(4))
    ]
    stages = sorted(draw.randrange(len(route)) for _ in chain)
    user = {"id": name, "slice": draw.choice("ab"), "node": route[0], "rate": draw.uniform(1, 9)}
    user |= {"chain": chain, "max_delay": draw.uniform(20, 200)}
    if chain and draw.random() < 0.4:
        route = route[: stages[-1] + 1]
    else:
        user["to"] = route[-1]
    faults = [
        {"stages": stages[::-1]},
        {"stages": stages[1:]},
        {"stages": [position + 1 for position in stages]},
        {"route": [*route, draw.choice(arcs)[1]]},
        {"route": route[::-1]},
    ]
    fault = draw.choice(faults) if draw.random() < 0.15 else {}
    return user, {"user": name, "route": route, "stages": stages} | fault


@pytest.mark.skipif(not (SHARED / "tools/referee.py").exists(), reason="no reference checker")
def test_random_walks_get_the_reference_checkers_verdict(tmp_path: Path) -> None:
    judge = runpy.run_path(str(SHARED / "tools/referee.py"))["judge"]
    outcomes: Counter[str] = Counter()
    for seed in range(400):
        draw = random.Random(seed)
        network = random_network(draw)
        users, assignments = zip(*(random_user(draw, network, name) for name in "uvw"), strict=True)
        instance = network | {"users": users}
        plan = {"shares": {"a": 0.4, "b": 0.6}, "assignments": assignments}
        expected = judge(instance, plan)
        if expected.faults:
            text = checked(tmp_path, instance, plan, code=1)
            rules = [line.split(":")[0] for line in text.splitlines()[:-1]]
            assert rules.count("C9") == sum("C9" in fault for fault in expected.faults), seed
            assert rules.count("needs") == sum("lacks" in fault for fault in expected.faults), seed
            outcomes.update(set(rules))
        else:
            totals = {key: getattr(expected, key) for key in ("accepted", "energy", "bandwidth")}
            checked(tmp_path, instance, plan | totals)
            outcomes["valid"] += 1
    assert outcomes["valid"] > 80
    assert all(outcomes[rule] > 3 for rule in ("C2", "C5", "C6", "C9", "needs", "route")), outcomes
