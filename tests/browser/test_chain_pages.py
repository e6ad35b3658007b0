"""The pages of an instance with chains."""

import copy
import json
from pathlib import Path

import pytest
from pages import MARKUP, marks, point_at, rows, with_markup
from playwright.sync_api import expect

SAMPLES = Path(__file__).parents[1] / "samples"
INSTANCE = json.loads((SAMPLES / "instance-2-chains.json").read_text())
PLAN = json.loads((SAMPLES / "plan-2-chains.json").read_text())
FILES = {"instance": INSTANCE, "plan": PLAN}
REPORT = "report instance plan -o"
CAMERA_ROWS = [
    "mast start",
    "↓ 40 Mbit/s through hub",
    "box 1. detect gpu 0.75, memory 2 30",
    "↓ 1 Mbit/s through hub",
    "dc stage 2 2",
]


@pytest.fixture
def page(open_page):
    return open_page(REPORT, FILES)


def pick(page, user):
    page.fill("#user-search", user)
    page.press("#user-search", "Enter")


def labels(page, kind):
    return page.locator(f"#map text.{kind}").all_text_contents()


def camera_with(**keys):
    camera = {key: PLAN["assignments"][0][key] for key in ("user", "route", "stages")}
    return {"instance": INSTANCE, "plan": {"assignments": [camera | keys]}}


def test_a_chain_shows_its_stages_legs_and_destination(page):
    pick(page, "camera")
    assert rows(page, "#chain") == CAMERA_ROWS
    expect(page.locator("#user-detail")).to_contain_text("at mast, rate 40 Mbit/s, to dc")
    expect(page.locator("#user-list")).to_contain_text("hub → box (detect) → hub → dc (stage 2)")
    assert labels(page, "stage") == ["1. detect", "stage 2"]
    assert labels(page, "rate") == ["40 Mbit/s", "1 Mbit/s"]
    assert labels(page, "end") == ["start", "destination"]
    wide, thin = (float(leg.get_attribute("stroke-width")) for leg in page.locator(".route").all())
    assert wide > 2 * thin


def test_a_round_trip_has_a_lane_each_way(page):
    pick(page, "robot")
    assert rows(page, "#chain")[-2:] == ["↓ 2 Mbit/s", "mast destination"]
    out, back = (leg.bounding_box()["y"] for leg in page.locator("#map .route").all())
    assert out > back + 5


def test_plain_traffic_and_divided_work_stand_beside_chains(page):
    pick(page, "backup")
    assert rows(page, "#chain") == ["mast start", "↓ 10 Mbit/s through hub", "dc destination"]
    expect(page.locator("#user-detail")).to_contain_text("plain traffic")
    pick(page, "phone")
    assert labels(page, "work") == ["work 3"]


def test_kinds_are_in_a_table_and_on_the_map(page):
    assert rows(page, "#kinds") == [
        "All nodes 8 of 88 0.75 of 1",
        "hub 6 of 8 has none",
        "box 2 of 16 0.75 of 1",
        "dc 0 of 64 has none",
    ]
    point_at(page, "box")
    assert page.locator("#tooltip p").all_inner_texts()[-3:] == [
        "memory: 2 of 16 (13%)",
        "gpu: 0.75 of 1 (75%)",
        "1 × detect, work 30",
    ]
    page.locator("#kinds th button", has_text="gpu").click()
    expect(page.locator("#layer option:checked")).to_have_text("Kind: gpu")
    expect(page.locator("#legend")).to_contain_text("has none")
    assert (marks(page, ".asleep"), marks(page, '.nodes[fill="#0b3d73"]')) == (3, 1)
    page.select_option("#layer", label="Computing")
    assert marks(page, ".asleep") == 0


def test_stages_are_counted_by_name_and_slice(page):
    assert rows(page, "#stages")[:2] == ["detect 1 30 box", "stage 2 1 2 dc"]
    page.select_option("#slice", label="control")
    assert rows(page, "#stages") == ["steer 1 5 hub", "sum 1 1 hub"]
    page.locator("#stages button", has_text="steer").click()
    expect(page.locator("#map-title")).to_contain_text("Work of steer")
    assert marks(page, ".asleep") == 3


