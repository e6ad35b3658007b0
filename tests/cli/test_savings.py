"""What a day uses and saves: the baseline, tariffs, curves by slice, and what is asleep when."""

import json
import re

import pytest
from program import column, read_rows, refusal, run, save
from timelines import timeline

# A unit of work costs 1 W at the cloud, whose four servers idle at 100 W each. The edge is dearer
# in every way, so only a poor plan wakes it.
NETWORK = {
    "sharing": "local",
    "units": {"rate": "Mbit/s", "energy": "W"},
    "nodes": [
        {"id": "cell", "capacity": 0},
        {"id": "edge", "capacity": 400, "energy": 2, "activation": 900},
        {"id": "dc", "capacity": 400, "energy": 1, "activation": 400, "servers": 4, "cloud": True},
    ],
    "links": [
        {"from": "cell", "to": "edge", "capacity": 1000, "activation": 10},
        {"from": "edge", "to": "dc", "capacity": 1000},
    ],
    "slices": [{"id": "video"}, {"id": "meters"}],
    "users": [
        {"id": "tv", "slice": "video", "node": "cell", "rate": 250},
        {"id": "meter", "slice": "meters", "node": "cell", "rate": 50},
    ],
}
# The night takes 100 + 100 + 10 W, and the day 300 + 300 + 10 W. With the day's three servers held,
# the night would take 410 W.
CURVE = "time,video,meters\n00:00,0.2,1\n12:00,1,1\n"


@pytest.fixture
def day(tmp_path):
    network, curve = save(tmp_path / "net.json", NETWORK), save(tmp_path / "curve.csv", CURVE)
    return "timeline", network, "--profile", curve, "--scale-rates"


def line(title, *arguments):
    return re.search(f"^{title} +(.*)", run(*arguments).stdout, re.MULTILINE)[1]


def test_the_saving_is_against_holding_the_busiest_periods_plan(day):
    summary = run(*day).stdout
    assert "Energy     9.84 kWh\n" in summary
    assert (
        "12.24 kWh: holding a fresh plan of the busiest period, 12:00, with its 3 serv" in summary
    )
    assert "Saving     2.4 kWh (19.6%) less than the baseline\n" in summary
    assert "A year     of such days: 3592 kWh, which is 876 kWh less\n" in summary
    assert "Saving" not in run(*day, "--no-baseline").stdout
    assert "A year" not in run(*day, "--duration", "12h").stdout


def test_a_worse_schedule_has_the_same_baseline_and_saves_less(day):
    poor = *day, "--method", "random"
    assert line("Baseline", *poor) == line("Baseline", *day)
    assert line("Saving", *poor).startswith("none: ")


def test_a_day_that_never_changes_saves_exactly_nothing(day, tmp_path):
    save(tmp_path / "curve.csv", "time,factor\n" + "".join(f"{h}:00,0.7\n" for h in range(7)))
    assert line("Saving", *day) == "none: the same as the baseline"


def test_the_baseline_gets_the_effort_of_a_period_even_where_its_gap_stays_wide(tmp_path):
    network = tmp_path / "net.json"
    heavy = "--set", "node.activation_scale=30", "--set", "capacity_scale=3"
    run("generate", "--nodes", 20, "--users", 80, "--slices", 1, *heavy, "-o", network)
    curve = save(tmp_path / "curve.csv", "time,factor\n00:00,1\n")
    summary = run("timeline", network, "--profile", curve, "--threads", 1).stdout
    assert "a better plan to hold might lower the baseline" in summary
    assert "Saving     none: the same as the baseline\n" in summary
    assert re.search(r"^Energy +[\d.]+ \(energy \u00d7 h\)$", summary, re.MULTILINE)


def test_a_baseline_that_no_schedule_can_reach_is_told(day, tmp_path):
    assert "the baseline is too low" not in run(*day, "--method", "random").stdout
    assert "the baseline is too low" not in run(*day).stdout
    far = {"from": "far", "to": "cell", "capacity": 1000, "energy": 1}
    nodes, links = [*NETWORK["nodes"], {"id": "far", "capacity": 0}], [*NETWORK["links"], far]
    network = save(tmp_path / "net.json", NETWORK | {"nodes": nodes, "links": links})
    rows = "id,time,node,slice,rate,max_delay\n"
    rows += "tv,00:00,cell,video,250,1000\ntv,12:00,far,video,240,1000\n"
    users = save(tmp_path / "users.csv", rows)
    assert "the baseline is too low" in run("timeline", network, "--users", users).stdout


