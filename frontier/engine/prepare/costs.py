"""Costs in a common unit, found exactly and never by rounding."""

import math
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from frontier.model.arrays import Floats

# A plan fits a budget that it exceeds by no more than floating point's rounding.
FITS = 1 + 1e-13
_MOST_UNITS = 2**32


def exact(amount: float) -> Fraction:
    """The decimal number that the user wrote, so that 0.1 + 0.2 is 0.3."""
    amount = float(amount)
    return Fraction(int(amount) if amount.is_integer() and amount < 2**53 else repr(amount))


def total(costs: Iterable[float]) -> float:
    """The sum of finite costs, as the decimals that they were written as."""
    values, counts = np.unique(np.fromiter(costs, dtype=float), return_counts=True)
    return float(sum(exact(value) * int(n) for value, n in zip(values, counts, strict=True)))


def in_units(cost: Floats) -> tuple[Floats, Fraction | None]:
    """(arcs,) costs as whole multiples of their largest common unit, and that unit.

    Without a unit that keeps the numbers small, returns the costs as they are and None. An
    infinite cost stays infinite.
    """
    values, position = np.unique(cost, return_inverse=True)
    finite = values[np.isfinite(values)]
    unit = Fraction(0)
    for amount in map(exact, finite):
        top = math.gcd(unit.numerator * amount.denominator, amount.numerator * unit.denominator)
        unit = Fraction(top, unit.denominator * amount.denominator)
        if unit and finite[-1] / float(unit) > _MOST_UNITS:
            return cost, None
    unit = unit or Fraction(1)
    values[: len(finite)] = [float(exact(amount) / unit) for amount in finite]
    return values[position], unit
