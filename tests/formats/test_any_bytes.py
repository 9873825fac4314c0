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
from tests.formats.samples import DIMACS, GEOJSON, GML, GRAPHML, TNTP, arcs, xlsx

TABLE = 'id;tail;head;mean;sd;cost;directed;factor_1\na;s;"m";1,5;0;$3;true;-1\nb;m;t;inf;;2;no;\n'
SEEDS = {
    "a.csv": TABLE,
    "b.csv": "link_id,from_node_id,to_node_id,capacity,lanes,cv\n1,s,t,500,2,0.1\n2,s,t,9,1,0\n",
    "c.csv": "source,target,direction,capacity_ab,capacity_ba,status,success,name,tail_node_cost\n"
    "s,t,0,5,4,1,0.5,Ford,2\nt,s,-1,,3,1,1,Ford,\ns,t,1,2,,0,1,,2\n",
    "d.csv": "u,v,from,to,osmid,oneway,length,capacity\ns,t,s,t,1,no,5,2\nt,s,s,t,1,no,5,2;3\n",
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
        tokens[(position + len(tokens) // 2) % len(tokens)] = piece
    return "".join(tokens).encode()


def reads_or_refuses(name, data, **options):
    """The scenario, or None for a refusal."""
    try:
        scenario = interpret(parse(File(name, data)), name, Options(**options))
    except InputError as error:
        assert str(error).endswith((".", "?"))
        return None
    assert scenario_file.loads(scenario_file.dumps(scenario)) == scenario
    return scenario


def survives_damage(read, examples=EXAMPLES):
    """`read(changes)` must open the whole file and some damaged ones, and refuse others."""
    assert read([])
    opened = []

    @settings(quick, max_examples=examples)
    @given(edits.filter(bool))
    def damage(changes):
        opened.append(read(changes) is not None)

    damage()
    assert 0 < sum(opened) < len(opened)


@quick
@given(some.sampled_from([*SEEDS, "a.xlsx", "a"]), some.binary(max_size=200))
def test_random_bytes(name, data):
    reads_or_refuses(name, data)


@pytest.mark.parametrize("name", SEEDS)
def test_damaged_files(name):
    def read(changes):
        return reads_or_refuses(name, mutated(SEEDS[name], changes), two_way=len(changes) % 2)

    survives_damage(read)


@quick
@given(
    rows=some.lists(
        some.tuples(some.sampled_from("sabt"), some.sampled_from("sabt"), some.floats(1e-9, 1e9)),
        min_size=1,
    ),
    separator=some.sampled_from(",\t|"),
    line_end=some.sampled_from(["\n", "\r\n", "\r"]),
    encoding=some.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_a_sound_table_is_never_refused_or_misread(rows, separator, line_end, encoding):
    lines = [separator.join(map(str, row)) for row in [("from", "to", "capacity"), *rows]]
    assert arcs(reads_or_refuses("a.csv", line_end.join(lines).encode(encoding))) == rows


@pytest.mark.parametrize(
    ("option", "name", "text"),
    [
        ("nodes", "n.csv", "node,x,y,role\n1,0.5,1,source\n2,3,4,sink\n"),
        ("nodes", "v.csv", "node,node_mean,node_cost\n1,5,\n2,inf,4\n"),
        ("nodes", "n.tntp", "node x y ;\n1 0.5 1 ;\n2 3 4 ;\n"),
        ("nodes", "n.geojson", GEOJSON.replace('"s"', "1")),
        ("covariance", "q.csv", "id,a,b\na,4,1\nb,1,9\n"),
        ("exposures", "e.csv", "id,rain,wind\na,4,1\nb,1,9\n"),
    ],
)
def test_damaged_second_files(option, name, text):
    def read(changes):
        second = {option: File(name, mutated(text, changes))}
        return reads_or_refuses("a.csv", b"id,tail,head,mean\na,1,2,3\nb,1,2,4\n", **second)

    survives_damage(read)


BOOK = xlsx(Arcs=[["tail", "head", "mean"], ["s", "t", 2.5]])


@pytest.mark.parametrize("part", ["xl/worksheets/sheet1.xml", "xl/workbook.xml"])
def test_damaged_workbooks(part):
    def read(changes):
        stream = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(BOOK)) as old, zipfile.ZipFile(stream, "w") as new:
            for name in old.namelist():
                data = old.read(name)
                new.writestr(name, mutated(data.decode(), changes) if name == part else data)
        return reads_or_refuses("a.xlsx", stream.getvalue())

    survives_damage(read, EXAMPLES // 4)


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


def test_a_clean_table_and_the_frontier_csv_import_nothing_heavy(put):
    code = """import sys, frontier
from frontier.formats.export import exports
network = frontier.read(sys.argv[1]).network
numbers = dict.fromkeys("omega confidence budget spent mean sd lower_bound".split(), 1)
point = frontier.Point(**numbers, status=frontier.Status.OPTIMAL, interdicted=("s->t",), cut=())
scales = {"full_budget": 1, "base_flow": 1}
result = frontier.Frontier(points=(point,), settings=frontier.Settings(), solver="", **scales)
assert b"Ford" in exports.frontier_csv(result, network)
print(*sys.modules)"""
    command = [sys.executable, "-c", code, put("road,tail,head,mean\nFord,s,t,1\n")]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "numpy" in loaded
    heavy = "pandas scipy networkx openpyxl numba streamlit pyproj pyogrio shapely shapefile"
    assert not loaded.intersection(heavy.split())
