"""Which column, or product of columns, plays each role."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from frontier.formats.common import codes, headers, pairs
from frontier.formats.common.notes import Question, ask, column_flag, listed, quoted
from frontier.formats.common.numbers import is_number
from frontier.formats.common.table import Table
from frontier.model.errors import InputError, suggestion
from frontier.model.fields import FIELDS, NODE_FIELDS, Kind

# At most one role of each group is guessed, and none if the user names one.
SPREAD = ("sd", "variance", "cv")
DIRECTION = ("directed", "undirected", "direction")
PROTECTION = ("attackable", "protected")
SERVICE = ("in_service", "out_of_service")
GROUPS = (SPREAD, DIRECTION, PROTECTION, SERVICE)

AMOUNTS = ("mean", *SPREAD, "cost")
# Roles that may be a product or a constant.
_NUMERIC = {*AMOUNTS, *(f.column for f in FIELDS.values() if f.kind in (Kind.AMOUNT, Kind.CHANCE))}
_NEEDED = {"tail": "where each arc starts", "head": "where it ends", "mean": "the capacity"}
_WITH_UNIT = ("mw", "mva", "gw", "kw", "gbps", "mbps", "vph", "vpd", "tpd", "mgd", "bpd", "teu")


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
    by_key = by_keys(table)
    # These tools give "oneway" meanings of their own, which `interpret.directions` knows.
    if "osmid" in by_key or (is_pgrouting(table) and "one_way" in table.columns):
        by_key.pop("oneway", None)
    found = {role: _best(by_key, names) for role, names in headers.ARC_ROLES.items()}
    found |= _ends(table, by_key)
    for role in found.keys() - _NEEDED.keys():
        found[role] = [column for column in found[role] if table.filled(column)]
    found["mean"] = found["mean"] or _other_capacities(table, by_key)
    found["name"] = _names(table, by_key, found)
    found["direction"] = [c for c in found["direction"] if codes.are_ways(table, c)] or [
        column for column in table.columns if codes.are_kinds(table, column)
    ]
    if found["sd"] and headers.usual_role(found["sd"][0], SPREAD) == "cv":
        found |= {"sd": [], "cv": found["sd"]}
    for group in GROUPS:
        filled = [role for role in group if found[role]]
        for role in sorted(filled, key=lambda role: is_tentative(role, found[role][0]))[1:]:
            found[role] = []
    rules: dict[str, list[tuple[str, ...]]] = {
        role: [(column,) for column in columns] for role, columns in found.items() if columns
    }
    if is_gmns(table) and found["mean"] == by_key["capacity"]:
        rules["mean"] = [(column, by_key["lanes"][0]) for column in found["mean"]]
    if list(table.columns) == ["column 1", "column 2", "column 3"]:
        rules = {role: [(f"column {n}",)] for n, role in enumerate(("tail", "head", "mean"), 1)}
    return rules


def is_tentative(role: str, column: str) -> bool:
    """Whether this guess is given up, with a warning, if the column's values do not fit."""
    # An sd in per cent is guessed as the cv.
    roles = SPREAD if role in SPREAD else (role,)
    return role not in _NEEDED and not any(headers.is_sure(column, role) for role in roles)


def has_gmns_ends(table: Table) -> bool:
    """Whether the ends are named as in GMNS, whole or as a Shapefile cuts them."""
    keys = by_keys(table).keys()
    return "tonodeid" in keys and not keys.isdisjoint(("fromnodeid", "fromnode"))


def is_gmns(table: Table) -> bool:
    """Whether this is a GMNS link table, whose capacity is that of one lane."""
    return has_gmns_ends(table) and {"linkid", "capacity", "lanes"} <= by_keys(table).keys()


def is_pgrouting(table: Table) -> bool:
    """Whether this is pgRouting's edge table, with a cost of travel for each direction."""
    return {"source", "target", "cost", "reversecost"} <= by_keys(table).keys()


def arc_rules(table: Table, given: Mapping[str, str | Rule]) -> dict[str, Rule]:
    """The rule for each role that has one: the user's, or else the guess."""
    rules, questions = rules_and_questions(table, given)
    ask(questions)
    return rules


def rules_and_questions(
    table: Table, given: Mapping[str, str | Rule]
) -> tuple[dict[str, Rule], list[Question]]:
    """The rules that are known, and a question for each role that is missing or in doubt."""
    mine = {role: text for role, text in given.items() if role in headers.ARC_ROLES}
    rules = {role: parse_rule(table, role, text) for role, text in mine.items() if text}
    settled = set(mine)
    for group in GROUPS:
        if len(both := [role for role in group if role in rules]) > 1:
            raise InputError(f"Give only one of {' and '.join(both)}.")
        if settled.intersection(group):
            settled.update(group)
    # One column may be the id and the name, and the id may be any other role's column too.
    taken = {rule.columns: role for role, rule in rules.items() if rule.factor == 1}
    ties = {}
    for role, candidates in guess(table).items():
        free = [c for c in candidates if c not in taken or role == "id" or
                (role, taken[c]) == ("name", "id")]  # fmt: skip
        if role in settled or not free:
            continue
        if len(free) == 1:
            rules[role] = Rule(free[0])
        elif not is_tentative(role, free[0][0]):
            ties[role] = _tie(table, role, [columns[0] for columns in free])
    _pair_up(table, rules, settled)
    return rules, [*ties.values(), *_missing(table, rules, ties)]


