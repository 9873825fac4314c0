"""Well-known text and binary (WKT, WKB) as shapes, through Shapely."""

import re
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, Literal

import numpy as np

from frontier.formats.common import limits
from frontier.formats.common.notes import Notes, counted, quoted
from frontier.formats.common.table import Cell, Path, Shape, Table

# Beyond this, a coordinate's square would overflow.
FARTHEST = 1e100
_WKT = re.compile(
    r"(?:SRID=(\d+);)?\s*((MULTI)?(POINT|LINESTRING|POLYGON)|GEOMETRYCOLLECTION)"
    r"\s*Z?M?\s*(\(|EMPTY)",
    re.IGNORECASE,
)
# PostGIS and pgRouting export their geometry like this.
_HEX = re.compile(r"010[1-7]0000[02468ACE]0[0-9A-F]{32,}\Z", re.IGNORECASE)
_CURVE = re.compile("CIRCULAR|CURVE|SURFACE", re.IGNORECASE)
# Shapely's numbers for the kinds of geometry.
_POINT, _LINE, _FIRST_COLLECTION = 0, 1, 4
_SEARCHED_CELLS = 20


def column_of(table: Table) -> str | None:
    """The first column that holds lines as WKT or hexadecimal WKB; or else points."""
    found: list[tuple[bool, int, str]] = []
    for title, cells in table.columns.items():
        filled = (cell for cell in cells if cell != "")
        first = [str(cell) for _, cell in zip(range(_SEARCHED_CELLS), filled, strict=False)]
        if any(_WKT.match(cell) or _HEX.match(cell) for cell in first):
            found.append((all("POINT" in cell[:30].upper() for cell in first), len(found), title))
    return min(found)[2] if found else None


def from_column(table: Table, column: str, notes: Notes) -> tuple[list[Shape | None], str]:
    """Each row's shape, and the coordinate system if the cells name one.

    A cell that cannot be read gives no geometry, with a warning.
    """
    import shapely

    cells = table.columns[column]
    texts = [_without_srid(cell) for cell in cells]
    found = np.full(len(texts), None, dtype=object)
    written = [row for row, text in enumerate(texts) if _is_plain_wkt(text)]
    found[written] = _parsed(shapely.from_wkt, [texts[row] for row in written])
    packed = [row for row, text in enumerate(texts) if _HEX.match(text) and not len(text) % 2]
    found[packed] = _from_wkb([bytes.fromhex(texts[row]) for row in packed])
    shapes, faulty = _shapes(found)
    faulty = sorted({*faulty, *(r for r, text in enumerate(texts) if text and found[r] is None)})
    if faulty:
        notes.warnings.append(
            f"{table.where(faulty[0], column)}: {quoted(cells[faulty[0]])} is not a valid "
            f"geometry, so {counted(len(faulty), 'row')} like it will have no line. A spreadsheet "
            "cuts long cells short; export the table again from the GIS."
        )
    stated = _WKT.match(next((str(cell) for cell in cells if cell != ""), ""))
    code = stated[1] if stated and stated[1] else shapely.get_srid(found).max(initial=0)
    return shapes, f"EPSG:{code}" if int(code) > 0 else ""


def from_wkb(blobs: Sequence[bytes | None]) -> tuple[list[Shape | None], list[int]]:
    """The shape in each blob, and the positions of the blobs that cannot be read."""
    found = _from_wkb(blobs)
    shapes, faulty = _shapes(found)
    return shapes, sorted({*faulty, *(n for n, b in enumerate(blobs) if b and found[n] is None)})


def shape_of(lines: Sequence[Path], points: Sequence[Path], others: int) -> Shape | None:
    """What counts of a feature's parts: its lines, or else its only point.

    None stands for a feature that is neither an arc nor a node, such as an area.
    """
    if lines:
        return tuple(line if len(line) > 1 else [*line, *line] for line in lines)
    return None if others or len(points) > 1 else tuple(points)


def vertex(values: Sequence[Any]) -> tuple[float, ...]:
    """(x, y) or (x, y, height). Raises `ValueError`, `TypeError` or `IndexError` if it is none."""
    x, y = float(values[0]), float(values[1])
    if not abs(x) + abs(y) < FARTHEST:
        raise ValueError(values)
    height = values[2] if len(values) > 2 else None
    return (x, y) if height is None or not abs(float(height)) < FARTHEST else (x, y, float(height))


