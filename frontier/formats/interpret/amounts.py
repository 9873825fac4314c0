"""An arc table's numbers: the mean, sd, cost, direction and loadings of each arc."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from frontier.formats.common import headers, limits, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, Question, counted, listed, quoted
from frontier.formats.common.numbers import read_flags, read_numbers
from frontier.formats.common.options import DROP, Options
from frontier.formats.common.table import Table
from frontier.model.arrays import Bools, Floats
from frontier.model.errors import InputError
from frontier.model.fields import LARGEST, SMALLEST

_INFINITE = {"mean": "unlimited", "cost": "protected"}


@dataclass(frozen=True, slots=True, kw_only=True)
class Amounts:
    """One entry a row of the table. Rows that are not `kept` hold NaN somewhere."""

    mean: Floats
    sd: Floats
    cost: Floats
    directed: Bools
    loadings: Floats
    factors: tuple[str, ...]
    kept: Bools


def read_amounts(
    table: Table, rules: Mapping[str, Rule], options: Options, notes: Notes
) -> Amounts:
    """Apply the rules, and note all that they assume."""
    return _Reader(table, rules, options, notes).amounts()


class _Reader:
    def __init__(
        self, table: Table, rules: Mapping[str, Rule], options: Options, notes: Notes
    ) -> None:
        self.table, self.rules, self.options, self.notes = table, rules, options, notes
        used = [c for role in mapping.AMOUNTS if role in rules for c in rules[role].columns]
        taken = {column for rule in rules.values() for column in rule.columns}
        named = {c: headers.factor_name(c) for c in table.columns if c not in taken}
        self.factors = {column: name for column, name in named.items() if name}
        limits.check_factors(table.name, len(table), len(self.factors))
        self.numbers = read_numbers(table, [*used, *self.factors], options.decimal, notes)
        self.gaps: list[tuple[str, Bools]] = []
        self.kept = np.ones(len(table), dtype=bool)
        self.fills = {self._fill_key(key, used): text for key, text in options.blank.items()}

    def amounts(self) -> Amounts:
        mean = self._amount("mean")
        self._need("mean", np.isnan(mean))
        sd, cost, loadings = self._sd(mean), self._cost(), self._loadings()
        directed = self._flag(mapping.DIRECTION, "directed")
        self._refuse_gaps()  # Only now is it known which rows are dropped.
        return Amounts(
            mean=mean,
            sd=sd,
            cost=cost,
            directed=directed,
            loadings=loadings,
            factors=tuple(self.factors.values()),
            kept=self.kept,
        )

    def _sd(self, mean: Floats) -> Floats:
        cv, say = self.options.cv, self.notes.assumptions.append
        limited = np.where(np.isinf(mean), 0.0, mean)
        role = next((role for role in mapping.SPREAD if role in self.rules), None)
        if role is None:
            if cv is not None:
                say(f"Each arc's sd is {100 * cv:.12g} % of its mean.")
            elif not (self.factors or self.options.covariance or self.options.exposures):
                say(
                    "No sd is given, so every capacity is certain (sd 0) and the confidence level "
                    "makes no difference. You can set sd to a share of the mean (--cv 0.3)."
                )
            return limited * (cv or 0.0)
        rule, sd = self.rules[role], self._amount(role)
        if role == "variance":
            sd = np.sqrt(sd)
        elif role == "cv" or [self.numbers[column].unit for column in rule.columns] == ["%"]:
            say(f"Each arc's sd is the share of its mean that {rule} gives.")
            sd = sd * limited
        sd[np.isnan(sd) & np.isinf(mean)] = 0.0
        blank = np.isnan(sd)
        if cv is None:
            self._need(role, blank)
        elif blank.any():
            sd[blank] = cv * limited[blank]
            arcs = counted(int(blank.sum()), "arc")
            say(f"Where {rule} is blank ({arcs}), sd is {100 * cv:.12g} % of the mean.")
        else:
            self.notes.warnings.append(
                f"The share of the mean, {cv:g}, is not used, because {rule} gives each arc's sd. "
                f"To use the share, leave that column out (--column {role}=)."
            )
        return sd

    def _cost(self) -> Floats:
        attackable = self._flag(mapping.PROTECTION, "attackable")
        if "cost" in self.rules:
            cost = self._amount("cost")
            self._need("cost", np.isnan(cost) & attackable)
        else:
            cost = np.ones(len(self.table))
            self.notes.assumptions.append(
                "No cost is given, so every arc costs 1 to remove and a budget counts arcs "
                "(--column cost=NAME)."
            )
        if not attackable.all():
            rule = next(self.rules[role] for role in mapping.PROTECTION if role in self.rules)
            arcs = counted(int((~attackable).sum()), "arc")
            self.notes.assumptions.append(f"By {rule}, {arcs} cannot be removed.")
        return np.where(attackable, cost, math.inf)

    def _loadings(self) -> Floats:
        loadings = np.zeros((len(self.table), len(self.factors)))
        for position, column in enumerate(self.factors):
            values = self.numbers[column].values
            if self.numbers[column].unit == "%":
                raise InputError(
                    f"{self.table.name}, column {quoted(column)} holds percentages; "
                    "write loadings in the unit of the capacities."
                )
            self._refuse(np.abs(values) > LARGEST, values, column, "a finite number")
            loadings[:, position] = values
        if loose := [c for c in self.factors if not c.startswith(headers.FACTOR)]:
            self.notes.assumptions.append(
                f"Read as loadings on shared causes: {listed(loose, 5)}. Rename any that is not."
            )
        if (blank := np.isnan(loadings)).any():
            self.notes.assumptions.append("A blank loading is 0: that cause leaves the arc alone.")
        return np.where(blank, 0.0, loadings)

    def _flag(self, roles: tuple[str, str], usual: str) -> Bools:
        """True where the first of two opposite roles holds, as it does if neither is given."""
        role = next((role for role in roles if role in self.rules), None)
        if role is None:
            return np.ones(len(self.table), dtype=bool)
        rule = self.rules[role]
        if not rule.columns:
            holds = bool(rule.factor) == (role == roles[0])
            self.notes.assumptions.append(f"Every arc is {usual if holds else roles[1]}.")
            return np.full(len(self.table), holds)
        flags = read_flags(self.table, rule.columns[0], role)
        if count := int(np.isnan(flags).sum()):
            arcs = counted(count, "arc")
            if role == "attackable":  # A column of ticks leaves the other rows blank.
                flags, usual = np.nan_to_num(flags), "protected"
            self.notes.assumptions.append(f"Where {rule} is blank ({arcs}), the arc is {usual}.")
        return np.isnan(flags) | (flags == (role == roles[0]))

    def _amount(self, role: str) -> Floats:
        """The values of one role, NaN where they are blank and the user gave nothing for that."""
        rule, say = self.rules[role], self.notes.assumptions.append
        if len(rule.columns) != 1 or rule.factor != 1:
            guessed = role not in self.options.columns
            say(f"Each arc's {role} is {rule}{', as GMNS states capacity per lane' * guessed}.")
        elif role != "cv" and headers.key(rule.columns[0]) not in headers.ARC_ROLES[role]:
            say(f"Each arc's {role} is its value in column {rule}.")
        values = np.full(len(self.table), rule.factor)
        for column in rule.columns:
            part = self.numbers[column].values
            self._check(role, part, column)
            if self.numbers[column].unit == "%" or (role == "cv" and "%" in column):
                part = part / 100
            part = part if column in mapping.AMOUNTS else self._filled(part, column)
            with np.errstate(all="ignore"):  # No lanes carry nothing, however much each might.
                product = values * part
            values = np.where(np.isnan(product) & ~np.isnan(values + part), 0.0, product)
        values = self._filled(values, "sd" if role in mapping.SPREAD else role, role)
        self._check(role, values, None)
        return values

    def _fill_key(self, key: str, used: list[str]) -> str:
        if key in mapping.AMOUNTS:
            return key
        if (column := mapping.find_column(self.table, key)) not in used:
            raise InputError(
                f"Blanks cannot be filled in {quoted(key)}: no mean, sd or cost is read from it."
            )
        return column

    def _filled(self, values: Floats, *keys: str) -> Floats:
        key, blank = next((key for key in keys[::-1] if key in self.fills), None), np.isnan(values)
        if key is None or not blank.any():
            return values
        text = self.fills[key].strip()
        start = f"Where {quoted(key)} is blank ({counted(int(blank.sum()), 'arc')}),"
        if text.casefold() == DROP:
            self.kept &= ~blank
            self.notes.assumptions.append(f"{start} the arc is left out.")
            return values
        fill = float(text)
        self.notes.assumptions.append(f"{start} it is taken as {fill:.15g}.")
        return np.where(blank, fill, values)

    def _check(self, role: str, values: Floats, column: str | None) -> None:
        endless = f", or inf for {_INFINITE[role]}" if role in _INFINITE else " that is finite"
        wrong = (values < 0) | (np.isinf(values) & (role not in _INFINITE))
        self._refuse(wrong, values, column, f"a {role} >= 0{endless}")
        if column is None and role != "variance":
            extreme = (values > 0) & (values < SMALLEST) | (values > LARGEST) & np.isfinite(values)
            self._refuse(extreme, values, None, f"a {role} from {SMALLEST:g} to {LARGEST:g}")

    def _refuse(self, wrong: Bools, values: Floats, column: str | None, remedy: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            where = self.table.where(row, column)
            raise InputError(f"{where}: {values[row]:g} is out of range; use {remedy}.")

    def _need(self, role: str, blank: Bools) -> None:
        self.gaps.append((role, blank))

    def _refuse_gaps(self) -> None:
        for role, blank in self.gaps:
            if not len(rows := np.flatnonzero(blank & self.kept)):
                continue
            columns = self.rules[role].columns
            unfilled = [c for c in columns if c not in self.fills or c in mapping.AMOUNTS]
            column = next(c for c in unfilled if np.isnan(self.numbers[c].values[rows]).any())
            rows = rows[np.isnan(self.numbers[column].values[rows])]
            cell = self.table.columns[column][rows[0]]
            written = f" ({quoted(cell)})" if str(cell).strip() else ""
            more = f", as are {len(rows) - 1:,} more of its {len(self.table):,} values"
            key = role if len(columns) == 1 and self.rules[role].factor == 1 else column
            raise Question(
                f"{self.table.where(int(rows[0]), column)} is blank{written}"
                f"{more * (len(rows) > 1)}, so the {role} is unknown. Fill it in, give a value for "
                f"blanks, or leave such arcs out (--blank {key}=NUMBER or --blank {key}={DROP}).",
                "blank",
                key,
            )
