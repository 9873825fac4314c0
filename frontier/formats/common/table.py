"""What every parser makes: tables of cells that nothing has interpreted yet."""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from frontier.formats.common import headers, limits
from frontier.formats.common.notes import Notes, quoted
from frontier.model.fields import Line

# Text, or a number where the format has numbers of its own. A blank is "".
Cell = str | float
Spot = tuple[float, float]
# Where a drawn line starts and ends, if that is known.
Span = tuple[Spot, Spot] | None
# The vertices of one unbroken line, each (x, y) or (x, y, height). A point has just one.
Path = Sequence[tuple[float, ...]]
# All the parts of one feature's geometry; none if it has no geometry.
Shape = tuple[Path, ...]
# The cell of a workbook's formula that no spreadsheet has calculated.
UNCALCULATED = "#UNCALCULATED"


@dataclass(frozen=True, slots=True)
class Table:
    """Named columns of equal length. Each row is the `unit` numbered in `places`.

    `separator` stood between the cells of a text file, and hints at its decimal mark.
    """

    name: str
    columns: Mapping[str, Sequence[Cell]]
    places: Sequence[object]
    unit: str = "line"
    separator: str = ","

    def __len__(self) -> int:
        return len(self.places)

    def where(self, row: int, column: str | None = None) -> str:
        """The start of a message about one row or cell."""
        place = f"{self.name}, {self.unit} {self.places[row]}"
        return place if column is None else f"{place}, column {quoted(column)}"

    def only(self, rows: Sequence[int]) -> "Table":
        """A table of the given rows."""
        columns = {name: [cells[row] for row in rows] for name, cells in self.columns.items()}
        return replace(self, columns=columns, places=[self.places[row] for row in rows])

    def without_margins(self, labels: str, known: Container[str], notes: Notes) -> "Table":
        """Leave out a first row of units and a last row of totals, unless that name is `known`."""
        rows, names = list(range(len(self))), self.texts(labels)
        margins = {}
        if names and headers.key(names[-1]) in headers.TOTALS and names[-1] not in known:
            margins[rows.pop()] = "totals"
        if (
            rows
            and not names[0]
            and not any(re.match(r"-?\d", str(c[0])) for c in self.columns.values())
        ):
            margins[rows.pop(0)] = "units"
        for row, kind in margins.items():
            notes.assumptions.append(f"{self.where(row)} holds {kind} and is left out.")
        return self.only(rows) if margins else self

    def texts(self, column: str) -> Sequence[str]:
        """A column as names."""
        cells: Sequence[Any] = self.columns[column]
        return cells if set(map(type, cells)) <= {str} else list(map(text_of, cells))

    def filled(self, column: str) -> bool:
        """Whether any cell of a column holds something."""
        return any(cell != "" for cell in self.columns[column])


@dataclass(frozen=True, slots=True, kw_only=True)
class Document:
    """A parsed file.

    Attributes
    ----------
    aliases
        Other names by which the user may call a node.
    shapes, points
        If the file draws lines: the geometry of each row of `arcs`, and the features that are
        points. Their coordinates are `degrees` or not.
    spans, bends
        What `interpret.lines` makes of `shapes`: where each row's line starts and ends, and the
        vertices between, as drawn.
    node_file
        The table of a second file that came with this one, in an archive or in one upload.
    directed
        For each row, whether the format itself makes the arc one-way; empty if it does not say.
    left_out
        How many rows were left out before the arcs were read, and sentences that say why.
    sheet, sheets
        The sheet or layer that holds the arcs, and all that the user might choose instead.
    """

    format: str
    arcs: Table
    nodes: Table | None = None
    sources: tuple[str, ...] = ()
    sinks: tuple[str, ...] = ()
    zones: tuple[str, ...] = ()
    aliases: Mapping[str, str] = field(default_factory=dict)
    node_file: Table | None = None
    shapes: Sequence[Shape] = ()
    points: Table | None = None
    spans: Sequence[Span] = ()
    bends: Sequence[Line] = ()
    degrees: bool = False
    directed: Sequence[bool] = ()
    flow_unit: str = ""
    cost_unit: str = ""
    left_out: tuple[int, tuple[str, ...]] = (0, ())
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    notes: Notes = field(default_factory=Notes)


def text_of(cell: Cell) -> str:
    """A cell as a name. A typed 7.0 is the name 7."""
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def cell_of(value: object) -> Cell:
    """Any parsed or computed value as a cell."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return float(value) if value == value else ""
    if isinstance(value, int) and abs(value) < 2**53:
        return value
    return "" if value is None else str(value)


def distinct(names: Iterable[str]) -> list[str]:
    """Column names with the blank ones filled in and the repeated ones numbered."""
    found: dict[str, None] = {}
    for position, given in enumerate(names, start=1):
        name = given or f"column {position}"
        while name in found:
            name = f"{name} ({position})"
        found[name] = None
    return list(found)


class Records:
    """Gathers a table row by row, where each row names its own columns."""

    def __init__(self, name: str, unit: str = "line") -> None:
        self._name, self._unit = name, unit
        self._columns: dict[str, list[Cell]] = {}
        self._places: list[object] = []

    def add(self, place: object, record: Mapping[str, Cell]) -> None:
        """Add a row."""
        count = len(self._places)
        self._places.append(place)
        for key in record:
            if key not in self._columns:
                limits.check_table(self._name, count, len(self._columns) + 1)
                self._columns[key] = [""] * count
        if not count % 1024:
            limits.check_table(self._name, count, len(self._columns))
        for key, cells in self._columns.items():
            cells.append(record.get(key, ""))

    def table(self) -> Table:
        """The rows so far."""
        limits.check_table(self._name, len(self._places), len(self._columns))
        return Table(self._name, self._columns, self._places, self._unit)
