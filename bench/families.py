"""Seeded families of instances, and what is run on each. They need no reference files."""

import json
import math
import random
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from common import PROGRAM, map_text

Instance = dict[str, Any]
Point = tuple[float, float]

#: A node of a mesh is also linked to so many of its nearest.
NEAR_NEIGHBOURS = 2
NODES_PER_CLOUD = 400
#: A proof that takes longer counts with this time, and with its gap.
PROOF_SECONDS = 5


def generated(seed: int, users: int, *options: object) -> Instance:
    """From `jsrin generate`: three tiers, with the paper's Table I unless the options say."""
    command = map_text(PROGRAM, "generate", "--seed", seed, "--users", users, *options, "-o", "-")
    instance: Instance = json.loads(subprocess.check_output(command))
    return instance


def scatter(count: int, draw: random.Random) -> list[Point]:
    return [(draw.random(), draw.random()) for _ in range(count)]


def on_mesh(instance: Instance, seed: int) -> Instance:
    """The same nodes, scattered over a plane and linked to their neighbours as in a backbone."""
    draw = random.Random(f"mesh {seed}")
    nodes = instance["nodes"]
    points = scatter(len(nodes), draw)
    pairs = set()
    for node in range(1, len(nodes)):
        by_distance = sorted(
            range(len(nodes)), key=lambda other: math.dist(points[node], points[other])
        )
        # A link to the nearest earlier node keeps the network connected.
        earlier = next(other for other in by_distance if other < node)
        for other in [earlier, *by_distance[1 : 1 + NEAR_NEIGHBOURS]]:
            pairs.add((min(node, other), max(node, other)))
    instance["links"] = [
        draw.choice(instance["links"]) | {"from": nodes[one]["id"], "to": nodes[other]["id"]}
        for one, other in sorted(pairs)
    ]
    for node in range(NODES_PER_CLOUD, len(nodes), NODES_PER_CLOUD):
        nodes[node] = nodes[0] | {"id": nodes[node]["id"]}
    return instance


def table_1(seed: int, nodes: int, users: int, *settings: str, slices: int = 3) -> Instance:
    """Odd seeds have a mesh, and even ones three tiers."""
    options = [word for setting in settings for word in ("--set", setting)]
    instance = generated(seed, users, "--nodes", nodes, "--slices", slices, *options)
    return on_mesh(instance, seed) if seed % 2 else instance


def alike_in_watts(seed: int, nodes: int, users: int) -> Instance:
    """The preset `metro` on a mesh, as `jsrin import` fills in a bare topology."""
    return on_mesh(generated(seed, users, "--nodes", nodes, "--preset", "metro"), seed)


def in_watts(seed: int, nodes: int, users: int) -> Instance:
    """The same with sites and links that differ."""
    instance = alike_in_watts(seed, nodes, users)
    draw = random.Random(f"watts {seed}")
    for node in instance["nodes"]:
        if node.get("cloud"):
            node["energy"] = 0.2
        else:
            size = draw.choice([0.5, 1, 2, 3])
            node["capacity"] *= size
            node["activation"] *= size**0.8 * draw.uniform(0.7, 1.3)
            node["energy"] *= draw.uniform(0.6, 1.4)
    for link in instance["links"]:
        link["capacity"] *= draw.choice([0.25, 1])
        link["energy"] = draw.uniform(0.002, 0.01)
    return instance


def in_many_slices(instance: Instance, slices: int) -> Instance:
    instance["slices"] = [{"id": f"s{one}", "min_share": 0.5 / slices} for one in range(slices)]
    for position, user in enumerate(instance["users"]):
        user["slice"] = f"s{position % slices}"
    return instance


def with_servers(instance: Instance, seed: int) -> Instance:
    draw = random.Random(f"servers {seed}")
    for node in instance["nodes"]:
        node["servers"] = 1 if node.get("cloud") else draw.choice([1, 2, 4])
    return instance


def shared_locally(instance: Instance) -> Instance:
    return instance | {"sharing": "local"}


