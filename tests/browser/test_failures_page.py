"""The report of failures."""

import subprocess

import pytest
from pages import MARKUP, PROGRAM, RING, figures, marks, point_at, rows, with_markup
from playwright.sync_api import expect

USERS = [
    {"id": "ann", "slice": "video", "node": "far", "rate": 12},
    {"id": "bob", "slice": "video", "node": "edge", "rate": 8},
]
PLAN = {
    "shares": {"video": 1},
    "assignments": [
        {"user": "ann", "route": ["far", "edge", "dc"], "compute": {"dc": 12}},
        {"user": "bob", "route": ["edge"], "compute": {"edge": 8}},
    ],
}
FILES = {"ring": RING | {"users": USERS}, "plan": PLAN}
COMMAND = "failures ring --plan plan --report"
LOST = "#a50f35"


@pytest.fixture
def page(open_page):
    return open_page(COMMAND, FILES)


def names(page):
    return page.locator("#failure-list tbody button").all_inner_texts()


def expect_title(page, title):
    expect(page.locator("#map-title")).to_contain_text(title)


def test_the_worst_come_first_and_users_at_a_failed_node_count_apart(page):
    assert figures(page) == ["3 of 8", "1 of 2", "60%", "2 of 2", "0 of 1", "48%"]
    assert rows(page, "#failure-list")[:5] == [
        "edge 1 60% 1 2 0",
        "far – edge 1 60% 0 1 0",
        "dc 1 60% 0 1 0",
        "edge – dc 0 0% 0 1 1",
        "far 0 0% 1 1 0",
    ]
    assert (marks(page, f'.links[stroke="{LOST}"]'), marks(page, f'.nodes[fill="{LOST}"]')) == (
        1,
        2,
    )
    assert rows(page, "#slices") == ["video 3 1 (60%) edge"]


def test_the_list_sorts_and_narrows(page):
    page.click("#failure-list th button:text-is('Moved')")
    assert names(page)[0] == "edge – dc"
    page.click("#failure-list th button:text-is('Failure')")
    assert names(page)[:2] == ["dc", "edge"]
    page.keyboard.press("Enter")
    assert names(page)[:2] == ["side – dc", "side"]
    page.fill("#failure-search", "FAR")
    assert names(page) == ["far – edge", "far"]
    page.press("#failure-search", "Enter")
    expect_title(page, "Load after far – edge fails")


def test_a_click_on_a_node_replays_its_failure(page):
    place = point_at(page, "edge")
    expect(page.locator("#tooltip")).to_contain_text("2 users hit; 1 lost at a failed node, 1 else")
    page.mouse.click(*place)
    expect(page.locator("#failure-list [aria-pressed=true]")).to_have_text("edge")
    expect(page.locator("#map .lost")).to_have_text(["1 lost", "1 lost"])
    expect(page.locator("#failure-detail")).to_contain_text("Energy 0 W (−36 W)")
    expect(page.locator("#failure-detail")).to_contain_text("No plan admits more")
    assert marks(page, ".out-links") == 3
    page.keyboard.press("Escape")
    expect_title(page, "Harm")
    assert marks(page, ".out-links") == 0


def test_a_links_worst_load_leads_to_its_cause(page):
    assert rows(page, "#worst-links")[:2] == [
        "edge – side 0% 48% edge – dc",
        "side – dc 0% 30% edge – dc",
    ]
    page.select_option("#colouring", "load")
    ends = zip(point_at(page, "edge"), point_at(page, "side"), strict=True)
    middle = [(one + other) / 2 for one, other in ends]
    page.mouse.move(*middle)
    expect(page.locator("#tooltip")).to_contain_text("48% if edge – dc fails")
    page.mouse.click(*middle)
    expect_title(page, "Load after edge – dc fails")
    page.mouse.move(middle[0] + 1, middle[1])
    expect(page.locator("#tooltip p")).to_have_text(["Load 48%", "0% before the failure"])
    page.click("#back")
    expect_title(page, "Worst load")


