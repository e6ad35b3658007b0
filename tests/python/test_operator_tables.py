"""The keywords sharing, quotas and duplex."""

from pathlib import Path

import pandas
import pytest

import jsrin

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples/three-nodes.json"
QUOTA = {"slice": "video", "place": "mast", "max_share": 0.9}


def test_load_takes_quotas_as_a_frame() -> None:
    data = jsrin.load(EXAMPLE, quotas=pandas.DataFrame([QUOTA]), duplex=True).to_dict()
    assert data["sharing"] == "local"
    assert data["nodes"][0]["quotas"] == {"video": {"max_share": 0.9}}
    assert all(link["duplex"] for link in data["links"])


def test_sharing_is_checked() -> None:
    assert jsrin.load(EXAMPLE, sharing="local").to_dict()["sharing"] == "local"
    with pytest.raises(jsrin.InputError, match="sharing: expected global or local"):
        jsrin.load(EXAMPLE, sharing="both")
    with pytest.raises(jsrin.InputError, match="can have no quotas"):
        jsrin.load(EXAMPLE, sharing="global", quotas=[QUOTA])


def test_a_timeline_takes_them() -> None:
    seen = []
    options = {"step": "12h", "quotas": [QUOTA], "duplex": True}
    jsrin.timeline(EXAMPLE, on_plan=lambda _, plan: seen.append(plan.instance.to_dict()), **options)
    assert [("quotas" in day["nodes"][0], day["links"][0]["duplex"]) for day in seen] == [
        (True, True)
    ] * 2
    with pytest.raises(jsrin.InputError, match="takes no options of loading"):
        jsrin.timeline([jsrin.load(EXAMPLE)], sharing="local")


@pytest.mark.filterwarnings("ignore:graph. read the delay")
def test_a_graph_takes_them() -> None:
    graph = jsrin.load(EXAMPLE).to_networkx()
    data = jsrin.from_networkx(graph, quotas=[QUOTA], duplex=True).to_dict()
    assert (data["sharing"], data["links"][0]["duplex"]) == ("local", True)
    assert "quotas" in data["nodes"][0]


def test_the_tables_for_engineering_keep_names_as_text(tmp_path):
    links = tmp_path / "links.csv"
    links.write_text("Link ID,from,to,capacity\n007,mast,dc,200")
    instance = jsrin.load(
        links,
        nodes=[{"id": "mast", "capacity": 0}, {"id": "dc", "capacity": 100, "cloud": True}],
        slices=[{"id": "video", "SST": 1, "SD": "000001", "min_share": 0}],
        users=[{"id": "u", "slice": "video", "node": "mast", "rate": 15}],
        keep_ids=True,
        name="Harbour",
    )
    plan = jsrin.solve(instance)
    assert str(plan).startswith("Plan for Harbour")
    (row,) = plan.to_pandas("config_links").to_dict("records")
    assert (row["link_id"], row["sd"], row["load (Mbit/s)"]) == ("007", "000001", 15)
    assert list(plan.to_pandas("config_awake").awake) == [True]
    assert plan.to_pandas("config_resources").empty
