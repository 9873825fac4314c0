"""Which column, or product of columns, plays each role."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from frontier.formats.common import headers
from frontier.formats.common.notes import listed, quoted
from frontier.formats.common.table import Table
from frontier.model.errors import InputError, suggestion

# At most one role of each group is guessed, and none if the user names one.
SPREAD = ("sd", "variance", "cv")
DIRECTION = ("directed", "undirected")
PROTECTION = ("attackable", "protected")
AMOUNTS = ("mean", *SPREAD, "cost")


@dataclass(frozen=True, slots=True)
class Rule:
    """`factor` times the product of `columns`. With no columns, a constant."""

    columns: tuple[str, ...] = ()
    factor: float = 1.0

    def __str__(self) -> str:
        parts = [quoted(column) for column in self.columns]
        return " × ".join(parts + [f"{self.factor:.15g}"] * (self.factor != 1 or not parts))


def guess(table: Table) -> dict[str, list[tuple[str, ...]]]:
    """For each role, the best candidates among the columns. More than one is a tie."""
    by_key = _by_key(table)
    if "osmid" in by_key:  # OSMnx stores both directions of a street that is not one-way.
        by_key.pop("oneway", None)
    found = {role: _best(by_key, names) for role, names in headers.ARC_ROLES.items()}
    for tail, head in headers.END_PAIRS:
        if tail in by_key and head in by_key:
            found |= {"tail": by_key[tail], "head": by_key[head]}
            break
    for role in ("id", *SPREAD, "cost", *DIRECTION, *PROTECTION):
        found[role] = [column for column in found[role] if table.filled(column)]
    if found["sd"] and headers.usual_role(found["sd"][0], SPREAD) == "cv":
        found |= {"sd": [], "cv": found["sd"]}
    for group in (SPREAD, DIRECTION, PROTECTION):
        for role in [role for role in group if found[role]][1:]:
            found[role] = []
    rules: dict[str, list[tuple[str, ...]]] = {
        role: [(column,) for column in columns] for role, columns in found.items() if columns
    }
    if is_gmns(table) and found["mean"] == by_key["capacity"]:
        rules["mean"] = [(column, by_key["lanes"][0]) for column in found["mean"]]
    if list(table.columns) == ["column 1", "column 2", "column 3"]:
        rules = {role: [(f"column {n}",)] for n, role in enumerate(("tail", "head", "mean"), 1)}
    return rules


def is_gmns(table: Table) -> bool:
    """Whether this is a GMNS link table, whose capacity is that of one lane."""
    return {"linkid", "fromnodeid", "tonodeid", "capacity", "lanes"} <= _by_key(table).keys()


def arc_rules(table: Table, given: Mapping[str, str | Rule]) -> dict[str, Rule]:
    """The rule for each role that has one: the user's, or else the guess."""
    mine = {role: text for role, text in given.items() if role in headers.ARC_ROLES}
    rules = {role: _parse(table, role, text) for role, text in mine.items() if text}
    settled = set(mine)
    for group in (SPREAD, DIRECTION, PROTECTION):
        if len(both := [role for role in group if role in rules]) > 1:
            raise InputError(f"Give only one of {' and '.join(both)}.")
        if settled.intersection(group):
            settled.update(group)
    taken = {rule.columns for rule in rules.values() if rule.factor == 1}
    for role, candidates in guess(table).items():
        free = [columns for columns in candidates if columns not in taken or role == "id"]
        if role not in settled and free:
            _refuse_tie(table, role, [columns[0] for columns in free])
            rules[role] = Rule(free[0])
    _require(table, rules)
    return rules


