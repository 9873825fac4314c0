"""The canvas's numbered edits, each applied exactly once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from threading import Lock
from typing import Any

from frontier.editing import arcs, inspector, nodes, values
from frontier.editing.history import History
from frontier.editing.inspector import some
from frontier.model.errors import InputError
from frontier.model.fields import FIELDS
from frontier.model.network import Network


@dataclass(slots=True)
class Inbox:
    """How far one browser tab's edits have been applied, and what the last ones had to say.

    `refused` holds the numbers of those last edits that could not be made.
    """

    client: str = ""
    number: int = 0
    notice: str = ""
    refused: tuple[int, ...] = ()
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
            notices, refused = [], []
            for edit in fresh:
                self.number = edit["number"]
                try:
                    notices.append(_apply(edit, history))
                except InputError as error:
                    notices.append(str(error))
                    refused.append(self.number)
            if fresh:
                self.notice = " ".join(dict.fromkeys(filter(None, notices)))
                self.refused = tuple(refused)


def _apply(edit: Mapping[str, Any], history: History) -> str:
    if edit["kind"] in ("undo", "redo"):
        (history.undo if edit["kind"] == "undo" else history.redo)()
        return ""
    if edit["sheet"] != history.sheet:
        return "An edit was left out, because another network was opened before it arrived."
    match edit:
        case {"kind": "type", "field": name, "keys": keys, "text": text}:
            return inspector.type_text(FIELDS[name], keys, text, history)
        case {"kind": "tick", "field": name, "keys": keys, "on": on}:
            return inspector.tick(FIELDS[name], keys, on, history)
        case {"kind": "removable", "field": name, "keys": keys, "on": on}:
            return (inspector.release if on else inspector.protect)(FIELDS[name], keys, history)
    return history.edit(*_edited(edit, history.scenario.network))


def _edited(edit: Mapping[str, Any], network: Network) -> tuple[Network, str]:
    """The network after `edit`, and the edit's name."""
    # The automatic layout follows the arcs and the terminals, and must not move under the pointer.
    network = nodes.pin(network)
    match edit:
        case {"kind": "add_node", "name": name, "place": place}:
            return _with_node(network, name, place), f"Add node {name}"
        case {"kind": "add_arc", "id": name, "tail": tail, "head": head, "place": place}:
            network = _with_node(network, head, place) if place else network
            row = {"id": name, "tail": tail, "head": head, **values.NEW_ARC}
            return arcs.add(network, [row]), f"Add arc {name}"
        case {"kind": "move", "nodes": names, "places": places}:
            return nodes.move(network, names, places), f"Move {some(names, 'node')}"
        case {"kind": "rename", "node": old, "name": name}:
            return nodes.rename(network, {old: name}), f"Rename node {old}"
        case {"kind": "mark", "nodes": names, "role": role}:
            what = f"Mark {some(names, 'node')} as {role or 'ordinary'}"
            return nodes.mark(network, names, role), what
        case {"kind": "reverse", "arcs": ids}:
            return arcs.reverse(network, ids), f"Reverse {some(ids, 'arc')}"
        case {"kind": "delete", "arcs": ids, "nodes": names}:
            what = f"Delete {some(names, 'node') if names else some(ids, 'arc')}"
            return nodes.delete(arcs.delete(network, ids), names), what
    raise InputError("The page is older than the server; reload it.")


def _with_node(network: Network, name: str, place: list[float]) -> Network:
    return nodes.move(nodes.add(network, [name]), [name], [place])
