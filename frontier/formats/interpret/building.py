"""From a parsed document to a network: the one path that every format takes."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import compress

from frontier.formats.common import headers, mapping
from frontier.formats.common.mapping import Rule
from frontier.formats.common.notes import Notes, counted, quoted
from frontier.formats.common.numbers import is_number
from frontier.formats.common.options import Options
from frontier.formats.common.table import Document, Table, text_of
from frontier.formats.interpret import checks
from frontier.formats.interpret.amounts import read_amounts
from frontier.formats.interpret.places import Places
from frontier.model.errors import InputError
from frontier.model.network import Network, default_ids

_TABULAR = ("CSV", "TSV", "Excel", "DataFrame")


def build(document: Document, nodes: Table | None, options: Options, notes: Notes) -> Network:
    """The network as the file has it, with the file's own sources and sinks.

    `nodes` is a second file's table.
    """
    table = document.arcs
    if not table.columns or (not table and document.format not in _TABULAR):
        raise InputError(f"{table.name} has no arcs; give a file with at least one.")
    rules = mapping.arc_rules(table, options.columns)
    tabular = document.format in _TABULAR
    table = _arc_rows(table, rules, notes, tabular=tabular)
    tails, heads = (table.texts(rules[end].columns[0]) for end in ("tail", "head"))
    amounts = read_amounts(table, rules, options, notes)
    if not amounts.kept.any():
        raise InputError(f"{table.name} has no arcs to read; it needs one row an arc.")
    checks.warn_of_columns(table, rules, options, notes)

    places = Places()
    if document.nodes:
        own = options if nodes is None else Options(decimal=options.decimal)
        places.add_table(document.nodes, own, notes)
    if document.spans:
        places.add_lines(document, (tails, heads))
    if rules["tail"] == Rule(("tail",)):
        notes.assumptions += document.joining.assumptions
        notes.warnings += document.joining.warnings
    places.add_ends(table, (tails, heads), options, notes)
    if nodes is not None:
        _add_node_file(places, nodes, document, options, notes)
    elif not document.nodes and (
        idle := [role for role in headers.NODE_ROLES if options.columns.get(role)]
    ):
        notes.warnings.append(
            f"The column chosen for {quoted(idle[0])} is not used: there is no table of nodes. "
            "Add one (--nodes FILE)."
        )
    checks.warn_of_lone_terminals(
        [*places.roles["source"], *places.roles["sink"]], [*tails, *heads], notes
    )
    kept = amounts.kept
    # Graph programs number parallel edges from 0, so there a repeated id is no mistake.
    strict = "id" in options.columns or (tabular and "id" in map(headers.key, table.columns))
    return Network(
        tail=compress(tails, kept),
        head=compress(heads, kept),
        ids=compress(_ids(table, rules, (tails, heads), notes, strict=strict), kept),
        mean=amounts.mean[kept],
        sd=amounts.sd[kept],
        cost=amounts.cost[kept],
        directed=amounts.directed[kept],
        loadings=amounts.loadings[kept],
        factors=amounts.factors,
        nodes=places.nodes,
        sources=document.sources or places.roles["source"] or _usual("s", document, places),
        sinks=document.sinks or places.roles["sink"] or _usual("t", document, places),
        zones=[*document.zones, *places.roles["zone"]],
        coordinates=places.coordinates(notes),
        geographic=places.geographic,
    )


def _usual(name: str, document: Document, places: Places) -> tuple[str, ...]:
    name = name if name in places.nodes else document.aliases.get(name, name)
    claimed = {*document.sources, *document.sinks, *places.roles["source"], *places.roles["sink"]}
    return (name,) if name in places.nodes and name not in claimed else ()


def _arc_rows(table: Table, rules: Mapping[str, Rule], notes: Notes, *, tabular: bool) -> Table:
    """Leave out rows of units, totals and footnotes. Any other row needs both its ends."""
    ends = [rules[end].columns[0] for end in ("tail", "head")]
    others = {row for end in ends for row, cell in enumerate(table.columns[end]) if cell == ""}
    if not others:
        return table
    arcs = [row for row in range(len(table)) if row not in others]
    for row in sorted(others):
        filled = [text_of(cells[row]) for cells in table.columns.values() if cells[row] != ""]
        blank = [end for end in ends if table.columns[end][row] == ""]
        kinds = {
            "totals": headers.TOTALS.intersection(map(headers.key, filled)),
            "units": row == 0 and len(blank) == 2 and filled and not any(map(is_number, filled)),
            "a footnote": arcs and row > arcs[-1] and len(filled) == 1 and filled[0].count(" ") > 1,
        }
        kind = next((kind for kind, fits in kinds.items() if fits), None)
        if kind is None or not tabular:
            raise InputError(
                f"{table.where(row, blank[0])} is blank. Name the node, or remove the row."
            )
        notes.assumptions.append(f"{table.where(row)} holds {kind} and is left out.")
    return table.only(arcs)


def _ids(
    table: Table,
    rules: Mapping[str, Rule],
    ends: tuple[Sequence[str], Sequence[str]],
    notes: Notes,
    *,
    strict: bool,
) -> Sequence[str]:
    if "id" not in rules:
        return default_ids(*ends)
    column = rules["id"].columns[0]
    ids = table.texts(column)
    if "" in ids:
        arcs = counted(ids.count(""), "arc")
        notes.assumptions.append(f"Where {quoted(column)} is blank ({arcs}), the id is tail->head.")
        ids = [own or usual for own, usual in zip(ids, default_ids(*ends), strict=True)]
    if len(set(ids)) == len(ids):
        return ids
    [(name, _)] = Counter(ids).most_common(1)
    if strict:
        first = ids.index(name)
        raise InputError(
            f"{table.where(ids.index(name, first + 1), column)}: {quoted(name)} is also the id on "
            f"{table.unit} {table.places[first]}. Give each arc its own id, or leave the column "
            "out (--column id=)."
        )
    notes.assumptions.append(f"Values of {quoted(column)} repeat, so arcs are named tail->head.")
    return default_ids(*ends)


def _add_node_file(
    places: Places, nodes: Table, document: Document, options: Options, notes: Notes
) -> None:
    known, before = list(places.nodes), places.spots
    names = places.add_table(nodes, options, notes, document.aliases)
    if set(known).isdisjoint(names):
        sample = f", such as {quoted(names[0])}," if names else ""
        raise InputError(
            f"No node of {nodes.name}{sample} is in the network, whose nodes have names like "
            f"{quoted(known[0])}. Check the file, or its column of names (--column node=NAME)."
        )
    if places.spots is before and not any(places.roles.values()):
        raise InputError(
            f"{nodes.name} has no coordinates. Name its columns x and y, or lon and lat, or say "
            "which they are (--column x=NAME --column y=NAME)."
        )
