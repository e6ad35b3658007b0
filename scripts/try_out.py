"""Use an installed jsrin in ways that reach each library that it links. Leaves instance.json."""

from importlib.metadata import version
from pathlib import Path

import jsrin

instance = jsrin.generate(users=6)
instance.save("instance.json")
plan = jsrin.solve(instance, "exact", threads=2)
assert plan.status == "optimal"
assert plan.to_dict()["stats"]["version"] == jsrin.__version__ == version("jsrin")

inputs = Path(__file__).parents[1] / "tests/inputs"
assert jsrin.load(inputs / "workbook-and-gzip/plan.xlsx").to_dict()["nodes"]

Path("links.csv").write_text("from,to\nMünchen,Köln\n", encoding="utf-16")
assert jsrin.load("links.csv", cloud="Köln", draw_users=1).to_dict()["nodes"][0]["id"] == "München"

try:
    jsrin.load("absent.json")
except jsrin.InputError as error:
    assert "absent.json" in str(error)
else:
    raise AssertionError("a file that is not there was read")
