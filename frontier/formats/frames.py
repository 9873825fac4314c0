"""Networks from and to pandas."""

import logging
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from frontier.formats.common import headers, limits
from frontier.formats.common.options import Options, names_of, texts_of
from frontier.formats.common.table import Document, Table, cell_of, distinct
from frontier.formats.export.columns import whole_arcs
from frontier.formats.reading import interpret
from frontier.model.errors import InputError
from frontier.model.network import Network

if TYPE_CHECKING:
    import pandas as pd

_log = logging.getLogger("frontier")


def from_frame(
    arcs: "pd.DataFrame",
    *,
    sources: str | Iterable[str] | None = None,
    sinks: str | Iterable[str] | None = None,
    columns: Mapping[str, str | float | None] | None = None,
    cv: float | None = None,
    nodes: "pd.DataFrame | None" = None,
    node_cost: float | None = None,
) -> Network:
    """The network in an arc table, with the options of `read`. `nodes` is a table of nodes.

    A named index counts as columns. Assumptions and warnings go to the logger ``frontier``.
    """
    document = Document(format="DataFrame", arcs=_table("The arc table", arcs))
    places = None if nodes is None else _table("The node table", nodes)
    return network_of(document, sources, sinks, columns, cv, node_cost, places)


def to_frame(network: Network) -> "pd.DataFrame":
    """The arc table, with the columns of its CSV."""
    import pandas as pd

    return pd.DataFrame(whole_arcs(network))


def network_of(
    document: Document,
    sources: str | Iterable[str] | None,
    sinks: str | Iterable[str] | None,
    columns: Mapping[str, str | float | None] | None,
    cv: float | None,
    node_cost: float | None,
    nodes: Table | None = None,
) -> Network:
    """The network in a caller's own objects, with what was assumed logged."""
    options = Options(
        sources=names_of(sources),
        sinks=names_of(sinks),
        columns=texts_of(columns),
        cv=cv,
        node_cost=node_cost,
    )
    scenario = interpret(document, document.arcs.name, options, nodes)
    for sentence in (*scenario.assumptions, *scenario.warnings):
        _log.warning("%s", sentence)
    return scenario.network


def _table(name: str, frame: "pd.DataFrame") -> Table:
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"{name} is a {type(frame).__name__}; give a pandas DataFrame.")
    limits.check_table(name, *frame.shape)
    places, own = frame.index.tolist(), {headers.key(str(title)) for title in frame.columns}
    series = [(str(title), cells) for title, cells in frame.items()]
    for level, title in enumerate(frame.index.names):
        if title is not None and headers.key(str(title)) not in own:
            series.append((str(title), pd.Series(frame.index.get_level_values(level))))
    cells = (
        ["" if blank else cell_of(v) for v, blank in zip(c.tolist(), c.isna(), strict=True)]
        for _, c in series
    )
    titles = distinct(title for title, _ in series)
    return Table(name, dict(zip(titles, cells, strict=True)), places, "row")
