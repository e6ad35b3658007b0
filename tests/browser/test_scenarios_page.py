"""The comparison of plans of different instances of one network."""

import copy

from pages import MARKUP, RING, figures, marks, point_at, rows, with_markup
from playwright.sync_api import expect

ANN = {"id": "ann", "slice": "video", "node": "far", "rate": 10}
TODAY = RING | {"users": [ANN]}
TODAYS_PLAN = {
    "shares": {"video": 1},
    "assignments": [{"user": "ann", "route": ["far", "edge", "dc"], "compute": {"dc": 10}}],
}
LATER_PLAN = {
    "shares": {"video": 1},
    "assignments": [
        {"user": "ann", "route": ["far", "edge", "dc"], "compute": {"edge": 10, "dc": 20}}
    ],
}
COMMAND = "report today todays-plan later later-plan -o"
EDITED = "#1a9655"


def files():
    """Later, the side is gone, a mast is new, one link is wider, and one is listed reversed."""
    later = copy.deepcopy(RING)
    later["nodes"][2] = {"id": "mast", "capacity": 0, "x": 0, "y": 1}
    later["links"] = [
        {"from": "mast", "to": "far", "capacity": 5},
        {"from": "dc", "to": "edge", "capacity": 100},
        {"from": "far", "to": "edge", "capacity": 200},
    ]
    later["users"] = [ANN | {"rate": 30}, ANN | {"id": "bob", "node": "mast"}]
    return {"today": TODAY, "todays-plan": TODAYS_PLAN, "later": later, "later-plan": LATER_PLAN}


def test_the_map_and_the_list_show_what_changes(open_page):
    page = open_page(COMMAND, files())
    assert figures(page) == ["40", "25%", "1 of 2", "54 W", "1.8", "1"]
    assert set(rows(page, "#change-list")) == {
        "mast new, with capacity 0 0 → 1 users rejected",
        "mast – far new, with capacity 5",
        "far – edge capacity 100 → 200",
        "side removed",
        "edge – side removed",
        "side – dc removed",
        "edge now full now awake load 0% → 100%",
        "edge – dc load 10% → 30%",
        "dc load 10% → 20%",
    }
    assert (marks(page, f'.links[stroke="{EDITED}"]'), marks(page, ".out-links")) == (2, 2)
    point_at(page, "edge")
    expect(page.locator("#tooltip p")).to_have_text(
        ["today: asleep", "later: load 100%, full for a slice"]
    )
    assert "Energy 20 W 54 W+170.0%" in rows(page, "#comparison")


def test_the_scenarios_swap_and_each_has_its_own_loads(open_page):
    page = open_page(COMMAND, files())
    page.select_option("#from", label="later")
    page.select_option("#to", label="today")
    assert "mast removed" in rows(page, "#change-list")
    page.select_option("#shown", label="Load in later")
    assert (marks(page, '.nodes[fill="#e8710a"]'), marks(page, ".rejections")) == (1, 2)
    page.click("#change-list button >> nth=0")
    assert marks(page, ".spot") > 0


def test_names_stay_text_and_a_broken_plan_is_marked(open_page):
    broken = copy.deepcopy(LATER_PLAN)
    broken["assignments"][0]["compute"] = {"edge": 20, "dc": 10}
    page = open_page(COMMAND, with_markup(files() | {"later-plan": broken}, ["edge", "video"]))
    expect(page.locator("#alerts")).to_contain_text("The plan of later is not valid")
    for place in ["#change-list", "#comparison"]:
        expect(page.locator(place)).to_contain_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)
