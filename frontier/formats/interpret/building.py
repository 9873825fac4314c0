"""From a parsed document to a network: the one path that every format takes."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from frontier.formats.common import headers, mapping
from frontier.formats.common.codes import BACKWARD, BOTH
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, Question, ask, quoted
from frontier.formats.common.options import Options
from frontier.formats.common.table import Document, Table
from frontier.formats.interpret import bends, checks, directions, naming, street_lanes, tally, units
from frontier.formats.interpret.amounts import Amounts, read_amounts
from frontier.formats.interpret.arc_table import (
    TABULAR,
    ArcTable,
    Ends,
    keep_arc_rows,
    with_own_directions,
)
from frontier.formats.interpret.directions import Directions
from frontier.formats.interpret.places import Places
from frontier.formats.interpret.service import in_service
from frontier.formats.interpret.values import read_field
from frontier.model.arrays import Bools
from frontier.model.errors import InputError
from frontier.model.fields import ARC_FIELDS, Kind
from frontier.model.network import Network
from frontier.model.scenario import Scenario


def build(document: Document, nodes: Table | None, options: Options, notes: Notes) -> Scenario:
    """The network as the file has it, with the file's own sources, sinks and units.

    `nodes` is a second file's table. What is assumed or looks wrong goes to `notes`.
    """
    arcs = _arc_table(document, options, notes)
    tails, heads = (arcs.table.texts(arcs.rules[end].columns[0]) for end in ("tail", "head"))
    ids = naming.arc_ids(arcs, (tails, heads))
    listed = _node_names(document.nodes)
    ends, spelling = naming.spelt_alike((tails, heads), listed, notes)

    found = directions.read_directions(arcs, ends)
    directions.mend_travel_costs(arcs)
    street_lanes.count_lanes(arcs, found.ways)
    amounts = read_amounts(arcs, found, in_service(arcs))
    if not amounts.kept.any():
        raise InputError(f"{arcs.table.name} has no arcs to read; it needs one row an arc.")
    fields: dict[str, Any] = {**amounts.fields, "directed": amounts.ways != BOTH}
    fields["names"] = naming.arc_names(arcs)
    fields |= _other_fields(arcs, amounts, fields)

    places = _places(arcs, ends, spelling, nodes)
    backward = amounts.ways == BACKWARD
    tails, heads = _turned(ends, found.swapped ^ backward)
    if fields.get("bends") is not None:
        pairs = zip(fields["bends"], backward.tolist(), strict=True)
        fields["bends"] = [line[::-1] if turn else line for line, turn in pairs]
    elif arcs.document.bends and places.fit_lines:
        fields["bends"] = bends.from_tail(arcs.document, tails, heads, places.spots)

    fields |= {"tail": tails, "head": heads, "ids": ids}
    network = Network(
        **{name: _kept(values, amounts.kept) for name, values in fields.items()},
        **places.values.of(places.nodes),
        factors=amounts.factors,
        nodes=places.nodes,
        sources=document.sources or places.roles["source"] or _usual("s", document, places),
        sinks=document.sinks or places.roles["sink"] or _usual("t", document, places),
        zones=[*document.zones, *places.roles["zone"]],
        coordinates=places.coordinates(notes),
        geographic=places.geographic,
    )
    if found.loose and not arcs.role_among((*mapping.DIRECTION, "reverse_mean")):
        directions.explain_silence(arcs, network)
    directions.warn_of_double_counting(arcs, network)
    dropped, why = document.left_out
    tally.note(network, int((~amounts.kept).sum()) + dropped, [*arcs.reasons, *why], notes)
    checks.warn_of_columns(arcs)
    flow_unit, cost_unit = units.read_units(arcs, amounts.numbers)
    return Scenario(network, flow_unit=flow_unit, cost_unit=cost_unit)


def _arc_table(document: Document, options: Options, notes: Notes) -> ArcTable:
    table = document.arcs
    if not table.columns or (not table and document.format not in TABULAR):
        raise InputError(f"{table.name} has no arcs; give a file with at least one.")
    document = street_lanes.with_lanes_each_way(with_own_directions(document), options)
    rules, questions = mapping.rules_and_questions(document.arcs, options.columns)
    if questions:
        ask([*questions, *_later_questions(ArcTable(document, rules, options, Notes()))])
    arcs = ArcTable(document, rules, options, notes)
    keep_arc_rows(arcs)
    return arcs


def _later_questions(arcs: ArcTable) -> list[Question]:
    """What the columns that are known would ask next, so that all is asked at once."""
    arcs.rules.setdefault("mean", Rule())
    rows = len(arcs.table)
    try:
        if {"tail", "head"} <= arcs.rules.keys():
            keep_arc_rows(arcs)
            rows = len(arcs.table)
            serving = in_service(arcs)
        else:
            serving = np.ones(rows, dtype=bool)
        read_amounts(arcs, Directions(np.ones(rows), np.zeros(rows, dtype=bool)), serving)
    except Question as question:
        return [question]
    except InputError:
        pass  # It comes up again once the questions are answered.
    return []


def _other_fields(arcs: ArcTable, amounts: Amounts, done: dict[str, Any]) -> dict[str, Any]:
    """Every field that needs no rule of its own."""
    found, table = {}, arcs.table
    for field in ARC_FIELDS:
        if field.attribute in done or (rule := arcs.rules.get(field.column)) is None:
            continue
        try:
            found[field.attribute] = read_field(
                table, field, rule, arcs.options, arcs.notes, list(amounts.numbers)
            )
        except InputError as error:
            arcs.give_up(field.column, error)
            continue
        if field.kind is not Kind.LINE and rule != Rule((field.column,)):
            arcs.notes.assumptions.append(
                f"Each arc's {headers.role_word(field.column)} is {rule}."
            )
    return found


def _turned(ends: Ends, turn: Bools) -> Ends:
    if not turn.any():
        return ends
    tails, heads = list(ends[0]), list(ends[1])
    for row in np.flatnonzero(turn).tolist():
        tails[row], heads[row] = heads[row], tails[row]
    return tails, heads


def _kept(values: Any, kept: Bools) -> Any:
    if values is None or kept.all():
        return values
    return values[kept] if isinstance(values, np.ndarray) else list(compress(values, kept))


def _node_names(table: Table | None) -> Sequence[str]:
    column = mapping.guess_node_columns(table, {}).get("node") if table else None
    return table.texts(column) if table and column else ()


def _places(arcs: ArcTable, ends: Ends, spelling: dict[str, str], nodes: Table | None) -> Places:
    document, options, notes = arcs.document, arcs.options, arcs.notes
    places = Places(spelling=spelling)
    if document.nodes:
        own = options if nodes is None else Options(decimal=options.decimal)
        places.add_table(document.nodes, own, notes)
    if document.spans:
        places.add_lines(document, ends)
    places.add_ends(arcs.table, ends, options, notes)
    places.values.add_ends(arcs, ends)
    if nodes is not None:
        _add_node_file(places, nodes, document, options, notes)
    elif not document.nodes and (
        idle := [role for role in headers.NODE_ROLES if options.columns.get(role)]
    ):
        notes.warnings.append(
            f"The column chosen for {quoted(idle[0])} is not used: there is no table of nodes. "
            + "Make every junction removable (--node-cost 1)." * (idle[0] == "node_cost")
            + "Add one (--nodes FILE)." * (idle[0] != "node_cost")
        )
    checks.warn_of_lone_nodes(places, ends, notes)
    return places


def _usual(name: str, document: Document, places: Places) -> tuple[str, ...]:
    name = name if name in places.nodes else document.aliases.get(name, name)
    claimed = {*document.sources, *document.sinks, *places.roles["source"], *places.roles["sink"]}
    return (name,) if name in places.nodes and name not in claimed else ()


def _add_node_file(
    places: Places, nodes: Table, document: Document, options: Options, notes: Notes
) -> None:
    known, before, warned = list(places.nodes), places.spots, len(notes.warnings)
    names = places.add_table(nodes, options, notes, document.aliases)
    if set(known).isdisjoint(names):
        sample = f", such as {quoted(names[0])}," if names else ""
        raise InputError(
            f"No node of {nodes.name}{sample} is in the network, whose nodes have names like "
            f"{quoted(known[0])}. Check the file, or its column of names (--column node=NAME)."
        )
    has_values = mapping.node_rules(nodes, options.columns) or len(notes.warnings) > warned
    if places.spots is before and not any(places.roles.values()) and not has_values:
        raise InputError(
            f"{nodes.name} has no coordinates, and no column such as node_mean or node_cost. Name "
            "its columns x and y, or lon and lat, or say which they are "
            "(--column x=NAME --column y=NAME)."
        )
    if document.bends and not bends.still_fit(before, places.spots):
        places.fit_lines = False
        notes.assumptions.append(
            f"{nodes.name} puts the nodes away from their lines, so arcs are drawn straight."
        )
