"""A document's shapes as arcs with ends and bends, and its points as nodes."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import Notes, Question, counted, listed, quoted
from frontier.formats.common.numbers import read_numbers
from frontier.formats.common.options import Options
from frontier.formats.common.table import Cell, Document, Path, Table
from frontier.formats.interpret.lines.junctions import Junctions
from frontier.formats.interpret.lines.nearness import Place
from frontier.formats.interpret.lines.parts import chained, spot_of
from frontier.model.errors import InputError

_ENDS = ("tail", "head")
# Columns that give the level at each end of a line, as Esri's network data and HERE have them.
_LEVELS = (("felev", "telev"), ("fzlev", "tzlev"), ("refzlevel", "nrefzlevel"))


def resolve(
    document: Document, nodes: Table | None, options: Options, notes: Notes
) -> tuple[Document, Table | None, Options]:
    """The document with its lines as arcs, and what is left to use of a second file and `options`.

    Columns name the arcs' ends if there are such. Otherwise lines meet where they are drawn to.
    """
    drawn = any(document.shapes)
    ends = _end_columns(document.arcs, options) if drawn else None
    if (not drawn or ends) and (options.join or options.join_crossings or options.snap):
        why = "its columns name each arc's ends" if drawn else "it draws no lines"
        hint = ". To go by the lines, leave those columns out (--column tail= --column head=)"
        notes.warnings.append(
            f"Nothing in {document.arcs.name} is joined or snapped, because {why}{hint * drawn}."
        )
    if not drawn:
        return document, nodes, options
    if ends:
        return _with_named_ends(document, ends, options, notes), nodes, options
    if nodes and not (document.points or document.nodes) and _has_own_places(nodes, options):
        document, nodes = replace(document, points=nodes), None
    columns = {role: rule for role, rule in options.columns.items() if rule or role not in _ENDS}
    options = replace(options, columns=columns)
    return _with_drawn_ends(document, options, notes), nodes, options


def _end_columns(arcs: Table, options: Options) -> list[str] | None:
    """The columns that name the ends, or may; None if the lines themselves decide."""
    given = {end: options.columns[end] for end in _ENDS if end in options.columns}
    if any(not rule or (rule in _ENDS and rule not in arcs.columns) for rule in given.values()):
        return None
    guessed = {end: found[0] for end, found in mapping.guess(arcs).items() if end in _ENDS}
    guessed |= {end: mapping.parse_rule(arcs, end, rule).columns for end, rule in given.items()}
    return [columns[0] for columns in guessed.values()] if given or len(guessed) == 2 else None


def _with_named_ends(
    document: Document, ends: list[str], options: Options, notes: Notes
) -> Document:
    arcs = document.arcs
    if arcs.unit not in ("line", "row"):  # A table's own rows of totals and units are told apart.
        pairs = enumerate(document.shapes)
        kept = [row for row, s in pairs if s or any(arcs.columns[end][row] != "" for end in ends)]
        document = _only(document, kept, notes)
    paths = [chained(shape, document.degrees) for shape in document.shapes]
    if document.nodes and not _lie_among(paths, document.nodes, options):
        notes.assumptions.append(
            f"The lines of {arcs.name} are in other coordinates than its nodes, so arcs are drawn "
            "straight."
        )
        return document
    document = _with_lines(document, paths)
    if document.points is None or document.nodes:
        return document
    points, known = document.points, {name for end in ends for name in document.arcs.texts(end)}
    guessed = mapping.guess_node_columns(points, options.columns).get("node")
    columns = [guessed] if "node" in options.columns else [guessed, *points.columns]
    # The column that names most of the ends names the points. Other points are not nodes.
    names = max(
        (points.texts(c) for c in columns if c and c not in ("lon", "lat", "x", "y", "fid")),
        key=lambda names: len(known.intersection(names)),
        default=(),
    )
    rows = [row for row, name in enumerate(names) if name in known]
    if len(rows) < len(points):
        notes.assumptions.append(
            f"{counted(len(points) - len(rows), 'point')} of {points.name} left out: no arc has "
            "an end of that name."
        )
    return replace(document, nodes=_node_table(points, rows, [names[row] for row in rows]))


def _lie_among(paths: Sequence[Path | None], nodes: Table, options: Options) -> bool:
    """Whether the lines start in the region of the nodes, if those have coordinates."""
    try:
        axes = [
            c for r, c in mapping.guess_node_columns(nodes, options.columns).items() if r != "node"
        ]
        numbers = read_numbers(nodes, axes, options.decimal, Notes())
    except InputError:
        return True  # It is raised again where the nodes are read.
    spots = np.array([numbers[axis].values for axis in axes]).reshape(len(axes), len(nodes)).T
    spots, starts = spots[np.isfinite(spots).all(axis=1)], [p[0][:2] for p in paths if p]
    if not (spots.size and starts):
        return True
    reach = max(np.ptp(spots, axis=0).max(), np.abs(spots).max() / 1000)
    return bool(np.abs(np.median(starts, axis=0) - np.median(spots, axis=0)).max() <= 2 * reach)


def _with_drawn_ends(document: Document, options: Options, notes: Notes) -> Document:
    document = _only(document, [row for row, shape in enumerate(document.shapes) if shape], notes)
    points, marks, names = _points(document, options, notes)
    junctions = Junctions(
        *_paths(document, options, notes), marks, document.degrees, options, notes
    )
    notes.assumptions.append(
        "Lines meet where they share an end point. A node takes the name of a point feature "
        "there, or else n1, n2 and so on."
    )
    junctions.connect()
    at = {junctions.marks[mark]: row for mark, row in marks.items()}
    taken = {names[row] for row in at.values()}
    fresh = (name for number in count(1) if (name := f"n{number}") not in taken)
    name_of: dict[Place, str] = {}
    for place in (path[end] for path in junctions.paths for end in (0, -1)):
        if place not in name_of:
            name_of[place] = (place in at and names[at[place]]) or next(fresh)
    ends = {end: [name_of[p[n]] for p in junctions.paths] for end, n in (("tail", 0), ("head", -1))}
    arcs = _split(document.arcs, junctions.rows, options)
    own = {f"{k} property" if k.lower() in _ENDS else k: v for k, v in arcs.columns.items()}
    directed = [document.directed[row] for row in junctions.rows] if document.directed else ()
    document = replace(document, arcs=replace(arcs, columns=ends | own), directed=directed)
    document = _with_lines(document, junctions.paths)
    if points is None:
        return document
    if astray := [names[row] for place, row in at.items() if names[row] and place not in name_of]:
        notes.warnings.append(
            f"No line ends at the point {listed(astray, 5)}, so that is no node. If lines should "
            "end there, snap them to it (--snap DISTANCE)."
        )
    found = {row: name_of[place] for place, row in at.items() if place in name_of}
    nodes = _node_table(points, list(found), list(found.values()))
    return replace(document, nodes=nodes, aliases=_aliases(nodes))


def _paths(document: Document, options: Options, notes: Notes) -> tuple[list[Path], list[int]]:
    """The unbroken lines, and the row that each belongs to."""
    arcs, by_key = document.arcs, mapping.by_keys(document.arcs)
    paths: list[Path] = []
    rows: list[int] = []
    broken = 0
    for row, shape in enumerate(document.shapes):
        path = chained(shape, document.degrees)
        if path is None and not options.join:
            raise Question(
                f"{arcs.where(row)} is not one unbroken line, so its ends are unknown. Give every "
                "line 'from' and 'to' properties, or let each part be an arc of its own (--join).",
                "join",
            )
        paths += shape if path is None else [path]
        rows += [row] * (len(paths) - len(rows))
        broken += path is None
    if broken:
        notes.assumptions.append(
            f"Each part of a line that branches or breaks off is an arc of its own, with the "
            f"capacity and the cost of the whole ({counted(broken, 'line')})."
        )
    if levels := next((pair for pair in _LEVELS if by_key.keys() >= set(pair)), None):
        columns = [by_key[key][0] for key in levels]
        numbers = read_numbers(arcs, columns, options.decimal, notes)
        first, last = (numbers[column].values.tolist() for column in columns)
        paths = [
            _raised(path, first[row], last[row]) for path, row in zip(paths, rows, strict=True)
        ]
        notes.assumptions.append(f"The columns {listed(columns)} give the height of each end.")
    return paths, rows


def _raised(path: Path, first: float, last: float) -> Path:
    start, end = ((*path[n][:2], z) if z == z else path[n][:2] for n, z in ((0, first), (-1, last)))
    return [start, *(point[:2] for point in path[1:-1]), end]


def _points(
    document: Document, options: Options, notes: Notes
) -> tuple[Table | None, dict[Place, int], Sequence[str]]:
    """The table of points, the row at each place, and each row's name if it can name a node."""
    points = document.points or document.nodes
    if points is None:
        return None, {}, ()
    columns = mapping.guess_node_columns(points, options.columns)
    axes = (
        [c for role, c in columns.items() if role != "node"] if columns else [*points.columns][:2]
    )
    if len(axes) < 2:
        return None, {}, ()
    numbers = read_numbers(points, axes, options.decimal, notes)
    spots = zip(*(numbers[axis].values.tolist() for axis in axes), strict=True)
    marks: dict[Place, int] = {
        spot_of(spot, document.degrees): row for row, spot in enumerate(spots) if _is_finite(spot)
    }
    names = points.texts(columns["node"]) if columns else [""] * len(points)
    counts = Counter(names[row] for row in marks.values() if names[row])
    if repeated := [name for name, times in counts.items() if times > 1]:
        notes.warnings.append(
            f"Several points of {points.name} are called {quoted(repeated[0])}, so no point gives "
            "its name to a node. Give each its own, or choose the column (--column node=NAME)."
        )
        names = [""] * len(points)
    return points, marks, names


