"""A question's rules: which parts are attacked for certain, never attacked, or lost."""

from typing import NamedTuple

import numpy as np

from frontier.model.arrays import Ints
from frontier.model.errors import InputError
from frontier.model.lanes import Lanes, part_names, part_numbers
from frontier.model.network import Network
from frontier.model.settings import Settings

# Arc ids, and node names.
Names = tuple[tuple[str, ...], tuple[str, ...]]


class Rules(NamedTuple):
    """Every plan attacks the `forced` parts and none the `forbidden`. The `lost` ones are gone."""

    forced: Names = ((), ())
    forbidden: Names = ((), ())
    lost: Names = ((), ())

    @classmethod
    def of(cls, settings: Settings) -> "Rules":
        """The rules that `settings` name."""
        return cls(
            (settings.force, settings.force_nodes),
            (settings.forbid, settings.forbid_nodes),
            (settings.lost, settings.lost_nodes),
        )

    def numbered(self, network: Network, lanes: Lanes) -> tuple[Ints, Ints, Ints]:
        """The forced, forbidden and lost parts by number. A faulty rule is an `InputError`."""
        forced, forbidden, lost = (np.unique(part_numbers(network, *names)) for names in self)
        arcs, nodes = part_names(network, forced[np.isinf(lanes.cost[forced])])
        if arcs:
            raise InputError(
                f"Arc {arcs[0]!r} is protected, so it cannot be removed. "
                "Give it a finite cost, or leave it out of the plan."
            )
        if nodes:
            raise InputError(
                f"Node {nodes[0]!r} has no cost of removal, so it cannot be removed. Give it a "
                "node_cost, or count it as lost, which costs nothing."
            )
        return forced, forbidden, lost
