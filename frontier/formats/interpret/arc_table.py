"""An arc table while it is being read: its rows, its rules, and what has been said of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from frontier.formats.common import headers, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.numbers import is_number
from frontier.formats.common.options import Options
from frontier.formats.common.table import Document, Table, text_of
from frontier.model.arrays import Bools
from frontier.model.errors import InputError

# The tail and the head of each row.
Ends = tuple[Sequence[str], Sequence[str]]

TABULAR = ("CSV", "TSV", "Excel", "DataFrame")


@dataclass
class ArcTable:
    """What every step of the reading shares.

    Attributes
    ----------
    document
        The parsed file, with only the rows that are arcs.
    rules
        The rule for each role. A step removes a guess whose values do not fit.
    units
        What a row of units says under each column.
    reasons
        Sentences on why arcs are one-way, two-way or left out.
    explained
        Columns outside the rules that a step has used or warned of.
    """

    document: Document
    rules: dict[str, Rule]
    options: Options
    notes: Notes
    units: dict[str, str] = field(default_factory=dict)
    reasons: list[str] = field(default_factory=list)
    explained: set[str] = field(default_factory=set)

    @property
    def table(self) -> Table:
        """The arcs' cells."""
        return self.document.arcs

    @property
    def is_electric(self) -> bool:
        """Whether the arcs run between the buses of a power network."""
        return "tail" in self.rules and "bus" in headers.key(self.rules["tail"].columns[0])

    @property
    def is_graph(self) -> bool:
        """Whether the format itself says which arcs are directed."""
        return bool(len(self.document.directed))

    @cached_property
    def graph_directed(self) -> Bools:
        """True for each row that the format itself makes one-way; none, in a plain table."""
        if not self.is_graph:
            return np.zeros(len(self.table), dtype=bool)
        return np.array(self.document.directed, dtype=bool)

    @cached_property
    def _by_key(self) -> dict[str, list[str]]:
        return mapping.by_keys(self.table)

    def column(self, *keys: str) -> str | None:
        """The first column with one of these `headers.key`."""
        return next((self._by_key[key][0] for key in keys if key in self._by_key), None)

    def chosen(self, *roles: str) -> bool:
        """Whether the user has spoken of any of `roles`, if only to leave it out."""
        return not self.options.columns.keys().isdisjoint(roles)

    def role_among(self, roles: tuple[str, ...]) -> str | None:
        """The one of `roles` that has a rule."""
        return next((role for role in roles if role in self.rules), None)

    def put(self, column: str, cells: list[str | float]) -> None:
        """Add or replace a column."""
        table = replace(self.table, columns={**self.table.columns, column: cells})
        self.document = replace(self.document, arcs=table)

    def give_up(self, role: str, error: InputError) -> None:
        """Drop a guess whose values do not fit, with a warning. The user's choice is an error."""
        if self.chosen(role):
            raise error
        rule = self.rules.pop(role)
        self.explained.update(rule.columns)
        self.notes.warnings.append(misfit(role, rule, error))


def misfit(role: str, rule: Rule, error: InputError) -> str:
    """The warning for a column that is named like a role but does not fit it."""
    what = headers.role_word(role)
    return f"Column {rule} is not used as the {what}, because a value does not fit. {error}"


def with_own_directions(document: Document) -> Document:
    """A graph's own directions as the column ``directed``, where no attribute says otherwise."""
    table = document.arcs
    if not len(document.directed):
        return document
    stated = table.columns.get("directed", [""] * len(table))
    flags = [
        cell if cell != "" else "true" if own else "false"
        for cell, own in zip(stated, document.directed, strict=True)
    ]
    return replace(document, arcs=replace(table, columns={**table.columns, "directed": flags}))


def keep_arc_rows(arcs: ArcTable) -> None:
    """Leave out rows of units, totals and footnotes. Any other row needs both its ends."""
    table, document = arcs.table, arcs.document
    ends = [arcs.rules[end].columns[0] for end in ("tail", "head")]
    _warn_of_totals(arcs, ends)
    if not any("" in table.columns[end] for end in ends):
        return
    others = {row for end in ends for row, cell in enumerate(table.columns[end]) if cell == ""}
    rows = [row for row in range(len(table)) if row not in others]
    for row in sorted(others):
        filled = [text_of(cells[row]) for cells in table.columns.values() if cells[row] != ""]
        blank = [end for end in ends if table.columns[end][row] == ""]
        kinds = {
            "totals": headers.TOTALS.intersection(map(headers.key, filled)),
            "units": row == 0 and len(blank) == 2 and filled and not any(map(is_number, filled)),
            "a footnote": rows and row > rows[-1] and len(filled) == 1 and filled[0].count(" ") > 1,
        }
        kind = next((kind for kind, fits in kinds.items() if fits), None)
        if kind is None or document.format not in TABULAR:
            raise InputError(
                f"{table.where(row, blank[0])} is blank. Name the node, or remove the row."
            )
        if kind == "units":
            arcs.units = {name: text_of(cells[row]) for name, cells in table.columns.items()}
        arcs.notes.assumptions.append(f"{table.where(row)} holds {kind} and is left out.")
    arcs.document = replace(
        document,
        arcs=table.only(rows),
        spans=[document.spans[row] for row in rows] if document.spans else (),
        bends=[document.bends[row] for row in rows] if document.bends else (),
        directed=[document.directed[row] for row in rows] if document.directed else (),
    )


def _warn_of_totals(arcs: ArcTable, ends: list[str]) -> None:
    """A spreadsheet that adds up every column of numbers also fills in numbered ends."""
    table = arcs.table
    if arcs.document.format not in TABULAR or len(table) < 3:
        return
    if not all(is_number(table.columns[end][-1]) for end in ends):
        return
    for cells in table.columns.values():
        if headers.key(text_of(cells[-1])) in headers.TOTALS and cells.count(cells[-1]) == 1:
            arcs.notes.warnings.append(
                f"{table.where(len(table) - 1)} says {quoted(cells[-1])}, but has both ends and is "
                "read as an arc. If it holds totals, remove it."
            )
