"""TNTP and DIMACS: line-based formats whose nodes are numbered from 1."""

import re
from collections import Counter
from itertools import chain

from frontier.formats.common import limits
from frontier.formats.common.decoding import lines_of
from frontier.formats.common.notes import Notes, counted, quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers.tables.sheets import Grid, header_score, table_of
from frontier.model.errors import InputError

_TNTP_COLUMNS = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_METADATA = re.compile(r"<([^>]*)>(.*)")


def parse_tntp(source: Source) -> Document:
    """A TNTP network: metadata in angle brackets, ``~`` comments and one link a line."""
    name, text, notes = source.name, source.text, source.notes
    if "<" not in text[:20_000] and len(text[:200].replace(";", " ").split("\n")[0].split()) == 3:
        raise InputError(
            f"{name} has no <METADATA> and looks like a file of nodes. Give the file of links; "
            "this one can then give the nodes' coordinates (--nodes FILE)."
        )
    facts: dict[str, int] = {}
    titles: list[str] = []
    links: dict[int, str] = {}
    for place, whole in enumerate(_lines(name, text), start=1):
        line = whole.strip()
        if found := _METADATA.match(line):
            fact = " ".join(found[1].upper().split())
            if fact in ("NUMBER OF NODES", "NUMBER OF LINKS", "FIRST THRU NODE"):
                facts[fact] = _whole(name, place, found[2].strip())
        elif line.startswith("~"):
            words = line.strip("~; \t")
            cells = re.split(r" *\t\s*", words) if "\t" in words else words.split()
            titles = cells if not links and header_score(cells) else titles
        elif line.strip("; \t"):
            links[place] = whole
    rows, places = _links(name, links), list(links)
    width = len(rows[0]) if rows else 3
    if len(titles) != width:
        titles = (_TNTP_COLUMNS.split() + [""] * width)[:width]
    titles[:2] = "init_node", "term_node"
    arcs = _table(name, titles, rows, places)
    _check_count(arcs, facts.get("NUMBER OF LINKS"), notes)
    nodes = _nodes(arcs, facts.get("NUMBER OF NODES", 0))
    first_through = facts.get("FIRST THRU NODE", 1)
    zones = tuple(node for node in nodes.texts("node") if int(node) < first_through)
    zones = zones if first_through > 1 else ()
    if zones:
        notes.assumptions.append(
            f"The {counted(len(zones), 'node')} numbered below {first_through} are zones: flow may "
            "start or end there, but not pass through."
        )
    return Document(format="TNTP", arcs=arcs, nodes=nodes, zones=zones, notes=notes)


def _links(name: str, lines: dict[int, str]) -> list[tuple[str, ...]]:
    """The values on each numbered line. Two tabs with nothing between hold an empty value."""
    rows = [line.replace(";", " ").split() for line in lines.values()]
    widths = Counter(map(len, rows))
    if len(widths) > 1 or any("\t\t" in line.strip("; \t") for line in lines.values()):
        rows = _with_blanks(rows, list(lines.values()), max(widths))
    for place, row in zip(lines, rows, strict=True):
        if len(row) < 3 or len(row) != len(rows[0]):
            raise InputError(
                f"{name}, line {place} has {counted(len(row), 'value')}; a link needs "
                f"{len(rows[0]) if len(rows[0]) > 2 else 'a tail, a head and a capacity'}. "
                "Mend the line."
            )
        row[:2] = _node(name, place, row[0]), _node(name, place, row[1])
    return list(map(tuple, rows))


def _with_blanks(rows: list[list[str]], lines: list[str], width: int) -> list[list[str]]:
    """`rows` with their empty values put back, unless the extra tabs only align the columns."""
    fields = [[f.strip() for f in line.lstrip().partition(";")[0].split("\t")] for line in lines]
    usual = len(_TNTP_COLUMNS.split())
    # Even where no line is full, tabs that give the usual ten columns on every line mean them.
    whole = all(len(own) >= usual and own[1] and not any(own[usual:]) for own in fields)
    if whole and any(own[usual - 1] for own in fields):
        width = max(width, usual)
    return [
        own[:width] if len(row) < width <= len(own) and not any(own[width:]) else row
        for row, own in zip(rows, fields, strict=True)
    ]


