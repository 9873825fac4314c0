"""The values of a field that a table may leave out, read by the field's own declaration."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, Question, counted, quoted
from frontier.formats.common.numbers import Numbers, read_flags, read_numbers
from frontier.formats.common.options import DROP, Options
from frontier.formats.common.table import Table
from frontier.model.arrays import Floats
from frontier.model.errors import InputError
from frontier.model.fields import LARGEST, SMALLEST, Field, Kind, Line


def read_field(
    table: Table,
    field: Field,
    rule: Rule,
    options: Options,
    notes: Notes,
    peers: Sequence[str] = (),
) -> Any:
    """One value a row, and the field's default for a blank. A misfit is an `InputError`.

    `peers` are columns of numbers that may show which decimal mark the table uses.
    """
    if field.kind is Kind.TEXT:
        return table.texts(rule.columns[0])
    if field.kind is Kind.LINE:
        return [_line(table, row, rule.columns[0]) for row in range(len(table))]
    if field.kind is Kind.FLAG:
        values = read_flags(table, rule.columns[0])
    else:
        values = read_amount(table, field, rule, options, notes, peers)
    if (blank := np.isnan(values)).any() and not field.may_be_blank:
        default = field.infinite if field.default == math.inf else f"{field.default:g}"
        rows = counted(int(blank.sum()), field.of)
        notes.assumptions.append(f"Where {rule} is blank ({rows}), it is taken as {default}.")
    return np.where(blank, field.default, values)


def read_amount(
    table: Table,
    field: Field,
    rule: Rule,
    options: Options,
    notes: Notes,
    peers: Sequence[str] = (),
    *,
    signed: bool = False,
) -> Floats:
    """The numbers of `rule`, NaN where blank. Only if `signed` may any be negative."""
    said = Notes()  # Nothing is said of a column that turns out not to fit.
    numbers = _numbers(table, rule.columns, peers, options.decimal, said)
    values = np.full(len(table), rule.factor)
    for column in rule.columns:
        part = numbers[column].values
        chance = field.kind is Kind.CHANCE
        if numbers[column].unit == "%" or (chance and "%" in column and (part > 1).any()):
            if not chance:
                raise InputError(
                    f"{table.name}, column {quoted(column)} holds percentages; write amounts."
                )
            part = part / 100
        elif "%" in column and not chance:
            raise InputError(
                f"{table.name}, column {quoted(column)} is in per cent; write amounts."
            )
        with np.errstate(all="ignore"):
            values = values * part
    fill = options.blank.get(field.column, DROP).strip()
    if fill.casefold() != DROP and (blank := np.isnan(values)).any():
        values = np.where(blank, float(fill), values)
        rows = counted(int(blank.sum()), field.of)
        said.assumptions.append(f"Where {rule} is blank ({rows}), it is taken as {fill}.")
    _check(table, field, rule, np.abs(values) if signed else values)
    notes.assumptions += said.assumptions
    return values


def _numbers(
    table: Table, columns: Sequence[str], peers: Sequence[str], decimal: str | None, notes: Notes
) -> dict[str, Numbers]:
    """The peers are read again only if the columns leave their decimal mark in doubt."""
    alone = Notes()
    try:
        numbers = read_numbers(table, columns, decimal, alone)
        if not (peers and any("--decimal" in text for text in alone.assumptions)):
            notes.assumptions += alone.assumptions
            return numbers
    except Question:
        pass
    return read_numbers(table, [*columns, *peers], decimal, notes)


def _check(table: Table, field: Field, rule: Rule, values: Floats) -> None:
    if field.kind is Kind.CHANCE:
        fine, remedy = (values > 0) & (values <= 1), "a chance above 0 and up to 1, such as 0.75"
    else:
        fine = (values == 0) | (values >= SMALLEST) & (values <= LARGEST)
        fine |= (values == math.inf) & bool(field.infinite)
        remedy = "a number >= 0"
        remedy += f", or inf for {field.infinite}" if field.infinite else " that is finite"
    if (wrong := ~fine & ~np.isnan(values)).any():
        row = int(wrong.argmax())
        where = table.where(row, rule.columns[0] if rule.columns else None)
        raise InputError(f"{where}: {values[row]:g} is out of range; use {remedy}.")


def _line(table: Table, row: int, column: str) -> Line:
    """Points as our own tables spell them: ``(4.5 51, 4.6 51.2)``."""
    cell = str(table.columns[column][row])
    try:
        if cell and not re.fullmatch(r"\(.*\)", cell):
            raise ValueError(cell)
        pairs = [point.split() for point in cell[1:-1].split(",") if point]
        points = tuple((float(x), float(y)) for x, y in pairs)
        if math.isfinite(sum(map(sum, points))):
            return points
    except ValueError:
        pass
    raise InputError(
        f"{table.where(row, column)}: {quoted(cell)} is no list of points; write (x y, x y)."
    )
