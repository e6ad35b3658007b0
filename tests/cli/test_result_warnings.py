"""Inputs that are read as written, but whose result would surprise without a word about it."""

from pathlib import Path

from program import EXAMPLE, changed, example, misread_tables, output, run, save, told


def test_a_server_that_no_path_leads_through() -> None:
    tables = misread_tables("stub-server")
    plan, warnings = told("solve", *tables)
    assert plan["accepted"] == 0
    assert 'no user\'s path to a cloud leads through "mec"' in warnings
    assert 'Make "mec" a cloud with --cloud, or give its capacity to "agg"' in warnings
    plan, warnings = told("solve", *tables, "--cloud", "mec", "--cloud", "dc")
    assert (plan["accepted"], warnings) == (1, "")


def test_a_server_on_a_ring_gets_no_warning(tmp_path: Path) -> None:
    links, *tables = misread_tables("stub-server")
    ring = save(tmp_path / "links.csv", Path(links).read_text() + "mec,dc,10000,5\n")
    assert told("import", ring, *tables)[1] == ""


def test_more_demand_is_more_rate_and_more_work() -> None:
    def scaled(name: str) -> tuple[float, float, str]:
        instance, warnings = told("import", *misread_tables("rate-scale"), "--set", f"{name}=2")
        (user,) = instance["users"]
        return user["rate"], user["work"], warnings

    rate, work, warnings = scaled("user.rate_scale")
    assert (rate, work, "user.work_scale" in warnings) == (200, 8, True)
    assert scaled("user.demand_scale") == (200, 16, "")


def test_headroom_says_whom_each_failure_cuts_off() -> None:
    command = ("headroom", *misread_tables("cut-off"))
    assert output(*command, "--fail", "links")["cut_off"] == [
        {"failure": "link a-dc", "users": 1},
        {"failure": "link b-dc", "users": 1},
    ]
    summary = run(*command, "--fail", "links").stdout
    assert "fits, but for the users who are cut off" in summary
    assert "Cut off    1 user by link a-dc, 1 user by link b-dc" in summary
    assert output(*command)["cut_off"] == []


def test_a_report_refuses_the_plan_for_other_demand(tmp_path: Path) -> None:
    plan = save(tmp_path / "plan.json", output("solve", EXAMPLE))
    later = save(
        tmp_path / "later.json", output("solve", EXAMPLE, "--set", "user.demand_scale=1.1")
    )
    page = tmp_path / "page.html"
    message = run("report", EXAMPLE, plan, later, "-o", page, code=2).stderr
    assert "later.json" in message
    assert "is this plan for another instance?" in message
    assert not page.exists()


def test_a_report_warns_of_a_plan_that_breaks_a_rule(tmp_path: Path) -> None:
    plan = save(tmp_path / "plan.json", output("solve", EXAMPLE))
    smaller = save(tmp_path / "smaller.json", changed(example(), "nodes.0.capacity", 1))
    warnings = run("report", smaller, plan, "-o", tmp_path / "page.html").stderr
    assert "plan.json: the plan is not valid for this instance" in warnings
