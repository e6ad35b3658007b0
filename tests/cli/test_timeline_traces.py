"""Users over time: the periods hold what the rows do, or a warning says why not."""

from datetime import datetime, timedelta
from pathlib import Path

import pytest
from program import MISREADS, refusal, save, told
from timelines import NETWORK, Timeline, advised_map, timeline

MORNING = datetime(2026, 5, 4, 8)


def at(seconds: float) -> datetime:
    return MORNING + timedelta(seconds=seconds)


def table(folder: Path, header: str, rows: list[str]) -> Path:
    return save(folder / "users.csv", "\n".join([header, *rows]))


def test_a_trace_is_not_taken_for_snapshots_in_silence() -> None:
    options = ("--users", MISREADS / "pings/pings.csv", "--step", "15min")
    warnings = timeline(*options).warnings
    assert "each time holds 1 of the 3 ids" in warnings
    assert advised_map(warnings) == ["--map", "user.start=timestamp"]
    mended = timeline(*options, *advised_map(warnings))
    assert (mended.users, mended.warnings) == ([3, 3], "")


def test_a_trace_whose_times_are_rounded_to_minutes(tmp_path: Path) -> None:
    rows = [f"v{van},{at(60 * minute)},mill" for van in range(4) for minute in range(van, 30, 2)]
    assert "of the 4 ids" in timeline("--users", table(tmp_path, "id,time,node", rows)).warnings


def test_snapshots_with_an_absent_user_get_no_warning(tmp_path: Path) -> None:
    rows = [
        f"{user},{hour}:00,mill" for hour in range(12) for user in "abc" if hour % 4 or user < "c"
    ]
    day = timeline("--users", table(tmp_path, "id,time,node", rows))
    assert (day.users, day.warnings) == ([2, 3, 3, 3] * 3, "")


def test_a_column_that_tells_users_apart_is_named(tmp_path: Path) -> None:
    rows = [f"bus{second % 3},{at(17 * second)},mill,1" for second in range(12)]
    users = table(tmp_path, "VehicleRef,timestamp,node,rate", rows)
    assert "--map user.id=VehicleRef" in timeline("--users", users).warnings


def test_users_whose_rows_stop_leave_after_a_lifetime(tmp_path: Path) -> None:
    rows = [f"v{van},{at(60 * (10 * van + row))},mill" for van in range(3) for row in range(10)]
    options = ("--users", table(tmp_path, "id,start,node", rows), "--step", "10min")
    held = timeline(*options)
    assert (held.users, "--lifetime" in held.warnings) == ([1, 2, 3], True)
    left = timeline(*options, "--lifetime", "1min")
    assert (left.users, left.warnings) == ([1, 1, 1], "")


def test_a_log_without_ends_piles_up_with_a_warning(tmp_path: Path) -> None:
    users = table(tmp_path, "start,node", [f"{hour}:00,mill" for hour in range(12)])
    assert "pile up to all 12" in timeline("--users", users).warnings
    assert timeline("--users", users, "--lifetime", "1h").users == [1] * 12


def test_a_step_far_longer_than_the_stays() -> None:
    calls = ("--users", MISREADS / "default-step/calls.csv")
    warnings = timeline(*calls).warnings
    assert "144 user-hours, 131 times the 1.1 user-hours of its rows" in warnings
    assert "give --step 15s" in warnings and "jsrin simulate" in warnings
    fine = timeline(*calls, "--step", "15s", "--duration", "2h")
    assert (max(fine.users), fine.warnings) == (1, "")


def test_a_step_that_skips_most_snapshots(tmp_path: Path) -> None:
    users = table(tmp_path, "time,node,rate", ["08:00,mill,99", "09:00,mill,1"])
    warnings = timeline("--users", users, "--step", "2h").warnings
    assert "a mean demand of 1, 0.02 times the 50 of its rows" in warnings


def test_a_step_that_inflates_the_load_of_arrivals() -> None:
    arrivals = ("--arrivals", "5/h", "--duration", "2h", "--step", "1h", "--lifetime")
    assert "holds 7 times the users" in timeline(*arrivals, "10min").warnings
    doubled = timeline(*arrivals, "1h").warnings
    assert "holds 2 times the users" in doubled
    assert "give --step 5min" in doubled and "jsrin simulate" in doubled
    assert timeline(*arrivals, "10h").warnings == ""


def test_a_column_of_unix_milliseconds() -> None:
    day = timeline("--users", MISREADS / "unknown-time-column/load.csv")
    assert (day.times[0], day.users, day.warnings) == ("2026-05-04 08:00", [2, 2, 2], "")


@pytest.mark.parametrize(
    ("header", "row", "option"),
    [
        ("RecordedAt,node", f"{at(0)},mill", "user.time=RecordedAt"),
        ("sim_time,node", "0,mill", "user.time=sim_time"),
        ("pickup,dropoff,node", f"{at(0)},{at(60)},mill", "user.end=dropoff"),
        ("time,dropoff,node", f"{at(0)},{at(60)},mill", "user.end=dropoff"),
        ("start,trip_seconds,node", f"{at(0)},60,mill", "user.duration=trip_seconds"),
        ("Tag,time,node", "2026-05-04,08:00,mill", "user.date=Tag"),
    ],
)
def test_an_unread_column_of_times_is_named(
    tmp_path: Path, header: str, row: str, option: str
) -> None:
    warnings = timeline("--users", table(tmp_path, header, [row])).warnings
    assert advised_map(warnings) == ["--map", option]


