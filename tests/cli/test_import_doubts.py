"""Cells and keys that could be misread in silence."""

import json
from pathlib import Path

from program import Json, column, refusal, run, save, told

LINKS = "from,to,capacity\na,b,100\nb,c,100\n"


def periods(folder: Path, *options: object) -> tuple[list[Json], str]:
    """The instances of a timeline on a chain of three nodes, and what it tells."""
    plans = folder / "plans"
    links = save(folder / "links.csv", LINKS)
    result = run("timeline", links, "--cloud", "c", "--method", "wf", "--plans", plans, *options)
    count = len(list(plans.iterdir())) // 2
    files = [plans / f"{row}.instance.json" for row in range(count)]
    return [json.loads(file.read_text()) for file in files], result.stderr


def test_a_missing_name_is_no_name(tmp_path: Path) -> None:
    links = save(tmp_path / "l.csv", LINKS + "c,NaN,10\nNA,a,5\n")
    users = save(tmp_path / "u.csv", "id,node,slice,rate\nu,a,eMBB,5\nv,a,NaN,5\nw,b,N/A,5\n")
    instance, warnings = told("import", links, "--users", users)
    assert column(instance["nodes"], "id") == ["a", "b", "c", "NA"]
    assert not {"NaN", "N/A"} & set(column(instance["slices"], "id"))
    assert "line 4: passed over 1 row without both ends" in warnings


def test_a_row_that_looks_like_a_comment_is_named() -> None:
    _, warnings = told("import", "-", stdin=LINKS + "#a,c,100\n")
    assert "line 4: a row that starts with #" in warnings


def test_a_percentage_is_a_share_but_no_amount(tmp_path: Path) -> None:
    slices = save(tmp_path / "s.csv", "id,min_share (%)\ns,50\nt,0.5\nu,20%\n")
    instance, _ = told("import", "-", "--slices", slices, stdin=LINKS)
    assert column(instance["slices"], "min_share") == [0.5, 0.005, 0.2]
    assert "is a percentage" in refusal("import", "-", stdin=LINKS + "a,c,50%\n")


def test_an_empty_cell_of_a_delay_that_is_a_latency() -> None:
    instance, _ = told("import", "-", stdin="from,to,delay\na,b,10 ms\nb,c,\n")
    first, second = instance["links"]
    assert (first["latency"], second.get("latency", 0)) == (10, 0)
    assert second["delay"] > 0


def test_an_empty_delay_before_the_first_latency() -> None:
    late, warnings = told("import", "-", stdin="from,to,delay\na,b,\nb,c,10 ms\n")
    named, _ = told("import", "-", stdin="from,to,latency\na,b,\nb,c,10 ms\n")
    assert late["links"] == named["links"]
    assert "follows from the link's length" in warnings


def pair(graph: Json, **top: object) -> str:
    links = [{"source": "nan", "target": "b", "capacity": 10}]
    return json.dumps({"graph": graph, "nodes": [{"id": "nan"}, {"id": "b"}], "links": links} | top)


def test_a_known_node_keeps_a_name_that_looks_missing(tmp_path: Path) -> None:
    users = save(tmp_path / "u.csv", "id,node,rate\nu,nan,5\nnan,b,5\nnan,b,5\n")
    instance, _ = told("import", "-", "--users", users, stdin=pair({}))
    assert column(instance["users"], "node") == ["nan", "b", "b"]


def test_other_units_for_a_whole_graph_are_refused() -> None:
    for units in ({"rate": "Gbit/s"}, {"rate": "packets/s"}, {"delay": "s"}, {"energy": "kW"}):
        assert "the whole graph" in refusal("import", "-", stdin=pair({"units": units}))
    assert "the whole graph" in refusal("import", "-", stdin=pair({}, capacity_unit="GB/s"))
    gml = 'graph [ capacity_unit "Gbps" node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]'
    assert "capacity_unit: the whole graph" in refusal("import", "-", stdin=gml)
    ours = {"units": {"rate": "Mbps", "delay": "ms", "energy": "W"}, "community": "m"}
    assert told("import", "-", stdin=pair(ours))[1] == ""


