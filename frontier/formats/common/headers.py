"""What a column's name says about its role."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from frontier.model.fields import ARC_FIELDS, NODE_FIELDS

FACTOR = "factor_"
TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "summe", "gesamt"}

# Names for the two ends come in pairs, best first: "source" alone may well be a citation.
_END_PAIRS = """tail:head fromnodeid:tonodeid initnode:termnode tailnode:headnode fromnode:tonode
    startnode:endnode sourcenode:targetnode u:v from:to source:target origin:destination start:end
    source:sink src:dst src:dest orig:dest fromid:toid startid:endid sourceid:targetid fnode:tnode
    anode:bnode nodea:nodeb node1:node2 nodefrom:nodeto frombus:tobus fbus:tbus bus0:bus1
    fromnodeno:tonodeno originnode:destinationnode upstream:downstream von:nach i:j a:b
    fromnode:tonodeid fromnode:tonodeno fromnode:tonodena startnode:endnodei startnode:endnoden
    sourcenod:targetnod bus1:bus2"""  # The last but one are as a Shapefile cuts them.
END_PAIRS = tuple(tuple(pair.split(":")) for pair in _END_PAIRS.split())

# Each role's usual names, best first, as `key` spells them. A column with one of these names
# plays its role, and a value that does not fit is an error.
_SURE_NAMES = {
    "id": "id arcid linkid edgeid arc link edge arcname segmentid name",
    "tail": " ".join(pair[0] for pair in END_PAIRS),
    "head": " ".join(pair[1] for pair in END_PAIRS),
    "mean": "mean meancapacity capacitymean expectedcapacity averagecapacity avgcapacity capacity "
    "cap meancap linkcapacity arccapacity maxcapacity mu μ average avg bandwidth throughput "
    "kapazität capacité capacidad capacityab capab abcapacity abcap capacityforward "
    "forwardcapacity capacityfwd fwdcapacity capacityft ftcapacity ratea",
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
# A column with one of these names plays the role only if all its values fit. A field of
# `ARC_FIELDS` or `NODE_FIELDS` answers to its own column's name without being listed.
_LIKELY_NAMES = {
    "cost": "closurecost closingcost costtoclose costofclosure costofremoval costofattack "
    "costtoattack blockingcost disruptioncost",
    "sd": "spread capacityspread sdab sdforward",
    "direction": "direction dir dirtravel traveldirection traveldir flowdirection flowdir "
    "trafficdirection linkdirection onewaydir isoneway",
    "in_service": "inservice isinservice active isactive enabled operational available "
    "brstatus status linkstatus linestatus initialstatus operationalstatus open isopen",
    "out_of_service": "outofservice inactive disabled closed isclosed blocked",
    "name": "arcname linkname edgename roadname streetname routename linename pipename "
    "pipelinename segmentname fullname stname road street route pipeline pipe line corridor "
    "label strasse strassenname nom nombre",
    "reverse_mean": "reversecapacity capacityreverse revcapacity reversecap capacityback "
    "backwardcapacity capacitybackward returncapacity",
    "reverse_sd": "sdreverse spreadback",
    "success": "successprobability probabilityofsuccess successchance chanceofsuccess "
    "successrate successprob psuccess attacksuccess",
    "defence_cost": "defensecost protectioncost costtoprotect costtodefend hardeningcost "
    "costofdefence costofdefense costofprotection",
    "node_mean": "nodecapacity",
    "node_sd": "nodespread",
    "node_defence_cost": "nodedefensecost",
}
_NODE_NAMES = {
    "node": "node nodeid id osmid nodename name label n",
    "lon": "lon longitude lng long",
    "lat": "lat latitude",
    "x": "x xcoord xcoordinate easting",
    "y": "y ycoord ycoordinate northing",
}
# A Shapefile keeps ten letters of a header.
_CUT_SHORT = {
    name[:10]: name
    for name in (
        *(field.column for field in ARC_FIELDS + NODE_FIELDS),
        *("capacity_ab", "capacity_ba", "reverse_capacity", "reverse_cost", "defense_cost"),
        *("out_of_service", "closure_cost", "street_name", "lanes_forward", "lanes_backward"),
    )
    if len(name) > 10
}
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_WIDE_BRACKETS = str.maketrans("（）［］", "()[]")
_LOOKS_LIKE = {
    "success": r"\b(success|chance|probability|prob|reliability|availability)\b",
    "defence_cost": r"(defen[cs]e|defend|protect|harden).*cost|cost.*(defen|protect|harden)",
    "sd": r"\b(sd|std|sigma|var|cv)\b|stdev|stddev|deviation|variance|uncertain",
    "direction": r"\b(direction|dir|trafdir|\w*directional)\b|\b(one|two|both).?ways?\b",
    "cost": r"cost|\b(price|expense|effort)\b",
    "in_service": r"\b(status|in service|out of service|outage|abandoned|decommissioned)\b",
    "reverse_mean": r"\b(reverse|rev|back|backward|return|ba|tf)\b.*\bcap|"
    r"\bcap\w*\b.*\b(reverse|rev|back|backward|return|ba|tf)\b",
    "mean": r"\b(capacity|cap)\b",
}
_ROLE_WORDS = {
    "mean": "capacity",
    "sd": "spread",
    "cv": "spread as a share of the capacity",
    "cost": "cost",
    "reverse_mean": "capacity of the way back",
    "reverse_sd": "spread of the way back",
    "success": "chance of success",
    "defence_cost": "cost to protect",
    "attackable": "mark for what can be removed",
    "protected": "mark for what cannot be removed",
    **dict.fromkeys(("directed", "undirected", "direction"), "direction"),
    **dict.fromkeys(("in_service", "out_of_service"), "state of service"),
}
ROLE_LABELS = {field.column: field.label for field in ARC_FIELDS + NODE_FIELDS} | {
    "id": "Id",
    "tail": "From",
    "head": "To",
    "variance": "Variance",
    "cv": "Spread as a share of the capacity",
    "undirected": "Two-way",
    "direction": "Direction code",
    "attackable": "Can be removed",
    "protected": "Cannot be removed",
    "in_service": "In service",
    "out_of_service": "Out of service",
    "node": "Node",
    "lon": "Longitude",
    "lat": "Latitude",
    "x": "x",
    "y": "y",
}


def key(name: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return _key(name[:200])


@lru_cache(maxsize=4096)
def _key(name: str) -> str:
    return "".join(words(name))


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """The words of a column's name, in lower case and without a unit in brackets."""
    plain = unicodedata.normalize("NFKC", _CUT_SHORT.get(name.lower(), name[:200]))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _BRACKETS.sub(" ", plain))
    return tuple(re.findall(r"[^\W_]+", spaced.casefold()))


