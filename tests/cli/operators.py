"""A small network in an operator's tables, for the tests of quotas, duplex links and servers."""

from pathlib import Path

from program import Json, save

LINKS = "from,to,capacity\nquay,hub,100\nyard,hub,100\nhub,dc,1000"
NODES = (
    "id,Area,Kind,capacity,cloud\n"
    "quay,Port,cell,0,no\nyard,Town,cell,0,no\nhub,Port,edge,50,no\ndc,Core,dc,500,yes"
)
SLICES = "id,min_share\nvideo,0.2\ncranes,0"
USERS = "id,node,slice,rate\nphone,quay,video,10\ncrane,quay,cranes,5"


def tables(folder: Path, **texts: str) -> list[object]:
    """The arguments of an import. Each keyword replaces or adds the table of its option."""
    texts = {"links": LINKS, "nodes": NODES, "slices": SLICES, "users": USERS} | texts
    files = {name: save(folder / f"{name}.csv", text) for name, text in texts.items()}
    network = files.pop("links")
    return [network, *(part for name, file in files.items() for part in (f"--{name}", file))]


def quotas_of(instance: Json) -> Json:
    """By a node's id, or by a link's ends as in "a b"."""
    places = {node["id"]: node for node in instance["nodes"]}
    places |= {f"{link['from']} {link['to']}": link for link in instance["links"]}
    return {name: place["quotas"] for name, place in places.items() if "quotas" in place}
