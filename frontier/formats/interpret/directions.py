"""Which way each arc runs, by whatever the file has to say about it."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from frontier.formats.common import codes, headers, mapping
from frontier.formats.common.codes import BACKWARD, BOTH, CLOSED, FORWARD
from frontier.formats.common.notes import column_flag, counted, quoted
from frontier.formats.common.numbers import read_numbers, words_of
from frontier.formats.common.table import Document
from frontier.formats.interpret import streets
from frontier.formats.interpret.arc_table import ArcTable, Ends
from frontier.model.arrays import Bools, Floats
from frontier.model.errors import InputError
from frontier.model.network import Network

# Words in a header that suggest things which carry flow either way.
_LINES_AND_PIPES = re.compile(
    r"[ft]?bus\d?|lines?|pipes?|pipeline|cables?|circuits?|branch|diameter|roughness|voltage|kv"
    r"|mva|mw|reactance|rate[abc]|fib(re|er)|conductor|substation"
)
# osm2po closes a direction with this cost, where pgRouting itself has a negative one.
_IMPASSABLE = 1e6
_ALWAYS_ONE_WAY = ("TNTP", "DIMACS")


@dataclass(frozen=True, slots=True)
class Directions:
    """One entry a row.

    `swapped` rows hold their ends in another order than the file meant, as undirected graphs do.
    `ways` are those of `codes`, seen from the tail after that swap. If `loose`, nothing outranks
    a capacity for the way back.
    """

    ways: Floats
    swapped: Bools
    loose: bool = False


def read_directions(arcs: ArcTable, ends: Ends) -> Directions:
    """Go by the user's rule, or else by the best evidence, and note the reason."""
    swapped = streets.swapped_ends(arcs, ends)
    role = arcs.role_among(mapping.DIRECTION)
    chosen = arcs.chosen(*mapping.DIRECTION)
    if not chosen and streets.are_streets(arcs):
        return Directions(streets.read_ways(arcs, ends, swapped), swapped)
    if role:
        ways = _by_rule(arcs, role)
        if not chosen:
            _warn_of_rivals(arcs, role, ways)
            _warn_of_numbered_sides(arcs, role, ways, ends)
        own = not chosen and headers.key(arcs.rules[role].columns[0]) in ("directed", "isdirected")
        return Directions(ways, swapped, loose=own)
    if not chosen and "reverse_mean" not in arcs.rules:
        for read in (_by_travel_costs, _by_gmns_flag):
            if (found := read(arcs, ends)) is not None:
                return Directions(found, swapped)
    return Directions(np.full(len(arcs.table), FORWARD), swapped, loose=True)


def are_stated(document: Document, guessed: Collection[str]) -> bool:
    """Whether a file says which way its arcs run. `guessed` are the roles that its columns fit."""
    keys = mapping.by_keys(document.arcs).keys()
    return (
        bool(document.directed or document.format in _ALWAYS_ONE_WAY)
        or any(role in guessed for role in (*mapping.DIRECTION, "reverse_mean"))
        or not keys.isdisjoint(("oneway", "reversecost", "dirflag"))
        or streets.have_tags(document.arcs)
    )


def explain_silence(arcs: ArcTable, network: Network) -> None:
    """Say that arcs are one-way because nothing says otherwise, and warn if that is unlikely."""
    if arcs.document.format in _ALWAYS_ONE_WAY:
        arcs.reasons.append(f"In {arcs.document.format}, every arc is one-way.")
        return
    start, end = (arcs.rules[role] for role in ("tail", "head"))
    how = f"from {start} to {end}"
    if arcs.document.spans and start.columns == ("tail",):
        how = "as its line was drawn"
    offer = "make every arc two-way (--column directed=false)."
    if arcs.chosen(*mapping.DIRECTION):
        arcs.reasons.append(f"No direction is read, so each arc runs only {how}.")
        return
    arcs.reasons.append(
        f"The file gives no direction, so each arc runs only {how}. You can {offer}"
    )
    if arcs.document.format in ("Edge list", "Node-link JSON"):
        arcs.notes.warnings.append(
            f"{arcs.table.name} does not say whether its graph is directed, so each arc runs only "
            f"{how}. If the graph is undirected, {offer}"
        )
        return
    hints = [
        column
        for column in arcs.table.columns
        if any(
            map(
                _LINES_AND_PIPES.fullmatch,
                (*headers.words(column), headers.key(column), headers.unit(column).casefold()),
            )
        )
    ]
    if hints and 2 * _opposed(network.tail, network.head).sum() <= len(network.ids):
        arcs.notes.warnings.append(
            f"Column {quoted(hints[0])} suggests lines or pipes, which usually carry flow either "
            f"way. The file gives no direction, so each is read as directed, {how} only. If they "
            f"run both ways, {offer}"
        )


