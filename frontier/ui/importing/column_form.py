"""The widgets that say which column plays which role, and what stands in for a missing one."""

from collections.abc import Mapping, Sequence

import streamlit as st

from frontier.formats.common import headers, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.options import DROP
from frontier.formats.common.table import Table
from frontier.ui.importing.memory import asked, kept
from frontier.ui.text import literal

# A choice is a column's name, or else a fixed choice, which is a tuple of its one label.
_Choice = str | tuple[str]
_CONSTANT = ("The same for every arc",)
_CERTAIN, _SHARE = ("None: no spread of their own",), ("A share of the mean",)
_ONE_WAY, _TWO_WAY = ("All one-way",), ("All two-way",)
_BY_ENDS, _NO_COLUMN = ("from->to",), ("None",)
_AXES = {("lon", "lat"): "Longitude and latitude", ("x", "y"): "Plain x and y"}
_MEANINGS = {
    "sd": "sd",
    "variance": "variance",
    "cv": "share of the mean",
    "directed": "one-way",
    "undirected": "two-way",
    "direction": "a direction code",
    "attackable": "can be removed",
    "protected": "cannot be removed",
}


class ColumnForm:
    """Starts from the reader's guesses. `changes` and `cv` hold what the user made of them."""

    def __init__(self, table: Table, scope: str) -> None:
        self.changes: dict[str, str | Rule] = {}
        self.cv: float | None = None
        self._scope, self._columns = scope, list(table.columns)
        guesses = mapping.guess(table)
        self._guessed = {role: Rule(found[0]) for role, found in guesses.items() if len(found) == 1}
        self._tied = guesses.keys() - self._guessed.keys()

    def essentials(self) -> None:
        """Ask for the ends, the capacity, its uncertainty and the cost."""
        left, right = st.columns(2)
        for place, label, role in ((left, "From", "tail"), (right, "To", "head")):
            with place:
                self._choose((role,), role, self._rule(self._pick(label, (role,), ())))
        self._amount("mean", "Mean capacity")
        self._spread()
        self._amount("cost", "Cost to remove")

    def extras(self) -> None:
        """Ask for the arcs' names, directions and protection."""
        self._choose(("id",), "id", self._rule(self._pick("Arc names", ("id",), (_BY_ENDS,))))
        self._flag("Direction", mapping.DIRECTION, (_ONE_WAY, _TWO_WAY))
        self._flag("Protection", mapping.PROTECTION, (_NO_COLUMN,))

    def blanks(self) -> dict[str, str]:
        """Ask what stands for a blank, wherever the reader has met one."""
        rules = [rule for rule in (self._guessed | self.changes).values() if isinstance(rule, Rule)]
        in_use = {*mapping.AMOUNTS, *(column for rule in rules for column in rule.columns)}
        names = {DROP: "Leave the arc out", "inf": "Unlimited (for a cost: protected)"}
        answers = {}
        for option, subject in asked(self._scope):
            if option == "blank" and subject in in_use:
                answers[subject] = st.selectbox(
                    f"Where {literal(subject)} is blank",
                    [DROP, "0", "1", "inf"],
                    index=None,
                    format_func=lambda value: names.get(value, value),
                    placeholder="Choose, or type a number",
                    accept_new_options=True,
                    **kept(self._scope, f"blank {subject}"),
                )
        return {subject: answer for subject, answer in answers.items() if answer}

    def _amount(self, role: str, label: str) -> None:
        guessed = self._guessed.get(role, Rule()).columns
        first, *others = st.columns([2, 1, 1] if len(guessed) > 1 else 2)
        with first:
            choice = self._pick(label, (role,), (_CONSTANT,), required=role == "mean")
        columns = [choice] if isinstance(choice, str) else []
        if len(guessed) > 1 and columns:
            options: list[_Choice] = [_NO_COLUMN, *self._columns]
            with others[0]:
                second = self._select("Times column", options, guessed[1], f"{role} second")
            columns += [second] if isinstance(second, str) else []
        factor = others[-1].number_input(
            "Value" if choice == _CONSTANT else "Multiplied by",
            min_value=0.0,
            value=1.0,
            step=1.0,
            format="%g",
            disabled=choice is None,
            **kept(self._scope, f"{role} factor {choice == _CONSTANT}"),
        )
        rule = None if choice is None else Rule(tuple(columns), factor)
        self._choose((role,), role, None if role == "cost" and rule == Rule() else rule)

    def _spread(self) -> None:
        left, right = st.columns(2)
        with left:
            choice = self._pick("Uncertainty", mapping.SPREAD, (_CERTAIN, _SHARE))
        role = "sd"
        with right:
            if choice == _SHARE:
                percent = st.number_input(
                    "Sd, in % of the mean",
                    min_value=0.0,
                    value=20.0,
                    step=5.0,
                    format="%g",
                    **kept(self._scope, "share"),
                )
                self.cv = percent / 100
            elif isinstance(choice, str):
                role = self._meaning("That column is the", mapping.SPREAD, choice)
        self._choose(mapping.SPREAD, role, self._rule(choice))

    def _flag(self, label: str, roles: Sequence[str], fixed: Sequence[_Choice]) -> None:
        left, right = st.columns(2)
        with left:
            choice = self._pick(label, roles, fixed)
        role, rule = roles[0], self._rule(choice)
        if choice == _TWO_WAY:
            rule = Rule(factor=0.0)
        elif isinstance(choice, str):
            with right:
                role = self._meaning("Yes in it means", roles, choice)
        self._choose(roles, role, rule)

    def _pick(
        self, label: str, roles: Sequence[str], fixed: Sequence[_Choice], *, required: bool = False
    ) -> _Choice | None:
        guessed = [self._guessed[role].columns[0] for role in roles if role in self._guessed]
        undecided = required or not fixed or self._tied.intersection(roles)
        start = guessed[0] if guessed else None if undecided else fixed[0]
        if start is None and roles[0] not in ("tail", "head", "mean"):
            label += " (several columns fit)"
        return self._select(label, [*fixed, *self._columns], start, roles[0])

    def _select(
        self, label: str, options: list[_Choice], start: _Choice | None, name: str
    ) -> _Choice | None:
        return st.selectbox(
            label,
            options,
            index=None if start is None else options.index(start),
            format_func=lambda choice: choice if isinstance(choice, str) else choice[0],
            placeholder="Choose a column",
            **kept(self._scope, name),
        )

    def _meaning(self, label: str, roles: Sequence[str], column: str) -> str:
        start = roles.index(headers.usual_role(column, roles) or roles[0])
        key = kept(self._scope, f"{roles[0]} meaning {column}")
        return st.selectbox(label, roles, start, _MEANINGS.__getitem__, **key)

    @staticmethod
    def _rule(choice: _Choice | None) -> Rule | None:
        return Rule((choice,)) if isinstance(choice, str) else None

    def _choose(self, roles: Sequence[str], role: str, rule: Rule | None) -> None:
        """Record a choice only if it differs from the guess, which the reader explains itself."""
        guessed = {name: self._guessed[name] for name in roles if name in self._guessed}
        open_tie = self._tied.intersection(roles) and self._state(roles[0]) is None
        if guessed != ({role: rule} if rule else {}) or (self._tied & {*roles} and not open_tie):
            self.changes[role] = rule or ""

    def _state(self, name: str) -> object:
        return st.session_state.get(kept(self._scope, name)["key"])


def node_columns(table: Table, scope: str) -> Mapping[str, str]:
    """Ask which columns of a node file hold the name and the coordinates."""
    columns = list(table.columns)
    guessed = list(mapping.guess_node_columns(table, {}).values())
    chosen = []
    for n, (place, label) in enumerate(zip(st.columns(3), ("Name", "East", "North"), strict=True)):
        start = columns.index(guessed[n]) if n < len(guessed) else None
        key = kept(scope, f"node {label} {hash(tuple(columns))}")
        chosen.append(place.selectbox(label, columns, start, placeholder="Choose", **key))
    kind = st.selectbox(
        "Kind of coordinates",
        _AXES,
        index=None,
        format_func=_AXES.__getitem__,
        placeholder="Detect it",
        **kept(scope, "node axes"),
    )
    if kind is None and [column for column in chosen if column] == guessed:
        return {}
    roles = ("node", *(kind or ("x", "y")))
    return {role: column for role, column in zip(roles, chosen, strict=True) if column}