def _is_finite(spot: Sequence[float]) -> bool:
    return abs(spot[0]) + abs(spot[1]) < 1e100


def _has_own_places(nodes: Table, options: Options) -> bool:
    """Whether a second file places nodes under names of its own, and not as n1, n2 and so on."""
    columns = mapping.guess_node_columns(nodes, options.columns)
    if not columns:
        return [*nodes.columns][:2] in (["lon", "lat"], ["x", "y"])
    numbered = all(re.fullmatch(r"n\d+", name) for name in nodes.texts(columns["node"]))
    return len(columns) == 3 and not numbered


def _node_table(points: Table, rows: Sequence[int], names: Sequence[str]) -> Table | None:
    part = points.only(rows)
    own = {name: cells for name, cells in part.columns.items() if headers.key(name) != "node"}
    return replace(part, columns={"node": names, **own}) or None


def _aliases(nodes: Table | None) -> dict[str, str]:
    """The words in any other column that tells the nodes apart, such as their towns."""
    aliases: dict[str, str] = {}
    for cells in nodes.columns.values() if nodes else ():
        if nodes and len(set(cells)) == len(cells) and all(isinstance(c, str) for c in cells):
            aliases = dict(zip(map(str, cells), nodes.texts("node"), strict=True)) | aliases
    return aliases


