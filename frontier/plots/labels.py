"""Numbers and risk levels as charts, sentences and the report write them."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Decimal

from frontier.model.results import Point, Status
from frontier.model.risk import RiskLevel

_MOST_DIGITS = 15
# From this power of ten on, numbers are written with an exponent.
_HUGE = 12


def about(value: float) -> str:
    """`value` to three digits or more, for reading."""
    return _written(value, ROUND_HALF_EVEN)


def at_most(value: float, *, within: float = math.inf) -> str:
    """An upper bound, rounded up so that it stays one, but not past a `within` that it meets."""
    for digits in range(3, _MOST_DIGITS):
        if not value <= within < float(_rounded(value, ROUND_CEILING, digits)):
            break
    return _written(value, ROUND_CEILING, digits)


def at_least(value: float) -> str:
    """A lower bound, rounded down so that it stays one."""
    return _written(value, ROUND_FLOOR)


def exact(value: float) -> str:
    """A cost or a budget, with every digit but floating point's noise."""
    return _written(value, ROUND_HALF_EVEN, _MOST_DIGITS - 1)


def decimals(value: float) -> int:
    """How many decimals `at_most` rounds a finite `value` to; negative for a huge one."""
    return -_place(Decimal(f"{value or 1:.{_MOST_DIGITS}g}"), 3)


def fixed(value: float, places: int) -> str:
    """`value` for a column whose numbers all have so many decimal `places`."""
    if math.isnan(value):
        return ""
    usual = 0 <= places < 8 and abs(value) < 10**_HUGE
    return f"{value + 0.0:,.{places}f}" if usual else exact(value)


def share(fraction: float) -> str:
    """A fraction as a percentage, which reads 0 or 100 only if it is."""
    digits = 3
    while 0 < fraction < 1 and float(f"{100 * fraction:.{digits}g}") == 100 and digits < 17:
        digits += 1
    return f"{Decimal(f'{100 * fraction:.{digits}g}'):,f} %"


def count(number: int, noun: str) -> str:
    """Such as "1 arc" and "1,200 arcs"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def confidence(level: RiskLevel | Point) -> str:
    """A level's confidence: as it was typed, or rounded down where it follows from Ω."""
    if _typed(level):
        return f"{Decimal(f'{100 * level.confidence:.12g}'):f} %"
    value = min(100 * level.confidence, 99.9999999)
    digits = max(3, 3 - math.floor(math.log10(100 - value)))
    return f"{_written(value, ROUND_FLOOR, digits)} %"


def level_name(level: RiskLevel | Point) -> str:
    """A risk level's name in legends and controls."""
    if level.omega == 0:
        return "Mean"
    return confidence(level) + ("" if _typed(level) else f" (Ω {level.omega:.10g})")


def outcomes(point: Point) -> str:
    """The share of simulated outcomes that stay at or below a point's simulated flow."""
    return confidence(point) if point.omega else "50 %"


def proof(point: Point, figure: str = "") -> str:
    """How far a point is proven, in a few words, which may name the `figure` that it is best at."""
    if point.status is Status.OPTIMAL and figure:
        return f"Proven best for {figure}"
    if point.status is Status.BOUNDED and 0 < point.gap < 1:
        return f"Within {at_most(100 * point.gap)} % of the lowest possible"
    return {
        Status.OPTIMAL: "Proven best",
        Status.BOUNDED: "Not proven",
        Status.HEURISTIC: "Not proven",
        Status.UNLIMITED: "Unlimited flow",
    }[point.status]


def _typed(level: RiskLevel | Point) -> bool:
    return level.confidence < 1 and round(level.confidence, 8) == level.confidence


def _rounded(value: float, rounding: str, digits: int) -> Decimal:
    # Fifteen digits drop the noise that would round 0.1 + 0.2 up to 0.301.
    number = Decimal(f"{value:.{_MOST_DIGITS}g}")
    if not number.is_finite() or not number:
        return number
    return number.quantize(Decimal(1).scaleb(_place(number, digits)), rounding).normalize()


def _place(number: Decimal, digits: int) -> int:
    """The power of ten of the last digit to keep."""
    place = number.adjusted() + 1 - digits
    return min(place, 0) if number.adjusted() < _HUGE else place


def _written(value: float, rounding: str, digits: int = 3) -> str:
    if math.isinf(value):
        return "unlimited"
    number = _rounded(value + 0.0, rounding, digits)
    return f"{number:,f}" if -7 < number.adjusted() < _HUGE else f"{number:e}"
