"""The controls that say which column plays which role, and what stands in for a missing one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from frontier.formats.common import headers, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.uploads import Sample
from frontier.model.fields import FIELDS, Kind
from frontier.ui.importing import controls
from frontier.ui.importing.memory import Answers
from frontier.ui.number_field import number_field

# A choice is a column's name, or else a fixed choice, which is a tuple of its one label.
_Choice = str | tuple[str]
Roles = tuple[str, ...]
_NONE, _CONSTANT = ("None",), ("The same for all",)
_CERTAIN, _SHARE = ("None: no spread of their own",), ("A share of the capacity",)
_AS_STATED, _ONE_WAY, _TWO_WAY = ("As the file says",), ("All one-way",), ("All two-way",)
_BY_LINE = ("Where lines meet",)
_USUAL_SHARE = 0.2
_MEANINGS = {
    "sd": "The spread (sd)",
    "variance": "The variance",
    "cv": "A share of the capacity",
    "directed": "Yes means one-way",
    "undirected": "Yes means two-way",
    "direction": "Codes such as B, F, T or 0, 1, -1",
    "attackable": "Yes means removable",
    "protected": "Yes means protected",
    "in_service": "Yes means in service",
    "out_of_service": "Yes means out of service",
}
_FIELDS = {field.column: field for field in FIELDS.values()}


def roles_with(role: str) -> Roles:
    """`role` and its rivals, of which a table has one at most."""
    return next((group for group in mapping.GROUPS if role in group), (role,))


class ColumnForm:
    """Controls for one table. They show the reader's guesses until the user changes them."""

    def __init__(self, sample: Sample, answers: Answers) -> None:
        self._guesses, self._answers = sample.guesses, answers
        self._columns, self._derived = [*sample.rows.columns, *sample.derived], sample.derived

    def is_guessed(self, roles: Roles) -> bool:
        """Whether exactly one column fits one of `roles`."""
        return any(len(self._guesses.get(role, ())) == 1 for role in roles)

    def is_tied(self, roles: Roles) -> bool:
        """Whether several columns fit one of `roles` alike."""
        return any(len(self._guesses.get(role, ())) > 1 for role in roles)

    def is_chosen(self, roles: Roles) -> bool:
        """Whether the user has spoken of one of `roles`."""
        return not self._answers.options.columns.keys().isdisjoint(roles)

    def only_column(self, role: str) -> str | None:
        """The one column that plays `role`, if it is just one."""
        rule = self._current((role,))[1]
        if not rule or len(rule.columns) != 1:
            return None
        return self._derived.get(rule.columns[0], rule.columns[0])

    def blanks(self) -> dict[str, str]:
        """The answers about blanks, without those for a column that gives no amount any more."""
        rules = (self._current(roles_with(role))[1] for role in ("mean", "sd", "cost"))
        used = {column for rule in rules if rule for column in rule.columns}
        used |= {own for name, own in self._derived.items() if name in used}
        given = self._answers.options.blank
        return {key: given[key] for key in given if key in used or key in headers.ARC_ROLES}

    def end(self, label: str, role: str, *, drawn: bool) -> None:
        """Ask where arcs start or end. Lines that are `drawn` can tell by themselves."""
        _, rule = self._current((role,))
        named = all(self.is_guessed((end,)) for end in ("tail", "head"))
        given = self._answers.options.columns.get(role)
        by_line = drawn and (given == "" or not (named or self.is_chosen(("tail", "head"))))

        def save(choice: _Choice | None) -> None:
            columns = {
                k: v
                for k, v in self._answers.options.columns.items()
                if v != "" or k not in ("tail", "head")
            }
            if choice == _BY_LINE:
                columns |= {"tail": "", "head": ""}
            elif isinstance(choice, str):
                columns[role] = Rule((choice,))
            self._answers.change(columns=columns)

        value = _BY_LINE if by_line else rule.columns[0] if rule else None
        self._select(label, [_BY_LINE] * drawn, value, save, role)

    def column(self, label: str, roles: Roles, *, required: bool = False, name: str = "") -> None:
        """Ask for a column, and for what it means if `roles` are several.

        A `name` tells this control from another for the same roles.
        """
        role, rule = self._current(roles)
        value = rule.columns[0] if rule and rule.columns else None
        left, right = (
            st.columns(2) if value and len(roles) > 1 and not name else (st.container(), None)
        )
        with left:
            fixed = [] if required else [_NONE]
            self._select(
                label,
                fixed,
                value or self._unset(roles, fixed),
                partial(self._pick, roles),
                roles[0] + name,
            )
        if right and rule:
            with right:
                self._meaning(roles, role, rule)

    def amount(self, label: str, role: str) -> None:
        """Ask for a column times a factor, or for one value."""
        field, (_, rule) = _FIELDS[role], self._current((role,))
        if rule is None and role == "cost" and not self.is_tied((role,)):
            rule = Rule()
        fixed = [_CONSTANT] if role in ("mean", "cost") else [_NONE, _CONSTANT]
        value = (rule.columns or [_CONSTANT])[0] if rule else None
        product = bool(rule and rule.columns) and (
            len(self._guesses.get(role, [()])[0]) > 1 or bool(rule and len(rule.columns) > 1)
        )
        first, *others = st.columns([3, 2, 2] if product else [5, 2], vertical_alignment="bottom")

        def pick(choice: _Choice | None) -> None:
            rest = rule if rule and rule.columns else Rule()
            chosen = Rule() if choice == _CONSTANT else None
            if isinstance(choice, str):
                chosen = replace(rest, columns=(choice, *rest.columns[1:]))
            self.choose((role,), role, chosen)

        with first:
            unset = None if role in ("mean", "cost") else self._unset((role,), fixed)
            self._select(label, fixed, value or unset, pick, role)
        if rule is None:
            return
        if product:
            with others[0]:
                self._second_column(role, rule)
        percent = field.kind is Kind.CHANCE and not rule.columns
        scale = 100 if percent else 1
        with others[-1]:
            number_field(
                "Multiplied by" if rule.columns else "Value (%)" if percent else "Value",
                float(f"{rule.factor * scale:.15g}"),
                key=self._answers.key(f"{role} factor"),
                save=lambda number: self.choose(
                    (role,), role, replace(rule, factor=number / scale)
                ),
                unit="%" * percent,
                most=100 if percent else float("inf"),
                unlimited=bool(field.infinite) and not rule.columns,
            )

    def spread(self, label: str) -> None:
        """Ask for a column of spreads, or for a share of the capacity."""
        roles, cv = mapping.SPREAD, self._answers.options.cv
        role, rule = self._current(roles)
        value = rule.columns[0] if rule and rule.columns else _SHARE if cv is not None else None

        def pick(choice: _Choice | None) -> None:
            self._pick(roles, choice)
            self._answers.change(cv=_USUAL_SHARE if choice == _SHARE else None)

        left, right = st.columns([4, 3] if rule else [5, 2], vertical_alignment="bottom")
        with left:
            fixed = [_CERTAIN, _SHARE]
            self._select(label, fixed, value or self._unset(roles, fixed), pick, "sd")
        with right:
            if rule:
                self._meaning(roles, role, rule)
            elif cv is not None:
                number_field(
                    "Share (%)",
                    float(f"{cv * 100:.15g}"),
                    key=self._answers.key("share"),
                    save=lambda percent: self._answers.change(cv=percent / 100),
                    unit="%",
                )

    def direction(self, label: str, *, stated: bool) -> None:
        """Ask which way arcs run. Where the file has `stated` it, the reader weighs all it says."""
        roles = mapping.DIRECTION
        role, rule = self._current(roles) if self.is_chosen(roles) else (roles[0], None)
        value: _Choice = _AS_STATED if stated else _ONE_WAY
        if rule:
            one_way = bool(rule.factor) != (role == "undirected")
            value = rule.columns[0] if rule.columns else _ONE_WAY if one_way else _TWO_WAY

        def pick(choice: _Choice | None) -> None:
            columns = {k: v for k, v in self._answers.options.columns.items() if k not in roles}
            if isinstance(choice, str):
                columns[headers.usual_role(choice, roles) or roles[0]] = Rule((choice,))
            elif choice in (_ONE_WAY, _TWO_WAY):
                columns["directed"] = Rule(factor=float(choice == _ONE_WAY))
            self._answers.change(columns=columns)

        named = isinstance(value, str)
        left, right = st.columns([4, 3] if named else [5, 2], vertical_alignment="bottom")
        with left:
            self._select(
                label, [*[_AS_STATED] * stated, _ONE_WAY, _TWO_WAY], value, pick, "direction"
            )
        if rule and named:
            with right:
                self._meaning(roles, role, rule)

    def extras(self, labels: Mapping[Roles, str], adding: str) -> None:
        """Show those of the roles in `labels` that are in use, and offer to add the others."""
        added: tuple[Roles, ...] = self._answers.get(adding, ())
        rest: dict[Roles, str] = {}
        for roles, label in labels.items():
            field = _FIELDS.get(roles[0])
            if not (roles in added or self.is_chosen(roles) or self.is_guessed(roles)):
                rest[roles] = label
            elif field and field.kind in (Kind.AMOUNT, Kind.CHANCE):
                self.amount(label, roles[0])
            else:
                self.column(label, roles)
        if rest:
            controls.select(
                adding,
                rest,
                None,
                lambda roles: self._answers.put(adding, (*added, roles)),
                key=self._answers.key(adding),
                placeholder="Choose what to add",
            )

    def choose(self, roles: Roles, role: str, rule: Rule | None) -> None:
        """Give `role` a rule in place of its rivals. A guess is left for the reader to explain."""
        columns = {k: v for k, v in self._answers.options.columns.items() if k not in roles}
        if role == "cost" and rule == Rule() and not self._guesses.get(role):
            rule = None
        guess = self._guess(roles)
        if guess != ((role, rule) if rule else (roles[0], None)) or self.is_tied(roles):
            columns[role] = rule or ""
        self._answers.change(columns=columns)

    def _guess(self, roles: Roles) -> tuple[str, Rule | None]:
        sure = (role for role in roles if self.is_guessed((role,)))
        return next(((role, Rule(self._guesses[role][0])) for role in sure), (roles[0], None))

    def _current(self, roles: Roles) -> tuple[str, Rule | None]:
        given = self._answers.options.columns
        role = next((role for role in roles if role in given), None)
        if role is None:
            return self._guess(roles)
        rule = given[role]
        return role, rule if isinstance(rule, Rule) else None

    def _unset(self, roles: Roles, fixed: Sequence[_Choice]) -> _Choice | None:
        """What a list shows for no column: its first fixed choice, unless the user must choose."""
        open_tie = self.is_tied(roles) and not self.is_chosen(roles)
        return fixed[0] if fixed and not open_tie else None

    def _pick(self, roles: Roles, choice: _Choice | None) -> None:
        if not isinstance(choice, str):
            self.choose(roles, roles[0], None)
            return
        usual = headers.usual_role(choice, roles) if len(roles) > 1 else None
        self.choose(roles, usual or roles[0], Rule((choice,)))

    def _second_column(self, role: str, rule: Rule) -> None:
        def pick(choice: _Choice | None) -> None:
            columns = (rule.columns[0], choice) if isinstance(choice, str) else rule.columns[:1]
            self.choose((role,), role, replace(rule, columns=columns))

        value = rule.columns[1] if len(rule.columns) > 1 else _NONE
        self._select("Times column", [_NONE], value, pick, f"{role} second")

    def _meaning(self, roles: Roles, role: str, rule: Rule) -> None:
        def save(new: str) -> None:
            columns = {k: v for k, v in self._answers.options.columns.items() if k not in roles}
            self._answers.change(columns={**columns, new: rule})

        meanings = {own: _MEANINGS[own] for own in roles}
        key = self._answers.key(f"{roles[0]} meaning")
        controls.select("That column holds", meanings, role, save, key=key)

    def _select(
        self,
        label: str,
        fixed: Sequence[_Choice],
        value: _Choice | None,
        save: Callable[[_Choice | None], None],
        name: str,
    ) -> None:
        choices = {c: c if isinstance(c, str) else c[0] for c in (*fixed, *self._columns)}
        controls.select(label, choices, value, save, key=self._answers.key(name))