def _roles(sure: dict[str, str], columns: Iterable[str]) -> dict[str, tuple[str, ...]]:
    own = {role: key(role) for role in columns if role not in sure}
    return {r: tuple(f"{s} {_LIKELY_NAMES.get(r, '')}".split()) for r, s in (sure | own).items()}


ARC_ROLES = _roles(
    _SURE_NAMES, ["direction", "in_service", "out_of_service", *(f.column for f in ARC_FIELDS)]
)
NODE_ROLES = _roles(_NODE_NAMES, [field.column for field in NODE_FIELDS])
# Words such as "open" and "road" fill cells too, so they do not mark a row as the header.
_USUAL = {
    *" ".join((_SURE_NAMES | _NODE_NAMES).values()).split(),
    *_LIKELY_NAMES["cost"].split(),
    *(key(field.column) for field in ARC_FIELDS + NODE_FIELDS),
    *(end + "town" for end in ("from", "to")),
}


def role_word(role: str) -> str:
    """What a sentence for planners calls `role`."""
    return _ROLE_WORDS.get(role.removeprefix("node_"), role.replace("_", " "))


def is_sure(name: str, role: str) -> bool:
    """Whether a column of this name plays an arc's `role` whatever it holds."""
    return key(name) in _SURE_NAMES.get(role, "").split()


def unit(name: str) -> str:
    """The unit in a column's name, such as "veh/h" in "Capacity (veh/h)"."""
    found = _BRACKETS.search(name.translate(_WIDE_BRACKETS))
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
    text = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold()
    return next((role for role, hint in _LOOKS_LIKE.items() if re.search(hint, text)), None)


def factor_name(column: str) -> str | None:
    """The factor that a column such as ``factor_rain`` or ``Factor 2`` holds, if any."""
    found = re.fullmatch(r"factor(?:[_ ]|(?=\d+\Z))(.+)", column, flags=re.IGNORECASE | re.DOTALL)
    if not found:
        return None
    return FACTOR + found[1] if found[1].isdecimal() else found[1]


def factor_column(name: str) -> str:
    """The column that holds the factor `name`."""
    return name if re.fullmatch(FACTOR + r"\d+", name) else FACTOR + name
