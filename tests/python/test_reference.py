"""The reference that is made from the docstrings."""

import subprocess
import sys
from pathlib import Path

import jsrin
import jsrin.gym

ROOT = Path(__file__).parents[2]


def test_the_reference_has_every_public_name_with_its_docstring(tmp_path):
    subprocess.run([sys.executable, ROOT / "scripts/api_reference.py", tmp_path], check=True)
    for module, file in (jsrin, "jsrin.html"), (jsrin.gym, "jsrin/gym.html"):
        page = (tmp_path / file).read_text()
        assert f"jsrin {jsrin.__version__}" in page
        for name in set(module.__all__) - {"__version__"}:
            _, found, rest = page.partition(f'<section id="{name}">')
            assert found, name
            own_part = rest.partition("</section>")[0].partition(f'id="{name}.')[0]
            assert 'class="docstring"' in own_part, name
