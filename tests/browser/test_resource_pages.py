"""The pages of an instance with resources, ways in and links that sleep."""

import copy
import json
from pathlib import Path

import pytest
from pages import MARKUP, RING, marks, point_at, rows, with_markup
from playwright.sync_api import expect

SAMPLES = Path(__file__).parents[1] / "samples"
INSTANCE = json.loads((SAMPLES / "instance-2-radio.json").read_text())
PLAN = json.loads((SAMPLES / "plan-2-radio.json").read_text())
FILES = {"instance": INSTANCE, "plan": PLAN}
REPORT = "report instance plan -o"


@pytest.fixture
def page(open_page):
    return open_page(REPORT, FILES)


def find_user(page, user):
    page.fill("#user-search", user)
    page.click("#user-list button")


def sleepers(page):
    return marks(page, ".asleep-resources"), marks(page, ".asleep-links")


def test_the_map_shows_who_is_served_and_what_sleeps(page):
    assert sleepers(page) == (1, 1)
    assert [marks(page, kind) for kind in (".resources", ".service", ".unserved")] == [3, 2, 2]
    expect(page.locator("#links-asleep")).to_contain_text("of 2 that can sleep")
    expect(page.locator("#resources-asleep .figure")).to_have_text("1")
    point_at(page, "north")
    expect(page.locator("#tooltip")).to_contain_text("Serves 1 user")
    expect(page.locator("#tooltip")).to_contain_text("air-north: load 0.563 of 1 (56%)")


def test_resources_are_listed_by_slice(page):
    assert rows(page, "#resources") == [
        "air-north load 0.563 of 1 (56%) 1 67% 13%",
        "air-relay load 0.188 of 1 (19%) 1 0% 19%",
        "router load 28, no limit",
        "air-south asleep",
    ]
    page.select_option("#slice", label="video")
    assert rows(page, "#resources")[0] == "air-north load 0.5 of 0.75 (67%) 1 67%"
    # 24 of computing, 6 on the link, 12 at the router, 10 of airtime and 8 for the way in.
    expect(page.locator("#total-energy .figure")).to_have_text("60 W")
    assert sleepers(page) == (1, 1)


def test_a_users_ways_in(page):
    find_user(page, "camera")
    expect(page.locator("#user-detail")).to_contain_text("video, at north")
    assert rows(page, "#ways") == ["south 0 ms air-south 25.00%", "north ✓ 1 ms air-north 50.00%"]
    find_user(page, "hiker")
    expect(page.locator("#user-detail")).to_contain_text("with no way in")
    assert marks(page, ".rejections") == 0


def test_users_without_coordinates_and_with_chains(open_page):
    instance = copy.deepcopy(INSTANCE)
    for user in instance["users"]:
        user |= {"meta": {"lat": "north"}, "chain": [{"work": 1}]}
    assignments = [row | {"stages": [len(row["route"]) - 1]} for row in PLAN["assignments"]]
    files = {
        "instance": instance,
        "plan": {"assignments": assignments},
        "none": {"assignments": []},
    }
    page = open_page("report instance plan none -o", files)
    assert marks(page, ".service") == 2
    assert "Resources asleep 1 4" in rows(page, "#comparison")
    for user, place in (("camera", "at north"), ("hiker", "with no way in")):
        find_user(page, user)
        expect(page.locator("#user-detail")).to_contain_text(place)


def test_names_stay_text(open_page):
    page = open_page(REPORT, with_markup(FILES, ["air-north", "north"]))
    find_user(page, "camera")
    expect(page.locator("#resources")).to_contain_text(MARKUP)
    expect(page.locator("#ways")).to_contain_text(MARKUP)


def test_a_resources_failure_is_replayed(open_page):
    page = open_page("failures instance --plan plan --report", FILES)
    point_at(page, "relay")
    expect(page.locator("#tooltip")).to_contain_text("air-relay: 1 user hit; 1 lost")
    page.click("#failure-list button:text-is('air-north')")
    assert sleepers(page) == (1, 0)
    point_at(page, "north")
    expect(page.locator("#tooltip")).to_contain_text("air-north: out of service")


def test_a_timeline_shows_what_sleeps(open_page):
    files = {
        "instance": INSTANCE | {"users": INSTANCE["users"][:1]},
        "curve": "time,factor\n06:00,1\n07:00,2\n",
    }
    page = open_page("timeline instance --profile curve --report", files)
    assert (marks(page, ".resources"), marks(page, ".asleep-links")) == (2, 1)
    point_at(page, "south")
    expect(page.locator("#tooltip")).to_contain_text("air-south: load")


def test_other_pages_carry_none_of_it(open_page):
    plan = {"shares": {"video": 1}, "assignments": []}
    page = open_page(REPORT, {"instance": RING, "plan": plan})
    assert "resourceRings" not in page.content()
