"""The directed graph that the solvers cut."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import breadth_first_order, connected_components

from frontier.engine.compiled import compiled
from frontier.model.arrays import Bools, Floats, Ints

SOURCE, SINK = 0, 1


class Cut(NamedTuple):
    """The arcs that leave a source side: those that the plan removes, and those that remain."""

    hit: Ints
    kept: Ints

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

    @property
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
        rules = _matrix(self.size, ifs, thens)
        rules.sum_duplicates()  # SciPy's search for strong components never ends otherwise.
        _, group = connected_components(rules, connection="strong")
        if group[SOURCE] == group[SINK]:
            return None
        tail, head = group[self.tail], group[self.head]
        crossable = (tail != head) & (head != group[SOURCE]) & (tail != group[SINK])
        return self._part(crossable, tail, head, group[SOURCE], group[SINK])

    def pruned(self) -> "CutGraph":
        """Drop the arcs that lie on no walk from the source to the sink."""
        reached, reaching = np.zeros((2, self.size), dtype=bool)
        onward, back = (
            _matrix(self.size, self.tail, self.head),
            _matrix(self.size, self.head, self.tail),
        )
        reached[breadth_first_order(onward, SOURCE, return_predecessors=False)] = True
        reaching[breadth_first_order(back, SINK, return_predecessors=False)] = True
        useful = reached[self.tail] & reaching[self.head]
        return self._part(useful, self.tail, self.head, SOURCE, SINK)

    def _part(self, keep: Bools, tail: Ints, head: Ints, source: int, sink: int) -> "CutGraph":
        tail, head = tail[keep], head[keep]
        inner = np.zeros(self.size, dtype=bool)
        inner[tail] = inner[head] = True
        inner[[source, sink]] = False
        number = np.cumsum(inner, dtype=np.int64) + 1
        number[[source, sink]] = SOURCE, SINK
        size = int(inner.sum()) + 2
        return CutGraph(size, number[tail], number[head], self.cost[keep], self.origin[keep])


@compiled
def grouped(keys: Ints, count: int) -> tuple[Ints, Ints]:
    """Return `start` and `order`: the items with key k are ``order[start[k]:start[k + 1]]``."""
    start, order = np.zeros(count + 2, np.int64), np.empty(len(keys), np.int64)
    for key in keys:
        start[key + 2] += 1
    for key in range(count):
        start[key + 2] += start[key + 1]
    for item, key in enumerate(keys):  # This moves each start down a place, to where it belongs.
        order[start[key + 1]] = item
        start[key + 1] += 1
    return start[:-1], order


def _matrix(size: int, tail: Ints, head: Ints) -> csr_array:
    start, order = grouped(tail, size)
    return csr_array((np.ones(len(tail)), head[order], start), shape=(size, size))
