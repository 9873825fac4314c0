"""The units of flow and of cost that a table states. Nothing is ever converted."""

import re
from collections.abc import Mapping

from frontier.formats.common import headers
from frontier.formats.common.notes import quoted
from frontier.formats.common.numbers import CURRENCY, Numbers
from frontier.formats.interpret.arc_table import ArcTable

# What else stands in a header's brackets: a year, the number of a repeated header, a remark.
_NO_UNIT = re.compile(r"[\d\s/-]*|%|mean|avg\.?|average|max\.?|est\.?|estimated?|approx\.?|total")
_ENDING = re.compile(r"(?:_|\b)(mw|mva|gw|kw|gbps|mbps|vph|vpd|tpd|mgd|bpd|teu)$", re.IGNORECASE)
_SPELLING = {"gbps": "Gbps", "mbps": "Mbps", "kw": "kW", "vph": "vph", "vpd": "vpd"}


def read_units(arcs: ArcTable, numbers: Mapping[str, Numbers]) -> tuple[str, str]:
    """The unit of flow and the unit of cost; either may be empty."""
    found = []
    for role, kind in (("mean", "flow"), ("cost", "cost")):
        unit = _unit_of(arcs, role, numbers)
        # Our own exports keep the released headers, and state the units in columns of their own.
        column = arcs.column(f"{kind}unit")
        stated = set(arcs.table.texts(column)) - {""} if column else set()
        if len(stated) > 1:
            arcs.notes.warnings.append(
                f"Column {quoted(column)} gives several units, and nothing is converted. Write "
                f"every {kind} in one unit."
            )
        elif role in arcs.rules and arcs.rules[role].factor == 1 and arcs.rules[role].columns:
            unit = unit or "".join(stated) or getattr(arcs.document, f"{kind}_unit")
        found.append(unit)
    _warn_of_mixed_units(arcs, numbers)
    return found[0], found[1]


def _unit_of(arcs: ArcTable, role: str, numbers: Mapping[str, Numbers]) -> str:
    """A product or a multiple of a column is no longer in the column's unit."""
    rule = arcs.rules.get(role)
    if rule is None or len(rule.columns) != 1 or rule.factor != 1:
        return ""
    [column] = rule.columns
    cells = numbers.get(column)
    sign, ending = re.search(rf"(?<![^\W_]){CURRENCY}$", column), _ENDING.search(column)
    for unit in (
        headers.unit(column),
        arcs.units.get(column, "").strip("()[]"),
        cells.currency or cells.unit if cells else "",
        sign[0] if sign else "",
        _SPELLING.get(ending[1].lower(), ending[1].upper()) if ending else "",
    ):
        if not _NO_UNIT.fullmatch(unit.casefold()):
            return unit.removeprefix("in ")
    return ""


def _warn_of_mixed_units(arcs: ArcTable, numbers: Mapping[str, Numbers]) -> None:
    first = _unit_of(arcs, "mean", numbers)
    for role in ("sd", "reverse_mean", "reverse_sd"):
        other = _unit_of(arcs, role, numbers)
        if first and other and first.casefold() != other.casefold():
            arcs.notes.warnings.append(
                f"The capacity is in {quoted(first)} but the {headers.role_word(role)} in "
                f"{quoted(other)}, and neither is converted. Multiply one by a factor "
                f"(--column '{role}=NAME*0.001')."
            )
