"""Numbers and yes-or-no values as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from frontier.formats.common.notes import Notes, Question, quoted
from frontier.formats.common.table import Cell, Table, text_of
from frontier.model.arrays import Floats
from frontier.model.errors import InputError

BLANKS = {"", "-", "–", "—", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"}
_INFINITE = {"inf", "+inf", "infinity", "+infinity", "∞", "unlimited", "protected"}
_YES = "true t yes y 1 1.0 x wahr vrai ja oui"
_NO = "false f no n 0 0.0 falsch faux nein non"
FLAGS = dict.fromkeys(_YES.split(), 1.0) | dict.fromkeys(_NO.split(), 0.0)
CURRENCY = r"(?:[A-Z]{0,2}\$|[£-¥₠-₿]|USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr|zł)"
_HEXADECIMAL = re.compile(r"[-+]?0x[0-9a-f]{1,20}(\.[0-9a-f]*)?p[-+]?\d{1,3}")
# Round brackets alone are an accountant's minus, so a tuple must show its commas or quotes.
_LIST = re.compile(r"\[(.*)\]|\{(.*)\}|c\((.*)\)|\(\d+:(.*)\)|\(('.*|.*, .*|.*,)\)", re.DOTALL)
_HUGE_POWER = re.compile(r"e[-+]?\d{3}")


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    groups = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}}"
    return re.compile(
        rf"(?P<sign>[-+]?)(?P<before>{CURRENCY})? ?(?P<late_sign>-?)"
        rf"(?P<whole>{groups}|\d*)(?:[{decimal}](?P<part>\d*))?(?P<power>[eE][-+]?\d+)?"
        rf"(?: ?(?P<after>{CURRENCY}|%)| (?P<unit>[^\W\d][\w/]*))?"
    )


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


@dataclass(frozen=True, slots=True)
class Numbers:
    """A column's values, NaN where blank, and the unit, ``%`` or currency written with them."""

    values: Floats
    unit: str = ""
    currency: str = ""


def read_numbers(
    table: Table, columns: Iterable[str], decimal: str | None, notes: Notes
) -> dict[str, Numbers]:
    """Read `columns` together, so that one column's 2,5 settles what another's 1.234 means."""
    readings = {column: _readings(table, column, notes) for column in dict.fromkeys(columns)}
    shown = {next(iter(found)) for found in readings.values() if len(found) == 1} - {"either"}
    mark = decimal or (shown.pop() if len(shown) == 1 else None)
    chosen = {}
    for column, found in readings.items():
        if len(found) == 1:
            [chosen[column]] = found.values()
        else:
            chosen[column] = _settle(table, column, found, mark, None if decimal else notes)
        if chosen[column].unit not in ("", "%"):
            unit = quoted(chosen[column].unit)
            notes.assumptions.append(f"Column {quoted(column)} is in {unit}; nothing is converted.")
    return chosen


def read_flags(table: Table, column: str) -> Floats:
    """A column of yes and no as 1 and 0, NaN where blank."""
    return read_words(table, column, FLAGS, "is neither true nor false; use one of them")


def words_of(table: Table, column: str) -> dict[Cell, str]:
    """Each different cell of a column that is not blank, without case or outer spaces."""
    cells = dict.fromkeys(table.columns[column])
    words = {c: unicodedata.normalize("NFKC", text_of(c)).strip().casefold() for c in cells}
    return {cell: word for cell, word in words.items() if word not in BLANKS}


