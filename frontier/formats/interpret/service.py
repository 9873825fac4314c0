"""Arcs that the file lists, but marks as out of service."""

import numpy as np

from frontier.formats.common import codes, headers, mapping
from frontier.formats.common.notes import column_flag, counted, quoted
from frontier.formats.common.numbers import words_of
from frontier.formats.interpret.arc_table import ArcTable
from frontier.model.arrays import Bools
from frontier.model.errors import InputError


def in_service(arcs: ArcTable) -> Bools:
    """False for each row that a column marks as out of service."""
    every = np.ones(len(arcs.table), dtype=bool)
    if (role := arcs.role_among(mapping.SERVICE)) is None:
        return every
    column, chosen = arcs.rules[role].columns[0], arcs.chosen(role)
    try:
        states = codes.read_service(arcs.table, column, role)
    except InputError as error:
        arcs.give_up(role, error)
        return every
    out = states == 0
    if not chosen and out.any() and (doubt := _doubt(arcs, column, out)):
        arcs.notes.warnings.append(
            f"Column {quoted(column)} is not used, because {doubt}. If it says which arcs are in "
            f"service, choose it ({column_flag(role, column)})."
        )
        return every
    if out.any():
        reason = f"By {quoted(column)}, out of service: {counted(int(out.sum()), 'arc')}."
        arcs.reasons.append(reason)
        if not chosen and headers.key(column) == "status" and not arcs.is_electric:
            arcs.notes.warnings.append(
                f"{reason} They are left out. If the column means something else, leave it out "
                f"instead (--column {role}=)."
            )
    if role == "in_service" and (blank := int(np.isnan(states).sum())):
        sentence = f"Where {quoted(column)} is blank ({counted(blank, 'arc')}), it is in service."
        # With nothing but ticks, the blanks may be what is out of service.
        (arcs.notes.assumptions if out.any() else arcs.notes.warnings).append(sentence)
    return ~out


def _doubt(arcs: ArcTable, column: str, out: Bools) -> str:
    if out.all():
        return "it would leave no arc in service"
    words = {headers.key(column), *words_of(arcs.table, column).values()}
    if arcs.is_electric and not words.isdisjoint(("open", "isopen", "closed", "isclosed")):
        return "a closed switch carries power, while a closed road carries nothing"
    return ""
