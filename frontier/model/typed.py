"""Numbers as people type them: ``1,500``, ``10 000``, ``$5k``, ``1.500,50``, ``95 %``.

Every field of the dashboard is read here. Text is read as meant, or refused with an `InputError`
that gives its possible meanings and how to write each. Whole columns of a file have a reader of
their own, because there one cell can settle what another means.
"""

import math
import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal

from frontier.model.budgets import WORDS
from frontier.model.errors import InputError

CURRENCY_SIGN = r"(?:[A-Z]{0,2}\$|[£¥₠-₿])"
CURRENCY_CODE = r"(?:USD|EUR|GBP|CHF|JPY|CNY|CAD|AUD|NZD|INR|SEK|NOK|DKK|PLN|BRL|MXN|ZAR|kr|zł)"
_CURRENCY = f"(?:{CURRENCY_SIGN}|{CURRENCY_CODE})"
_SIGN_OF = {"usd": "$", "cad": "$", "aud": "$", "nzd": "$", "mxn": "$", "eur": "€", "gbp": "£"}
_SIGN_OF |= {"jpy": "¥", "cny": "¥", "inr": "₹", "dollars": "$", "euros": "€", "pounds": "£"}
_POWERS = {"k": 3, "thousand": 3, "m": 6, "mn": 6, "million": 6, "b": 9, "bn": 9, "billion": 9}
_SCALED_UNIT = re.compile(
    rf"\b(?:k|m|mn|bn|thousands?|millions?|billions?|1?,?000s?)\b|\b[km]{CURRENCY_CODE}",
    re.IGNORECASE,
)
_UNLIMITED = {"inf", "infinity", "∞", "unlimited", "protected"}
_PARTS = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<before>{_CURRENCY})? ?(?P<late_sign>-?)"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)(?P<power>[eE][-+]?\d{1,3})? ?(?P<after>\D.*)?"
)
_WHOLE = r"[1-9]\d{0,2}(?P<mark>[%s' ])\d{3}(?:(?P=mark)\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}|\d*"
_WITH_POINT = re.compile(rf"(?P<whole>{_WHOLE % ','})(?:\.(?P<part>\d*))?")
_WITH_COMMA = re.compile(rf"(?P<whole>{_WHOLE % '.'})(?:,(?P<part>\d+))?")
_GROUPED = re.compile(r"(?<![\d.])[1-9]\d{0,2}[, ]\d{3}(?!\d)")
_SPACE = rf" (?=[\d.]|{CURRENCY_SIGN}\d)"
_LONGEST = 200


def number(text: str, *, unit: str = "", unlimited: bool = False) -> float:
    """The number that `text` means.

    Parameters
    ----------
    unit
        What the field counts, which may be typed with the number: ``$``, ``trucks/day``, or
        ``%``, where both ``95`` and ``95 %`` give 95. Any other unit is refused.
    unlimited
        Whether ``inf``, ``unlimited`` and ``protected`` are allowed, and give infinity.
    """
    if unlimited and _tidy(text).casefold() in _UNLIMITED:
        return math.inf
    return float(_decimal(text, unit))


def numbers(text: str, *, unit: str = "") -> list[float]:
    """The numbers of a list, which commas, semicolons or spaces separate."""
    return [number(item, unit=unit) for item in _items(text, unit)]


def budgets(text: str, *, unit: str = "") -> str | None:
    """Typed budgets and ranges, as `Settings.budgets` holds them; None if `text` is blank.

    >>> budgets("$5k, 10 000, 20,000:30,000:2.5k, 50 %")
    '5000,10000,20000:30000:2500,50%'
    """
    if (word := _tidy(text).casefold()) in WORDS:
        return word
    return ",".join(_budget_item(item, unit) for item in _items(text, unit)) or None


def budgets_warning(text: str | None, option: str = "--budgets") -> list[str]:
    """A warning if the command line, where every comma separates, may misread `text`."""
    plain = re.sub(r"\s", "", text or "")
    if found := _GROUPED.search(text or ""):
        first, second = re.split("[, ]", found[0])
        if _reads(text or "", "") != _reads(plain.replace(",", ";"), ""):
            return [
                f"In {option}, commas separate budgets, so {found[0]!r} is read as {first} and "
                f"{second}. For one number, leave the comma out: {first}{second}."
            ]
    if found := re.search(r"(?<![\d.])[1-9]\d{0,2}\.\d\d0(?!\d)", plain):
        return [
            f"In {option}, {found[0]!r} is read as {float(found[0]):g}. If its point separates "
            f"thousands, write {found[0].replace('.', '')}."
        ]
    return []


def written(value: float) -> str:
    """`value` as a field shows it, which `number` reads back unchanged in any unit."""
    if math.isinf(value):
        return "unlimited"
    exact = Decimal(repr(float(value) + 0.0)).normalize()
    if not -7 < exact.adjusted() < 16:
        return f"{exact:e}"
    return f"{exact:,f}"


def fraction(percent: float) -> float:
    """A typed percentage as a fraction, without the noise of dividing by 100."""
    return float(Decimal(repr(float(percent))) / 100)


def percent(share: float) -> float:
    """A fraction as a percentage, without the noise of multiplying by 100."""
    return float(Decimal(repr(float(share))) * 100)


