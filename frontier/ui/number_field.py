"""The field for every typed number. Streamlit's own turns "1,500" into 1.5 and "$5k" into 5."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st

from frontier.model import typed
from frontier.model.errors import InputError
from frontier.ui.binding import bound
from frontier.ui.text import literal


def number_field(
    label: str,
    value: float | None,
    *,
    key: str,
    save: Callable[[Any], None] | None = None,
    unit: str = "",
    least: float = 0.0,
    most: float = math.inf,
    whole: bool = False,
    blank: bool = False,
    unlimited: bool = False,
    **options: Any,
) -> float | None:
    """Ask for a number. Text that cannot be read stays in the field, with the reason beneath it.

    Parameters
    ----------
    value
        What the field shows at first or, with `save`, the value that lives elsewhere.
    save
        Takes each accepted entry, and may refuse it with an `InputError`. The field then shows
        the number as it was read. Without `save`, the field also works inside a form.
    unit
        May be typed with the number; see `typed.number`. The label should name it.
    least, most, whole, blank, unlimited
        What is accepted. A `whole` number comes as an int, and a `blank` field as None.
    options
        For ``st.text_input``.

    Returns
    -------
    With `save`, `value`. Without, the number in the field, or None if it is blank or refused.
    """

    def read(text: str) -> float | None:
        if blank and not text.strip():
            return None
        number = typed.number(text, unit=unit, unlimited=unlimited)
        if not least <= number <= most or (whole and not number.is_integer()):
            span = f"of {typed.written(least)} or more"
            if most < math.inf:
                span = f"from {typed.written(least)} to {typed.written(most)}"
            raise InputError(f"Use a {'whole ' * whole}number {span}, not {typed.written(number)}.")
        return int(number) if whole else number

    shown = "" if value is None else typed.written(value)
    if save is not None:
        text_field(label, shown, lambda text: save(read(text)), key=key, **options)
        return value
    with st.container(gap="xsmall", width=options.pop("width", "stretch")):
        text = st.text_input(label, shown, key=key, **options)
        try:
            number = read(text)
        except InputError as error:
            st.error(literal(str(error)))
            return None
        if number is not None and text.replace(",", "") != typed.written(number).replace(",", ""):
            st.caption(f"Read as {typed.written(number)}.")
        return number


def text_field(
    label: str, value: str, save: Callable[[str], None], *, key: str, **options: Any
) -> None:
    """A field that shows `value` and hands edits to `save`, which may raise an `InputError`.

    Refused text stays to be mended, above its message, until `value` changes in some other way.
    """

    def attempt(text: str) -> None:
        st.session_state.pop(f"{key} refused", None)
        try:
            save(text)
        except InputError as error:
            st.session_state[f"{key} refused"] = (value, text, str(error))

    then, text, message = st.session_state.get(f"{key} refused", (value, value, ""))
    if then != value:
        del st.session_state[f"{key} refused"]
        text, message = value, ""
    with st.container(gap="xsmall", width=options.pop("width", "stretch")):
        st.text_input(label, **options, **bound(key, text, attempt))
        if message:
            st.error(literal(message))
