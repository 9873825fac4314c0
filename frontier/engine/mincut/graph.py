"""The directed graph that the solvers cut."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frontier.engine.mincut.reach import components
from frontier.model.arrays import Bools, Floats, Ints

SOURCE, SINK = 0, 1


class Cut(NamedTuple):
    """The arcs that leave a source side: those that the plan removes, and those that remain."""

    hit: Ints
    kept: Ints

    @classmethod
    def decoded(cls, codes: Ints, origin: Ints | None = None) -> "Cut":
        """The cut of a *coded plan*, which holds twice each arc, plus 1 if it removes the arc.

        With an `origin`, it comes `renumbered`.
        """
        removed = (codes & 1).astype(bool)
        arcs = codes >> 1 if origin is None else origin[codes >> 1]
        return cls(arcs[removed], arcs[~removed])

    def renumbered(self, origin: Ints) -> "Cut":
        """The same cut, with arc `a` called ``origin[a]``."""
        return Cut(origin[self.hit], origin[self.kept])


@dataclass(frozen=True)
class CutGraph:
    """Arcs with removal costs between `size` nodes; node 0 is the source and node 1 the sink.

    `origin` gives each arc's number in whatever the graph was derived from.
    """

    size: int
    tail: Ints
    head: Ints
    cost: Floats
    origin: Ints

    @cached_property
    def least_cost(self) -> float:
        """The smallest positive, finite cost; 1 if there is none."""
        return float(self._paid.min())

    @cached_property
    def usual_cost(self) -> float:
        """The mean of the positive, finite costs; 1 if there is none."""
        return float(self._paid.mean())

    @cached_property
    def whole_costs(self) -> bool:
        """Whether every finite cost is a whole number."""
        return bool((self._paid == np.floor(self._paid)).all())

    @cached_property
    def _paid(self) -> Floats:
        paid = self.cost[(self.cost > 0) & np.isfinite(self.cost)]
        return paid if len(paid) else np.ones(1)

    def leaving(self, side: Bools) -> Ints:
        """The arcs from the nodes of `side` to the others."""
        return np.flatnonzero(side[self.tail] & ~side[self.head])

    def around_source(self) -> Cut:
        """The plan that removes nothing and keeps the source's own arcs."""
        arcs = np.flatnonzero((self.tail == SOURCE) & (self.head != SOURCE))
        return Cut(arcs[:0], arcs)

    def merged(self, ifs: Ints, thens: Ints) -> "CutGraph | None":
        """Merge the nodes that these rules keep together; None if no cut obeys them.

        Rule i says that a source side holding ``ifs[i]`` also holds ``thens[i]``.
        """
        # Every source side holds the source, and none holds the sink. As rules, those facts make
        # one strong component of all that the source reaches, and one of all that reaches the sink.
        every = np.arange(self.size)
        ifs = np.concatenate([ifs, every, np.full(self.size, SINK)])
        thens = np.concatenate([thens, np.full(self.size, SOURCE), every])
        group = components(self.size, ifs, thens)
        if group[SOURCE] == group[SINK]:
            return None
        return self.quotient(group)

    def quotient(self, group: Ints) -> "CutGraph":
        """The graph in which nodes of the same `group` are one, less the arcs that no cut holds."""
        tail, head = group[self.tail], group[self.head]
        crossable = (tail != head) & (head != group[SOURCE]) & (tail != group[SINK])
        return self._part(np.flatnonzero(crossable), tail, head, group[SOURCE], group[SINK])

    def pruned(self) -> "CutGraph":
        """Drop the arcs that lie on no walk from the source to the sink."""
        # With an arc back from the sink, those walks make up the source's strong component.
        group = components(self.size, np.append(self.tail, SINK), np.append(self.head, SOURCE))
        useful = (group == group[SOURCE]) & (group[SOURCE] == group[SINK])
        keep = np.flatnonzero(useful[self.tail] & useful[self.head])
        return self._part(keep, self.tail, self.head, SOURCE, SINK)

    def _part(self, keep: Ints, tail: Ints, head: Ints, source: int, sink: int) -> "CutGraph":
        tail, head = tail[keep], head[keep]
        inner = np.zeros(self.size, dtype=bool)
        inner[tail] = inner[head] = True
        inner[[source, sink]] = False
        number = np.cumsum(inner, dtype=np.int64) + 1
        number[[source, sink]] = SOURCE, SINK
        size = int(inner.sum()) + 2
        return CutGraph(size, number[tail], number[head], self.cost[keep], self.origin[keep])
