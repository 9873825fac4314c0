"""The benchmark's targets and its tables, in Markdown."""

import math
import statistics
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from benchmarks.speed.process import Result


class Target(NamedTuple):
    """A measured figure, and the least or the most that it should be."""

    what: str
    figure: float
    least: float = 0
    most: float = math.inf

    @property
    def met(self) -> bool:
        """Whether the figure is within its limit."""
        return self.least <= self.figure <= self.most

    @property
    def row(self) -> list[str]:
        """Its cells in the table of targets."""
        limit = f"≥ {self.least:,g}" if self.least else f"≤ {self.most:,g}"
        return [self.what, short(self.figure), limit, "yes" if self.met else "**no**"]


def show(head: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print a table, each row as soon as it is known."""
    print(f"\n| {' | '.join(head)} |\n{'| --- ' * len(head)}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def median_ratio(pairs: Iterable[Sequence[float]]) -> float:
    """Near its target, a ratio is taken in turns: a shared machine's speed drifts."""
    return statistics.median(above / below for above, below in pairs)


def seconds_of(run: Result) -> str:
    """A run's solve time, marked if it was stopped."""
    return "> " * run.get("stopped", False) + short(run["seconds"])


def short(number: float) -> str:
    """Two or three digits."""
    return f"{number:,.0f}" if number >= 100 else f"{number:.{3 if number >= 1 else 2}g}"


def percent(share: float) -> str:
    """A gap or an excess."""
    return "no plan" if share == math.inf else "0" if share <= 1e-6 else f"{100 * share:.3g} %"
