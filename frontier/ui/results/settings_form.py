"""The controls that edit the scenario's settings."""

from collections.abc import Callable, Iterable
from decimal import Decimal, InvalidOperation
from typing import Any

import streamlit as st

from frontier.model.errors import InputError
from frontier.model.risk import RISK_MODELS
from frontier.model.settings import DEFAULT_CONFIDENCE, METHODS, SUBPROBLEMS, Settings
from frontier.ui import state
from frontier.ui.results.widgets import bound
from frontier.ui.solving import ERROR_WIDTH
from frontier.ui.text import literal

_MODEL_NAMES = {
    "normal": "Bell curve (normal)",
    "robust": "Assume the least (robust)",
    "bounded": "Within a known range (bounded)",
}
_REFUSED = "settings-refused"


def show(settings: Settings) -> None:
    """Draw the controls. Each change is saved at once."""
    confidence = settings.confidence or (() if settings.omega else (DEFAULT_CONFIDENCE,))
    weights = tuple(omega for omega in settings.omega if omega)
    mean = (0.0,) if 0 in settings.omega else ()
    _text(
        "Confidence levels (%)",
        _listed(confidence, 100),
        lambda text: {"confidence": _percents(text)},
        help="How sure you want to be that the flow stays within its limit. One curve for each.",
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
        settings.budgets or "",
        lambda text: {"budgets": text.strip() or None},
        help="A list (`0,5,10`), a range (`0:20`, `0:9000:1000`) or shares of the cost of the "
        "lowest flow (`0%:100%:5%`). Leave it empty for the whole range.",
        placeholder="All, or such as 0:20 or 0,5,10",
    )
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
            _listed(weights, 1),
            lambda text: {"omega": mean + _weights(text), "confidence": confidence},
            help="More curves, each for the mean plus this many standard deviations.",
            placeholder="Such as 1.645, 3",
        )
        _solver_options(settings)


def show_refusal() -> None:
    """Say on the page why the last edit was refused: a click outside the controls hides them."""
    for message in _refusals().values():
        st.error(
            f"{literal(message)} The results still follow the earlier setting.", width=ERROR_WIDTH
        )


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
        _listed([settings.gap], 100),
        lambda text: {"gap": _gap(text)},
        help="The optimality gap. 0 proves every plan; 1 can be much faster on hard networks.",
    )
    limit = None if settings.time_limit is None else float(settings.time_limit)
    st.number_input(
        "Time limit (seconds)",
        min_value=0.0,
        step=10.0,
        format="%g",
        placeholder="None",
        help="For the whole frontier. Every budget still gets a valid plan and a bound.",
        **_field("time_limit", limit, lambda seconds: {"time_limit": seconds}),
    )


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


def _listed(values: Iterable[float], unit: int) -> str:
    return ", ".join(f"{(Decimal(repr(float(v))) * unit).normalize():f}" for v in values)


def _numbers(text: str, what: str, example: str) -> list[Decimal]:
    numbers = []
    for word in text.replace("%", " ").replace(",", " ").replace(";", " ").split():
        try:
            number = Decimal(word)
        except InvalidOperation:
            number = Decimal("nan")
        if not number.is_finite() or abs(number.adjusted()) > 100:
            raise InputError(f"{what}: {word!r} is not a usable number. Write such as {example}.")
        numbers.append(number)
    return numbers


def _percents(text: str) -> tuple[float, ...]:
    numbers = _numbers(text, "Confidence levels", "90, 95, 97.5")
    for number in numbers:
        if not 50 <= number < 100:
            raise InputError(
                f"Confidence levels: {number} is out of range. "
                "Use percentages from 50 to below 100, such as 90, 95, 97.5."
            )
    return tuple(float(number / 100) for number in numbers)


def _weights(text: str) -> tuple[float, ...]:
    return tuple(map(float, _numbers(text, "Risk weights", "1.645, 3")))


def _gap(text: str) -> float:
    numbers = _numbers(text, "Stop within", "0.5") or [Decimal(0)]
    if len(numbers) > 1 or not 0 <= numbers[0] < 100:
        raise InputError("Stop within: use one percentage from 0 to below 100, such as 0.5.")
    return float(numbers[0] / 100)
