"""A network whose arc capacities are uncertain."""

import math
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from frontier.model import arguments, identity
from frontier.model.arrays import Bools, Floats, Ints
from frontier.model.errors import InputError, suggestion
from frontier.model.fields import (
    ARC_FIELDS,
    FIELDS,
    NODE_FIELDS,
    Field,
    Line,
    frozen,
)

# Beside the cosmetic fields, no result depends on these.
_COSMETIC = ("factors", "coordinates", "geographic")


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
    names
        What people call each arc; ``""`` for none. Unlike ids, names may repeat.
    reverse_mean, reverse_sd
        The capacity from head to tail where it differs, and NaN elsewhere. Such an arc is
        two-way, and one attack removes both directions. A NaN in `reverse_sd` keeps the forward
        sd's share of the mean.
    success
        The chance that an attack on each arc works, above 0 and up to 1.
    defence_cost
        The cost of protecting each arc; ``inf`` if it cannot be protected.
    bends
        For each arc, the points (x, y) between its ends, from tail to head.
    node_mean, node_sd, node_cost, node_success, node_defence_cost
        As for arcs, one for each of `nodes`. The capacity of a source is its supply, and that of
        a sink its demand. By default a node is unlimited and cannot be removed.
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
    names: tuple[str, ...]
    reverse_mean: Floats
    reverse_sd: Floats
    success: Floats
    defence_cost: Floats
    bends: tuple[Line, ...]
    node_mean: Floats
    node_sd: Floats
    node_cost: Floats
    node_success: Floats
    node_defence_cost: Floats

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
        names: Iterable[str] | None = None,
        reverse_mean: ArrayLike | None = None,
        reverse_sd: ArrayLike | None = None,
        success: ArrayLike | None = None,
        defence_cost: ArrayLike | None = None,
        bends: Iterable[Iterable[Iterable[float]]] | None = None,
        node_mean: ArrayLike | None = None,
        node_sd: ArrayLike | None = None,
        node_cost: ArrayLike | None = None,
        node_success: ArrayLike | None = None,
        node_defence_cost: ArrayLike | None = None,
    ) -> None:
        given = locals().copy()
        tails, heads = arguments.names("tail", tail), arguments.names("head", head)
        ids = arguments.default_ids(tails, heads) if ids is None else arguments.names("ids", ids)
        if not len(tails) == len(heads) == len(ids):
            raise InputError("tail, head and ids differ in length; give one of each for every arc.")
        ends = arguments.ends(tails, heads)
        every = tuple(ends) if nodes is None else arguments.names("nodes", nodes)
        matrix = arguments.loadings(loadings, ids)
        numbered = (f"factor_{k + 1}" for k in range(matrix.shape[1]))
        values = {
            name: field.checked(given[name], ids if field.of == "arc" else every)
            for name, field in FIELDS.items()
        }
        unequal = ~np.isnan(values["reverse_mean"])
        values["directed"] = frozen(values["directed"] & ~unequal)
        for arc in np.flatnonzero(~np.isnan(values["reverse_sd"]) & ~unequal):
            raise InputError(
                f"Arc {ids[arc]!r} has a reverse_sd but no reverse_mean; give both, or neither."
            )
        vars(self).update(
            values,
            tail=tails,
            head=heads,
            ids=ids,
            loadings=matrix,
            factors=arguments.names("factors", numbered if factors is None else factors),
            sources=arguments.terminals("sources", sources, "s", every),
            sinks=arguments.terminals("sinks", sinks, "t", every),
            nodes=every,
            zones=tuple(dict.fromkeys(arguments.names("zones", zones))),
            coordinates=arguments.coordinates(coordinates, len(every)),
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
        # What is not given follows its arc or node, so a caller need not know of every field.
        for key in ("tail", "head", "ids", "nodes"):
            if changes.get(key) is not None:
                changes[key] = arguments.names(key, changes[key])
        values = self._values() | changes
        tail, head, ids, nodes = (values[key] for key in ("tail", "head", "ids", "nodes"))
        for group, old, new in (
            (ARC_FIELDS, self.ids, arguments.default_ids(tail, head) if ids is None else ids),
            (
                NODE_FIELDS,
                self.nodes,
                tuple(arguments.ends(tail, head)) if nodes is None else nodes,
            ),
        ):
            if new != old:
                unsaid = [f for f in group if not f.always and f.attribute not in changes]
                values |= self._carried(unsaid, old, new)
        if "directed" in changes and "reverse_mean" not in changes and self.has("reverse_mean"):
            one_way = np.asarray(changes["directed"], dtype=bool)
            for name in ("reverse_mean", "reverse_sd"):
                if values[name] is not None and one_way.shape in ((), np.shape(values[name])):
                    values[name] = np.where(one_way, np.nan, values[name])
        return Network(**values)

    def _carried(
        self, group: Iterable[Field], old: Sequence[str], new: Sequence[str]
    ) -> dict[str, Any]:
        """The fields of the arcs or nodes `new`: by name, or by position after a renaming."""
        carried: dict[str, Any] = {field.attribute: None for field in group}
        if in_use := [name for name in carried if self.has(name)]:
            position, present = {name: at for at, name in enumerate(old)}, set(new)
            if len(new) == len(old):
                pairs = enumerate(zip(old, new, strict=True))
                position = {now: at for at, (was, now) in pairs if was not in present} | position
            origins = [position.get(name, -1) for name in new]
            for name in in_use:
                padded = [*getattr(self, name), FIELDS[name].default]
                carried[name] = [padded[at] for at in origins]
        return carried

    @property
    def correlated(self) -> bool:
        """Whether any arc loads on a factor."""
        return bool(self.loadings.any())

    @cached_property
    def total_sd(self) -> Floats:
        """Each arc's standard deviation: its own noise and the factors' together."""
        return frozen(np.sqrt(self.sd**2 + (self.loadings**2).sum(axis=1)))

    # The members below serve the package's own code and are not part of the public interface.

    def has(self, attribute: str) -> bool:
        """Whether any arc or node differs from the default of the field `attribute`."""
        return attribute in self._in_use

    @cached_property
    def may_fail(self) -> bool:
        """Whether an attack on some removable arc or node may fail."""
        pairs = ((self.success, self.cost), (self.node_success, self.node_cost))
        return any(((chance < 1) & np.isfinite(cost)).any() for chance, cost in pairs)

    @cached_property
    def uncertain(self) -> bool:
        """Whether anything is left to chance. If not, no confidence is worth stating."""
        spreads = (self.total_sd, self.reverse_sd, self.node_sd)
        return self.may_fail or any((spread > 0).any() for spread in spreads)

    @cached_property
    def _in_use(self) -> set[str]:
        return {name for name, field in FIELDS.items() if field.given(getattr(self, name)).any()}

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """What to call each arc: its name, or else its id."""
        return tuple(name or arc for name, arc in zip(self.names, self.ids, strict=True))

    @cached_property
    def tail_index(self) -> Ints:
        """Each arc's tail as a position in `nodes`."""
        return frozen(self.node_indices(self.tail))

    @cached_property
    def head_index(self) -> Ints:
        """Each arc's head as a position in `nodes`."""
        return frozen(self.node_indices(self.head))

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
            elif name in self.labels:
                hint = f" That is the name of {self.ids[self.labels.index(name)]!r}; use the id."
            raise InputError(f"No arc has the id {name!r}.{hint}") from None

    def arc_ids(self, arcs: Ints) -> tuple[str, ...]:
        """The ids of the arcs at these positions."""
        return tuple(self._id_array[arcs].tolist())

    def with_arcs(self, kept: Bools) -> "Network":
        """A copy with every node, and the arcs where `kept` is true."""
        chosen, changes = kept.tolist(), {}
        for name in ("ids", "tail", "head", "loadings", *(f.attribute for f in ARC_FIELDS)):
            values = getattr(self, name)
            changes[name] = (
                tuple(compress(values, chosen)) if isinstance(values, tuple) else values[kept]
            )
        return self.replace(**changes)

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
        """A hash of every field that is not known to be cosmetic."""
        left_out = {*_COSMETIC, *(name for name, field in FIELDS.items() if field.cosmetic)}
        if not any(self.has(field.attribute) for field in NODE_FIELDS):
            # Then nothing hangs on the nodes' order, or on nodes that no arc touches.
            left_out |= {"nodes", *(field.attribute for field in NODE_FIELDS)}
        return identity.hashed(
            {k: value for k, value in self._values().items() if k not in left_out}
        )

    @cached_property
    def digest(self) -> str:
        """A hash of every field, names and drawing included."""
        return identity.hashed(self._values())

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
        return all(identity.same(mine, theirs) for mine, theirs in pairs)

    def __hash__(self) -> int:
        return self._checksum

    def __repr__(self) -> str:
        return f"<Network of {len(self.nodes):,} nodes and {len(self.ids):,} arcs>"
