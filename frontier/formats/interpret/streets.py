"""OpenStreetMap's streets, as OSMnx, Geofabrik, GDAL and Overpass write them.

The tag ``oneway`` is yes, no, -1 (against the line) or absent (two-way). OSMnx stores a two-way
street once in each direction. When it makes a graph undirected it keeps one of the two, and notes
the true order of each street's ends in ``from`` and ``to``.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from frontier.formats.common import codes, mapping
from frontier.formats.common.codes import BACKWARD, BOTH, CLOSED, FORWARD
from frontier.formats.common.notes import column_flag, counted, listed, quoted
from frontier.formats.common.numbers import words_of
from frontier.formats.common.options import DROP
from frontier.formats.common.table import Table
from frontier.formats.interpret import twins
from frontier.formats.interpret.arc_table import ArcTable, Ends
from frontier.model.arrays import Bools, Floats
from frontier.model.errors import InputError

_ONE_WAY_ANYWAY = {"junction": ("roundabout",), "highway": ("motorway",)}
_NOT_FOR_TRAFFIC = {"highway": ("construction", "proposed", "abandoned"), "access": ("no",)}


def are_streets(arcs: ArcTable) -> bool:
    """Whether OpenStreetMap's rules decide the directions."""
    role = arcs.role_among(mapping.DIRECTION)
    stated = role and arcs.rules[role].columns != (oneway_column(arcs),)
    if stated and not arcs.is_graph:
        return False
    if oneway_column(arcs):
        return from_osm(arcs.table) or (_true_ends(arcs) is not None and arcs.is_graph)
    return not stated and have_tags(arcs.table)


def have_tags(table: Table) -> bool:
    """Whether the rows are OpenStreetMap's ways with their tags, even if none is one-way."""
    keys = mapping.by_keys(table)
    # A tag that no street has is not exported. OSMnx, which names the ends, always has "oneway".
    return from_osm(table) and ("othertags" in keys or ("highway" in keys and "u" not in keys))


def swapped_ends(arcs: ArcTable, ends: Ends) -> Bools:
    """The rows whose ``from`` and ``to`` are their own ends in the other order."""
    rows = len(arcs.table)
    if (true_ends := _true_ends(arcs)) is None:
        return np.zeros(rows, dtype=bool)
    quads = zip(*ends, *true_ends, strict=True)
    swapped = np.fromiter((a == d != b == c for a, b, c, d in quads), dtype=bool, count=rows)
    return swapped if oneway_column(arcs) else swapped & ~arcs.graph_directed


def read_ways(arcs: ArcTable, ends: Ends, swapped: Bools) -> Floats:
    """Each street's way, seen from its tail after the swap."""
    column = oneway_column(arcs)
    ways = tagged(arcs, column)
    reason = f"They follow OpenStreetMap's {quoted(column or 'oneway')}"
    if (true_ends := _true_ends(arcs)) is None:
        unknown = np.ones(len(ways), dtype=bool)
    else:
        unknown = np.array([{a, b} != {c, d} for a, b, c, d in zip(*ends, *true_ends, strict=True)])
        reason += ", with each street's ends in their true order"
        if swapped.any():
            reason += ", which an id made of the two may not show"
    arcs.reasons.append(f"{reason}.")
    undirected = ~arcs.graph_directed & arcs.is_graph
    if (lost := unknown & undirected & np.isin(ways, (FORWARD, BACKWARD))).any():
        ways[lost] = BOTH
        arcs.notes.warnings.append(
            f"By {quoted(column)}, the graph has {counted(int(lost.sum()), 'one-way street')}, but "
            "it is undirected and does not say which way they run, so they are read as two-way. "
            "Export the directed graph; or, if each runs from its source to its target, say so "
            f"({column_flag('directed', column or '')})."
        )
    twins.split(arcs, ends, ways, swapped, undirected & unknown)
    for tag, words in _NOT_FOR_TRAFFIC.items():
        if count := int(has_tag(arcs, tag, words).sum()):
            arcs.notes.warnings.append(
                f"By {quoted(tag)} ({listed(words)}), traffic may not use "
                f"{counted(count, 'street')}, which the flow here still does. If it cannot, remove "
                "them from the file, or mark them in a column 'in_service'."
            )
    return ways


