"""Reading time and memory must grow linearly: `python -m benchmarks.reading [FORMAT ...]`.

Each format holds the same invented network at 40,000 and 400,000 arcs, and is read in a fresh
process. Time is that process's CPU time for the read, and memory is how far the read raised its
peak. The run fails if ten times the arcs take over twenty times the time or the memory.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from io import BytesIO
from pathlib import Path

import numpy as np
from openpyxl import Workbook

from frontier.formats import scenario_file
from frontier.formats.export import exports
from frontier.model.network import Network
from frontier.model.scenario import Scenario

SIZES = (40_000, 400_000)
MOST_GROWTH = 20  # Quadratic growth would give 100; caches alone can make 10 into 15.

# A child inherits its parent's peak in getrusage, so the peak is sampled instead.
_READ = """
import sys, threading, time
import openpyxl, psutil
from frontier.formats.reading import read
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


WRITERS: dict[str, Callable[[Network], bytes]] = {
    "csv": _csv,
    "json": lambda network: scenario_file.dumps(Scenario(network)),
    "tntp": lambda network: _lines(network, "<END OF METADATA>\n", "\t{}\t{}\t{}\t;\n"),
    "max": lambda n: _lines(n, f"p max {len(n.nodes)} {len(n.ids)}\n", "a {} {} {}\n"),
    "gml": lambda n: _lines(n, "graph [\n", "edge [ source {} target {} capacity {} ]\n", "]"),
    "graphml": exports.graphml,
    "geojson": _geojson,
    "xlsx": _excel,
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
    networks = [invented(size) for size in SIZES]
    print("| format | 40,000 arcs | 400,000 arcs | time grows | memory grows |")
    print("| --- | --- | --- | --- | --- |")
    worst = 0.0
    with tempfile.TemporaryDirectory() as folder:
        for suffix in sys.argv[1:] or WRITERS:
            path, found = Path(folder, f"arcs.{suffix}"), []
            for network in networks:
                path.write_bytes(WRITERS[suffix](network))
                found.append(measure(path, len(network.ids)))
            growth = [large / small for small, large in zip(*found, strict=True)]
            cells = [f"{seconds:.2f} s, {megabytes:.0f} MB" for seconds, megabytes in found]
            cells += [f"{ratio:.1f}×" for ratio in growth]
            print(f"| .{suffix} | {' | '.join(cells)} |", flush=True)
            worst = max(worst, *growth)
    return int(worst > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
