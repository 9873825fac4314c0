"""An arc table's numbers: the capacities, their sds, the costs and the loadings."""

import math
from dataclasses import dataclass

import numpy as np

from frontier.formats.common import headers, limits, mapping
from frontier.formats.common.codes import BACKWARD, BOTH, CLOSED, FORWARD
from frontier.formats.common.notes import Notes, Question, ask, counted, listed, quoted
from frontier.formats.common.numbers import Numbers, read_flags, read_numbers
from frontier.formats.common.options import DROP
from frontier.formats.interpret import both_ways, placeholders
from frontier.formats.interpret.arc_table import ArcTable
from frontier.formats.interpret.directions import Directions
from frontier.formats.interpret.values import read_amount
from frontier.model.arrays import Bools, Floats
from frontier.model.errors import InputError
from frontier.model.fields import FIELDS, LARGEST, SMALLEST, Kind

_INFINITE = {"mean": "unlimited", "cost": "protected"}
# The blanks of these roles are filled where the roles are read.
_FILLED_ELSEWHERE = {
    "directed",
    *(field.column for field in FIELDS.values() if field.kind in (Kind.AMOUNT, Kind.CHANCE)),
}.difference(mapping.AMOUNTS)


@dataclass(frozen=True, slots=True, kw_only=True)
class Amounts:
    """One entry a row of the table. Rows that are not `kept` may hold NaN.

    `fields` are arguments of `Network`, for each arc as it runs by `ways`. `numbers` are the
    columns that were read.
    """

    fields: dict[str, Floats]
    ways: Floats
    factors: tuple[str, ...]
    kept: Bools
    numbers: dict[str, Numbers]


def read_amounts(arcs: ArcTable, directions: Directions, serving: Bools) -> Amounts:
    """Apply the rules to the rows that are `serving`, and note all that they assume."""
    _try_guesses(arcs)
    return _Reader(arcs, serving & (directions.ways != CLOSED)).amounts(directions)


def _try_guesses(arcs: ArcTable) -> None:
    """Give up a cost or an sd with an unusual header, unless every value fits."""
    options = arcs.options
    for role in ("cost", "sd"):
        rule = arcs.rules.get(role)
        if not rule or arcs.chosen(role) or not mapping.is_tentative(role, rule.columns[0]):
            continue
        if role == "sd" and (options.cv is not None or options.covariance):
            del arcs.rules[role]
            continue
        try:
            peers = arcs.rules["mean"].columns
            values = read_amount(arcs.table, FIELDS[role], rule, options, Notes(), peers)
            if (blank := np.isnan(values)).any() and role not in options.blank:
                raise InputError(
                    f"{arcs.table.where(int(blank.argmax()), rule.columns[0])} is blank. Fill it "
                    f"in, or give a value for blanks (--blank {role}=NUMBER)."
                )
        except InputError as error:
            arcs.give_up(role, error)


