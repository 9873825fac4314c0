"""The steps of reading an upload, each a call for a worker.

The server must not parse a file, nor even hold its tables, or one large upload would stall every
visitor. So the parsed file travels between the steps as bytes, and a page gets only an outline.
"""

import pickle
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from frontier.formats import bundles, reading
from frontier.formats.common import mapping
from frontier.formats.common.notes import Question
from frontier.formats.common.options import File, Options
from frontier.formats.common.table import Document, Table
from frontier.formats.interpret import directions, placeholders, street_lanes, two_way
from frontier.model.errors import InputError
from frontier.model.scenario import Scenario

SHOWN_ROWS = 200


@dataclass(frozen=True, slots=True)
class Sample:
    """The first `rows` of a table of `size` rows, and the columns that fit each role.

    `derived` are columns that the reader can work out, each with the one that it comes from.
    """

    rows: Table
    size: int
    guesses: Mapping[str, list[tuple[str, ...]]]
    derived: Mapping[str, str] = field(default_factory=dict)

    def rule(self, role: str, text: str) -> mapping.Rule:
        """What `text`, such as ``lanes*1800``, means among these columns."""
        columns = {**self.rows.columns, **dict.fromkeys(self.derived, ())}
        return mapping.parse_rule(replace(self.rows, columns=columns), role, text)


@dataclass(frozen=True, slots=True, kw_only=True)
class Outline:
    """What a page needs to know of the parsed files. `arcs` is None for a saved scenario.

    Attributes
    ----------
    name, uses, networks, node_files
        As in a `Bundle`.
    packed
        The parsed file, for the next steps.
    drawn, directed
        Whether the arcs have lines, and whether the file says which way they run.
    """

    name: str
    packed: bytes = field(repr=False)
    uses: Mapping[str, str]
    networks: tuple[str, ...]
    node_files: tuple[str, ...]
    format: str = "Scenario"
    arcs: Sample | None = None
    nodes: Sample | None = None
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    drawn: bool = False
    directed: bool = True


@dataclass(frozen=True, slots=True)
class Draft:
    """A network before the user's sources and sinks, or why there is none.

    While `questions` are open, `scenario` is made with stand-ins, and is good only to look at.
    `placeholder` is a capacity that seems to mean no limit, and `pairs` counts opposite arcs.
    """

    scenario: Scenario | None
    questions: tuple[Question, ...] = ()
    error: str = ""
    placeholder: float | None = None
    pairs: int = 0


def outline(
    files: Sequence[File],
    sheet: str | None,
    encoding: str | None,
    network: str | None,
    nodes: str | None,
) -> Outline:
    """Parse `files`; see `bundles.parse`."""
    bundle = bundles.parse(files, sheet, encoding, network, nodes)
    parsed = bundle.parsed
    found = Outline(
        name=bundle.name,
        packed=pickle.dumps(parsed, protocol=5),
        uses=bundle.uses,
        networks=bundle.networks,
        node_files=bundle.node_files,
    )
    if isinstance(parsed, Scenario):
        return found
    guesses = mapping.guess(parsed.arcs)
    table = parsed.node_file or parsed.nodes or parsed.points
    return replace(
        found,
        format=parsed.format,
        arcs=replace(_sample(parsed.arcs, guesses), derived=street_lanes.offered(parsed.arcs)),
        nodes=_sample(table, _node_guesses(table)) if table else None,
        sheet=parsed.sheet,
        sheets=parsed.sheets,
        drawn=any(parsed.shapes),
        directed=directions.are_stated(parsed, guesses),
    )


def draft(packed: bytes, name: str, options: Options) -> Draft:
    """Build the network, and find all that is left to ask about it."""
    parsed = _unpacked(packed)
    questions: dict[tuple[str, str], Question] = {}
    while True:
        try:
            scenario = reading.assemble(parsed, name, options)
            break
        except Question as question:
            new = {(q.option, q.subject): q for q in question.all}
            passed = None if new.keys() <= questions.keys() else _past(question.all, options)
            questions = questions | new
            if passed is None:
                return Draft(None, tuple(questions.values()))
            options = passed
        except InputError as error:
            return Draft(None, tuple(questions.values()), str(error))
    network = scenario.network
    if questions:
        return Draft(scenario, tuple(questions.values()))
    pairs = len(two_way.opposite_pairs(network)[0])
    return Draft(scenario, placeholder=placeholders.find(network), pairs=pairs)


def finish(packed: bytes, scenario: Scenario, options: Options) -> Scenario:
    """Apply the user's sources, sinks and repairs to a draft's `scenario`."""
    return reading.complete(_unpacked(packed), scenario, options)


def _unpacked(packed: bytes) -> Document | Scenario:
    return pickle.loads(packed)  # Made by `outline`, and never by a user.


def _sample(table: Table, guesses: Mapping[str, list[tuple[str, ...]]]) -> Sample:
    return Sample(table.only(range(min(len(table), SHOWN_ROWS))), len(table), guesses)


def _node_guesses(table: Table) -> dict[str, list[tuple[str, ...]]]:
    places: dict[str, list[tuple[str, ...]]]
    places = {role: [(name,)] for role, name in mapping.guess_node_columns(table, {}).items()}
    values = {role: [rule.columns] for role, rule in mapping.node_rules(table, {}).items()}
    return {**places, **values}


def _past(questions: Sequence[Question], options: Options) -> Options | None:
    """`options` with a stand-in answer to each of `questions`; None if one has no stand-in."""
    for question in questions:
        subject = question.subject
        if question.option == "column" and subject not in ("tail", "head", "node"):
            rule = "1" if subject == "mean" else ""
            options = replace(options, columns={**options.columns, subject: rule})
        elif question.option == "blank":
            options = replace(options, blank={**options.blank, subject: "1"})
        elif question.option == "decimal":
            options = replace(options, decimal="point")
        elif question.option == "join":
            options = replace(options, join=True)
        else:
            return None
    return options