def warn_of_letters(arcs: ArcTable, column: str) -> None:
    """Warn if a ``oneway`` column holds only F and T, which have two meanings."""
    if (words := set(words_of(arcs.table, column).values())) and words <= {"f", "t"}:
        arcs.notes.warnings.append(
            f"In column {quoted(column)}, F and T are read as false (two-way) and true (one-way). "
            "Road data also uses them for forward and backward; if yours does, say so "
            f"({column_flag('direction', column)})."
        )


def blank_way(arcs: ArcTable, column: str, blank: Bools, *, two_way: bool, doubt: bool) -> float:
    """What a blank direction stands for. If that is in `doubt`, it earns a warning."""
    where = f"Where {quoted(column)} is blank ({counted(int(blank.sum()), 'arc')}),"
    if (given := arcs.options.blank.get("directed")) is not None:
        if given.strip().casefold() == DROP:
            arcs.reasons.append(f"{where} the arc is left out.")
            return CLOSED
        two_way, doubt = not float(given), False
    sentence = f"{where} the arc is {'two-way' if two_way else 'one-way'}."
    arcs.reasons.append(sentence)
    if doubt:
        other = "one-way, say so (--blank directed=1)."
        other = other if two_way else "two-way, as in OpenStreetMap, say so (--blank directed=0)."
        arcs.notes.warnings.append(f"{sentence} If a blank means {other}")
    return BOTH if two_way else FORWARD


def from_osm(table: Table) -> bool:
    """Whether the rows carry OpenStreetMap's ids."""
    keys = mapping.by_keys(table)
    return "osmid" in keys or "osmwayid" in keys or "@id" in table.columns


def oneway_column(arcs: ArcTable) -> str | None:
    """The column that holds the tag ``oneway``."""
    return arcs.column("oneway", "othertags")


def _true_ends(arcs: ArcTable) -> Ends | None:
    """OSMnx's ``from`` and ``to``, or else a graph's attributes ``u`` and ``v``."""
    own = {arcs.rules[end].columns[0] for end in ("tail", "head")}
    if arcs.is_graph or oneway_column(arcs):
        for pair in (("from", "to"), ("u", "v")) if arcs.is_graph else (("from", "to"),):
            if arcs.table.columns.keys() >= set(pair) and own.isdisjoint(pair):
                return arcs.table.texts(pair[0]), arcs.table.texts(pair[1])
    return None


def has_tag(arcs: ArcTable, key: str, words: Sequence[str]) -> Bools:
    """Where the column with this `headers.key` holds one of `words`."""
    if not (column := arcs.column(key)):
        return np.zeros(len(arcs.table), dtype=bool)
    cells = {cell for cell, word in words_of(arcs.table, column).items() if word in words}
    return np.array([cell in cells for cell in arcs.table.columns[column]], dtype=bool)


def tagged(arcs: ArcTable, column: str | None) -> Floats:
    """The ways by the tag alone."""
    table, ways = arcs.table, np.full(len(arcs.table), math.nan)
    words: set[str] = set()
    if column:
        arcs.explained.add(column)
        if column == arcs.column("othertags"):  # GDAL gathers the rarer tags in one cell.
            found = (re.search('"oneway"=>"([^"]*)"', text) for text in table.texts(column))
            table = replace(table, columns={column: [tag[1] if tag else "" for tag in found]})
        role = "direction" if arcs.column("fclass") else "directed"  # Geofabrik has B, F and T.
        if role == "directed":
            warn_of_letters(arcs, column)
        try:
            ways = codes.read_ways(table, column, role)
        except InputError as error:
            ways = codes.read_ways(table, column, role, lenient=True)
            arcs.notes.warnings.append(f"{error} Until then, it counts as a blank.")
        words = set(words_of(table, column).values())
    if arcs.column("reversed") and "osmid" in table.columns:
        ways[ways == BACKWARD] = FORWARD  # OSMnx has turned these already, and kept the tag.
    if arcs.is_graph and words.isdisjoint(("yes", "no", "-1")):
        # OSMnx tags every street true or false, so an edge with no tag was added later.
        return np.where(np.isnan(ways), np.where(arcs.graph_directed, FORWARD, BOTH), ways)
    for key, values in _ONE_WAY_ANYWAY.items():
        if (implied := np.isnan(ways) & has_tag(arcs, key, values)).any():
            ways[implied] = FORWARD
            arcs.reasons.append(f"A {values[0]} is one-way unless it is tagged otherwise.")
    if (blank := np.isnan(ways)).any():
        ways[blank] = blank_way(arcs, "oneway", blank, two_way=True, doubt=False)
    return ways