def guess_node_columns(table: Table, given: Mapping[str, str | Rule]) -> dict[str, str]:
    """The columns of a node table: "node", then "lon" and "lat" or "x" and "y" if it has them."""
    by_key = _by_key(table)
    found = {}
    for role, names in headers.NODE_ROLES.items():
        if given.get(role):
            found[role] = find_column(table, str(given[role]))
        elif role not in given and (columns := _best(by_key, names)):
            found[role] = columns[0]
    if list(table.columns)[:3] == ["column 1", "column 2", "column 3"]:
        found = {"node": "column 1", "x": "column 2", "y": "column 3"} | found
    if "node" not in found:
        return {}
    planar_first = given.get("x") or given.get("y")
    for pair in (("x", "y"), ("lon", "lat")) if planar_first else (("lon", "lat"), ("x", "y")):
        if found.keys() >= set(pair):
            return {role: found[role] for role in ("node", *pair)}
    return {"node": found["node"]}


def node_columns(table: Table, given: Mapping[str, str | Rule]) -> dict[str, str]:
    """As `guess_node_columns`, but the column of names must be there."""
    if not (found := guess_node_columns(table, given)):
        raise InputError(
            f"{table.name} has no column that names the nodes. Its columns are "
            f"{listed(table.columns)}; say which it is (--column node=NAME)."
        )
    return found


def find_column(table: Table, name: str) -> str:
    """The column that the user calls `name`."""
    if (column := _lookup(table, name)) is None:
        raise InputError(
            f"{table.name} has no column {quoted(name)}.{suggestion(name, table.columns)} "
            f"Its columns are {listed(table.columns, 30)}."
        )
    return column


def _lookup(table: Table, name: str) -> str | None:
    if name in table.columns:
        return name
    folded = [column for column in table.columns if column.casefold() == name.strip().casefold()]
    return folded[0] if len(folded) == 1 else None


def _by_key(table: Table) -> dict[str, list[str]]:
    by_key: dict[str, list[str]] = {}
    for column in table.columns:
        by_key.setdefault(headers.key(column), []).append(column)
    return by_key


def _best(by_key: Mapping[str, list[str]], names: Iterable[str]) -> list[str]:
    return next((by_key[name] for name in names if name in by_key), [])


def _parse(table: Table, role: str, text: str | Rule) -> Rule:
    if isinstance(text, Rule):
        return text
    if (column := _lookup(table, text)) is not None:
        return Rule((column,))
    if role in (*DIRECTION, *PROTECTION) and text.casefold() in ("true", "false"):
        return Rule(factor=float(text.casefold() == "true"))
    if role not in AMOUNTS:
        return Rule((find_column(table, text),))
    columns, factor = [], 1.0
    for part in text.split("*"):
        try:
            factor *= float(part)
        except ValueError:
            columns.append(find_column(table, part))
    if not factor >= 0 or (columns and factor == math.inf):
        raise InputError(f"The {role} is given as {quoted(text)}; use a number >= 0.")
    return Rule(tuple(columns), factor)


def _refuse_tie(table: Table, role: str, columns: list[str]) -> None:
    if len(columns) > 1:
        raise InputError(
            f"{table.name}: the columns {listed(columns)} each look like the {role}. "
            f"Say which it is (--column {quoted(f'{role}={columns[0]}')})."
        )


def _require(table: Table, rules: Mapping[str, Rule]) -> None:
    meanings = {"tail": "where each arc starts", "head": "where it ends", "mean": "the capacity"}
    missing = [role for role in meanings if role not in rules]
    if (
        len(missing) == 3
        and "column 1" not in table.columns
        and len(guess_node_columns(table, {})) == 3
    ):
        raise InputError(
            f"{table.name} is a table of nodes. Give the file of arcs; this one can then give "
            "the nodes' coordinates (--nodes FILE)."
        )
    if missing:
        what = " or ".join(f"the {role} ({meanings[role]})" for role in missing)
        remedy = "Say which to use"
        if missing == ["mean"]:
            remedy = "Give a column, a column times a factor such as lanes*1800, or a constant"
        flags = " ".join(f"--column {role}=NAME" for role in missing)
        raise InputError(
            f"{table.name} has no column for {what}. Its columns are "
            f"{listed(table.columns, 30)}. {remedy} ({flags})."
        )
    if rules["tail"] == rules["head"]:
        raise InputError(f"The tail and the head are both {rules['tail']}; change one.")
