"""The nodes' own capacities, costs and chances, from a node table or from an arc table's ends."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from frontier.formats.common import headers, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, column_flag, counted, quoted
from frontier.formats.common.numbers import is_number
from frontier.formats.common.options import Options
from frontier.formats.common.table import Table
from frontier.formats.interpret.arc_table import ArcTable, misfit
from frontier.formats.interpret.values import read_field
from frontier.model.errors import InputError
from frontier.model.fields import NODE_FIELDS
from frontier.model.junctions import make_removable
from frontier.model.network import Network

_BY_COLUMN = {declared.column: declared for declared in NODE_FIELDS}


@dataclass(slots=True)
class NodeValues:
    """For each field's attribute, the value of each node that has one."""

    values: dict[str, dict[str, Any]] = field(default_factory=dict)

    def add_table(self, table: Table, names: Sequence[str], options: Options, notes: Notes) -> None:
        """Take in a node table whose rows are the nodes `names`."""
        rules = mapping.node_rules(table, options.columns)
        for role, rule in rules.items():
            if len(rule.columns) != 1 or rule.factor != 1:
                notes.assumptions.append(f"Each node's {headers.role_word(role)} is {rule}.")
            try:
                self._add(table, names, role, rule, options, notes)
            except InputError as error:
                if role in options.columns:
                    raise
                notes.warnings.append(misfit(role, rule, error))
        _warn_of_plain_columns(table, rules, options, notes)

    def add_ends(self, arcs: ArcTable, ends: Iterable[Sequence[str]]) -> None:
        """Take in columns such as ``tail_node_cost``, which let an arc table stand alone."""
        for end, names in zip(("tail", "head"), ends, strict=True):
            for role in _BY_COLUMN:
                if column := arcs.column(headers.key(end + role)):
                    arcs.explained.add(column)
                    rule = Rule((column,))
                    try:
                        self._add(arcs.table, names, role, rule, arcs.options, arcs.notes)
                    except InputError as error:
                        arcs.notes.warnings.append(misfit(role, rule, error))

    def of(self, nodes: Iterable[str]) -> dict[str, Any]:
        """The fields as `Network` takes them."""
        return {
            declared.attribute: [known.get(node, declared.default) for node in nodes]
            for declared in NODE_FIELDS
            if (known := self.values.get(declared.attribute))
        }

    def _add(
        self,
        table: Table,
        names: Sequence[str],
        role: str,
        rule: Rule,
        options: Options,
        notes: Notes,
    ) -> None:
        declared = _BY_COLUMN[role]
        values = read_field(table, declared, rule, options, notes)
        found: dict[str, Any] = {}
        for row, (name, value) in enumerate(zip(names, np.asarray(values).tolist(), strict=True)):
            if value != declared.default and found.setdefault(name, value) != value:
                raise InputError(
                    f"{table.where(row)} gives node {quoted(name)} a second {role}; keep one."
                )
        self.values.setdefault(declared.attribute, {}).update(found)


def make_junctions_removable(network: Network, cost: float, notes: Notes) -> Network:
    """Give `cost` to each junction that has no cost of its own, and say so."""
    changed = make_removable(network, cost)
    count = int((changed.node_cost != network.node_cost).sum())
    own = int(np.isfinite(network.node_cost).sum())
    notes.assumptions.append(
        f"Every junction can be removed: {counted(count, 'node')} at a cost of {cost:.15g}"
        f"{f', beside {own:,} with a cost of their own' * bool(own)}. Sources, sinks and zones "
        "are not junctions."
    )
    return changed


def _warn_of_plain_columns(
    table: Table, rules: Mapping[str, Rule], options: Options, notes: Notes
) -> None:
    """A plain ``capacity`` or ``cost`` may mean anything in a node table, so it is only offered."""
    used = {column for rule in rules.values() for column in rule.columns}
    for column in table.columns:
        if column in used:
            continue
        role = headers.usual_role(column, ("mean", "sd", "cost", "success", "defence_cost"))
        if not role and {"supply", "demand"}.intersection(headers.words(column)):
            role = "mean"
        role = role or headers.looks_like(column)
        if role == "in_service" or headers.usual_role(column, mapping.SERVICE):
            if len(set(table.columns[column])) > 1:
                notes.warnings.append(
                    f"Column {quoted(column)} of the nodes is not used, so every node is in "
                    "service. To close a node, give it a node_mean of 0."
                )
        elif (
            (role := f"node_{role}") in _BY_COLUMN
            and role not in options.columns
            and any(map(is_number, set(table.columns[column])))
        ):
            notes.warnings.append(
                f"Column {quoted(column)} of the nodes is not used. If it is each node's "
                f"{headers.role_word(role)}, choose it ({column_flag(role, column)})."
            )
