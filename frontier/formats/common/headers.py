"""What a column's name says about its role."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

FACTOR = "factor_"
TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt"}

# Names for the two ends come in pairs, best first: "source" alone may well be a citation.
_END_PAIRS = """tail:head fromnodeid:tonodeid initnode:termnode tailnode:headnode fromnode:tonode
    startnode:endnode sourcenode:targetnode u:v from:to source:target origin:destination start:end
    source:sink src:dst src:dest orig:dest fromid:toid startid:endid sourceid:targetid fnode:tnode
    anode:bnode nodea:nodeb node1:node2 nodefrom:nodeto frombus:tobus fbus:tbus bus0:bus1
    fromnodeno:tonodeno originnode:destinationnode upstream:downstream von:nach i:j a:b"""
END_PAIRS = tuple(tuple(pair.split(":")) for pair in _END_PAIRS.split())

# Each role's usual names, best first, as `key` spells them.
_ARC_NAMES = {
    "id": "id arcid linkid edgeid arc link edge arcname segmentid name",
    "tail": " ".join(pair[0] for pair in END_PAIRS),
    "head": " ".join(pair[1] for pair in END_PAIRS),
    "mean": "mean meancapacity capacitymean expectedcapacity averagecapacity avgcapacity capacity "
    "cap meancap linkcapacity arccapacity maxcapacity mu μ average avg bandwidth throughput "
    "kapazität capacité capacidad",
    "sd": "sd std stdev stddev standarddeviation stddeviation sigma σ capacitysd sdcapacity "
    "capacitystd capacitystdev capacitystddev capacitystandarddeviation",
    "variance": "variance var capacityvariance sigma2 σ2",
    "cv": "cv coefficientofvariation",
    "cost": "cost interdictioncost interdictcost removalcost attackcost costtoremove "
    "costtointerdict costofinterdiction kosten coût",
    "directed": "directed isdirected oneway",
    "undirected": "undirected twoway bidirectional",
    "attackable": "attackable interdictable removable",
    "protected": "protected hardened",
}
_NODE_NAMES = {
    "node": "node nodeid id osmid nodename name label n",
    "lon": "lon longitude lng long",
    "lat": "lat latitude",
    "x": "x xcoord xcoordinate easting",
    "y": "y ycoord ycoordinate northing",
}
ARC_ROLES = {role: tuple(names.split()) for role, names in _ARC_NAMES.items()}
NODE_ROLES = {role: tuple(names.split()) for role, names in _NODE_NAMES.items()}
_USUAL = {name for names in (ARC_ROLES | NODE_ROLES).values() for name in names}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LOOKS_LIKE = {
    "sd": re.compile(r"\b(sd|std|sigma|var|cv)\b|stdev|stddev|deviation|variance|uncertain"),
    "directed": re.compile(r"^(direction|dir)$|\b(one|two|both).?ways?\b"),
    "cost": re.compile(r"cost|\b(price|expense|effort)\b"),
}


def key(name: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return _key(name[:200])


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    plain = unicodedata.normalize("NFKC", name).casefold()
    return re.sub(r"[\W_]+", "", _BRACKETS.sub("", plain))


def unit(name: str) -> str:
    """The unit in a column's name, such as "veh/h" in "Capacity (veh/h)"."""
    found = _BRACKETS.search(name)
    return found[1].strip() if found else ""


def usual_count(names: Iterable[object]) -> int:
    """How many different usual column names are among `names`."""
    return len(_USUAL.intersection(key(name) for name in names if isinstance(name, str)))


def usual_role(name: str, roles: Iterable[str]) -> str | None:
    """Which of an arc's `roles` usually goes by this name. An sd in per cent is the cv."""
    role = next((role for role in roles if key(name) in ARC_ROLES[role]), None)
    return "cv" if role == "sd" and "%" in name else role


def looks_like(name: str) -> str | None:
    """The role that a column's name hints at."""
    words = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", name).casefold()
    return next((role for role, hint in _LOOKS_LIKE.items() if hint.search(words)), None)


def factor_name(column: str) -> str | None:
    """The factor that a column such as ``factor_rain`` or ``Factor 2`` holds, if any."""
    found = re.fullmatch(r"factor(?:[_ ]|(?=\d+\Z))(.+)", column, flags=re.IGNORECASE | re.DOTALL)
    if not found:
        return None
    return FACTOR + found[1] if found[1].isdecimal() else found[1]


def factor_column(name: str) -> str:
    """The column that holds the factor `name`."""
    return name if re.fullmatch(FACTOR + r"\d+", name) else FACTOR + name
