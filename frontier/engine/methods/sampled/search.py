"""Local search: leave a few attacks out of a plan, and spend what that frees on others.

Each sample's own minimum cut and flow say which parts are worth attacking, so a plan can spread
over several cuts. A move is built and first tried on one *fold*, a small share of the samples, and
only a promising one is scored on them all. Where plans are few, every one is tried instead.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from frontier.engine.methods.sampled.listing import full_plans
from frontier.engine.methods.sampled.practice import Measure, Plan, Practice
from frontier.engine.prepare.costs import FITS
from frontier.model.arrays import Floats, Ints

MOST_LISTED = 500
# A score must fall by this share to count as lower.
_TIE = 1e-9
# Each move draws how many attacks it leaves out; its hope, the share of a part's flow that it
# expects to find no other way; and, with this spread, a random factor for each part's promise.
_DROPS = (1, 1, 1, 2, 2, 3, 4)
_HOPES = (0.001, 0.03, 0.1, 0.3, 1.0)
_NOISE = 0.35
# The number of folds, the moves made on one before the next, and the share by which a plan may
# lose on a fold and still be scored in full.
_FOLDS, _STAY, _MARGIN = 5, 6, 0.003
# The search of one budget ends after this many moves in a row without a gain, for each attack.
_PATIENCE = 40


class Search:
    """Looks for plans whose quantile `share` is low, among the parts whose `cost` is finite.

    `go_on` is called at each step, and cuts the search short by returning False.
    """

    def __init__(
        self,
        practice: Practice,
        cost: Floats,
        share: float,
        random: np.random.Generator,
        go_on: Callable[[], bool],
    ) -> None:
        self._practice, self._cost, self._random, self._go_on = practice, cost, random, go_on
        rows = np.arange(practice.count)
        self._smooth, self._sharp = Measure.smooth(rows, share), Measure.quantile(rows, share)
        self._folds = [Measure.smooth(fold, share) for fold in np.array_split(rows, _FOLDS)]
        self._usable = np.flatnonzero(np.isfinite(cost))
        self._price = np.maximum(cost, cost[cost > 0].min(initial=1.0) * 1e-6)
        self._tried: set[Plan] = set()
        self._listed: dict[float, Plan | None] = {}

    def best(self, money: float, first: Plan, others: Iterable[Plan], work: float) -> Plan:
        """The best plan found that costs at most `money`.

        The search starts from `first`, which must cost no more, and from `others` of any cost.
        `work` is the effort to spend, as `Practice` counts it.
        """
        if money not in self._listed:
            every = full_plans(self._cost, money * FITS, MOST_LISTED)
            self._listed[money] = None if every is None else self._lowest(every)
        listed = self._listed[money]
        return self.descend(money, first, others, work) if listed is None else listed

    def descend(self, money: float, first: Plan, others: Iterable[Plan], work: float) -> Plan:
        """`best`, by local search alone."""
        practice, end, money = self._practice, self._practice.work + work, money * FITS
        plan, score, idle, bar = first, practice.score(first, self._smooth)[0], 0, math.inf
        waiting, self._tried = list(dict.fromkeys([first, *others]))[::-1], {first}
        while score and practice.work < end and idle < _PATIENCE * (1 + len(plan)):
            if not self._go_on():
                break
            if not idle % _STAY:
                self._folds.append(self._folds.pop(0))
                bar = practice.score(plan, self._folds[0])[0] * (1 + _MARGIN) + math.ulp(0.0)
            if waiting and practice.work < end - work / 3:
                found = self._fill(self._trim(waiting.pop(), money), money, hope=0.1)
            else:
                found = self._move(plan, money)
            idle += 1
            if found not in self._tried and practice.score(found, self._folds[0], bar)[1]:
                value, tail = practice.score(found, self._smooth, score * (1 - _TIE))
                if tail:
                    plan, score, idle = found, value, 0
            self._tried.add(found)
        return plan

    def lean(self, plan: Plan) -> Plan:
        """`plan` without the attacks that make no difference to its score."""
        score, tail = self._practice.score(plan, self._smooth)
        assert tail is not None
        stakes = self._practice.stakes(tail)[0]
        for part in sorted(plan, key=lambda part: (-self._cost[part], part)):
            suspect = not stakes[part] or not score
            if suspect and self._practice.score(plan - {part}, self._smooth, _above(score))[1]:
                plan -= {part}
        return plan

    def _lowest(self, plans: list[Plan]) -> Plan:
        """The plan with the lowest quantile; of several, the one with the lowest score."""
        best, lowest = plans[0], (math.inf, math.inf)
        for plan in plans:
            quantile, tail = self._practice.score(plan, self._sharp, _above(lowest[0]))
            if tail:
                score = self._practice.score(plan, self._smooth)[0]
                if quantile < lowest[0] * (1 - _TIE) or score < lowest[1]:
                    best, lowest = plan, (quantile, score)
            if not self._go_on():
                break
        return best

    def _move(self, plan: Plan, money: float) -> Plan:
        random = self._random
        count, hope = _DROPS[random.integers(len(_DROPS))], _HOPES[random.integers(len(_HOPES))]
        dropped = frozenset(random.permutation(sorted(plan))[:count].tolist())
        return self._fill(plan - dropped, money, hope, _NOISE, dropped)

    def _trim(self, plan: Plan, money: float) -> Plan:
        """Leave out the attacks that do least for their cost, until the plan costs `money`."""
        if self._spent(plan) <= money:
            return plan
        worth = self._stakes(plan)[0] / self._price
        ranked = sorted(plan, key=lambda part: (-worth[part], part))
        while self._spent(ranked) > money:
            ranked.pop()
        return frozenset(ranked)

    def _fill(
        self, plan: Plan, money: float, hope: float, noise: float = 0, shunned: Plan = frozenset()
    ) -> Plan:
        """Add the attacks that promise most for their cost, the first of them not `shunned`."""
        while len(parts := self._affordable(plan, money)) and self._go_on():
            least, most = self._stakes(plan)[:, parts]
            promise = (least + hope * np.maximum(most - least, 0)) / self._price[parts]
            promise *= np.exp(noise * self._random.standard_normal(len(parts)))
            ranked = parts[np.argsort(-promise, kind="stable")[: np.count_nonzero(promise)]]
            larger = (plan | {part} for part in ranked.tolist() if part not in shunned)
            new = (p for p in larger if p not in self._tried or len(self._affordable(p, money)))
            if (chosen := next(new, None)) is None:
                break
            plan, shunned = chosen, frozenset()
        return plan

    def _affordable(self, plan: Plan, money: float) -> Ints:
        fits = self._cost[self._usable] <= money - self._spent(plan)
        fits[np.searchsorted(self._usable, list(plan))] = False
        return self._usable[fits]

    def _spent(self, plan: Iterable[int]) -> float:
        return math.fsum(self._cost[list(plan)].tolist())

    def _stakes(self, plan: Plan) -> Floats:
        tail = self._practice.score(plan, self._folds[0])[1]
        assert tail is not None
        return self._practice.stakes(tail)


def _above(score: float) -> float:
    """The least score that is worse than `score`, and not a tie."""
    return score * (1 + _TIE) + math.ulp(0.0)
