"""The points between each arc's ends, in order from its tail."""

import math
from collections.abc import Mapping, Sequence

from frontier.formats.common.table import Document, Spot
from frontier.model.fields import Line


def from_tail(
    document: Document, tails: Sequence[str], heads: Sequence[str], spots: Mapping[str, Spot]
) -> list[Line]:
    """Each row's bends, turned round where its line was drawn from the head."""
    lines = list(document.bends)
    for row, span in enumerate(document.spans):
        tail, head = spots.get(tails[row]), spots.get(heads[row])
        if span and tail and head and len(lines[row]) > 1:
            along = math.dist(span[0], tail) + math.dist(span[1], head)
            if math.dist(span[0], head) + math.dist(span[1], tail) < along:
                lines[row] = lines[row][::-1]
    return lines


def still_fit(before: Mapping[str, Spot], after: Mapping[str, Spot]) -> bool:
    """Whether a second file leaves most nodes near their lines, and so uses their coordinates."""
    shared = [node for node in before if node in after]
    if before is after or not shared:
        return before is after
    xs, ys = zip(*before.values(), strict=True)
    size = math.hypot(max(xs) - min(xs), max(ys) - min(ys))
    near = sum(math.dist(before[node], after[node]) <= size / 20 for node in shared)
    return 2 * near > len(shared)
