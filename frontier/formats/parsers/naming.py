"""What a graph's nodes are called: igraph, Cytoscape and yEd number them, and name them apart."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import quoted
from frontier.formats.common.table import Cell, Document, Table
from frontier.model.arguments import default_ids

_LABELS = ("label", "label2")
_NAMES = ("name", "sharedname", "nxname")  # igraph keeps a NetworkX node's name in _nx_name.


def named(document: Document) -> Document:
    """`document` with its nodes called by their labels or names, where each has its own.

    Whatever a node is not called by stays an alias, which the user may type.
    """
    nodes, arcs = document.nodes, document.arcs
    if not nodes or not arcs:
        return document
    ids = nodes.texts("node")
    by_key = {headers.key(column): column for column in reversed([*nodes.columns])}
    offered = {
        key: [text.strip() for text in nodes.texts(by_key[key])]
        for key in (*_LABELS, *_NAMES)
        if key in by_key
    }
    listed = {*ids} >= {*arcs.texts("tail"), *arcs.texts("head")}
    usable = [k for k, texts in offered.items() if listed and len({*texts} - {""}) == len(texts)]
    # An id that a person chose is the better name, and a label is the better name for any id.
    numbered = "suid" in by_key or "sharedname" in by_key or _are_numbered(ids)
    chosen = next((k for k in usable if k == "label" or (k in _NAMES and numbered)), None)
    names = offered[chosen] if chosen else list(ids)
    aliases: dict[str, str] = {}
    for texts in (*reversed(offered.values()), ids):
        counts = Counter(texts)
        pairs = zip(texts, names, strict=True)
        aliases |= {text: name for text, name in pairs if text and counts[text] == 1}
    if chosen is None or names == list(ids):
        _tell_of_clash(document, ids, offered.get("name", ids), "id")
        return replace(document, aliases=aliases)
    kind = "label" if chosen == "label" else "name"
    document.notes.assumptions.append(f"Nodes are named by their {kind}s, not by their ids.")
    _tell_of_clash(document, ids, names, kind)
    name_of = dict(zip(ids, names, strict=True))
    ends = {end: [name_of[node] for node in arcs.texts(end)] for end in ("tail", "head")}
    kept = _arc_ids(arcs, ends["tail"], ends["head"]) if kind == "name" else {}
    return replace(
        document,
        arcs=replace(arcs, columns={**arcs.columns, **ends, **kept}),
        nodes=replace(nodes, columns={**nodes.columns, "node": names}),
        aliases=aliases,
    )


def _are_numbered(ids: Sequence[str]) -> bool:
    """Whether the ids count the nodes: 0, 1, 2 and so on, or n0, n1, n2."""
    return all(node.removeprefix("n") == str(number) for number, node in enumerate(ids))


def _tell_of_clash(document: Document, ids: Sequence[str], names: Sequence[str], wins: str) -> None:
    known = set(ids)
    pairs = zip(ids, names, strict=True)
    clash = next(((node, name) for node, name in pairs if name != node and name in known), None)
    if clash is None:
        return
    kind = "label" if wins == "label" else "name"
    # NetworkX numbers the nodes of every GML file anew, so there a clash is the rule.
    sentences = document.notes.assumptions if wins == "label" else document.notes.warnings
    sentences.append(
        f"{quoted(clash[1])} is the {kind} of the node with id {quoted(clash[0])}, and also "
        f"another node's id. As a source or a sink, such a word means the node with that {wins}."
    )


def _arc_ids(arcs: Table, tails: list[str], heads: list[str]) -> dict[str, Sequence[Cell]]:
    """Columns that keep each arc's id made of its ends' ids, and name it by their names.

    Saved plans and covariance matrices refer to arcs by those ids.
    """
    columns: dict[str, Sequence[Cell]] = {}
    guessed = mapping.guess(arcs).get("id")
    if not guessed or len({*arcs.texts(guessed[0][0])}) < len(arcs):
        columns["arc id"] = default_ids(arcs.texts("tail"), arcs.texts("head"))
    if "name" not in map(headers.key, arcs.columns):
        columns["name"] = [f"{tail} → {head}" for tail, head in zip(tails, heads, strict=True)]
    return columns
