"""GraphML, through Expat.

NetworkX's reader refuses mixed directions, and merges parallel edges whose ids repeat.
"""

from dataclasses import dataclass, field
from xml.parsers import expat

from frontier.formats.common import limits
from frontier.formats.common.decoding import FORMATS
from frontier.formats.common.notes import Notes
from frontier.formats.common.table import Cell, Document
from frontier.formats.parsers.graph import Graph
from frontier.model.errors import InputError


@dataclass(slots=True)
class _Element:
    """An open key, node or edge."""

    tag: str
    line: int
    own: dict[str, str]
    data: dict[str, Cell] = field(default_factory=dict)


def parse(name: str, text: str, notes: Notes) -> Document:
    """The graph in `text`, with the graphs inside its nodes."""
    reader = _Reader(name)
    try:
        reader.parser.Parse(text.strip(), True)
    except expat.ExpatError as error:
        raise InputError(
            f"{name}, line {error.lineno}: the XML is damaged or cut short "
            f"({expat.ErrorString(error.code)}). Mend it there, or export it again."
        ) from None
    return reader.graph.document("GraphML", notes, directed=True)


class _Reader:
    def __init__(self, name: str) -> None:
        self.graph = Graph(name)
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.EntityDeclHandler = self._refuse_entity
        self._name = name
        self._tags: list[str] = []
        self._open: list[_Element] = []
        self._directed: list[bool] = []
        self._graphs = 0
        self._titles: dict[str, str] = {}
        self._defaults: dict[str, dict[str, Cell]] = {"node": {}, "edge": {}}
        self._text: list[str] = []
        self._key = ""

    def _refuse(self, problem: str) -> InputError:
        return InputError(f"{self._name}, line {self.parser.CurrentLineNumber}: {problem}.")

    def _refuse_entity(self, *_: object) -> None:
        raise self._refuse("XML entities are not allowed; export the graph without a DOCTYPE")

    def _characters(self, text: str) -> None:
        self._text.append(text)

    def _start(self, full_tag: str, own: dict[str, str]) -> None:
        tag = full_tag.rpartition(":")[2]
        if not self._tags and tag != "graphml":
            raise self._refuse(f"this XML is not GraphML. Give {FORMATS}")
        self._tags.append(tag)
        limits.check(self._name, len(self._tags), "levels of nesting")
        self._text.clear()
        if tag == "data":
            self._key = own.get("key", "")
        elif tag in ("key", "node", "edge"):
            self._open.append(_Element(tag, self.parser.CurrentLineNumber, own))
        elif tag == "graph":
            self._graphs += not self._directed
            if self._graphs > 1:
                raise self._refuse("a second graph starts; save each graph in its own file")
            self._directed.append(own.get("edgedefault", "").strip().lower() != "undirected")
        elif tag == "hyperedge":
            raise self._refuse("a hyperedge has no tail and head; replace it with edges")
        elif tag == "Geometry" and self._open and {"x", "y"} <= own.keys():
            # yEd's y axis points down.
            y = own["y"][1:] if own["y"].startswith("-") else f"-{own['y']}"
            self._open[-1].data |= {"x": own["x"], "y": y}

    def _end(self, _: str) -> None:
        tag = self._tags.pop()
        if tag == "graph":
            self._directed.pop()
        elif tag in ("key", "node", "edge"):
            self._close(self._open.pop())
        elif tag == "data" and self._titles.get(self._key) == "crs":
            self.graph.crs = "".join(self._text)
        elif self._open and tag in ("data", "default", "NodeLabel"):
            title = self._titles.get(self._key, self._key) if tag == "data" else tag
            text = "".join(self._text)
            if text.strip() and self._tags[-1] != "graph":
                self._open[-1].data["label" if tag == "NodeLabel" else title] = text.strip()
        self._text.clear()

    def _close(self, element: _Element) -> None:
        own = element.own
        if element.tag == "key":
            title = self._titles[own.get("id", "")] = own.get("attr.name", own.get("id", ""))
            for kind, defaults in self._defaults.items():
                if "default" in element.data and own.get("for", "all") in (kind, "all"):
                    defaults[title] = element.data["default"]
            return
        data = self._defaults[element.tag] | element.data
        if element.tag == "node":
            self.graph.add_node(element.line, own.get("id", ""), data)
            return
        if "id" in own:
            data.setdefault("edge id", own["id"])
        directed = self._directed[-1] if self._directed else True
        if "directed" in own:
            directed = own["directed"].strip().lower() in ("true", "1")
        ends = own.get("source", ""), own.get("target", "")
        self.graph.add_edge(element.line, ends, data, directed)
