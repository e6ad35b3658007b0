"""Valid instances of awkward shapes, up to the stated limits."""

import random
from collections.abc import Callable, Iterable
from typing import Any

Record = dict[str, Any]


class Sketch:
    """An instance in the making. Its first node is a cloud, and figures are drawn unless given."""

    def __init__(self, nodes: int, slices: int = 1, **figures: float) -> None:
        self.random = random.Random(nodes + slices)
        self.slices = slices
        self.nodes: list[Record] = [
            {"id": node, "capacity": self.draw(20, 60), "energy": self.draw(1, 3)}
            | {"activation": self.draw(10, 30)}
            | figures
            for node in range(nodes)
        ]
        self.nodes[0]["cloud"] = True
        self.links: list[Record] = []
        self.users: list[Record] = []

    def draw(self, low: float, high: float) -> float:
        return round(self.random.uniform(low, high), 3)

    def link(self, ends: Iterable[tuple[int, int]], **figures: float) -> "Sketch":
        self.links += [
            {"from": one, "to": other, "capacity": 1e6, "energy": self.draw(0.01, 0.1)} | figures
            for one, other in ends
        ]
        return self

    def seat(self, homes: Iterable[int], **figures: object) -> "Sketch":
        for home in homes:
            number = len(self.users)
            user = {"id": number, "slice": number % self.slices, "node": home}
            self.users.append(user | {"rate": self.draw(1, 5)} | figures)
        return self

    def scatter(self, count: int) -> "Sketch":
        return self.seat(self.random.randrange(len(self.nodes)) for _ in range(count))

    def instance(self) -> Record:
        return {
            "format": "jsrin-instance/1",
            "alpha": 1e6,
            "nodes": self.nodes,
            "links": self.links,
            "slices": [{"id": number} for number in range(self.slices)],
            "users": self.users,
        }


def line(nodes: int, **figures: float) -> Sketch:
    return Sketch(nodes, 1, **figures).link((node, node + 1) for node in range(nodes - 1))


def ring(nodes: int) -> Sketch:
    return line(nodes).link([(nodes - 1, 0)])


def chain(nodes: int) -> Sketch:
    """Each user needs nearly all the nodes."""
    return line(nodes, capacity=1).seat([nodes - 1] * 20, rate=1, work=0.9 * nodes, weight=100)


def hurried_chain(nodes: int) -> Sketch:
    """The cheap nodes are the slow ones, and the budget allows only some of them."""
    sketch = line(nodes, capacity=1).seat([nodes - 1] * 20, rate=nodes / 2, max_delay=0.9 * nodes)
    for node in sketch.nodes:
        node["delay"] = 4 - node["energy"]
    return sketch


def mesh(nodes: int) -> Sketch:
    """Each user needs about ten nodes, and any ten will do."""
    pairs = ((one, other) for one in range(nodes) for other in range(one))
    return Sketch(nodes, capacity=1.5).link(pairs, energy=0.001).seat([1, 2], rate=15)


def star(leaves: int) -> Sketch:
    """Every leaf is linked to the cloud and to one hub, at which half of the users are."""
    sketch = Sketch(leaves + 2).link(
        (centre, leaf) for centre in (0, 1) for leaf in range(2, leaves + 2)
    )
    return sketch.seat([1] * (leaves // 2)).scatter(leaves // 2)


def grid(side: int, slices: int = 3, **figures: float) -> Sketch:
    nodes = side * side
    across = ((node, node + 1) for node in range(nodes) if (node + 1) % side)
    down = ((node, node + side) for node in range(nodes - side))
    return Sketch(nodes, slices, **figures).link(across).link(down)


def many_clouds(side: int) -> Sketch:
    sketch = grid(side).scatter(2 * side * side)
    for node in sketch.nodes[::3]:
        node["cloud"] = True
    return sketch


def prescribed(nodes: int, users: int) -> Sketch:
    path = list(reversed(range(nodes)))
    return line(nodes, capacity=2).seat([nodes - 1] * users, paths=[path])


def tree_of_slices(slices: int) -> Sketch:
    sketch = Sketch(12, slices, capacity=slices).link((node, node // 2) for node in range(1, 12))
    return sketch.scatter(slices)


# Each has a time limit in seconds. It is longer where reading the file takes most of 2 s.
SHAPES: dict[str, tuple[Callable[[], Sketch], float]] = {
    "ring of 40,000, one user": (lambda: ring(40_000).seat([5]), 2),
    "ring of 200,000, 200,000 users": (lambda: ring(200_000).scatter(200_000), 8),
    "chain of 1,500": (lambda: chain(1_500), 2),
    "chain of 100,000": (lambda: chain(100_000), 2),
    "chain of 3,000, tight delay": (lambda: hurried_chain(3_000), 2),
    "mesh of 200": (lambda: mesh(200), 2),
    "mesh of 1,400": (lambda: mesh(1_400), 8),
    "star of 50,000": (lambda: star(50_000), 2),
    "grid of 40,000": (lambda: grid(200).scatter(50_000), 2),
    "grid of 400, overloaded": (lambda: grid(20).scatter(100_000), 2),
    "3,300 clouds": (lambda: many_clouds(100), 2),
    "100,000 users on one node": (lambda: grid(100).seat([5_050] * 100_000), 2),
    "paths of 2,000 nodes": (lambda: prescribed(2_000, 300), 2),
    "1,000 slices on 12 nodes": (lambda: tree_of_slices(1_000), 2),
    "1,000 slices on 6,400 nodes": (lambda: grid(80, 1_000, capacity=5_000).scatter(10_000), 2),
}
