"""Budget lists as people type them: ``0,5,10``, ``0:20``, ``0:9000:1000``, ``0%:100%:5%``."""

import math
import re
from decimal import Decimal, InvalidOperation
from fractions import Fraction

from frontier.model.errors import InputError

# Words in place of a list: every efficient plan; and those if they are few, else round budgets.
STEPS, AUTO = WORDS = "steps", "auto"
MOST_POINTS = 20_000
MOST_STEPS = 1000  # For each risk level.
_MOST_WHOLE_BUDGETS = 200
_EVEN_STEPS = 40
_FORMS = (
    "Use a list (0,5,10), a range (0:20 or 0:9000:1000), percentages (0%:100%:5%) or the word "
    "steps by itself."
)


def expand(text: str | None, full_budget: float) -> tuple[float, ...]:
    """List the budgets that `text` names, in rising order. `full_budget` is 100 %.

    No text means every whole budget up to 100 %, or 41 even steps if those would be over 200.
    """
    full = Fraction(repr(full_budget))
    if text is None:
        if math.ceil(full) < _MOST_WHOLE_BUDGETS:
            return tuple(sorted({*map(float, range(math.floor(full) + 1)), full_budget}))
        return tuple(float(full * step / _EVEN_STEPS) for step in range(_EVEN_STEPS + 1))
    budgets: set[float] = set()
    for item in _items(text):
        budgets.update(map(float, _range(item, full)))
        _check_count(len(budgets), text)
    return tuple(sorted(budgets))


def round_budgets(low: float, high: float, most: int) -> tuple[float, ...]:
    """`low`, `high` and up to `most` budgets between, 1, 2 or 5 times a power of ten apart.

    >>> round_budgets(12.5, 3471.2, 5)
    (12.5, 1000.0, 2000.0, 3000.0, 3471.2)
    """
    if high <= low:
        return (low,)
    first, last = Fraction(repr(low)), Fraction(repr(high))
    least = (last - first) / most
    power = Fraction(10) ** math.floor(math.log10(least))
    step = next(digit * power for digit in (1, 2, 5, 10, 20) if digit * power >= least)
    inner = range(math.floor(first / step) + 1, math.ceil(last / step))
    return tuple(sorted({low, high, *(float(step * number) for number in inner)}))


def check(text: str) -> None:
    """Raise an `InputError` for every fault of `text` that shows without knowing 100 %."""
    for item in () if text in WORDS else _items(text):
        amounts = [_amount(part, item, Fraction(100)) for part in item]
        if len({part.endswith("%") for part, a in zip(item, amounts, strict=True) if a}) <= 1:
            _range(item, Fraction(100))


def _items(text: str) -> list[list[str]]:
    # Read as a list, 10,000 would be the budgets 10 and 0.
    spaced = re.search(r"\d, ", text) and re.search(r"(?<![\d.])[1-9]\d{0,2},\d{3}\b", text)
    if grouped := re.search(r"\d+,0\d\d\b", text) or spaced:
        raise InputError(
            f"Budgets: {grouped[0]!r} looks like one number, but commas separate budgets. "
            "Leave out thousands separators, as in 5000,10000."
        )
    items = [[part.strip() for part in item.split(":")] for item in text.split(",")]
    for item in items:
        if len(item) > 3:
            raise InputError(f"Budgets: {':'.join(item)!r} has too many colons. {_FORMS}")
    return items


def _amount(part: str, item: list[str], full: Fraction) -> Fraction:
    # Exact fractions make 0:1:0.1 hold 0.3, and 35 % of 20 equal 7.
    where = f"Budgets: {part!r}" + (f" in {':'.join(item)!r}" if len(item) > 1 else "")
    try:
        number = Decimal(part.removesuffix("%").strip())
    except InvalidOperation:
        raise InputError(f"{where} is not a number. {_FORMS}") from None
    if not number.is_finite() or number < 0 or abs(number.adjusted()) > 150:
        raise InputError(f"{where} is out of range; use a finite number >= 0.")
    return Fraction(number) * (full / 100 if part.endswith("%") else 1)


def _range(item: list[str], full: Fraction) -> list[Fraction]:
    amounts = [_amount(part, item, full) for part in item]
    if len(item) == 1 or amounts[0] == amounts[1]:
        return amounts[:1]
    first, last = amounts[:2]
    usual_step = full / 100 if item[1].endswith("%") and full else Fraction(1)
    step = amounts[2] if len(item) == 3 else usual_step
    text = ":".join(item)
    if last < first:
        raise InputError(f"Budgets: {text!r} runs backwards; put the smaller end first.")
    if not step:
        raise InputError(f"Budgets: {text!r} has a step of 0; use a larger step.")
    count = math.ceil((last - first) / step)
    _check_count(count + 1, text)
    return [*(first + step * number for number in range(count)), last]


def _check_count(count: int, text: str) -> None:
    if count > MOST_POINTS:
        raise InputError(
            f"Budgets: {text[:60]!r} names more than the limit of {MOST_POINTS:,} budgets. "
            "Use a larger step or a shorter range."
        )
