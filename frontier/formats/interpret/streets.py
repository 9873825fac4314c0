"""OpenStreetMap's streets, as OSMnx, Geofabrik, GDAL and Overpass write them.

The tag ``oneway`` is yes, no, -1 (against the line) or absent (two-way). OSMnx stores a two-way
street once in each direction. When it makes a graph undirected it keeps one of the two, and notes
the true order of each street's ends in ``from`` and ``to``.
"""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from frontier.formats.common import codes, mapping
from frontier.formats.common.codes import BACKWARD, BOTH, CLOSED, FORWARD
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, column_flag, counted, listed, quoted
from frontier.formats.common.numbers import read_numbers, words_of
from frontier.formats.common.options import DROP, Options
from frontier.formats.common.table import Document
from frontier.formats.interpret.arc_table import ArcTable
from frontier.model.arrays import Bools, Floats
from frontier.model.errors import InputError

Ends = tuple[Sequence[str], Sequence[str]]

# A column that the reader works out from "lanes", for rules such as lanes_each_way*1800.
EACH_WAY = "lanes_each_way"
_LANES_BACK = "lanes_way_back"
_ONE_WAY_ANYWAY = {"junction": ("roundabout",), "highway": ("motorway",)}
_NOT_FOR_TRAFFIC = {"highway": ("construction", "proposed", "abandoned"), "access": ("no",)}


def are_streets(arcs: ArcTable) -> bool:
    """Whether OpenStreetMap's rules decide the directions."""
    role = arcs.role_among(mapping.DIRECTION)
    stated = role and arcs.rules[role].columns != (_oneway_column(arcs),)
    if stated and not _is_graph(arcs):
        return False
    if _oneway_column(arcs):
        return _from_osm(arcs) or (_true_ends(arcs) is not None and _is_graph(arcs))
    # A tag that no street has is not exported. OSMnx, which names the ends, always has this one.
    return _from_osm(arcs) and not (stated or arcs.column("u")) and bool(arcs.column("highway"))


def swapped_ends(arcs: ArcTable, ends: Ends) -> Bools:
    """The rows whose ``from`` and ``to`` are their own ends in the other order."""
    rows = len(arcs.table)
    if (true_ends := _true_ends(arcs)) is None:
        return np.zeros(rows, dtype=bool)
    quads = zip(*ends, *true_ends, strict=True)
    swapped = np.fromiter((a == d != b == c for a, b, c, d in quads), dtype=bool, count=rows)
    return swapped if _oneway_column(arcs) else swapped & ~_graph_directed(arcs)


def read_ways(arcs: ArcTable, ends: Ends, swapped: Bools) -> Floats:
    """Each street's way, seen from its tail after the swap."""
    column = _oneway_column(arcs)
    ways = _tagged(arcs, column)
    reason = f"They follow OpenStreetMap's {quoted(column or 'oneway')}"
    if (true_ends := _true_ends(arcs)) is None:
        unknown = np.ones(len(ways), dtype=bool)
    else:
        unknown = np.array([{a, b} != {c, d} for a, b, c, d in zip(*ends, *true_ends, strict=True)])
        reason += ", with each street's ends in their true order"
        if swapped.any():
            reason += ", which an id made of the two may not show"
    arcs.reasons.append(f"{reason}.")
    undirected = ~_graph_directed(arcs) & _is_graph(arcs)
    if (lost := unknown & undirected & np.isin(ways, (FORWARD, BACKWARD))).any():
        ways[lost] = BOTH
        arcs.notes.warnings.append(
            f"By {quoted(column)}, the graph has {counted(int(lost.sum()), 'one-way street')}, but "
            "it is undirected and does not say which way they run, so they are read as two-way. "
            "Export the directed graph; or, if each runs from its source to its target, say so "
            f"({column_flag('directed', column or '')})."
        )
    _split_twins(arcs, ends, ways, swapped, undirected & unknown)
    for tag, words in _NOT_FOR_TRAFFIC.items():
        if count := int(_has_tag(arcs, tag, words).sum()):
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


def with_lanes_each_way(document: Document, options: Options) -> Document:
    """Make room for the column `EACH_WAY`, if a rule names it. `count_lanes` fills it in."""
    table, rules = document.arcs, options.columns.values()
    lanes = mapping.by_keys(table).get("lanes")
    if not lanes or EACH_WAY in table.columns or not any(EACH_WAY in str(r) for r in rules):
        return document
    columns = {**table.columns, EACH_WAY: table.columns[lanes[0]], _LANES_BACK: [""] * len(table)}
    return replace(document, arcs=replace(table, columns=columns))


