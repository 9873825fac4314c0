"""GML.

NetworkX's reader refuses what real files hold: unannounced parallel edges, repeated labels and
letters beyond ASCII.
"""

import html
import re
from collections.abc import Iterator

from frontier.formats.common import limits
from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.table import Cell, Document
from frontier.formats.parsers.graph import Graph
from frontier.model.errors import InputError

_TOKEN = re.compile(r'\r\n?|\n|#[^\r\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_ENTITY = re.compile(r"&#?\w{1,10};")


def parse(name: str, text: str, notes: Notes) -> Document:
    """The graph in `text`. As GML has it, edges are undirected unless it says ``directed 1``."""
    graph = Graph(name)
    path: list[str] = []
    record: dict[str, Cell] = {}
    start, graphs, directed = 0, 0, False
    for line, key, value in _pairs(name, text):
        inside = path[:2] in (["graph", "node"], ["graph", "edge"])
        if value == "[":
            path.append(key.lower())
            limits.check(name, len(path), "levels of nesting")
            graphs += path == ["graph"]
            if not inside:
                record, start = {}, line
        elif value == "]":
            if not path:
                raise _damaged(name, line, "this ] closes nothing")
            if path == ["graph", "node"]:
                graph.add_node(start, record.pop("id", ""), record)
            elif path == ["graph", "edge"]:
                graph.add_edge(start, (record.pop("source", ""), record.pop("target", "")), record)
            path.pop()
        elif inside and (len(path) == 2 or (path[2:] == ["graphics"] and key in ("x", "y"))):
            record[key.lower() if key.lower() in ("id", "source", "target") else key] = _text(value)
        elif path == ["graph"] and key.lower() == "directed":
            directed = _text(value).lower() in ("1", "1.0", "true")
    if path:
        raise _damaged(name, start, "a [ is never closed, so the file may be cut short")
    if graphs > 1:
        raise InputError(f"{name} holds {graphs} graphs; save each graph in its own file.")
    return graph.document("GML", notes, directed=directed)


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
