"""The search for a defence that stops every known attack which leaves too little.

To leave more than a `ceiling`, a defence must protect a part of each attack that leaves at most
that: it is a hitting set. The tree takes the open attack with the fewest choices, and protects
each of its parts in turn, barring those already tried. When no attack is open, the stored cuts
are asked for another. New attacks, a higher ceiling and a lower budget only rule out more, so
the search goes on from where it stood. Once the tree is exhausted, no defence beats the ceiling.
"""

import math
from typing import NamedTuple

import numpy as np

from frontier.engine.compiled import compiled, inlined, inner
from frontier.engine.defence.cuts import Cuts, Items, lean_attack
from frontier.model.arrays import Bools, Floats, Ints, Words

# How `Tree.advance` can end.
FOUND, EXHAUSTED, PAUSED, _FULL = range(4)
# The counters in `_State.counts`.
_DEPTH, _ATTACKS, _ROWS, _BARS, _WORK, _BRANCHED = range(6)
_NEW_ATTACKS = 4  # Taken from the stored cuts at a time.
_CUT_WORK = 20  # Asking one cut takes as long as looking at this many attacks.
_SIZES = 64
_ONE = np.uint64(1)


class _State(NamedTuple):
    """Attack a removes ``parts[start[a]:start[a + 1]]``, and has one bit in each row of words.

    ``stops[row[p]]`` are the attacks that part p stops, and ``unstopped[d]`` those still open at
    depth d. There, ``spent[d]`` is gone, the branches are on attack ``attack[d]``, and the present
    one protects ``chosen[d]``. `bars` lists the barred parts, those of depth d from ``marks[d]``.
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


class Tree:
    """One search, among parts that cost `price` to protect (``inf`` if they cannot be)."""

    def __init__(self, price: Floats) -> None:
        size, some = len(price), np.zeros(1, np.int64)
        self._state = _State(
            np.zeros(6, np.int64), np.zeros(1), price, np.zeros(size, bool), np.isinf(price),
            np.zeros(size, np.int64), np.zeros(size), np.zeros(size), np.full(size, -1),
            np.zeros(size, np.int64), some, some, np.zeros((1, 1), np.uint64),
            np.zeros((1, 1), np.uint64), np.zeros(1), some, some, some,
        )  # fmt: skip

    @property
    def defence(self) -> Ints:
        """The parts protected at present."""
        return np.sort(self._state.chosen[: self._state.counts[_DEPTH]])

    @property
    def work(self) -> int:
        """Roughly how many attacks have been looked at."""
        return int(self._state.counts[_WORK])

    @property
    def highest(self) -> float:
        """The most that any of the attacks leaves. Once exhausted, no defence leaves more."""
        return float(self._state.highest[0])

    def add(self, parts: Ints, value: float) -> None:
        """Take in an attack that leaves `value`, and that the present defence does not stop."""
        self._make_room(len(parts))
        _add(self._state, parts, value)

    def advance(self, items: Items, cuts: Cuts, limit: float, ceiling: float, work: int) -> int:
        """Search on, within the defence budget `limit`, for about `work` more.

        After `FOUND`, `defence` stops all that is known. Rule it out before searching on.
        """
        longest, until = int(np.diff(cuts.start).max(initial=0)), self.work + work
        ending = _FULL
        while ending == _FULL:
            self._make_room(longest)
            ending = _search(self._state, items, cuts, limit, ceiling, until, longest)
        return ending

    def _make_room(self, longest: int) -> None:
        state = self._state
        if _has_room(state, longest):
            return
        attacks, used = state.counts[_ATTACKS], state.start[state.counts[_ATTACKS]]
        words, levels = math.ceil(attacks / 32) + 4, 2 * state.counts[_DEPTH] + 16
        rows = 2 * (state.counts[_ROWS] + _NEW_ATTACKS * longest) + 1
        self._state = state._replace(
            start=_grown(state.start, 64 * words),
            parts=_grown(state.parts, 2 * (used + _NEW_ATTACKS * longest) + 1024),
            stops=_grown(state.stops, rows, words),
            unstopped=_grown(state.unstopped, levels, words),
            **{
                n: _grown(getattr(state, n), levels) for n in ("spent", "attack", "chosen", "marks")
            },
        )


def _grown(array: np.ndarray, *shape: int) -> np.ndarray:
    return np.pad(
        array, [(0, max(new - old, 0)) for old, new in zip(array.shape, shape, strict=True)]
    )


@compiled
def _has_room(state: _State, longest: int) -> bool:
    attacks, more = state.counts[_ATTACKS], _NEW_ATTACKS * longest
    return (
        attacks + _NEW_ATTACKS < len(state.start)
        and state.start[attacks] + more < len(state.parts)
        and state.counts[_ROWS] + more < len(state.stops)
        and state.counts[_DEPTH] + 2 < len(state.spent)
    )


@compiled
def _add(state: _State, parts: Ints, value: float) -> None:
    counts = state.counts
    attack = counts[_ATTACKS]
    word, bit, end = attack >> 6, _ONE << np.uint64(attack & 63), state.start[attack]
    for part in parts:
        if state.price[part] < np.inf:
            if state.row[part] < 0:
                state.row[part], state.owner[counts[_ROWS]] = counts[_ROWS], part
                counts[_ROWS] += 1
            state.stops[state.row[part], word] |= bit
            state.parts[end] = part
            end += 1
    for depth in range(counts[_DEPTH] + 1):
        state.unstopped[depth, word] |= bit
    state.start[attack + 1], counts[_ATTACKS] = end, attack + 1
    state.highest[0] = max(state.highest[0], value)


@compiled
def _search(
    state: _State, items: Items, cuts: Cuts, limit: float, ceiling: float, until: int, longest: int
) -> int:
    counts = state.counts
    while counts[_DEPTH] >= 0:
        if counts[_WORK] >= until:
            return PAUSED
        if not _has_room(state, longest):
            return _FULL
        depth = counts[_DEPTH]
        left, words = limit - state.spent[depth], (counts[_ATTACKS] + 63) >> 6
        counts[_WORK] += 1 + words // 16
        if not counts[_BRANCHED] and left >= 0:
            state.attack[depth] = _choose(state, left)
            if state.attack[depth] == _NONE_OPEN:
                if not _refute(state, items, cuts, ceiling):
                    return FOUND
                continue
        part = _next_part(state, left) if left >= 0 else -1
        if part >= 0:
            state.chosen[depth], state.protected[part] = part, True
            state.spent[depth + 1] = state.spent[depth] + state.price[part]
            state.marks[depth + 1] = counts[_BARS]
            for word in range(words):
                stopped = state.stops[state.row[part], word]
                state.unstopped[depth + 1, word] = state.unstopped[depth, word] & ~stopped
            counts[_DEPTH], counts[_BRANCHED] = depth + 1, False
            continue
        while counts[_BARS] > state.marks[depth]:
            counts[_BARS] -= 1
            state.barred[state.bars[counts[_BARS]]] = False
        counts[_DEPTH], counts[_BRANCHED] = depth - 1, True
        if depth:
            part = state.chosen[depth - 1]
            state.protected[part] = False
            _bar(state, part)
            if state.price[part] == 0:  # No defence is better for leaving out a free part.
                state.attack[depth - 1] = _HOPELESS
    return EXHAUSTED


_NONE_OPEN, _HOPELESS = -1, -2


@inlined
def _bar(state: _State, part: int) -> None:
    state.barred[part], state.bars[state.counts[_BARS]] = True, part
    state.counts[_BARS] += 1


@inlined
def _next_part(state: _State, left: float) -> int:
    """The most promising part of this depth's attack that is still to try; -1 if there is none."""
    attack, best, most = state.attack[state.counts[_DEPTH]], -1, -1.0
    if attack >= 0:
        for at in range(state.start[attack], state.start[attack + 1]):
            part = state.parts[at]
            if not state.barred[part] and state.price[part] <= left:
                merit = state.merit[part] / state.price[part] if state.price[part] else np.inf
                if merit > most:
                    best, most = part, merit
    return best


