"""Spreadsheet cells that hold no value: errors such as #REF!, and formulas never calculated."""

from collections.abc import Iterable, Mapping

from frontier.formats.common import headers, mapping
from frontier.formats.common.notes import Notes, counted
from frontier.formats.common.options import Options
from frontier.formats.common.table import UNCALCULATED, Document, Table
from frontier.model.errors import InputError

_MISSING = {"#N/A", "#NV", "#N/D", "#N/B"}
# As Excel saves them in a workbook, and in a CSV file in its commonest languages.
_SPELT = """#NULL! #DIV/0! #VALUE! #REF! #NAME? #NUM! #SPILL! #CALC! #FIELD! #BLOCKED! #ERROR!
    #GETTING_DATA #UNKNOWN! #CONNECT! #BUSY! #WERT! #BEZUG! #ZAHL! #VALEUR! #NOM? #¡REF! #¡VALOR!"""
_ERRORS = {*_MISSING, *_SPELT.split(), UNCALCULATED}


def refuse(document: Document, nodes: Table | None, options: Options, notes: Notes) -> None:
    """Refuse such a cell wherever it could change the result. Elsewhere it does no harm."""
    arcs = document.arcs
    if faulty := _faulty_columns(arcs):
        rules, _ = mapping.rules_and_questions(arcs, options.columns)
        roles = {column: role for role, rule in rules.items() for column in rule.columns}
        roles |= {column: "factor" for column in faulty if headers.factor_name(column)}
        ends = [column for column, role in roles.items() if role in ("tail", "head")]
        guessed = {c: role for c, role in roles.items() if role not in (*options.columns, "factor")}
        spare = {column for column, role in guessed.items() if mapping.is_tentative(role, column)}
        _check(arcs, faulty, roles, ends, notes, spare)
    for table in (document.nodes, nodes):
        if table and (faulty := _faulty_columns(table)):
            own = options.columns if table is nodes or nodes is None else {}
            roles = {c: role for role, c in mapping.guess_node_columns(table, own).items()}
            names = [column for column, role in roles.items() if role == "node"]
            roles |= {
                c: r for r, rule in mapping.node_rules(table, own).items() for c in rule.columns
            }
            roles |= {column: "role" for column in faulty if headers.key(column) == "role"}
            spare = {c for c, role in roles.items() if role.startswith("node_") and role not in own}
            _check(table, faulty, roles, names, notes, spare)


def _faulty_columns(table: Table) -> list[str]:
    return [name for name, cells in table.columns.items() if not _ERRORS.isdisjoint(cells)]


def _check(
    table: Table,
    faulty: Iterable[str],
    roles: Mapping[str, str],
    keys: list[str],
    notes: Notes,
    spare: set[str],
) -> None:
    """The `spare` columns are guesses that the reader can do without, so they earn a warning."""
    for column in faulty:
        role, cells = roles.get(column), table.columns[column]
        # A lookup that finds no amount leaves a blank, and blanks are asked about or filled in.
        harmless = _MISSING if role in (*mapping.AMOUNTS, "lon", "lat", "x", "y") else ()
        rows = [
            row
            for row, cell in enumerate(cells)
            if cell in _ERRORS and cell not in harmless and not _is_margin(table, keys, row)
        ]
        if not rows or role is None:
            continue
        problem = f"holds the error {cells[rows[0]]}, which is no value. Mend it in the spreadsheet"
        if cells[rows[0]] == UNCALCULATED:
            problem = (
                "is a formula that was never calculated, so the file does not hold its value. "
                "Open the workbook in a spreadsheet, recalculate it, and save it"
            )
        more = f" The column has {counted(len(rows), 'such cell')}." * (len(rows) > 1)
        sentence = f"{table.where(rows[0], column)} {problem}.{more}"
        if role != "name" and column not in spare:
            raise InputError(sentence)
        notes.warnings.append(sentence)


def _is_margin(table: Table, keys: list[str], row: int) -> bool:
    """Whether a row is one of totals, whose formulas are not needed."""
    names = [str(table.columns[column][row]) for column in keys]
    return "" in names or (len(names) == 1 and headers.key(names[0]) in headers.TOTALS)
