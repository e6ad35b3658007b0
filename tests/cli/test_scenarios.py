"""`jsrin report` with several instances."""

from program import EXAMPLE, ROOT, changed, example, output, refusal, run, save


def test_scenarios_must_be_of_one_network_and_each_have_a_plan(tmp_path):
    plan = save(tmp_path / "plan.json", output("solve", EXAMPLE))
    bare = save(tmp_path / "bare.json", {"shares": {"video": 0.5}, "assignments": []})
    first = "report", EXAMPLE, plan

    def later(place, value):
        return save(tmp_path / "later.json", changed(example(), place, value))

    assert '"name": "later"' in run(*first, later("alpha", 9), bare, "-o", "-").stdout
    assert "later.json: no plan follows" in refusal(*first, later("alpha", 9))
    assert "cannot be compared" in refusal(*first, later("units", {"energy": "kW"}), bare)
    assert "is this plan for another" in refusal(*first, later("users", []), plan)
    assert "users[0].rate" in refusal(*first, later("users.0.rate", -1), bare)
    other = ROOT / "tests/samples/instance-2-radio.json"
    assert "not of one network" in refusal(*first, other, bare)
