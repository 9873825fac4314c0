"""Labels on the faces: the least weight with which each is reached, for each amount spent.

`Vectors` suit small whole costs, and `Lists` all others. Each function here runs the version for
the kind of labels that it is given, so a sweep compiles only the kind that it uses.
"""

import numpy as np

from frontier.engine.compiled import by_kind, compiled
from frontier.engine.mincut.label_lists import COST, WEIGHT
from frontier.engine.mincut.planar import lists, vectors
from frontier.engine.mincut.planar.dual import Dual
from frontier.engine.mincut.planar.lists import Lists
from frontier.engine.mincut.planar.paths import Trees
from frontier.engine.mincut.planar.vectors import Vectors
from frontier.model.arrays import Floats, Ints

Labels = Vectors | Lists


@by_kind({Vectors: vectors.fill, Lists: lists.fill})
def fill(
    labels: Labels, dual: Dual, trees: Trees, mixture: Floats, kept: Floats, hit: Floats,
    cost: Floats, top: float, room: float,
) -> bool:  # fmt: skip
    """Label the faces for amounts up to `top`. False if the labels outgrow their memory.

    A label is made only if the mixture's distances leave it a way to a plan with
    ``weight + price·cost <= room``, so most faces get none.
    """
    raise NotImplementedError


@by_kind({Vectors: vectors.front, Lists: lists.front})
def front(labels: Labels, face: int, top: float) -> Floats:
    """Rows of a rising COST up to `top`, each with the least WEIGHT that reaches `face` for it."""
    raise NotImplementedError


@by_kind({Vectors: vectors.walk_back, Lists: lists.walk_back})
def walk_back(labels: Labels, dual: Dual, cost: Floats, row: int) -> Ints:
    """The coded plan behind a `row` at which the last face's `front` falls."""
    raise NotImplementedError


@compiled
def least(labels: Labels, faces: Ints, amounts: Floats) -> Floats:
    """For each of `faces` and each of the rising `amounts`, the least weight at no more cost."""
    table = np.empty((len(faces), len(amounts)))
    for place in range(len(faces)):
        ways, row = front(labels, faces[place], amounts[-1]), -1
        for column in range(len(amounts)):
            while row + 1 < len(ways) and ways[row + 1, COST] <= amounts[column]:
                row += 1
            table[place, column] = ways[row, WEIGHT] if row >= 0 else np.inf
    return table
