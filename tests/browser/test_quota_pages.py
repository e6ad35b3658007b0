"""The pages of an instance with quotas, a duplex link and servers."""

import json
from pathlib import Path

import pytest
from pages import MARKUP, marks, point_at, rows, with_markup
from playwright.sync_api import expect

INSTANCE = json.loads((Path(__file__).parents[1] / "inputs/quotas.json").read_text())
QUOTA = "the maximum share of video on link port>dc"
PLAN = {
    "assignments": [
        {"user": "ann", "route": ["port", "dc"], "compute": {"port": 8, "dc": 42}},
        {"user": "bob", "route": ["port"], "compute": {"port": 4}},
    ],
    "rejected": [{"user": "cat", "reason": "quota", "quota": QUOTA}],
}
FILES = {"instance": INSTANCE, "plan": PLAN}
MIDDLE = "#3487c4"

# A duplex link that is 60% full in one direction, and 20% in the other.
TWO_WAYS = {
    "instance": {
        "nodes": [
            {"id": "a", "capacity": 99, "x": 0, "y": 0},
            {"id": "b", "capacity": 99, "x": 2, "y": 0},
            {"id": "dc", "capacity": 9, "cloud": True, "x": 1, "y": 1},
        ],
        "links": [
            {"from": "a", "to": "b", "capacity": 50, "energy": 1, "duplex": True},
            {"from": "a", "to": "dc", "capacity": 9},
            {"from": "b", "to": "dc", "capacity": 9},
        ],
        "slices": [{"id": "s"}],
        "users": [
            {"id": "east", "slice": "s", "node": "a", "rate": 10},
            {"id": "west", "slice": "s", "node": "b", "rate": 30},
        ],
    },
    "plan": {
        "shares": {"s": 1},
        "assignments": [
            {"user": "east", "route": ["a", "b"], "compute": {"b": 10}},
            {"user": "west", "route": ["b", "a"], "compute": {"a": 30}},
        ],
    },
}


@pytest.fixture
def page(open_page):
    return open_page("report instance plan -o", FILES)


def tooltip_of(page, node):
    point_at(page, node)
    return page.locator("#tooltip p").all_inner_texts()


def tooltip_between(page, one, other):
    ends = zip(point_at(page, one), point_at(page, other), strict=True)
    page.mouse.move(*(sum(pair) / 2 for pair in ends))
    return page.locator("#tooltip p").all_inner_texts()


def test_loads_are_measured_against_the_room_that_quotas_leave(page):
    # At the port, the cranes' minimum leaves video 10 of 20, and video's load leaves them 12.
    assert rows(page, "#shares") == [
        "video 1 of 2, 75% of traffic 10.0% 80.0% 1 place 80% 86%",
        "cranes 1 of 1 0.0% 100.0% 1 place 33% 0%",
    ]
    assert rows(page, "#tight-nodes") == ["port video 80% 60%", "dc video 44% 35%"]
    assert rows(page, "#tight-links") == ["port → dc video 86% 60%"]
    page.select_option("#slice", label="cranes")
    assert tooltip_of(page, "port") == ["Load 4 of 12 (33%)", "Minimum 10, maximum 20"]


def test_a_place_lists_each_slice_beside_its_minimum_and_maximum(page):
    page.locator("#tight-nodes button").first.click()
    assert rows(page, "#place") == ["cranes 4 10 20", "video 8 2 16"]
    expect(page.locator("#place p")).to_have_text("Load 12 of 20; 2 free beyond the minimums")
    page.click("#tight-links button")
    expect(page.locator("#place h3")).to_have_text(["port → dc", "dc → port"])
    assert rows(page, "#place")[::2] == ["video 30 5 35", "video 0 5 35"]


def test_servers_sleep_one_at_a_time_and_an_idle_node_may_be_on(page):
    assert marks(page, ".asleep") == 0
    expect(page.locator("#asleep .figure")).to_have_text("0")
    expect(page.locator("#servers p")).to_have_text(["Servers asleep", "1", "of 5"])
    assert tooltip_of(page, "dc")[-1] == "2 of 3 servers awake"
    assert tooltip_of(page, "town")[-1] == "Always on, with no load"


def test_a_rejection_names_its_quota(page):
    assert rows(page, "#rejected") == ["quota 1", f"{QUOTA} 1"]
    for button in page.locator("#rejected button").all():
        button.click()
        expect(page.locator("#user-list button span:first-child")).to_have_text(["cat"])
    page.click("#user-list button")
    expect(page.locator("#user-detail")).to_contain_text(f"Rejected: quota, {QUOTA}")


def test_plans_without_shares_are_compared(open_page):
    files = FILES | {"less": {"assignments": PLAN["assignments"][1:]}}
    compared = rows(open_page("report instance plan less -o", files), "#comparison")
    assert {"Servers asleep 1 3", "video admitted 1 0"} <= set(compared)
    assert not any("Share" in row for row in compared)


def test_names_in_quotas_stay_text(open_page):
    page = open_page("report instance plan -o", with_markup(FILES, ["port", "video", QUOTA]))
    page.locator("#tight-nodes button").first.click()
    for place in ["#place h3", "#place tr:nth-child(2) td", "#quotas button"]:
        expect(page.locator(place).first).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def test_a_duplex_link_has_the_colour_of_its_fuller_direction(open_page):
    page = open_page("report instance plan -o", TWO_WAYS)
    assert marks(page, f'.links[stroke="{MIDDLE}"]') == 1
    assert rows(page, "#tight-links") == ["b → a s 60% 60%", "a → b s 20% 20%"]
    page.select_option("#slice", label="s")
    assert tooltip_between(page, "a", "b") == [
        "a → b: load 10 of 50 (20%)",
        "b → a: load 30 of 50 (60%)",
    ]
    for tile in ["#total-energy", "#bandwidth"]:
        expect(page.locator(f"{tile} .figure")).to_have_text("40")


def test_failures_show_the_fuller_direction(open_page):
    page = open_page("failures instance --plan plan --fail links --report", TWO_WAYS)
    assert rows(page, "#worst-links")[0] == "a – b 60% 60% none raises it"
    page.select_option("#colouring", "load")
    assert tooltip_between(page, "a", "b")[0] == "Load 60% in the fuller direction"


def test_a_replayed_failure_counts_the_servers(open_page):
    page = open_page("failures instance --plan plan --fail links --report", FILES)
    for link, load, servers in [("town – dc", "Load 35%", 2), ("dc – port", "Asleep", 0)]:
        page.locator("#failure-list tbody button", has_text=link).click()
        page.click("#zoom-fit")
        awake = [f"{servers} of 3 servers awake"] if servers else []
        assert tooltip_of(page, "dc") == [load, *awake, "35% before the failure"]
        assert tooltip_of(page, "town")[0] == "Always on, with no load"


def test_a_timeline_counts_the_servers_of_each_period(open_page):
    # A third of the capacity is exactly one server, though its load is shown rounded up.
    users = """id,slice,node,rate,start,end
ann,cranes,dc,40,06:00,08:00
bob,cranes,dc,1,07:00,08:00
"""
    files = {"instance": INSTANCE, "users": users}
    page = open_page("timeline instance --users users --step 1h --report", files)
    assert marks(page, ".asleep") == 1  # the port, and not the town
    assert tooltip_of(page, "dc")[1] == "1 of 3 servers awake"
    page.fill("#slider", "1")
    assert tooltip_of(page, "dc")[1] == "2 of 3 servers awake"