def as_operated(instance: Instance, seed: int) -> Instance:
    """With duplex links, maximums, a slice that has its minimum at some sites only, and servers."""
    draw = random.Random(f"operated {seed}")
    first, *_, last = instance["slices"]
    first |= {"min_share": 0, "max_share": 0.8}
    last |= {"min_share": 0, "max_share": 0.3}
    for node in instance["nodes"]:
        node["servers"] = 1 if node.get("cloud") else draw.choice([1, 2, 4])
        if draw.random() < 1 / 4:
            node["quotas"] = {last["id"]: {"min_share": 0.3, "max_share": 0.8}}
    for link in instance["links"]:
        link["duplex"] = True
    return shared_locally(instance)


def with_chains(instance: Instance, seed: int) -> Instance:
    """Each user's work in stages that shrink its data. Some end at home or at a cloud."""
    draw = random.Random(f"stages {seed}")
    cloud = next(node["id"] for node in instance["nodes"] if node.get("cloud"))
    for user in instance["users"]:
        rate, stages = user["rate"], draw.randint(2, 3)
        work = user.pop("work", rate) / stages
        user["chain"] = []
        for _ in range(stages):
            rate *= draw.uniform(0.25, 1)
            user["chain"].append({"work": work * draw.uniform(0.5, 1.5), "rate": rate})
        if draw.random() < 2 / 3:
            user["to"] = draw.choice([user["node"], cloud])
    return instance


def chained_in_watts(seed: int, nodes: int, users: int) -> Instance:
    """The preset `chains` on a mesh: four services, which need memory and GPUs."""
    instance = generated(seed, users, "--nodes", nodes, "--preset", "chains")
    return shared_locally(on_mesh(instance, seed))


def by_radio(seed: int, cells: int, users: int) -> Instance:
    """Micro cells about 130 m apart. A quarter have fibre, and the rest relay."""
    side = 130 * math.sqrt(cells)
    sites = [
        f"c{cell},{side * x:.0f},{side * y:.0f}\n"
        for cell, (x, y) in enumerate(scatter(cells, random.Random(f"cells {seed}")))
    ]
    command = map_text(
        *(PROGRAM, "import", "-", "--radio", "urban-micro", "--sharing", "local"),
        *("--set", "radio.fibre_share=0.25", "--set", f"user.demand_scale={3 * cells / users}"),
        *("--draw-users", users, "--seed", seed, "-o", "-"),
    )
    table = "".join(["id,x,y\n", *sites])
    run = subprocess.run(command, input=table, text=True, capture_output=True, check=True)
    instance: Instance = json.loads(run.stdout)
    return instance


def with_links_that_sleep(instance: Instance, seed: int) -> Instance:
    draw = random.Random(f"idle links {seed}")
    for link in instance["links"]:
        link["activation"] = draw.uniform(10, 40)
    return instance


def assignment(seed: int, cells: int, users: int) -> Instance:
    """Each user takes one of the cells, which are nearly full. Its cheap ways use more of them."""
    draw = random.Random(f"assignment {seed}")
    names = [f"c{cell}" for cell in range(cells)]

    def way_in(cell: str) -> Instance:
        size = draw.randint(1, 100)
        return {"node": cell, "uses": {cell: size}, "energy": 111 - size + draw.randint(-10, 10)}

    return {
        "nodes": [{"id": name, "capacity": users, "cloud": True} for name in names],
        "links": [],
        "resources": [{"id": name, "capacity": 40 * users / cells} for name in names],
        "slices": [{"id": "all"}],
        "users": [
            {"id": f"u{user}", "slice": "all", "rate": 1, "access": list(map(way_in, names))}
            for user in range(users)
        ],
    }


def with_tight_links(instance: Instance) -> Instance:
    """A link carries one to five of the largest users."""
    for link in instance["links"]:
        link["capacity"] *= 0.05
    return instance


