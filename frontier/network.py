"""A network whose arc capacities are uncertain."""

import hashlib
import json
import math
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import chain, compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frontier.arrays import Bools, Floats, Ints
from frontier.errors import InputError, suggestion

# Squares of these numbers, and sums of the squares, stay inside floating point's range.
LARGEST = 1e100
SMALLEST = 1e-100


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Network:
    """Arcs with uncertain capacities and removal costs. Checked once, then read-only.

    Parameters
    ----------
    tail, head
        The names of each arc's end nodes.
    mean, sd
        Each arc's mean capacity (``inf`` is unlimited) and the standard deviation of its own
        noise. Here and for `cost` and `directed`, one value stands for every arc.
    cost
        The cost of removing each arc; ``inf`` is protected.
    directed
        False where one capacity and one cost serve both directions.
    ids
        The arcs' names in results; by default ``tail->head``, numbered when parallel.
    loadings, factors
        One row an arc and one column a named, independent unit factor. The covariance of the
        capacities is ``diag(sd**2) + loadings @ loadings.T``.
    sources, sinks
        Where flow starts and ends; by default the nodes ``s`` and ``t``, if there are such.
    nodes
        Every node, in order; by default the arcs' ends as they first appear.
    zones
        Nodes where flow may start or end, but which it may not pass through.
    coordinates, geographic
        One (x, y) for each of `nodes`, NaN where unknown; and whether they are longitude and
        latitude.
    """

    tail: tuple[str, ...]
    head: tuple[str, ...]
    mean: Floats
    sd: Floats
    cost: Floats
    directed: Bools
    ids: tuple[str, ...]
    loadings: Floats
    factors: tuple[str, ...]
    sources: tuple[str, ...]
    sinks: tuple[str, ...]
    nodes: tuple[str, ...]
    zones: tuple[str, ...]
    coordinates: Floats | None
    geographic: bool

    def __init__(
        self,
        *,
        tail: Iterable[str],
        head: Iterable[str],
        mean: ArrayLike,
        sd: ArrayLike = 0.0,
        cost: ArrayLike = 1.0,
        directed: ArrayLike = True,
        ids: Iterable[str] | None = None,
        loadings: ArrayLike | None = None,
        factors: Iterable[str] | None = None,
        sources: Iterable[str] | None = None,
        sinks: Iterable[str] | None = None,
        nodes: Iterable[str] | None = None,
        zones: Iterable[str] = (),
        coordinates: ArrayLike | None = None,
        geographic: bool = False,
    ) -> None:
        tails, heads = _names("tail", tail), _names("head", head)
        names = default_ids(tails, heads) if ids is None else _names("ids", ids)
        if not len(tails) == len(heads) == len(names):
            raise InputError("tail, head and ids differ in length; give one of each for every arc.")
        ends = dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True)))
        every = tuple(ends) if nodes is None else _names("nodes", nodes)
        matrix = _loadings(loadings, names)
        numbered = (f"factor_{k + 1}" for k in range(matrix.shape[1]))
        vars(self).update(
            tail=tails,
            head=heads,
            mean=_amounts("mean", mean, names, infinite="unlimited"),
            sd=_amounts("sd", sd, names),
            cost=_amounts("cost", cost, names, infinite="protected"),
            directed=_flags(directed, len(names)),
            ids=names,
            loadings=matrix,
            factors=_names("factors", numbered if factors is None else factors),
            sources=_terminals("sources", sources, "s", every),
            sinks=_terminals("sinks", sinks, "t", every),
            nodes=every,
            zones=tuple(dict.fromkeys(_names("zones", zones))),
            coordinates=_coordinates(coordinates, len(every)),
            geographic=bool(geographic) and coordinates is not None,
        )
        self._check_names(ends)

    def _check_names(self, ends: Iterable[str]) -> None:
        for kind, names in (("arc", self.ids), ("node", self.nodes), ("factor", self.factors)):
            if len(set(names)) < len(names):
                name, count = Counter(names).most_common(1)[0]
                raise InputError(f"{count} {kind}s are named {name!r}; give each its own name.")
        if len(self.factors) != self.loadings.shape[1]:
            raise InputError("factors must hold one name for each column of loadings.")
        roles = {"Node": ends, "Source": self.sources, "Sink": self.sinks, "Zone": self.zones}
        for role, members in roles.items():
            for name in members:
                if name not in self._node_number:
                    hint = suggestion(name, self.nodes) or " Add it, or correct the name."
                    raise InputError(f"{role} {name!r} is not among the network's nodes.{hint}")
        if both := set(self.sources) & set(self.sinks):
            raise InputError(f"Node {min(both)!r} is both a source and a sink; make it only one.")

    def replace(self, **changes: Any) -> "Network":
        """Return a copy with some of the constructor's arguments changed."""
        if "loadings" in changes:
            shape = np.shape(changes["loadings"])
            if shape[1:] != (len(self.factors),):
                changes.setdefault("factors", None)
        return Network(**(self._values() | changes))

    @property
    def correlated(self) -> bool:
        """Whether any arc loads on a factor."""
        return bool(self.loadings.any())

    @cached_property
    def total_sd(self) -> Floats:
        """Each arc's standard deviation: its own noise and the factors' together."""
        return _frozen(np.sqrt(self.sd**2 + (self.loadings**2).sum(axis=1)))

    # The members below serve the package's own code and are not part of the public interface.

    @cached_property
    def tail_index(self) -> Ints:
        """Each arc's tail as a position in `nodes`."""
        return _frozen(self.node_indices(self.tail))

    @cached_property
    def head_index(self) -> Ints:
        """Each arc's head as a position in `nodes`."""
        return _frozen(self.node_indices(self.head))

    @cached_property
    def passable(self) -> Bools:
        """False for arcs that touch a zone which is neither a source nor a sink."""
        closed = np.zeros(len(self.nodes), dtype=bool)
        closed[self.node_indices(self.zones)] = True
        closed[self.node_indices(self.sources + self.sinks)] = False
        return _frozen(~(closed[self.tail_index] | closed[self.head_index]))

    @cached_property
    def connected(self) -> bool:
        """Whether any flow can get from a source to a sink."""
        # A plain search, because importing SciPy takes longer than reading most files.
        usable = self.passable & ((self.mean > 0) | (self.total_sd > 0))
        both = usable & ~self.directed
        starts = np.concatenate([self.tail_index[usable], self.head_index[both]])
        ends = np.concatenate([self.head_index[usable], self.tail_index[both]])
        order = np.argsort(starts, kind="stable")
        first = np.searchsorted(starts[order], np.arange(len(self.nodes) + 1)).tolist()
        onward = ends[order].tolist()
        stack = self.node_indices(self.sources).tolist()
        seen = set(stack)
        while stack:
            node = stack.pop()
            for neighbour in onward[first[node] : first[node + 1]]:
                if neighbour not in seen:
                    seen.add(neighbour)
                    stack.append(neighbour)
        return not seen.isdisjoint(self.node_indices(self.sinks).tolist())

    def node_indices(self, names: Iterable[str]) -> Ints:
        """Positions in `nodes` of names known to be there."""
        return np.fromiter(map(self._node_number.__getitem__, names), dtype=np.int64)

    def arc_indices(self, ids: Iterable[str]) -> Ints:
        """Positions of the named arcs. An unknown id is an `InputError`."""
        try:
            return np.fromiter(map(self._arc_number.__getitem__, ids), dtype=np.int64)
        except KeyError as error:
            name = str(error.args[0])
            hint = suggestion(name, self.ids) or " Use a name from the arc table's id column."
            if all(part in self._arc_number for part in re.split("[,;] ?", name)):
                hint = " Give each id on its own; on the command line, repeat the flag."
            raise InputError(f"No arc has the id {name!r}.{hint}") from None

    def arc_ids(self, arcs: Ints) -> tuple[str, ...]:
        """The ids of the arcs at these positions."""
        return tuple(self._id_array[arcs].tolist())

    def with_arcs(self, kept: Bools) -> "Network":
        """A copy with every node, and the arcs where `kept` is true."""
        names, arrays = ("ids", "tail", "head"), ("mean", "sd", "cost", "directed", "loadings")
        return self.replace(
            **{kind: tuple(compress(getattr(self, kind), kept.tolist())) for kind in names},
            **{kind: getattr(self, kind)[kept] for kind in arrays},
        )

    def moments(self, arcs: Ints) -> tuple[float, float]:
        """The mean and the standard deviation of the total capacity of the arcs at `arcs`."""
        parts = self.sd[arcs].tolist()
        if self.factors:
            parts += self.loadings[arcs].sum(axis=0).tolist()
        return math.fsum(self.mean[arcs].tolist()), math.hypot(*parts)

    def require_terminals(self) -> None:
        """Raise an `InputError` unless there is a source and a sink, as solving needs."""
        for role, names, usual in (("source", self.sources, "s"), ("sink", self.sinks, "t")):
            if not names:
                raise InputError(
                    f"The network has no {role}. Choose one (--{role} NODE on the command line), "
                    f"or name a node {usual!r}."
                )

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that results depend on, which leaves out coordinates."""
        names = (self.ids, self.tail, self.head, self.sources, self.sinks, self.zones)
        digest = hashlib.sha256(json.dumps(names).encode())
        for array in (self.mean, self.sd, self.cost, self.directed, self.loadings):
            digest.update(array.tobytes())
        return digest.hexdigest()

    @cached_property
    def _node_number(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.nodes)}

    @cached_property
    def _arc_number(self) -> dict[str, int]:
        return dict(zip(self.ids, range(len(self.ids)), strict=True))

    @cached_property
    def _id_array(self) -> np.ndarray:
        return np.fromiter(self.ids, dtype=object, count=len(self.ids))

    @cached_property
    def _checksum(self) -> int:
        """Far quicker than the fingerprint, and unlike Python's hashes the same in any process."""
        names = "".join(self.ids + self.sources + self.sinks).encode(errors="replace")
        return zlib.crc32(names + self.mean.tobytes() + self.sd.tobytes() + self.cost.tobytes())

    def _values(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Network):
            return NotImplemented
        if self is other:
            return True
        pairs = zip(self._values().values(), other._values().values(), strict=True)
        return all(_same(mine, theirs) for mine, theirs in pairs)

    def __hash__(self) -> int:
        return self._checksum

    def __repr__(self) -> str:
        return f"<Network of {len(self.nodes):,} nodes and {len(self.ids):,} arcs>"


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


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    return type(first) is type(second) and first == second


