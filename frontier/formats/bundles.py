"""Files that come together, in a zip archive or in one upload: sorting arcs, nodes and parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from frontier.formats import catalogue, detection
from frontier.formats.common import archives, headers, limits, mapping
from frontier.formats.common.decoding import unpacked
from frontier.formats.common.notes import Notes, listed, quoted
from frontier.formats.common.options import File
from frontier.formats.common.source import Source, suffix_of
from frontier.formats.common.table import Document, Table
from frontier.formats.parsers import choosing, gmns
from frontier.formats.parsers.tables import adjacency
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario

ARCS, NODES, UNUSED = "arcs", "nodes", "not used"
# What GIS programs leave beside a layer: indexes, styles and metadata.
_CLUTTER = (".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".qml", ".csvt", ".shp.xml", ".aux.xml")
_PROSE = re.compile(r"(^|/)(readme|licen[cs]e)[^/]*$|\.(md|pdf|png|jpg|html)$", re.IGNORECASE)
# How surely a file holds the arcs.
_NOTHING, _NODES, _UNKNOWN, _MATRIX, _ARCS = range(5)


@dataclass(frozen=True, slots=True)
class Bundle:
    """The network in some files.

    Attributes
    ----------
    name, parsed
        The file of arcs, and what it and any file of nodes hold.
    networks, node_files
        The names of the files that could be the one of arcs, and the one of nodes.
    uses
        For each file's name, a few words on what became of it.
    """

    name: str
    parsed: Document | Scenario
    uses: dict[str, str]
    networks: tuple[str, ...] = ()
    node_files: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class _Candidate:
    file: File
    rank: int
    parsed: Document | Scenario | InputError
    nodes: Table | None = None
    node_notes: Notes | None = None


def parse(
    files: Sequence[File],
    sheet: str | None = None,
    encoding: str | None = None,
    network: str | None = None,
    nodes: str | None = None,
) -> Bundle:
    """Sort and parse `files`. Of several that look like arcs alike, the last is taken.

    `network`, or else `sheet`, may name the file of arcs. `nodes` may name that of nodes, or be
    empty for none.
    """
    mains = _with_parts(_flattened(files))
    if len(mains) == 1:
        parsed = detection.parse(mains[0], sheet, encoding)
        return Bundle(mains[0].name, parsed, _uses(mains[0], ARCS))
    if named := [file.name for file in mains if sheet in (file.name, _stem(file.name))]:
        network, sheet = named[0], None
    by_name = {PurePosixPath(file.name).name.lower(): file for file in mains}
    is_gmns = len(by_name) == len(mains) and gmns.is_folder(by_name)
    if is_gmns and not sheet and network in (None, by_name["link.csv"].name):
        return _gmns(by_name, encoding)
    candidates = [_candidate(file, encoding) for file in mains]
    # The files of one archive have no order, so their columns and names must decide.
    merits = _merits if len(files) == 1 else lambda _: ()
    arcs = max(
        reversed(candidates),
        key=lambda c: (
            c.file.name == network,
            c.rank,
            isinstance(c.parsed, Document | Scenario),
            merits(c),
        ),
    )
    parsed = detection.parse(arcs.file, sheet, encoding) if sheet else _or_raise(arcs.parsed)
    others = [candidate for candidate in candidates if candidate is not arcs]
    uses, notes = _uses(arcs.file, ARCS), Notes()
    if isinstance(parsed, Document) and (found := _node_file(others, parsed, nodes)):
        uses |= _uses(found.file, NODES)
        parsed, notes = replace(parsed, node_file=found.nodes), found.node_notes or notes
        notes.assumptions.append(
            f"The arcs are those of {arcs.file.name}, and the nodes those of {found.file.name}."
        )
    unused = [other for other in others if other.file.name not in uses]
    # Whoever gave the files one by one sees which is read, and needs no warning of that.
    _explain(
        arcs.file.name, unused, notes, network is not None or len(files) > 1, nodes is not None
    )
    return Bundle(
        arcs.file.name,
        _with_notes(parsed, notes),
        uses | {other.file.name: UNUSED for other in unused},
        tuple(c.file.name for c in candidates if c is arcs or c.rank > _NODES),
        tuple(c.file.name for c in others if c.nodes and isinstance(parsed, Document)),
    )


def parse_nodes(file: File, encoding: str | None, notes: Notes) -> Table:
    """The table in a file of nodes, which may be packed in an archive with its parts."""
    mains = _with_parts(_flattened([file]))
    if len(mains) > 1:
        mains = [main for main in mains if _candidate(main, encoding).rank == _NODES] or mains
    if len(mains) > 1:
        names = listed(main.name for main in mains)
        raise InputError(f"{file.name} holds {names}. Give only the file of nodes.")
    return detection.parse_nodes(mains[0], encoding, notes)


def _flattened(files: Sequence[File]) -> list[File]:
    """`files`, with each zip archive replaced by its content. The limit is for all together."""
    found, size = [], 0
    for file in map(unpacked, files):
        if not (archives.is_zip(file) and detection.format_of(Source(file)) is catalogue.ZIP):
            found.append(file)
            continue
        limits.check(file.name, size := size + archives.unpacked_size(file), "bytes when unpacked")
        members = sorted(archives.extracted(file), key=lambda member: member.name, reverse=True)
        if not members:
            raise InputError(f"{file.name} is an empty archive. Give {catalogue.readable()}.")
        for member in members:
            inner = unpacked(member)
            size += len(inner.data) - len(member.data)
            size += archives.unpacked_size(inner) if archives.is_zip(inner) else 0
            limits.check(file.name, size, "bytes when unpacked")
            found.append(inner)
    return found


def _with_parts(files: Sequence[File]) -> list[File]:
    """The files that stand for themselves, each with the parts that have its name."""
    by_name = {file.name.lower(): file for file in files}
    mains, taken = [], set()
    for file in by_name.values():
        usual = catalogue.by_suffix(suffix := suffix_of(file.name))
        stem = file.name.lower().removesuffix(suffix)
        names = [stem + part for part in usual.parts if stem + part in by_name] if usual else []
        mains.append(replace(file, parts=(*file.parts, *(by_name[name] for name in names))))
        taken.update(names)
    mains = [file for file in mains if file.name.lower() not in taken]
    return [file for file in mains if not file.name.lower().endswith(_CLUTTER)] or mains


def _candidate(file: File, encoding: str | None) -> _Candidate:
    parsed: Document | Scenario | InputError
    try:
        parsed = detection.parse(file, None, encoding)
    except InputError as error:
        parsed = error
    rank, notes = _rank(file, parsed), Notes()
    if rank != _UNKNOWN:
        return _Candidate(file, rank, parsed)
    try:
        nodes = detection.parse_nodes(file, encoding, notes)
    except InputError:
        return _Candidate(file, rank, parsed)
    columns = mapping.guess_node_columns(nodes, {})
    sure = (
        isinstance(parsed, InputError)
        or (len(columns) > 1 and columns["node"] != "column 1")
        or "node" in headers.key(_stem(file.name))
        or not {"node", "nodeid", "role"}.isdisjoint(map(headers.key, nodes.columns))
    )
    return _Candidate(file, _NODES if sure else rank, parsed, nodes, notes)


def _rank(file: File, parsed: Document | Scenario | InputError) -> int:
    if _PROSE.search(file.name):
        return _NOTHING
    if isinstance(parsed, InputError):
        return _UNKNOWN if catalogue.by_suffix(suffix_of(file.name)) else _NOTHING
    if isinstance(parsed, Scenario) or any(parsed.shapes):
        return _ARCS
    if parsed.format == adjacency.FORMAT:
        return _MATRIX  # It may as well be one of covariances.
    guessed = mapping.guess(parsed.arcs)
    return _ARCS if "head" in guessed and guessed.get("tail") != [("column 1",)] else _UNKNOWN


def _merits(candidate: _Candidate) -> tuple[bool, ...]:
    """Whether a file has capacities, and whether its name speaks of arcs."""
    parsed, words = candidate.parsed, headers.words(_stem(candidate.file.name))
    whole = not isinstance(parsed, Document) or "mean" in mapping.guess(parsed.arcs)
    return whole, not set(words).isdisjoint(choosing.USUAL_TITLES)


def _node_file(others: list[_Candidate], arcs: Document, name: str | None) -> _Candidate | None:
    """The file that is called `name`, or else the last that lists the nodes of `arcs`."""
    if name is not None:
        return next((c for c in others if c.nodes and c.file.name == name), None)
    guessed = mapping.guess(arcs.arcs)
    ends = [found[0] for end in ("tail", "head") for found in guessed.get(end, ())]
    known = {name for column in ends for name in arcs.arcs.texts(column)}.union(arcs.aliases)
    for other in reversed(others):
        if (table := other.nodes) is None:
            continue
        columns = [set(table.texts(column)) for column in table.columns]
        if other.rank == _NODES:
            fits = len(ends) < 2 or any(not known.isdisjoint(names) for names in columns)
        else:  # Its headers say nothing, so a column must name the nodes, each once.
            fits = any(len(names) == len(table) < 2 * len(names & known) for names in columns)
        if fits:
            return other
    return None


def _explain(
    name: str, unused: list[_Candidate], notes: Notes, arcs_chosen: bool, nodes_chosen: bool
) -> None:
    """Say which files are not used, with a warning for each that may have been meant to be."""
    rivals: list[str] = []
    rest: list[str] = []
    for other in unused:
        own = other.file.name
        if other.rank == _NODES and not nodes_chosen:
            notes.warnings.append(
                f"{own} is not used. It looks like a file of nodes, but another file gives those, "
                f"or it names none of the nodes of {name}."
            )
        elif other.rank > _NODES and isinstance(other.parsed, InputError):
            notes.warnings.append(f"{own} is not used. {other.parsed}")
        else:
            (rivals if other.rank > _NODES and not arcs_chosen else rest).append(own)
    if rivals:
        notes.warnings.append(
            f"{quoted(name)} is read, and not {listed(rivals)}. If the arcs are in another file, "
            "choose it (--layer NAME)."
        )
    if rest:
        notes.assumptions.append(f"Not used: {listed(rest)}.")


def _with_notes(parsed: Document | Scenario, notes: Notes) -> Document | Scenario:
    if isinstance(parsed, Scenario):
        return replace(parsed, warnings=(*parsed.warnings, *notes.warnings))
    parsed.notes.assumptions += notes.assumptions
    parsed.notes.warnings += notes.warnings
    return parsed


def _gmns(files: dict[str, File], encoding: str | None) -> Bundle:
    notes = Notes()
    sources = {name: Source(file, None, encoding, notes) for name, file in files.items()}
    document, links = gmns.parse(sources, notes), files["link.csv"].name
    roles = dict(zip(gmns.TABLES, (ARCS, NODES, "lines", "coordinate system"), strict=True))
    uses = {file.name: roles.get(name, UNUSED) for name, file in files.items()}
    if unused := [name for name, use in uses.items() if use == UNUSED]:
        notes.assumptions.append(f"Not used: {listed(unused)}.")
    return Bundle(links, document, uses, (links, *unused))


def _uses(file: File, use: str) -> dict[str, str]:
    return {file.name: use} | {part.name: f"part of the {use}" for part in file.parts}


def _stem(name: str) -> str:
    return PurePosixPath(name).stem


def _or_raise(parsed: Document | Scenario | InputError) -> Document | Scenario:
    if isinstance(parsed, InputError):
        raise parsed
    return parsed
