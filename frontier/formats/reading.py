"""Opening a file of any format: the one reader of the library, the commands and the dashboard."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import filterfalse
from pathlib import PurePath

from frontier.formats import bundles
from frontier.formats.common.notes import Notes
from frontier.formats.common.options import Options, names_of, texts_of
from frontier.formats.common.table import Document, Table
from frontier.formats.disk import PathLike, load
from frontier.formats.interpret import (
    checks,
    covariance,
    faulty_cells,
    node_values,
    pieces,
    placeholders,
    places,
    two_way,
)
from frontier.formats.interpret.building import build
from frontier.formats.interpret.lines import resolving
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.scenario import Scenario


def read(
    path: PathLike,
    *,
    sources: str | Iterable[str] | None = None,
    sinks: str | Iterable[str] | None = None,
    columns: Mapping[str, str | float | None] | None = None,
    cv: float | None = None,
    blank: Mapping[str, str | float] | None = None,
    unlimited: float | None = None,
    two_way: bool = False,
    node_cost: float | None = None,
    join: bool = False,
    join_crossings: bool = False,
    snap: float | None = None,
    nodes: PathLike | None = None,
    covariance: PathLike | None = None,
    exposures: PathLike | None = None,
    factor_covariance: PathLike | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Scenario:
    """Open a table, a workbook, a graph, a map layer, a zip archive of such, or a scenario.

    The scenario's `assumptions` say what was filled in, and its `warnings` what looks wrong.

    Parameters
    ----------
    sources, sinks
        Node names; by default the file's own, or ``s`` and ``t``. ``"west:20"`` stands for the
        20 westernmost zones, or nodes if there are no zones.
    columns
        Roles and what plays them, where the guess is wrong: ``{"mean": "lanes*1800",
        "cost": 2, "tail": "A"}``. None leaves a role out.
    cv
        The sd as a share of the mean, where the file has none.
    blank
        What a blank in a role or a column stands for: a number, or ``"drop"`` to leave the arc
        out.
    unlimited
        Capacities of this much or more are placeholders for no limit. With 0, those of 0 are.
    two_way
        Merge each pair of opposite arcs into one two-way arc, which one attack removes.
    node_cost
        Make every junction removable at this cost, unless a node table gives it another. A
        junction is a node that is no source, sink or zone.
    join, join_crossings
        Where drawn lines give the arcs' ends: split a line where another ends on it, and where
        lines cross at a vertex that they share.
    snap
        Join lines whose ends lie within this distance: in metres on a map, else as the file's
        coordinates count.
    nodes
        A second file with the nodes' coordinates, roles, capacities or costs.
    covariance, exposures, factor_covariance
        Labelled matrices: arcs by arcs; or arcs by factors, and factors by factors.
    sheet, encoding, decimal
        The sheet, layer or archived file that holds the arcs, the text's encoding, and
        ``"point"`` or ``"comma"``, for files that leave a doubt.
    """
    options = Options(
        sources=names_of(sources),
        sinks=names_of(sinks),
        columns=texts_of(columns),
        cv=cv,
        blank=texts_of(blank),
        unlimited=unlimited,
        two_way=two_way,
        node_cost=node_cost,
        join=join,
        join_crossings=join_crossings,
        snap=snap,
        nodes=None if nodes is None else load(nodes),
        covariance=None if covariance is None else load(covariance),
        exposures=None if exposures is None else load(exposures),
        factor_covariance=None if factor_covariance is None else load(factor_covariance),
        encoding=encoding,
        decimal=decimal,
    )
    file = load(path)
    return interpret(bundles.parse([file], sheet, encoding).parsed, file.name, options)


def interpret(
    parsed: Document | Scenario, name: str, options: Options, nodes: Table | None = None
) -> Scenario:
    """The scenario that `options` make of the parsed file `name`, and of a table of `nodes`."""
    return complete(parsed, assemble(parsed, name, options, nodes), options)


def assemble(
    parsed: Document | Scenario, name: str, options: Options, nodes: Table | None = None
) -> Scenario:
    """The first step: the network as the files have it, with their own sources and sinks."""
    if isinstance(parsed, Scenario):
        _refuse_table_options(name, options)
        scenario, notes = parsed, Notes(list(parsed.assumptions), list(parsed.warnings))
    else:
        notes = Notes(list(parsed.notes.assumptions), list(parsed.notes.warnings))
        if options.nodes:
            nodes = bundles.parse_nodes(options.nodes, options.encoding, notes)
        nodes = parsed.node_file if nodes is None else nodes
        faulty_cells.refuse(parsed, nodes, options, notes)
        parsed, nodes, options = resolving.resolve(parsed, nodes, options, notes)
        title = PurePath(name.removesuffix(".gz")).stem
        scenario = replace(build(parsed, nodes, options, notes), name=title or "Untitled")
    return _with(scenario, covariance.correlate(scenario.network, options, notes), notes)


def complete(parsed: Document | Scenario, assembled: Scenario, options: Options) -> Scenario:
    """The second step: the user's sources, sinks and repairs, then warnings about the outcome."""
    notes = Notes(list(assembled.assumptions), list(assembled.warnings))
    aliases = parsed.aliases if isinstance(parsed, Document) else {}
    network = _with_terminals(assembled.network, options, aliases, notes)
    settings = assembled.settings
    if options.unlimited is not None:
        network = placeholders.lift(network, options.unlimited, notes)
    if options.two_way:
        network, settings = two_way.merge(network, settings, notes)
    if options.node_cost is not None:
        network = node_values.make_junctions_removable(network, options.node_cost, notes)
    if isinstance(parsed, Document):  # A scenario's author has seen these, and has its own list.
        placeholders.warn(network, notes)
        checks.warn_of_names(network, notes)
        pieces.warn(network, notes, drawn=any(parsed.shapes))
        if not options.two_way:
            two_way.warn(network, notes)
    if isinstance(parsed, Document) or network != parsed.network:
        checks.warn_of_no_path(network, notes)
    return _with(replace(assembled, settings=settings), network, notes)


def _with(scenario: Scenario, network: Network, notes: Notes) -> Scenario:
    return replace(
        scenario,
        network=network,
        assumptions=tuple(dict.fromkeys(notes.assumptions)),
        warnings=tuple(dict.fromkeys(notes.warnings)),
    )


def _refuse_table_options(name: str, options: Options) -> None:
    given = [
        key
        for key in ("columns", "blank", "nodes", "join", "join_crossings", "snap")
        if getattr(options, key)
    ]
    if given or options.cv is not None:
        raise InputError(
            f"{name} is a saved scenario, which already has every value, so the option "
            f"{(given or ['cv'])[0]} does not apply. Leave it out, or open the original table."
        )


def _with_terminals(
    network: Network, options: Options, aliases: Mapping[str, str], notes: Notes
) -> Network:
    if options.sources is None and options.sinks is None:
        return network
    sources = places.named_nodes(network, options.sources or (), aliases, "source", notes)
    sinks = places.named_nodes(network, options.sinks or (), aliases, "sink", notes)
    # The user's choice for one role outranks the file's choice for the other.
    if options.sources is None:
        sources = list(filterfalse(set(sinks).__contains__, network.sources))
    if options.sinks is None:
        sinks = list(filterfalse(set(sources).__contains__, network.sinks))
    return network.replace(sources=sources, sinks=sinks)
