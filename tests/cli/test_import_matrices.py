"""Traffic and adjacency matrices."""

from pathlib import Path

import pytest
from program import INPUTS, column, output, refusal, save, told

LINKS = INPUTS / "traffic-matrix/links.csv"
SQUARE = (INPUTS / "traffic-matrix/square-node.csv").read_text()


def demands(file: Path) -> list[tuple[str, float]]:
    return [
        (user["node"], user["rate"]) for user in output("import", LINKS, "--users", file)["users"]
    ]


@pytest.mark.parametrize(
    "text",
    [
        SQUARE,
        SQUARE.replace("node", ""),
        SQUARE.replace("A,B,C", "a,b,c"),
        SQUARE.replace("node,", ""),
        "Busy hour, 2025\n\n" + SQUARE.replace(",0", ",-"),
        "from \\ to;A;B;C;Total\nA;;10;20;30\nB;30;;40;70\nC;50;60;;110\nTotal;80;70;60;210",
        "Gbit/s,A,B,C\nA,0,0.01,0.02\nB,0.03,0,0.04\nC,0.05,0.06,0",
        "A,B,C\n0,10,20\n30,0,40\n50,60,0",
        "# by NumPy\n0.0e+00 1.0e+01 2.0e+01\n30 0 40\n50 60 0\n",
        "src,dst,traffic\nA,A,0\nA,B,10\nA,C,20\nB,A,30\nB,C,40\nC,A,50\nC,B,60\nC,C,NaN\nTotal,,210",
    ],
    ids=range(10),
)
def test_every_layout_of_traffic_reads_the_same(tmp_path: Path, text: str) -> None:
    read = demands(save(tmp_path / "matrix.csv", text))
    assert read == list(zip("AABBCC", range(10, 70, 10), strict=True))


def test_some_pairs_only(tmp_path: Path) -> None:
    assert demands(INPUTS / "traffic-matrix/long.csv") == [("A", 10), ("A", 20), ("B", 40)]
    assert demands(save(tmp_path / "matrix.csv", "node,B,C\nA,1,2")) == [("A", 1), ("A", 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SQUARE.replace("40", "-4"), "line 3: rate: must not be negative"),
        (SQUARE.replace("40", "inf"), "line 3: rate: expected a finite number"),
        (SQUARE.replace("40", "40,1"), 'line 3: "1" stands beyond'),
        (SQUARE.replace("C\n", "C,Summe\n"), 'no node has the id or label "Summe"'),
        ("A,B,C,node\n0,1,1,A\n1,0,1,B\n1,1,0,C", "sources in the first column"),
        (
            "from,to,demand\nA,B,#DIV/0!\nA,C,1",
            "line 2: demand: expected a rate as in the other rows",
        ),
        ("0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0", "4 rows and no names, but the network has 3"),
    ],
)
def test_a_bad_traffic_matrix(tmp_path: Path, text: str, message: str) -> None:
    assert message in refusal("import", LINKS, "--users", save(tmp_path / "matrix.csv", text))


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ((INPUTS / "other-layouts/adjacency.csv").read_text(), [("AB", 100), ("BC", 40)]),
        (",A,B,C\nA,,100,\nB,,,40\nC,,,", [("AB", 100), ("BC", 40)]),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", [("01", 10000), ("12", 10000)]),
        ("0,1,2\n1,0,0\n2,0,0", [("01", 1), ("02", 2)]),
        (",u,v,w\nu,0,5,0\nv,5,0,0\nw,0,6,0", [("uv", 5), ("wv", 6, True)]),
        ("from,to,capacity\n0,1,2\n1,0,2\n2,1,0", [("01", 2), ("21", 0)]),
    ],
    ids=range(6),
)
def test_adjacency(text: str, links: list[tuple[object, ...]]) -> None:
    assert links == [
        (link["from"] + link["to"], link["capacity"], *[True] * link.get("directed", 0))
        for link in output("import", "-", stdin=text)["links"]
    ]


def test_cells_may_be_lengths() -> None:
    text = ",a,b,c,d\na,0,100,100,100\nb,,0,100,100\nc,,,0,100\nd,,,,0"
    assert "--map link.length=cells" in told("import", "-", stdin=text)[1]
    for links in (
        output("import", "-", "--map", "link.length=cells", stdin=text)["links"],
        output("import", "-", stdin="km" + text)["links"],
    ):
        assert (column(links, "latency"), links[0]["capacity"]) == ([0.49] * 6, 10000)


def test_adjacency_may_be_true_and_false(tmp_path: Path) -> None:
    text = ",a,b,c\na,False,True,False\nb,True,False,TRUE\nc,false,true,False\n"
    links = output("import", save(tmp_path / "net.csv", text))["links"]
    assert [(link["from"], link["to"]) for link in links] == [("a", "b"), ("b", "c")]


def test_a_value_is_traffic_only_between_a_source_and_a_target(tmp_path: Path) -> None:
    network = save(tmp_path / "net.csv", "from,to\na,b\n")
    pairs = save(tmp_path / "pairs.csv", "source,target,value\na,b,12345\n")
    assert column(output("import", network, "--users", pairs)["users"], "rate") == [12345]
    users = save(tmp_path / "users.csv", "node,value\na,12345\n")
    instance, warnings = told("import", network, "--users", users)
    assert column(instance["users"], "rate") != [12345]
    assert 'passed over 1 column: "value"' in warnings


def test_columns_match_rows_in_any_letter_case_and_encoding_of_accents(tmp_path: Path) -> None:
    text = ",KÖLN,Zu\u0308rich\nKöln,0,5\nZürich,5,0\n"
    (link,) = output("import", save(tmp_path / "net.csv", text))["links"]
    assert (link["from"], link["to"], link["capacity"]) == ("Köln", "Zürich", 5)


def test_a_rule_of_dashes_is_no_node() -> None:
    (link,) = output("import", "-", stdin=",a,b\n,-,-\na,0,5\nb,5,0\n")["links"]
    assert (link["from"], link["to"], link["capacity"]) == ("a", "b", 5)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (",a,b,c\na,0,5,0\nb,5,0,6\ncc,0,6,0", 4, 'the row "cc" has no column'),
        (",a,b,c\na,0,5,0\nb,5,0,6\nb,0,6,0", 4, 'the row "b" is there twice'),
        ("Links\n;a;b;Remarks\na;0;5;new\nb;5;0;", 2, 'the column "Remarks" has no row'),
    ],
)
def test_a_broken_adjacency_matrix_is_told_its_fault(text: str, line: int, cause: str) -> None:
    message = refusal("import", "-", stdin=text)
    assert f"line {line}: this looks like a matrix, but {cause}" in message
