"""The best defences against one attacker, for several defence budgets.

The tree proposes a defence that stops every known attack, and the attacker answers it. Either the
answer is one more attack to stop, or the defence is the best so far and the ceiling to beat rises.
When the tree has nothing left to propose, the ceiling is an upper bound.

The ceiling starts well above the best defence and comes down in stages, for all budgets in turn.
So a search that is stopped early has good defences and bounds throughout.
"""

import math
from collections.abc import Generator, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from frontier.engine.defence.attacker import Attacker
from frontier.engine.defence.branching import EXHAUSTED, FOUND, PAUSED
from frontier.engine.defence.hitting import Tree
from frontier.engine.defence.prices import Prices
from frontier.model.clock import Deadline
from frontier.model.defence import DefencePoint
from frontier.model.lanes import part_names, part_numbers
from frontier.model.results import PROOF_GAP, Point, Status, relative_gap

# Flows that differ by less than this share are the same.
_TIE = 1e-9
_STAGES = (0.35, 0.2, 0.08, 0.03, 0.01)
# Work is counted in attacks looked at, not in seconds, so that results are repeatable. A search
# that has used up its work starts anew in the next round, with more and with what was learnt.
_FIRST_WORK, _GROWTH, _WORK_A_PAUSE, _WORK_A_REPLY = 300_000, 4, 150_000, 5_000
_MOST_FAILURES = 2
# A correlated reply may take long to prove. Until the last stage, it gets this many seconds.
_PATIENCE = 1.0
_LIMITED = 1e300  # Any finite flow is below this.


class _Defence(NamedTuple):
    """Some `parts`, their `price` in units, and the attacker's `reply`."""

    parts: tuple[int, ...]
    price: float
    reply: Point

    @property
    def value(self) -> float:
        return self.reply.flow_at_risk

    @property
    def floor(self) -> float:
        """What no reply can get below."""
        return self.reply.lower_bound if self.reply.status is Status.BOUNDED else self.value


