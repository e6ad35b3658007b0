"""Dates, zones and summer time."""

from pathlib import Path

import pytest
from program import MISREADS, ROOT, refusal, save
from timelines import NETWORK, advised_map, timeline

CITY = (ROOT / "examples/city.csv", "--cloud", "cloud")
TIMES = MISREADS / "times"
CARBON_IN_UTC = ("--nodes", MISREADS / "utc-in-header/co2.csv", "--step", "1h")


def test_a_zone_in_a_columns_name() -> None:
    day = timeline("--users", MISREADS / "utc-in-header/users.csv", *CARBON_IN_UTC)
    assert (day.prices, day.warnings) == ([106, 107, 108], "")


def test_local_times_beside_utc_ask_for_their_zone(tmp_path: Path) -> None:
    users = save(tmp_path / "users.csv", "node,start,end\nmill,2026-06-10 08:00,2026-06-10 11:00")
    assert "if they are local, give --zone" in timeline("--users", users, *CARBON_IN_UTC).warnings
    day = timeline("--users", users, *CARBON_IN_UTC, "--zone", "Europe/Berlin")
    assert (day.prices, day.warnings) == ([106, 107, 108], "")


def test_a_zone_that_is_unknown_or_unread(tmp_path: Path) -> None:
    assert "such as Europe/Berlin" in refusal("timeline", *NETWORK, "--zone", "Europe/Atlantis")
    for text in ("time (IST),node\n08:00,mill", "time,node,tz\n08:00,mill,Asia/Tokyo"):
        assert "--zone" in timeline("--users", save(tmp_path / "users.csv", text)).warnings


def test_the_repeated_hour_of_users_and_of_prices() -> None:
    folder = MISREADS / "repeated-hour"
    day = timeline("--users", folder / "load.csv")
    assert (day.users, day.rates) == ([1] * 4, [50, 40, 30, 20])
    assert "an hour comes twice" in day.warnings
    assert timeline("--draw-users", 2, "--nodes", folder / "price.csv").prices == [9, 8, 7, 6]
    both = ("--users", folder / "load.csv", "--nodes", folder / "price.csv")
    day = timeline(*both, "--zone", "Europe/Berlin")
    assert day.times[1:3] == ["2026-10-25 02:00+02:00", "2026-10-25 02:00+01:00"]
    assert (day.rates, day.prices, day.warnings) == ([50, 40, 30, 20], [9, 8, 7, 6], "")


def test_a_repeated_time_on_any_other_night_is_refused(tmp_path: Path) -> None:
    prices = save(tmp_path / "price.csv", "time,price\n2026-10-18 02:00,8\n2026-10-18 02:00,7")
    assert "if the clocks went back then" in refusal("timeline", *NETWORK, "--nodes", prices)


@pytest.mark.parametrize(
    ("day", "hours", "prices"),
    [("25.10.2026", [1, 2, 2, 3], [0, 1, 2, 3]), ("29.03.2026", [1, 2, 3, 4], [0, 2, 3])],
    ids=["autumn", "spring"],
)
def test_spans_through_a_change_of_the_clocks(
    tmp_path: Path, day: str, hours: list[int], prices: list[int]
) -> None:
    rows = [f"{day} 0{hour}:00 - {day} 0{hour + 1}:00,{row}" for row, hour in enumerate(hours)]
    table = save(tmp_path / "price.csv", "\n".join(["MTU (CET/CEST),Price", *rows]))
    night = timeline("--draw-users", 1, "--nodes", table)
    assert (night.prices, night.total("users")) == (prices, len(prices))


def test_a_day_of_25_numbered_hours(tmp_path: Path) -> None:
    rows = [f"2026-10-25,{hour},{hour}" for hour in range(1, 26)]
    table = save(tmp_path / "price.csv", "\n".join(["date,hour,price", *rows]))
    day = timeline("--draw-users", 1, "--nodes", table, "--zone", "Europe/Madrid")
    assert (day.prices, day.times[-1]) == (list(range(1, 26)), "2026-10-25 23:00+01:00")


def test_a_clock_time_is_local_after_summer_time_starts() -> None:
    tables = ("--users", TIMES / "dst_users.csv", "--nodes", TIMES / "tariff.csv")
    day = timeline(*tables, network=CITY)
    # The last four are 07:00 to 10:00 at +02:00.
    assert (day.times[-4], day.prices[-4:]) == ("2026-03-30 06:00+01:00", [1, 3, 3, 3])


def test_dates_without_marks_and_days_of_the_year() -> None:
    hours = timeline("--users", TIMES / "ymd_hour.csv", network=CITY)
    assert hours.times == ["2026-03-03 08:00", "2026-03-03 09:00", "2026-03-03 10:00"]
    days = timeline("--users", TIMES / "ordinal.csv", network=CITY)
    assert days.times == ["2026-03-03 08:00", "2026-03-04 08:00"]


@pytest.mark.parametrize(("name", "offset"), [("time", ""), ("MTU (CET/CEST)", "+02:00")])
def test_the_order_of_a_date_is_given_without_editing(
    tmp_path: Path, name: str, offset: str
) -> None:
    table = save(tmp_path / "price.csv", f"{name},price\n04/05/2026 08:00,5")
    option = advised_map(refusal("timeline", *NETWORK, "--nodes", table))
    assert timeline("--nodes", table, *option).times == ["2026-05-04 08:00" + offset]
