"""A capacity for each direction: one arc, and so one thing to attack."""

from dataclasses import dataclass

import numpy as np

from frontier.formats.common.codes import BACKWARD, BOTH, CLOSED, FORWARD
from frontier.formats.common.notes import counted
from frontier.formats.interpret import street_lanes
from frontier.formats.interpret.arc_table import ArcTable
from frontier.formats.interpret.directions import Directions
from frontier.model.arrays import Floats


@dataclass(frozen=True, slots=True)
class Capacities:
    """One entry a row. `mean` holds the way that the arc runs, and `back` is NaN unless two-way."""

    ways: Floats
    mean: Floats
    back: Floats


def is_foreign(arcs: ArcTable) -> bool:
    """Whether the way back comes from another tool's column, which may mark it as closed."""
    return "reverse_mean" in arcs.rules and arcs.rules["reverse_mean"].columns != ("reverse_mean",)


def combine(arcs: ArcTable, directions: Directions, there: Floats, back: Floats) -> Capacities:
    """The ways and capacities that follow from the directions and the two columns together.

    pgRouting closes a direction with a negative capacity, and AequilibraE leaves it blank.
    """
    ways, rule = directions.ways.copy(), arcs.rules["reverse_mean"]
    given, live = ~np.isnan(back), ways != CLOSED
    if not is_foreign(arcs):
        arcs.reasons.append(f"An arc with a {rule} is two-way.")
        return Capacities(np.where(given & live, BOTH, ways), there, back)
    if directions.loose:
        ways[given & live] = BOTH
    if not street_lanes.is_derived(rule):
        arcs.reasons.append(
            f"{rule} gives the capacity of the way back, and 0 or less closes a direction."
        )
        if count := int(((ways == FORWARD) & (back > 0)).sum()):
            arcs.reasons.append(f"It is not used on {counted(count, 'arc')} marked as one-way.")
        if count := int((np.isin(ways, (BOTH, BACKWARD)) & ~given).sum()):
            arcs.notes.warnings.append(
                f"{rule} is blank for {counted(count, 'arc')} with a way back, which gets the "
                "capacity of the way there. If it has another, give that "
                "(--blank reverse_mean=NUMBER)."
            )
    back = np.where(given, back, there)
    both = ways == BOTH
    ways[both & (back <= 0)] = FORWARD
    ways[both & (there <= 0) & (back > 0)] = BACKWARD
    mean = np.where(ways == BACKWARD, back, there)
    ways[mean < 0] = CLOSED
    return Capacities(ways, np.maximum(mean, 0), np.where(ways == BOTH, back, np.nan))