class Game:
    """What is known of one game. Its searches are generators that yield whenever they can stop."""

    def __init__(
        self, attacker: Attacker, known: Iterable[DefencePoint], most: float, deadline: Deadline
    ) -> None:
        """Start from `known` points of this game, one of which protects nothing.

        No defence at all leaves more than `most`.
        """
        self._attacker, self._deadline = attacker, deadline
        self._prices = prices = Prices(attacker.problem)
        self._defences: dict[tuple[int, ...], _Defence] = {}
        self._bounds = {math.inf: most}  # By the limit up to which they hold.
        self._tried: set[tuple[tuple[int, ...], float]] = set()
        for point in known:
            numbers = part_numbers(attacker.problem.network, point.protected, point.protected_nodes)
            attacker.remember(point.reply)
            self._keep(tuple(sorted(numbers.tolist())), point.reply)
            self._note(prices.limit(point.defence_budget), point.upper_bound)

    def point(self, defence_budget: float, *, bare: bool = False) -> DefencePoint:
        """The best defence known within a budget, or the `bare` network, with its bound."""
        limit = self._prices.limit(defence_budget)
        best = self._defences[()] if bare else self._best(limit)
        if best.floor > self._bound(limit) * (1 + PROOF_GAP):
            raise RuntimeError(f"A defence's value {best.floor} exceeds its upper bound.")
        bound = max(self._bound(limit), best.value)
        status = Status.BOUNDED
        if relative_gap(bound, best.reply.lower_bound) <= PROOF_GAP:
            status = best.reply.status
        arcs, nodes = part_names(self._attacker.problem.network, np.array(best.parts, np.int64))
        return DefencePoint(
            defence_budget=defence_budget, defence_spent=self._prices.spent(best.parts),
            protected=arcs, protected_nodes=nodes, reply=best.reply, upper_bound=bound,
            status=status,
        )  # fmt: skip

    def solve(self, defence_budgets: Iterable[float], gap: float) -> Iterator[None]:
        """Bring every budget within `gap`. With no gap, find the cheapest of the best defences."""
        limits = sorted(set(map(self._prices.limit, defence_budgets)))
        waiting = dict.fromkeys((*(stage for stage in _STAGES if stage > gap), gap), limits)
        work, seen = _FIRST_WORK, False
        while waiting[gap]:
            for stage, todo in waiting.items():
                unfinished: list[float] = []
                for limit in todo:
                    # Larger budgets are harder still, so after the first round they wait.
                    skipped = seen and len(unfinished) >= _MOST_FAILURES
                    if skipped or not (yield from self._raise(limit, stage, work)):
                        unfinished.append(limit)
                waiting[stage] = unfinished
            work, seen = work * _GROWTH, True
        for best in () if gap else dict.fromkeys(map(self._best, limits)):
            yield from self._cheapen(self._prices.below(best.price), best.value)

    def reach(self, target: float) -> Generator[None, None, bool]:
        """Find the cheapest defence that keeps `target`; True if it is proven the cheapest."""
        self._prove((), 0.0)
        limit, most = 0.0, self._prices.limit(math.inf)
        step = min((price for price in self._prices.units.tolist() if price), default=1.0)
        while (found := self._cheapest(target)) is None:
            if limit > 2 * (most + step):
                return False
            yield from self._cheapen(min(limit, most), target)
            limit = max(limit * 1.5, limit + step)
        return (yield from self._cheapen(self._prices.below(found.price), target))

    def budget_for(self, target: float) -> float:
        """The cost of the cheapest defence known to keep `target`, or else of the best known."""
        found = self._cheapest(target) or self._best(math.inf)
        return self._prices.spent(found.parts)

    def _raise(self, limit: float, gap: float, work: int) -> Generator[None, None, bool]:
        """Search for better defences within `limit`; True once none is better by `gap`."""
        tree, ceiling = None, 0.0
        while work > (tree.work if tree else 0):
            best = self._prove(self._best(limit).parts, gap)
            if best.parts != self._best(limit).parts:
                continue
            to_beat = best.value * (1 + _TIE)
            ceiling = max(ceiling, to_beat, best.reply.lower_bound / (1 - gap * (1 - PROOF_GAP)))
            if self._bound(limit) <= ceiling:
                return True
            tree = tree or Tree(self._prices.units)
            ending = self._advance(tree, limit, ceiling)
            if ending == FOUND:
                reply = self._try(tree.defence, to_beat, gap)
                tree.add(self._attacker.parts(reply), reply.flow_at_risk)
                ceiling, work = max(ceiling, reply.flow_at_risk), work - _WORK_A_REPLY
            yield
            if ending == EXHAUSTED:
                return True
        return False

    def _cheapen(self, limit: float, wanted: float) -> Generator[None, None, bool]:
        """Find the cheapest defence within `limit` that leaves `wanted`, if any does.

        False if a reply that could not be proven leaves that in doubt.
        """
        tree, ceiling = Tree(self._prices.units), min(wanted * (1 - _TIE), _LIMITED)
        while limit >= 0 and self._bound(limit) > ceiling:
            if self._advance(tree, limit, ceiling) == FOUND:
                reply = self._try(tree.defence, ceiling, 0.0)
                if reply.flow_at_risk <= ceiling:
                    tree.add(self._attacker.parts(reply), reply.flow_at_risk)
                elif (found := self._cheapest(wanted)) and found.price <= limit:
                    limit = self._prices.below(found.price)
                else:
                    return False
            yield
        return True

    def _advance(self, tree: Tree, limit: float, ceiling: float) -> int:
        attacker = self._attacker
        ending = tree.advance(attacker.items, attacker.cuts, limit, ceiling, _WORK_A_PAUSE)
        if ending == EXHAUSTED:
            self._note(limit, tree.highest)
        elif ending == PAUSED:
            attacker.explore(ceiling, self._deadline)
        return ending

    def _try(self, parts: tuple[int, ...], to_beat: float, gap: float) -> Point:
        """The reply to a defence, which is kept if it leaves over `to_beat`."""
        reply = self._reply(parts, gap, to_beat)
        if reply.flow_at_risk > to_beat:
            self._keep_needed(_Defence(parts, 0.0, reply), gap)
        return reply

    def _keep_needed(self, defence: _Defence, gap: float) -> None:
        """Keep a defence, without the parts that do not help."""
        for part in sorted(defence.parts, key=lambda part: -self._prices.units[part]):
            rest = tuple(other for other in defence.parts if other != part)
            enough = min(defence.floor * (1 - _TIE), _LIMITED)
            if self._attacker.guess(rest)[0] >= enough:
                reply = self._reply(rest, gap, enough)
                if reply.flow_at_risk >= enough:
                    if self._deadline.passed:
                        return
                    defence = _Defence(rest, 0.0, reply)
        self._keep(defence.parts, defence.reply)

    def _reply(self, parts: tuple[int, ...], gap: float, to_beat: float) -> Point:
        """The attacker's reply. One that leaves over `to_beat` is proven, or within `gap` / 3."""
        attacker, deadline = self._attacker, self._deadline
        rough = attacker.reply(parts, (gap or _STAGES[-1]) / 3, deadline)
        if rough.status is not Status.BOUNDED or rough.flow_at_risk <= to_beat:
            return rough
        if gap and attacker.problem.correlated:
            share = deadline.share(20).seconds
            deadline = Deadline(_PATIENCE if share is None else min(share, _PATIENCE))
        return min(attacker.reply(parts, 0.0, deadline), rough, key=lambda reply: reply.gap)

    def _prove(self, parts: tuple[int, ...], gap: float) -> _Defence:
        """A known defence, with its reply within a third of `gap` if that can be had."""
        known = self._defences[parts]
        unsure = known.reply.status is Status.BOUNDED and known.reply.gap > gap / 3
        if unsure and (parts, gap) not in self._tried:
            self._tried.add((parts, gap))
            self._keep(parts, self._reply(parts, gap, 0.0))
        return self._defences[parts]

    def _keep(self, parts: tuple[int, ...], reply: Point) -> None:
        if parts not in self._defences or reply.gap < self._defences[parts].reply.gap:
            self._defences[parts] = _Defence(parts, self._prices.of(parts), reply)

    def _note(self, limit: float, bound: float) -> None:
        self._bounds[limit] = min(bound, self._bounds.get(limit, math.inf))

    def _bound(self, limit: float) -> float:
        return min((b for up_to, b in self._bounds.items() if up_to >= limit), default=math.inf)

    def _by_price(self) -> list[_Defence]:
        return sorted(self._defences.values(), key=lambda d: (d.price, len(d.parts), d.parts))

    def _best(self, limit: float) -> _Defence:
        """A dearer defence is better only if it is sure to leave more."""
        best = self._defences[()]
        for other in self._by_price():
            if other.price <= limit and other.floor > best.value * (1 + _TIE):
                best = other
        return best

    def _cheapest(self, wanted: float) -> _Defence | None:
        return next((d for d in self._by_price() if d.floor >= wanted * (1 - _TIE)), None)
