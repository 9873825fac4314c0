"""What people call the arcs and nodes of a plan. Every name is a user's text."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.plots.labels import count

# Three letters, or a route number such as I-70. Ids such as a17 or 3_12 say nothing to a reader.
_READABLE = re.compile(r"[^\W\d_]{3}|[^\W\d_]-\d|[^\W\x00-\x7f]")
_NUMBERED = re.compile(r"(?:arc|edge|link|line|node|way)?[\W\d_]*", re.IGNORECASE)
# A short number, such as a bus of a power grid, is a name that people use; these are not.
_SERIAL = re.compile(r"\d{6,}|n\d+")


class Part(NamedTuple):
    """An arc, whose `key` is its id, or a node, whose `key` is its name."""

    kind: Literal["arc", "node"]
    key: str


def parts(arcs: Iterable[str], nodes: Iterable[str] = ()) -> tuple[Part, ...]:
    """Arc ids and node names as one list."""
    return (*(Part("arc", arc) for arc in arcs), *(Part("node", node) for node in nodes))


def split(mixed: Iterable[Part]) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The arc ids and the node names among `mixed`, each once."""
    unique = dict.fromkeys(mixed)
    arcs = tuple(part.key for part in unique if part.kind == "arc")
    return arcs, tuple(part.key for part in unique if part.kind == "node")


def removed(point: Point) -> tuple[Part, ...]:
    """The parts that a plan removes, in the order in which maps and tables number them."""
    return parts(point.interdicted, point.interdicted_nodes)


def name(network: Network, part: Part) -> str:
    """A name that no other part has. Arcs that share a name are told apart by their ends."""
    return each(network, [part])[part]


def each(network: Network, mixed: Iterable[Part]) -> dict[Part, str]:
    """The `name` of each of many parts."""
    arcs = _unique_names(network)
    return {
        part: arcs.get(part.key, part.key) if part.kind == "arc" else f"{part.key} (node)"
        for part in mixed
    }


def counted(mixed: Sequence[Part], adjective: str = "") -> str:
    """Such as "3 arcs and 1 node", or "3 more arcs" with the `adjective` "more"."""
    kinds = Counter(part.kind for part in mixed)
    said = [count(kinds[k], f"{adjective} {k}".lstrip()) for k in ("arc", "node") if kinds[k]]
    return " and ".join(said) or "nothing"


def phrase(network: Network, mixed: Sequence[Part], *, room: int = 90) -> str:
    """The parts in a sentence: names while they fit `room` characters, then a count of the rest.

    Arcs that share a name are said once, as "Broadway (2 arcs)". Bare ids are said only if
    there are one or two in all.
    """
    groups: dict[tuple[str, str], list[Part]] = {}
    for part in mixed:
        plain = f"{part.kind} {part.key}" if len(mixed) <= 2 else ""
        groups.setdefault((part.kind, spoken(network, part) or plain), []).append(part)
    said: list[str] = []
    rest: list[Part] = []
    for (_, words), group in groups.items():
        text = words if len(group) == 1 else f"{words} ({counted(group)})"
        if words and sum(map(len, said)) + 2 * len(said) + len(text) <= room:
            said.append(text)
        else:
            rest += group
    if rest or not said:
        said += counted(rest, "more" if said else "").split(" and ")
    return joined(said)


def joined(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def spoken(network: Network, part: Part) -> str:
    """The part's name if it has one that means something to a reader, else nothing."""
    if part.kind == "node":
        return part.key if _readable(part.key) else ""
    try:
        (arc,) = network.arc_indices([part.key])
    except InputError:  # The plan is of another version of the network.
        return ""
    tail, head = network.tail[arc], network.head[arc]
    if network.names[arc]:
        return network.names[arc]
    if not part.key.startswith(f"{tail}->{head}") and _readable(part.key):
        return part.key
    return f"{tail}–{head}" if _readable(tail) and _readable(head) else ""


def place(network: Network, node: str) -> str:
    """A node's name, or the corner of two streets if it has only a serial number."""
    streets = list(_streets_at(network).get(node, ()))
    return " at ".join(streets[:2]) if len(streets) > 1 else node


@lru_cache(maxsize=8)
def ends(network: Network) -> list[tuple[str, str]]:
    """What to call each arc's two ends. A serial number gives way to the side street there."""
    meeting = _streets_at(network)

    def end(street: str, node: str) -> str:
        return next((other for other in meeting.get(node, ()) if other != street), node)

    arcs = zip(network.names, network.tail, network.head, strict=True)
    return [(end(street, tail), end(street, head)) for street, tail, head in arcs]


@lru_cache(maxsize=8)
def _streets_at(network: Network) -> dict[str, dict[str, None]]:
    """The names of the arcs that meet at each node that has only a serial number."""
    if not network.has("names"):
        return {}
    meeting: dict[str, dict[str, None]] = {n: {} for n in network.nodes if _SERIAL.fullmatch(n)}
    for street, *nodes in zip(network.names, network.tail, network.head, strict=True):
        for node in nodes if street else ():
            meeting.get(node, {})[street] = None
    return meeting


def _readable(text: str) -> bool:
    return bool(_READABLE.search(text)) and not _NUMBERED.fullmatch(text)


@lru_cache(maxsize=8)
def _unique_names(network: Network) -> dict[str, str]:
    names = list(network.labels)
    for detail in (list(map(" to ".join, ends(network))), network.ids):
        times = Counter(names)
        names = [
            f"{label} ({more})" if times[now] > 1 else now
            for now, label, more in zip(names, network.labels, detail, strict=True)
        ]
    return dict(zip(network.ids, names, strict=True))