def parse_tntp_nodes(source: Source) -> Table:
    """A TNTP node file: node, x and y, with or without a header."""
    lines = _lines(source.name, source.text)
    numbered = enumerate((line.replace(";", " ").split() for line in lines), start=1)
    rows = {place: row for place, row in numbered if row and not row[0].startswith(("~", "<"))}
    return table_of(Grid(source.name, list(rows.values()), list(rows), separator=","), source.notes)


def parse_dimacs(source: Source) -> Document:
    """A DIMACS maximum-flow problem."""
    name, text, notes = source.name, source.text, source.notes
    sizes: list[int] = []
    terminals: dict[str, list[str]] = {"s": [], "t": []}
    rows: list[tuple[str, ...]] = []
    places = []
    for place, line in enumerate(_lines(name, text), start=1):
        match line.lower().split():
            case ["a", tail, head, capacity]:
                rows.append((_node(name, place, tail), _node(name, place, head), capacity))
                places.append(place)
            case ["n", node, "s" | "t" as role]:
                terminals[role].append(_node(name, place, node))
            case ["p", "max", node_count, arc_count] if not sizes:
                sizes = [_whole(name, place, node_count), _whole(name, place, arc_count)]
            case [first, *_] if not first.startswith("c"):
                raise InputError(
                    f"{name}, line {place}: {quoted(line.strip())} is no line of a DIMACS max-flow "
                    "file. Use 'p max NODES ARCS' once, 'n NODE s', 'n NODE t' or "
                    "'a TAIL HEAD CAPACITY'."
                )
    arcs = _table(name, ["tail", "head", "capacity"], rows, places)
    _check_count(arcs, sizes[1] if sizes else None, notes)
    sources, sinks = map(tuple, terminals.values())
    nodes = _nodes(arcs, sizes[0] if sizes else 0, *sources, *sinks)
    if sizes and len(nodes) > sizes[0]:
        notes.warnings.append(
            f"{name} announces {counted(sizes[0], 'node')} but names node "
            f"{nodes.columns['node'][-1]}. Check it for a typing error."
        )
    return Document(
        format="DIMACS", arcs=arcs, nodes=nodes, sources=sources, sinks=sinks, notes=notes
    )


def _lines(name: str, text: str) -> list[str]:
    limits.check(name, max(text.count("\n"), text.count("\r")), "rows")
    return lines_of(text)


def _table(name: str, titles: list[str], rows: list[tuple[str, ...]], places: list[int]) -> Table:
    # These formats always use a decimal point, as comma-separated files do.
    return table_of(Grid(name, [titles, *rows], [0, *places], separator=","), Notes())


def _whole(name: str, place: int, word: str) -> int:
    if not word.isdecimal() or len(word) > 18:
        raise InputError(f"{name}, line {place}: {quoted(word)} should be a whole number; mend it.")
    return int(word)


def _node(name: str, place: int, word: str) -> str:
    return str(_whole(name, place, word))


def _check_count(arcs: Table, announced: int | None, notes: Notes) -> None:
    if announced not in (None, len(arcs)):
        notes.warnings.append(
            f"{arcs.name} announces {announced:,} arcs but holds {len(arcs):,}. "
            "It may have been cut short; compare it with the original."
        )


def _nodes(arcs: Table, announced: int, *terminals: str) -> Table:
    tail, head, *_ = arcs.columns
    numbers = set(map(int, {*arcs.texts(tail), *arcs.texts(head), *terminals}))
    # Nodes without arcs count too, unless the count is beyond all reason.
    unused = range(1, announced + 1) if announced <= 2 * len(numbers) + 1000 else ()
    ordered = sorted(set(chain(numbers, unused if 0 not in numbers else ())))
    return Table(arcs.name, {"node": list(map(str, ordered))}, ordered, "node")
