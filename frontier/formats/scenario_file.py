"""The scenario file: one versioned JSON document that holds a whole piece of work.

Its keys follow from `ARC_FIELDS`, `NODE_FIELDS` and the dataclass fields of `Scenario`.
"""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from frontier.formats.common import limits
from frontier.formats.common.decoding import decode, parse_json, unpacked
from frontier.formats.common.notes import Notes
from frontier.formats.common.options import File
from frontier.formats.common.records import check_keys, kinds, plain, restored
from frontier.model.arrays import Floats
from frontier.model.errors import InputError
from frontier.model.fields import ARC_FIELDS, NODE_FIELDS, Field, Kind
from frontier.model.network import Network
from frontier.model.scenario import Scenario

FORMAT = "flow-frontier-scenario"

_Content = dict[str, Any]
# Each step turns the content of one version into that of the next, from version 1 on.
_UPGRADES: tuple[Callable[[_Content], _Content], ...] = (
    # Version 2 only adds keys, and each one's default is what version 1 meant.
    lambda content: content,
)
VERSION = len(_UPGRADES) + 1

_TEXTS = tuple[str, ...]
_NETWORK_KEYS = ("sources", "sinks", "zones", "nodes", "arcs", "factors")
_RECORDS = {k: kind for k, kind in kinds(Scenario).items() if k not in ("network", "pinned")}


@dataclass(frozen=True, slots=True)
class _Factor:
    """The arcs that a factor touches, as positions, and its loading on each."""

    name: str
    arcs: tuple[int, ...]
    loadings: tuple[float, ...]


def dumps(scenario: Scenario) -> bytes:
    """The file's content: strict JSON in UTF-8, with one key a line."""
    content = {"format": FORMAT, "version": VERSION} | _records(scenario)
    content |= _network_content(scenario.network)
    if pinned := scenario.pinned:
        same = pinned.network == scenario.network
        content["pinned"] = _records(pinned) | ({} if same else _network_content(pinned.network))
    return (_laid_out(content, "") + "\n").encode(errors="backslashreplace")


def loads(data: bytes, name: str = "The scenario") -> Scenario:
    """The scenario in `data`. `name` is the file's, for messages."""
    return from_json(parse_json(name, decode(unpacked(File(name, data)), None, Notes())), name)


def from_json(content: Any, name: str) -> Scenario:
    """The scenario in parsed JSON, of this version or any earlier one."""
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(f'{name} is JSON, but no scenario (with "format": "{FORMAT}").')
    version = content.get("version")
    if isinstance(version, int | float) and version > VERSION:
        raise InputError(
            f"{name} was saved by a newer Flow Frontier (file version {version}; this one reads "
            f"up to version {VERSION}). Update Flow Frontier to open it."
        )
    try:
        if version is True or version not in range(1, VERSION + 1):
            raise InputError(f"version should be 1 to {VERSION}.")
        for upgrade in _UPGRADES[int(content["version"]) - 1 :]:
            content = upgrade(content)
        check_keys(content, ("format", "version", *_RECORDS, *_NETWORK_KEYS, "pinned"), (), "")
        network = _network(content, "", name)
        return _scenario(content, "", network, _pinned(content.get("pinned"), network, name))
    except (InputError, OverflowError) as error:
        cause = str(error) + "." * isinstance(error, OverflowError)
        raise InputError(
            f"{name} is a damaged scenario: {cause} Mend it, or go back to an earlier copy."
        ) from None


def _records(scenario: Scenario) -> _Content:
    return {key: plain(getattr(scenario, key), kind) for key, kind in _RECORDS.items()}


def _network_content(network: Network) -> _Content:
    nodes: _Content = {"name": network.nodes}
    if network.coordinates is not None:
        x, y = map(_amounts, network.coordinates.T)
        nodes |= {"x": x, "y": y, "geographic": network.geographic}
    arcs = {"id": network.ids, "tail": network.tail, "head": network.head}
    return {
        "sources": network.sources,
        "sinks": network.sinks,
        "zones": network.zones,
        "nodes": nodes | _columns(network, NODE_FIELDS),
        "arcs": arcs | _columns(network, ARC_FIELDS),
        "factors": [
            {"name": name, "arcs": np.flatnonzero(c).tolist(), "loadings": c[c != 0].tolist()}
            for name, c in zip(network.factors, network.loadings.T, strict=True)
        ],
    }


def _columns(network: Network, group: Iterable[Field]) -> _Content:
    """The fields that are in use, by column name."""
    used = (field for field in group if field.always or network.has(field.attribute))
    columns = {field.column: getattr(network, field.attribute) for field in used}
    return {k: v if isinstance(v, tuple) else _amounts(v) for k, v in columns.items()}


def _amounts(values: Floats) -> list[Any]:
    """A blank is null, and unlimited is "inf"."""
    if np.isfinite(values).all():
        return values.tolist()
    return [None if v != v else "inf" if v == math.inf else v for v in values.tolist()]


