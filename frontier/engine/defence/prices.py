"""What protection costs, in a common unit that keeps sums exact."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from frontier.engine.prepare import costs
from frontier.engine.prepare.problem import Problem

_USUAL_PARTS, _USUAL_STEPS = 5, 10


class Prices:
    """`units` has each part's price: ``inf`` if it cannot be protected, or cannot be attacked.

    `parts` are the others, and `full_budget` protects them all.
    """

    def __init__(self, problem: Problem) -> None:
        network, graph = problem.network, problem.graph
        asked = np.concatenate([network.defence_cost, network.node_defence_cost])
        exposed = graph.origin[np.isfinite(graph.cost)] % len(asked)
        self._cost = np.full(len(asked), np.inf)
        self._cost[exposed] = asked[exposed]
        self.units, self._unit = costs.in_units(self._cost)
        self.parts = np.flatnonzero(np.isfinite(self._cost))
        self.full_budget = costs.total(self._cost[self.parts])

    def spent(self, defence: Sequence[int]) -> float:
        """What protecting these parts costs."""
        return costs.total(self._cost[list(defence)])

    def of(self, defence: Sequence[int]) -> float:
        """The same, in units."""
        return math.fsum(self.units[list(defence)].tolist())

    def limit(self, budget: float) -> float:
        """A defence budget in units."""
        budget = min(budget, self.full_budget)
        if self._unit is None:
            return budget * costs.FITS
        return float(math.floor(costs.exact(budget) / self._unit * costs.exact(costs.FITS)))

    def below(self, units: float) -> float:
        """The largest limit that is less than `units`."""
        return units - 1 if self._unit or not units else units * (1 - 1e-9)

    def usual_budgets(self) -> str:
        """Defence budgets from nothing to about five parts' worth, in round steps."""
        paid = np.sort(self._cost[self.parts])
        paid = paid[paid > 0]
        if not len(paid):
            return "0"
        step, steps = costs.exact(paid[0]), _USUAL_PARTS
        if paid[0] < paid[-1]:
            rough = paid[len(paid) // 2] * _USUAL_PARTS / _USUAL_STEPS
            scale = math.floor(math.log10(rough))
            rounded = (float(f"{digit}e{scale}") for digit in (1, 2, 5, 10))
            nearest = min(rounded, key=lambda amount: abs(math.log(amount / rough)))
            step, steps = max(costs.exact(nearest), self._unit or Fraction(0)), _USUAL_STEPS
        return f"0:{min(float(step * steps), self.full_budget)!r}:{float(step)!r}"
