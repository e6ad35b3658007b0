"""The report of plans."""

import json
import re
import subprocess

import pytest
from pages import MARKUP, PROGRAM, rows, with_markup
from playwright.sync_api import expect

INSTANCE = {
    "name": "line",
    "alpha": 1000,
    "nodes": [
        {"id": "a", "capacity": 20, "delay": 2, "energy": 1, "activation": 4, "x": 0, "y": 0},
        {"id": "b", "capacity": 30, "delay": 1, "energy": 2, "activation": 3, "x": 1, "y": 0},
        {"id": "dc", "capacity": 250, "cloud": True, "x": 2, "y": 0},
    ],
    "links": [
        {"from": "a", "to": "b", "capacity": 100, "delay": 1, "energy": 2},
        {"from": "b", "to": "dc", "capacity": 100},
    ],
    "slices": [{"id": "video"}, {"id": "control"}],
    "users": [
        {"id": "ann", "slice": "video", "node": "a", "rate": 16, "max_delay": 500},
        {"id": "bob", "slice": "control", "node": "b", "rate": 3},
        {"id": "cat", "slice": "control", "node": "a", "rate": 900},
    ],
}
PLAN = {
    "bound": 1939.7,
    "shares": {"video": 0.5, "control": 0.5},
    "assignments": [
        {"user": "ann", "route": ["a", "b"], "compute": {"a": 10, "b": 6}},
        {"user": "bob", "route": ["b"], "compute": {"b": 3}},
    ],
    "rejected": [{"user": "cat", "reason": "link capacity"}],
}
BARE_PLAN = {"shares": PLAN["shares"], "assignments": PLAN["assignments"][1:]}


@pytest.fixture
def open_report(open_page):
    def open_plans(instance, *plans):
        files = {"instance": instance} | {f"plan{at}": plan for at, plan in enumerate(plans)}
        return open_page(f"report {' '.join(files)} -o", files)

    return open_plans


def test_the_page_shows_the_checkers_figures(open_report):
    page = open_report(INSTANCE, PLAN)
    expect(page.locator("#admitted .figure")).to_have_text("2 of 3")
    expect(page.locator("#total-energy .figure")).to_have_text("67")
    expect(page.locator("#gap .figure")).to_contain_text("10.0")
    expect(page.locator("#asleep .figure")).to_have_text("1")
    assert rows(page, "#energy") == ["Computing 28", "Links 32", "Activation 7"]
    assert rows(page, "#shares")[0] == "video 1 of 1 0.0% 50.0% 11% 32%"
    assert rows(page, "#tight-nodes") == ["a video 100% 50%", "b video 40% 30%"]
    assert rows(page, "#tight-links") == ["a – b video 32% 16%"]
    assert rows(page, "#rejected") == ["link capacity 1"]


def test_picking_a_user_shows_the_route_the_work_and_the_delay(open_report):
    page = open_report(INSTANCE, PLAN)
    expect(page.locator("#map .route")).to_have_count(0)
    page.locator("#user-list button", has_text="ann").click()
    assert rows(page, "#user-detail") == ["a 10", "b 6", "Delay 42 of 500"]
    expect(page.locator("#map .route")).to_have_count(1)
    expect(page.locator("#map .work")).to_have_text(["work 10", "work 6"])

    page.fill("#user-search", "CAT")
    page.press("#user-search", "Enter")
    expect(page.locator("#user-detail")).to_contain_text("Rejected: link capacity")


def test_filtering_a_slice_changes_the_map_the_users_and_the_figures(open_report):
    page = open_report(INSTANCE, PLAN)
    full_nodes = page.locator('#map .nodes[fill="#e8710a"]:not([d=""])')
    # The node is half empty, but video has no room left there.
    expect(full_nodes).to_have_count(1)
    page.select_option("#slice", label="control")
    expect(full_nodes).to_have_count(0)
    page.select_option("#slice", label="video")
    expect(full_nodes).to_have_count(1)
    page.locator("#user-list button").click()

    page.select_option("#slice", label="control")
    expect(page.locator("#map .route")).to_have_count(0)
    expect(page.locator("#user-list button span:first-child")).to_have_text(["bob", "cat"])
    expect(page.locator("#admitted .figure")).to_have_text("1 of 2")
    expect(page.locator("#total-energy .figure")).to_have_text("6")
    assert rows(page, "#tight-nodes") == ["b control 20% 3"]


def test_the_map_and_the_tables_narrow_the_list_of_users(open_report):
    page = open_report(INSTANCE, PLAN)
    listed = page.locator("#user-list button span:first-child")
    page.click("#zoom-in")
    page.click("#map")  # node b is in the middle
    expect(listed).to_have_text(["ann", "bob"])
    expect(page.locator("#tooltip")).to_contain_text("Load 9 of 30")
    page.click("#tight-links button")
    expect(listed).to_have_text(["ann"])
    page.click("#rejected button")
    expect(listed).to_have_text(["cat"])


