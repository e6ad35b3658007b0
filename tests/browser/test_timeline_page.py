"""The report of a timeline."""

import pytest
from pages import MARKUP, RING, figures, marks, point_at, rows, with_markup
from playwright.sync_api import expect

# The cloud serves ann alone for 2 W. With bob, waking the edge pays: 4 + 9 W. No link holds cat.
USERS = """id,slice,node,rate,work,start,end
ann,video,edge,1,1,06:00,09:00
bob,video,edge,8,8,07:00,08:00
cat,video,far,900,1,08:00,09:00
"""
COMMAND = "timeline ring --users users --step 1h --method exact --move-cost 0 --report"
FILES = {"ring": RING, "users": USERS}


@pytest.fixture
def page(open_page):
    return open_page(COMMAND, FILES)


def readings(page):
    return [" ".join(text.split()) for text in page.locator(".readings").all_inner_texts()]


def expect_time(page, time):
    expect(page.locator("#map-title")).to_contain_text(time)


def test_the_tiles_sum_up_the_day(page):
    # 17 Wh, against 23 Wh with the edge awake and doing all the work in all three hours.
    assert figures(page) == ["80.00%", "98.8%", "0.017 kWh", "26.1%", "2", "optimal"]
    assert page.locator(".plot .top").all_inner_texts() == ["901", "2", "13", "1", "1", "optimal"]
    assert rows(page, "#slices") == ["video 1 1 of 1 100% 80.00% 98.8%"]


def test_the_slider_moves_the_map_and_the_readings(page):
    assert (marks(page, ".asleep"), marks(page, ".rejections")) == (1, 0)
    page.fill("#slider", "1")
    expect_time(page, "07:00")
    assert readings(page)[1:3] == ["2 admitted 0 rejected", "9 computing 0 links 4 activation"]
    point_at(page, "edge")
    expect(page.locator("#tooltip p")).to_have_text(["Load 90%", "2 users here"])

    page.fill("#slider", "2")
    assert readings(page)[:2] == ["1 admitted 900 rejected", "1 admitted 1 rejected"]
    assert marks(page, ".rejections") == 2
    assert rows(page, "#slices") == ["video 901 1 of 2 50.00% 80.00% 98.8%"]


def test_the_keys_the_curves_and_the_peak_choose_a_period(page):
    for key, time in [("ArrowLeft", "06:00"), ("ArrowRight", "07:00"), ("ArrowLeft", "06:00")]:
        page.keyboard.press(key)
        expect_time(page, time)
    page.press("#slider", "ArrowRight")
    expect_time(page, "07:00")
    page.click("#energy-curve .plot", position={"x": 5, "y": 30})
    expect(page.locator("#slider")).to_have_value("0")
    page.click("#peak")
    expect_time(page, "07:00")


def test_playing_pauses_stops_at_the_end_and_starts_over(page):
    page.clock.install(time=0)
    page.clock.pause_at(60)
    page.keyboard.press(" ")
    page.clock.run_for(800)
    page.click("#play:text-is('Pause')")
    page.clock.run_for(5000)
    expect_time(page, "07:00")
    page.keyboard.press(" ")  # the button has the focus, and must not be pressed twice
    page.clock.run_for(5000)
    expect_time(page, "08:00")
    page.click("#play:text-is('Play')")
    expect_time(page, "06:00")


def test_what_is_out_of_service_is_marked_while_it_lasts(open_page):
    outage = {"links": "from,to,capacity,start,end\nedge,dc,0,07:00,08:00\n"}
    page = open_page(COMMAND.replace("--step", "--links links --step"), FILES | outage)
    expect(page.locator("#legend")).to_contain_text("out of service")
    for frame, out in enumerate([0, 1, 0]):
        page.fill("#slider", str(frame))
        assert (marks(page, ".out-links"), marks(page, ".out-nodes")) == (out, 0)


def test_a_baseline_has_no_gap_and_names_stay_text(open_page):
    ring = with_markup(RING, ["ring", "video", "W"])
    files = {"ring": ring, "users": USERS.replace("video", MARKUP)}
    page = open_page("timeline ring --users users --method wf --report", files)
    expect(page.locator("#gap .figure")).to_have_text("no bound")
    expect(page.locator("#gap-curve, img")).to_have_count(0)
    for place in ["#title", "#slices td", "#energy-curve h3"]:
        expect(page.locator(place).first).to_contain_text(MARKUP)


def test_of_many_periods_the_map_plays_a_sample(open_page):
    page = open_page("timeline ring --users users --step 10s --method wf --report", FILES)
    expect(page.locator("#subtitle")).to_contain_text("1,080 periods over 3 h")
    expect(page.locator("#subtitle")).to_contain_text("The map shows 270 of them")
    page.press("#slider", "End")
    expect_time(page, "08:59:20")
    assert page.locator("*").count() < 300


def test_the_grid_shows_what_is_asleep_when(page):
    assert page.locator("#sleepers p").all_inner_texts() == ["edge", "dc"]
    cells = page.locator(".strip").first.locator("span").all()
    titles = [cell.get_attribute("title") for cell in cells]
    assert titles == ["Asleep from 06:00", "Awake from 07:00", "Asleep from 08:00"]
    cells[2].click()
    expect_time(page, "08:00")


def test_money_stands_beside_energy_and_time_has_an_axis(open_page):
    ring = RING | {"users": [{"id": "ann", "slice": "video", "node": "edge", "rate": 1}]}
    files = {"ring": ring, "tariff": "time,Price ($/kWh)\n00:00,100\n12:00,300"}
    page = open_page("timeline ring --tariff tariff --step 1h --report", files)
    assert rows(page, "#savings")[1:] == [
        "This schedule 0.048 kWh $9.60 17.5 kWh $3,504",
        "Saving 0 kWh $0 0 kWh $0",
    ]
    expect(page.locator("#energy-curve h3")).to_have_text("Energy, W")
    ticks = page.locator("#curves .time-axis span").all_inner_texts()
    assert ticks == ["00:00", "04:00", "08:00", "12:00", "16:00", "20:00"]