def warn_of_double_counting(arcs: ArcTable, network: Network) -> None:
    """Warn if every two-way arc is also stored the other way round."""
    both = np.flatnonzero(~network.directed & (network.tail_index != network.head_index)).tolist()
    rows = Counter((network.tail[a], network.head[a], network.mean[a]) for a in both)
    if rows and all(rows[head, tail, mean] == n for (tail, head, mean), n in rows.items()):
        arcs.notes.warnings.append(
            f"Each two-way arc, such as {quoted(network.ids[both[0]])}, also stands in the file "
            "with its ends the other way round, so its capacity counts twice. If each row is one "
            "direction of a road, read the rows as one-way (--column directed=true)."
        )


def _by_rule(arcs: ArcTable, role: str) -> Floats:
    rule, table = arcs.rules[role], arcs.table
    if not rule.columns:
        one_way = bool(rule.factor) != (role == "undirected")
        kind = "one-way (directed)" if one_way else "two-way (undirected)"
        arcs.reasons.append(f"Every arc is {kind}, by choice.")
        return np.full(len(table), FORWARD if one_way else BOTH)
    column = rule.columns[0]
    ways = codes.read_ways(table, column, role)
    own = "the matrix" if arcs.document.format == "Adjacency matrix" else "the graph itself"
    source = own if column == "directed" and arcs.is_graph else f"column {rule}"
    arcs.reasons.append(f"They follow {source}.")
    is_oneway = role == "directed" and headers.key(column) == "oneway"
    if is_oneway and not arcs.chosen(role):
        streets.warn_of_letters(arcs, column)
    if (blank := np.isnan(ways)).any():
        words = set(words_of(table, column).values())
        # OpenStreetMap and Esri leave two-way roads blank, as does a column of ticks.
        usual = words <= {"yes", "no", "-1"} or BOTH not in ways
        two_way = (is_oneway and usual) or not words.isdisjoint(("ft", "tf"))
        ways[blank] = streets.blank_way(arcs, column, blank, two_way=two_way, doubt=is_oneway)
    return ways


def _warn_of_rivals(arcs: ArcTable, role: str, ways: Floats) -> None:
    """Warn of each other column of directions that disagrees with the one that was taken."""
    winner = arcs.rules[role]
    for column in arcs.table.columns:
        offered = headers.usual_role(column, mapping.DIRECTION)
        if offered == "direction" and not codes.are_ways(arcs.table, column):
            arcs.explained.add(column)  # Points of the compass, most likely.
            continue
        if not offered and codes.are_kinds(arcs.table, column):
            offered = "direction"
        if not offered or column in winner.columns:
            continue
        arcs.explained.add(column)
        try:
            theirs = codes.read_ways(arcs.table, column, offered)
            agrees = bool((np.isnan(theirs) | (theirs == ways)).all())
        except InputError:
            agrees = False
        if not agrees:
            own = "the graph itself" if arcs.is_graph else winner
            arcs.notes.warnings.append(
                f"Column {quoted(column)} is not used, because {own} gives other directions. "
                f"If it should decide, choose it ({column_flag(offered, column)})."
            )
    arcs.explained.add(arcs.column("dirflag") or "")  # It only says how the line was drawn.


