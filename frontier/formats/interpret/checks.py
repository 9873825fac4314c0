"""Warnings about files that would give a plausible wrong answer."""

import re
import unicodedata
from collections.abc import Sequence

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import Notes, column_flag, listed, quoted
from frontier.formats.common.numbers import BLANKS, is_number, words_of
from frontier.formats.interpret.arc_table import ArcTable
from frontier.formats.interpret.places import Places
from frontier.model.links import connected
from frontier.model.network import Network

_MATTER = [
    role for role in headers.ARC_ROLES if role not in ("id", "tail", "head", "name", "bends")
]
# Columns that count the parallel lines which one row stands for, and lower bounds on the flow.
_COUNTS = ("parallel", "numparallel", "circuits", "numcircuits", "numberofcircuits")
_LEAST = ("lower", "lowerbound", "minflow", "flowmin", "minimumflow")


def warn_of_columns(arcs: ArcTable) -> None:
    """Warn of each column that could change the flow, but is not used."""
    used = arcs.explained.union(*(rule.columns for rule in arcs.rules.values()))
    for column in arcs.table.columns:
        if column in used or headers.factor_name(column):
            continue
        if (warning := _unused(arcs, column)) and arcs.table.filled(column):
            arcs.notes.warnings.append(f"Column {quoted(column)} {warning}")


def _unused(arcs: ArcTable, column: str) -> str:
    key, mean = headers.key(column), arcs.rules["mean"]
    per_lane = key == "lanes" and mapping.has_gmns_ends(arcs.table) and not arcs.chosen("mean")
    if (key in _COUNTS or per_lane) and not _only(arcs, column, "1"):
        product = "*".join([*mean.columns, column, *[f"{mean.factor:.15g}"] * (mean.factor != 1)])
        return (
            "is not used. If the capacity is that of each one that it counts, multiply the two "
            f"({column_flag('mean', product)})."
        )
    if key in _LEAST and not _only(arcs, column, "0"):
        return "looks like a least flow, and is not used: here an arc may always carry nothing."
    usual = headers.usual_role(column, _MATTER)
    role = usual or headers.looks_like(column)
    if role is None or key.endswith(("unit", "units")):
        return ""
    group = next((group for group in mapping.GROUPS if role in group), (role,))
    winner = arcs.role_among(group)
    if group in (mapping.DIRECTION, mapping.SERVICE) and arcs.chosen(*group):
        return ""
    if group == mapping.DIRECTION and winner and not usual:
        return ""
    if group in (mapping.PROTECTION, mapping.SERVICE) and winner and usual:
        return (
            f"is not used, because {arcs.rules[winner]} decides the same thing. If it should "
            f"decide, choose it ({column_flag(role, column)})."
        ) * (not arcs.chosen(*group))
    numeric = role in ("mean", "reverse_mean", "success") and not usual
    if numeric and not any(map(is_number, set(arcs.table.columns[column]))):
        return ""
    what = headers.role_word(role)
    return (
        f"looks like the {what} but is not used. If it is the {what}, choose it "
        f"({column_flag(role, column)})."
    )


def _only(arcs: ArcTable, column: str, value: str) -> bool:
    return set(words_of(arcs.table, column).values()) <= {value, f"{value}.0"}


def warn_of_lone_nodes(places: Places, ends: Sequence[Sequence[str]], notes: Notes) -> None:
    """Warn of nodes to which a table gives a role or a value, but that are no arc's end."""
    terminals = {*places.roles["source"], *places.roles["sink"]}
    valued = set().union(*places.values.values.values()) - terminals
    if terminals and (lone := sorted(terminals.difference(*ends))):
        notes.warnings.append(
            f"No arc touches the source or sink {listed(lone, 5)}, so no flow starts or ends "
            "there. Check that the nodes and the arcs spell it alike."
        )
    if valued and (lone := sorted(valued.difference(*ends))):
        notes.warnings.append(
            f"No arc touches the node {listed(lone, 5)}, so its capacity and cost change nothing. "
            "Check that the nodes and the arcs spell it alike."
        )


def warn_of_names(network: Network, notes: Notes) -> None:
    """Warn of node names that may be misspellings of each other, or hold several rows."""
    spellings: dict[str, str] = {}
    every = "".join(network.nodes)
    # Most networks number their nodes, and plain digits have one spelling.
    for name in () if every.isascii() and every.isdecimal() else network.nodes:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
        first = spellings.setdefault(plain.removesuffix(".").removesuffix(".0"), name)
        if first != name:
            notes.warnings.append(
                f"{quoted(first)} and {quoted(name)} are read as two nodes. If they are one, "
                "spell them alike."
            )
            break
    # Among towns, NA may be a name. Among numbers, it is what R and pandas write for a gap.
    words = [name for name in network.nodes if not name.removesuffix(".0").isdecimal()]
    if 0 < len(words) < len(network.nodes) and BLANKS.issuperset(map(str.casefold, words)):
        notes.warnings.append(
            f"{quoted(words[0])} is read as a node, which joins every arc that has it as an end. "
            "If it marks a missing end, name that node or remove those rows."
        )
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
