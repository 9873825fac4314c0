"""GML.

NetworkX's reader refuses what real files hold: unannounced parallel edges, repeated labels and
letters beyond ASCII.
"""

import html
import re
from collections.abc import Iterator

from frontier.formats.common import limits
from frontier.formats.common.notes import quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Cell, Document
from frontier.formats.parsers.graph import Graph
from frontier.formats.parsers.graphs.arrows import Arrows
from frontier.model.errors import InputError

_TOKEN = re.compile(r'\r\n?|\n|#[^\r\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")
_OWN_KEYS = ("id", "source", "target")
# NetworkX writes a list as a repeated key, and this before a list of one.
_LIST_START = "_networkx_list_start"

# The values of each key of one node or edge. Those of its drawing are such as "graphics.x".
_Item = dict[str, list[str]]


def parse(source: Source) -> Document:
    """The graph in the file. As GML has it, edges are undirected unless it says ``directed 1``."""
    name, graph, arrows = source.name, Graph(source.name), Arrows()
    path: list[str] = []
    item: _Item = {}
    start, graphs, directed, by_yed = 0, 0, False, False
    for line, key, value in _pairs(name, source.text):
        inside = path[:2] in (["graph", "node"], ["graph", "edge"])
        if value == "[":
            path.append(key.lower())
            limits.check(name, len(path), "levels of nesting")
            graphs += path == ["graph"]
            if not inside:
                item, start = {}, line
        elif value == "]":
            if not path:
                raise _damaged(name, line, "this ] closes nothing")
            if path == ["graph", "node"]:
                graph.add_node(start, _own(name, start, item, "id"), _node_cells(item))
            elif path == ["graph", "edge"]:
                ends = _own(name, start, item, "source"), _own(name, start, item, "target")
                heads = _arrowheads(item) if directed and by_yed else None
                ends, one_way = arrows.follow(ends, *heads) if heads else (ends, None)
                graph.add_edge(start, ends, _cells(item), one_way)
            path.pop()
        elif inside and len(path) == 2:
            item.setdefault(key.lower() if key.lower() in _OWN_KEYS else key, []).append(value)
        elif inside and path[2:] in (["graphics"], ["labelgraphics"]):
            item.setdefault(f"{path[2]}.{key}", []).append(value)
        elif path == ["graph"] and key.lower() == "directed":
            directed = _text(value).lower() in ("1", "1.0", "true")
        elif path == ["graph"]:
            graph.describe(key, _text(value))
        elif not path and key.lower() == "creator":
            by_yed = "yfiles" in value.lower()
    if path:
        raise _damaged(name, start, "a [ is never closed, so the file may be cut short")
    if graphs > 1:
        raise InputError(f"{name} holds {graphs} graphs; save each graph in its own file.")
    arrows.tell(source.notes)
    return graph.document("GML", source.notes, directed=directed)


def _own(name: str, line: int, item: _Item, key: str) -> Cell:
    first, *others = item.pop(key, ['""'])
    if set(others) - {first}:
        raise _damaged(name, line, f"{quoted(key)} is given twice")
    return _text(first)


def _cells(item: _Item) -> dict[str, Cell]:
    """One cell for each key. A repeated key is a list."""
    cells: dict[str, Cell] = {}
    for key, tokens in item.items():
        if not key.startswith(("graphics.", "labelgraphics.")):
            values = [text for text in map(_text, tokens) if text not in (_LIST_START, "[]", "()")]
            cells[key] = str(values) if len(values) > 1 else "".join(values)
    if "labelgraphics.text" in item:
        cells.setdefault("label", _text(item["labelgraphics.text"][0]))
    return cells


def _node_cells(item: _Item) -> dict[str, Cell]:
    cells = _cells(item)
    if len(position := item.get("pos", [])) in (2, 3):
        cells = {"x": _text(position[0]), "y": _text(position[1])} | cells
    return cells | {a: _text(item[f"graphics.{a}"][-1]) for a in "xy" if f"graphics.{a}" in item}


def _arrowheads(item: _Item) -> tuple[bool, bool] | None:
    """Whether yEd drew an arrowhead at the edge's source, and at its target."""
    drawn = {key: _text(tokens[-1]) for key, tokens in item.items() if key.startswith("graphics.")}
    if not drawn:
        return None
    where = drawn.get("graphics.arrow")
    return (
        where in ("first", "both") or drawn.get("graphics.sourceArrow", "none") != "none",
        where in ("last", "both") or drawn.get("graphics.targetArrow", "none") != "none",
    )


def _pairs(name: str, text: str) -> Iterator[tuple[int, str, str]]:
    """Each key with its line and its value, which may be "[". A "]" has no key."""
    line, key = 1, ""
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] in "\r\n":
            line += 1
        elif token[0] == "#":
            continue
        elif token[0] == '"' and (len(token) == 1 or token[-1] != '"'):
            raise _damaged(name, line, "a double quote opens and never closes")
        elif bool(key) != (token == "]"):
            yield line, key, token
            line, key = line + token.count("\n"), ""
        elif key or not (token[0].isalpha() or token[0] == "_"):
            raise _damaged(name, line, f"{quoted(token)} is out of place")
        else:
            key = token
    if key:
        raise _damaged(name, line, f"{quoted(key)} has no value")


def _text(token: str) -> str:
    if token[0] != '"':
        return token
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1]).strip()


def _damaged(name: str, line: int, problem: str) -> InputError:
    return InputError(f"{name}, line {line}: {problem}. Mend the GML there, or export it again.")
