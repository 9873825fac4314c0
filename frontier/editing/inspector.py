"""The edits of the bar under the canvas. Each returns what to tell the user, if anything.

`keys` are the ids of the selected arcs, or the names of the selected nodes.
"""

from collections.abc import Mapping, Sequence
from math import inf
from typing import Any

from frontier.editing import arcs, nodes, spreads, values
from frontier.editing.history import History
from frontier.model.errors import InputError
from frontier.model.fields import FIELDS, Field, Kind
from frontier.model.network import Network

_USUAL_COST = 1.0


def type_text(field: Field, keys: list[str], text: str, history: History) -> str:
    """Give arcs or nodes the value that `text` means."""
    before, unit = history.scenario.network, values.unit(field, history.scenario)
    try:
        if values.is_share(field, text):
            capacities = _now(before, FIELDS[values.CAPACITY_OF[field.attribute]], keys)
            read = [values.read(field, text, unit, capacity) for capacity in capacities]
        else:
            read = [values.read(field, text, unit)] * len(keys)
    except InputError as error:
        raise InputError(f"{field.label} was not changed. {error}") from None
    changes = {key: {field.attribute: value} for key, value in zip(keys, read, strict=True)}
    followed = _follow_with_spreads(before, field, changes)
    after = _revised(before, field, changes)
    notice = history.edit(after, f"Set the {field.label.lower()} of {some(keys, field.of)}")
    return " ".join(filter(None, (followed, spreads.left_behind(before, after), notice)))


def _follow_with_spreads(network: Network, field: Field, changes: dict[str, dict[str, Any]]) -> str:
    """Add to `changes` of a capacity the spreads that follow it, and return what to say of them."""
    if field.attribute not in values.SPREAD_OF:
        return ""
    spread, keys, followed = FIELDS[values.SPREAD_OF[field.attribute]], list(changes), []
    for key, *old in zip(
        keys, _now(network, field, keys), _now(network, spread, keys), strict=True
    ):
        if new := spreads.following(old[0], old[1], changes[key][field.attribute]):
            changes[key][spread.attribute] = new
            followed.append(new)
    if not followed:
        return ""
    whose = "" if len(keys) == 1 else f" of {len(followed):,} of them"
    share = f"{100 * spreads.DRAWN_SHARE:g} %"
    return f"The spread{whose} is now {values.written(spread, followed[0])}, still {share}."


def tick(field: Field, keys: list[str], on: bool, history: History) -> str:
    """Switch a flag on or off."""
    before = history.scenario.network
    after = _revised(before, field, {key: {field.attribute: on} for key in keys})
    notice = history.edit(after, f"Switch {field.label.lower()} for {some(keys, field.of)}")
    cleared = [
        f"Its {other.label.lower()} was cleared."
        for other in values.EDITABLE
        if other.kind is Kind.AMOUNT
        and other.given(getattr(after, other.attribute)).sum()
        < other.given(getattr(before, other.attribute)).sum()
    ]
    return " ".join([*cleared, notice]).strip()


def protect(cost: Field, keys: list[str], history: History) -> str:
    """Put arcs or nodes out of every plan's reach."""
    after = _revised(history.scenario.network, cost, {key: {cost.attribute: inf} for key in keys})
    return history.edit(after, f"Protect {some(keys, cost.of)}")


def release(cost: Field, keys: list[str], history: History) -> str:
    """Make arcs or nodes removable, at the last cost that each one had."""
    network, wanted, costs = history.scenario.network, set(keys), dict[str, float]()
    for version in [network, *history.earlier()]:
        pairs = zip(values.keys(version, cost.of), values.shown(version, cost), strict=True)
        costs |= {key: value for key, value in pairs if key in wanted and value < inf}
        if not (wanted := wanted - costs.keys()):
            break
    changes = {key: {cost.attribute: costs.get(key, _USUAL_COST)} for key in keys}
    notice = history.edit(_revised(network, cost, changes), f"Make {some(keys, cost.of)} removable")
    if unknown := [key for key in keys if key not in costs]:
        return f"The cost of {some(unknown, cost.of)} is now {_USUAL_COST:g}; type the real one."
    return notice


def _now(network: Network, field: Field, keys: Sequence[str]) -> list[Any]:
    """The field's values for `keys`. An unknown key is left for the edit itself to refuse."""
    known = dict(zip(values.keys(network, field.of), values.shown(network, field), strict=True))
    return [known.get(key, field.default) for key in keys]


def _revised(network: Network, field: Field, changes: Mapping[str, Mapping[str, Any]]) -> Network:
    return (arcs if field.of == "arc" else nodes).revise(network, changes)


def some(names: list[str], noun: str) -> str:
    """Such as "arc a1" or "3 arcs"."""
    return f"{noun} {names[0]}" if len(names) == 1 else f"{len(names):,} {noun}s"