def test_a_repeated_id_is_told_of_the_unread_times(tmp_path: Path) -> None:
    users = table(tmp_path, "id,seen at,node", [f"a,{at(0)},mill", f"a,{at(3600)},quay"])
    message = refusal("timeline", *NETWORK, "--users", users)
    assert timeline("--users", users, *advised_map(message)).users == [1, 1]


@pytest.mark.parametrize("name", ["Busy Hour DL (Mbps)", "calls per hour", "peak hour calls"])
def test_figures_that_speak_of_hours_are_no_times(tmp_path: Path, name: str) -> None:
    users = table(tmp_path, f"node,rate,{name}", ["mill,1,30"])
    assert "holds times" not in timeline("--users", users).warnings


def test_days_in_a_column_of_their_own(tmp_path: Path) -> None:
    users = table(tmp_path, "weekday,time,node", ["Mon,08:00,mill", "Tue,08:00,mill"])
    assert "the rows of all days hold on one" in timeline("--users", users).warnings


def test_a_matrix_without_demand() -> None:
    day = timeline("--users", MISREADS / "empty-snapshot/tm")
    assert day.users == [1, 0, 1]
    assert "1 of 3 files has no demand" in day.warnings
    assert "m-20260504-0815.xml" in day.warnings


def test_a_column_for_each_node() -> None:
    wide = MISREADS / "wrong-advice/wide.csv"
    day = timeline("--users", wide)
    assert (day.users, day.rates, day.warnings) == ([2, 2], [11, 15], "")
    assert "a column for each node" in refusal("import", *NETWORK, "--users", wide)


@pytest.mark.parametrize(
    "text",
    [
        ",mill,quay\n2026-05-04 08:00,5,6\n2026-05-04 09:00,7,8",
        "TIME,MILL,QUAY,Total\n08:00,5,6,11\n09:00,7,8,15",
        "hour;mill (Gbps);quay\n0;0,005;6\n1;0,007;8",
        "time,mill,quay\n,kbit/s,Mbit/s\n08:00,5000,6\n09:00,7000,8",
        "node,08:00,09:00\nmill,5,7\nquay,6,8",
    ],
)
def test_other_shapes_of_wide_traffic(tmp_path: Path, text: str) -> None:
    day = timeline("--users", save(tmp_path / "wide.csv", text))
    assert (day.rates, day.warnings) == ([11, 15], "")


def test_wide_traffic_loses_no_column_or_cell_in_silence(tmp_path: Path) -> None:
    misspelt = save(tmp_path / "wide.csv", "time,mill,qauy\n08:00,5,6")
    assert 'no node has the id or label "qauy"' in refusal(
        "timeline", *NETWORK, "--users", misspelt
    )
    day = timeline("--users", save(tmp_path / "wide.csv", "time,mill,quay\n08:00,5,\n09:00,7,8"))
    assert (day.rates, "took 1 empty cell for no traffic" in day.warnings) == ([5, 15], True)


def test_xml_given_as_a_table_is_told_what_it_is() -> None:
    message = refusal("import", *NETWORK, "--users", MISREADS / "wrong-advice/tm.xml")
    assert "XML, and looks like a TOTEM traffic matrix" in message
    assert "source, target and demand" in message


def test_an_empty_factor_gets_only_the_warning_that_is_true() -> None:
    day = timeline("--draw-users", 10, "--profile", MISREADS / "wrong-advice/curve.csv")
    assert day.users == [2, 4]
    assert day.warnings.endswith("line 3: passed over 1 row without a factor")
    assert len(day.warnings.splitlines()) == 1


def test_import_names_an_unread_column_of_times_too(tmp_path: Path) -> None:
    users = table(tmp_path, "seen,node", [f"{at(0)},mill"])
    warnings = told("import", *NETWORK, "--users", users)[1]
    assert "jsrin timeline reads them with --map user.time=seen" in warnings


@pytest.mark.parametrize("slip", ["Zoé", "zoé.", "zoe\u0301", "\uff5aoé"])
def test_a_slip_in_an_id_does_not_make_a_second_user_in_silence(tmp_path: Path, slip: str) -> None:
    def moving_as(name: str) -> Timeline:
        rows = ["zoé,mill,08:00,09:00", f"{name},mill,09:00,10:00", "bob,mill,08:00,10:00"]
        return timeline("--users", table(tmp_path, "id,node,start,end", rows))

    warning = f'users.csv: these users look alike, but are kept apart: "zoé" and "{slip}"'
    assert warning in moving_as(slip).warnings
    assert moving_as("zoé").warnings == ""


def test_a_column_of_a_node_in_capitals_may_have_a_unit(tmp_path: Path) -> None:
    users = table(tmp_path, "TIME,MILL (GBPS)", ["08:00,0.5", "09:00,0.25"])
    assert timeline("--users", users).rates == [500, 250]
