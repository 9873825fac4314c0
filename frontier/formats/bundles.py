"""Files that come together, in a zip archive or in one upload: sorting arcs, nodes and parts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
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

# What GIS programs leave beside a layer: indexes, styles and metadata.
_CLUTTER = (".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".qml", ".csvt", ".shp.xml", ".aux.xml")
# How surely a file holds the arcs.
_NODES, _UNKNOWN, _MATRIX, _ARCS = range(4)


@dataclass(frozen=True, slots=True)
class Bundle:
    """The network in some files.

    Attributes
    ----------
    name, parsed
        The file of arcs, and what it and any file of nodes hold.
    networks
        The names of all the files that could be the one of arcs.
    uses
        For each file's name, a few words on what became of it.
    """

    name: str
    parsed: Document | Scenario
    networks: tuple[str, ...] = ()
    uses: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class _Candidate:
    file: File
    rank: int
    parsed: Document | Scenario | InputError
    nodes: Table | None = None


def parse(
    files: Sequence[File],
    sheet: str | None = None,
    encoding: str | None = None,
    network: str | None = None,
) -> Bundle:
    """Sort and parse `files`. `network`, or else `sheet`, may name the file of arcs.

    Of several files that look like arcs alike, the last is taken.
    """
    loose = _flattened(files)
    mains = _with_parts(loose)
    if len(mains) == 1:
        parsed = detection.parse(mains[0], sheet, encoding)
        return Bundle(mains[0].name, parsed, (), _uses(mains[0], "arcs"))
    if named := [file.name for file in mains if sheet in (file.name, _stem(file.name))]:
        network, sheet = named[0], None
    by_name = {PurePosixPath(file.name).name.lower(): file for file in mains}
    is_gmns = len(by_name) == len(mains) and "link.csv" in by_name
    if is_gmns and not sheet and network in (None, by_name["link.csv"].name):
        return _gmns(by_name, encoding)
    candidates = [_candidate(file, encoding) for file in mains]
    arcs = max(reversed(candidates), key=lambda c: (c.file.name == network, _preference(c)))
    parsed = detection.parse(arcs.file, sheet, encoding) if sheet else _or_raise(arcs.parsed)
    return _sorted(arcs, parsed, candidates, chosen=network is not None)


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
    try:
        parsed: Document | Scenario | InputError = detection.parse(file, None, encoding)
    except InputError as error:
        parsed = error
    rank = _rank(file, parsed)
    if rank > _UNKNOWN:
        return _Candidate(file, rank, parsed)
    try:
        nodes = detection.parse_nodes(file, encoding, Notes())
    except InputError:
        return _Candidate(file, rank, parsed)
    columns = mapping.guess_node_columns(nodes, {})
    sure = columns.get("node", "column 1") != "column 1" and len(columns) > 1
    keys = set(map(headers.key, nodes.columns))
    sure |= "node" in headers.key(_stem(file.name)) or not keys.isdisjoint(("node", "lon", "role"))
    return _Candidate(
        file, _NODES if sure or isinstance(parsed, InputError) else rank, parsed, nodes
    )


def _rank(file: File, parsed: Document | Scenario | InputError) -> int:
    if isinstance(parsed, InputError):
        # A damaged network must be told, and not be passed over for a file of nodes.
        return _UNKNOWN if catalogue.by_suffix(suffix_of(file.name)) else _NODES
    if isinstance(parsed, Scenario) or any(parsed.shapes):
        return _ARCS
    if parsed.format == adjacency.FORMAT:
        return _MATRIX  # It may as well be one of covariances.
    tail = mapping.guess(parsed.arcs).get("tail", [("column 1",)])
    return _ARCS if tail != [("column 1",)] else _UNKNOWN


def _preference(candidate: _Candidate) -> tuple[int, bool, bool, bool]:
    parsed, name = candidate.parsed, candidate.file.name
    whole = isinstance(parsed, Scenario) or (
        isinstance(parsed, Document) and "mean" in mapping.guess(parsed.arcs)
    )
    is_prose = any(word in name.lower() for word in ("readme", "licen", ".md", ".pdf"))
    usual = isinstance(parsed, Document) and bool(parsed.shapes) and _has_usual_name(name)
    return -1 if is_prose else candidate.rank, whole, usual, not isinstance(parsed, InputError)


def _has_usual_name(name: str) -> bool:
    return not set(headers.words(_stem(name))).isdisjoint(choosing.USUAL_TITLES)


def _sorted(
    arcs: _Candidate, parsed: Document | Scenario, candidates: list[_Candidate], *, chosen: bool
) -> Bundle:
    """Find the nodes among the other files, and say what became of each."""
    others = [c for c in candidates if c is not arcs]
    uses = _uses(arcs.file, "arcs")
    networks = [c.file.name for c in candidates if c is arcs or c.rank > _NODES]
    notes = Notes()
    if isinstance(parsed, Document):
        notes = parsed.notes
        fitting = [c for c in others if c.nodes and (c.rank == _NODES or _names(c.nodes, parsed))]
        if fitting:
            others.remove(nodes := fitting[-1])
            uses |= _uses(nodes.file, "nodes")
            table = detection.parse_nodes(nodes.file, None, notes) if nodes.file.parts else None
            parsed = replace(parsed, node_file=table or nodes.nodes)
            notes.assumptions.append(
                f"The arcs are those of {arcs.file.name}, and the nodes those of {nodes.file.name}."
            )
    for other in others:
        uses[other.file.name] = "not used"
        if isinstance(other.parsed, InputError) and not other.nodes and other.rank > _NODES:
            notes.warnings.append(f"{other.file.name} is not used. {other.parsed}")
    if not chosen and (rivals := [c.file.name for c in others if c.rank > _UNKNOWN]):
        notes.warnings.append(
            f"{quoted(arcs.file.name)} is read, and not {listed(rivals)}. If the arcs are in "
            "another file, choose it (--layer NAME)."
        )
    elif others:
        notes.assumptions.append(f"Not used: {listed(c.file.name for c in others)}.")
    if isinstance(parsed, Scenario):
        parsed = replace(parsed, warnings=(*parsed.warnings, *notes.warnings))
    return Bundle(arcs.file.name, parsed, tuple(networks), uses)


def _names(table: Table, document: Document) -> bool:
    """Whether a column of `table` seems to name the nodes of `document`, each once."""
    guessed = mapping.guess(document.arcs)
    ends = [found[0] for end in ("tail", "head") for found in guessed.get(end, ())]
    known = {name for column in ends for name in document.arcs.texts(column)}
    columns = (set(table.texts(column)) for column in table.columns)
    return any(len(names) == len(table) < 2 * len(names & known) for names in columns)


def _gmns(files: dict[str, File], encoding: str | None) -> Bundle:
    notes = Notes()
    sources = {name: Source(file, None, encoding, notes) for name, file in files.items()}
    document, links = gmns.parse(sources, notes), files["link.csv"].name
    roles = dict(zip(gmns.TABLES, ("arcs", "nodes", "lines", "coordinate system"), strict=True))
    uses = {file.name: roles.get(name, "not used") for name, file in files.items()}
    if unused := [name for name, use in uses.items() if use == "not used"]:
        notes.assumptions.append(f"Not used: {listed(unused)}.")
    return Bundle(links, document, (), uses)


def _uses(file: File, use: str) -> dict[str, str]:
    return {file.name: use} | {part.name: f"part of the {use}" for part in file.parts}


def _stem(name: str) -> str:
    return PurePosixPath(name).stem


def _or_raise(parsed: Document | Scenario | InputError) -> Document | Scenario:
    if isinstance(parsed, InputError):
        raise parsed
    return parsed
