"""Reading time and memory must grow linearly: `python -m benchmarks.reading [FORMAT ...]`.

Each format holds an invented network at two sizes, and is read in a fresh process. Time is that
process's CPU time for the read, and memory is how far the read raised its peak. The run fails if
either grows over twice as fast as the arcs.
"""

import argparse
import json
import math
import sqlite3
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from io import BytesIO
from pathlib import Path

import numpy as np
import shapefile
from openpyxl import Workbook

from frontier.formats import scenario_file
from frontier.formats.export import exports
from frontier.model.network import Network
from frontier.model.scenario import Scenario

SIZES = (40_000, 400_000)
MOST_GROWTH = 2  # Times that of the arcs. Caches alone can make it 1.5; quadratic growth gives 10.
_UTM = 32631
_ROW_OF_NODES = 500

# A child inherits its parent's peak in getrusage, so the peak is sampled instead.
_READ = """
import sys, threading, time
import openpyxl, psutil, pyproj, shapefile, shapely, sqlite3
from frontier.formats.reading import read
pyproj.Transformer.from_crs(32631, 4326)  # This opens its database.
process, done = psutil.Process(), threading.Event()
sizes = [process.memory_info().rss]
def watch():
    while not done.wait(0.005):
        sizes.append(process.memory_info().rss)
threading.Thread(target=watch, daemon=True).start()
start = time.thread_time()
network = read(sys.argv[1]).network
seconds = time.thread_time() - start
sizes.append(process.memory_info().rss)
print(len(network.ids), seconds, (max(sizes) - sizes[0]) / 1e6)
"""


def invented(arcs: int) -> Network:
    """A band of numbered nodes, each with arcs to the next two, and values of full precision."""
    random = np.random.default_rng(0)
    tail = np.arange(arcs) // 2 + 1
    return Network(
        tail=map(str, tail),
        head=map(str, tail + 1 + np.arange(arcs) % 2),
        mean=random.uniform(1, 10, arcs),
        sd=random.uniform(1, 10, arcs),
        cost=random.integers(1, 4, arcs),
        sources=["1"],
        sinks=[str(tail[-1])],
    )


def _arcs(network: Network) -> Iterator[tuple[str, str, float]]:
    return zip(network.tail, network.head, network.mean.tolist(), strict=True)


def _lines(network: Network, start: str, line: str, end: str = "") -> bytes:
    return (start + "".join(line.format(*arc) for arc in _arcs(network)) + end).encode()


def _csv(network: Network) -> bytes:
    return exports.arcs_csv(network.replace(sources=(), sinks=()))


