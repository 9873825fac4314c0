"""Rounding that keeps a column's total true."""

import math
from collections.abc import Sequence
from fractions import Fraction


def adding_up(values: Sequence[float], decimals: int, *, up: bool = False) -> list[float]:
    """`values` to so many `decimals`, such that they add up to their rounded total.

    The total is rounded to the nearest, or `up`. Each value goes down or up, and those with the
    largest remainders go up, so a value that needs no rounding is never changed.
    """
    step = Fraction(10) ** -decimals
    # Fourteen digits drop floating point's noise, which would otherwise be rounded up.
    steps = [Fraction(f"{value:.14g}") / step for value in values]
    total = Fraction(f"{math.fsum(values):.14g}") / step
    rounded = [math.floor(exact) for exact in steps]
    missing = (math.ceil(total) if up else round(total)) - sum(rounded)
    inexact = (at for at in range(len(steps)) if steps[at] != rounded[at])
    for at in sorted(inexact, key=lambda at: rounded[at] - steps[at])[: max(missing, 0)]:
        rounded[at] += 1
    return [float(number * step) for number in rounded]
