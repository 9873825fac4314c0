"""Streets that OSMnx stores twice, once for each direction."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from frontier.formats.common.codes import BACKWARD, BOTH, CLOSED, FORWARD
from frontier.formats.common.notes import counted
from frontier.formats.interpret.arc_table import ArcTable, Ends
from frontier.model.arrays import Bools, Floats

# A row is compared with this many others between the same nodes, so that reading stays linear.
_MOST_PARALLEL = 50


def split(arcs: ArcTable, ends: Ends, ways: Floats, swapped: Bools, unordered: Bools) -> None:
    """Where a street has a row for each direction, make each row one-way in `ways`.

    `ends` are as written, and `swapped` where the true order is the other. The rows that are
    `unordered` come from an undirected graph that does not give the true order.
    """
    tails, heads = ends
    ends_known = [
        (heads[row], tails[row]) if turn else (tails[row], heads[row])
        for row, turn in enumerate(swapped.tolist())
    ]
    two_way = [row for row in np.flatnonzero(ways == BOTH).tolist() if tails[row] != heads[row]]
    stored = {(tails[row], heads[row]) for row in two_way}
    opposed = [row for row in two_way if (heads[row], tails[row]) in stored]
    directed = arcs.graph_directed
    same = _SameStreet(arcs)
    # A directed graph made of an undirected one has every street twice, even a one-way street.
    originals: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row in np.flatnonzero(~swapped & (ways == FORWARD)).tolist():
        originals[ends_known[row]].append(row)
    copies = [
        row
        for row in np.flatnonzero(swapped & (ways == FORWARD)).tolist()
        if any(same(row, other) for other in originals[ends_known[row]][-_MOST_PARALLEL:])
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
        twin = next(
            (o for o in others[-_MOST_PARALLEL:] if opposite(o, row) and same(o, row)), None
        )
        if twin is None:
            others.append(row)
        else:
            others.remove(twin)
            twins += [(twin, True), (row, tails[twin] != tails[row])]
    return twins