def on_backhaul_tree(instance: Instance, link_capacity: float) -> Instance:
    """Rows of three small sites hang off hubs, five of which share a large site by the cloud."""
    cloud, *nodes = instance["nodes"]
    links: list[Instance] = []
    cells: list[str] = []
    parents = {"core": cloud}
    for position, node in enumerate(nodes):
        place = position % 36
        tier = "core" if place == 0 else "hub" if place % 7 == 1 else "cell"
        size = {"core": 4, "hub": 1, "cell": 0.2}[tier]
        node["capacity"] *= size
        node["activation"] *= size**0.8 * random.Random(node["id"]).uniform(0.7, 1.3)
        starts_row = place % 7 in (2, 5)
        parent = parents[tier] if tier != "cell" or starts_row else nodes[position - 1]
        parents[{"core": "hub", "hub": "cell", "cell": "row"}[tier]] = node
        capacity = link_capacity if tier == "cell" else 10 * node["capacity"]
        ends = {"from": node["id"], "to": parent["id"]}
        links.append(ends | {"capacity": capacity, "energy": 0.006, "latency": 0.3})
        cells += [node["id"]] * (tier == "cell")
    draw = random.Random(instance["users"][0]["rate"])
    for user in instance["users"]:
        user["node"] = draw.choice(cells)
    return instance | {"links": links}


def backhaul(seed: int, link_capacity: float) -> Instance:
    return on_backhaul_tree(
        generated(seed, 1400, "--nodes", 145, "--preset", "metro"), link_capacity
    )


def facility_location(seed: int, sites: int, customers: int) -> Instance:
    """Each customer is served whole by one site, at a cost by distance."""
    draw = random.Random(f"facilities {seed}")
    demands = [draw.randint(5, 35) for _ in range(customers)]
    mean_capacity = draw.uniform(2, 5) * sum(demands) / sites
    capacities = [round(mean_capacity * draw.uniform(0.4, 1.6)) for _ in range(sites)]
    site_points = scatter(sites, draw)
    nodes: list[Instance] = [{"id": "cloud", "capacity": 0, "cloud": True}]
    links: list[Instance] = []
    for site, capacity in enumerate(capacities):
        activation = round(draw.uniform(20, 30) * math.sqrt(capacity))
        nodes.append({"id": f"f{site}", "capacity": capacity, "activation": activation})
        links.append({"from": f"f{site}", "to": "cloud", "capacity": 0, "directed": True})
    for customer, point in enumerate(scatter(customers, draw)):
        nodes.append({"id": f"c{customer}", "capacity": 0})
        links += [
            {"from": f"c{customer}", "to": f"f{site}", "directed": True}
            | {"capacity": demands[customer], "energy": 10 * math.dist(point, site_point)}
            for site, site_point in enumerate(site_points)
        ]
    users = [
        {"id": f"u{customer}", "slice": "all", "node": f"c{customer}", "rate": demand}
        for customer, demand in enumerate(demands)
    ]
    return {"alpha": 1e5, "nodes": nodes, "links": links, "slices": [{"id": "all"}], "users": users}


@dataclass(frozen=True)
class Family:
    make: Callable[[int], Instance]
    seeds: int
    command: str = "solve"
    options: tuple[object, ...] = ()
    #: Under overload `gap` mostly counts users, as the difference in energy does already.
    by_energy_gap: bool = False


def proofs(make: Callable[[int], Instance], seeds: int) -> Family:
    return Family(make, seeds, options=("--method", "exact", "--time-limit", PROOF_SECONDS))


#: Any plan meets this gap, so a search ends with the plan that a short time limit would give.
FIRST_PLAN = ("--gap", 1e9)
HEAVY = ("node.activation_scale=30", "cloud.activation_scale=30")
WAKING = ("node.activation_scale=10", "cloud.activation_scale=10")

