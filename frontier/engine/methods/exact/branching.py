"""Proving one correlated point, band by band.

In the band of lowest bound, linear subproblems along ever better directions raise the bound. When
the chord is what holds it down, the band is split. What is left is the gap between plans and
mixtures of plans, which enumeration closes on planar networks and a MIP closes elsewhere.
"""

import math
from collections.abc import Iterator

import numpy as np

from frontier.engine.meanrisk.envelope import cheapest_best
from frontier.engine.meanrisk.mixture import best_mixture
from frontier.engine.meanrisk.polygon import TIE
from frontier.engine.methods.exact.variance_bands import Band, Pool, under_chord, unit
from frontier.engine.mincut.general import mip
from frontier.engine.mincut.general.solver import GeneralSolver
from frontier.engine.mincut.planar import enumeration
from frontier.engine.mincut.planar.solver import PlanarSolver
from frontier.engine.mincut.solver import CutSolver, Effort
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline

# A cause of the gap is worth removing while it makes up more than this share.
_SHARE = 0.25
_MOST_STALLS = 4
_FIRST_PLANES = 8
_NEW_PLANES = 3


class Branching:
    """The search at one limit and one Ω > 0."""

    def __init__(
        self, problem: Problem, solver: CutSolver, pool: Pool, omega: float, limit: float,
        deadline: Deadline,
    ) -> None:  # fmt: skip
        self._problem, self._solver, self._pool = problem, solver, pool
        self._omega, self._limit, self._deadline = omega, limit, deadline
        widest = min(self._best_value() / omega, math.sqrt(problem.variance.sum()))
        self._bands = [Band(0.0, 0.0, widest)]

    def result(self) -> tuple[Plan, float]:
        """The best plan known, and a lower bound."""
        numbers, values = self._values()
        tied = numbers[values <= values.min() * (1 + TIE)]
        plan = cheapest_best([self._pool.plans[number] for number in tied], self._omega)
        return plan, min(min(self._bands).bound, plan.value(self._omega))

    def run(self, gap: float) -> Iterator[None]:
        """Search until the bound is within `gap` of the best plan, yielding after each step."""
        while not self._deadline.passed:
            target = self._best_value() * (1 - gap)
            band = min((band for band in self._bands if not band.stuck), default=None)
            if band is None or band.bound >= target * (1 - TIE):
                return
            _, means, risks = self._pool.within(self._limit)
            chords = under_chord(risks, band)
            shares = best_mixture(means, self._omega * chords)
            # No direction can raise the bound above the mixture's value.
            reach = shares @ means + self._omega * np.linalg.norm(shares @ chords)
            loss = shares * self._omega * (_length(risks) - _length(chords))
            short = target - reach
            coarse = 0 < _SHARE * short < loss[loss > 0].sum()
            if coarse and self._split(band, risks[loss.argmax(), -1]):
                continue
            if band.stalls < _MOST_STALLS and reach - band.ascent_bound > _SHARE * max(short, 0):
                self._ascend(band, unit(shares @ chords), chords, means, target)
            else:
                likely = np.argsort(means + self._omega * _length(chords) - shares * target)
                yield from self._close(band, unit(chords[likely[:_FIRST_PLANES]]), gap)
            yield

    def _values(self) -> tuple[np.ndarray, Floats]:
        numbers, means, risks = self._pool.within(self._limit)
        return numbers, means + self._omega * _length(risks)

    def _best_value(self) -> float:
        return float(self._values()[1].min())

    def _split(self, band: Band, at: float) -> bool:
        inside = band.low * (1 + 1e-9) < at < band.high * (1 - 1e-9)
        if inside:
            self._bands = [*(other for other in self._bands if other is not band), *band.split(at)]
        return inside

    def _ascend(
        self, band: Band, direction: Floats, chords: Floats, means: Floats, target: float
    ) -> None:
        """Solve the linear subproblem along `direction`."""
        # Negative weights count in full against the bound, so less of the factors may prove more.
        shrink = np.linspace(1, 0, 6 if self._problem.hedged else 1)[:, None]
        shared = shrink * direction[:-1]
        own = np.sqrt(np.maximum(1 - (shared**2).sum(axis=1), 0))
        choices = np.column_stack([shared, own])
        weights, offsets = band.planes(self._problem, self._omega, choices)
        debts = np.minimum(weights, 0).sum(axis=1)
        pick = ((means + self._omega * choices @ chords.T).min(axis=1) + debts).argmax()
        bound = offset = offsets[pick] + debts[pick]
        if offset < target:
            answers = self._solver.solve(
                np.maximum(weights[pick], 0), np.array([self._limit]),
                np.array([target * (1 + 1e-8) - offset]), Effort.BOUND, self._deadline,
            )  # fmt: skip
            bound += answers.bounds[0]
            if (cut := answers.cuts[0]) is not None:
                self._pool.add_cut(cut)
        rose = bound - band.ascent_bound > 0.05 * (target - bound)
        band.stalls = 0 if rose else band.stalls + 1
        if bound > band.ascent_bound:
            band.ascent_bound, band.bound = bound, max(band.bound, bound)
            band.directions = [choices[pick], *band.directions[1:]]

    def _close(self, band: Band, likely: Floats, gap: float) -> Iterator[None]:
        """Enumerate the band's cuts that no plane rules out."""
        solver, directions = self._solver, np.array([*band.directions, *likely])
        weights, offsets = band.planes(self._problem, self._omega, directions)
        cutoff, tables = np.array([self._best_value() * (1 - gap)]), None
        if isinstance(solver, PlanarSolver):
            weights = np.maximum(weights, 0)  # Nothing hedges, so this only mends rounding.
            tables = enumeration.tables(solver, weights, offsets, self._limit, cutoff[0])
        if tables is None or not isinstance(solver, PlanarSolver):
            self._close_by_mip(band, weights, offsets, gap)
            return
        met = 0
        for cut in enumeration.cuts_below(solver, tables, weights, offsets, cutoff):
            yield
            if cut is None:
                continue
            plan, met = self._problem.plan(cut), met + 1
            if (value := plan.value(self._omega) * (1 - gap)) < cutoff[0]:
                cutoff[0] = value
                self._pool.add(plan)
            # So many cuts get through where a plane or a split is missing. They show which.
            if met % band.patience == 0:
                risk = self._pool.risks(np.array([self._pool.add(plan)]))
                band.directions.append(unit(under_chord(risk, band))[0])
            if met == _NEW_PLANES * band.patience:
                band.patience *= 2
                return
        band.bound = max(band.bound, cutoff[0])

    def _close_by_mip(self, band: Band, weights: Floats, offsets: Floats, gap: float) -> None:
        """One round of outer approximation: the MIP's plan gives the next plane, or a split."""
        general = self._solver
        if not isinstance(general, GeneralSolver):
            general = GeneralSolver(self._problem.graph)
        target = self._best_value() * (1 - gap)
        room = max(target - offsets[0] - np.minimum(weights[0], 0).sum(), 1e-9 * target)
        core = general.core_within(np.maximum(weights[0], 0), self._limit, room)
        if core is None:
            band.bound = target
            return
        weights = weights[:, core.graph.origin]
        bound, cut, _ = mip.solve(core, weights, offsets, self._limit, target, self._deadline)
        if cut is None:
            band.bound, band.stuck = max(band.bound, bound), bound < target
            return
        risk = self._pool.risks(np.array([self._pool.add_cut(cut)]))
        if self._best_value() < mip.SAME_SCALE * target:
            return
        band.bound = max(band.bound, bound)
        direction = unit(under_chord(risk, band))[0]
        if _length(np.array(band.directions[1:] or [direction + 1]) - direction).min() > 1e-9:
            band.directions.append(direction)
        elif band.bound < self._best_value() * (1 - gap):
            band.stuck = not self._split(band, risk[0, -1])


def _length(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
