"""GraphML, with the labels and arrows of yEd.

NetworkX's reader refuses mixed directions, and merges parallel edges whose ids repeat.
"""

import html
import re
from dataclasses import dataclass, field

from frontier.formats.common.markup import XmlReader
from frontier.formats.common.source import Source
from frontier.formats.common.table import Cell, Document
from frontier.formats.parsers.graph import Graph
from frontier.formats.parsers.graphs.arrows import Arrows

# yEd's two, and that of yEd Live.
_LABELS = ("NodeLabel", "EdgeLabel", "Label.Text")


@dataclass(slots=True)
class _Element:
    """An open key, node or edge. `arrows` says whether its source and its target have one."""

    tag: str
    line: int
    own: dict[str, str]
    data: dict[str, Cell] = field(default_factory=dict)
    labels: tuple[str, ...] = ()
    arrows: tuple[bool, bool] | None = None


def parse(source: Source) -> Document:
    """The graph in the file, with the graphs inside its nodes."""
    reader = _Reader(source.name)
    reader.read(source.text)
    reader.arrows.tell(source.notes)
    return reader.graph.document("GraphML", source.notes, directed=True)


class _Reader(XmlReader):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.graph, self.arrows = Graph(name), Arrows()
        self._open: list[_Element] = []
        self._directed: list[bool] = []
        self._graphs = 0
        self._titles: dict[str, str] = {}
        self._defaults: dict[str, dict[str, Cell]] = {"node": {}, "edge": {}}
        self._key = ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "data":
            self._key = attributes.get("key", "")
        elif tag in ("key", "node", "edge"):
            self._open.append(_Element(tag, self.line, attributes))
        elif tag == "graph":
            self._graphs += not self._directed
            if self._graphs > 1:
                raise self.refusal("a second graph starts; save each graph in its own file")
            default = attributes.get("edgedefault", "").strip().lower()
            self._directed.append(default != "undirected")
        elif tag == "hyperedge":
            raise self.refusal("a hyperedge has no tail and head; replace it with edges")
        elif self._open:
            self._drawn(self._open[-1], tag, attributes)

    def end(self, tag: str, text: str) -> None:
        if tag == "graph":
            self._directed.pop()
        elif tag in ("key", "node", "edge"):
            self._close(self._open.pop())
        elif tag == "data" and self.tags and self.tags[-1] in ("graph", "graphml"):
            self.graph.describe(self._titles.get(self._key, self._key), text)
        elif text and self._open and tag in ("data", "default"):
            title = self._titles.get(self._key, self._key) if tag == "data" else tag
            self._open[-1].data[title] = text
        elif text and self._open and tag in _LABELS:
            self._open[-1].labels += (_plain(text),)

    def _drawn(self, element: _Element, tag: str, own: dict[str, str]) -> None:
        if tag == "Geometry" and {"x", "y"} <= own.keys():
            # yEd's y axis points down.
            y = own["y"][1:] if own["y"].startswith("-") else f"-{own['y']}"
            element.data |= {"x": own["x"], "y": y}
        elif tag == "Arrows":
            element.arrows = own.get("source", "none") != "none", own.get("target") != "none"
        elif tag == "Label" and own.get("Text", "").strip():
            element.labels += (own["Text"].strip(),)

    def _close(self, element: _Element) -> None:
        own = element.own
        if element.tag == "key":
            title = self._titles[own.get("id", "")] = own.get("attr.name", own.get("id", ""))
            for kind, defaults in self._defaults.items():
                if "default" in element.data and own.get("for", "all") in (kind, "all"):
                    defaults[title] = element.data["default"]
            return
        data = self._defaults[element.tag] | element.data
        for number, label in enumerate(dict.fromkeys(element.labels), start=1):
            data["label" if number == 1 else f"label {number}"] = label
        if element.tag == "node":
            self.graph.add_node(element.line, own.get("id", ""), data)
            return
        if "id" in own:
            data.setdefault("edge id", own["id"])
        ends: tuple[Cell, Cell] = own.get("source", ""), own.get("target", "")
        directed = self._directed[-1] if self._directed else True
        if "directed" in own:
            directed = own["directed"].strip().lower() in ("true", "1")
        elif directed and element.arrows:
            ends, directed = self.arrows.follow(ends, *element.arrows)
        self.graph.add_edge(element.line, ends, data, directed)


def _plain(label: str) -> str:
    """A label's text; yEd lets it be HTML."""
    if not label.lower().startswith("<html>"):
        return label
    return " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", label)).split())