def _laid_out(value: Any, indent: str) -> str:
    if not isinstance(value, dict) or not value:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    inner = indent + "  "
    lines = (f"{inner}{json.dumps(key)}: {_laid_out(item, inner)}" for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _scenario(content: _Content, at: str, network: Network, pinned: Scenario | None) -> Scenario:
    """`at` is the path of `content` in the file, for messages."""
    given = {k: restored(content[k], kind, at + k) for k, kind in _RECORDS.items() if k in content}
    if not given.get("name"):
        given.pop("name", None)
    return Scenario(network, pinned=pinned, **given)


def _pinned(content: Any, network: Network, name: str) -> Scenario | None:
    """The version to compare with. Unless it has a network of its own, it shares `network`."""
    if content is None:
        return None
    check_keys(content, (*_RECORDS, *_NETWORK_KEYS), (), "pinned")
    if any(key in content for key in _NETWORK_KEYS):
        network = _network(content, "pinned.", name)
    return _scenario(content, "pinned.", network, None)


def _network(content: _Content, at: str, name: str) -> Network:
    check_keys(content, content, ("sources", "sinks", "nodes", "arcs"), at.rstrip("."))
    arcs, nodes, ends = content["arcs"], content["nodes"], ("id", "tail", "head")
    values = _fields(arcs, ARC_FIELDS, ends, (), f"{at}arcs")
    values |= _fields(nodes, NODE_FIELDS, ("name",), ("x", "y", "geographic"), f"{at}nodes")
    ids, tail, head = (restored(arcs[key], _TEXTS, f"{at}arcs.{key}") for key in ends)
    every = restored(nodes["name"], _TEXTS, f"{at}nodes.name")
    limits.check(name, max(len(ids), len(every)), "rows")
    factors = restored(content.get("factors", []), tuple[_Factor, ...], f"{at}factors")
    for role in ("sources", "sinks", "zones"):
        values[role] = restored(content.get(role, []), _TEXTS, at + role)
    return Network(
        ids=ids,
        tail=tail,
        head=head,
        nodes=every,
        loadings=_loadings(factors, len(ids), at, name),
        factors=[factor.name for factor in factors],
        coordinates=_coordinates(nodes, f"{at}nodes"),
        geographic=restored(nodes.get("geographic", False), bool, f"{at}nodes.geographic"),
        **values,
    )


def _fields(
    table: Any, group: Iterable[Field], names: _TEXTS, others: _TEXTS, path: str
) -> _Content:
    """`Network`'s arguments for the fields in `table`, which needs `names` and allows `others`."""
    by_column = {field.column: field for field in group}
    always = (column for column, field in by_column.items() if field.always)
    check_keys(table, (*names, *others, *by_column), (*names, *always), path)
    return {
        field.attribute: _column(table[column], field, f"{path}.{column}")
        for column, field in by_column.items()
        if column in table
    }


def _column(content: Any, field: Field, path: str) -> Any:
    if field.kind in (Kind.AMOUNT, Kind.CHANCE):
        return _numbers(content, path, blanks=field.may_be_blank)
    if field.kind is Kind.LINE:
        if not isinstance(content, list):
            raise InputError(f"{path} should be a list.")
        return content  # The network checks each point.
    return restored(content, _TEXTS if field.kind is Kind.TEXT else tuple[bool, ...], path)


def _numbers(content: Any, path: str, *, blanks: bool) -> Floats:
    usual = (int, float, type(None)) if blanks else (int, float)
    if not (isinstance(content, list) and all(type(v) in usual or v == "inf" for v in content)):
        content = restored(content, tuple[float | None, ...] if blanks else tuple[float, ...], path)
    return np.array([math.inf if v == "inf" else v for v in content], dtype=np.float64)


def _coordinates(nodes: Mapping[str, Any], path: str) -> Floats | None:
    if "x" not in nodes and "y" not in nodes:
        return None
    x, y = (_numbers(nodes.get(axis, []), f"{path}.{axis}", blanks=True) for axis in "xy")
    if not len(x) == len(y) == len(nodes["name"]):
        raise InputError(f"{path}.x and {path}.y need one entry a node.")
    return np.column_stack([x, y])


def _loadings(factors: tuple[_Factor, ...], count: int, at: str, name: str) -> Floats:
    limits.check_factors(name, count, len(factors))
    loadings = np.zeros((count, len(factors)))
    for position, factor in enumerate(factors):
        arcs = list(factor.arcs)
        valid = len(set(arcs)) == len(arcs) == len(factor.loadings)
        if not valid or not 0 <= min(arcs, default=0) <= max(arcs, default=0) < max(count, 1):
            raise InputError(
                f"{at}factors[{position}] needs one loading for each of its arcs, which are "
                f"different positions from 0 to {count - 1}."
            )
        loadings[arcs[:count], position] = factor.loadings[:count]
    return loadings
