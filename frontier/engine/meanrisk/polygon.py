"""What the linear subproblems solved so far prove about the least mean + Ω·sd.

Let φ(λ) be the least ``mean + λ·variance`` over the feasible set. A lower bound on φ at one slope
confines every solution to a half-plane of the (variance, mean) plane, so the bounds together
confine them to a polygon. ``mean + Ω·√variance`` is concave, so it is least at a corner of that
polygon: the lowest corner is a lower bound, whatever Ω is.

`plans` has a row for each known solution, and `sides` a row for each bound, by rising slope from 0.
"""

import math

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner, shared
from frontier.model.arrays import Bools, Floats

# Values this close, relatively, are the same but for rounding.
TIE = 1e-12
# A bound this close, relatively, to a solution has met it.
_TIGHT = 1e-9
# How far a request may move towards the ends of its interval in order to share a solve.
_LEEWAY = 0.6

# The columns of `plans` and of `sides`.
MEAN, VARIANCE, COST = range(3)
SLOPE, BOUND, TRIED = range(3)
# How hard a slope has been tried. After EXACTLY, asking again would not raise its bound.
NEVER, LOOSELY, EXACTLY = range(3)
# The columns of a request: a feasible set that is GAP short of its proof wants the slope WISH
# tried as hard as EFFORT. Any slope from LOW to HIGH would help too.
_SET, _GAP, _WISH, _LOW, _HIGH, _EFFORT = range(6)
REQUEST_COLUMNS = 6

_Wish = tuple[float, float, float, int]


@compiled
def place(plans: Floats, mean: float, variance: float, cost: float) -> int:
    """The row for a solution: a new one, or that of an equal solution that costs more.

    Returns -1 if an equal solution is known that costs no more.
    """
    for row in range(len(plans)):
        if plans[row, MEAN] == mean and plans[row, VARIANCE] == variance:
            return row if cost < plans[row, COST] else -1
    return len(plans)


@compiled
def record(sides: Floats, count: int, plans: Floats, slope: float, bound: float, tried: int) -> int:
    """Note that φ(slope) >= `bound`. `sides` has `count` rows and a spare. Returns the count."""
    row = count
    while row and sides[row - 1, SLOPE] >= slope:
        row -= 1
    if row == count or sides[row, SLOPE] > slope:
        for later in range(count, row, -1):
            for column in range(3):
                sides[later, column] = sides[later - 1, column]
        sides[row, SLOPE], sides[row, BOUND], sides[row, TRIED] = slope, bound, NEVER
        count += 1
    tight = bound >= ceiling(plans, slope) - _TIGHT * abs(bound)
    sides[row, BOUND] = max(sides[row, BOUND], bound)
    sides[row, TRIED] = max(sides[row, TRIED], EXACTLY if tight else tried)
    return count


@inlined
def tried_at(sides: Floats, slope: float) -> int:
    """How hard `slope` has been tried."""
    for side in range(len(sides)):
        if sides[side, SLOPE] == slope:
            return int(sides[side, TRIED])
    return NEVER


@compiled
def ceiling(plans: Floats, slope: float) -> float:
    """The least ``mean + slope * variance`` of a known solution."""
    return _weight(plans, least_at(plans, slope), slope)


@shared
def value(plans: Floats, row: int, omega: float) -> float:
    """A solution's ``mean + omega * sd``."""
    return plans[row, MEAN] + omega * math.sqrt(plans[row, VARIANCE])


@shared
def best(plans: Floats, omega: float) -> int:
    """The row of least ``mean + omega * sd``; among tied ones, the first of least cost.

    This is the tie rule of every search, compiled or not.
    """
    least, chosen = _least_value(plans, omega), -1
    for row in range(len(plans)):
        tied = value(plans, row, omega) <= least + TIE * abs(least)
        if tied and (chosen < 0 or plans[row, COST] < plans[chosen, COST]):
            chosen = row
    return chosen


