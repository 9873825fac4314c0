"""The controls that edit the scenario's settings."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from frontier.model import typed
from frontier.model.errors import InputError
from frontier.model.risk import RISK_MODELS
from frontier.model.scenario import Scenario
from frontier.model.settings import DEFAULT_CONFIDENCE, METHODS, SUBPROBLEMS, Settings
from frontier.ui import state
from frontier.ui.binding import bound
from frontier.ui.solving import ERROR_WIDTH
from frontier.ui.text import literal

_MODEL_NAMES = {
    "normal": "Bell curve (normal)",
    "robust": "Assume the least (robust)",
    "bounded": "Within a known range (bounded)",
}
_UNITS = {"flow_unit": ("Unit of flow", "trucks/day"), "cost_unit": ("Unit of cost", "$ or teams")}
_REFUSED = "settings-refused"


def show(scenario: Scenario) -> None:
    """Draw the controls. Each change is saved at once."""
    settings = scenario.settings
    confidence = settings.confidence or (() if settings.omega else (DEFAULT_CONFIDENCE,))
    weights = tuple(omega for omega in settings.omega if omega)
    mean = (0.0,) if 0 in settings.omega else ()
    _text(
        "Confidence levels (%)",
        _listed(map(typed.percent, confidence)),
        lambda text: {"confidence": _percents(text)},
        help="How sure you want to be of the flow-at-risk. Each level has a curve.",
        placeholder="90, 95, 97.5",
    )
    st.checkbox(
        "Also plan for mean capacities",
        help="The deterministic case, Ω = 0, which ignores uncertainty.",
        **_field(
            "mean",
            bool(mean),
            lambda on: {"omega": (0.0,) * on + weights, "confidence": confidence},
        ),
    )
    _text(
        "Budgets",
        (settings.budgets or "").replace(" ", "").replace(",", ", "),
        lambda text: {"budgets": typed.budgets(text, unit=scenario.cost_unit)},
        help="A list (`0, 5k, 10,000`), a range (`0:20`, `0:9k:1k`) or shares of the cost of the "
        "lowest flow (`0%:100%:5%`). `steps` finds every plan that nothing as cheap can match. "
        "Left empty, that is done where they are few, and round budgets are used otherwise.",
        placeholder="All, or such as 0:20 or 0, 5k, 10k",
    )
    for column, (name, (label, example)) in zip(st.columns(2), _UNITS.items(), strict=True):
        unit = bound(name, getattr(scenario, name), partial(_set_unit, name))
        column.text_input(label, placeholder=example, max_chars=max(40, len(unit["value"])), **unit)
    st.selectbox(
        "How capacities vary",
        RISK_MODELS,
        format_func=_MODEL_NAMES.__getitem__,
        help="The risk model, which turns a confidence level into Ω.\n\n"
        + "\n".join(f"- **{name}** assumes {text}." for name, text in RISK_MODELS.items()),
        **_plain("risk_model", settings, RISK_MODELS),
    )
    with st.expander("Advanced"):
        _text(
            "Risk weights (Ω)",
            _listed(weights),
            lambda text: {"omega": (*mean, *typed.numbers(text)), "confidence": confidence},
            help="More curves, each for the mean plus this many spreads.",
            placeholder="Such as 1.645, 3",
        )
        _solver_options(settings)


def show_refusal() -> None:
    """Say on the page why the last edit was refused: a click outside the controls hides them."""
    for name, message in _refusals().items():
        where = "" if message.startswith(name.split()[0]) else f"{name}: "
        text = f"{where}{message} The results still follow the earlier setting."
        st.error(literal(text), width=ERROR_WIDTH)


def _solver_options(settings: Settings) -> None:
    st.selectbox(
        "Method",
        METHODS,
        help="`exact` proves its plans and is the fastest. The others are for comparison.",
        **_plain("method", settings, METHODS),
    )
    if settings.method_facts.bisects:
        st.selectbox("Subproblem", SUBPROBLEMS, **_plain("subproblem", settings, SUBPROBLEMS))
    _text(
        "Stop within (% of the best)",
        typed.written(typed.percent(settings.gap)),
        lambda text: {"gap": _gap(text)},
        help="The optimality gap. 0 proves every plan; 1 can be much faster on hard networks.",
    )
    _text(
        "Time limit (seconds)",
        "" if settings.time_limit is None else typed.written(settings.time_limit),
        lambda text: {"time_limit": typed.number(text, unit="seconds") if text.strip() else None},
        placeholder="None",
        help="For the whole frontier. Every budget still gets a valid plan and a bound.",
    )


def _set_unit(name: str, unit: str) -> None:
    changes: dict[str, Any] = {name: unit.strip()}
    state.history().put(replace(state.current(), **changes))


def _text(label: str, value: str, changes: Callable[[str], dict[str, Any]], **options: Any) -> None:
    """A text field, with the reason beneath it if its entry was refused."""
    with st.container(gap="xsmall"):
        st.text_input(label, **options, **_field(label, value, changes))
        if message := _refusals().get(label):
            st.error(literal(message))


def _plain(name: str, settings: Settings, among: Iterable[str]) -> dict[str, Any]:
    return _field(name, getattr(settings, name), lambda value: {name: value}, among)


def _field(
    name: str,
    value: Any,
    changes: Callable[[Any], dict[str, Any]],
    among: Iterable[str] | None = None,
) -> dict[str, Any]:
    def save(entered: Any) -> None:
        st.session_state.pop(_REFUSED, None)
        try:
            state.change_settings(**changes(entered))
        except InputError as error:
            st.session_state[_REFUSED] = (state.current().settings, {name: str(error)})

    # Refused text stays in its field to be mended, and goes when its message does.
    return bound(f"setting-{name}", value, save, among=among, hold=name in _refusals())


def _refusals() -> dict[str, str]:
    """Why the last edit was refused, by its field, for as long as the settings stay the same."""
    then, messages = st.session_state.get(_REFUSED, (None, {}))
    return messages if then == state.current().settings else {}


def _listed(values: Iterable[float]) -> str:
    return ", ".join(map(typed.written, values))


def _percents(text: str) -> tuple[float, ...]:
    numbers = typed.numbers(text, unit="%")
    for number in numbers:
        if not 50 <= number < 100:
            raise InputError(
                f"Confidence levels: {typed.written(number)} is out of range. "
                "Use percentages from 50 to below 100, such as 90, 95, 97.5."
            )
    return tuple(map(typed.fraction, numbers))


def _gap(text: str) -> float:
    number = typed.number(text.strip() or "0", unit="%")
    if not 0 <= number < 100:
        raise InputError("Stop within: use a percentage from 0 to below 100, such as 0.5.")
    return typed.fraction(number)
