"""What a file says about nodes: where they are, and which are sources, sinks or zones."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import Notes, counted, listed, quoted
from frontier.formats.common.numbers import read_numbers
from frontier.formats.common.options import Options
from frontier.formats.common.table import Document, Spot, Table
from frontier.formats.interpret.naming import respelt
from frontier.formats.interpret.node_values import NodeValues
from frontier.model.arrays import Floats
from frontier.model.errors import InputError
from frontier.model.network import Network

ROLES = ("source", "sink", "zone")
# Each side of the map: its axis, and the sign that makes it the least.
SIDES = {"west": (0, 1), "east": (0, -1), "south": (1, 1), "north": (1, -1)}
_SIDE = re.compile(rf"({'|'.join(SIDES)}):(\d{{1,9}})")


@dataclass(slots=True)
class Places:
    """The nodes in the order met, with the coordinates, roles and values known so far.

    `spelling` maps a second spelling of a node to its name. Unless `fit_lines`, the nodes have
    been moved away from the lines that the file draws.
    """

    nodes: dict[str, None] = field(default_factory=dict)
    spots: dict[str, Spot] = field(default_factory=dict)
    geographic: bool = False
    roles: dict[str, dict[str, None]] = field(default_factory=lambda: {r: {} for r in ROLES})
    values: NodeValues = field(default_factory=NodeValues)
    spelling: Mapping[str, str] = field(default_factory=dict)
    fit_lines: bool = True

    def add_table(
        self, table: Table, options: Options, notes: Notes, aliases: Mapping[str, str] | None = None
    ) -> list[str]:
        """Take in a node table, and return its names. Its coordinates replace earlier ones."""
        columns = mapping.node_columns(table, options.columns)
        if self.nodes:
            table = table.without_margins(columns["node"], self.nodes, notes)
        names = list(table.texts(columns.pop("node")))
        if "" in names:
            raise InputError(f"{table.where(names.index(''))}: the node has no name; give it one.")
        names = [self.spelling.get(name, name) for name in names]
        if self.nodes and not self.nodes.keys() >= set(names):
            names = [respelt((aliases or {}).get(name, name), self.nodes) for name in names]
        self.values.add_table(table, names, options, notes)
        role = next((column for column in table.columns if headers.key(column) == "role"), None)
        if role:
            self._add_roles(table, names, role, notes)
        if columns:
            self.spots = {}
            self._add_spots(
                table, names, list(columns.values()), options, notes, degrees="lon" in columns
            )
            # Our own tables have a role column, and say lon and lat when they mean it.
            self._judge(
                lon_lat="lon" in columns, sure=bool(role or "x" in options.columns), notes=notes
            )
        self.nodes.update(dict.fromkeys(names))
        return names

    def add_ends(
        self, arcs: Table, ends: Iterable[Sequence[str]], options: Options, notes: Notes
    ) -> None:
        """Take in an arc table's nodes, with columns such as tail_x, head_lat and tail_role."""
        tails, heads = ends
        self.nodes.update(dict.fromkeys(chain.from_iterable(zip(tails, heads, strict=True))))
        by_key = {headers.key(column): column for column in arcs.columns}
        for end, names in (("tail", tails), ("head", heads)):
            if f"{end}role" in by_key:
                self._add_roles(arcs, names, by_key[f"{end}role"], notes)
        axes = (("lon", "lat"), ("longitude", "latitude"), ("lng", "lat"), ("x", "y"))
        for pair, (x, y) in ((pair, axis) for pair in headers.END_PAIRS for axis in axes):
            if not self.spots and all(end + axis in by_key for end in pair for axis in (x, y)):
                for end, names in zip(pair, (tails, heads), strict=True):
                    self._add_spots(
                        arcs,
                        names,
                        [by_key[end + x], by_key[end + y]],
                        options,
                        notes,
                        degrees=y != "y",
                    )
                self._judge(lon_lat=y != "y", sure=True, notes=notes)

    def add_lines(self, document: Document, ends: Iterable[Sequence[str]]) -> None:
        """Place each node that has no place yet where most of its lines end.

        Some lines are drawn against their flow, so a line's other end gets a smaller vote.
        """
        votes: dict[str, dict[Spot, float]] = {}
        for tail, head, span in zip(*ends, document.spans, strict=True):
            for node, own, other in ((tail, *span), (head, *span[::-1])) if span else ():
                tally = votes.setdefault(node, {})
                tally[own] = tally.get(own, 0) + 1.0
                tally[other] = tally.get(other, 0) + 0.6
        self.geographic = document.degrees or (self.geographic and bool(self.spots))
        self.spots = {node: max(at, key=at.__getitem__) for node, at in votes.items()} | self.spots

    def coordinates(self, notes: Notes) -> Floats | None:
        """One row a node, NaN where unknown; None if no node has any."""
        if not self.spots:
            return None
        if missing := [node for node in self.nodes if node not in self.spots]:
            notes.assumptions.append(
                f"No coordinates are given for {counted(len(missing), 'node')} "
                f"({listed(missing, 5)}). Only the drawing is affected."
            )
        return np.array([self.spots.get(node, (np.nan, np.nan)) for node in self.nodes])

    def _add_roles(self, table: Table, names: Sequence[str], column: str, notes: Notes) -> None:
        others: dict[str, None] = {}
        for name, cell in zip(names, table.texts(column), strict=True):
            for word in cell.casefold().split() if cell else ():
                if word in self.roles:
                    self.roles[word][name] = None
                elif word != "ordinary":  # As the editor's node table has it.
                    others[word] = None
        if others:
            notes.assumptions.append(
                f"In column {quoted(column)} of {table.name}, only source, sink and zone give a "
                f"node a role. Passed over: {listed(others, 5)}."
            )

    def _add_spots(
        self,
        table: Table,
        names: Sequence[str],
        columns: list[str],
        options: Options,
        notes: Notes,
        *,
        degrees: bool,
    ) -> None:
        decimal = options.decimal or (_mark_of_degrees(table, columns) if degrees else None)
        numbers = read_numbers(table, columns, decimal, notes)
        spots = np.column_stack([numbers[column].values for column in columns])
        if np.isinf(spots).any():
            row, axis = np.argwhere(np.isinf(spots))[0]
            raise InputError(f"{table.where(row, columns[axis])} is infinite; use a coordinate.")
        moved = []
        for name, (x, y) in zip(names, spots.tolist(), strict=True):
            if x == x and y == y and self.spots.setdefault(name, (x, y)) != (x, y):
                moved.append(name)
        if moved:
            notes.warnings.append(
                f"{table.name} puts node {quoted(moved[0])} in more than one place; the first is "
                "used. If those are different nodes, give each its own name."
            )

    def _judge(self, *, lon_lat: bool, sure: bool, notes: Notes) -> None:
        """Decide whether the coordinates are degrees."""
        spots = np.array(list(self.spots.values())).reshape(-1, 2)
        in_range = bool(len(spots) and (np.abs(spots) <= (180, 90)).all())
        self.geographic = lon_lat and in_range
        if lon_lat and len(spots) and not in_range:
            notes.warnings.append(
                "The longitudes and latitudes are out of range, so they are drawn as plain x and "
                "y. Check that the two are not swapped."
            )
        # A town's or a region's degrees lie close together, far from (0, 0), and are not whole.
        if in_range and not (lon_lat or sure) and (spots % 1).any():
            far = np.abs(spots).min(axis=0).max()
            self.geographic = bool(far > 10 and np.ptp(spots, axis=0).max() < far / 5)
            if self.geographic:
                notes.assumptions.append(
                    "The nodes' x and y look like longitude and latitude, and are taken as such "
                    "(--column x=NAME keeps them plain)."
                )