def test_rejecting_traffic_is_told_and_its_load_is_no_saving(day, tmp_path):
    greedy = {"id": "greedy", "slice": "meters", "node": "cell", "rate": 1800}
    usual = line("Saving", *day)
    save(tmp_path / "net.json", NETWORK | {"users": [*NETWORK["users"], greedy]})
    assert line("Saving", *day) == usual
    assert line("Traffic", *day) == "90% is rejected; the most at 00:00, with 1800 Mbit/s (94.7%)"
    assert "a saving may still come from that" in run(*day).stdout


@pytest.mark.parametrize(
    ("header", "cells", "cost"),
    [
        ("Price ($/kWh)", ("0.1", "0.5"), "$3.91"),
        ("Day-ahead Price [EUR/MWh]", ("100", "500"), "3.91 EUR"),
        ("price_eur_per_mwh", ("100", "500"), "3.91 EUR"),
        ("Tariff (ct/kWh)", ("10", "50"), "391.20 ct"),
        ("Price (DKK/MWh)", ("100", "500"), "3.91 DKK"),
        ("price per kWh", ("£0.1", "£0.5"), "£3.91"),
        ("Carbon Intensity gCO₂eq/kWh (direct)", ("100", "500"), "3.91 kg CO2"),
        ("carbon", ("100 g/kWh", "500 g/kWh"), "3.91 kg CO2"),
        ("CO2 (t CO2e/MWh)", ("0.1", "0.5"), "3.91 kg CO2"),
        ("SpotPriceEUR", ("0.1", "0.5"), "3.91 weighted kWh"),
    ],
)
def test_a_tariff_gives_its_cost_beside_the_energy(day, tmp_path, header, cells, cost):
    tariff = save(tmp_path / "tariff.csv", f"time,{header}\n00:00,{cells[0]}\n12:00,{cells[1]}\n")
    assert line("Energy", *day, "--tariff", tariff) == f"9.84 kWh and {cost}"


def test_money_is_saved_at_each_periods_price(day, tmp_path):
    tariff = save(tmp_path / "tariff.csv", "time,Price (EUR/kWh)\n00:00,0.1\n12:00,0.5\n")
    priced = *day, "--tariff", tariff
    assert line("Saving", *priced).startswith("2.4 kWh (19.6%) and 0.24 EUR (5.8%) less")
    assert line("A year", *priced).endswith("1428 EUR, which is 876 kWh and 87.60 EUR less")
    run(*priced, "-o", tmp_path / "day.csv")
    night = read_rows(tmp_path / "day.csv")[0]
    figures = [night[key] for key in ("energy", "rate", "kwh", "cost", "cost_unit")]
    assert figures == ["21", "100", "2.52", "0.252", "EUR"]

    summary = run(*day, "--nodes", tariff).stdout
    assert "9.84 kWh and 3.84 EUR" in summary
    assert "the links have no price" in summary
    assert "give one of them" in refusal(*priced, "--nodes", tariff)


def test_free_energy_does_not_spoil_the_baseline_and_the_advised_unit_works(day, tmp_path):
    tariff = save(tmp_path / "tariff.csv", "time,price\n00:00,100\n12:00,0\n")
    result = run(*day, "--tariff", tariff)
    assert "Baseline   12.24 kWh" in result.stdout
    assert "--map 'node.price=price (EUR/MWh)'" in result.stderr
    stated = *day, "--tariff", tariff, "--map", "node.price=price (EUR/MWh)"
    assert line("Baseline", *stated).startswith("12.24 kWh and 0.49 EUR")


@pytest.mark.parametrize("text", ["time,id,price\n00:00,dc,1", "time,capacity\n00:00,1", "id\ndc"])
def test_a_tariff_holds_everywhere(day, tmp_path, text):
    assert "holds everywhere" in refusal(*day, "--tariff", save(tmp_path / "tariff.csv", text))


