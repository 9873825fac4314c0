"""Where names go in a picture. Places and sizes are pixels, as complex numbers."""

from collections.abc import Iterable

# The x and y of a text's centre, and the text.
Name = tuple[float, float, str]

_LONGEST = 24
_LETTER_WIDTH, _LINE_HEIGHT = 7, 13
_MARK = 12 + 12j
_GAP = 4


class Room:
    """The space that is left in a picture with a mark at each of `marks`."""

    def __init__(self, width: int, height: int, marks: Iterable[complex]) -> None:
        self._width, self._height = width, height
        self._taken = [(place, _MARK) for place in marks]

    def above(self, place: complex, text: str) -> Name:
        """Write `text` above the mark at `place`, whatever else is there."""
        text, size = _shortened(text)
        x = min(max(place.real, size.real / 2), self._width - size.real / 2)
        return self._write(complex(x, place.imag - _reach(size).imag), size, text)

    def beside(self, place: complex, text: str) -> Name | None:
        """Write `text` on the first free side of the mark at `place`, if there is one."""
        text, size = _shortened(text)
        reach = _reach(size)
        # Removed arcs mostly lie one above another, where a name between two could be of either.
        for step in (reach.real, -reach.real, -1j * reach.imag, 1j * reach.imag):
            if self._free(place + step, size):
                return self._write(place + step, size, text)
        return None

    def _free(self, centre: complex, size: complex) -> bool:
        start, end = centre - size / 2, centre + size / 2
        if min(start.real, start.imag, self._width - end.real, self._height - end.imag) < 0:
            return False
        return all(
            2 * abs((centre - other).real) >= (size + extent).real
            or 2 * abs((centre - other).imag) >= (size + extent).imag
            for other, extent in self._taken
        )

    def _write(self, centre: complex, size: complex, text: str) -> Name:
        self._taken.append((centre, size))
        return round(centre.real, 1), round(centre.imag, 1), text


def _shortened(text: str) -> tuple[str, complex]:
    text = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"
    return text, complex(_LETTER_WIDTH * len(text), _LINE_HEIGHT)


def _reach(size: complex) -> complex:
    """From a mark's centre to the centre of a text of `size` that is beside or below it."""
    return (size + _MARK) / 2 + _GAP * (1 + 1j)
