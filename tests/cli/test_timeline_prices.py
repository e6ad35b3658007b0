"""Prices and carbon, as markets and grids export them."""

from pathlib import Path

import pytest
from program import MISREADS, refusal, save
from timelines import NETWORK, Timeline, advised_map, timeline

EXPORTS = MISREADS / "price-export"


def priced(table: Path, *options: object) -> Timeline:
    return timeline("--draw-users", 2, "--nodes", table, *options)


def test_a_long_period_takes_the_mean_price() -> None:
    day = priced(MISREADS / "price-in-long-period/price.csv", "--step", "1d", "--duration", "1d")
    assert (day.prices, day.warnings) == ([96.25], "")


def test_the_mean_of_energy_is_by_time_and_a_short_outage_stays(tmp_path: Path) -> None:
    text = "start,end,id,activation,capacity\n00:00,01:00,mill,500,\n03:00,04:00,mill,,0"
    day = priced(save(tmp_path / "nodes.csv", text), "--step", "4h")
    mill = day.instances[0]["nodes"][0]
    assert (mill["activation"], mill["capacity"]) == ((500 + 3 * 100) / 4, 0)


def test_hours_that_count_from_one() -> None:
    day = priced(MISREADS / "hours-1-to-24/price.csv", "--profile", "daily")
    assert (day.times[0], day.prices) == ("2026-05-04 00:00", list(range(101, 125)))


def test_prices_for_other_dates() -> None:
    folder = MISREADS / "prices-for-other-dates"
    day = timeline("--users", folder / "users.csv", "--nodes", folder / "price.csv", "--step", "1h")
    assert "its prices cover 0h of the timeline's 3h" in day.warnings
    assert "its rows are from 2025-05-04 08:00 to 2025-05-04 10:00" in day.warnings


def test_prices_that_start_late_or_leave_out_a_node(tmp_path: Path) -> None:
    users = ("--users", MISREADS / "prices-for-other-dates/users.csv", "--nodes")
    late = save(tmp_path / "price.csv", "time,price\n2026-05-04 09:00,5\n2026-05-04 10:00,6")
    assert "cover 2h of the timeline's 3h" in timeline(*users, late).warnings
    one = save(tmp_path / "price.csv", "time,id,price\n00:00,mill,5")
    assert "has no price for 2 nodes" in timeline(*users, one).warnings


def test_a_tariff_lasts_one_day() -> None:
    folder = MISREADS / "long-day"
    day = timeline("--nodes", folder / "tou.csv", network=(folder / "i.json",))
    assert [row["length"] for row in day.rows] == ["7", "15", "2"]
    assert day.total("energy") == pytest.approx(5400)


def test_a_markets_export_with_spans_of_time() -> None:
    assert priced(EXPORTS / "market.csv").prices == [41.5, 38]


@pytest.mark.parametrize("options", [[], ["--map", "node.id="]])
def test_a_grids_export_with_other_columns(options: list[str]) -> None:
    assert priced(EXPORTS / "grid.csv", *options).prices == [210, 190]


def test_a_negative_price_is_planned_as_zero() -> None:
    day = priced(EXPORTS / "negative.csv")
    assert day.prices == [4.5, 0]
    assert "line 3: took 1 negative price as 0" in day.warnings


@pytest.mark.parametrize(
    "text",
    [
        "HourUTC;Area;SpotPrice\n2026-05-14 01:00;X1;2,5\n2026-05-14 00:00;X1;1,5",
        "Von;Land [€/MWh] Original\n14.05.2026 00:00;1,5\n14.05.2026 01:00;2,5",
        "Datetime (UTC),Low Carbon Percentage,Carbon Intensity gCO₂eq/kWh\n"
        "2026-05-14 00:00,80,1.5\n2026-05-14 01:00,80,2.5",
        "Delivery Date,Hour Ending,Price\n05/14/2026,01:00,1.5\n05/14/2026,02:00,2.5",
        "Interval Ending,LMP\n2026-05-14 01:00,1.5\n2026-05-14 02:00,2.5",
        "end,price\n2026-05-14 01:00,1.5\n2026-05-14 02:00,2.5",
        ",price\n2026-05-14 00:00:00,1.5\n2026-05-14 01:00:00,2.5",
    ],
)
def test_other_exports_are_read_as_downloaded(tmp_path: Path, text: str) -> None:
    day = priced(save(tmp_path / "price.csv", text))
    assert (day.times, day.prices) == (["2026-05-14 00:00", "2026-05-14 01:00"], [1.5, 2.5])


def test_of_two_prices_the_first_is_taken_and_the_other_named(tmp_path: Path) -> None:
    table = save(tmp_path / "price.csv", "time,Price DKK,Price EUR\n08:00,75,10")
    first = priced(table)
    assert first.prices == [75]
    assert priced(table, *advised_map(first.warnings.splitlines()[0])).prices == [10]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("valid_from,valid_to,value\n08:00,09:00,5", "--map node.price=NAME"),
        ("time,area,price\n08:00,X1,5\n08:00,X2,6", "several areas, keep the rows of one"),
        ("time,node,price\n08:00,HUB,5", "if the rows are for every node, give --map node.id="),
        ("time,router,price\n08:00,mill,5", "give --map node.id=router"),
        ("area,price\nX1,5", "a column time beside the price"),
    ],
)
def test_an_export_that_needs_help_says_which(tmp_path: Path, text: str, advice: str) -> None:
    assert advice in refusal("timeline", *NETWORK, "--nodes", save(tmp_path / "price.csv", text))
