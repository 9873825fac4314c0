"""Edge lists as NetworkX and igraph write them: two nodes a line, then values or a dictionary."""

import re
from dataclasses import replace

from frontier.formats.common import limits, mapping
from frontier.formats.common.decoding import lines_of
from frontier.formats.common.notes import quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Cell, Document
from frontier.formats.parsers.graph import Graph
from frontier.formats.parsers.tables import delimited
from frontier.formats.parsers.tables.sheets import table_of
from frontier.model.errors import InputError

FORMAT = "Edge list"
_FIRST_LINE = re.compile(r"^[^#\s].*", re.MULTILINE)
_DICTIONARY = re.compile(r"[ \t,;|]\{(['\"].*)?\}\s*\Z")
_TEXT = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\""""
# A value that is not text runs up to the next key.
_ENTRY = re.compile(rf"({_TEXT}): *({_TEXT}|.+?)(?:, *(?=(?:{_TEXT}):)|\Z)")
_NUMPY = re.compile(r"np\.\w+\(([^()]*)\)|np\.(True|False)_")
_TUPLE = re.compile(r"\(.*?\)(?= |\Z)|\S+")


def recognises(source: Source) -> bool:
    """Whether the file's first line ends in a Python dictionary."""
    first = _FIRST_LINE.search(source.start)
    return bool(first and _DICTIONARY.search(first[0]))


def parse(source: Source) -> Document:
    """The edges. Such a list does not say whether its graph was directed."""
    name, notes = source.name, source.notes
    if not recognises(source):
        table = table_of(delimited.grid(source), notes, headed=False)
        if "tail" not in mapping.guess(table):
            titles = {"column 1": "tail", "column 2": "head"}
            table = replace(table, columns={titles.get(k, k): v for k, v in table.columns.items()})
        return Document(format=FORMAT, arcs=table, notes=notes)
    limits.check(name, source.text.count("\n"), "rows")
    graph = Graph(name)
    for place, line in enumerate(map(str.strip, lines_of(source.text)), start=1):
        if line and not line.startswith("#"):
            start, _, rest = line.partition("{")
            ends = _ends(start)
            attributes = _attributes(rest[:-1]) if rest.endswith("}") else None
            if len(ends) != 2 or attributes is None:
                raise InputError(
                    f"{name}, line {place}: {quoted(line)} is not two nodes and a dictionary. If "
                    "names have spaces, write the list again with delimiter=';'."
                )
            graph.add_edge(place, (ends[0], ends[1]), attributes)
    return graph.document(FORMAT, notes, directed=None)


def _ends(start: str) -> list[str]:
    """The nodes before the dictionary. What stands last also stands between them."""
    start = start.rstrip(" ")
    if start.endswith(("\t", ",", ";", "|")):
        return [end.strip() for end in start[:-1].split(start[-1])]
    return _TUPLE.findall(start[:2000])


def _attributes(text: str) -> dict[str, Cell] | None:
    """The entries of a printed dictionary, which is never run. None if it is not one."""
    found: dict[str, Cell] = {}
    text = _NUMPY.sub(lambda value: value[1] or value[2] or "", text.strip())
    at = 0
    while at < len(text):
        if not (entry := _ENTRY.match(text, at)):
            return None
        value = entry[2].strip()
        found[_unquoted(entry[1])] = "" if value == "None" else _unquoted(value)
        at = entry.end()
    return found


def _unquoted(value: str) -> str:
    if value[:1] not in ("'", '"'):
        return value
    return re.sub(r"\\(['\"\\])", r"\1", value[1:-1]).strip()