def _without_srid(cell: Cell) -> str:
    text = str(cell).strip().replace("\xa0", " ")
    if text[:5].upper() == "SRID=":
        return text.partition(";")[2].strip()
    return "" if text.lower() in ("null", "none", "nan", "na") else text


def _parsed(parse: Any, values: Sequence[Any]) -> Any:
    with np.errstate(all="ignore"):
        return parse(np.array(values, dtype=object), on_invalid="ignore")


def _from_wkb(blobs: Sequence[bytes | None]) -> Any:
    import shapely

    return _parsed(shapely.from_wkb, [b if b and _is_plain_wkb(b) else None for b in blobs])


def _is_plain_wkt(text: str) -> bool:
    """Whether `text` has no curves and is not nested so deeply that it would crash Shapely."""
    if not _WKT.match(text):
        return False
    if text[0] not in "Gg":
        return True
    depths = accumulate(1 if bracket == "(" else -1 for bracket in re.findall("[()]", text))
    return max(depths, default=0) <= limits.MOST["levels of nesting"] and not _CURVE.search(text)


def _is_plain_wkb(blob: bytes) -> bool:
    """As `_is_plain_wkt`. This steps from header to header, and leaves the numbers to Shapely."""
    at, unread = 0, [1]  # How many members each open collection has left.
    while unread:
        if not unread[-1]:
            unread.pop()
            continue
        unread[-1] -= 1
        if at + 9 > len(blob) or blob[at] > 1 or len(unread) > limits.MOST["levels of nesting"]:
            return False
        order: Literal["little", "big"] = "little" if blob[at] else "big"
        code = int.from_bytes(blob[at + 1 : at + 5], order)
        # ISO counts the extra axes in thousands. PostGIS has a bit for each, and one for an SRID.
        axes, kind = divmod(code & 0xFFFF, 1000)
        width = 8 * (
            2 + bool(axes in (1, 3) or code >> 31) + bool(axes in (2, 3) or code >> 30 & 1)
        )
        at += 5 + 4 * (code >> 29 & 1)
        count = int.from_bytes(blob[at : at + 4], order)
        if kind == 1:
            at += width
        elif kind == 2:
            at += 4 + count * width
        elif kind == 3 and count < len(blob):
            at += 4
            for _ in range(count):
                at += 4 + width * int.from_bytes(blob[at : at + 4], order)
        elif 4 <= kind <= 7:
            at += 4
            unread.append(count)
        else:
            return False
    return at <= len(blob)


def _shapes(geometries: Any) -> tuple[list[Shape | None], list[int]]:
    """Shapely's geometries as shapes, and the positions of those that cannot be used."""
    import shapely

    parts, owners = geometries, np.arange(len(geometries))
    kinds = shapely.get_type_id(parts)
    while (kinds >= _FIRST_COLLECTION).any():
        parts, index = shapely.get_parts(parts, return_index=True)
        owners, kinds = owners[index], shapely.get_type_id(parts)
    values, index = shapely.get_coordinates(parts, include_z=True, return_index=True)
    faulty = set(owners[index[~(np.abs(values[:, :2]) < FARTHEST).all(axis=1)]].tolist())
    flat: list[tuple[float, ...]] = list(
        zip(values[:, 0].tolist(), values[:, 1].tolist(), strict=True)
    )
    for at in np.flatnonzero(np.abs(values[:, 2]) < FARTHEST).tolist():
        flat[at] += (float(values[at, 2]),)
    bounds = np.searchsorted(index, np.arange(len(parts) + 1)).tolist()
    firsts = np.searchsorted(owners, np.arange(len(geometries) + 1)).tolist()
    kind_of = kinds.tolist()
    shapes: list[Shape | None] = []
    for row, (first, last) in enumerate(pairwise(firsts)):
        own = [n for n in range(first, last) if bounds[n] < bounds[n + 1] and row not in faulty]
        lines = [flat[bounds[n] : bounds[n + 1]] for n in own if kind_of[n] == _LINE]
        points = [flat[bounds[n] : bounds[n + 1]] for n in own if kind_of[n] == _POINT]
        shapes.append(shape_of(lines, points, len(own) - len(lines) - len(points)))
    return shapes, sorted(faulty)
