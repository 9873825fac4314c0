"""The words and codes in which files give an arc's direction and whether it is in service."""

import re
from collections.abc import Collection, Iterable

from frontier.formats.common.numbers import FLAGS, items_of, read_words, words_of
from frontier.formats.common.table import Table
from frontier.model.arrays import Floats

# Which way an arc runs, seen from its row's tail. Arrays of these hold NaN for a blank.
FORWARD, BOTH, BACKWARD, CLOSED = 1.0, 0.0, -1.0, 2.0


def _meaning(value: float, words: str) -> dict[str, float]:
    return dict.fromkeys(words.split(), value)


_KINDS = _meaning(FORWARD, "directed oneway unidirectional") | _meaning(
    BOTH, "undirected twoway bidirectional mutual"
)
# OpenStreetMap's reversible and alternating roads carry traffic each way in turn.
_WAYS = (
    _KINDS
    | _meaning(FORWARD, "1 1.0 forward forwards fwd ab fromto ft -> → 1way")
    | _meaning(BOTH, "0 0.0 both bothways bothdirections <-> ↔ 2way reversible alternating")
    | _meaning(BACKWARD, "-1 -1.0 (1) 1- backward backwards reverse reversed ba tofrom tf <- ←")
    | _meaning(CLOSED, "closed neither")
)
# Geofabrik and HERE write B, F and T; Esri writes FT and TF; the last two write N for no travel.
_LETTERS = {"b": BOTH, "f": FORWARD, "t": BACKWARD}
_SERVICE = _meaning(
    1.0, "inservice active open on enabled operational operating available existing inuse online ok"
) | _meaning(
    0.0,
    "outofservice notinservice inactive closed off disabled unavailable offline abandoned retired "
    "decommissioned removed planned proposed construction underconstruction cancelled canceled "
    "mothballed disused blocked",
)


def read_ways(table: Table, column: str, role: str, *, lenient: bool = False) -> Floats:
    """Each row's way by a column in the role "directed", "undirected" or "direction".

    F and T are false and true in the first two, unless other letters show them to be codes.
    With `lenient`, an unknown word counts as a blank.
    """
    words = set(words_of(table, column).values())
    known = _vocabulary(words, role)
    meanings = dict.fromkeys(words if lenient else (), float("nan"))
    for word in words:
        if (plain := _plain(word)) in known:
            meanings[word] = known[plain]
        elif (items := items_of(word)) and known.keys() >= set(items):
            # A road that was joined from stretches is open only the way that all of them are.
            ways = {known[item] for item in items} - {BOTH} or {BOTH}
            meanings[word] = ways.pop() if len(ways) == 1 else CLOSED
    problem = "is neither true nor false, nor a direction such as both, forward or backward"
    return read_words(table, column, meanings, f"{problem}; use one of them")


def are_ways(table: Table, column: str) -> bool:
    """Whether a column holds only codes of direction. Yes and no would not say of what."""
    words = set(map(_plain, words_of(table, column).values()))
    return bool(words) and words <= _WAYS.keys() | _letters(words)


def are_kinds(table: Table, column: str) -> bool:
    """Whether a column holds only words such as Directed and Undirected, as Gephi's Type does."""
    first = next((cell for cell in table.columns[column] if cell != ""), "")
    if _plain(str(first)[:40].casefold()) not in _KINDS:
        return False
    return set(map(_plain, words_of(table, column).values())) <= _KINDS.keys()


def are_flags(table: Table, column: str) -> bool:
    """Whether a column holds only yes and no."""
    first = next((cell for cell in table.columns[column] if cell != ""), "")
    return str(first).casefold() in FLAGS and FLAGS.keys() >= set(words_of(table, column).values())


def read_service(table: Table, column: str, role: str) -> Floats:
    """1 where a column says that the arc is in service, 0 where it is not, and NaN where blank."""
    known = _SERVICE | (FLAGS if role == "in_service" else {w: 1 - v for w, v in FLAGS.items()})
    words = words_of(table, column).values()
    meanings = {word: known[_plain(word)] for word in words if _plain(word) in known}
    return read_words(table, column, meanings, "is neither true nor false, nor open or closed")


def _vocabulary(words: Iterable[str], role: str) -> dict[str, float]:
    plain = set(map(_plain, words))
    if role == "undirected":
        return _WAYS | {word: 1 - value for word, value in FLAGS.items()}
    if role == "direction" or not plain.isdisjoint(("b", "ft", "tf")):
        return _WAYS | FLAGS | _letters(plain)
    return _WAYS | FLAGS


def _letters(words: Collection[str]) -> dict[str, float]:
    coded = any(word in words for word in ("b", "ft", "tf")) and "y" not in words
    return _LETTERS | ({"n": CLOSED} if coded else {})


def _plain(word: str) -> str:
    return re.sub(r"(?<=\w)[-_ ]+(?=\w)", "", word.replace("−", "-"))
