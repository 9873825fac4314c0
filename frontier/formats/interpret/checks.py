"""Warnings about files that would give a plausible wrong answer."""

import re
import unicodedata
from collections.abc import Iterable, Mapping

from frontier.formats.common import headers, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, listed, quoted
from frontier.formats.common.options import Options
from frontier.formats.common.table import Table
from frontier.model.links import connected
from frontier.model.network import Network


def warn_of_columns(
    table: Table, rules: Mapping[str, Rule], options: Options, notes: Notes
) -> None:
    """Warn of columns that seem to matter but are not used, and of units that differ."""
    used = {column for rule in rules.values() for column in rule.columns}
    for column in table.columns:
        if column in used or headers.factor_name(column):
            continue
        if rival := _rival(table, column, rules, options):
            offered, winner = rival
            notes.warnings.append(
                f"Column {quoted(column)} is not used, because {winner} decides the same thing. "
                f"If it should decide, choose it (--column {quoted(f'{offered}={column}')})."
            )
            continue
        role = headers.usual_role(column, ["mean"]) or headers.looks_like(column)
        if role == "directed" and (
            rules.keys() & set(mapping.DIRECTION) or "osmid" in table.columns
        ):
            continue
        if role and table.filled(column):
            what = "direction" if role == "directed" else role
            notes.warnings.append(
                f"Column {quoted(column)} looks like the {what} but is not used. If it is the "
                f"{what}, choose it (--column {quoted(f'{role}={column}')})."
            )
    alone = [rules[r].columns for r in ("mean", "sd") if r in rules and rules[r].factor == 1]
    units = [headers.unit(columns[0]) for columns in alone if len(columns) == 1]
    if len(units) == 2 and all(units) and units[0].casefold() != units[1].casefold():
        notes.warnings.append(
            f"The mean is in {quoted(units[0])} but the sd in {quoted(units[1])}, and neither is "
            "converted. Multiply one by a factor (--column 'sd=NAME*0.001')."
        )


def _rival(
    table: Table, column: str, rules: Mapping[str, Rule], options: Options
) -> tuple[str, Rule] | None:
    """The role of an unused column of direction or protection, and the guess that outranked it."""
    if not table.filled(column) or (headers.key(column) == "oneway" and "osmid" in table.columns):
        return None
    for group in (mapping.DIRECTION, mapping.PROTECTION):
        offered = headers.usual_role(column, group)
        winners = [rules[role] for role in group if role in rules]
        if offered and winners and options.columns.keys().isdisjoint(group):
            return offered, winners[0]
    return None


def warn_of_lone_terminals(terminals: Iterable[str], ends: Iterable[str], notes: Notes) -> None:
    """Warn of sources and sinks that a node table names, but that are no arc's end."""
    if lone := sorted(set(terminals).difference(ends)):
        notes.warnings.append(
            f"No arc touches the source or sink {listed(lone, 5)}, so no flow starts or ends "
            "there. Check that the nodes and the arcs spell it alike."
        )


def warn_of_names(network: Network, notes: Notes) -> None:
    """Warn of node names that may be misspellings of each other, or hold several rows."""
    spellings: dict[str, str] = {}
    for name in network.nodes:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
        first = spellings.setdefault(plain.removesuffix(".0"), name)
        if first != name:
            notes.warnings.append(
                f"{quoted(first)} and {quoted(name)} are read as two nodes. If they are one, "
                "spell them alike."
            )
            break
    if broken := next(filter(re.compile("[\r\n]").search, network.nodes), None):
        notes.warnings.append(
            f"The node name {quoted(broken)} runs over several lines. Check the file for a "
            "stray double quote, which would swallow rows."
        )


def warn_of_no_path(network: Network, notes: Notes) -> None:
    """Warn if there are sources and sinks, but no flow can get from the ones to the others."""
    notes.retract("No path leads from")
    if not (network.sources and network.sinks) or connected(network):
        return
    zones = ", and remember that flow cannot pass through zones" * bool(network.zones)
    notes.warnings.append(
        f"No path leads from {listed(network.sources, 3)} to {listed(network.sinks, 3)}, so the "
        "flow is 0 whatever is removed. Check the sources, the sinks and the arcs' "
        f"directions{zones}."
    )