def node_rules(table: Table, given: Mapping[str, str | Rule]) -> dict[str, Rule]:
    """The rule for each of the nodes' own values, such as ``node_cost``, that has one."""
    by_key, rules = by_keys(table), {}
    for role in (field.column for field in NODE_FIELDS):
        if given.get(role):
            rules[role] = parse_rule(table, role, given[role])
        elif role not in given and (columns := _best(by_key, headers.NODE_ROLES[role])):
            rules[role] = Rule((columns[0],))
    return rules


def guess_node_columns(table: Table, given: Mapping[str, str | Rule]) -> dict[str, str]:
    """The columns of a node table: "node", then "lon" and "lat" or "x" and "y" if it has them."""
    by_key = by_keys(table)
    found = {}
    for role in ("node", "lon", "lat", "x", "y"):
        if given.get(role):
            found[role] = find_column(table, str(given[role]))
        elif role not in given and (columns := _best(by_key, headers.NODE_ROLES[role])):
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
        raise Question(
            f"{table.name} has no column that names the nodes. Its columns are "
            f"{listed(table.columns)}; say which it is (--column node=NAME).",
            "column",
            "node",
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


def by_keys(table: Table) -> dict[str, list[str]]:
    """The columns under each `headers.key`."""
    by_key: dict[str, list[str]] = {}
    for column in table.columns:
        by_key.setdefault(headers.key(column), []).append(column)
    return by_key


def _best(by_key: Mapping[str, list[str]], names: Iterable[str]) -> list[str]:
    return next((by_key[name] for name in names if name in by_key), [])


def parse_rule(table: Table, role: str, text: str | Rule) -> Rule:
    """What the user means by a column's name, a product or a constant."""
    if isinstance(text, Rule):
        return text
    if (column := _lookup(table, text)) is not None:
        return Rule((column,))
    if role in (*DIRECTION, *PROTECTION) and text.casefold() in ("true", "false"):
        return Rule(factor=float(text.casefold() == "true"))
    if role not in _NUMERIC:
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


def _ends(table: Table, by_key: Mapping[str, list[str]]) -> dict[str, list[str]]:
    for tail, head in headers.END_PAIRS:
        if tail in by_key and head in by_key:
            return {"tail": by_key[tail], "head": by_key[head]}
    found = pairs.end_columns(table.columns, places_only=table.unit == "feature")
    return {"tail": [p[0] for p in found], "head": [p[1] for p in found]} if found else {}


def _other_capacities(table: Table, by_key: Mapping[str, list[str]]) -> list[str]:
    """A header such as ``capacity_mw``; or the labels of a drawing's edges, if they are numbers."""
    named = _best(by_key, (word + unit for word in ("capacity", "cap") for unit in _WITH_UNIT))
    return named or [column for column in by_key.get("label", ()) if _all_numbers(table, column)]


def _names(
    table: Table, by_key: Mapping[str, list[str]], found: Mapping[str, list[str]]
) -> list[str]:
    """The first column of names that holds any. Numbers are names only if the header says so."""
    others = {*found["tail"], *found["head"], *found["mean"]}
    for key in headers.ARC_ROLES["name"]:
        for column in by_key.get(key, ()):
            if column in others or not table.filled(column):
                continue
            if "name" in key or not (_all_numbers(table, column) or codes.are_flags(table, column)):
                return [column]
    return []


def _all_numbers(table: Table, column: str) -> bool:
    cells = set(table.columns[column]) - {""}
    return bool(cells) and all(map(is_number, cells))


def _pair_up(table: Table, rules: dict[str, Rule], settled: set[str]) -> None:
    """The way back follows the rule of the way there: ``lanes_ab*900`` has ``lanes_ba*900``."""
    for role, back in (("mean", "reverse_mean"), ("sd", "reverse_sd")):
        if role not in rules or back in settled:
            continue
        own = rules[role]
        twins = tuple(pairs.reverse_column(c, table.columns) or c for c in own.columns)
        if twins != own.columns:
            rules[back] = Rule(twins, own.factor)
        elif role in settled and back in rules and rules[back].columns != (back,):
            del rules[back]  # It belongs to a column that the user has set aside.


def _tie(table: Table, role: str, columns: list[str]) -> Question:
    return Question(
        f"{table.name}: the columns {listed(columns)} each look like the {role}. "
        f"Say which it is ({column_flag(role, columns[0])}).",
        "column",
        role,
    )


def _missing(table: Table, rules: Mapping[str, Rule], ties: Iterable[str]) -> list[Question]:
    missing = [role for role in _NEEDED if role not in rules and role not in ties]
    if (
        len(missing) == 3
        and "column 1" not in table.columns
        and (len(guess_node_columns(table, {})) == 3 or node_rules(table, {}))
    ):
        raise InputError(
            f"{table.name} is a table of nodes. Give the file of arcs; this one can then give "
            "the nodes' coordinates and values (--nodes FILE)."
        )
    if "tail" in rules and rules["tail"] == rules.get("head"):
        raise InputError(f"The tail and the head are both {rules['tail']}; change one.")
    questions = []
    for role in missing:
        choices = f" Its columns are {listed(table.columns, 30)}." * (role == missing[0])
        remedy = "Say which to use"
        if role == "mean":
            remedy = "Give a column, a column times a factor such as lanes*1800, or a constant"
        message = (
            f"{table.name} has no column for the {role} ({_NEEDED[role]}).{choices} "
            f"{remedy} (--column {role}=NAME)."
        )
        questions.append(Question(message, "column", role))
    return questions