@compiled
def lower_bound(sides: Floats, omega: float) -> float:
    """No solution has a smaller ``mean + omega * sd``."""
    corners, least = _corners(sides), np.inf
    for corner in range(len(corners)):
        least = min(least, corners[corner, 0] + omega * corners[corner, 1])
    return least


@compiled
def request(
    plans: Floats, sides: Floats, omegas: Floats, gap: float, number: int, requests: Floats
) -> int:
    """Ask for the solves that would raise each corner which is over `gap` below a best solution.

    Writes up to ``len(sides)`` rows of `requests` for the set `number`, and returns how many.
    """
    corners, bests, count = _corners(sides), np.empty(len(omegas)), 0
    for level in range(len(omegas)):
        bests[level] = _least_value(plans, omegas[level])
    for corner in range(len(corners)):
        shortfall, worst = gap, -1
        for level in range(len(omegas)):
            lowest = corners[corner, 0] + omegas[level] * corners[corner, 1]
            short = (bests[level] - lowest) / (abs(bests[level]) or 1.0)
            if short > shortfall and (omegas[level] > 0 or corner == 0):
                shortfall, worst = short, level
        if worst < 0:
            continue
        if omegas[worst] == 0:  # Only φ(0) matters.
            wish = _again(sides, corner)
        elif corner == len(corners) - 1:
            wish = _steeper(plans, sides, bests[worst] - gap * abs(bests[worst]) / 2)
        else:
            wish = _between(plans, sides, int(corners[corner, 2]), int(corners[corner + 1, 2]))
        if wish[3] <= EXACTLY:
            _write(requests[count], number, shortfall, wish)
            count += 1
    return count


@inlined
def request_cheaper(
    plans: Floats, sides: Floats, omegas: Floats, number: int, requests: Floats
) -> int:
    """As `request`, for one solve that may find a solution as good as a proven one, but cheaper.

    This suits a solver that returns the cheapest of tied solutions. It has ruled that out if the
    solution meets the bound at some slope, and nothing known is tied with it there and cheaper.
    """
    for omega in omegas:
        row, cheapest, calmest = best(plans, omega), False, np.inf
        for side in range(len(sides)):
            slope, tied = sides[side, SLOPE], sides[side, BOUND] * (1 + _TIGHT)
            met = 0 < _weight(plans, row, slope) <= tied
            for other in range(len(plans) if met else 0):
                met &= plans[other, COST] >= plans[row, COST] or _weight(plans, other, slope) > tied
            cheapest |= met
        for other in range(len(plans)):
            calmest = min(calmest, plans[other, VARIANCE] or np.inf)
        # The solution's own slope; or, if it is certain, one at which no known rival comes near.
        slope = omega / (2 * math.sqrt(plans[row, VARIANCE] or calmest / 16))
        if not cheapest and tried_at(sides, slope) != EXACTLY:
            _write(requests[0], number, 0.0, (slope, slope, slope, EXACTLY))
            return 1
    return 0


@compiled
def agree(requests: Floats, sets: int) -> tuple[float, int, Bools]:
    """The slope that the widest gap asks for, how hard to try it, and the sets that it helps."""
    lead = 0
    for row in range(len(requests)):
        if requests[row, _GAP] > requests[lead, _GAP]:
            lead = row
    slope, effort = requests[lead, _WISH], requests[lead, _EFFORT]
    members = np.zeros(sets, dtype=np.bool_)
    for row in range(len(requests)):
        if (
            requests[row, _LOW] <= slope <= requests[row, _HIGH]
            and requests[row, _EFFORT] == effort
        ):
            members[int(requests[row, _SET])] = True
    return slope, int(effort), members


@inlined
def _write(row: Floats, number: int, shortfall: float, wish: _Wish) -> None:
    row[_SET], row[_GAP] = number, shortfall
    row[_WISH], row[_LOW], row[_HIGH], row[_EFFORT] = wish