def test_a_rejection_names_its_kind(page):
    assert rows(page, "#rejected") == ["needs 1", "short of gpu 1"]
    page.click("#wants button")
    page.click("#user-list button")
    expect(page.locator("#user-detail .alert")).to_have_text("Rejected: needs, short of gpu")
    assert rows(page, "#chain") == ["1. detect gpu 0.5 0.2 6"]
    assert labels(page, "end") == ["start", "destination"]


@pytest.mark.parametrize("keys", [{}, {"compute": {"hub": 32, "moon": 1}}])
def test_the_stages_decide_where_work_is_shown(open_page, keys):
    page = open_page(REPORT, camera_with(**keys))
    pick(page, "camera")
    assert rows(page, "#chain") == CAMERA_ROWS
    expect(page.locator(".alert")).to_have_count(0)


@pytest.mark.parametrize("keys", [{"stages": [2]}, {"stages": [2, 9]}, {"route": []}])
def test_a_stage_that_a_broken_plan_leaves_out_runs_nowhere(open_page, keys):
    page = open_page(REPORT, camera_with(**keys))
    pick(page, "camera")
    assert rows(page, "#chain")[-1] == "nowhere stage 2 2"
    expect(page.locator("#alerts")).to_contain_text("not valid")


def test_a_need_that_a_node_lacks_is_shown(open_page):
    page = open_page(REPORT, camera_with(stages=[4, 4]))
    assert rows(page, "#kinds")[1] == "dc 2 of 64 0.75 of 0"


def test_plain_traffic_needs_neither_a_cloud_nor_a_place_for_its_nodes(open_page):
    nodes = [{"id": node["id"], "capacity": 0} for node in INSTANCE["nodes"]]
    instance = INSTANCE | {"nodes": nodes, "users": INSTANCE["users"][2:3]}
    plan = {"assignments": PLAN["assignments"][2:3]}
    page = open_page(REPORT, {"instance": instance, "plan": plan})
    pick(page, "backup")
    assert marks(page, ".nodes") == 4
    expect(page.locator("#legend")).not_to_contain_text("cloud")
    expect(page.locator("#kinds, #stages, #layer:visible")).to_have_count(0)
    assert "NaN" not in page.inner_html("main")


def test_a_long_chain_on_one_node_is_cut_short_only_on_the_map(open_page):
    files = copy.deepcopy(camera_with(stages=[2] * 16))
    files["instance"]["users"][0]["chain"] = [{"work": 1}] * 16
    page = open_page(REPORT, files)
    pick(page, "camera")
    assert labels(page, "stage") == ["stage 1", "stage 2", "stage 3", "and 13 more"]
    assert len(rows(page, "#chain")) == 20


def test_plans_are_compared_by_kind(open_page):
    files = FILES | {"less": camera_with()["plan"]}
    assert "memory in use 8 2" in rows(
        open_page("report instance plan less -o", files), "#comparison"
    )


def test_names_of_stages_and_kinds_stay_text(open_page):
    page = open_page(REPORT, with_markup(FILES, ["detect", "gpu"]))
    pick(page, "camera")
    for place in ["#kinds th:last-child", "#stages td", "#wants", "#chain", "#layer"]:
        expect(page.locator(place).first).to_contain_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def test_a_failure_hits_a_user_once_however_often_it_crosses(open_page):
    page = open_page("failures instance --plan plan --fail links --report", FILES)
    assert rows(page, "#failure-list") == [
        "mast – hub 4 94.9% 0 4 0",
        "hub – dc 2 84.7% 0 2 0",
        "hub – box 1 67.8% 0 1 0",
    ]
    assert rows(page, "#worst-links")[0] == "hub – box 68% 68% none raises it"


def test_a_timeline_of_chains_needs_no_cloud(open_page):
    nodes = [node | {"cloud": False} for node in INSTANCE["nodes"]]
    instance = INSTANCE | {"nodes": nodes, "users": INSTANCE["users"][:1]}
    page = open_page("timeline instance --profile daily --step 6h --report", {"instance": instance})
    expect(page.locator("#legend")).not_to_contain_text("cloud")
    expect(page.locator("#admitted .figure")).to_have_text("100%")
