"""Pages in headless Chromium. Any console message, script error or request fails a test."""

import json
import os
import shutil
import subprocess

import pytest
from pages import PROGRAM
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium")
    if not chromium and "CONDA_PREFIX" in os.environ:
        pytest.skip("there is no chromium on PATH, and conda-forge has none")
    assert chromium, "install Debian's chromium package"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def open_page(browser, tmp_path):
    page = browser.new_page(viewport={"width": 1360, "height": 900})
    report = tmp_path / "report.html"
    faults = []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda sent: sent.url == report.as_uri() or faults.append(sent.url))

    def run_and_open(command, files):
        """The command ends in the option that names the page. The files are text or JSON."""
        for name, content in files.items():
            text = content if isinstance(content, str) else json.dumps(content)
            (tmp_path / name).write_text(text)
        subprocess.run([PROGRAM, *command.split(), report], cwd=tmp_path, check=True)
        page.goto(report.as_uri())
        return page

    yield run_and_open
    page.close()
    assert faults == []