def _only(document: Document, rows: list[int], notes: Notes) -> Document:
    """`document` without the other rows, which have neither a line nor named ends."""
    arcs = document.arcs
    if len(rows) == len(arcs):
        return document
    gone = sorted(set(range(len(arcs))).difference(rows))
    sentence = (
        f"{counted(len(gone), arcs.unit if arcs.unit != 'line' else 'row')} with no geometry and "
        f"no named ends left out, such as {arcs.where(gone[0])}."
    )
    means = [columns[0] for columns in mapping.guess(arcs).get("mean", ())]
    if not means or any(arcs.columns[column][row] != "" for column in means for row in gone):
        notes.warnings.append(f"{sentence} If that is an arc, draw its line.")
    return replace(
        document,
        arcs=arcs.only(rows),
        shapes=[document.shapes[row] for row in rows],
        directed=[document.directed[row] for row in rows] if document.directed else (),
        left_out=(len(gone), (sentence,)),
    )


def _split(arcs: Table, rows: list[int], options: Options) -> Table:
    """A row for each piece of a line. The pieces of the line 'A' have the ids 'A/1' and 'A/2'."""
    if len(rows) == len(arcs):
        return arcs
    pieces, seen, table = Counter(rows), Counter[int](), arcs.only(rows)
    given = options.columns.get("id")
    found = (
        [mapping.parse_rule(arcs, "id", given).columns] if given else mapping.guess(arcs).get("id")
    )
    if not found or len(set(own := arcs.texts(found[0][0]))) < len(arcs):
        return table
    ids: list[Cell] = []
    for row in rows:
        seen[row] += 1
        ids.append(f"{own[row]}/{seen[row]}" if pieces[row] > 1 and own[row] else own[row])
    return replace(table, columns={**table.columns, found[0][0]: ids})


def _with_lines(document: Document, paths: Sequence[Path | None]) -> Document:
    return replace(
        document,
        spans=[((p[0][0], p[0][1]), (p[-1][0], p[-1][1])) if p else None for p in paths],
        bends=[tuple([(v[0], v[1]) for v in p[1:-1]]) if p and len(p) > 2 else () for p in paths],
    )
