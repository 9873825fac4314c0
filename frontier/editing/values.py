"""The fields of arcs and nodes as the editor shows them, and as people type them.

Here ``sd`` is an arc's total standard deviation, shared causes included, which is the one that a
planner knows.
"""

import math
from typing import Any

from frontier.model import typed
from frontier.model.errors import InputError
from frontier.model.fields import FIELDS, Field, Kind
from frontier.model.network import Network
from frontier.model.scenario import Scenario

EDITABLE = tuple(field for field in FIELDS.values() if field.kind is not Kind.LINE)
NEW_ARC = {"mean": 10.0, "sd": 2.0, "cost": 1.0}
# Each capacity with the field that holds its spread.
SPREAD_OF = {name: name.replace("mean", "sd") for name in FIELDS if name.endswith("mean")}
CAPACITY_OF = {spread: capacity for capacity, spread in SPREAD_OF.items()}


def keys(network: Network, of: str) -> tuple[str, ...]:
    """The ids of the arcs or the names of the nodes, as `of` says."""
    return network.ids if of == "arc" else network.nodes


def shown(network: Network, field: Field) -> list[Any]:
    """The field's value for each arc or node."""
    values = network.total_sd if field.attribute == "sd" else getattr(network, field.attribute)
    return list(values) if isinstance(values, tuple) else values.tolist()


def basic(field: Field) -> bool:
    """Whether the inspector always shows the field; a node's field follows the arc's."""
    like = FIELDS.get(field.attribute.removeprefix("node_"), field)
    return like.always or like.kind is Kind.TEXT


def endless_word(field: Field) -> str:
    """The one word that stands for infinity in the field; empty if it must be finite."""
    return "never" if " " in field.infinite else field.infinite


def unit(field: Field, scenario: Scenario) -> str:
    """What the field counts in `scenario`; may be empty."""
    return {"flow": scenario.flow_unit, "cost": scenario.cost_unit}.get(field.unit, "").strip()


def written(field: Field, value: Any) -> str:
    """`value` as text that `read` takes back."""
    if field.kind is Kind.TEXT:
        return str(value)
    if field.kind is Kind.FLAG:
        return "yes" if value else "no"
    if not math.isfinite(value):
        return "" if math.isnan(value) else endless_word(field)
    # Twelve digits hide the noise of a square root. A value that is not edited keeps every digit.
    rounded = float(f"{value:.12g}")
    if field.kind is Kind.CHANCE:
        return f"{typed.written(typed.percent(rounded))} %"
    return typed.written(rounded)


def read(field: Field, text: str, unit: str = "", capacity: float = math.nan) -> Any:
    """The value that `text` means. A spread may be a percentage of its `capacity`.

    An empty text gives the default of a field that tables may leave out.
    """
    text = text.strip()
    if field.kind is Kind.TEXT:
        return text
    if not text and not field.always:
        return field.default
    if field.infinite and text.casefold() == endless_word(field):
        return math.inf
    if field.kind is Kind.FLAG:
        if text.casefold() not in ("yes", "no"):
            raise InputError(f"Use yes or no, not {text!r}.")
        return text.casefold() == "yes"
    if field.kind is Kind.CHANCE:
        return _chance(text)
    if is_share(field, text):
        if math.isnan(capacity):
            raise InputError(f"{text!r} is a share of a capacity; give that capacity first.")
        share = typed.fraction(typed.number(text, unit="%"))
        value = float(f"{share * capacity:.15g}") if capacity < math.inf else 0.0
    else:
        value = typed.number(text, unit=unit, unlimited=bool(field.infinite))
    if value < 0:
        raise InputError(f"Use a number of 0 or more, not {text!r}.")
    return value


def is_share(field: Field, text: str) -> bool:
    """Whether `text` gives a spread as a percentage of the capacity."""
    return field.attribute in CAPACITY_OF and text.strip().endswith("%")


def _chance(text: str) -> float:
    """Both 0.75 and 75 mean 75 %."""
    number = typed.number(text, unit="%")
    chance = typed.fraction(number) if "%" in text or number > 1 else number
    if not 0 < chance <= 1:
        raise InputError(f"Use a chance above 0 and up to 100 %, such as 75 %, not {text!r}.")
    return chance
