"""The arrowheads of a drawn graph. yEd calls every graph directed, and lets the arrows tell."""

from collections import Counter

from frontier.formats.common.notes import Notes, counted
from frontier.formats.common.table import Cell


class Arrows:
    """Reads each edge's direction from its arrowheads, and counts where that changes anything."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[bool, bool]] = Counter()

    def follow(
        self, ends: tuple[Cell, Cell], at_source: bool, at_target: bool
    ) -> tuple[tuple[Cell, Cell], bool]:
        """The edge's tail and head, and whether it is one-way."""
        self._counts[at_source, at_target] += 1
        turned = at_source and not at_target
        return (ends[1], ends[0]) if turned else ends, at_source != at_target

    def tell(self, notes: Notes) -> None:
        """Say which edges do not simply run from their source to their target."""
        if two_way := self._counts[True, True] + self._counts[False, False]:
            notes.assumptions.append(
                "An edge drawn with no arrowhead, or with two, is two-way "
                f"({counted(two_way, 'arc')})."
            )
        if turned := self._counts[True, False]:
            notes.assumptions.append(
                "An edge with an arrowhead only at its start runs that way "
                f"({counted(turned, 'arc')})."
            )
