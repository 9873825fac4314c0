"""What the user may say about a file, as plain data."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from frontier.formats.common.headers import ARC_ROLES, NODE_ROLES
from frontier.formats.common.mapping import Rule
from frontier.model.errors import InputError, suggestion

DECIMALS = ("point", "comma")
DROP = "drop"


@dataclass(frozen=True, slots=True)
class File:
    """A file's name, for messages and as a hint of its format, and its content.

    `parts` are the files that belong to it, as a .dbf and a .prj belong to a Shapefile.
    """

    name: str
    data: bytes = field(repr=False)
    parts: tuple["File", ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    """What `frontier.read` is told about a parsed file, with files in place of paths."""

    sources: tuple[str, ...] | None = None
    sinks: tuple[str, ...] | None = None
    columns: Mapping[str, str | Rule] = field(default_factory=dict)
    cv: float | None = None
    blank: Mapping[str, str] = field(default_factory=dict)
    unlimited: float | None = None
    two_way: bool = False
    node_cost: float | None = None
    join: bool = False
    join_crossings: bool = False
    snap: float | None = None
    nodes: File | None = None
    covariance: File | None = None
    exposures: File | None = None
    factor_covariance: File | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        roles = (*ARC_ROLES, *NODE_ROLES)
        for role in self.columns:
            if role not in roles:
                raise InputError(
                    f"No column has the role {role!r}.{suggestion(role, roles)} "
                    f"The roles are {', '.join(roles)}."
                )
        for name, text in self.blank.items():
            if text.strip().casefold() != DROP and not _is_amount(text):
                raise InputError(
                    f"A blank {name!r} cannot be {text!r}; use a number >= 0 or {DROP}."
                )
        if self.cv is not None and not 0 <= self.cv < math.inf:
            raise InputError(f"cv is {self.cv:g}; use a share of the mean >= 0: 0.3 is 30 %.")
        if self.unlimited is not None and not self.unlimited >= 0:
            raise InputError(f"unlimited is {self.unlimited:g}; use a capacity such as 999999.")
        if self.node_cost is not None and not 0 <= self.node_cost < math.inf:
            raise InputError(f"The cost of a junction is {self.node_cost:g}; use a number >= 0.")
        if self.snap is not None and not 0 <= self.snap < 1e100:
            raise InputError(f"snap is {self.snap:g}; use a distance >= 0, in metres on a map.")
        if self.decimal not in (None, *DECIMALS):
            raise InputError(f"The decimal mark {self.decimal!r} is unknown; use point or comma.")
        if self.covariance and self.cv is not None:
            raise InputError("A covariance matrix gives every sd; leave out the share of the mean.")
        if self.covariance and (self.exposures or self.factor_covariance):
            raise InputError("Give a covariance matrix or factor exposures, but not both.")


def names_of(names: str | Iterable[str] | None) -> tuple[str, ...] | None:
    """One name or several, as text."""
    if names is None:
        return None
    several = isinstance(names, Iterable) and not isinstance(names, str)
    return tuple(map(str, names)) if several else (str(names),)


def texts_of(rules: Mapping[str, str | float | None] | None) -> dict[str, str]:
    """Rules as the command line would give them."""
    return {key: "" if rule is None else str(rule) for key, rule in (rules or {}).items()}


def _is_amount(text: str) -> bool:
    try:
        return float(text) >= 0
    except ValueError:
        return False
