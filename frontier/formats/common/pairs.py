"""Columns that come in pairs: an arc's two ends, and a value for each of its directions."""

import re
from collections.abc import Iterable

from frontier.formats.common import headers

_SIDES = """from:to start:end source:target src:dst src:dest origin:destination orig:dest tail:head
    upstream:downstream begin:end source:sink source:destination init:term us:ds inlet:outlet"""
# What stands between the two in "From town" and "To town", best first.
_PLACES = (
    r"node(id|no|number)",
    r"node",
    r"node\w*|\w*node(id|name)?",
    r"(junction|vertex|intersection|bus|station|substation|stop|site|point|manhole|terminal|depot"
    r"|facility|airport|hub|place|location|town|city|)(id|no|number|code|name|)",
)
# These differ between an arc's ends without naming them.
_MEASURES = re.compile(
    r"x|y|z|m|km|lat\w*|lon\w*|lng|\w*(date|time|year|day|hour|month|mile|milepost|measure|level"
    r"|elev|elevation|height|depth|invert|coord|role|type|kv|voltage|pressure|addr|address|cost"
    r"|mean|sd|success|capacity|count|flow)s?"
)
_WAYS = {"ab": "ba", "ft": "tf", "forward": "backward", "fwd": "bwd"}
_BACK = ("reverse", "rev", "backward", "back", "return")


def end_columns(columns: Iterable[str], *, places_only: bool) -> list[tuple[str, str]]:
    """The best pairs such as "From town" and "To town". More than one is a tie.

    With `places_only`, the shared word must be known to name a place: on a drawn street,
    "From street" is a crossing street and no node.
    """
    by_key = {headers.key(column): column for column in columns}
    ranked: dict[int, list[tuple[str, str]]] = {}
    for start, end in (side.split(":") for side in _SIDES.split()):
        for column in by_key.values():
            words = headers.words(column)
            if len(words) > 1 and start in (words[0], words[-1]):
                leads = words[0] == start
                noun = "".join(words[1:] if leads else words[:-1])
                other = by_key.get(end + noun if leads else noun + end)
                if other and not _MEASURES.fullmatch(noun):
                    fits = (n for n, place in enumerate(_PLACES) if re.fullmatch(place, noun))
                    ranked.setdefault(next(fits, len(_PLACES)), []).append((column, other))
    if places_only:
        ranked.pop(len(_PLACES), None)
    return ranked[min(ranked)] if ranked else []


def reverse_column(column: str, columns: Iterable[str]) -> str | None:
    """The column that holds for the way back what `column` holds, such as ``capacity_ba``."""
    words, own = headers.words(column), headers.key(column)
    by_key = {headers.key(name): name for name in columns}
    # Beside a value for each direction, a plain one is the total, as OpenStreetMap's lanes is.
    if own + "forward" in by_key or (own == "lanes" and "lanesbackward" in by_key):
        return None
    keys = [own + back for back in _BACK] + [back + own for back in _BACK]
    for at, word in enumerate(words):
        if word in _WAYS:
            backs = (_WAYS[word], *_BACK)
            keys = ["".join((*words[:at], back, *words[at + 1 :])) for back in backs]
    # TransCAD writes ABCAPACITY and the like as one word.
    keys += ["ba" + own[2:]] * own.startswith("ab") + [own[:-2] + "ba"] * own.endswith("ab")
    return next((by_key[key] for key in keys if key in by_key), None)