FAMILIES = {
    "proof-30": proofs(lambda seed: table_1(seed, 12, 30), 100),
    "proof-60": proofs(lambda seed: table_1(seed, 12, 60), 24),
    "proof-100": proofs(lambda seed: table_1(seed, 12, 100, "capacity_scale=3.3"), 24),
    "proof-one-slice": proofs(lambda seed: table_1(seed, 12, 30, slices=1), 24),
    "proof-heavy": proofs(lambda seed: table_1(seed, 12, 24, *HEAVY), 24),
    "proof-facilities": proofs(lambda seed: facility_location(seed, 15, 50), 12),
    "proof-local": proofs(lambda seed: shared_locally(table_1(seed, 12, 30)), 24),
    "proof-chains": proofs(lambda seed: with_chains(table_1(seed, 12, 9, *WAKING), seed), 24),
    "light": Family(lambda seed: table_1(seed, 50, 300, "capacity_scale=5"), 8),
    "light-large": Family(lambda seed: table_1(seed, 1200, 30_000, "capacity_scale=20"), 2),
    "heavy": Family(lambda seed: table_1(seed, 30, 200, "capacity_scale=5", *HEAVY), 8),
    "overload": Family(
        lambda seed: table_1(seed, 50, 400, "capacity_scale=2"), 8, by_energy_gap=True
    ),
    "overload-large": Family(
        lambda seed: table_1(seed, 600, 20_000, "capacity_scale=4"), 3, options=("--time-limit", 4)
    ),
    "operated": Family(lambda seed: as_operated(in_watts(seed, 50, 800), seed), 8),
    "watts": Family(lambda seed: in_watts(seed, 50, 800), 8),
    "watts-alike": Family(lambda seed: alike_in_watts(seed, 50, 800), 8),
    "watts-alike-large": Family(lambda seed: alike_in_watts(seed, 800, 5000), 4),
    "few-awake": Family(lambda seed: alike_in_watts(seed, 150, 150), 12),
    "first-plan": Family(lambda seed: in_watts(seed, 1200, 24_000), 4, options=FIRST_PLAN),
    "first-plan-overload": Family(
        lambda seed: table_1(seed, 600, 20_000, "capacity_scale=4"), 4, options=FIRST_PLAN
    ),
    "watts-large": Family(lambda seed: in_watts(seed, 800, 5000), 4),
    "many-slices": Family(lambda seed: in_many_slices(in_watts(seed, 50, 1000), 20), 6),
    "crowded-slices": Family(
        lambda seed: in_many_slices(in_watts(seed, 50, 2000), 50), 4, by_energy_gap=True
    ),
    "servers-many-slices": Family(
        lambda seed: in_many_slices(with_servers(in_watts(seed, 50, 1000), seed), 20), 6
    ),
    "chains-many-slices": Family(
        lambda seed: in_many_slices(with_chains(in_watts(seed, 50, 1000), seed), 20), 4
    ),
    "facilities": Family(lambda seed: facility_location(seed, 200, 250), 4),
    "chains": Family(lambda seed: chained_in_watts(seed, 50, 800), 8),
    "chains-large": Family(lambda seed: chained_in_watts(seed, 800, 5000), 4),
    "radio": Family(lambda seed: by_radio(seed, 60, 600), 6),
    "radio-large": Family(lambda seed: by_radio(seed, 60, 8000), 3, options=("--time-limit", 8)),
    "sleeping-links": Family(lambda seed: with_links_that_sleep(in_watts(seed, 40, 200), seed), 6),
    "assignment": Family(lambda seed: assignment(seed, 10, 200), 6, options=("--time-limit", 2)),
    "backhaul-tree": Family(lambda seed: backhaul(seed, 1000), 6),
    "backhaul-microwave": Family(lambda seed: backhaul(seed, 400), 6, by_energy_gap=True),
    "tight-links": Family(lambda seed: with_tight_links(in_watts(seed, 50, 1000)), 6),
    "sparse-sleep": Family(
        lambda seed: table_1(2 * seed + 1, 300, 300, "capacity_scale=1.5", *HEAVY), 6
    ),
    "day": Family(lambda seed: in_watts(seed, 50, 1000), 4, "timeline", ("--profile", "daily")),
    "headroom": Family(lambda seed: in_watts(seed, 30, 300), 6, "headroom", ("--upgrades", 0)),
}
