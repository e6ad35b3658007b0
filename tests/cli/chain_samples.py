"""The samples with chains, for the tests of the checker and of what shows a plan."""

import json
from pathlib import Path

from program import ROOT, Json, run, save

INSTANCE_FILE = ROOT / "tests/samples/instance-2-chains.json"
PLAN_FILE = ROOT / "tests/samples/plan-2-chains.json"
INSTANCE = json.loads(INSTANCE_FILE.read_text())
PLAN = json.loads(PLAN_FILE.read_text())
BARE = {"assignments": PLAN["assignments"]}


def checked(folder: Path, instance: Json | str, plan: Json, *options: object, code: int = 0) -> str:
    """All that `jsrin check` prints."""
    file = save(folder / "instance.json", instance)
    result = run("check", file, "-", *options, stdin=json.dumps(plan), code=code)
    return result.stdout + result.stderr
