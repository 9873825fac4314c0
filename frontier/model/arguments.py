"""The checks and defaults of those arguments of `Network` that are no arc or node field."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from frontier.model.arrays import Floats
from frontier.model.errors import InputError
from frontier.model.fields import LARGEST, frozen, numbers


def default_ids(tail: Sequence[str], head: Sequence[str]) -> tuple[str, ...]:
    """Name arcs ``tail->head``, and parallel ones ``tail->head#1``, ``tail->head#2`` and so on."""
    names = [f"{start}->{end}" for start, end in zip(tail, head, strict=False)]
    counts = Counter(names)
    last: Counter[str] = Counter()
    for position, name in enumerate(names):
        while counts[name] > 1 and names[position] in counts:
            last[name] += 1
            names[position] = f"{name}#{last[name]}"
    return tuple(names)


def ends(tail: Sequence[str], head: Sequence[str]) -> dict[str, None]:
    """The arcs' ends, as they first appear."""
    return dict.fromkeys(chain.from_iterable(zip(tail, head, strict=False)))


def names(what: str, values: Iterable[str]) -> tuple[str, ...]:
    """The argument `what` as plain, non-empty strings. One string is one name."""
    given = (values,) if isinstance(values, str) else tuple(values)
    if set(map(type, given)) <= {str} and all(given):
        return given
    for position, name in enumerate(given, start=1):
        if not isinstance(name, str) or not name:
            raise InputError(f"{what}, item {position}: {name!r} is not a name; use some text.")
    return tuple(map(str, given))


def terminals(
    what: str, given: Iterable[str] | None, usual: str, nodes: tuple[str, ...]
) -> tuple[str, ...]:
    """The sources or the sinks, each once; by default the node `usual`, if there is one."""
    if given is None:
        return (usual,) if usual in nodes else ()
    return tuple(dict.fromkeys(names(what, given)))


def loadings(values: ArrayLike | None, ids: Sequence[str]) -> Floats:
    """A read-only matrix with one row an arc; without `values`, it has no columns."""
    matrix = np.zeros((len(ids), 0)) if values is None else numbers("loadings", values)
    if matrix.ndim != 2 or len(matrix) != len(ids):
        raise InputError(f"loadings needs one row an arc ({len(ids)}) and one column a factor.")
    fine = np.abs(matrix) <= LARGEST
    if not fine.all():
        arc, factor = np.argwhere(~fine)[0]
        raise InputError(
            f"Arc {ids[arc]!r}: its loading on factor {factor + 1} is {matrix[arc, factor]:g}; "
            "use a finite number, 0 if the factor does not touch it."
        )
    return frozen(matrix)


def coordinates(values: ArrayLike | None, count: int) -> Floats | None:
    """A read-only (x, y) for each of `count` nodes, NaN where unknown."""
    if values is None:
        return None
    array = numbers("coordinates", values)
    if array.shape != (count, 2) or np.isinf(array).any():
        raise InputError(f"coordinates needs one finite (x, y) for each of the {count} nodes.")
    return frozen(array)
