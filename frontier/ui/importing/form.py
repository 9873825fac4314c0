"""The left side of the page: what the file lacks, what it has, and then the rarer choices."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from frontier.formats import uploads
from frontier.formats.common import mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Question, counted
from frontier.formats.common.options import File
from frontier.formats.uploads import Draft, Outline
from frontier.model.errors import InputError
from frontier.model.fields import ARC_FIELDS, NODE_FIELDS
from frontier.model.scenario import Scenario
from frontier.ui.importing import controls, files, memory, questions
from frontier.ui.importing.column_form import ColumnForm, Roles, roles_with
from frontier.ui.importing.memory import Answers
from frontier.ui.number_field import number_field, text_field

# For each role that every network needs: its label, and the question if no column is found.
_ESSENTIALS = {
    "tail": ("From", "where does each arc start?"),
    "head": ("To", "where does it end?"),
    "mean": ("Capacity", "how much can each arc carry?"),
    "sd": ("Uncertainty", "how much do capacities vary?"),
    "cost": ("Cost", "what does it take to remove an arc?"),
    "directed": ("Direction", "can flow run both ways?"),
}
_MORE: dict[Roles, str] = {
    ("id",): "Id",
    **{(f.column,): f.label for f in ARC_FIELDS if not f.always and f.column != "bends"},
    ("success",): "Chance of success",
    mapping.PROTECTION: "Removable or protected",
    mapping.SERVICE: "In service",
}
_NODE_VALUES: dict[Roles, str] = {(f.column,): f"Node's {f.label.lower()}" for f in NODE_FIELDS}
_AXES = {(): "Detect it", ("lon", "lat"): "Longitude and latitude", ("x", "y"): "Plain x and y"}
# These take effect after the draft, in its second step.
LATER = {"unlimited": None, "two_way": False, "node_cost": None}


class Form:
    """Draws the choices for the uploaded files, and has them read by those choices."""

    def __init__(self, uploaded: tuple[File, ...], outline: Outline, text_answers: Answers) -> None:
        self._files, self._outline, self._text_answers = uploaded, outline, text_answers
        columns = tuple(outline.arcs.rows.columns) if outline.arcs else ()
        self.answers = Answers(f"open {hash((outline.name, columns))}")
        self._arcs = ColumnForm(outline.arcs, self.answers) if outline.arcs else None

    def draft(self) -> Draft:
        """Draw every choice that needs no network, and return what they make of the files."""
        outline, answers = self._outline, self.answers
        self._lacking, found, self.notes = st.container(), st.container(), st.container()
        self._more = st.expander("More columns, and units" if self._arcs else "Units")
        nodes, self._repairs = st.expander("Nodes"), st.container()
        with st.expander("Correlated capacities"):
            matrices = files.matrices(outline.name)
        lacks = [role for role in _ESSENTIALS if self._lacks(role)]
        self._doubts = self._lacking.container(border=bool(lacks))
        if self._arcs:
            with self._doubts:
                self._essentials(lacks, asking=True)
            with found:
                self._essentials([role for role in _ESSENTIALS if role not in lacks], asking=False)
            with self._more:
                self._arcs.extras(_MORE, "Add a column of the arcs")
            with st.expander("Encoding and decimal mark"):
                questions.encoding(self._text_answers, "always")
                questions.decimal(answers, "always")
        with nodes:
            self._nodes()
        try:
            encoding = self._text_answers.options.encoding
            options = replace(answers.options, blank=self._blanks(), encoding=encoding)
            options = replace(options, **LATER, **matrices)  # type: ignore[arg-type]
        except InputError as error:
            return Draft(None, error=str(error))
        with self._lacking:
            return memory.from_worker("draft", uploads.draft, outline.packed, outline.name, options)

    def follow_up(self, draft: Draft) -> None:
        """Draw the repairs that `draft` allows, and the answers given so far about blanks."""
        asked = {self._blank_subject(q) for q in draft.questions if q.option == "blank"}
        with self._doubts:
            for subject in sorted(self._blanks().keys() - asked):
                questions.blank(self.answers, subject)
        with self._repairs:
            self._offer_repairs(draft)

    def ask(self, draft: Draft) -> None:
        """Show each open question that no control of the form asks, beside one that answers it."""
        answers, nodes = self.answers, self._outline.nodes
        for question in draft.questions:
            roles = roles_with(question.subject)
            if question.option == "column" and roles[0] in _ESSENTIALS:
                continue
            with questions.beside(question.message):
                if question.option == "blank":
                    questions.blank(answers, self._blank_subject(question))
                elif question.option != "column":
                    questions.control(question, answers, self._text_answers)
                elif (
                    form := ColumnForm(nodes, answers)
                    if roles == ("node",) and nodes
                    else self._arcs
                ):
                    form.column("Column", roles, required=roles == ("node",), name="asked")

    def _blanks(self) -> dict[str, str]:
        return self._arcs.blanks() if self._arcs else {}

    def _blank_subject(self, question: Question) -> str:
        """The column and not its role, so that a factor chosen later applies to the answer too."""
        own = self._arcs.only_column(question.subject) if self._arcs else None
        return own or question.subject

    def with_units(self, scenario: Scenario) -> Scenario:
        """Ask for the units, and return `scenario` with them."""
        units = {}
        labels = {"flow_unit": ("Unit of flow", "trucks/day"), "cost_unit": ("Unit of cost", "$")}
        for place, (name, (label, sample)) in zip(
            self._more.columns(2), labels.items(), strict=True
        ):
            units[name] = self.answers.get(name, getattr(scenario, name))
            with place:
                save, key = partial(self.answers.put, name), self.answers.key(name)
                text_field(
                    label, units[name], save, key=key, placeholder=f"such as {sample}", max_chars=40
                )
        return replace(scenario, **{name: unit.strip() for name, unit in units.items()})

    def _lacks(self, role: str) -> bool:
        if self._arcs is None:
            return False
        if role == "directed":
            return not self._outline.directed or self._arcs.is_tied(mapping.DIRECTION)
        by_lines = role in ("tail", "head") and self._outline.drawn
        return not (by_lines or self._arcs.is_guessed(roles_with(role)))

    def _essentials(self, roles: list[str], *, asking: bool) -> None:
        arcs, outline = self._arcs, self._outline
        if not (arcs and roles):
            return
        st.markdown("**What the file does not say**" if asking else "**What the file says**")
        labels = {
            role: f"{label}: {question}" if asking else label
            for role, (label, question) in _ESSENTIALS.items()
        }
        if ends := [role for role in roles if role in ("tail", "head")]:
            for place, role in zip(st.columns(2, vertical_alignment="bottom"), ends, strict=False):
                with place:
                    arcs.end(labels[role], role, drawn=outline.drawn)
        for role in roles:
            if role in ("mean", "cost"):
                arcs.amount(labels[role], role)
            elif role == "sd":
                arcs.spread(labels[role])
            elif role == "directed":
                arcs.direction(labels[role], stated=outline.directed)

    def _nodes(self) -> None:
        answers, sample = self.answers, self._outline.nodes
        self._optional_number(
            "Every junction can be removed",
            "node_cost",
            1.0,
            "Cost of a junction",
            "A junction is a node that is no source, sink or zone.",
        )
        files.node_file(self._files, self._outline)
        if sample is None:
            if self._arcs:
                st.caption(
                    "For the nodes' coordinates, capacities or costs, add a table of nodes or a "
                    "file of points to the files above."
                )
            return
        form = ColumnForm(sample, answers)
        planar = form.is_chosen(("x", "y")) or (
            not form.is_chosen(("lon", "lat")) and form.is_guessed(("x",))
        )
        axes = ("x", "y") if planar else ("lon", "lat")
        labels = ("Name", *(("x", "y") if planar else ("Longitude", "Latitude")))
        for place, label, role in zip(st.columns(3), labels, ("node", *axes), strict=True):
            with place:
                form.column(label, (role,), required=role == "node")

        def change_axes(new: tuple[str, ...]) -> None:
            given = answers.options.columns
            columns = {k: v for k, v in given.items() if k not in ("x", "y", "lon", "lat")}
            for old, role in zip(axes, new, strict=False):
                guessed = Rule(sample.guesses[old][0]) if old in sample.guesses else ""
                columns[role] = given.get(old, guessed)
            answers.change(columns=columns)

        kind = axes if form.is_chosen(axes) else ()
        controls.select("Kind of coordinates", _AXES, kind, change_axes, key=answers.key("axes"))
        form.extras(_NODE_VALUES, "Add a column of the nodes")

    def _offer_repairs(self, draft: Draft) -> None:
        answers, options, drawn = self.answers, self.answers.options, self._outline.drawn
        unlimited = options.unlimited if options.unlimited is not None else draft.placeholder
        if not (drawn or draft.pairs or options.two_way or unlimited is not None):
            return
        with st.expander("Repairs", key=answers.key("repairs")):
            if unlimited is not None:
                controls.tick(
                    f"Read capacities of {unlimited:.0f}{' or more' * bool(unlimited)} "
                    "as unlimited",
                    options.unlimited is not None,
                    lambda on: answers.change(unlimited=unlimited if on else None),
                    key=answers.key("unlimited"),
                    help="Some tools write such a number where an arc has no limit.",
                )
            if draft.pairs or options.two_way:
                label = f"Remove both directions together ({counted(draft.pairs, 'pair')} of arcs)"
                self._flag(label, "two_way", "Each pair of opposite arcs becomes one two-way arc.")
            if drawn:
                self._flag(
                    "Join a line to one that ends on it", "join", "The line is split into two arcs."
                )
                self._flag(
                    "Join lines that cross at a shared vertex",
                    "join_crossings",
                    "Both are split there. Leave this off if such places are bridges.",
                )
                self._optional_number(
                    "Snap ends that almost touch",
                    "snap",
                    1.0,
                    "Distance (metres on a map)",
                    "Ends within this distance become one node.",
                )

    def _setter(self, option: str) -> Callable[[object], None]:
        return lambda value: self.answers.change(**{option: value})

    def _flag(self, label: str, option: str, help: str) -> None:
        value, key = getattr(self.answers.options, option), self.answers.key(option)
        controls.tick(label, value, self._setter(option), key=key, help=help)

    def _optional_number(self, label: str, option: str, usual: float, unit: str, help: str) -> None:
        """A tick that sets `option` to a number, and then a field called `unit` for that number."""
        value, save = getattr(self.answers.options, option), self._setter(option)
        key = self.answers.key(option)
        controls.tick(
            label, value is not None, lambda on: save(usual if on else None), key=key, help=help
        )
        if value is not None:
            number_field(
                unit,
                value,
                key=f"{key} number",
                save=save,
                unit="m" * (option == "snap"),
                width=220,
            )
