"""Any bytes give a network or an input error, and the limits hold."""

import gzip
import io
import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from frontier import InputError
from frontier.formats import scenario_file
from frontier.formats.common import limits
from frontier.formats.common.options import File, Options
from frontier.formats.detection import parse
from frontier.formats.reading import interpret
from tests.formats.samples import DIMACS, GEOJSON, GML, GRAPHML, TNTP, xlsx

TABLE = 'id;tail;head;mean;sd;cost;directed;factor_1\na;s;"m";1,5;0;$3;true;-1\nb;m;t;inf;;2;no;\n'
SEEDS = {
    "a.csv": TABLE,
    "b.csv": "link_id,from_node_id,to_node_id,capacity,lanes,cv\n1,s,t,500,2,0.1\n2,s,t,9,1,0\n",
    "a.tntp": TNTP,
    "a.max": DIMACS,
    "a.graphml": GRAPHML.replace("lanes", "capacity"),
    "a.gml": GML,
    "a.geojson": GEOJSON,
    "a.json": Path(__file__).with_name("scenario_v1.json").read_text(encoding="utf-8"),
}
PIECES = [
    *"\"',;\t\n\r[]{}<>#~-. ",
    *["", "0", "-1", "1e400", "1e99", "nan", "NaN", "inf", "null", "true", "[]", "{}", '""', "s"],
    *["9" * 400, "²", "\\ud800", "&#0;", "node", "edge", "graph", "mean", "tail_x", "role", "5%"],
]
EXAMPLES = int(os.environ.get("EXAMPLES", "120"))
quick = settings(max_examples=EXAMPLES, derandomize=True, deadline=None, database=None)
edits = some.lists(some.tuples(some.integers(0, 999), some.sampled_from(PIECES)), max_size=4)


def mutated(text, changes):
    tokens = re.findall(r'"[^"\n]*"|[\w.]+|.', text, flags=re.DOTALL)
    for position, piece in changes:
        tokens[position % len(tokens)] = piece
    return "".join(tokens).encode()


def reads_or_refuses(name, data, **options):
    try:
        scenario = interpret(parse(File(name, data)), name, Options(**options))
    except InputError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert scenario_file.loads(scenario_file.dumps(scenario)) == scenario


@quick
@given(some.sampled_from([*SEEDS, "a.xlsx", "a"]), some.binary(max_size=200))
def test_random_bytes(name, data):
    reads_or_refuses(name, data)


@pytest.mark.parametrize("name", SEEDS)
@quick
@given(changes=edits, two_way=some.booleans())
def test_damaged_files(name, changes, two_way):
    reads_or_refuses(name, mutated(SEEDS[name], changes), two_way=two_way)


@pytest.mark.parametrize(
    ("option", "name", "text"),
    [
        ("nodes", "n.csv", "node,x,y,role\n1,0.5,1,source\n2,3,4,sink\n"),
        ("nodes", "n.tntp", "node x y ;\n1 0.5 1 ;\n2 3 4 ;\n"),
        ("nodes", "n.geojson", GEOJSON.replace('"s"', "1")),
        ("covariance", "q.csv", "id,a,b\na,4,1\nb,1,9\n"),
        ("exposures", "e.csv", "id,rain,wind\na,4,1\nb,1,9\n"),
    ],
)
@quick
@given(changes=edits)
def test_damaged_second_files(option, name, text, changes):
    second = {option: File(name, mutated(text, changes))}
    reads_or_refuses("a.csv", b"id,tail,head,mean\na,1,2,3\nb,1,2,4\n", **second)


BOOK = xlsx(Arcs=[["tail", "head", "mean"], ["s", "t", 2.5]])


@settings(quick, max_examples=EXAMPLES // 3)
@given(some.sampled_from(["xl/worksheets/sheet1.xml", "xl/workbook.xml"]), edits)
def test_damaged_workbooks(part, changes):
    stream = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(BOOK)) as old, zipfile.ZipFile(stream, "w") as new:
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, mutated(data.decode(), changes) if name == part else data)
    reads_or_refuses("a.xlsx", stream.getvalue())


@pytest.mark.parametrize(
    ("limit", "most", "content"),
    [
        ("bytes", 10, TABLE),
        ("bytes when unpacked", 1000, gzip.compress(bytes(2000), mtime=0)),
        ("bytes when unpacked", 1000, BOOK),
        ("rows", 1, TABLE),
        ("rows", 1, BOOK),
        ("rows", 3, DIMACS),
        ("rows", 2, GRAPHML),
        ("columns", 5, TABLE),
        ("cells", 10, TABLE),
        ("factors", 0, TABLE),
        ("factor loadings", 2, SEEDS["a.json"]),
        ("levels of nesting", 64, "[" * 100_000),
        ("levels of nesting", 64, "<graphml>" + "<a>" * 100_000),
        ("levels of nesting", 64, "graph [ " * 100_000),
    ],
    ids=lambda value: "packed" if isinstance(value, bytes) else str(value)[:20],
)
def test_past_a_limit_a_file_is_refused(opened, monkeypatch, limit, most, content):
    monkeypatch.setitem(limits.MOST, limit, most)
    with pytest.raises(InputError, match=f"limit of {most:,} {limit}"):
        opened(content)


def test_brackets_inside_names_are_not_nesting(opened):
    content = json.loads(SEEDS["a.json"]) | {"name": '\\"' + "[{" * 100}
    assert opened(json.dumps(content)).name == content["name"]


def test_a_clean_table_imports_nothing_heavy(put):
    code = "import sys, frontier; frontier.read(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, put("tail,head,mean\ns,t,1\n")]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "numpy" in loaded
    assert not loaded & {"pandas", "scipy", "networkx", "openpyxl", "numba", "streamlit"}