def read_words(table: Table, column: str, meanings: Mapping[str, float], problem: str) -> Floats:
    """What each cell stands for by `meanings`, NaN where blank. Any other word is the `problem`."""
    cells, values = table.columns[column], {}
    for cell, word in words_of(table, column).items():
        if word not in meanings:
            raise InputError(f"{table.where(cells.index(cell), column)}: {quoted(cell)} {problem}.")
        values[cell] = meanings[word]
    return np.array([values.get(cell, math.nan) for cell in cells], dtype=float)


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number under either decimal mark."""
    readings = (_parse(cell, mark) for mark in _GRAMMARS)
    # The word is also the name of a column.
    return str(cell).casefold() != "protected" and any(r and r[0] == r[0] for r in readings)


def _readings(table: Table, column: str, notes: Notes) -> dict[str, Numbers]:
    """The column under each decimal mark that fits it, or under "either" if both agree."""
    cells = table.columns[column]
    text = "\n".join([cell for cell in set(cells) if isinstance(cell, str)]).lower()
    if any(sign in text for sign in ("[", "(", "{", ";", "|", ", ")):
        cells = _least_of_lists(table, column, notes)
    # Python reads 1_0 and 1e999 as numbers, but not as the numbers that were meant.
    tricky = "_" in text or _HUGE_POWER.search(text)
    marks = list(_GRAMMARS) if "." in text or "," in text else ["point"]
    found: dict[str, Numbers] = {}
    faults: dict[str, int] = {}
    for mark in marks:
        plain = _plain(cells) if mark == "point" and not tricky else None
        reading = plain or _written(table, column, cells, mark)
        if isinstance(reading, Numbers):
            found[mark] = reading
        else:
            faults[mark] = reading
    if not found:
        row = max(faults.values())
        problem = "is not a number. Write it in digits, or as inf for no limit"
        if any(_parse(cells[row], mark) for mark in _GRAMMARS):
            problem = "has another decimal mark than the rows above. Use one mark throughout"
        raise InputError(f"{table.where(row, column)}: {quoted(cells[row])} {problem}.")
    first, *others = found.values()
    if not faults and all(np.array_equal(first.values, o.values, equal_nan=True) for o in others):
        return {"either": first}
    return found


def _plain(cells: Sequence[Cell]) -> Numbers | None:
    filled = [cell if cell != "" else math.nan for cell in cells] if "" in cells else cells
    try:
        return Numbers(np.fromiter(map(float, filled), dtype=float, count=len(cells)))
    except ValueError:
        return None


def _written(table: Table, column: str, cells: Sequence[Cell], mark: str) -> Numbers | int:
    """The column read with one decimal mark, or the first row that does not fit it."""
    values: dict[Cell, float] = {}
    units: dict[str, Cell] = {}
    for row, cell in enumerate(cells):
        if cell not in values:
            if (parsed := _parse(cell, mark)) is None:
                return row
            values[cell] = parsed[0]
            if math.isfinite(parsed[0]) and parsed[0]:
                units.setdefault(parsed[1], cell)
    money = [unit for unit in units if re.fullmatch(CURRENCY, unit)]
    if money:
        units.pop("", None)
    if len(units) > 1:
        first, second, *_ = units.values()
        raise InputError(
            f"{table.where(cells.index(second), column)}: {quoted(second)} is not in the unit of "
            f"{quoted(first)} above it. Write the whole column in one unit."
        )
    array = np.array([values[cell] for cell in cells])
    return Numbers(array, currency=money[0]) if money else Numbers(array, "".join(units))


def _parse(cell: Cell, mark: str) -> tuple[float, str] | None:
    if not isinstance(cell, str):
        return float(cell), ""
    text = cell.strip().replace("−", "-")
    if not text.isascii():  # Full-width digits and no-break spaces, but not the ² of 10².
        text = re.sub(r"[\s！-～]", lambda c: unicodedata.normalize("NFKC", c[0]), text)
    if text[:1] + text[-1:] == "()":  # An accountant's negative number.
        text = f"-{text[1:-1].strip() or '?'}"
    if (word := text.casefold()) in BLANKS or word in _INFINITE:
        return math.nan if word in BLANKS else math.inf, ""
    if _HEXADECIMAL.fullmatch(word):  # As C, Java and Boost write a number exactly.
        return (float.fromhex(word), "") if abs(int(word.partition("p")[2])) < 900 else None
    found = _GRAMMARS[mark].fullmatch(text) if len(text) < 400 else None
    if not found or not (found["whole"] or found["part"]) or (found["sign"] and found["late_sign"]):
        return None
    digits = re.sub(r"\D", "", found["whole"]) + "." + (found["part"] or "")
    value = float(found["sign"] + found["late_sign"] + digits + (found["power"] or ""))
    if math.isinf(value) or (not value and float(digits)):
        return None
    return value, found["unit"] or found["after"] or found["before"] or ""


def items_of(cell: str) -> list[str] | None:
    """The items of a list as Python, NumPy, JSON, R, SQL, GDAL or OpenStreetMap spell it."""
    if found := _LIST.fullmatch(cell):
        inner = next(group for group in found.groups() if group is not None)
    elif re.search(r"[;|]|, ", cell):
        inner = cell
    else:
        return None
    # Outside brackets, a comma with no space after it is part of a number.
    parts = re.split(r"[,;|\s]+" if found else r"[;|]|, ", re.sub(r"np\.\w+\(|[)'\"]", " ", inner))
    return [item for part in parts if (item := part.strip())]


def _least_of_lists(table: Table, column: str, notes: Notes) -> Sequence[Cell]:
    """A road that was joined from stretches lists their values, such as "2;3" lanes."""
    cells = table.columns[column]
    least: dict[Cell, Cell] = {}
    for cell in dict.fromkeys(cells):
        if isinstance(cell, str) and (items := items_of(cell)):
            known = [item for item in items if item.casefold() not in BLANKS]
            # "1, 000" is a badly typed number, so no item starts with a needless 0.
            if all(re.fullmatch(r"(0|[1-9]\d{0,30})(\.\d+)?(e[-+]?\d\d?)?", i) for i in known):
                least[cell] = min(map(float, known), default="")
    if not least:
        return cells
    notes.assumptions.append(
        f"Where column {quoted(column)} lists several values for one arc, such as "
        f"{str(next(iter(least)))[:60]}, the least is used: a road is as wide as its narrowest "
        "stretch."
    )
    return [least.get(cell, cell) for cell in cells]


def _settle(
    table: Table, column: str, found: dict[str, Numbers], mark: str | None, notes: Notes | None
) -> Numbers:
    """Choose between two readings, such as 1.234 and 1234, and say so unless the user chose."""
    point, comma = found["point"].values, found["comma"].values
    row = int(np.argmax((point != comma) & ~np.isnan(point)))
    cell = table.columns[column][row]
    usual = abs(point[row]) < abs(comma[row])  # The cell has a point, as programs write numbers.
    if mark is None and (table.separator == ";" or not (usual or table.separator == ",")):
        raise Question(
            f"{table.where(row, column)}: {quoted(cell)} may mean {point[row]:.15g} or "
            f"{comma[row]:.15g}, and nothing else in the file tells. Say which decimal mark "
            "it uses (--decimal point or --decimal comma).",
            "decimal",
        )
    chosen = found[mark or "point"]
    plain = usual and (mark == "point" or (mark is None and table.separator == ","))
    if notes and not plain:
        other = "point" if mark == "comma" else "comma"
        notes.assumptions.append(
            f"In column {quoted(column)}, {quoted(cell)} is read as {chosen.values[row]:.15g}. "
            f"If the decimal mark is a {other}, say so (--decimal {other})."
        )
    return chosen
