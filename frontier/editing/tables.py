"""A network's arcs and nodes as editable tables."""

import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from math import isnan, nan
from typing import Any

import numpy as np
import pandas as pd

from frontier.editing import arcs, nodes, values
from frontier.model import typed
from frontier.model.errors import InputError
from frontier.model.fields import FIELDS, Field
from frontier.model.network import Network
from frontier.model.scenario import Scenario

DIRECTIONS = ("one-way", "reversed", "two-way")
ROLES = ("ordinary", "source", "sink")
Row = dict[str, Any]
_PLAIN = re.compile(r"[\d,.]+")


class Table(ABC):
    """A table that stays as it was first shown while its edits pile up.

    A grid widget that is given new data loses its cursor. So the `frame` never changes: the
    widget reports every edit since, and `apply` carries out the part that is new.

    Every cell is text, so that it can say "unlimited" or "$5k". The table has the `fixed` columns
    of its kind and the `chosen` ones among its `optional` ones; a field's column is named by its
    attribute. With `only`, it has the rows of just those arcs or nodes.
    """

    of: str
    fixed: tuple[str, ...]

    def __init__(
        self, scenario: Scenario, only: Collection[str] | None = None, chosen: Sequence[str] = ()
    ) -> None:
        network, self._scenario = scenario.network, scenario
        names = (*self.fixed, *chosen)
        self._fields = [field for field in self.fields() if field.attribute in names]
        columns = {field.attribute: _texts(network, field) for field in self._fields}
        columns |= self._own_columns(network)
        keys = pd.Series(values.keys(network, self.of), dtype="str")
        rows = keys.index if only is None else keys.index[keys.isin(only)]
        frame = pd.DataFrame({name: columns[name] for name in names}, dtype="str")
        self.frame, self._keys = frame.loc[rows].reset_index(drop=True), keys[rows].tolist()
        self._applied: dict[int, Row | None] = {}
        self.outdated = False
        """Whether an edit changed other cells than its own, so that a new table is needed."""

    @classmethod
    def fields(cls) -> list[Field]:
        """The fields that this kind of table can show."""
        return [field for field in values.EDITABLE if field.of == cls.of]

    @classmethod
    def optional(cls) -> dict[str, str]:
        """The columns that show only when chosen, with their labels."""
        return {f.attribute: f.label for f in cls.fields() if f.attribute not in cls.fixed}

    @classmethod
    def in_use(cls, network: Network) -> list[str]:
        """The optional columns in which `network` has something to show."""
        return [name for name in cls.optional() if network.has(name)]

    def apply(self, network: Network, edits: Mapping[str, Any]) -> Network:
        """Carry out `edits`, which is a `st.data_editor`'s state. On an error nothing changes."""
        shown = {int(n): self._first(int(n)) | cells for n, cells in edits["edited_rows"].items()}
        shown |= dict(enumerate(edits["added_rows"], start=len(self.frame)))
        touched = sorted({*shown, *edits["deleted_rows"], *self._applied})
        gone = set(edits["deleted_rows"])
        applied: dict[int, Row | None] = {}
        removed, changed, added = [], {}, []
        for number in touched:
            first = self._first(number)
            old = self._applied[number] if number in self._applied else self._row(number, first)
            cells = {} if number in gone else shown.get(number, first)
            ready = old is not None or self._complete(cells)
            applied[number] = new = self._row(number, cells) if ready else None
            if old and new:
                new["id"] = new["id"] or old["id"]
                changed[old["id"]] = {k: v for k, v in new.items() if not _same(v, old[k])}
            elif old:
                removed.append(old["id"])
            elif new:
                added.append(new)
        network = self._change(network, removed, {k: v for k, v in changed.items() if v}, added)
        self._applied = applied
        return network

    def _first(self, number: int) -> Row:
        if number >= len(self.frame):
            return {}
        return dict(zip(self.frame.columns, self.frame.iloc[number], strict=True))

    def _row(self, number: int, cells: Row) -> Row | None:
        """The fields that a row's cells stand for; None if it has no cells."""
        if not cells:
            return None
        cells = {name: cell if isinstance(cell, str) else "" for name, cell in cells.items()}
        key = self._keys[number] if number < len(self._keys) else ""
        row = self._read(cells)
        row["id"] = row["id"] or ("" if number in self._applied else key)
        for field in self._fields:
            if field.attribute not in row:
                capacity = self._capacity(field, row, key)
                unit = values.unit(field, self._scenario)
                with _naming(self._title(cells), field.label):
                    text = cells.get(field.attribute, "")
                    row[field.attribute] = values.read(field, text, unit, capacity)
        return row

    def _capacity(self, field: Field, row: Row, key: str) -> float:
        """The capacity that `field` is the spread of, even if its column is not shown; or NaN."""
        name, network = values.CAPACITY_OF.get(field.attribute), self._scenario.network
        if name is None or name in row or not key:
            return row.get(name or "", nan)
        return getattr(network, name)[values.keys(network, self.of).index(key)]

    @abstractmethod
    def _own_columns(self, network: Network) -> dict[str, Any]:
        """The columns that are no field, or that show a field in their own way."""

    @abstractmethod
    def _complete(self, cells: Row) -> bool:
        """Whether a new row has enough in it to be added."""

    @abstractmethod
    def _title(self, cells: Row) -> str:
        """What an error calls the row."""

    @abstractmethod
    def _read(self, cells: Row) -> Row:
        """What the own columns say. An empty ``id`` keeps the one that the row has."""

    @abstractmethod
    def _change(
        self, network: Network, removed: list[str], changed: dict[str, Row], added: list[Row]
    ) -> Network: ...


