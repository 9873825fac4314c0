"""A GMNS folder: link.csv, with node.csv, geometry.csv and config.csv where they are there."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from frontier.formats.common import headers
from frontier.formats.common.notes import Notes, listed
from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers import graph
from frontier.formats.parsers.tables import delimited
from frontier.formats.parsers.tables.sheets import table_of

TABLES = ("link.csv", "node.csv", "geometry.csv", "config.csv")
# These give a link other values along part of its length, or for part of the day.
_OVERRIDES = ("segment.csv", "link_tod.csv", "segment_tod.csv")


def is_folder(names: Collection[str]) -> bool:
    """Whether files of these names, in lower case, are those of a GMNS network."""
    return "link.csv" in names and any(name in names for name in TABLES[1:])


def parse(sources: Mapping[str, Source], notes: Notes) -> Document:
    """The network in a folder's files, by their names in lower case."""
    tables = {n: table_of(delimited.grid(sources[n]), notes) for n in TABLES if n in sources}
    links, nodes = _with_geometry(tables["link.csv"], tables.get("geometry.csv")), None
    stated = _column(tables["config.csv"], "crs") if "config.csv" in tables else []
    crs = stated[0] if stated else ""
    if "node.csv" in tables:
        nodes = graph.in_degrees(tables["node.csv"], crs, notes) if crs else tables["node.csv"]
    if overrides := [name for name in _OVERRIDES if name in sources]:
        notes.warnings.append(
            f"The lanes and capacities in {listed(overrides)} are not used. Where a stretch or an "
            "hour matters, put its values in link.csv."
        )
    return graph.placed(Document(format="GMNS", arcs=links, nodes=nodes, notes=notes), crs)


def _with_geometry(links: Table, geometries: Table | None) -> Table:
    """`links`, in which a link without a line of its own has the one that it refers to."""
    keys = _column(links, "geometryid")
    if geometries is None or not keys:
        return links
    pairs = zip(_column(geometries, "geometryid"), _column(geometries, "geometry"), strict=False)
    line_of = dict(pairs)
    own = _column(links, "geometry") or [""] * len(links)
    lines = [
        line if "(" in line else line_of.get(key, "") for line, key in zip(own, keys, strict=True)
    ]
    rest = {name: cells for name, cells in links.columns.items() if headers.key(name) != "geometry"}
    return replace(links, columns={**rest, "geometry": lines})


def _column(table: Table, key: str) -> list[str]:
    return next((list(table.texts(n)) for n in table.columns if headers.key(n) == key), [])
