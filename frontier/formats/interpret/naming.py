"""Arcs' ids and names, and node ids that a file spells in two ways."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from decimal import Decimal

from frontier.formats.common import headers
from frontier.formats.common.guarding import unguard
from frontier.formats.common.notes import Notes, counted, quoted
from frontier.formats.common.numbers import BLANKS
from frontier.formats.interpret.arc_table import TABULAR, ArcTable, Ends
from frontier.model.arguments import default_ids
from frontier.model.errors import InputError

# R writes 100000 as 1e+05, and Excel shows a long id as 1.23457E+11.
_POWER = re.compile(r"[1-9](\.\d{1,15})?[eE]\+[01]\d")
_QUOTED_ITEM = re.compile(r"""'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)\"""")


def arc_ids(arcs: ArcTable, ends: Ends) -> Sequence[str]:
    """One id a row. Those made of the `ends` keep the row's order, whichever way the arc runs."""
    if "id" not in arcs.rules:
        return default_ids(*ends)
    table, column, say = arcs.table, arcs.rules["id"].columns[0], arcs.notes.assumptions.append
    ids = table.texts(column)
    if "" in ids:
        blank = counted(ids.count(""), "arc")
        say(f"Where {quoted(column)} is blank ({blank}), the id is tail->head.")
        ids = [own or usual for own, usual in zip(ids, default_ids(*ends), strict=True)]
    if len(set(ids)) == len(ids):
        return ids
    # Graph programs number parallel edges from 0, so there a repeated id is no mistake.
    if arcs.chosen("id") or (arcs.document.format in TABULAR and arcs.column("id")):
        [(name, _)] = Counter(ids).most_common(1)
        first = ids.index(name)
        raise InputError(
            f"{table.where(ids.index(name, first + 1), column)}: {quoted(name)} is also the id on "
            f"{table.unit} {table.places[first]}. Give each arc its own id, or leave the column "
            "out (--column id=)."
        )
    say(f"Values of {quoted(column)} repeat, so each arc's id is tail->head.")
    return default_ids(*ends)


def arc_names(arcs: ArcTable) -> Sequence[str] | None:
    """What people call each arc, if the file says."""
    column = arcs.rules["name"].columns[0] if "name" in arcs.rules else None
    names = arcs.table.texts(column) if column else None
    if names and arcs.document.format == "GraphML":
        names = list(map(unguard, names))  # Our own files protect outer spaces.
    if column and headers.key(column) != "name" and not arcs.chosen("name"):
        arcs.notes.assumptions.append(f"The arcs' names are those in column {quoted(column)}.")
    if not arcs.column("osmid"):
        return names
    # In OpenStreetMap, a road may have only a number, and joined stretches have several names.
    numbers = arcs.column("ref")
    spare = arcs.table.texts(numbers) if numbers and not arcs.chosen("name") else None
    if names and spare:
        return [_street(name) or _street(number) for name, number in zip(names, spare, strict=True)]
    return list(map(_street, names or spare or ())) or None


def _street(cell: str) -> str:
    if cell[:1] + cell[-1:] == "[]" and (items := _QUOTED_ITEM.findall(cell)):
        return " / ".join(sorted({single or double for single, double in items}))
    return "" if cell.casefold() in BLANKS else cell


def spelt_alike(ends: Ends, known: Iterable[str], notes: Notes) -> tuple[Ends, dict[str, str]]:
    """The ends with one spelling for each whole number, and what was respelt as what.

    `known` are the names of a node table.
    """
    tails, heads = set(ends[0]), set(ends[1])
    every = tails.union(heads, known)
    powers = sorted(name for name in every if "+" in name and _POWER.fullmatch(name))
    spelling = {name: whole for name in powers if (whole := _whole(name)) in every}
    # pandas writes a whole column as 7.0 once it has held a blank.
    for own, other in ((tails, heads), (heads, tails)):
        if all(re.fullmatch(r"\d+\.0", name) for name in own) and all(map(str.isdecimal, other)):
            spelling |= {name: name[:-2] for name in sorted(own) if name[:-2] in every}
    if rounded := next((name for name in powers if re.fullmatch(r"\d\.\d+E\+1\d", name)), None):
        notes.warnings.append(
            f"The node {quoted(rounded)} looks like a long id that a spreadsheet has rounded, so "
            "several nodes may have become one. Export the ids as text."
        )
    if not spelling:
        return ends, {}
    name, whole = next(iter(spelling.items()))
    notes.assumptions.append(
        f"{quoted(name)} and {quoted(whole)} are one number, and are read as the node "
        f"{quoted(whole)}{f'; so are {len(spelling) - 1:,} more such pairs' * (len(spelling) > 1)}."
    )
    return ([spelling.get(n, n) for n in ends[0]], [spelling.get(n, n) for n in ends[1]]), spelling


def respelt(name: str, nodes: Collection[str]) -> str:
    """`name`, or else the spelling of the same whole number that `nodes` has."""
    if name in nodes:
        return name
    whole = _whole(name) if _POWER.fullmatch(name) else name.removesuffix(".0")
    if not (whole.isascii() and whole.isdecimal() and len(whole) < 21):
        return name
    power = re.sub(r"\+(\d)$", r"+0\1", f"{Decimal(whole).normalize():e}")
    return next((other for other in (whole, power) if other in nodes), name)


def _whole(power: str) -> str:
    return f"{Decimal(power):f}"
