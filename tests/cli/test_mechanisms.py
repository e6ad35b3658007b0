"""The developers' switches and counts."""

import csv

from program import output, refusal, save


def counts_of(file):
    with file.open() as table:
        return {row["mechanism"]: row for row in csv.DictReader(table)}


def test_a_mechanism_is_counted_unless_it_is_off(tmp_path, monkeypatch):
    instance = save(tmp_path / "instance.json", output("generate", "--users", 15))
    monkeypatch.setenv("JSRIN_COUNTS", str(tmp_path / "counts.csv"))
    plan = output("solve", instance, "--method", "exact")
    cuts = counts_of(tmp_path / "counts.csv")["cover-cuts"]
    assert 0 < int(cuts["gains"]) <= int(cuts["calls"])
    assert float(cuts["seconds"]) > 0

    monkeypatch.setenv("JSRIN_OFF", "polish,cover-cuts")
    without = output("solve", instance, "--method", "exact")
    assert counts_of(tmp_path / "counts.csv")["cover-cuts"]["calls"] == "0"
    assert abs(without["objective"] - plan["objective"]) < 0.01


def test_an_unknown_mechanism_is_refused_with_the_known_ones(tmp_path, monkeypatch):
    instance = save(tmp_path / "instance.json", output("generate", "--users", 15))
    monkeypatch.setenv("JSRIN_OFF", "cover-cut")
    assert "cover-cuts" in refusal("solve", instance)
