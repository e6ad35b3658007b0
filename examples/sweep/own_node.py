"""An outside method for a sweep: each user computes at its own node, or is rejected.

Usage: own_node.py INSTANCE PLAN
"""

import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any


def even_shares(slices: list[dict[str, Any]], quotas: dict[str, Any]) -> dict[str, float]:
    """Each slice gets its minimum and an equal part of the rest, up to its maximum."""
    here = [item | quotas.get(item["id"], {}) for item in slices]
    spare = 1 - sum(item.get("min_share", 0) for item in here)
    return {
        item["id"]: min(item.get("min_share", 0) + spare / len(here), item.get("max_share", 1))
        for item in here
    }


def main() -> None:
    instance = json.loads(Path(sys.argv[1]).read_text(encoding="utf-8"))
    room = {
        (name, node["id"]): share * node["capacity"]
        for node in instance["nodes"]
        for name, share in even_shares(instance["slices"], node.get("quotas", {})).items()
    }
    load: defaultdict[tuple[str, str], float] = defaultdict(float)
    assignments = []
    for user in instance["users"]:
        node, work = user["node"], user.get("work", user["rate"])
        if load[user["slice"], node] + work <= room[user["slice"], node]:
            load[user["slice"], node] += work
            assignments.append({"user": user["id"], "route": [node], "compute": {node: work}})
    shares = even_shares(instance["slices"], {})  # passed over under local sharing
    Path(sys.argv[2]).write_text(json.dumps({"shares": shares, "assignments": assignments}))


if __name__ == "__main__":
    main()