def _frozen(array: Any) -> Any:
    array.setflags(write=False)
    return array


def _names(what: str, values: Iterable[str]) -> tuple[str, ...]:
    names = (values,) if isinstance(values, str) else tuple(values)
    if set(map(type, names)) <= {str} and all(names):
        return names
    for position, name in enumerate(names, start=1):
        if not isinstance(name, str) or not name:
            raise InputError(f"{what}, item {position}: {name!r} is not a name; use some text.")
    return tuple(map(str, names))


def _terminals(
    what: str, given: Iterable[str] | None, usual: str, nodes: tuple[str, ...]
) -> tuple[str, ...]:
    if given is None:
        return (usual,) if usual in nodes else ()
    return tuple(dict.fromkeys(_names(what, given)))


def _numbers(what: str, values: ArrayLike) -> Floats:
    try:
        return np.array(values, dtype=np.float64, order="C") + 0.0  # The sum turns -0 into 0.
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{what} must hold numbers only ({error}).") from None


def _each_arc(what: str, array: Any, count: int) -> Any:
    if np.shape(array) not in ((), (count,)):
        raise InputError(f"{what} has {np.size(array)} values; give one, or one an arc ({count}).")
    return _frozen(np.broadcast_to(array, (count,)).copy())


def _amounts(what: str, values: ArrayLike, ids: Sequence[str], infinite: str = "") -> Floats:
    array = _each_arc(what, _numbers(what, values), len(ids))
    fine = (array == 0) | ((array >= SMALLEST) & (array <= LARGEST))
    if infinite:
        fine |= array == np.inf
    if not fine.all():
        arc = int(fine.argmin())
        scale = 0 < array[arc] < np.inf
        remedy = f"0 or a number from {SMALLEST:g} to {LARGEST:g}" if scale else "a number >= 0"
        remedy += f", or inf for {infinite}" if infinite else " that is finite"
        raise InputError(f"Arc {ids[arc]!r}: {what} is {array[arc]:g}; use {remedy}.")
    return array


