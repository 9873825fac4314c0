"""Where drawn lines meet: at shared ends, and wherever else the user has them joined."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import groupby, pairwise

import numpy as np

from frontier.formats.common.notes import Notes, counted
from frontier.formats.common.options import Options
from frontier.formats.common.table import Path
from frontier.formats.interpret.lines import nearness
from frontier.formats.interpret.lines.nearness import Place, Ruler
from frontier.formats.interpret.lines.parts import spot_of

# Vertices this far above each other, in metres or in numbered levels, do not meet.
_STOREY = 1.0
# A gap below this share of the usual line's length was probably meant to be none.
_SLIP = 0.01
# Only so many loose ends are measured for a warning, which keeps the time linear on any drawing.
_MOST_MEASURED = 2000


class Junctions:
    """Lines as lists of places. A place is a node once a line ends there.

    Attributes
    ----------
    paths, rows
        The lines so far, and for each the row of the table that it came from.
    marks
        For each place of a point feature, where that point is now.
    """

    def __init__(
        self,
        paths: Sequence[Path],
        rows: Sequence[int],
        marks: Collection[Place],
        degrees: bool,
        options: Options,
        notes: Notes,
    ) -> None:
        self.rows, self.marks = list(rows), {mark: mark for mark in marks}
        self._degrees = degrees
        self._options, self._notes = options, notes
        self._storey = max(_STOREY, math.nextafter(options.snap or 0, math.inf))
        self._heights: dict[Place, float] = {}
        self.paths = self._places(paths)
        self._ruler = Ruler(degrees, self.paths)
        lengths = self._ruler.lengths(*([path[end] for path in self.paths] for end in (0, -1)))
        usual = float(np.median(lengths))
        # Within `_touch`, only the rounding of coordinates keeps two things apart.
        self._touch = 0.02 if degrees else usual * 1e-6
        self._slip = max(usual * _SLIP, self._touch)

    def connect(self) -> None:
        """Snap and join as the options say, report it, and warn of what is still apart."""
        options = self._options
        if options.snap:
            self._snap(options.snap)
        self._attach_marks()
        on_vertices, crossings = self._shared_vertices()
        cuts: set[Place] = set()
        if options.join:
            cuts |= on_vertices | self._meet_segments(on_vertices)
        if options.join_crossings:
            cuts |= crossings
        if options.join or options.join_crossings:
            self._split(cuts, len(cuts & crossings))
        if on_vertices and not options.join:
            self._notes.warnings.append(
                f"At {self._where(on_vertices)}, a line's end or a named point lies on an inner "
                "vertex of another line, and is not joined to it. If those are junctions, split "
                "the lines there (--join)."
            )
        if crossings and not options.join_crossings:
            self._notes.warnings.append(
                f"At {self._where(crossings)}, lines cross at a vertex that they share, and are "
                "not joined. If those are junctions and not bridges, split the lines there "
                "(--join-crossings)."
            )
        self._warn_of_gaps(on_vertices)

    def _places(self, paths: Sequence[Path]) -> list[list[Place]]:
        """Each line's vertices as places, without immediate repeats."""
        degrees = self._degrees
        heights: dict[Place, set[float]] = {}
        for point in (point for path in paths for point in path if len(point) > 2):
            heights.setdefault(spot_of(point, degrees), set()).add(point[2])
        raised: dict[Place, Place] = {}
        for spot, found in heights.items():
            self._heights[spot], level = min(found), 0
            for below, height in pairwise(sorted(found)):
                level += height - below >= self._storey
                if level:
                    raised[(*spot, height)] = (*spot, level)
                    self._heights.setdefault((*spot, level), height)
        lines = []
        for path in paths:
            line: list[Place] = [spot_of(point, degrees) for point in path]
            if raised:
                line = [raised.get(s + p[2:], s) for s, p in zip(line, path, strict=True)]
            line = [place for place, _ in groupby(line)]
            lines.append(line * 2 if len(line) == 1 else line)
        ends = {path[end][:2] for path in lines for end in (0, -1)} if heights else set()
        self._tell_of_heights({s: found for s, found in heights.items() if s in ends}, raised)
        return lines

    def _tell_of_heights(
        self, heights: dict[Place, set[float]], raised: dict[Place, Place]
    ) -> None:
        apart = {place[:2] for place in raised} & heights.keys()
        if apart:
            most = max(max(heights[spot]) - min(heights[spot]) for spot in apart)
            self._notes.warnings.append(
                f"At {self._where(apart)}, lines end above each other, at heights up to {most:.3g} "
                "apart. They are taken to pass over each other and are not joined. If they do "
                f"meet, snap them together (--snap {_rounded_up(most):g})."
            )
        if level := [
            spot for spot, found in heights.items() if len(found) > 1 and spot not in apart
        ]:
            self._notes.assumptions.append(
                f"At {self._where(level)}, lines meet although their heights differ, by at most "
                f"{max(max(heights[spot]) - min(heights[spot]) for spot in level):.3g}."
            )

    def _ends(self) -> Counter[Place]:
        """How many lines end at each place."""
        return Counter(path[end] for path in self.paths for end in (0, -1))

    def _groups(self, reach: float) -> dict[Place, tuple[Place, float]]:
        """For each end within `reach` of a better one: that one, and the distance.

        A point feature is best, then a busy junction. No end moves twice, so none moves farther
        than `reach`, and the two ends of one line never become one.
        """
        ends, marks = self._ends(), dict.fromkeys(self.marks.values())
        places = [*marks, *(place for place, _ in ends.most_common() if place not in marks)]
        linked: dict[Place, set[Place]] = {}
        for path in self.paths:
            linked.setdefault(path[0], set()).add(path[-1])
            linked.setdefault(path[-1], set()).add(path[0])
        moves: dict[Place, tuple[Place, float]] = {}
        settled: set[int] = set()
        for number, near in nearness.neighbours(places, reach, self._ruler, settled):
            settled.add(number)
            members = [places[number]]
            barred = set(linked.get(places[number], ()))
            for gap, other in near:
                place = places[other]
                if other in settled or place in marks or place in barred:
                    continue
                if all(self._are_level(member, place) for member in members[:2]):
                    settled.add(other)
                    members.append(place)
                    barred |= linked[place]
                    moves[place] = places[number], gap
        return moves

    def _are_level(self, first: Place, second: Place) -> bool:
        one, other = self._heights.get(first), self._heights.get(second)
        return one is None or other is None or abs(one - other) < self._storey

    def _snap(self, reach: float) -> None:
        moves, unit = self._groups(reach), self._ruler.unit
        for path in self.paths:
            for end in (0, -1):
                path[end] = moves.get(path[end], (path[end],))[0]
        done = "none was that near another"
        if moves:
            farthest = max(gap for _, gap in moves.values())
            done = f"those at {self._where(moves)}, moved by at most {farthest:.3g}{unit}"
        self._notes.assumptions.append(f"Ends within {reach:g}{unit} are snapped together: {done}.")

    def _attach_marks(self) -> None:
        """Move each point feature onto the end that it touches. Layers round differently."""
        ends = self._ends()
        if loose := [mark for mark in self.marks if mark not in ends]:
            places, skip = [*loose, *ends], set(range(len(loose), len(loose) + len(ends)))
            for number, near in nearness.neighbours(places, self._touch, self._ruler, skip):
                free = (
                    places[n] for _, n in near if n >= len(loose) and places[n] not in self.marks
                )
                self.marks[loose[number]] = next(free, loose[number])

    def _shared_vertices(self) -> tuple[set[Place], set[Place]]:
        """The inner vertices on which something ends, and those at which lines cross."""
        inner = Counter(place for path in self.paths for place in path[1:-1])
        on_vertices = {place for place in (*self._ends(), *self.marks.values()) if place in inner}
        # Lines that run along each other share vertices too, but also the neighbours of those.
        around: dict[Place, set[Place]] = {p: set() for p, count in inner.items() if count > 1}
        for path in self.paths if around else ():
            for before, place, after in zip(path, path[1:], path[2:], strict=False):
                if place in around:
                    around[place] |= {before, after}
        return on_vertices, {p for p, near in around.items() if len(near) > 2} - on_vertices

    def _loose(self, but: Collection[Place]) -> list[Place]:
        """The ends of only one line, and the point features at the end of none."""
        ends = self._ends()
        places = dict.fromkeys([*self.marks.values(), *ends])
        return [place for place in places if ends[place] < 2 and place not in but]

    def _beside_lines(
        self, places: Sequence[Place], reach: float
    ) -> list[tuple[Place, int, int, float, float]]:
        """Those of `places` that are within `reach` of the middle of a line at their height."""
        found = []
        for number, line, at, share, gap in nearness.nearest_segments(
            places, self.paths, reach, self._ruler
        ):
            low, high = (self._heights.get(place) for place in self.paths[line][at : at + 2])
            own = self._heights.get(places[number])
            known = own is not None and low is not None and high is not None
            if not known or abs(low + share * (high - low) - own) < self._storey:  # type: ignore[operator]
                found.append((places[number], line, at, share, gap))
        return found

    def _meet_segments(self, joined: set[Place]) -> set[Place]:
        """Give a line a vertex wherever another ends on it between two of its own."""
        found = self._beside_lines(self._loose(joined), max(self._options.snap or 0, self._touch))
        for place, line, at, _, _ in sorted(found, key=lambda meeting: meeting[1:], reverse=True):
            self.paths[line].insert(at + 1, place)
        return {place for place, *_ in found}

    def _split(self, cuts: set[Place], crossings: int) -> None:
        paths, rows, split = [], [], 0
        for path, row in zip(self.paths, self.rows, strict=True):
            stops = [0, *(n for n in range(1, len(path) - 1) if path[n] in cuts), len(path) - 1]
            paths += [path[start : end + 1] for start, end in pairwise(stops)]
            rows += [row] * (len(stops) - 1)
            split += len(stops) > 2
        report = "No line needed splitting to join another."
        if cuts:
            report = (
                f"Lines are joined at {self._where(cuts)}"
                f"{f', of which {crossings:,} where they cross' * bool(crossings)}: "
                f"{counted(split, 'line')} split into {split + len(paths) - len(self.paths):,} "
                "arcs. Each has the capacity and the cost of its whole line."
            )
        self._notes.assumptions.append(report)
        self.paths, self.rows = paths, rows

    def _warn_of_gaps(self, told: set[Place]) -> None:
        loose, unit = self._loose(told), self._ruler.unit
        unsure, ends = set(loose), self._ends()
        gaps = {
            place: gap
            for place, (other, gap) in self._groups(self._slip).items()
            if gap <= 10 * self._touch or place in unsure or not ends[other]
        }
        if gaps:
            most = max(gaps.values())
            self._notes.warnings.append(
                f"At {self._where(gaps)}, a line's end almost touches another end or a named "
                f"point, up to {most:.2g}{unit} away, and is not joined to it. If it should be, "
                f"snap them together (--snap {_rounded_up(most):g})."
            )
        rest = [place for place in loose if place not in gaps][:_MOST_MEASURED]
        if beside := self._beside_lines(rest, self._slip):
            most = max(gap for *_, gap in beside)
            snap = f" --snap {_rounded_up(most):g}" if most > self._touch else ""
            self._notes.warnings.append(
                f"At {self._where([place for place, *_ in beside])}, a line's end or a named point "
                f"lies {f'up to {most:.2g}{unit} beside' if snap else 'on'} another line, between "
                "its vertices, and is not joined to it. If those are junctions, split the lines "
                f"there (--join{snap})."
            )

    @staticmethod
    def _where(places: Collection[Place]) -> str:
        """For example "3 places, such as (4.35, 52.01)"."""
        x, y = min(places)[:2]
        spot = f"({x:.9g}, {y:.9g})"
        return f"{len(places):,} places, such as {spot}" if len(places) > 1 else f"1 place, {spot}"


def _rounded_up(distance: float) -> float:
    """A round number a little above `distance`."""
    step = 10 ** math.floor(math.log10(max(distance, 1e-9)))
    return float(f"{(math.floor(distance * 1.001 / step) + 1) * step:.2g}")