@inlined
def _weight(plans: Floats, row: int, slope: float) -> float:
    return plans[row, MEAN] + slope * plans[row, VARIANCE]


@inlined
def _between(plans: Floats, sides: Floats, left: int, right: int) -> _Wish:
    low, high = sides[left, SLOPE], sides[right, SLOPE]
    first, last = least_at(plans, low), least_at(plans, high)
    # How much an exact solve could add at either end, and how much a new slope could between.
    slack, end = 0.0, left
    for side, row in ((left, first), (right, last)):
        above = _weight(plans, row, sides[side, SLOPE]) - sides[side, BOUND]
        if above >= slack and sides[side, TRIED] != EXACTLY:
            slack, end = above, side
    calmer = plans[first, VARIANCE] - plans[last, VARIANCE]
    if calmer > 0:
        slope = (plans[last, MEAN] - plans[first, MEAN]) / calmer
        before, after = slope - low, high - slope
        if before > 0 and after > 0 and calmer * before * after / (high - low) > slack:
            tried = tried_at(sides, slope)
            if tried == NEVER:
                return slope, slope - _LEEWAY * before, slope + _LEEWAY * after, LOOSELY
            if tried == LOOSELY:
                return slope, slope, slope, EXACTLY
    return _again(sides, end) if slack > 0 else (0.0, 0.0, 0.0, EXACTLY + 1)


@inlined
def _steeper(plans: Floats, sides: Floats, target: float) -> _Wish:
    """Ask for a slope at which φ reaches `target`, so that no steeper one can matter."""
    for side in range(len(sides) - 1, -1, -1):
        if ceiling(plans, sides[side, SLOPE]) >= target:
            return _again(sides, side)
    slope = 0.0
    for row in range(len(plans)):
        if plans[row, VARIANCE]:
            slope = max(slope, (target - plans[row, MEAN]) / plans[row, VARIANCE])
    return 1.3 * slope, 1.1 * slope, 3 * slope, LOOSELY


@inlined
def _again(sides: Floats, side: int) -> _Wish:
    slope = sides[side, SLOPE]
    return slope, slope, slope, int(sides[side, TRIED]) + 1


@inlined
def least_at(plans: Floats, slope: float) -> int:
    """The row of least ``mean + slope * variance``; among tied ones, that of least variance."""
    least, chosen = np.inf, 0
    for row in range(len(plans)):
        weight = _weight(plans, row, slope)
        if (weight, plans[row, VARIANCE]) < (least, plans[chosen, VARIANCE]):
            least, chosen = weight, row
    return chosen


@shared
def _least_value(plans: Floats, omega: float) -> float:
    least = np.inf
    for row in range(len(plans)):
        least = min(least, value(plans, row, omega))
    return least


@inner
def _corners(sides: Floats) -> Floats:
    """Each corner's mean and sd, and the side on its left, by rising slope."""
    # φ is concave and never falls, so only the rising part of the bounds' upper hull counts.
    corners, last = np.empty((len(sides), 3)), 0
    corners[0, 2] = 0
    for side in range(1, len(sides)):
        while sides[side, BOUND] > sides[int(corners[last, 2]), BOUND]:
            left = int(corners[last, 2])
            run = sides[side, SLOPE] - sides[left, SLOPE]
            variance = (sides[side, BOUND] - sides[left, BOUND]) / run
            if last and variance >= corners[last - 1, 1]:
                last -= 1
                continue
            corners[last, 0] = sides[left, BOUND] - variance * sides[left, SLOPE]
            corners[last, 1] = variance
            last += 1
            corners[last, 2] = side
    corners[last, 0], corners[last, 1] = sides[int(corners[last, 2]), BOUND], 0.0
    for corner in range(last):
        corners[corner, 1] = math.sqrt(corners[corner, 1])
    return corners[: last + 1]
