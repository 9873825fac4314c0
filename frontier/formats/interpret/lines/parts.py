"""One feature's parts as one line."""

from collections import Counter

from frontier.formats.common.table import Path, Shape, Spot


def spot_of(point: tuple[float, ...], degrees: bool) -> Spot:
    """Where a vertex is. On a map, 180° west is 180° east."""
    return (180.0 if degrees and point[0] == -180 else point[0]), point[1]


def chained(shape: Shape, degrees: bool) -> Path | None:
    """The parts of `shape` end to end, running as the first does; None if they branch or break."""
    if len(shape) < 2:
        return shape[0] if shape else None
    ends = [(spot_of(part[0], degrees), spot_of(part[-1], degrees)) for part in shape]
    if all(ends[n][1] == ends[n + 1][0] for n in range(len(ends) - 1)):
        return [*shape[0], *(point for part in shape[1:] for point in part[1:])]
    counts = Counter(spot for pair in ends for spot in pair)
    loose = [spot for spot, count in counts.items() if count == 1]
    if len(loose) != 2 or max(counts.values()) > 2:
        return None
    touching: dict[Spot, list[int]] = {}
    for number, pair in enumerate(ends):
        for spot in pair:
            touching.setdefault(spot, []).append(number)
    path: list[tuple[float, ...]] = []
    at, forward = loose[0], dict[int, bool]()
    while unused := [number for number in touching[at] if number not in forward]:
        number = unused[0]
        forward[number] = ends[number][0] == at
        path += (shape[number] if forward[number] else shape[number][::-1])[bool(path) :]
        at = ends[number][forward[number]]
    if len(forward) < len(shape):
        return None
    return path if forward[0] else path[::-1]
