"""What becomes of a spread when its capacity is changed."""

from math import inf, isclose

import numpy as np

from frontier.editing import values
from frontier.model.fields import FIELDS
from frontier.model.network import Network

DRAWN_SHARE = values.NEW_ARC["sd"] / values.NEW_ARC["mean"]
# A capacity that changes by this factor makes a spread that stayed the same worth a word.
_NOTICEABLE = 2


def following(capacity: float, spread: float, new_capacity: float) -> float | None:
    """The new spread, if the old one was the share that a drawn arc starts with; else None."""
    drawn = 0 < capacity < inf and isclose(spread, DRAWN_SHARE * capacity)
    if drawn and 0 < new_capacity < inf and new_capacity != capacity:
        return float(f"{DRAWN_SHARE * new_capacity:.15g}")
    return None


def left_behind(before: Network, after: Network) -> str:
    """A sentence on spreads that stayed as they were while their capacities changed much."""
    for capacity, spread in ((FIELDS[c], FIELDS[s]) for c, s in values.SPREAD_OF.items()):
        names = values.keys(after, capacity.of)
        if len(names) != len(values.keys(before, capacity.of)):
            continue
        old, new = (getattr(network, capacity.attribute) for network in (before, after))
        moved = np.isfinite(new) & ((new > _NOTICEABLE * old) | (old > _NOTICEABLE * new))
        if not moved.any():
            continue
        was, now = (np.array(values.shown(network, spread)) for network in (before, after))
        if (stale := np.flatnonzero(moved & (now > 0) & (now == was))).size:
            at = stale[0]
            name = (after.labels if capacity.of == "arc" else names)[at]
            more = f", and {stale.size - 1:,} more are unchanged too" if stale.size > 1 else ""
            return (
                f"The spread of {name} is still {values.written(spread, now[at])} on a capacity of "
                f"{values.written(capacity, new[at])}{more}. If that is wrong, type a spread, or "
                "a share such as 20 %."
            )
    return ""
