"""The plain facts about each method. Code asks these, and never compares a method's name.

What each method does is in `frontier.engine.methods.table`, which pages need not import.
"""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class MethodFacts:
    """One method.

    Attributes
    ----------
    label
        What pages call it.
    from_paper
        It follows the paper: one point at a time, and only for attacks that always work.
    bisects
        It halves an interval of subproblems and counts its steps, and seeks no proof.
    separates
        It adds polymatroid inequalities to a MIP search.
    """

    label: str
    from_paper: bool = False
    bisects: bool = False
    separates: bool = False

    @property
    def proves(self) -> bool:
        """Whether the method goes on until its plan is proven."""
        return not self.bisects


DEFAULT_METHOD = "exact"
FACTS = {
    DEFAULT_METHOD: MethodFacts("Exact (this tool)"),
    "bisection": MethodFacts("Bisection", from_paper=True, bisects=True),
    "branch-and-bound": MethodFacts("Branch-and-bound", from_paper=True),
    "branch-and-cut": MethodFacts("Branch-and-cut", from_paper=True, separates=True),
}
