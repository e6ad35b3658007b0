"""The page of a planner's five questions."""

from pathlib import Path

from manual import follow


def test_the_commands_print_what_the_page_shows(tmp_path, monkeypatch):
    assert follow("questions.md", tmp_path, monkeypatch) == 9
    pages = {page.stem for page in Path().glob("*.html")}
    assert pages == {"today", "failures", "day", "scenarios"}