def test_what_else_a_whole_graph_holds_is_named() -> None:
    graph = {"length_unit": "m", "users": [{"id": "u"}], "slices": [{"id": "s"}]}
    _, warnings = told("import", "-", stdin=pair(graph, demands={"b": {"nan": 7}}))
    assert all(f'"{key}" is not used' in warnings for key in (*graph, "demands"))
    assert told("import", "-", stdin=pair({"demands": {"b": {"nan": 7}}}))[1].count("not used") == 0
    gml = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] {0} {0} ]"
    _, warnings = told("import", "-", stdin=gml.format("demand [ source 0 value 7 ]"))
    assert warnings.count('"demand" is not used') == 1


def test_figures_that_repeat_hold_on_the_first_morning(tmp_path: Path) -> None:
    nodes = save(tmp_path / "n.csv", "time,id,capacity\n06:00,a,3\n18:00,a,5\n")
    options = ("--profile", "daily", "--step", "6h", "--duration", "2d")
    days, _ = periods(tmp_path, "--nodes", nodes, *options)
    assert [day["nodes"][0]["capacity"] for day in days] == [5, 3, 3, 5] * 2


def test_prices_of_several_days_do_not_repeat(tmp_path: Path) -> None:
    prices = save(tmp_path / "p.csv", "time,price\n00:00,2\n36:00,3\n")
    options = ("--profile", "daily", "--step", "12h", "--duration", "2d")
    days, _ = periods(tmp_path, "--nodes", prices, *options)
    assert [day["nodes"][0]["activation"] for day in days] == [200, 200, 200, 300]


def test_the_evenings_price_holds_on_the_first_morning(tmp_path: Path) -> None:
    carbon = save(tmp_path / "carbon.csv", "time,carbon\n06:00,3\n18:00,5\n")
    days, _ = periods(tmp_path, "--nodes", carbon, "--profile", "daily", "--step", "6h")
    assert [day["nodes"][0]["activation"] for day in days] == [500, 300, 300, 500]


def test_a_links_own_status_beats_that_of_all(tmp_path: Path) -> None:
    table = "time,link,status\n08:00,*,up\n09:00,*,down\n09:00,a-b,up\n"
    days, _ = periods(tmp_path, "--links", save(tmp_path / "status.csv", table))
    assert column(days[1]["links"], "capacity") == [100, 0]


def test_a_curve_runs_straight_through_a_missing_factor(tmp_path: Path) -> None:
    curve = save(tmp_path / "curve.csv", "time,factor\n0,0.2\n1,NaN\n2,1\n")
    days, said = periods(tmp_path, "--profile", curve, "--draw-users", 10)
    assert [len(day["users"]) for day in days] == [2, 10]
    assert "line 3: passed over 1 row without a factor" in said


def test_four_digits_in_names_may_be_a_clock_time(tmp_path: Path) -> None:
    (tmp_path / "tm").mkdir()
    for digits in ("0800", "0830", "0900"):
        save(tmp_path / f"tm/tm_{digits}.csv", "id,node,rate\nu,a,5\n")
    assert "from 08:00 to 09:30" in periods(tmp_path, "--users", tmp_path / "tm")[1]


def test_a_span_that_reads_as_a_zone_is_named(tmp_path: Path) -> None:
    rows = "id,node,rate,time\nu,a,5,2026-03-03 08:00-09:00\nu,a,5,2026-03-03 09:00-10:00\n"
    assert (
        "as an offset from UTC" in periods(tmp_path, "--users", save(tmp_path / "u.csv", rows))[1]
    )


def test_clock_times_in_names_need_not_be_evenly_spaced(tmp_path: Path) -> None:
    (tmp_path / "tm").mkdir()
    for digits in ("0800", "0830", "0945"):
        save(tmp_path / f"tm/tm_{digits}.csv", "id,node,rate\nu,a,5\n")
    assert "from 08:00 to" in periods(tmp_path, "--users", tmp_path / "tm")[1]


def test_offsets_more_than_an_hour_apart_are_named(tmp_path: Path) -> None:
    for hours, is_named in ((2, False), (5, True)):
        folder = tmp_path / str(hours)
        folder.mkdir()
        rows = f"node,rate,time\na,5,2026-03-03 08:00+01:00\na,5,2026-03-03 18:00+0{hours}:00\n"
        _, said = periods(folder, "--users", save(folder / "u.csv", rows))
        assert ("as an offset from UTC" in said) == is_named