def count_lanes(arcs: ArcTable) -> None:
    """OpenStreetMap's ``lanes`` counts both directions: warn of that, or share them out."""
    lanes, mean = arcs.column("lanes"), arcs.rules["mean"]
    derived = _LANES_BACK in arcs.table.columns
    column = _oneway_column(arcs)
    if not lanes or not (derived or (lanes in mean.columns and (column or _from_osm(arcs)))):
        return
    two_way = _tagged(replace(arcs, notes=Notes(), reasons=[]), column) == BOTH
    if derived:
        _share_lanes(arcs, lanes, two_way)
    elif two_way.any():
        parts = [EACH_WAY if part == lanes else part for part in mean.columns]
        arcs.notes.warnings.append(
            f"In OpenStreetMap data, {quoted(lanes)} counts both directions of a two-way street "
            f"({counted(int(two_way.sum()), 'arc')}), but here each direction gets them all. You "
            "can give each direction its own lanes, or else half "
            f"({column_flag('mean', '*'.join([*parts, f'{mean.factor:.15g}']))})."
        )


def _share_lanes(arcs: ArcTable, lanes: str, two_way: Bools) -> None:
    def numbers(column: str | None) -> Floats:
        if column is None:
            return np.full(len(two_way), math.nan)
        return read_numbers(arcs.table, [column], arcs.options.decimal, arcs.notes)[column].values

    total, blank = numbers(lanes), dict(arcs.options.blank)
    if lanes in blank:
        blank[EACH_WAY] = blank.pop(lanes)
        arcs.options = replace(arcs.options, blank=blank)
    there, back = (numbers(arcs.column(key)) for key in ("lanesforward", "lanesbackward"))
    there, back = (np.where(np.isnan(a), total - b, a) for a, b in ((there, back), (back, there)))
    half = np.maximum(total / 2, np.minimum(total, 1))  # A single lane serves either way in turn.
    there, back = (np.where(a >= 0, a, half) for a in (there, back))
    against = _has_tag(arcs, "reversed", ("true", "1"))  # OSMnx's row runs against the drawn way.
    there, back = np.where(against, back, there), np.where(against, there, back)
    there = np.where(two_way, there, total)
    back = np.where(two_way & (back != there), back, math.nan)
    for name, values in ((EACH_WAY, there), (_LANES_BACK, back)):
        arcs.put(name, [value if value == value else "" for value in values.tolist()])
    mean = arcs.rules["mean"]
    if EACH_WAY in mean.columns and not arcs.chosen("reverse_mean") and (back >= 0).any():
        columns = tuple(_LANES_BACK if part == EACH_WAY else part for part in mean.columns)
        arcs.rules["reverse_mean"] = Rule(columns, mean.factor)
    arcs.notes.assumptions.append(
        f"Each direction of a two-way street has its 'lanes:forward' or 'lanes:backward', or else "
        f"half of {quoted(lanes)} but at least one."
    )


def is_derived(rule: Rule) -> bool:
    """Whether `rule` uses the lanes of the way back that `count_lanes` worked out."""
    return _LANES_BACK in rule.columns


def _from_osm(arcs: ArcTable) -> bool:
    return bool(arcs.column("osmid", "osmwayid")) or "@id" in arcs.table.columns


def _is_graph(arcs: ArcTable) -> bool:
    return bool(len(arcs.document.directed))


def _graph_directed(arcs: ArcTable) -> Bools:
    if not _is_graph(arcs):
        return np.zeros(len(arcs.table), dtype=bool)
    return np.array(arcs.document.directed, dtype=bool)


def _oneway_column(arcs: ArcTable) -> str | None:
    return arcs.column("oneway", "othertags")


def _true_ends(arcs: ArcTable) -> Ends | None:
    """OSMnx's ``from`` and ``to``, or else a graph's attributes ``u`` and ``v``."""
    own = {arcs.rules[end].columns[0] for end in ("tail", "head")}
    if _is_graph(arcs) or _oneway_column(arcs):
        for pair in (("from", "to"), ("u", "v")) if _is_graph(arcs) else (("from", "to"),):
            if arcs.table.columns.keys() >= set(pair) and own.isdisjoint(pair):
                return arcs.table.texts(pair[0]), arcs.table.texts(pair[1])
    return None


def _has_tag(arcs: ArcTable, key: str, words: Sequence[str]) -> Bools:
    if not (column := arcs.column(key)):
        return np.zeros(len(arcs.table), dtype=bool)
    cells = {cell for cell, word in words_of(arcs.table, column).items() if word in words}
    return np.array([cell in cells for cell in arcs.table.columns[column]], dtype=bool)


