"""The scenario file: one versioned JSON document that holds a whole piece of work."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from frontier.formats.common import limits
from frontier.formats.common.decoding import FORMATS, decode, parse_json, unpacked
from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.options import File
from frontier.model.arrays import Floats
from frontier.model.errors import InputError, suggestion
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings

FORMAT = "flow-frontier-scenario"
VERSION = 1

# What each key holds: a kind, a list of one kind, or an object. A key with ! must be there.
_KINDS: dict[str, tuple[type, ...]] = {
    "text": (str,),
    "text or null": (str, type(None)),
    "a number": (int, float),
    "a number or null": (int, float, type(None)),
    'a number or "inf"': (int, float),
    "a whole number": (int,),
    "true or false": (bool,),
}
_SHAPE: dict[str, Any] = {
    "format!": "text",
    "version!": "a number",
    "name": "text",
    "description": "text",
    "assumptions": ["text"],
    "warnings": ["text"],
    "settings": {
        "confidence": ["a number"],
        "omega": ["a number"],
        "risk_model": "text",
        "budgets": "text or null",
        "method": "text",
        "subproblem": "text",
        "gap": "a number",
        "time_limit": "a number or null",
        "force": ["text"],
        "forbid": ["text"],
    },
    "sources!": ["text"],
    "sinks!": ["text"],
    "zones": ["text"],
    "nodes!": {
        "name!": ["text"],
        "x": ["a number or null"],
        "y": ["a number or null"],
        "geographic": "true or false",
    },
    "arcs!": {
        "id!": ["text"],
        "tail!": ["text"],
        "head!": ["text"],
        "mean!": ['a number or "inf"'],
        "sd!": ["a number"],
        "cost!": ['a number or "inf"'],
        "directed!": ["true or false"],
    },
    "factors": [{"name!": "text", "arcs!": ["a whole number"], "loadings!": ["a number"]}],
}


def dumps(scenario: Scenario) -> bytes:
    """The file's content: strict JSON in UTF-8, with one key a line."""
    network = scenario.network
    nodes: dict[str, Any] = {"name": network.nodes}
    if network.coordinates is not None:
        x, y = ([None if v != v else v for v in axis] for axis in network.coordinates.T.tolist())
        nodes |= {"x": x, "y": y, "geographic": network.geographic}
    content = {
        "format": FORMAT,
        "version": VERSION,
        "name": scenario.name,
        "description": scenario.description,
        "assumptions": scenario.assumptions,
        "warnings": scenario.warnings,
        "settings": asdict(scenario.settings),
        "sources": network.sources,
        "sinks": network.sinks,
        "zones": network.zones,
        "nodes": nodes,
        "arcs": {
            "id": network.ids,
            "tail": network.tail,
            "head": network.head,
            "mean": _with_inf(network.mean),
            "sd": network.sd.tolist(),
            "cost": _with_inf(network.cost),
            "directed": network.directed.tolist(),
        },
        "factors": [
            {"name": name, "arcs": np.flatnonzero(c).tolist(), "loadings": c[c != 0].tolist()}
            for name, c in zip(network.factors, network.loadings.T, strict=True)
        ],
    }
    return (_laid_out(content, "") + "\n").encode(errors="backslashreplace")


def loads(data: bytes, name: str = "The scenario") -> Scenario:
    """The scenario in `data`. `name` is the file's, for messages."""
    return from_json(parse_json(name, decode(unpacked(File(name, data)), None, Notes())), name)


def from_json(content: Any, name: str) -> Scenario:
    """The scenario in parsed JSON."""
    if not isinstance(content, dict) or content.get("format") != FORMAT:
        raise InputError(
            f'{name} is JSON, but neither GeoJSON nor a scenario (with "format": "{FORMAT}"). '
            f"Give {FORMATS}."
        )
    version = content.get("version")
    if isinstance(version, int | float) and version > VERSION:
        raise InputError(
            f"{name} was saved by a newer Flow Frontier (file version {version}; this one reads "
            f"version {VERSION}). Update Flow Frontier to open it."
        )
    try:
        _check(content, _SHAPE, "")
        if version != VERSION:
            raise InputError(f"version should be {VERSION}.")
        return _scenario(content, name)
    except (InputError, OverflowError) as error:
        cause = str(error) + "." * isinstance(error, OverflowError)
        raise InputError(
            f"{name} is a damaged scenario: {cause} Mend it, or go back to an earlier copy."
        ) from None


