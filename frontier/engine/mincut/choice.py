"""Which solver a graph gets."""

from functools import cached_property

from frontier.engine.mincut.general.residual import Edges
from frontier.engine.mincut.general.solver import GeneralSolver
from frontier.engine.mincut.graph import CutGraph
from frontier.engine.mincut.planar.dual import Dual, dual_of
from frontier.engine.mincut.planar.solver import PlanarSolver
from frontier.engine.mincut.solver import CutSolver


class Shape:
    """What the solvers need of a graph's ends alone. It serves that graph with any costs.

    `minimal` says that no cut is improved by an arc that separation does not need. Only such cuts
    are paths through the faces.
    """

    def __init__(self, graph: CutGraph, *, minimal: bool) -> None:
        self._graph, self._minimal = graph, minimal

    @cached_property
    def dual(self) -> Dual | None:
        """The planar dual, if the planar solver can serve."""
        return dual_of(self._graph) if self._minimal else None

    @cached_property
    def _edges(self) -> Edges:
        return Edges.of(self._graph.size, self._graph.tail, self._graph.head)

    def general_solver(self, graph: CutGraph) -> GeneralSolver:
        """A fresh solver that needs no planarity."""
        return GeneralSolver(graph, self._edges)

    def solver(self, graph: CutGraph, largest_limit: float) -> CutSolver:
        """A fresh solver, the fastest for limits up to `largest_limit`."""
        if self.dual is None:
            return self.general_solver(graph)
        return PlanarSolver(graph, self.dual, largest_limit)