@inner
def _choose(state: _State, left: float) -> int:
    """The open attack with the fewest choices, unless none is open or `left` cannot stop all.

    Each attack in turn is charged what its cheapest part has not yet been charged for. No defence
    costs less than those charges, and one that holds a part also pays that part's `slack`.
    """
    counts, price, barred, slack = state.counts, state.price, state.barred, state.slack
    unstopped, words = state.unstopped[counts[_DEPTH]], (counts[_ATTACKS] + 63) >> 6
    for row in range(counts[_ROWS]):
        slack[state.owner[row]] = price[state.owner[row]]
    best, fewest, charged, room = _NONE_OPEN, 1 << 30, 0.0, left * (1 + 1e-12)
    for word in range(words - 1, -1, -1):
        bits = unstopped[word]
        while bits:
            rest = bits & (bits - _ONE)
            attack, bits = 64 * word + trailing_zeros(bits), rest
            choices, charge = 0, np.inf
            counts[_WORK] += 1
            for at in range(state.start[attack], state.start[attack + 1]):
                part = state.parts[at]
                if not barred[part] and price[part] <= left:
                    choices, charge = choices + 1, min(charge, slack[part])
            if charge > 0:
                charged += charge
                if charged > room:
                    return _HOPELESS
                for at in range(state.start[attack], state.start[attack + 1]):
                    slack[state.parts[at]] -= charge
            if choices < fewest:
                best, fewest = attack, choices
    if best >= 0:
        for row in range(counts[_ROWS]):
            part = state.owner[row]
            if not barred[part] and charged + slack[part] > room and not state.protected[part]:
                _bar(state, part)
        for at in range(state.start[best], state.start[best + 1]):
            part, stopped = state.parts[at], 0
            if not barred[part]:
                for word in range(words):
                    stopped += _ones(unstopped[word] & state.stops[state.row[part], word])
                state.merit[part] = stopped
    return best


@inlined
def _ones(word: np.uint64) -> int:
    count = 0
    while word:  # The compiler makes one instruction of this.
        word, count = word & (word - _ONE), count + 1
    return count


@inlined
def trailing_zeros(word: np.uint64) -> int:
    return _ones(~word & (word - _ONE))


@inner
def _refute(state: _State, items: Items, cuts: Cuts, ceiling: float) -> bool:
    """Add attacks on the stored cuts that the present defence leaves open; False if none is."""
    order, found = cuts.order, 0
    for position in range(len(order)):
        cut = order[position]
        state.counts[_WORK] += _CUT_WORK
        value, hit = lean_attack(items, cuts, cut, state.protected, state.barred, ceiling)
        if value <= ceiling:
            parts, count = np.empty(len(hit), np.int64), 0
            for at in range(len(hit)):
                parts[count] = items.part[cuts.item[cuts.start[cut] + at]]
                count += hit[at]
            _add(state, parts[:count], value)
            order[position], order[position // 2] = order[position // 2], cut
            found += 1
            if found == _NEW_ATTACKS:
                break
    return found > 0