def test_the_tables_say_what_is_asleep_when(day, tmp_path):
    save(tmp_path / "curve.csv", "time,factor\n00:00,0\n06:00,0.2\n12:00,0.3\n18:00,1\n")
    tariff = save(tmp_path / "tariff.csv", "time,price\n00:00,2")
    run(*day, "--tariff", tariff, "--tables", tmp_path / "out")
    assert (tmp_path / "out/asleep.csv").read_text().splitlines() == [
        "kind,place,link_id,from,until,length (h),wholly,asleep_servers,servers",
        "node,edge,,00:00,end,24,true,1,1",
        "node,dc,,00:00,06:00,6,true,4,4",
        "node,dc,,06:00,18:00,12,false,3,4",
        "node,dc,,18:00,end,6,false,1,4",
        "link,cell-edge,,00:00,06:00,6,true,,",
    ]
    awake = [row for row in read_rows(tmp_path / "out/config_awake.csv") if row["place"] == "dc"]
    assert column(awake, "idle_power (W)") == ["0", "100", "100", "300"]
    quotas = read_rows(tmp_path / "out/config_nodes.csv")[2::4]
    assert [(row["time"], row["quota (%)"]) for row in quotas][2:] == [
        ("12:00", "19"),
        ("18:00", "63"),
    ]


def test_tables_replace_no_input(day, tmp_path):
    curve = save(tmp_path / "asleep.csv", CURVE)
    assert "asleep.csv" in refusal(*day[:3], curve, "--tables", tmp_path)
    assert curve.read_text() == CURVE


def by_slice(tmp_path, curve, *options, users=None):
    network = save(tmp_path / "net.json", NETWORK | {"users": users or NETWORK["users"]})
    return timeline("--profile", save(tmp_path / "c.csv", curve), *options, network=(network,))


@pytest.mark.parametrize(
    "curve",
    [
        CURVE,
        "Time;Video (%);METERS\n00:00;20;1,0\n12:00;100;1,0\n",
        "time,factor,video\n00:00,1,20%\n12:00,1,\n",
        "time,video\n00:00,0.2\n,\n12:00,1\n",
        "time,video (Gbit/s),meters\n00:00,8,3\n12:00,40,3\n",
    ],
)
def test_each_slice_follows_its_own_column(tmp_path, curve):
    assert by_slice(tmp_path, curve, "--scale-rates").rates == [100, 300]


def test_without_scaling_each_slice_loses_its_own_part_of_users(tmp_path):
    users = [user | {"id": f"{user['id']}{n}"} for user in NETWORK["users"] for n in range(10)]
    result = by_slice(tmp_path, CURVE.replace("0.2,1", "0.2,0.7"), users=users)
    assert [result.rows[0][f"users_{name}"] for name in ("video", "meters")] == ["2", "7"]
    mapped = by_slice(tmp_path, CURVE, "--map", "profile.factor=video", users=users)
    assert mapped.users == [4, 20]
    assert 'no column for "meters"' in by_slice(tmp_path, "time,video\n0:00,1").warnings


def test_scaling_takes_a_chains_rates_and_work_along(tmp_path):
    users = [NETWORK["users"][0] | {"chain": [{"work": 10, "rate": 5}]}]
    night = by_slice(tmp_path, CURVE, "--scale-rates", users=users).instances[0]["users"][0]
    assert json.dumps([night["rate"], night["chain"]]) == '[50, [{"work": 2, "rate": 1}]]'


def test_curves_that_cannot_be_followed_are_refused(day, tmp_path):
    assert "cannot go with --arrivals" in refusal(*day, "--arrivals", "5/h")
    assert "arrivals follow one curve" in refusal(*day[:-1], "--arrivals", "5/h")
    for text, cause in {
        "time,video,meters\n00:00,1,\n": "line 2: meters: the cell is empty",
        "time,video,meters\n00:00,1,-1\n": "line 2: meters: must not be negative",
        "time,video,Video\n00:00,1,1\n": 'the slice "video" has two columns',
        "time,radio\n00:00,1\n": "one for each slice",
    }.items():
        save(tmp_path / "curve.csv", text)
        assert cause in refusal(*day)
