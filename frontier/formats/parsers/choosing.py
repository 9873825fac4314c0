"""Which of a workbook's sheets, or of a GeoPackage's layers, holds the arcs."""

from collections.abc import Mapping, Sequence

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import listed, quoted
from frontier.formats.common.source import Source
from frontier.formats.common.table import Table
from frontier.model.errors import InputError, suggestion

USUAL_TITLES = ("arcs", "links", "edges", "arc", "link", "edge")


def arc_table(source: Source, starts: Mapping[str, Table], titles: Sequence[str], kind: str) -> str:
    """The title that the user gave, or else that of the table that looks most like arcs.

    `starts` are the first rows of the candidates among `titles`. `kind` is "sheet" or "layer".
    """
    if source.sheet:
        return _named(source.name, source.sheet, titles, kind)
    roles = {title: mapping.guess(table).keys() for title, table in starts.items()}
    if kind == "layer":  # Any lines may be the arcs, whatever their columns.
        fitting = list(starts)
        best = [title for title in fitting if "mean" in roles[title]] or fitting
    else:
        fitting = [title for title in starts if {"tail", "head"} <= roles[title]]
        fitting = [title for title in fitting if "mean" in roles[title]] or fitting
        best = fitting = fitting or [t for t, table in starts.items() if len(table.columns) > 2]
    usual = [title for title in best if headers.key(title) in USUAL_TITLES]
    chosen = (usual or best or list(starts))[0]
    others = [title for title in fitting if title != chosen]
    if usual:  # The name settles it, unless a table with the same columns may continue this one.
        others = [t for t in others if [*starts[t].columns] == [*starts[chosen].columns]]
    if others:
        source.notes.warnings.append(
            f"{kind.capitalize()} {quoted(chosen)} is read, but {source.name} has other tables: "
            f"{listed(others)}. If the arcs are in one of those, choose it (--{kind} NAME)."
        )
    return chosen


def _named(name: str, wanted: str, titles: Sequence[str], kind: str) -> str:
    for title in titles:
        if title.casefold() == wanted.casefold():
            return title
    raise InputError(
        f"{name} has no {kind} {quoted(wanted)}.{suggestion(wanted, titles)} "
        f"Its {kind}s are {listed(titles)}."
    )
