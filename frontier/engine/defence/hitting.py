"""The search for a defence that stops every known attack which leaves too little.

To leave more than a ceiling, a defence must protect a part of each attack that leaves at most
that: it is a hitting set. New attacks, a higher ceiling and a lower budget only rule out more
defences, so after any of them the search goes on from where it stood.
"""

import numpy as np

from frontier.engine.defence import branching
from frontier.engine.defence.branching import ATTACKS, DEPTH, FULL, NEW_ATTACKS, ROWS, WORK, State
from frontier.engine.defence.cuts import Cuts, Items
from frontier.model.arrays import Floats, Ints


class Tree:
    """One search, among parts that cost `price` to protect (``inf`` if they cannot be)."""

    def __init__(self, price: Floats) -> None:
        size, one, word = len(price), np.zeros(1, np.int64), np.zeros((1, 1), np.uint64)
        self._state = State(
            counts=np.zeros(branching.COUNTERS, np.int64), highest=np.zeros(1), price=price,
            protected=np.zeros(size, bool), barred=np.isinf(price), bars=np.zeros(size, np.int64),
            merit=np.zeros(size), slack=np.zeros(size), row=np.full(size, -1),
            owner=np.zeros(size, np.int64), start=one, parts=one, stops=word, unstopped=word,
            spent=np.zeros(1), attack=one, chosen=one, marks=one,
        )  # fmt: skip

    @property
    def defence(self) -> tuple[int, ...]:
        """The parts protected at present."""
        return tuple(sorted(self._state.chosen[: self._state.counts[DEPTH]].tolist()))

    @property
    def work(self) -> int:
        """Roughly how many attacks have been looked at."""
        return int(self._state.counts[WORK])

    @property
    def highest(self) -> float:
        """The most that any of the attacks leaves. Once exhausted, no defence leaves more."""
        return float(self._state.highest[0])

    def add(self, parts: Ints, value: float) -> None:
        """Take in an attack that leaves `value`, and that the present defence does not stop."""
        self._make_room(len(parts))
        branching.add(self._state, parts, value)

    def advance(self, items: Items, cuts: Cuts, limit: float, ceiling: float, work: int) -> int:
        """Search on within the defence budget `limit`, for about `work` more.

        Ends `FOUND`, `EXHAUSTED` or `PAUSED`. After the first, `defence` stops all that is known;
        `add` an attack on it before searching on.
        """
        longest, until, ending = int(np.diff(cuts.start).max(initial=0)), self.work + work, FULL
        while ending == FULL:
            self._make_room(longest)
            ending = branching.search(self._state, items, cuts, limit, ceiling, until, longest)
        return ending

    def _make_room(self, longest: int) -> None:
        state, more = self._state, NEW_ATTACKS * longest
        if branching.has_room(state, longest):
            return
        words, levels = state.counts[ATTACKS] // 32 + 4, 2 * state.counts[DEPTH] + 16
        shapes = {
            "start": (64 * words,),
            "parts": (2 * (state.start[state.counts[ATTACKS]] + more) + 1024,),
            "stops": (2 * (state.counts[ROWS] + more) + 1, words),
            "unstopped": (levels, words),
        } | dict.fromkeys(("spent", "attack", "chosen", "marks"), (levels,))
        self._state = state._replace(
            **{name: _grown(getattr(state, name), shape) for name, shape in shapes.items()}
        )


def _grown(array: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    larger = np.zeros(np.maximum(array.shape, shape), array.dtype)
    larger[tuple(map(slice, array.shape))] = array
    return larger