def _tagged(arcs: ArcTable, column: str | None) -> Floats:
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
    if _is_graph(arcs) and words.isdisjoint(("yes", "no", "-1")):
        # OSMnx tags every street true or false, so an edge with no tag was added later.
        return np.where(np.isnan(ways), np.where(_graph_directed(arcs), FORWARD, BOTH), ways)
    for key, values in _ONE_WAY_ANYWAY.items():
        if (implied := np.isnan(ways) & _has_tag(arcs, key, values)).any():
            ways[implied] = FORWARD
            arcs.reasons.append(f"A {values[0]} is one-way unless it is tagged otherwise.")
    if (blank := np.isnan(ways)).any():
        ways[blank] = blank_way(arcs, "oneway", blank, two_way=True, doubt=False)
    return ways


def _split_twins(
    arcs: ArcTable, ends: Ends, ways: Floats, swapped: Bools, unordered: Bools
) -> None:
    """Where a street has a row for each direction, make each row one-way."""
    tails, heads = ends
    ends_known = [
        (heads[row], tails[row]) if turn else (tails[row], heads[row])
        for row, turn in enumerate(swapped.tolist())
    ]
    two_way = [row for row in np.flatnonzero(ways == BOTH).tolist() if tails[row] != heads[row]]
    stored = {(tails[row], heads[row]) for row in two_way}
    opposed = [row for row in two_way if (heads[row], tails[row]) in stored]
    directed = _graph_directed(arcs)
    same = _SameStreet(arcs)
    # A directed graph made of an undirected one has every street twice, even a one-way street.
    originals = {ends_known[row]: row for row in np.flatnonzero(~swapped).tolist()}
    copies = [
        row
        for row in np.flatnonzero(swapped & (ways == FORWARD)).tolist()
        if ends_known[row] in originals and same(row, originals[ends_known[row]])
    ]
    if copies:
        ways[copies] = CLOSED
        arcs.reasons.append(f"Left out: {counted(len(copies), 'row')} against a one-way street.")
    if len(opposed) == len(two_way) and (directed.any() or not same.lengths):
        twins = [(row, True) for row in two_way]
    else:
        twins = _twins(ends, two_way, unordered, same)
    if not twins:
        return
    for row, as_written in twins:
        ways[row] = FORWARD if as_written != swapped[row] else BACKWARD
    arcs.reasons.append(
        f"Of the one-way arcs, {len(twins):,} are the directions of two-way streets that are "
        "stored twice."
    )
    if lone := [row for row in two_way if ways[row] == BOTH and not unordered[row]]:
        kept = bool(directed.any()) and 2 * len(opposed) > len(two_way)
        if kept:  # One direction was taken out of the graph.
            ways[lone] = np.where(swapped[lone], BACKWARD, FORWARD)
        arcs.notes.warnings.append(
            f"Some two-way streets have a row for each direction, but {len(lone):,} have one row, "
            f"such as {arcs.table.where(lone[0])}. These are read as "
            f"{'one-way, as the graph has them' if kept else 'two-way'}; check their 'oneway'."
        )


class _SameStreet:
    """Tells whether two rows between the same nodes are one street."""

    def __init__(self, arcs: ArcTable) -> None:
        def texts(key: str) -> Sequence[str]:
            return arcs.table.texts(column) if (column := arcs.column(key)) else ()

        self.ids, self.lengths, self.reversed = texts("osmid"), texts("length"), texts("reversed")

    def __call__(self, first: int, second: int) -> bool:
        # A street that was joined from several has their ids and lengths, in any order.
        ids = [set(re.findall(r"\w+", self.ids[row])) for row in (first, second) if self.ids]
        try:
            lengths = [float(self.lengths[row]) for row in (first, second)]
        except (IndexError, ValueError):
            lengths = [0.0, 0.0]
        return ids[:1] == ids[1:] and math.isclose(*lengths, rel_tol=1e-4)


def _twins(
    ends: Ends, rows: Sequence[int], unordered: Bools, same: _SameStreet
) -> list[tuple[int, bool]]:
    """Each row that shares its street with another, and whether it runs as it is written."""
    waiting: dict[frozenset[str], list[int]] = defaultdict(list)
    tails, twins = ends[0], []

    def opposite(first: int, second: int) -> bool:
        if unordered[first]:  # An undirected graph writes both in the same order.
            return bool(same.reversed) and same.reversed[first] != same.reversed[second]
        return tails[first] != tails[second]

    for row in rows:
        others = waiting[frozenset((tails[row], ends[1][row]))]
        twin = next((o for o in others[-20:] if opposite(o, row) and same(o, row)), None)
        if twin is None:
            others.append(row)
        else:
            others.remove(twin)
            twins += [(twin, True), (row, tails[twin] != tails[row])]
    return twins
