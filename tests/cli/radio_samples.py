"""The samples with resources, ways in and links that sleep."""

import json

from program import ROOT

INSTANCE_FILE = ROOT / "tests/samples/instance-2-radio.json"
PLAN_FILE = ROOT / "tests/samples/plan-2-radio.json"
INSTANCE = json.loads(INSTANCE_FILE.read_text())
PLAN = json.loads(PLAN_FILE.read_text())
BARE = {"assignments": PLAN["assignments"]}
