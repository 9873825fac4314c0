"""Keeping what-if rules, and the planner's own plans, true to an edited network."""

from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from frontier.editing import values
from frontier.model.network import Network
from frontier.model.settings import Settings
from frontier.model.view import SavedView

# Each list of arcs in the settings has a twin for nodes, whose name ends in "_nodes".
_RULES = ("force", "forbid", "lost")
_KINDS = {"arc": "", "node": "_nodes"}


def fitted(settings: Settings, before: Network, after: Network) -> Settings:
    """`settings`, which fit `before`, as they apply to `after`.

    A rule follows its arc or node through a renaming. It is dropped if that is gone, or if the
    rule forces a removal that is no longer possible.
    """
    changes: dict[str, Any] = {}
    for of, ending in _KINDS.items():
        if not any(getattr(settings, rule + ending) for rule in _RULES):
            continue
        costs = (after.cost if of == "arc" else after.node_cost).tolist()
        cost = dict(zip(values.keys(after, of), costs, strict=True))
        for rule in _RULES:
            kept = _followed(getattr(settings, rule + ending), of, before, after)
            changes[rule + ending] = tuple(k for k in kept if rule != "force" or cost[k] < inf)
    return replace(settings, **changes) if changes else settings


def fitted_view(view: SavedView, before: Network, after: Network) -> SavedView:
    """`view`, with the planner's own plan and defence under their new names."""

    def followed(owner: Any, name: str) -> dict[str, Any]:
        lists = {of: name + ending for of, ending in _KINDS.items()}
        return {key: _renamed(getattr(owner, key), of, before, after) for of, key in lists.items()}

    defence = replace(view.defence, **followed(view.defence, "own"))
    return replace(view, defence=defence, **followed(view, "own_plan"))


def count(settings: Settings) -> int:
    """How many arcs and nodes the rules name."""
    return sum(len(getattr(settings, rule + end)) for rule in _RULES for end in _KINDS.values())


def cleared(settings: Settings) -> Settings:
    """`settings` with no what-if rule."""
    empty: dict[str, Any] = {rule + end: () for rule in _RULES for end in _KINDS.values()}
    return replace(settings, **empty)


def _followed(keys: tuple[str, ...], of: str, before: Network, after: Network) -> tuple[str, ...]:
    present = set(values.keys(after, of))
    return tuple(key for key in _renamed(keys, of, before, after) if key in present)


def _renamed(keys: tuple[str, ...], of: str, before: Network, after: Network) -> tuple[str, ...]:
    """While every arc joins the same positions, a new name in a position is a renaming."""
    same_shape = len(before.nodes) == len(after.nodes) and all(
        np.array_equal(getattr(before, end), getattr(after, end))
        for end in ("tail_index", "head_index")
    )
    if not keys or not same_shape:
        return keys
    new_name = dict(zip(values.keys(before, of), values.keys(after, of), strict=True))
    return tuple(new_name.get(key, key) for key in keys)