def _geojson(network: Network) -> bytes:
    features = [
        {
            "type": "Feature",
            "properties": {"from": tail, "to": head, "capacity": mean},
            "geometry": {"type": "LineString", "coordinates": [[int(tail), 0], [int(head), 0]]},
        }
        for tail, head, mean in _arcs(network)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def _excel(network: Network) -> bytes:
    book, stream = Workbook(write_only=True), BytesIO()
    sheet = book.create_sheet()
    for row in (("from", "to", "capacity"), *_arcs(network)):
        sheet.append(row)
    book.save(stream)
    return stream.getvalue()


def _roads(network: Network) -> Iterator[tuple[list[tuple[float, float]], float]]:
    """Each arc as a line with one bend, in metres, and its capacity. The nodes wind to and fro."""
    for tail, head, mean in _arcs(network):
        (x, y), (u, v) = _place(tail), _place(head)
        yield [(x, y), ((x + u) / 2 + 7, (y + v) / 2 + 11), (u, v)], mean


def _place(node: str) -> tuple[float, float]:
    row, step = divmod(int(node), _ROW_OF_NODES)
    return 480_000.0 + 100 * (_ROW_OF_NODES - step if row % 2 else step), 5_700_000.0 + 100 * row


def _wkt(road: list[tuple[float, float]]) -> str:
    return f'"LINESTRING ({", ".join(f"{x} {y}" for x, y in road)})"'


def _wkt_csv(network: Network) -> bytes:
    rows = (f"{_wkt(road)},{mean}\n" for road, mean in _roads(network))
    return ("WKT,capacity\n" + "".join(rows)).encode()


def _zipped(files: dict[str, str | bytes]) -> bytes:
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def _shapefile(network: Network) -> bytes:
    parts = {suffix: BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("capacity", "N", 20, 15)
        for road, mean in _roads(network):
            writer.line([road])
            writer.record(mean)
    files = {f"roads.{suffix}": stream.getvalue() for suffix, stream in parts.items()}
    return _zipped({**files, "roads.prj": f"EPSG:{_UTM}"})


def _geopackage(network: Network) -> bytes:
    base = sqlite3.connect(":memory:")
    base.executescript(
        f"""CREATE TABLE gpkg_spatial_ref_sys AS SELECT {_UTM} srs_id, 'EPSG' organization,
            {_UTM} organization_coordsys_id, '' definition;
        CREATE TABLE gpkg_geometry_columns AS SELECT 'roads' table_name, 'geom' column_name,
            {_UTM} srs_id;
        CREATE TABLE roads (geom LINESTRING, capacity REAL);"""
    )
    start = b"GP\0\1" + struct.pack("<iBII", _UTM, 1, 2, 3)
    rows = ((start + np.array(road, "<f8").tobytes(), mean) for road, mean in _roads(network))
    base.executemany("INSERT INTO roads VALUES (?, ?)", rows)
    return base.serialize()


def _kml(network: Network) -> bytes:
    placemark = (
        '<Placemark><ExtendedData><Data name="capacity"><value>{}</value></Data></ExtendedData>'
        "<LineString><coordinates>{}</coordinates></LineString></Placemark>\n"
    )
    body = (
        placemark.format(mean, " ".join(f"{x / 1e5},{y / 1e5}" for x, y in road))
        for road, mean in _roads(network)
    )
    return f"<kml><Document>{''.join(body)}</Document></kml>".encode()


def _gmns(network: Network) -> bytes:
    rows = enumerate(zip(_arcs(network), _roads(network), strict=True))
    links = (f"{n},{t},{h},{mean},2,{_wkt(road)}\n" for n, ((t, h, mean), (road, _)) in rows)
    nodes = ("{},{},{}\n".format(node, *_place(node)) for node in network.nodes)
    return _zipped(
        {
            "link.csv": "link_id,from_node_id,to_node_id,capacity,lanes,geometry\n"
            + "".join(links),
            "node.csv": "node_id,x_coord,y_coord\n" + "".join(nodes),
            "config.csv": f"dataset_name,crs\nInvented,{_UTM}\n",
        }
    )


def _node_link(network: Network) -> bytes:
    nodes = [{"id": node} for node in network.nodes]
    edges = [{"source": t, "target": h, "capacity": mean} for t, h, mean in _arcs(network)]
    return json.dumps({"directed": True, "nodes": nodes, "edges": edges}).encode()


def _matrix(network: Network) -> bytes:
    """The same capacities between so few nodes that the matrix is full."""
    size = math.isqrt(len(network.ids)) + 2
    cells = np.zeros((size, size))
    cells.flat[np.flatnonzero(~np.eye(size, dtype=bool))[: len(network.ids)]] = network.mean
    rows: list[list[object]] = [["", *range(size)]]
    rows += ([node, *row] for node, row in enumerate(cells.tolist()))
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


WRITERS: dict[str, Callable[[Network], bytes]] = {
    "csv": _csv,
    "json": lambda network: scenario_file.dumps(Scenario(network)),
    "tntp": lambda network: _lines(network, "<END OF METADATA>\n", "\t{}\t{}\t{}\t;\n"),
    "max": lambda n: _lines(n, f"p max {len(n.nodes)} {len(n.ids)}\n", "a {} {} {}\n"),
    "gml": lambda n: _lines(n, "graph [\n", "edge [ source {} target {} capacity {} ]\n", "]"),
    "graphml": exports.graphml,
    "geojson": _geojson,
    "xlsx": _excel,
    "shp.zip": _shapefile,
    "gpkg": _geopackage,
    "kml": _kml,
    "wkt.csv": _wkt_csv,
    "gmns.zip": _gmns,
    "node-link.json": _node_link,
    "edgelist": lambda network: _lines(network, "", "{} {} {{'capacity': {}}}\n"),
    "matrix.csv": _matrix,
}


def measure(path: Path, arcs: int) -> tuple[float, float]:
    """The seconds and megabytes that reading `path` takes."""
    command = [sys.executable, "-c", _READ, str(path)]
    count, seconds, megabytes = subprocess.check_output(command, text=True).split()
    if int(count) != arcs:
        raise SystemExit(f"{path.name} gave {count} arcs, not {arcs}.")
    return float(seconds), float(megabytes)


def main() -> int:
    """Print a Markdown table, and return 1 if any format grows faster than linearly."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("formats", nargs="*", metavar="FORMAT", help=f"of {', '.join(WRITERS)}")
    parser.add_argument("--sizes", nargs=2, type=int, default=SIZES, metavar="ARCS")
    args = parser.parse_args()
    if unknown := set(args.formats) - WRITERS.keys():
        parser.error(f"{min(unknown)} is no format; use {', '.join(WRITERS)}")
    few, many = sorted(args.sizes)
    networks = [invented(few), invented(many)]
    print(f"| format | {few:,} arcs | {many:,} arcs | time grows | memory grows |")
    print("| --- | --- | --- | --- | --- |")
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for suffix in args.formats or WRITERS:
            path, found = Path(folder, f"arcs.{suffix}"), []
            for network in networks:
                path.write_bytes(WRITERS[suffix](network))
                found.append(measure(path, len(network.ids)))
            growth = [large / max(small, 1e-3) for small, large in zip(*found, strict=True)]
            cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in found]
            cells += [f"{ratio:.1f}×" for ratio in growth]
            print(f"| .{suffix} | {' | '.join(cells)} |", flush=True)
            worst = max(worst, *growth)
    return int(worst > MOST_GROWTH * many / few)


if __name__ == "__main__":
    sys.exit(main())
