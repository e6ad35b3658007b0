"""`jsrin generate`, and the presets that it draws from."""

import json
from pathlib import Path

import networkx as nx
import pytest
from program import ROOT, changed, column, output, refusal, run, save


def test_the_default_is_the_shipped_example_on_every_platform() -> None:
    assert run("generate", "-o", "-").stdout == (ROOT / "examples/twelve-nodes.json").read_text()


def test_figures_fill_the_ranges_of_table_one() -> None:
    instance = output("generate", "--nodes", 300, "--users", 600)
    cloud, *nodes = instance["nodes"]
    assert cloud["cloud"] and 200 <= cloud["capacity"] <= 300
    for items, ranges in [
        (nodes, {"capacity": (15, 50), "delay": (1, 3), "energy": (1, 5), "activation": (1, 5)}),
        (instance["links"], {"capacity": (100, 200), "delay": (1, 3), "energy": (1, 5)}),
        (instance["users"], {"rate": (10, 20), "max_delay": (500, 1000)}),
    ]:
        for key, (low, high) in ranges.items():
            edge, values = (high - low) / 20, column(items, key)
            assert low <= min(values) < low + edge and high - edge < max(values) <= high
    assert column(instance["users"], "slice") == ["s0", "s1", "s2"] * 200
    assert cloud["id"] not in column(instance["users"], "node")


@pytest.mark.parametrize("nodes", [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 13, 50, 1000])
def test_the_network_is_connected_with_alternative_paths(nodes: int) -> None:
    for seed in (1, 2):
        instance = output("generate", "--nodes", nodes, "--seed", seed)
        graph = nx.Graph((link["from"], link["to"]) for link in instance["links"])
        graph.add_nodes_from(column(instance["nodes"], "id"))
        assert len(graph) == nodes
        assert nx.is_biconnected(graph) if nodes >= 8 else nx.is_connected(graph)
        assert nodes != 12 or 17 <= len(instance["links"]) <= 18


def test_one_setting_leaves_the_rest_alone() -> None:
    plain = output("generate")
    more = output("generate", "--users", 40)
    assert more | {"name": plain["name"], "users": more["users"][:15]} == plain
    assert output("generate", "--set", "cloud.capacity=7") == changed(plain, "nodes.0.capacity", 7)
    scaled = output("generate", "--set", "capacity_scale=4", "--set", "link.capacity_scale=0.5")
    for kind, factor in (("nodes", 4), ("links", 2)):
        assert scaled[kind] == [
            item | {"capacity": item["capacity"] * factor} for item in plain[kind]
        ]


def test_many_slices_share_half_of_the_network() -> None:
    assert column(output("generate", "--slices", 20)["slices"], "min_share") == pytest.approx(
        [0.025] * 20
    )


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("--nodes", 0, "at least 1"),
        ("--slices", 0, "at least 1"),
        ("--nodes", 10**12, "above the limit"),
        ("--users", 10**12, "above the limit"),
        ("--slices", 10**12, "above the limit"),
        ("--preset", "papre", "the built-in ones are chains, metro and paper"),
        ("--set", "link.capasity=1", 'the nearest known name is "link.capacity"'),
    ],
)
def test_bad_options(option: str, value: object, message: str) -> None:
    assert message in refusal("generate", option, value)


def test_every_key_of_the_preset_sample_takes_effect() -> None:
    sample = ROOT / "tests/samples/preset-1.json"
    instance = output("generate", "--nodes", 2, "--users", 2, "--preset", sample)
    cloud, node = instance["nodes"]
    figures = ("delay", "energy", "activation")
    assert [cloud[key] for key in ("capacity", *figures)] == [900, 1, 2, 3]
    assert 4 <= node["capacity"] <= 5 and [node[key] for key in figures] == [6, 7, 8]
    assert list(instance["links"][0].values())[2:] == [9, 10, 11, 12]
    assert [(user["rate"], user["max_delay"]) for user in instance["users"]] == [(13, 14), (17, 18)]
    assert column(instance["slices"], "min_share") == [0.15, 0.16]
    assert (instance["alpha"], instance["units"]["rate"]) == (70, "Gbit/s")
    links = "from,to,length,capacity (Mbit/s)\na,b,3,500"
    link = output("import", "-", "--preset", sample, stdin=links)["links"][0]
    assert (link["latency"], link["capacity"]) == (15, 0.5)


def test_a_printed_preset_can_be_edited(tmp_path: Path) -> None:
    preset = output("preset", "metro")
    edited = save(tmp_path / "mine.json", changed(preset, "cloud.capacity", 5))
    expected = changed(output("generate", "--preset", "metro"), "nodes.0.capacity", 5)
    assert output("generate", "--preset", edited) == expected
    save(edited, changed(preset, "node.delay", [3, 1]))
    assert "node.delay: a range is [low, high]" in refusal("generate", "--preset", edited)


def test_every_metro_figure_is_cited_or_called_an_assumption() -> None:
    preset = json.loads((ROOT / "presets/metro.json").read_text())
    marks = ("Assumption", *(f"[{source}]" for source in preset["meta"]["sources"]))
    sections = [preset[name] for name in ("cloud", "node", "link", "user", "slice")]
    for section in sections + preset["slices"]:
        for key in section.keys() - {"id", "meta"}:
            assert section["meta"][key].startswith(marks)