def _tidy(text: str) -> str:
    """`text` with plain digits, signs and single spaces. The ² of 10² stays, to be refused."""
    text = re.sub(r"[！-～]", lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return " ".join(text.replace("−", "-").replace("’", "'").split())


def _decimal(text: str, unit: str) -> Decimal:
    text = _tidy(text)
    found = _PARTS.fullmatch(text) if len(text) <= _LONGEST else None
    marks = found and (
        _WITH_POINT.fullmatch(found["digits"]) or _WITH_COMMA.fullmatch(found["digits"])
    )
    if not found or not marks or (found["sign"] and found["late_sign"]):
        example = "95 or 97.5" if unit == "%" else "1500, 1,500.50 or 1.5k"
        problem = f"{text[:40]!r} is not a number" if text else "A number is missing"
        raise InputError(f"{problem}. Write one such as {example}.")
    whole, part = re.sub(r"\D", "", marks["whole"]) or "0", marks["part"] or ""
    power = _scale(text, found["before"] or "", found["after"] or "", unit)
    # Nobody pads 1.5 to 1.500, but much of the world writes 1500 so.
    if re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", found["digits"]) and not found["power"]:
        raise InputError(
            f"{text!r} may mean {Decimal(found['digits']).normalize():f} or {whole}{part}. "
            "Write the one that you mean."
        )
    value = Decimal(f"{found['sign']}{found['late_sign']}{whole}.{part}{found['power'] or ''}")
    if value and abs(value.adjusted() + power) > 100:
        raise InputError(f"{text!r} is out of range. Use 0, or a number from 1e-100 to 1e100.")
    return value.scaleb(power) + 0


def _scale(text: str, before: str, after: str, unit: str) -> int:
    """The power of ten that the words around a number add. They must fit the field's `unit`."""
    if after and _fits(f"{before}{after}", unit, exactly=True):
        return 0
    first, rest = re.match(r"([^\W\d]*) ?(.*)", after).groups()  # type: ignore[union-attr]
    power = 0 if _fits(after, unit) or unit == "%" else _POWERS.get(first.casefold(), 0)
    if power and _SCALED_UNIT.search(unit):
        raise InputError(f"This field counts in {unit}. Write {text!r} as a plain number of those.")
    for word in (before, rest if power else after):
        if not _fits(word, unit):
            counts = f"counts in {unit}" if unit else "takes a plain number"
            raise InputError(f"{text!r} has {word!r}, but this field {counts}.")
    return power


def _fits(word: str, unit: str, *, exactly: bool = False) -> bool:
    """Whether `word` is nothing, the `unit`, or its first part. Any currency fits no unit."""
    if not unit:
        return not exactly and (not word or bool(re.fullmatch(_CURRENCY, word)))
    ours, theirs = (re.sub(r"\s", "", each).casefold() for each in (unit, word))
    if exactly or theirs in ("", ours):
        return theirs in ("", ours)
    signs = re.findall(r"[$£¥₠-₿]", ours)
    first = re.split(r"[/ ]", unit.casefold())[0]
    if ours == "seconds" and theirs in ("s", "sec"):
        return True
    return theirs in (first, first.removesuffix("s"), _SIGN_OF.get(first), *signs) or (
        _SIGN_OF.get(theirs) == ours
    )


def _budget_item(item: str, unit: str) -> str:
    parts = (
        f"{_decimal(part, '%').normalize():f}%"
        if part.strip().endswith("%")
        else f"{_decimal(part, unit).normalize():f}"
        for part in item.split(":")
    )
    return ":".join(parts)


def _reads(text: str, unit: str) -> str | None:
    try:
        return budgets(text, unit=unit)
    except InputError:
        return None


def _items(text: str, unit: str) -> list[str]:
    """Split a list. Beside a clear separator, a bare comma or space lies inside a number."""
    text = re.sub(" ?: ?", ":", _tidy(text)).strip(",; ")
    pieces = re.split(rf" ?; ?| ?, | ,|,(?={CURRENCY_SIGN})", text) if text else []
    return [
        item
        for piece in pieces
        for item in _split(piece, unit, separated=len(pieces) > 1, decimal_comma=";" in text)
    ]


def _split(piece: str, unit: str, *, separated: bool, decimal_comma: bool) -> list[str]:
    """Tell ``1,500``, which may be one number, from ``0,5,10``, which is three."""
    parts = re.split(f",|{_SPACE}", piece)
    if len(parts) == 1:
        return parts
    if not _is_item(piece, unit):
        if not _GROUPED.search(piece):
            return parts
        ways = {tuple(re.split(mark, piece)) for mark in (",", _SPACE)}
        sound = [list(way) for way in ways if _is_list(way, unit) and _rising(way)]
        if len(sound) != 1:
            raise InputError(
                f"{piece[:40]!r} is unclear. Put a comma and a space between numbers, "
                "as in 5,000, 10,000."
            )
        return sound[0]
    if not _is_list(parts, unit):
        return [piece]
    if not _GROUPED.search(piece):
        return [piece] if decimal_comma else parts
    if separated or not re.fullmatch(r"[\d, :]+", piece):
        return [piece]
    raise InputError(
        f"{piece!r} may be one number or {len(parts)}. Write {''.join(parts)} for one, "
        f"or {', '.join(parts)} for a list."
    )


def _is_list(parts: Sequence[str], unit: str) -> bool:
    """Whether each of `parts` can stand alone, as the 000 of 10,000 cannot."""
    return all(_is_item(part, unit) and not re.match(r"0\d", part) for part in parts)


def _rising(parts: Sequence[str]) -> bool:
    """Whether the plain numbers among `parts` rise, as a list's do and 1,500,2,500's do not."""
    plain = [float(part) for part in parts if re.fullmatch(r"\d+(\.\d+)?", part)]
    return plain == sorted(plain)


def _is_item(text: str, unit: str) -> bool:
    try:
        _budget_item(text, unit)
    except InputError:
        return False
    return True
