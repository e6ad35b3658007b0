"""What the tests of the pages share."""

import json
import os
import re
import statistics
from pathlib import Path

PROGRAM = Path(os.environ.get("JSRIN", "build/release/jsrin")).resolve()
MARKUP = "</script><!--<img src=x onerror=console.log(1)>{{data}}&amp;東京"

# All work at the cloud costs 2 a unit. At the edge it costs 1, and 4 for waking the node.
RING = {
    "name": "ring",
    "alpha": 1000,
    "units": {"energy": "W"},
    "nodes": [
        {"id": "far", "capacity": 0, "x": 0, "y": 0},
        {"id": "edge", "capacity": 10, "energy": 1, "activation": 4, "x": 1, "y": 0},
        {"id": "side", "capacity": 0, "x": 2, "y": 1},
        {"id": "dc", "capacity": 100, "energy": 2, "cloud": True, "x": 3, "y": 0},
    ],
    "links": [
        {"from": "far", "to": "edge", "capacity": 100},
        {"from": "edge", "to": "dc", "capacity": 100},
        {"from": "edge", "to": "side", "capacity": 25, "energy": 1},
        {"from": "side", "to": "dc", "capacity": 40},
    ],
    "slices": [{"id": "video"}],
    "users": [],
}


def rows(page, section):
    return [
        " ".join(text.split()) for text in page.locator(f"{section} tbody tr").all_inner_texts()
    ]


def figures(page):
    return page.locator("#tiles .figure").all_inner_texts()


def marks(page, selector):
    """How many nodes or links the map's paths of one kind draw, or twice as many crosses."""
    paths = page.locator(f"#map {selector}").all()
    return sum(len(re.findall("M", path.get_attribute("d"))) for path in paths)


def point_at(page, node):
    """Moves the pointer to a node, which is just above its name."""
    # A zoom draws the map anew in the next frame.
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
    name = page.locator("#map text", has_text=re.compile(f"^{node}$")).bounding_box()
    across = name["x"] + name["width"] / 2
    heights = []
    for rise in range(-4, 52, 4):
        page.mouse.move(across, name["y"] - rise)
        if page.locator("#tooltip:visible b").all_inner_texts() == [node]:
            heights.append(name["y"] - rise)
    place = across, statistics.mean(heights)
    page.mouse.move(*place)
    return place


def with_markup(content, names):
    text = json.dumps(content)
    for name in names:
        text = text.replace(f'"{name}"', json.dumps(MARKUP))
    return json.loads(text)