def test_several_plans_are_compared_and_an_invalid_one_says_so(open_report):
    broken = {**PLAN, "shares": {"video": 0.2, "control": 0.8}}
    page = open_report(INSTANCE, PLAN, BARE_PLAN, broken)
    expect(page.locator("#comparison svg")).to_have_count(3)
    compared = set(rows(page, "#comparison"))
    assert {"Admitted 2 1 2", "Energy 67 9 67", "Objective 1,933 991 not valid"} <= compared
    expect(page.locator("#comparison")).to_contain_text("plan2 is not valid for this instance")
    page.select_option("#plan", label="plan1")
    assert rows(page, "#rejected") == ["no reason stated 2"]
    page.locator("#comparison button", has_text="plan2").click()
    expect(page.locator("#alerts")).to_contain_text("not valid")
    expect(page.locator("#gap .figure")).to_have_text("no bound")


def test_a_held_plans_gap_is_shown_as_one_among_such_plans(open_report):
    held = {"shares": True, "status": "optimal", "bound": 1933, "gap": 0}
    page = open_report(INSTANCE, PLAN | {"bound": None, "held": held}, PLAN)
    expect(page.locator("#gap")).to_contain_text("Gap among held plans")
    expect(page.locator("#gap")).to_contain_text("no plan with the held shares is better")
    expect(page.locator("#alerts")).to_contain_text("Its gap covers only such plans")
    expect(page.locator("#comparison")).to_contain_text("optimal among plans with the held shares")


def test_names_stay_text(open_report):
    names = ["line", "a", "video", "ann", "link capacity"]
    page = open_report(*with_markup([INSTANCE, PLAN, PLAN], names))
    page.locator("#user-list button").first.click()
    for place in ["#title", "#user-detail h3", "#rejected button", "#tight-nodes button"]:
        expect(page.locator(place).first).to_have_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def test_large_figures_get_a_larger_unit_and_no_word_is_broken(open_report):
    text = json.dumps([INSTANCE, PLAN]).replace('"a"', '"Gelsenkirchen"')
    instance, plan = json.loads(text.replace('"video"', '"Entertainment"'))
    instance["units"] = {"rate": "Mbit/s", "delay": "ms", "energy": "W"}
    instance["links"][0] |= {"capacity": 1e7, "delay": 0}
    instance["users"][0] |= {"rate": 2905731, "work": 16}
    page = open_report(instance, plan)
    page.set_viewport_size({"width": 920, "height": 900})
    expect(page.locator("#bandwidth .figure")).to_have_text("2.91 Tbit/s")
    expect(page.locator("#total-energy .figure")).to_have_text("5.81 MW")
    count_lines = """(cell) => {
      const range = document.createRange();
      range.selectNodeContents(cell);
      return range.getClientRects().length;
    }"""
    for place in ["#bandwidth .figure", "#tight-nodes button", "#tight-nodes td:nth-child(2)"]:
        assert page.locator(place).first.evaluate(count_lines) == 1, place


def test_a_link_over_the_antimeridian_does_not_cross_the_map(open_report):
    longitudes = [-120, -60, 0, 70, 140]
    nodes = [{"id": at, "capacity": 0, "lat": at % 7, "lon": at} for at in longitudes]
    nodes[0] |= {"capacity": 9, "cloud": True}
    instance = {
        "nodes": nodes,
        "links": [{"from": -120, "to": 140, "capacity": 9}],
        "slices": [{"id": "s"}],
        "users": [{"id": "u", "slice": "s", "node": 140, "rate": 1}],
    }
    route = {"user": "u", "route": ["140", "-120"], "compute": {"-120": 1}}
    page = open_report(instance, {"shares": {"s": 1}, "assignments": [route]})
    page.locator("#user-list button").click()
    width = page.locator("#map").bounding_box()["width"]
    for drawn in page.locator('#map .links:not([d=""]), #map .route').all():
        lines = re.findall(r"M(\S+) [^LMav]+L(\S+) ", drawn.get_attribute("d"))
        assert len(lines) >= 2
        assert max(abs(float(start) - float(end)) for start, end in lines) < width / 4


def test_a_lone_cloud_without_users_opens(open_report):
    instance = {**INSTANCE, "nodes": INSTANCE["nodes"][2:], "links": [], "users": []}
    page = open_report(instance, {"shares": {"video": 1, "control": 0}, "assignments": []})
    expect(page.locator("#admitted .figure")).to_have_text("0 of 0")
    assert "NaN" not in page.inner_html("main")


def test_a_large_plan_keeps_the_page_small(open_report):
    def output(line, given=None):
        return subprocess.check_output([PROGRAM, *line.split(), "-o", "-"], input=given)

    instance = output("generate --nodes 1000 --users 5000")
    page = open_report(json.loads(instance), json.loads(output("solve - --method wf", instance)))
    page.fill("#user-search", json.loads(instance)["users"][-1]["id"])
    page.press("#user-search", "Enter")
    expect(page.locator("#map .route")).to_have_count(1)
    page.fill("#user-search", "")
    expect(page.locator("#user-count")).to_have_text("The first 100 of 5,000 users")
    assert page.locator("*").count() < 1500
