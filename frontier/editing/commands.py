"""The canvas's numbered edits, each applied exactly once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from threading import Lock
from typing import Any

from frontier.editing import arcs, nodes
from frontier.editing.history import History
from frontier.model.errors import InputError
from frontier.model.network import Network

_USUAL_COST = 1.0
_SETTINGS = {
    "mean": "the mean",
    "sd": "the spread",
    "cost": "the cost",
    "directed": "the direction",
}


@dataclass(slots=True)
class Inbox:
    """How far one browser tab's edits have been applied, and what the last ones had to say."""

    client: str = ""
    number: int = 0
    notice: str = ""
    # Streamlit starts a session's next run without waiting for the last one to stop.
    _lock: Lock = field(default_factory=Lock)

    def receive(self, message: Mapping[str, Any], history: History) -> None:
        """Apply the edits in `message` that are new. One that is refused does not stop the rest."""
        with self._lock:
            if not message.get("edits"):
                return
            if message["client"] != self.client:
                self.client, self.number = message["client"], 0
            fresh = [edit for edit in message["edits"] if edit["number"] > self.number]
            notices = []
            for edit in fresh:
                self.number = edit["number"]
                try:
                    notices.append(_apply(edit, history))
                except InputError as error:
                    notices.append(str(error))
            if fresh:
                self.notice = " ".join(dict.fromkeys(filter(None, notices)))


def _apply(edit: Mapping[str, Any], history: History) -> str:
    if edit["kind"] in ("undo", "redo"):
        (history.undo if edit["kind"] == "undo" else history.redo)()
        return ""
    if edit["sheet"] != history.sheet:
        return "An edit was left out, because another network was opened before it arrived."
    if edit["kind"] == "unprotect":
        return _unprotect(edit["arcs"], history)
    return history.edit(*_edited(edit, history.scenario.network))


def _edited(edit: Mapping[str, Any], network: Network) -> tuple[Network, str]:
    """The network after `edit`, and the edit's name."""
    if edit["kind"] == "set":
        name, value = edit["field"], inf if edit["value"] is None else edit["value"]
        what = "Protect" if (name, value) == ("cost", inf) else f"Set {_SETTINGS[name]} of"
        changed = arcs.assign(network, edit["arcs"], **{name: value})
        return changed, f"{what} {_some(edit['arcs'], 'arc')}"
    # The automatic layout follows the arcs and the terminals, and must not move under the pointer.
    network = nodes.pin(network)
    match edit:
        case {"kind": "add_node", "name": name, "place": place}:
            return _with_node(network, name, place), f"Add node {name}"
        case {"kind": "add_arc", "id": name, "tail": tail, "head": head, "place": place}:
            network = _with_node(network, head, place) if place else network
            row = {"id": name, "tail": tail, "head": head, "directed": True, **edit["values"]}
            return arcs.add(network, [row]), f"Add arc {name}"
        case {"kind": "move", "nodes": names, "places": places}:
            return nodes.move(network, names, places), f"Move {_some(names, 'node')}"
        case {"kind": "rename", "node": old, "name": name}:
            return nodes.rename(network, {old: name}), f"Rename node {old}"
        case {"kind": "mark", "nodes": names, "role": role}:
            what = f"Mark {_some(names, 'node')} as {role or 'ordinary'}"
            return nodes.mark(network, names, role), what
        case {"kind": "reverse", "arcs": ids}:
            return arcs.reverse(network, ids), f"Reverse {_some(ids, 'arc')}"
        case {"kind": "delete", "arcs": ids, "nodes": names}:
            what = f"Delete {_some(names, 'node') if names else _some(ids, 'arc')}"
            return nodes.delete(arcs.delete(network, ids), names), what
    raise InputError("The page is older than the server; reload it.")


def _with_node(network: Network, name: str, place: list[float]) -> Network:
    return nodes.move(nodes.add(network, [name]), [name], [place])


def _unprotect(ids: list[str], history: History) -> str:
    network = history.scenario.network
    costs = arcs.former_costs(ids, [network, *history.earlier()])
    changes = {arc: {"cost": costs.get(arc, _USUAL_COST)} for arc in ids}
    notice = history.edit(arcs.revise(network, changes), f"Unprotect {_some(ids, 'arc')}")
    if unknown := [arc for arc in ids if arc not in costs]:
        return f"No earlier cost is known for {_some(unknown, 'arc')}; it is now {_USUAL_COST:g}."
    return notice


def _some(names: list[str], noun: str) -> str:
    return f"{noun} {names[0]}" if len(names) == 1 else f"{len(names):,} {noun}s"
