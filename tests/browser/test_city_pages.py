"""A city, whose sites crowd in its centre, on each page."""

import itertools
import math
import random
import re

import pytest
from playwright.sync_api import expect

HUBS = {"HUB-CENTRE-1": (0, 0), "HUB-CENTRE-2": (0.3, 0.1), "HUB-NORTH": (2, 9), "HUB-EAST": (9, 0)}
LONG_NAME = "M10003026-phones-of-the-north-west-corner"


def city():
    """110 sites stand within half a kilometre, and 40 in the suburbs."""
    draw = random.Random(1)
    nodes = [{"id": "DC-WEST", "capacity": 900, "cloud": True, "x": -15, "y": -8}]
    nodes += [{"id": hub, "capacity": 50, "x": x, "y": y} for hub, (x, y) in HUBS.items()]
    links = [{"from": hub, "to": "DC-WEST", "capacity": 900} for hub in HUBS]
    for site in range(150):
        hub = list(HUBS)[site % 2 + (2 if site >= 110 else 0)]
        x, y = (at + draw.uniform(-1, 1) * (0.4 if site < 110 else 3) for at in HUBS[hub])
        nodes.append({"id": f"M1000{site:04}", "capacity": 0, "x": x, "y": y})
        links.append({"from": nodes[-1]["id"], "to": hub, "capacity": 100})
    users = [{"id": LONG_NAME, "slice": "video", "node": "M10000000", "rate": 60}]
    parts = {"nodes": nodes, "links": links, "slices": [{"id": "video"}], "users": users}
    return {"name": "links", **parts}


def least_distance(page):
    """Between the centres of two round nodes, in pixels."""
    paths = page.locator("#map :is(.nodes, .asleep)").all()
    shapes = "".join(path.get_attribute("d") for path in paths)
    discs = re.findall(r"M(\S+) (\S+?)a\.1 \.1 0 0 0 (\S+)", shapes)
    centres = [(float(left) + float(width) / 2, float(y)) for left, y, width in discs]
    assert len(centres) == 154
    return min(itertools.starmap(math.dist, itertools.combinations(centres, 2)))


@pytest.mark.parametrize(
    ("command", "title"),
    [
        ("solve city", "Network plan"),
        ("timeline city --step 12h", "Timeline"),
        ("failures city --fail nodes", "Failures"),
    ],
)
def test_hubs_are_named_and_sites_stand_apart_at_the_opening_zoom(open_page, command, title):
    page = open_page(f"{command} --method wf --report", {"city": city()})
    expect(page.locator("#title")).to_have_text(title)
    assert set(page.locator("#map text").all_text_contents()) == {"DC-WEST", *HUBS}
    assert least_distance(page) > 10
    expect(page.locator("#scale-note")).to_be_visible()


def test_the_true_scale_is_a_click_away_and_no_name_is_cut(open_page):
    page = open_page("solve city --method wf --report", {"city": city()})
    overflows = "(spans) => spans.some((span) => span.scrollWidth > span.clientWidth)"
    assert not page.locator("#user-list span").evaluate_all(overflows)
    expect(page.locator("#bandwidth")).to_contain_text("rate × links, for a demand of 60")
    page.click("#true-scale")
    expect(page.locator("#scale-note")).to_be_hidden()
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    assert least_distance(page) < 1