def test_a_group_colours_its_members(open_page):
    groups = {"groups": "group,from,to\nduct,edge,dc\nduct,side,dc\n"}
    page = open_page(
        COMMAND.replace("--plan", "--fail none --groups groups --plan"), FILES | groups
    )
    assert (marks(page, f'.links[stroke="{LOST}"]'), marks(page, ".asleep")) == (2, 4)
    page.click("#failure-list tbody tr")
    expect_title(page, "Load after duct fails")
    assert marks(page, ".out-links") == 2


def test_names_stay_text(open_page):
    page = open_page(COMMAND, with_markup(FILES, ["edge", "video"]))
    page.click("#slices button")
    for place in ["#failure-detail h3", "#failure-detail td", "#map-title", "#most-lost"]:
        expect(page.locator(place).first).to_contain_text(MARKUP)
    expect(page.locator("img")).to_have_count(0)


def test_a_study_of_nothing_opens(open_page):
    page = open_page("failures ring --fail none --report", {"ring": RING})
    assert figures(page) == ["0 of 0", "0 of 0", "0%", "0 of 0", "1 of 1", "0%"]
    assert "NaN" not in page.inner_html("main")


def test_many_failures_keep_the_page_small(open_page, tmp_path):
    generate = [PROGRAM, "generate", "--nodes", "400", "--users", "200", "-o", "large"]
    subprocess.run(generate, cwd=tmp_path, check=True)
    page = open_page("failures large --method wf --report", {})
    expect(page.locator("#failure-count")).to_contain_text("The first 100 of")
    page.click("#failure-list tbody tr")
    assert marks(page, ".out-links") > 0
    assert page.locator("*").count() < 1500
    assert (tmp_path / "report.html").stat().st_size < 300_000


def test_a_duct_shows_although_each_of_its_links_is_survived(open_page):
    groups = {"groups": "group,from,to\nduct,edge,dc\nduct,side,dc\n"}
    page = open_page(COMMAND.replace("--plan", "--groups groups --plan"), FILES | groups)
    assert marks(page, f'.sleeves[stroke="{LOST}"]') == 2
    ends = zip(point_at(page, "edge"), point_at(page, "dc"), strict=True)
    middle = [(one + other) / 2 for one, other in ends]
    page.mouse.move(*middle)
    expect(page.locator("#tooltip")).to_contain_text("with duct:1 user hit; 1 lost12 (60% of the")
    page.mouse.click(*middle)
    expect_title(page, "Load after duct fails")
    expect(page.locator("#failure-detail")).to_contain_text("1 for capacity")


def test_the_filter_leaves_one_slices_harm(open_page):
    users = [USERS[0], USERS[1] | {"slice": "voice"}]
    ring = RING | {"sharing": "local", "slices": [{"id": "video"}, {"id": "voice"}], "users": users}
    page = open_page(COMMAND, {"ring": ring, "plan": PLAN})
    page.select_option("#slice", label="voice")
    expect_title(page, "Harm to voice")
    assert figures(page)[:4] == ["0 of 8", "0 of 1", "0%", "1 of 1"]
    assert rows(page, "#failure-list")[0] == "edge 0 0% 1 1 0"
    assert marks(page, f'.links[stroke="{LOST}"]') == 0
    page.select_option("#slice", label="video")
    assert figures(page)[:3] == ["3 of 8", "1 of 1", "100%"]
    page.click("#failure-list tbody tr")
    expect(page.locator("#map .lost")).to_have_text(["1 lost"])


def test_survival_that_depends_on_waking_stands_out(open_page):
    plan = PLAN | {"assignments": [{"user": "bob", "route": ["edge", "dc"], "compute": {"dc": 8}}]}
    files = {"ring": RING | {"users": USERS[1:]}, "plan": plan}
    page = open_page(COMMAND, files)
    expect(page.locator("#waking")).to_contain_text("Without waking edge, another 1 user and 8")
    assert marks(page, '.nodes[fill="#8a5cc7"]') == 1
    assert rows(page, "#slices") == ["video 0 0 survives all, by waking"]
    page = open_page(COMMAND.replace("--plan", "--no-wake --plan"), files)
    expect(page.locator("#waking")).to_contain_text("Waking edge would save 1 user")
    assert rows(page, "#failure-list")[0] == "dc 1 100% 0 1 0"
