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
from frontier.engine.mincut.general.solver import GeneralSolver
from frontier.engine.mincut.planar import enumeration
from frontier.engine.mincut.planar.solver import PlanarSolver
from frontier.engine.mincut.solver import CutSolver, Effort, Weights
from frontier.engine.prepare.problem import Plan, Problem
from frontier.model.arrays import Floats
from frontier.model.clock import Deadline

# A cause of the gap is worth removing while it makes up more than this share.
_SHARE = 0.25
_MOST_STALLS = 4
_FIRST_PLANES = 8
_NEW_PLANES = 3
_GROWTH = 2


class Branching:
    """The search at one limit and one Ω > 0."""

    def __init__(
        self, problem: Problem, solver: CutSolver, pool: Pool, omega: float, limit: float,
        floor: float, deadline: Deadline,
    ) -> None:  # fmt: skip
        """`floor` is a lower bound that is already known."""
        self._problem, self._solver, self._pool = problem, solver, pool
        self._omega, self._limit, self._floor, self._deadline = omega, limit, floor, deadline
        widest = min(
            self._best_value() / omega,
            math.sqrt(np.maximum(problem.variance, problem.hit_variance).sum()),
        )
        self._bands = [Band(0.0, 0.0, widest)]

    def result(self) -> tuple[Plan, float]:
        """The best plan known, and a lower bound."""
        numbers, values = self._values()
        tied = numbers[values <= values.min() * (1 + TIE)]
        plan = cheapest_best([self._pool.plans[number] for number in tied], self._omega)
        return plan, min(max(min(self._bands).bound, self._floor), plan.value(self._omega))

    def run(self, gap: float) -> Iterator[None]:
        """Search until the bound is within `gap` of the best plan, yielding after each step."""
        while not self._deadline.passed:
            target = self._best_value() * (1 - gap)
            band = min((band for band in self._bands if not band.stuck), default=None)
            if band is None or max(band.bound, self._floor) >= target * (1 - TIE):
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
        debts = _debts(weights)
        pick = ((means + self._omega * choices @ chords.T).min(axis=1) + debts).argmax()
        bound = offset = offsets[pick] + debts[pick]
        if offset < target:
            answers = self._solver.solve(
                _clipped(weights, pick), np.array([self._limit]),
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
            weights = _clipped(weights, slice(None))  # Nothing hedges: this only mends rounding.
            tables = enumeration.tables(solver, weights, offsets, self._limit, cutoff[0])
        if tables is None or not isinstance(solver, PlanarSolver):
            self._close_by_mip(band, weights, offsets, gap)
            return
        misses = 0
        for cut, better in enumeration.cuts_below(
            solver, tables, weights, offsets, self._pool.moments, self._omega, self._limit, cutoff,
            band.patience,
        ):  # fmt: skip
            number = None if cut is None else self._pool.add_cut(cut)
            if better and number is not None:
                cutoff[0] = min(cutoff[0], self._pool.plans[number].value(self._omega) * (1 - gap))
            yield
            if better or number is None:
                continue
            # So many cuts get through where a plane or a split is missing. They show which.
            band.directions.append(unit(under_chord(self._pool.risks(np.array([number])), band))[0])
            if (misses := misses + 1) == _NEW_PLANES:
                band.patience = int(band.patience * _GROWTH)
                return
        band.bound = max(band.bound, cutoff[0])

    def _close_by_mip(self, band: Band, weights: Weights, offsets: Floats, gap: float) -> None:
        """One round of outer approximation: the MIP's plan gives the next plane, or a split."""
        from frontier.engine.mincut.general import mip  # Slow to import.

        general = self._solver
        if not isinstance(general, GeneralSolver):
            general = self._problem.shape.general_solver(self._problem.graph)
        target = self._best_value() * (1 - gap)
        room = max(target - offsets[0] - _debts(weights)[0], 1e-9 * target)
        core = general.core_within(_clipped(weights, 0), self._limit, room)
        if core is None:
            band.bound = target
            return
        weights = Weights(*(each[:, core.graph.origin] for each in weights))
        bound, cut, _ = mip.solve(
            core, weights, offsets, self._limit, target, self._deadline, excluded=band.excluded
        )
        if cut is None:
            band.bound, band.stuck = max(band.bound, bound), bound < target  # Out of time.
            return
        risk = self._pool.risks(np.array([self._pool.add_cut(cut)]))
        if self._best_value() < mip.SAME_SCALE * target:
            return
        band.bound = max(band.bound, bound)
        direction = unit(under_chord(risk, band))[0]
        if _length(np.array(band.directions[1:] or [direction + 1]) - direction).min() > 1e-9:
            band.directions.append(direction)
        elif band.bound < self._best_value() * (1 - gap) and not self._split(band, risk[0, -1]):
            band.excluded.append(cut)  # The pool has it, and there are only so many cuts.


def _debts(planes: Weights) -> Floats:
    """For each plane, the most that its negative weights can take off a cut, as a negative sum."""
    return np.minimum(np.minimum(*planes), 0).sum(axis=1)


def _clipped(planes: Weights, which: int | np.integer | slice) -> Weights:
    """Some of the planes, without their negative weights."""
    return Weights(np.maximum(planes.kept[which], 0), np.maximum(planes.hit[which], 0))


def _length(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))
