"""Where texts go in a picture. Places and sizes are pixels, as complex numbers."""

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

_LONGEST = 32
_LETTER_WIDTH, _LINE_HEIGHT = 7, 13
_STREET_LETTER, _STREET_HEIGHT = 5.2, 9
_MARK = 12 + 12j
_GAP = 2
_STRIDE, _MOST_STRIDES = 4, 500
_RING, _RINGS = 13, 30


@dataclass(frozen=True, slots=True)
class Text:
    """Words centred on (`x`, `y`). `leader` is an SVG path to their mark, if that lies far off.

    They are turned clockwise by `angle` degrees.
    """

    x: float
    y: float
    words: str
    role: str
    leader: str = ""
    angle: float = 0


class Room:
    """The space that is left in a picture with a mark at each of `marks`."""

    def __init__(self, width: float, height: float, marks: Iterable[complex]) -> None:
        self._corner = complex(width, height)
        self._centres = np.array(list(marks), dtype=complex)
        self._sizes = np.full(len(self._centres), _MARK)
        self._lines, self._weights = np.empty(0, dtype=complex), np.empty(0)

    def avoid(self, line: Sequence[complex], weight: float) -> None:
        """Keep texts off a line where they can go elsewhere; the heaviest lines matter most."""
        reached = np.r_[0, np.abs(np.diff(line)).cumsum()]
        count = min(int(reached[-1] / _STRIDE), _MOST_STRIDES) + 1
        points = np.interp(np.linspace(0, reached[-1], count), reached, line)
        self._lines = np.append(self._lines, points)
        self._weights = np.append(self._weights, np.full(count, weight))

    def take(self, centre: complex, size: complex) -> None:
        """Keep texts out of a box."""
        self._centres, self._sizes = np.append(self._centres, centre), np.append(self._sizes, size)

    def beside(
        self, place: complex, words: str, role: str, rivals: Sequence[complex] = ()
    ) -> Text | None:
        """Write `words` on the clearest free side of the mark at `place`, if there is one.

        They keep well clear of the `rivals`, marks that a reader might take them to belong to.
        """
        words, size = _shortened(words)
        reach = (size + _MARK) / 2 + _GAP * (1 + 1j)
        across, down = reach.real, 1j * reach.imag
        corners = (x * (across - 6) + y * down for x in (1, -1) for y in (-1, 1))
        # Removed arcs mostly lie one above another, where a name between two could be of either.
        seats = (place + step for step in (across, -across, -down, down, *corners))
        if not (free := [seat for seat in seats if self._free(seat, size, rivals)]):
            return None
        if not words.isdigit():  # Bare numbers hide little, and are clearest all on one side.
            free.sort(key=lambda seat: self._covered(seat, size))
        return self._write(free[0], size, words, role)

    def near(self, place: complex, words: str, role: str, rivals: Sequence[complex] = ()) -> Text:
        """Write `words` beside the mark at `place`, or else further off, with a line to it."""
        if text := self.beside(place, words, role, rivals):
            return text
        words, size = _shortened(words)
        for step in _spiral():
            if self._free(place + step, size, rivals):
                edge = max(2 * abs(step.real) / size.real, 2 * abs(step.imag) / size.imag)
                end = place + step * max(0.0, 1 - 1 / edge)
                leader = f"M{place.real:.1f} {place.imag:.1f}L{end.real:.1f} {end.imag:.1f}"
                return self._write(place + step, size, words, role, leader)
        return self._write(place - _LINE_HEIGHT * 1j, size, words, role)

    def along(self, place: complex, direction: complex, words: str, longest: float) -> Text | None:
        """Write a street's name beside its line through `place`, if it fits `longest` pixels."""
        words, _ = _shortened(words)
        if not direction or (width := _STREET_LETTER * len(words)) > longest:
            return None
        way = direction / abs(direction) * (1 if direction.real >= 0 else -1)
        square = _STREET_HEIGHT * (1 + 1j)  # Slanted text takes a string of these.
        steps = np.linspace(-width / 2, width / 2, int(width / _STREET_HEIGHT) + 2)[1:-1] * way
        for centre in (place + side * way * (_STREET_HEIGHT - _GAP) for side in (-1j, 1j)):
            if all(self._free(centre + step, square, ()) for step in steps):
                for step in steps:
                    self.take(centre + step, square)
                angle = round(math.degrees(cmath.phase(way)), 1)
                return Text(
                    round(centre.real, 1), round(centre.imag, 1), words, "street", "", angle
                )
        return None

    def _covered(self, centre: complex, size: complex) -> float:
        apart = 2 * (self._lines - centre)
        under = (abs(apart.real) < size.real) & (abs(apart.imag) < size.imag)
        return float(self._weights[under].sum())

    def _free(self, centre: complex, size: complex, rivals: Sequence[complex]) -> bool:
        reach = (size + 3 * _MARK) / 2
        if any(
            abs((rival - centre).real) < reach.real and abs((rival - centre).imag) < reach.imag
            for rival in rivals
        ):
            return False
        start, rest = centre - size / 2, self._corner - centre - size / 2
        if min(start.real, start.imag, rest.real, rest.imag) < 0:
            return False
        apart, needed = 2 * (self._centres - centre), self._sizes + size
        return bool(((abs(apart.real) >= needed.real) | (abs(apart.imag) >= needed.imag)).all())

    def _write(
        self, centre: complex, size: complex, words: str, role: str, leader: str = ""
    ) -> Text:
        self.take(centre, size)
        return Text(round(centre.real, 1), round(centre.imag, 1), words, role, leader)


def _shortened(words: str) -> tuple[str, complex]:
    words = words if len(words) <= _LONGEST else f"{words[: _LONGEST - 1]}…"
    return words, complex(_LETTER_WIDTH * len(words) + 4, _LINE_HEIGHT)


def _spiral() -> Iterator[complex]:
    """Steps of growing length; at each length, the most level first."""
    for ring in range(2, _RINGS):
        steps = (cmath.rect(ring * _RING, turn * cmath.pi / 8) for turn in range(16))
        yield from sorted(steps, key=lambda step: round(abs(step.imag)))
