"""GeoPackages: SQLite databases, opened in memory and allowed nothing but reading their tables."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from frontier.formats.common import headers, limits
from frontier.formats.common.notes import listed, quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Cell, Document, Table, cell_of
from frontier.formats.parsers import choosing
from frontier.formats.parsers.maps import geometry, layers
from frontier.model.errors import InputError

if TYPE_CHECKING:
    from sqlite3 import Connection

_SEARCHED_ROWS = 60
# The bytes of a geometry's bounding box, by the code in its header.
_ENVELOPES = (0, 32, 48, 48, 64)
# SQLite's mark for a column whose values are not stored, but calculated as they are read.
_COMPUTED = 2
_SYSTEMS = (
    "SELECT srs_id, organization, organization_coordsys_id, definition FROM gpkg_spatial_ref_sys"
)


def recognises(source: Source) -> bool:
    """Whether the file is an SQLite database that calls itself a GeoPackage."""
    data = source.file.data
    return data.startswith(b"SQLite format 3\0") and (
        data[68:70] == b"GP" or source.suffix == ".gpkg"
    )


def parse(source: Source) -> Document:
    """One layer of lines as arcs, with a layer of points if there is one."""
    with _opened(source) as package:
        starts = package.starts()
        lines = {title: layer.table for title, layer in starts.items() if _has(layer, points=False)}
        if not lines and not source.sheet:
            raise InputError(
                f"{source.name} holds no lines. Give the file of links; a file of points can then "
                "give the nodes (--nodes FILE)."
            )
        title = choosing.arc_table(source, lines, tuple(starts), "layer")
        document = layers.document("GeoPackage", package.layer(title), source.notes)
        others = {name: layer for name, layer in starts.items() if name != title}
        if not document.points and (nodes := _node_layer(source, others)):
            points = layers.node_table(package.layer(nodes), source.notes)
            document = replace(document, points=points)
        return replace(document, sheet=title, sheets=tuple(dict.fromkeys([*lines, title])))


def parse_nodes(source: Source) -> Table:
    """A layer of points as a table of nodes."""
    with _opened(source) as package:
        if (title := _node_layer(source, package.starts())) is None:
            raise InputError(f"{source.name} holds no points; give a file with one point a node.")
        return layers.node_table(package.layer(title), source.notes)


def _has(layer: layers.Layer, *, points: bool) -> bool:
    return any(layers.is_point(shape) == points for shape in layer.shapes if shape)


def _node_layer(source: Source, starts: dict[str, layers.Layer]) -> str | None:
    titles = [title for title, layer in starts.items() if _has(layer, points=True)]
    if not titles:
        return None
    chosen = next((title for title in titles if "node" in headers.key(title)), titles[0])
    rest = [title for title in titles if title != chosen]
    unused = f", and not of {listed(rest)}" if rest else ""
    source.notes.assumptions.append(f"The points are those of layer {quoted(chosen)}{unused}.")
    return chosen


@contextmanager
def _opened(source: Source) -> Iterator["_Package"]:
    import sqlite3

    def authorise(action: int, *_: object) -> int:
        reads = action in (sqlite3.SQLITE_SELECT, sqlite3.SQLITE_READ)
        return sqlite3.SQLITE_OK if reads else sqlite3.SQLITE_DENY

    data = bytearray(source.file.data)
    data[18:20] = b"\1\1"  # A database saved with a write-ahead log would look for that file.
    try:
        with closing(sqlite3.connect(":memory:")) as base:
            base.deserialize(data)
            base.text_factory = lambda text: text.decode(errors="replace").strip()
            base.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, min(max(len(data), 1 << 20), 1 << 30))
            base.execute("PRAGMA trusted_schema = OFF")
            base.execute("PRAGMA temp_store = MEMORY")
            package = _Package(source, base)
            base.set_authorizer(authorise)
            yield package
    except InputError:
        raise
    except (sqlite3.Error, LookupError, TypeError, ValueError):
        raise InputError(
            f"{source.name} is a damaged GeoPackage. Export it again from the GIS."
        ) from None


class _Package:
    """The layers that are plain tables. A view or a virtual table would be a program to run."""

    def __init__(self, source: Source, base: "Connection") -> None:
        self._name, self._base = source.name, base
        schema = base.execute("SELECT name FROM sqlite_master WHERE type='table' AND rootpage>0")
        plain = {name.lower() for (name,) in schema}
        if not plain >= {"gpkg_geometry_columns", "gpkg_spatial_ref_sys"}:
            raise InputError(f"{source.name} has no layers of lines or points; export it again.")
        self._systems = {
            key: f"{owner}:{code}" if str(owner).upper() in ("EPSG", "ESRI") else str(text)
            for key, owner, code, text in base.execute(_SYSTEMS)
            if key not in (0, -1) and "Undefined" not in str(text)[:30]
        }
        listing = base.execute("SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns")
        found = {str(title): (column, system) for title, column, system in listing}
        limits.check(source.name, len(found), "files in an archive")
        self._layers = {title: own for title, own in found.items() if title.lower() in plain}
        if views := [title for title in found if title not in self._layers]:
            source.notes.warnings.append(
                f"{source.name} has layers that are views, which are not read: {listed(views)}. "
                "If the arcs are in one of those, export it as a layer of its own."
            )
        self._types: dict[str, dict[str, str]] = {}
        for title in self._layers:
            about = base.execute(f"PRAGMA table_xinfo({_sql(title)})").fetchall()
            self._types[title] = {r[1]: r[2].upper() for r in about if r[6] != _COMPUTED}
            if computed := [r[1] for r in about if r[6] == _COMPUTED]:
                source.notes.warnings.append(
                    f"{source.name}, layer {quoted(title)} has columns that are formulas, which "
                    f"are not read: {listed(computed)}. To use them, export the layer again."
                )

    def starts(self) -> dict[str, layers.Layer]:
        """The first features of each layer."""
        return {title: self.layer(title, _SEARCHED_ROWS) for title in self._layers}

    def layer(self, title: str, most: int | None = None) -> layers.Layer:
        """A whole layer; or at `most` so many of its features that have a geometry."""
        name, types = f"{self._name}, layer {quoted(title)}", self._types[title]
        column, system = self._layers[title]
        titles = [own for own in types if own.lower() != str(column).lower()]
        query = f"SELECT {', '.join(map(_sql, [column, *titles]))} FROM {_sql(title)}"
        query += f" WHERE {_sql(column)} IS NOT NULL LIMIT {most}" if most else ""
        rows: list[tuple[Any, ...]] = []
        size = 0
        for row in self._base.execute(query):
            rows.append(row)
            size += sum([len(value) for value in row if isinstance(value, str | bytes)])
            limits.check(name, size, "bytes when unpacked")
            limits.check_table(name, len(rows), len(titles))
        columns = {
            own: [_cell(row[n], types[own]) for row in rows] for n, own in enumerate(titles, 1)
        }
        table = Table(name, columns, range(1, len(rows) + 1), "feature")
        shapes, faulty = geometry.from_wkb([_wkb(row[0]) for row in rows])
        if faulty and not most:
            raise InputError(
                f"{table.where(faulty[0])} is a curve, or its geometry is damaged. Export the "
                "layer again with the geometry type LineString."
            )
        if faulty:  # So that the layer is chosen, and its fault is told.
            shapes[faulty[0]] = ([(0.0, 0.0), (0.0, 0.0)],)
        return layers.Layer(table, shapes, self._systems.get(system, ""))


def _sql(name: str) -> str:
    return '"' + str(name).replace('"', '""') + '"'


def _cell(value: object, declared: str) -> Cell:
    if declared == "BOOLEAN" and value in (0, 1):
        return cell_of(bool(value))
    return "" if isinstance(value, bytes) else cell_of(value)


def _wkb(blob: object) -> bytes | None:
    """A geometry without the GeoPackage's header; None if it is missing or flagged as empty."""
    if blob is None:
        return None
    if not isinstance(blob, bytes) or not blob.startswith(b"GP"):
        raise ValueError(blob)
    return None if blob[3] & 0b10000 else blob[8 + _ENVELOPES[blob[3] >> 1 & 0b111] :]
