"""A network's arcs and nodes as editable tables."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from math import inf, nan
from typing import Any

import numpy as np
import pandas as pd

from frontier.editing import arcs, nodes
from frontier.model.arrays import Floats
from frontier.model.errors import InputError
from frontier.model.network import Network

DIRECTIONS = ("forward", "reversed", "two-way")
ROLES = ("ordinary", "source", "sink")
Row = dict[str, Any]


class Table(ABC):
    """A table that stays as it was first shown while its edits pile up.

    A grid widget that is given new data loses its cursor. So the `frame` never changes: the
    widget reports every edit since, and `apply` carries out the part that is new.
    """

    def __init__(self, network: Network, only: Collection[str] | None = None) -> None:
        frame = self._frame(network)
        self.frame = (
            frame if only is None else frame[frame["Name"].isin(only)].reset_index(drop=True)
        )
        self._applied: dict[int, Row | None] = {}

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
            old = self._applied[number] if number in self._applied else self._read(first, False)
            cells = {} if number in gone else shown.get(number, first)
            applied[number] = new = self._read(cells, old is None)
            if old and new:
                new["id"] = new["id"] or old["id"]
                changed[old["id"]] = {k: v for k, v in new.items() if v != old[k]}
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

    @abstractmethod
    def _frame(self, network: Network) -> pd.DataFrame: ...

    @abstractmethod
    def _read(self, cells: Row, new: bool) -> Row | None:
        """A row's fields; None if it has no cells, or is `new` and still being filled in."""

    @abstractmethod
    def _change(
        self, network: Network, removed: list[str], changed: dict[str, Row], added: list[Row]
    ) -> Network: ...


class ArcTable(Table):
    """One row an arc. Amounts are text, so that a cell can say "unlimited" or "protected"."""

    def _frame(self, network: Network) -> pd.DataFrame:
        columns = {
            "Name": network.ids,
            "From": network.tail,
            "To": network.head,
            "Mean": _texts(network.mean, "unlimited"),
            "Spread": _texts(network.total_sd),
            "Cost": _texts(network.cost, "protected"),
            "Direction": np.where(network.directed, "forward", "two-way"),
        }
        return pd.DataFrame(columns, dtype="str")

    def _read(self, cells: Row, new: bool) -> Row | None:
        tail, head = cells.get("From") or "", cells.get("To") or ""
        if not cells or (new and not (tail and head)):
            return None
        where = f"Arc {cells['Name']!r}" if cells.get("Name") else f"The arc {tail} → {head}"
        if cells.get("Direction") == "reversed":
            tail, head = head, tail
        return {
            "id": cells.get("Name"),
            "tail": tail,
            "head": head,
            "mean": _amount(cells, "Mean", where, "unlimited"),
            "sd": _amount(cells, "Spread", where),
            "cost": _amount(cells, "Cost", where, "protected"),
            "directed": cells.get("Direction") != "two-way",
        }

    def _change(
        self, network: Network, removed: list[str], changed: dict[str, Row], added: list[Row]
    ) -> Network:
        network = arcs.revise(arcs.delete(network, removed), changed)
        fresh = arcs.fresh_ids([*network.ids, *(row["id"] or "" for row in added)])
        for row in added:
            row["id"] = row["id"] or next(fresh)
        return arcs.add(network, added)


class NodeTable(Table):
    """One row a node."""

    def _frame(self, network: Network) -> pd.DataFrame:
        roles = dict.fromkeys(network.sources, "source") | dict.fromkeys(network.sinks, "sink")
        columns = {"Name": network.nodes, "Role": [roles.get(n, ROLES[0]) for n in network.nodes]}
        places = np.asarray(nodes.pin(network).coordinates)
        return pd.DataFrame(columns, dtype="str").assign(x=places[:, 0], y=places[:, 1])

    def _read(self, cells: Row, new: bool) -> Row | None:
        if not cells or (new and not cells.get("Name")):
            return None
        role = cells.get("Role")
        # The one NaN object makes two unknown places compare equal.
        place = tuple(nan if pd.isna(cells.get(axis)) else cells[axis] for axis in "xy")
        return {"id": cells.get("Name"), "role": role if role in ROLES[1:] else "", "place": place}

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
        places = {name: row["place"] for name, row in rows.items() if "place" in row}
        return nodes.move(network, places, np.reshape(list(places.values()), (-1, 2)))


def _texts(values: Floats, infinite: str = "") -> list[str]:
    # Twelve digits hide the noise of a square root. A cell that is not edited keeps every digit.
    return [infinite if value == inf else f"{value:.12g}" for value in values.tolist()]


def _amount(cells: Row, column: str, where: str, infinite: str = "") -> float:
    text = (cells.get(column) or "").strip()
    if infinite and text.casefold() in (infinite, "inf", "∞"):
        return inf
    try:
        value = float(text)
    except ValueError:
        value = nan
    if not 0 <= value < inf:
        remedy = "type a number from 0 up, such as 2.5" + (f", or {infinite}" if infinite else "")
        raise InputError(f"{where}: {column} is {repr(text) if text else 'empty'}; {remedy}.")
    return value