class ArcTable(Table):
    """One row an arc. An arc with no name shows its id in that column."""

    of = "arc"
    fixed = ("names", "tail", "head", "mean", "sd", "cost", "directed")

    @classmethod
    def optional(cls) -> dict[str, str]:
        return super().optional() | {"id": "Id"}

    def _own_columns(self, network: Network) -> dict[str, Any]:
        return {
            "id": network.ids,
            "names": network.labels,
            "tail": network.tail,
            "head": network.head,
            "directed": np.where(network.directed, DIRECTIONS[0], "two-way"),
        }

    def _complete(self, cells: Row) -> bool:
        return bool(cells.get("tail") and cells.get("head"))

    def _title(self, cells: Row) -> str:
        ends = f"The arc {cells.get('tail')} → {cells.get('head')}"
        return f"Arc {cells['names']!r}" if cells.get("names") else ends

    def _read(self, cells: Row) -> Row:
        tail, head, way = (cells.get(name, "") for name in ("tail", "head", "directed"))
        if way == "reversed":
            tail, head = head, tail
        return {"id": cells.get("id"), "tail": tail, "head": head, "directed": way != "two-way"}

    def _change(
        self, network: Network, removed: list[str], changed: dict[str, Row], added: list[Row]
    ) -> Network:
        revised = arcs.revise(arcs.delete(network, removed) if removed else network, changed)
        fresh = arcs.fresh_ids([*revised.ids, *(row["id"] or "" for row in added)])
        for row in added:
            row["id"] = row["id"] or next(fresh)
        revised = arcs.add(revised, added)
        # The way and the capacity back each change the other's cell.
        ways = any({"directed", "reverse_mean"} & row.keys() for row in changed.values())
        unequal = network.has("reverse_mean") or revised.has("reverse_mean")
        self.outdated = unequal and (ways or any(row["directed"] for row in added))
        return revised


class NodeTable(Table):
    """One row a node."""

    of = "node"
    fixed = ("id", "role", "x", "y")

    def _own_columns(self, network: Network) -> dict[str, Any]:
        roles = dict.fromkeys(network.sources, "source") | dict.fromkeys(network.sinks, "sink")
        x, y = np.asarray(nodes.pin(network).coordinates).T.tolist()
        return {
            "id": network.nodes,
            "role": [roles.get(name, ROLES[0]) for name in network.nodes],
            "x": list(map(_coordinate, x)),
            "y": list(map(_coordinate, y)),
        }

    def _complete(self, cells: Row) -> bool:
        return bool(cells.get("id"))

    def _title(self, cells: Row) -> str:
        return f"Node {cells.get('id')!r}"

    def _read(self, cells: Row) -> Row:
        row: Row = {"id": cells.get("id")}
        row["role"] = cells["role"] if cells.get("role") in ROLES[1:] else ""
        place = []
        for axis in "xy":
            with _naming(self._title(cells), axis):
                place.append(typed.number(cells[axis]) if cells.get(axis, "").strip() else nan)
        return row | {"place": tuple(place)}

    def _change(
        self, network: Network, removed: list[str], changed: dict[str, Row], added: list[Row]
    ) -> Network:
        new_names = {name: row["id"] for name, row in changed.items() if "id" in row}
        network = nodes.rename(nodes.delete(nodes.pin(network), removed), new_names)
        network = nodes.add(network, (row["id"] for row in added))
        rows = {new_names.get(name, name): row for name, row in changed.items()}
        rows |= {row["id"]: row for row in added}
        for role in nodes.ROLES:
            network = nodes.mark(network, (n for n in rows if rows[n].get("role") == role), role)
        fields = {name: {k: v for k, v in row.items() if k in FIELDS} for name, row in rows.items()}
        places = {name: row["place"] for name, row in rows.items() if "place" in row}
        moves = np.reshape(list(places.values()), (-1, 2))
        return nodes.move(nodes.revise(network, fields), places, moves)


@contextmanager
def _naming(row: str, column: str) -> Iterator[None]:
    """Say in an error which cell it is about."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{row}, {column}: {error}") from None


def _texts(network: Network, field: Field) -> list[str]:
    shown = values.shown(network, field)
    texts = {value: values.written(field, value) for value in set(shown) if value == value}
    decimals = max((len(text.partition(".")[2]) for text in texts.values()), default=0)
    if field.unit == "cost" and decimals == 2:  # Cents line up.
        texts |= {value: f"{value:,.2f}" for value, text in texts.items() if _PLAIN.fullmatch(text)}
    return [texts.get(value, "") for value in shown]


def _coordinate(value: float) -> str:
    return "" if isnan(value) else typed.written(value).replace(",", "")


def _same(first: Any, second: Any) -> bool:
    """Equality, under which two blank amounts are the same."""
    return bool(first == second) or repr(first) == repr(second)