def _mark_of_degrees(table: Table, columns: list[str]) -> str | None:
    """Degrees have no thousands, so the one mark that they hold is the decimal mark."""
    text = "".join(cell for column in columns for cell in table.texts(column))
    marks = [name for name, mark in (("point", "."), ("comma", ",")) if mark in text]
    return marks[0] if len(marks) == 1 else None


def outermost(network: Network, side: str, count: int) -> tuple[str, ...]:
    """The `count` zones farthest to one of the `SIDES`; with no zones, nodes that have arcs."""
    if network.coordinates is None:
        raise InputError(
            f"To find the {side}ernmost nodes, give the nodes' coordinates (--nodes FILE)."
        )
    axis, sign = SIDES[side]
    linked = np.union1d(network.tail_index, network.head_index)
    pool = np.intersect1d(network.node_indices(network.zones), linked) if network.zones else linked
    pool = pool[~np.isnan(network.coordinates[pool, axis])]
    if not 0 < count <= len(pool):
        kind = "zone" if network.zones else "node"
        raise InputError(
            f"{side}:{count} is out of range; the network has {counted(len(pool), kind)} "
            "with coordinates."
        )
    order = np.argsort(sign * network.coordinates[pool, axis], kind="stable")
    return tuple(network.nodes[number] for number in pool[order[:count]])


def named_nodes(
    network: Network, names: Iterable[str], aliases: Mapping[str, str], role: str, notes: Notes
) -> list[str]:
    """The nodes that the user means by `names`: each a name, an alias or such as ``west:20``."""
    known, found = set(network.nodes), []
    for name in names:
        if name in known:
            found.append(name)
        elif side := _SIDE.fullmatch(name):
            found += outermost(network, side[1], int(side[2]))
            nodes = counted(int(side[2]), "zone" if network.zones else "node")
            notes.assumptions.append(f"The {role}s include the {nodes} farthest {side[1]}.")
        else:
            found.append(respelt(aliases.get(name, name), known))
    return found