def _warn_of_numbered_sides(arcs: ArcTable, role: str, ways: Floats, ends: Ends) -> None:
    """Timetables number a route's two directions 0 and 1, where models mean both and forward."""
    if role != "direction" or set(ways.tolist()) != {BOTH, FORWARD}:
        return
    column = arcs.rules[role].columns[0]
    if "0" in words_of(arcs.table, column).values() and _opposed(*ends)[ways == BOTH].all():
        arcs.notes.warnings.append(
            f"In column {quoted(column)}, 0 is read as two-way, although each such arc has another "
            "that runs the other way. If 0 and 1 only tell those apart, read every arc as one-way "
            "(--column directed=true)."
        )


def _by_travel_costs(arcs: ArcTable, _: Ends) -> Floats | None:
    """In pgRouting, a direction exists unless its cost of travel is negative."""
    if (costs := _travel_costs(arcs)) is None:
        return None
    there, back = ((cost >= 0) & (cost != _IMPASSABLE) for cost in costs)
    arcs.reasons.append(
        "As in pgRouting, an arc runs each way whose 'cost' or 'reverse_cost' is not negative."
    )
    arcs.explained.update(c for c in arcs.table.columns if headers.key(c) == "oneway")
    return np.select([there & back, there, back], [BOTH, FORWARD, BACKWARD], CLOSED)


def mend_travel_costs(arcs: ArcTable) -> None:
    """Take pgRouting's cost from the direction that exists, and warn that it is one of travel."""
    column, back = arcs.column("cost"), arcs.column("reversecost")
    if not (column and back) or (costs := _travel_costs(arcs)) is None:
        return
    arcs.explained.add(back)
    if "cost" not in arcs.rules or column not in arcs.rules["cost"].columns:
        arcs.explained.add(column)
        return
    arcs.put(column, np.where(costs[0] < 0, np.maximum(costs[1], 0), costs[0]).tolist())
    if not arcs.chosen("cost"):
        arcs.notes.warnings.append(
            f"In pgRouting, {quoted(column)} and {quoted(back)} are costs of travel. Here the "
            "first is read as the cost of removal, or the second where the first is negative. If "
            "they are not that, let every arc cost 1 (--column cost=1)."
        )


def _travel_costs(arcs: ArcTable) -> list[Floats] | None:
    if not mapping.is_pgrouting(arcs.table):
        return None
    columns = [arcs.column(key) or "" for key in ("cost", "reversecost")]
    try:
        numbers = read_numbers(arcs.table, columns, arcs.options.decimal, arcs.notes)
    except InputError:
        return None
    return [numbers[column].values for column in columns]


def _by_gmns_flag(arcs: ArcTable, ends: Ends) -> Floats | None:
    """GMNS's ``dir_flag`` says how a line was drawn; 0 is "undirected, or no geometry"."""
    if not (column := arcs.column("dirflag")) or not codes.are_ways(arcs.table, column):
        return None
    flags = codes.read_ways(arcs.table, column, "direction")
    arcs.explained.add(column)
    arcs.reasons.append(
        f"As in GMNS, a link is one-way unless its {quoted(column)} is 0 and no other link with 0 "
        "runs the other way."
    )
    zero = np.flatnonzero(flags == BOTH)
    ways = np.full(len(flags), FORWARD)
    ways[zero[~_opposed(*([names[row] for row in zero.tolist()] for names in ends))]] = BOTH
    if len(zero):
        arcs.notes.warnings.append(
            f"In GMNS, a {quoted(column)} of 0 ({counted(len(zero), 'link')}) means that a link is "
            f"undirected or that it has no geometry; two-way is assumed for "
            f"{(ways == BOTH).sum():,}. If all links are one-way, say so (--column directed=true)."
        )
    if count := int((flags == BACKWARD).sum()):
        arcs.notes.warnings.append(
            f"In GMNS, a {quoted(column)} of -1 ({counted(count, 'link')}) means only that the "
            "line was drawn backwards, so the link still runs as its ends say. If it is the flow "
            f"that runs backwards, say so ({column_flag('direction', column)})."
        )
    return ways


def _opposed(tails: Sequence[str], heads: Sequence[str]) -> Bools:
    """Where another row has the same ends the other way round."""
    stored = set(zip(tails, heads, strict=True))
    return np.array([pair in stored for pair in zip(heads, tails, strict=True)], dtype=bool)