class _Reader:
    def __init__(self, arcs: ArcTable, kept: Bools) -> None:
        self.arcs, self.kept = arcs, kept
        table, rules, options, notes = arcs.table, arcs.rules, arcs.options, arcs.notes
        self.table, self.rules, self.options, self.notes = table, rules, options, notes
        used = [c for role in mapping.AMOUNTS if role in rules for c in rules[role].columns]
        taken = {column for rule in rules.values() for column in rule.columns}
        named = {c: headers.factor_name(c) for c in table.columns if c not in taken}
        self.factors = {column: name for column, name in named.items() if name}
        limits.check_factors(table.name, len(table), len(self.factors))
        self.numbers = read_numbers(table, [*used, *self.factors], options.decimal, notes)
        self.gaps: list[tuple[str, Bools]] = []
        self.fills = {self._fill_key(key, used): text for key, text in options.blank.items()}

    def amounts(self, directions: Directions) -> Amounts:
        capacities = self._capacities(directions)
        ways, mean = capacities.ways, capacities.mean
        self._need("mean", np.isnan(mean))
        if closed := int((ways == CLOSED).sum()):
            self.arcs.reasons.append(f"Open in neither direction: {counted(closed, 'arc')}.")
        self.kept &= ways != CLOSED
        back_sd = self._way_back("reverse_sd")
        turned = (ways == BACKWARD) & ~np.isnan(back_sd)
        sd = np.where(turned, back_sd, self._sd(mean, ~turned))
        cost, loadings = self._cost(), self._loadings()
        ask(self._questions())  # Only now is it known which rows are dropped.
        back, back_sd = self._unequal(mean, sd, capacities.back, back_sd, ways)
        fields = {"mean": mean, "sd": sd, "cost": cost, "loadings": loadings}
        return Amounts(
            fields=fields | {"reverse_mean": back, "reverse_sd": back_sd},
            ways=ways,
            factors=tuple(self.factors.values()),
            kept=self.kept,
            numbers=self.numbers,
        )

    def _capacities(self, directions: Directions) -> both_ways.Capacities:
        back = self._way_back("reverse_mean")
        unused = (directions.ways == BACKWARD) & ~np.isnan(back) & both_ways.is_foreign(self.arcs)
        mean = self._amount("mean", ~unused, signed=both_ways.is_foreign(self.arcs))
        mean = placeholders.lift_zero_ratings(self.arcs, mean, self.kept)
        if "reverse_mean" in self.rules:
            return both_ways.combine(self.arcs, directions, mean, back)
        return both_ways.Capacities(directions.ways, mean, back)

    def _way_back(self, role: str) -> Floats:
        """The values of the role "reverse_mean" or "reverse_sd", NaN where there are none."""
        if rule := self.rules.get(role):
            signed = role == "reverse_mean" and both_ways.is_foreign(self.arcs)
            try:
                return read_amount(
                    self.table, FIELDS[role], rule, self.options, self.notes, list(self.numbers),
                    signed=signed,
                )  # fmt: skip
            except InputError as error:
                self.arcs.give_up(role, error)
        return np.full(len(self.table), math.nan)

    def _unequal(
        self, mean: Floats, sd: Floats, back: Floats, back_sd: Floats, ways: Floats
    ) -> tuple[Floats, Floats]:
        """The mean and the sd of the way back, as `Network` wants them."""
        own_sd = (ways == BOTH) & ~np.isnan(back_sd)
        if both_ways.is_foreign(self.arcs):
            back = np.where((back == mean) & (~own_sd | (back_sd == sd)), math.nan, back)
        back = np.where(np.isnan(back) & own_sd & (back_sd != sd), mean, back)
        if idle := int(((ways == FORWARD) & (back_sd > 0) & self.kept).sum()):
            self.notes.assumptions.append(
                f"{self.rules['reverse_sd']} is not used on {counted(idle, 'one-way arc')}."
            )
        back_sd = np.where(np.isnan(back), math.nan, back_sd)
        if (cv := self.options.cv) is not None:  # A share of no capacity says nothing of the other.
            bare = np.isnan(back_sd) & np.isfinite(back) & ((mean == 0) | np.isinf(mean))
            back_sd[bare] = cv * back[bare]
        return back, back_sd

    def _sd(self, mean: Floats, needed: Bools) -> Floats:
        cv, say = self.options.cv, self.notes.assumptions.append
        limited = np.where(np.isinf(mean), 0.0, mean)
        role = next((role for role in mapping.SPREAD if role in self.rules), None)
        if role is None:
            if cv is not None:
                say(f"Each arc's spread (sd) is {100 * cv:.12g} % of its capacity.")
            elif not (self.factors or self.options.covariance or self.options.exposures):
                say(
                    "No spread (sd) is given, so every capacity is certain and the confidence "
                    "makes no difference. You can set it to a share of the capacity (--cv 0.3)."
                )
            return limited * (cv or 0.0)
        rule, sd = self.rules[role], self._amount(role, needed)
        if role == "variance":
            sd = np.sqrt(sd)
        elif role == "cv" or [self.numbers[column].unit for column in rule.columns] == ["%"]:
            say(f"Each arc's spread (sd) is the share of its capacity that {rule} gives.")
            sd = sd * limited
        sd[np.isnan(sd) & np.isinf(mean)] = 0.0
        blank = np.isnan(sd)
        if cv is None:
            self._need(role, blank)
        elif blank.any():
            sd[blank] = cv * limited[blank]
            arcs = counted(int(blank.sum()), "arc")
            say(f"Where {rule} is blank ({arcs}), the spread is {100 * cv:.12g} % of the capacity.")
        else:
            self.notes.warnings.append(
                f"The share of the capacity, {cv:g}, is not used, because {rule} gives each arc's "
                f"spread. To use the share, leave that column out (--column {role}=)."
            )
        return sd

    def _cost(self) -> Floats:
        attackable = self._attackable()
        if "cost" in self.rules:
            cost = self._amount("cost", self.kept)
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

    def _attackable(self) -> Bools:
        if (role := self.arcs.role_among(mapping.PROTECTION)) is None:
            return np.ones(len(self.table), dtype=bool)
        rule, ticks = self.rules[role], role == "attackable"
        if not rule.columns:
            holds = bool(rule.factor) == ticks
            self.notes.assumptions.append(f"{'Every' if holds else 'No'} arc can be removed.")
            return np.full(len(self.table), holds)
        flags = read_flags(self.table, rule.columns[0])
        if count := int(np.isnan(flags).sum()):  # A column of ticks leaves the other rows blank.
            arcs, usual = counted(count, "arc"), "cannot" if ticks else "can"
            self.notes.assumptions.append(f"Where {rule} is blank ({arcs}), it {usual} be removed.")
        return np.nan_to_num(flags) == ticks

    def _amount(self, role: str, needed: Bools, *, signed: bool = False) -> Floats:
        """The values of one role: 0 where not `needed`, and NaN for a blank that is not filled.

        If `signed`, a negative value is a mark, and no mistake.
        """
        rule, say = self.rules[role], self.notes.assumptions.append
        word = headers.role_word(role)
        if len(rule.columns) != 1 or rule.factor != 1:
            guessed = role not in self.options.columns
            say(f"Each arc's {word} is {rule}{', as GMNS states capacity per lane' * guessed}.")
        elif role != "cv" and headers.key(rule.columns[0]) not in headers.ARC_ROLES[role]:
            say(f"Each arc's {word} is its value in column {rule}.")
        values = np.full(len(self.table), rule.factor)
        for column in rule.columns:
            part = np.where(needed & self.kept, self.numbers[column].values, 0.0)
            self._check(role, np.abs(part) if signed else part, column)
            if self.numbers[column].unit == "%" or (role == "cv" and "%" in column):
                part = part / 100
            part = part if column in mapping.AMOUNTS else self._filled(part, column)
            with np.errstate(all="ignore"):  # No lanes carry nothing, however much each might.
                product = values * part
            values = np.where(np.isnan(product) & ~np.isnan(values + part), 0.0, product)
        values = self._filled(values, "sd" if role in mapping.SPREAD else role, role)
        self._check(role, np.abs(values) if signed else values, None)
        return values

    def _fill_key(self, key: str, used: list[str]) -> str:
        if key in mapping.AMOUNTS:
            return key
        if key in _FILLED_ELSEWHERE and key not in used:
            if key != "directed" and self.options.blank[key].strip().casefold() == DROP:
                raise InputError(f"A blank {key} has a usual value, so nothing is left out for it.")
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
        what = f"the {headers.role_word(key)}" if key in mapping.AMOUNTS else quoted(key)
        start = f"Where {what} is blank ({counted(int(blank.sum()), 'arc')}),"
        if text.casefold() == DROP:
            self.kept &= ~blank
            self.arcs.reasons.append(f"{start} the arc is left out.")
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

    def _questions(self) -> list[Question]:
        """One for each column whose blanks leave a value unknown."""
        questions = []
        for role, blank in self.gaps:
            rule = self.rules[role]
            for column in rule.columns:
                rows = np.flatnonzero(blank & self.kept & np.isnan(self.numbers[column].values))
                if len(rows) and (column not in self.fills or column in mapping.AMOUNTS):
                    key = role if len(rule.columns) == 1 and rule.factor == 1 else column
                    questions.append(self._question(role, column, key, rows.tolist()))
        return questions

    def _question(self, role: str, column: str, key: str, rows: list[int]) -> Question:
        cell = self.table.columns[column][rows[0]]
        written = f" ({quoted(cell)})" if str(cell).strip() else ""
        more = f", as are {len(rows) - 1:,} more of its {len(self.table):,} values"
        return Question(
            f"{self.table.where(rows[0], column)} is blank{written}{more * (len(rows) > 1)}, so "
            f"the {headers.role_word(role)} is unknown. Fill it in, give a value for blanks, or "
            f"leave such arcs out (--blank {key}=NUMBER or --blank {key}={DROP}).",
            "blank",
            key,
        )
