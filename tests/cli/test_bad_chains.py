"""An instance with a faulty chain, destination or kind is refused with the place and the cause."""

import json
from pathlib import Path

import pytest
from chain_samples import BARE, INSTANCE, checked
from program import changed

CAMERA = '(id "camera")'


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        ("users.0.work", 3, f"users[0].work {CAMERA}: a user with a chain has its work in the"),
        ("users.0.paths", [], f"users[0].paths {CAMERA}: a user with a chain may take any route"),
        ("users.0.to", "moon", f'users[0].to {CAMERA}: there is no node "moon"'),
        ("users.0.to", ["dc"], "users[0].to: expected text or a whole number, found a list"),
        ("users.4.to", "dc", "only a user with a chain has a destination"),
        ("users.2.to", ..., "an empty chain is plain traffic, which needs a destination"),
        ("users.0.chain", [{"work": 1}] * 17, "17 stages are above the limit of 16"),
        ("users.0.chain", {"work": 1}, "users[0].chain: expected a list, found an object"),
        ("users.0.chain.1", 2, "users[0].chain[1]: expected an object, found 2"),
        ("users.0.chain.1.work", ..., 'users[0].chain[1]: "work" is missing'),
        ("users.0.chain.1.work", 0, f"users[0].chain[1].work {CAMERA}: must be above 0"),
        ("users.0.chain.1.work", 1e31, "is above the limit of 1e+30"),
        ("users.0.chain.1.rate", 0, f"users[0].chain[1].rate {CAMERA}: must be above 0"),
        ("users.0.chain.1.rate", 1e-31, "is below the limit of 1e-30"),
        ("users.0.chain.1.need", {}, 'unknown key "need"; the nearest known key is "needs"'),
        ("users.0.chain.0.needs", ["gpu"], "users[0].chain[0].needs: expected an object"),
        ("users.0.chain.0.needs.gpu", -1, f"chain[0].needs.gpu {CAMERA}: must not be negative"),
        ("users.0.chain.0.needs.gpu", "1", "users[0].chain[0].needs.gpu: expected a number"),
        ("users.0.chain.0.needs", {"": 1}, "a kind's name must not be empty"),
        ("nodes.1.has", 8, "nodes[1].has: expected an object, found 8"),
        ("nodes.1.has.memory", -8, 'nodes[1].has.memory (id "hub"): must not be negative'),
        ("nodes.0.has", {f"k{k}": 1 for k in range(31)}, "33 is above the limit of 32"),
        ("nodes.3.cloud", False, 'on at least one node, or give the user "phone" a chain too'),
    ],
)
def test_a_bad_instance(tmp_path: Path, place: str, value: object, message: str) -> None:
    assert message in checked(tmp_path, changed(INSTANCE, place, value), BARE, code=2)


def test_a_kind_is_listed_once(tmp_path: Path) -> None:
    text = json.dumps(INSTANCE).replace('"memory": 8', '"memory": 8, "memory": 9')
    assert '"memory" is listed twice' in checked(tmp_path, text, BARE, code=2)


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("format", "jsrin-instance/1"),
        ("nodes.1.has.gpu", None),
        ("nodes.0.has", {f"k{k}": 0 for k in range(30)}),
        ("users.0.chain.1.needs", {"tpu": 0}),
        ("users.4.chain", None),
        ("users.5.chain", [{"work": 1, "needs": {"nobody has it": 1}}] * 16),
    ],
)
def test_what_is_no_fault(tmp_path: Path, place: str, value: object) -> None:
    text = checked(tmp_path, changed(INSTANCE, place, value), BARE)
    assert text.startswith("valid: accepted 5, energy 169.5,")


def test_chains_need_no_cloud(tmp_path: Path) -> None:
    instance = changed(changed(INSTANCE, "nodes.3.cloud", False), "users.4", ...)
    text = checked(tmp_path, instance, changed(BARE, "assignments.4", ...))
    assert text.startswith("valid: accepted 4, energy 163.5,")
