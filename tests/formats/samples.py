"""Invented networks and helpers that the tests of the formats share."""

import zipfile
from io import BytesIO
from math import inf, nan

import openpyxl
import shapefile as pyshp

from frontier import Network

AWKWARD = ["=1+1", "<b>x</b>", "![a](b)", "a;b", "007", "7", "NA", "-5->3", "'=x", " pad ", 'é,"']


def awkward():
    """Every feature of a network at once, with names that software likes to mangle."""
    nodes = [*AWKWARD, "@home"]
    count = len(AWKWARD)
    return Network(
        ids=AWKWARD,
        tail=nodes[:-1],
        head=nodes[1:],
        mean=[0.1 + 0.2, inf, 1e-12, 3e19, 0, *range(1, count - 4)],
        sd=[1 / 3, 0, *[1.234] * (count - 2)],
        cost=[inf, 0, *[2.5] * (count - 2)],
        directed=[n % 3 > 0 for n in range(count)],
        loadings=[[(-1) ** n * n / 7, n % 2] for n in range(count)],
        factors=["factor_1", "=River level"],
        sources=nodes[:2],
        sinks=nodes[-1:],
        zones=[nodes[0], nodes[5]],
        coordinates=[(nan, nan), *[(4 + n / 7, 51 - n / 3) for n in range(count)]],
        geographic=True,
        names=["", *AWKWARD[:4], "x;=1", " pad ", "'=x", "NA", "two\r\nlines", "<b>x</b>"],
        reverse_mean=[7.5, nan, nan, 0, nan, nan, inf, nan, nan, 5, nan],
        reverse_sd=[0.25, *[nan] * (count - 1)],
        success=[1 / 3, *[1] * (count - 1)],
        defence_cost=[inf, 0, *[1] * (count - 2)],
        bends=[(), (), [(-4.1, 50.5), (1 / 3, -2)], *[()] * (count - 3)],
        node_mean=[5, *[inf] * (count - 1), 0],
        node_sd=[1 / 7, *[0] * count],
        node_cost=[inf, 0, *[2.5] * (count - 1)],
        node_success=[1, 0.1, *[1] * (count - 1)],
        node_defence_cost=[1, 1, inf, *[3] * (count - 2)],
    )


def arcs(scenario, *values):
    """Each arc as (tail, head, mean, *values)."""
    network = scenario.network
    columns = [getattr(network, name).tolist() for name in ("mean", *values)]
    return list(zip(network.tail, network.head, *columns, strict=True))


def says(sentences, *words):
    return any(all(word in sentence for word in words) for sentence in sentences)


def xlsx(formats=(), **sheets):
    """A workbook. `formats` are (cell, number format) pairs for its first sheet."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    for cell, shown in formats:
        book.worksheets[0][cell].number_format = shown
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()


def shapefile(stem, features, fields=("capacity",), encoding="utf-8", **parts):
    """A Shapefile's files by name. A feature is a line, a point or None, and then its values."""
    streams = {suffix: BytesIO() for suffix in ("shp", "shx", "dbf")}
    with pyshp.Writer(**streams, encoding=encoding) as writer:
        for name, value in zip(fields, features[0][1:], strict=True):
            writer.field(name, *(("C", 40) if isinstance(value, str) else ("N", 18, 6)))
        for shape, *values in features:
            if isinstance(shape, tuple):
                writer.point(*shape)
            else:
                writer.line([shape]) if shape else writer.null()
            writer.record(*values)
    files = {suffix: stream.getvalue() for suffix, stream in streams.items()}
    files |= {suffix: text.encode() for suffix, text in parts.items()}
    return {f"{stem}.{suffix}": data for suffix, data in files.items()}


def zipped(files):
    """A zip archive of text or bytes by path."""
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return stream.getvalue()


TNTP = """<NUMBER OF ZONES> 3\t\t
<NUMBER OF NODES>\t6
<FIRST THRU NODE> 4
<NUMBER OF LINKS> 5
<END OF METADATA>

~ a comment
~\tinit_node\tterm_node\tcapacity\tlength\t;
\t1\t4\t9.5\t2\t;
 \t4  \t5 \t2.0E+00\t3\t;
\t5\t2\t8\t1;
\t4\t3\t50\t1\t;
\t3\t5\t50\t1\t;
"""
DIMACS = "c two routes\np max 5 4\nn 1 s\nn 2 t\na 1 3 4\na 3 2 3\na 1 4 2\na 4 2 6\n"
GRAPHML = """<?xml version="1.0" encoding="utf-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="a" for="edge" attr.name="lanes" attr.type="string"><default>1</default></key>
<key id="x" for="node" attr.name="x" attr.type="string"/>
<key id="y" for="node" attr.name="y" attr.type="string"/>
<graph edgedefault="directed">
<node id="s"><data key="x">0</data><data key="y">1</data></node>
<node id="t"><data key="x">5</data><data key="y">2</data></node>
<node id="alone"/>
<edge id="0" source="s" target="t"><data key="a">2</data></edge>
<edge id="0" source="s" target="t"><data key="a">['4', '3']</data></edge>
<edge id="0" source="t" target="s" directed="false"/>
</graph></graphml>"""
GML = """Creator "someone"
graph [
  # a comment
  node [ id 0 label "Cáceres" Longitude -6.4 Latitude 39.5 ]
  node [ id 1 label "A &amp; B" Longitude -3.7 Latitude 40.4 graphics [ w 3 ] ]
  edge [ source 0 target 1 capacity 1e10 ]
  edge [ source 0 target 1 capacity 0.5 ]
]"""
GEOJSON = """{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"name": "s"},
 "geometry": {"type": "Point", "coordinates": [4, 51]}},
{"type": "Feature", "properties": {"capacity": 5},
 "geometry": {"type": "LineString", "coordinates": [[4, 51], [4.2, 51.3], [4.5, 51.5, 12]]}},
{"type": "Feature", "properties": {"capacity": "3"}, "geometry": {"type": "MultiLineString",
 "coordinates": [[[4.5, 51.5], [5, 51]], [[5, 51], [6, 52]]]}}]}"""
