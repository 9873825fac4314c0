"""Compile the defender's search, or load it: ``python -m frontier.engine.defence.warm``."""

from functools import cache

from frontier.engine.defence.attacker import Attacker
from frontier.engine.defence.hitting import Tree
from frontier.model.grids import grid
from frontier.model.settings import Settings


@cache
def warm() -> None:
    """Reach every compiled function once, so that no time limit goes on compiling."""
    settings = Settings()
    attacker = Attacker(grid(2, 2, seed=1), settings, settings.levels[0], 1.0)
    attacker.guess(())
    tree = Tree(attacker.items.cost.copy())
    tree.advance(attacker.items, attacker.cuts, 0.0, 0.0, 1)
    tree.add(attacker.items.part[:0], 0.0)


if __name__ == "__main__":
    warm()
