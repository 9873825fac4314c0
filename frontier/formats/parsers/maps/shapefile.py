"""Shapefiles, through PyShp. It is handed bytes only, because it would open a path or a URL."""

import codecs
import warnings
from io import BytesIO
from typing import Any

from frontier.formats.common import limits
from frontier.formats.common.notes import Question, quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Cell, Document, Shape, Table, cell_of, distinct
from frontier.formats.parsers.maps import layers
from frontier.formats.parsers.maps.geometry import shape_of, vertex
from frontier.model.errors import InputError

PARTS = (".dbf", ".shx", ".prj", ".cpg")
_MAGIC = b"\0\0\x27\x0a"
_POINTS, _LINES = (1, 8, 11, 18, 21, 28), (3, 13, 23)
# The code page that byte 29 of a .dbf stands for, where there is no .cpg.
_CODE_PAGES = {
    1: 437, 2: 850, 19: 932, 38: 866, 77: 936, 78: 949, 79: 950, 100: 852, 101: 866, 124: 874,
    125: 1255, 126: 1256, 200: 1250, 201: 1251, 202: 1254, 203: 1253, 204: 1257,
}  # fmt: skip


def recognises(source: Source) -> bool:
    """Whether the file is a .shp. Its index starts alike."""
    return source.file.data.startswith(_MAGIC) and source.suffix != ".shx"


def parse(source: Source) -> Document:
    """The lines as arcs."""
    return layers.document("Shapefile", _layer(source), source.notes)


def parse_nodes(source: Source) -> Table:
    """The points as a table of nodes."""
    return layers.node_table(_layer(source), source.notes)


def _layer(source: Source) -> layers.Layer:
    import shapefile

    name, dbf = source.name, source.part(".dbf")
    if dbf is None:
        raise InputError(
            f"{name} holds only a Shapefile's geometry. Add the .dbf file of the same name, which "
            "has the columns, and the .prj if there is one; or give them all in one zip archive."
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Damage that matters shows in the counts below.
            titles, rows = _records(source, dbf.data)
            shx = source.part(".shx")
            index = BytesIO(shx.data) if shx else None
            with shapefile.Reader(shp=BytesIO(source.file.data), shx=index) as reader:
                shapes = []
                for shape in reader.iterShapes():
                    shapes.append(_shape(shape))
                    limits.check(name, len(shapes), "rows")
    except (InputError, MemoryError):
        raise
    except Exception:  # PyShp reports damage in many ways.
        raise InputError(f"{name} is a damaged Shapefile. Export it again from the GIS.") from None
    if len(shapes) != len(rows):
        raise InputError(
            f"{name} has {len(shapes):,} shapes, but {dbf.name} has {len(rows):,} rows. They are "
            "cut short or from different exports; export the Shapefile again."
        )
    kept = [number for number, row in enumerate(rows) if row is not None]  # Others are deleted.
    columns = {t: [_cell(rows[number][n]) for number in kept] for n, t in enumerate(titles)}
    table = Table(name, columns, [number + 1 for number in kept], "feature")
    return layers.Layer(table, [shapes[number] for number in kept], source.part_text(".prj"))


def _records(source: Source, dbf: bytes) -> tuple[list[str], list[Any]]:
    """The column names and the rows. A .cpg file outranks the user's encoding, as a mark would."""
    page = _CODE_PAGES.get(dbf[29])
    stated = _codec(source.part_text(".cpg")) or source.encoding or (page and f"cp{page}")
    try:
        return _decoded(source.name, dbf, stated or "utf-8")
    except (UnicodeError, LookupError):
        if source.encoding and stated != source.encoding:
            return _decoded(source.name, dbf, source.encoding, "replace")
        if stated:
            raise Question(
                f"The text of {source.name} cannot be read as {quoted(stated)}. Name its "
                "encoding, such as cp1252 (--encoding NAME).",
                "encoding",
            ) from None
    source.notes.assumptions.append(
        f"The text of {source.name} is not UTF-8 and is read as Windows-1252. If names look "
        "wrong, name its encoding (--encoding NAME)."
    )
    return _decoded(source.name, dbf, "cp1252", "replace")


def _decoded(
    name: str, dbf: bytes, encoding: str, errors: str = "strict"
) -> tuple[list[str], list[Any]]:
    import shapefile

    b"a".decode(encoding, "ignore")  # An unknown encoding fails here, and not deep inside PyShp.
    try:
        with shapefile.Reader(dbf=BytesIO(dbf), encoding=encoding, encodingErrors=errors) as reader:
            titles = distinct(field.name.strip() for field in reader.fields[1:])
            limits.check_table(name, len(reader), len(titles))
            return titles, list(reader.iterRecords(deleted_as_None=True))
    except shapefile.ShapefileException as error:
        if "decod" in str(error).lower():
            raise UnicodeError from None
        raise


def _codec(cpg: str) -> str | None:
    word = cpg.upper().removeprefix("ANSI ").removeprefix("OEM ")
    if word.isdecimal():
        word = f"iso8859-{word[4:]}" if word.startswith("8859") else f"cp{word}"
    try:
        return codecs.lookup(word).name if word else None
    except (LookupError, ValueError):
        return None


def _cell(value: object) -> Cell:
    return value.strip() if isinstance(value, str) else cell_of(value)


def _shape(shape: Any) -> Shape | None:
    if shape.shapeType not in (*_POINTS, *_LINES):
        return None if shape.shapeType else ()
    heights = list(getattr(shape, "z", ())) or [None] * len(shape.points)
    path = [vertex((*point[:2], z)) for point, z in zip(shape.points, heights, strict=True)]
    if shape.shapeType in _POINTS:
        return shape_of([], [[point] for point in path], 0)
    starts = list(shape.parts)
    parts = (path[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False))
    return shape_of([part for part in parts if part], [], 0)
