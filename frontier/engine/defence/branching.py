"""The compiled steps of the hitting-set search.

The tree takes the open attack with the fewest choices, and protects each of its parts in turn. A
part is *barred* once no defence with it is left to find below the present branch. When no attack
is open, the stored cuts are asked for more.
"""

from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.defence.cuts import Cuts, Items, lean_attack
from frontier.model.arrays import Bools, Floats, Ints, Words

# How `search` can end.
FOUND, EXHAUSTED, PAUSED, FULL = range(4)
# The places in `State.counts`.
DEPTH, ATTACKS, ROWS, BARS, WORK, RETURNED, COUNTERS = range(7)
NEW_ATTACKS = 4  # Taken from the stored cuts at a time.
# What `_choose` gives when it has no attack to branch on.
_NONE_OPEN, _HOPELESS = -1, -2
_CUT_WORK = 20  # Asking one cut takes as long as looking at this many attacks.
# After a branch, choosing anew pays if the budget left buys this many such parts.
_CHOOSE_AGAIN = 3
_ONE = np.uint64(1)


class State(NamedTuple):
    """Attack a removes ``parts[start[a]:start[a + 1]]``, and has one bit in each row of words.

    ``stops[row[p]]`` are the attacks that part p stops, and `owner` gives each row's part.
    ``unstopped[d]`` are the attacks still open at depth d. There, ``spent[d]`` is gone, the
    branches are on ``attack[d]``, and the present one protects ``chosen[d]``. `bars` lists the
    barred parts, those of depth d from ``marks[d]`` on.
    """

    counts: Ints
    highest: Floats
    price: Floats
    protected: Bools
    barred: Bools
    bars: Ints
    merit: Floats
    slack: Floats
    row: Ints
    owner: Ints
    start: Ints
    parts: Ints
    stops: Words
    unstopped: Words
    spent: Floats
    attack: Ints
    chosen: Ints
    marks: Ints


@compiled
def has_room(state: State, longest: int) -> bool:
    """Whether the arrays can take one more level, and new attacks of up to `longest` parts."""
    attacks, more = state.counts[ATTACKS], NEW_ATTACKS * longest
    return (
        attacks + NEW_ATTACKS < len(state.start)
        and state.start[attacks] + more < len(state.parts)
        and state.counts[ROWS] + more < len(state.stops)
        and state.counts[DEPTH] + 2 < len(state.spent)
    )


@compiled
def add(state: State, parts: Ints, value: float) -> None:
    """Take in an attack that is open at every depth."""
    counts = state.counts
    attack = counts[ATTACKS]
    word, bit, end = attack >> 6, _ONE << np.uint64(attack & 63), state.start[attack]
    for part in parts:
        if state.price[part] < np.inf:
            if state.row[part] < 0:
                state.row[part], state.owner[counts[ROWS]] = counts[ROWS], part
                counts[ROWS] += 1
            if not state.stops[state.row[part], word] & bit:
                state.stops[state.row[part], word] |= bit
                state.parts[end] = part
                end += 1
    for depth in range(counts[DEPTH] + 1):
        state.unstopped[depth, word] |= bit
    state.start[attack + 1], counts[ATTACKS] = end, attack + 1
    state.highest[0] = max(state.highest[0], value)


@compiled
def search(
    state: State, items: Items, cuts: Cuts, limit: float, ceiling: float, until: int, longest: int
) -> int:
    """Walk the tree, at most until the work counter reaches `until`."""
    counts = state.counts
    while counts[DEPTH] >= 0:
        if counts[WORK] >= until:
            return PAUSED
        if not has_room(state, longest):
            return FULL
        depth = counts[DEPTH]
        left = limit - state.spent[depth]
        counts[WORK] += 4 + counts[ATTACKS] // 512
        tried = state.price[state.chosen[depth]]
        if left < 0 or (tried == 0 if counts[RETURNED] else _outdone(state)):
            # No defence is the better for leaving out a part that is free.
            state.attack[depth] = _HOPELESS
        elif not counts[RETURNED] or left >= _CHOOSE_AGAIN * tried:
            state.attack[depth] = _choose(state, left)
        if state.attack[depth] == _NONE_OPEN:
            if not _refute(state, items, cuts, ceiling):
                return FOUND
        else:
            _move(state, left)
    return EXHAUSTED