def _flags(values: ArrayLike, count: int) -> Bools:
    array = np.asarray(values)
    if array.size and not all(value in (True, False) for value in set(array.ravel().tolist())):
        raise InputError("directed must hold True or False only.")
    return _each_arc("directed", array.astype(bool), count)


def _loadings(values: ArrayLike | None, ids: Sequence[str]) -> Floats:
    matrix = np.zeros((len(ids), 0)) if values is None else _numbers("loadings", values)
    if matrix.ndim != 2 or len(matrix) != len(ids):
        raise InputError(f"loadings needs one row an arc ({len(ids)}) and one column a factor.")
    fine = np.abs(matrix) <= LARGEST
    if not fine.all():
        arc, factor = np.argwhere(~fine)[0]
        raise InputError(
            f"Arc {ids[arc]!r}: its loading on factor {factor + 1} is {matrix[arc, factor]:g}; "
            "use a finite number, 0 if the factor does not touch it."
        )
    return _frozen(matrix)


def _coordinates(values: ArrayLike | None, count: int) -> Floats | None:
    if values is None:
        return None
    array = _numbers("coordinates", values)
    if array.shape != (count, 2) or np.isinf(array).any():
        raise InputError(f"coordinates needs one finite (x, y) for each of the {count} nodes.")
    return _frozen(array)