def _with_inf(values: Floats) -> list[float | str]:
    return ["inf" if value == math.inf else value for value in values.tolist()]


def _laid_out(value: Any, indent: str) -> str:
    if not isinstance(value, dict):
        # NumPy's whole numbers, which a caller may have put in the settings, become floats.
        return json.dumps(value, ensure_ascii=False, allow_nan=False, default=float)
    lines = (f'{indent}  "{key}": {_laid_out(item, indent + "  ")}' for key, item in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _check(value: Any, shape: Any, path: str) -> None:
    if isinstance(shape, dict):
        _check_object(value, shape, path)
    elif isinstance(shape, list):
        if not isinstance(value, list):
            raise InputError(f"{path} should be a list.")
        if isinstance(shape[0], dict) or not set(map(type, value)) <= set(_KINDS[shape[0]]):
            for position, item in enumerate(value):
                _check(item, shape[0], f"{path}[{position}]")
    elif type(value) not in _KINDS[shape] and not (value == "inf" and "inf" in shape):
        raise InputError(f"{path} is {quoted(json.dumps(value))}, but should be {shape}.")


def _check_object(value: Any, shape: Mapping[str, Any], path: str) -> None:
    if not isinstance(value, dict):
        raise InputError(f"{path} should be an object.")
    inside, keys = path and f"{path}.", {key.removesuffix("!"): key for key in shape}
    for key in value:
        if key not in keys:
            raise InputError(f"{quoted(inside + key)} is no known key.{suggestion(key, keys)}")
    for key, marked in keys.items():
        if key in value:
            _check(value[key], shape[marked], inside + key)
        elif marked != key:
            raise InputError(f"{inside}{key} is missing.")


def _scenario(content: Mapping[str, Any], name: str) -> Scenario:
    arcs, nodes = content["arcs"], content["nodes"]
    limits.check(name, max(len(arcs["id"]), len(nodes["name"])), "rows")
    coordinates = None
    if "x" in nodes or "y" in nodes:
        if not len(nodes.get("x", ())) == len(nodes.get("y", ())) == len(nodes["name"]):
            raise InputError("nodes.x and nodes.y need one entry a node.")
        coordinates = np.array([nodes["x"], nodes["y"]], dtype=np.float64).T
    factors = content.get("factors", [])
    network = Network(
        ids=arcs["id"],
        tail=arcs["tail"],
        head=arcs["head"],
        mean=[float(value) for value in arcs["mean"]],
        sd=arcs["sd"],
        cost=[float(value) for value in arcs["cost"]],
        directed=arcs["directed"],
        loadings=_loadings(factors, len(arcs["id"]), name),
        factors=[factor["name"] for factor in factors],
        sources=content["sources"],
        sinks=content["sinks"],
        zones=content.get("zones", ()),
        nodes=nodes["name"],
        coordinates=coordinates,
        geographic=nodes.get("geographic", False),
    )
    given = content.get("settings", {}).items()
    settings: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in given}
    return Scenario(
        network,
        Settings(**settings),
        content.get("name") or "Untitled",
        content.get("description", ""),
        tuple(content.get("assumptions", ())),
        tuple(content.get("warnings", ())),
    )


def _loadings(factors: list[dict[str, Any]], count: int, name: str) -> Floats:
    limits.check_factors(name, count, len(factors))
    loadings = np.zeros((count, len(factors)))
    for position, factor in enumerate(factors):
        arcs = factor["arcs"]
        valid = len(set(arcs)) == len(arcs) == len(factor["loadings"])
        if not valid or not 0 <= min(arcs, default=0) <= max(arcs, default=0) < max(count, 1):
            raise InputError(
                f"factors[{position}] needs one loading for each of its arcs, which are different "
                f"positions from 0 to {count - 1}."
            )
        loadings[arcs[:count], position] = factor["loadings"][:count]
    return loadings