@inlined
def _move(state: State, left: float) -> None:
    """Down the most promising branch that is still to try, or else back up."""
    counts, price = state.counts, state.price
    depth, best, most = counts[DEPTH], -1, -1.0
    attack = state.attack[depth]
    if attack >= 0:
        for at in range(state.start[attack], state.start[attack + 1]):
            part = state.parts[at]
            if not state.barred[part] and price[part] <= left:
                merit = state.merit[part] / price[part] if price[part] else np.inf
                if merit > most:
                    best, most = part, merit
    counts[RETURNED] = best < 0
    if best >= 0:
        state.chosen[depth], state.protected[best] = best, True
        state.spent[depth + 1] = state.spent[depth] + price[best]
        state.marks[depth + 1], counts[DEPTH] = counts[BARS], depth + 1
        for word in range((counts[ATTACKS] + 63) >> 6):
            stopped = state.stops[state.row[best], word]
            state.unstopped[depth + 1, word] = state.unstopped[depth, word] & ~stopped
        return
    while counts[BARS] > state.marks[depth]:
        counts[BARS] -= 1
        state.barred[state.bars[counts[BARS]]] = False
    counts[DEPTH] = depth - 1
    if depth:
        state.protected[state.chosen[depth - 1]] = False
        _bar(state, state.chosen[depth - 1])


@inlined
def _bar(state: State, part: int) -> None:
    state.barred[part], state.bars[state.counts[BARS]] = True, part
    state.counts[BARS] += 1


@inner
def _outdone(state: State) -> bool:
    """Whether a part that was barred before a chosen one could take its place, for no more.

    Any defence below would then turn into one with the barred part, and there is none.
    """
    stops, row, bars, price = state.stops, state.row, state.bars, state.price
    words = (state.counts[ATTACKS] + 63) >> 6
    scratch = np.zeros((2, words), np.uint64)
    later, alone = scratch[0], scratch[1]
    for depth in range(state.counts[DEPTH] - 1, -1, -1):
        part = state.chosen[depth]
        for word in range(words):
            alone[word] = state.unstopped[depth, word] & stops[row[part], word] & ~later[word]
            later[word] |= stops[row[part], word]
        for at in range(state.marks[depth + 1]):
            other, word = row[bars[at]], 0
            while word < words and not alone[word] & ~stops[other, word]:
                word += 1
            if word == words and price[bars[at]] <= price[part]:
                return True
    return False


@inner
def _choose(state: State, left: float) -> int:
    """The open attack with the fewest choices, unless none is open or `left` cannot stop all.

    Each attack in turn is charged the least `slack` of its parts, which is what is left of a
    price after the charges so far. No defence costs less than the charges and its parts' slack.
    """
    counts, price, barred, slack = state.counts, state.price, state.barred, state.slack
    start, parts, owner, merit = state.start, state.parts, state.owner, state.merit
    for row in range(counts[ROWS]):
        slack[owner[row]], merit[owner[row]] = price[owner[row]], 0.0
    choices = np.empty(counts[ROWS] + 1, np.int64)
    best, fewest, charged, room = _NONE_OPEN, len(choices), 0.0, left * (1 + 1e-12)
    for word in range((counts[ATTACKS] - 1) >> 6, -1, -1):
        bits = state.unstopped[counts[DEPTH], word]
        while bits:
            attack, bits = 64 * word + _lowest(bits), bits & (bits - _ONE)
            count, charge = 0, np.inf
            counts[WORK] += 1
            for at in range(start[attack], start[attack + 1]):
                choices[count] = parts[at]
                count += (not barred[parts[at]]) & (price[parts[at]] <= left)
            for at in range(count):
                charge = min(charge, slack[choices[at]])
            charged += charge
            if charged > room or not count:
                return _HOPELESS
            for at in range(count):
                slack[choices[at]] -= charge
                merit[choices[at]] += 1 / count**2
            if count < fewest:
                best, fewest = attack, count
    for row in range(counts[ROWS] if best >= 0 else 0):
        part = owner[row]
        if charged + slack[part] > room and not barred[part] and not state.protected[part]:
            _bar(state, part)
    return best


@inlined
def _lowest(word: np.uint64) -> int:
    """The place of the lowest bit that is set. The compiler makes one instruction of the loop."""
    below, count = ~word & (word - _ONE), 0
    while below:
        below, count = below & (below - _ONE), count + 1
    return count


@inner
def _refute(state: State, items: Items, cuts: Cuts, ceiling: float) -> bool:
    """Add attacks on the stored cuts that the present defence leaves open; False if none is."""
    order, found = cuts.order, 0
    for position in range(len(order)):
        cut = order[position]
        state.counts[WORK] += _CUT_WORK
        value, hit = lean_attack(items, cuts, cut, state.protected, state.barred, ceiling)
        if value <= ceiling and value < np.inf:
            parts, count = np.empty(len(hit), np.int64), 0
            for at in range(len(hit)):
                parts[count] = items.part[cuts.item[cuts.start[cut] + at]]
                count += hit[at]
            add(state, parts[:count], value)
            order[position], order[position // 2] = order[position // 2], cut
            found += 1
            if found == NEW_ATTACKS:
                break
    return found > 0
