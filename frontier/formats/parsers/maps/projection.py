"""From a file's own coordinate system to longitude and latitude, through PROJ."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from frontier.formats.common.notes import Notes, quoted
from frontier.formats.common.table import Shape
from frontier.model.arrays import Floats

WGS84 = "EPSG:4326"
# These lie within a few metres of WGS 84, and need no PROJ.
_DEGREES = re.compile(
    r"(EPSG:(4326|4269|4258|4283|4979)|OGC:CRS8[34]h?)\Z"
    r'|GEOGCS\["(GCS_WGS_1984|WGS 84)"|\+proj=longlat .*\+datum=WGS84'
)
_CODE = re.compile(
    r"(?:\+?init=|urn:ogc:def:crs:|https?://www\.opengis\.net/def/crs/)?"
    r"(?:(EPSG|ESRI|OGC|IGNF)[:/ ](?:[\d.]*[:/])?(\w+)|(\d+))(?: \+(?:no_defs|type=crs))*",
    re.IGNORECASE,
)
# A definition can make PROJ open files and addresses, through grids, init files and pipelines.
# So PROJ sees only definitions that are made of these words, none of which names anything.
_PARAMETER = re.compile(
    r"\+(proj=(?!pipeline)\w+|(datum|ellps|units|vunits|pm|axis|type)=[\w-]+|nadgrids=@null"
    r"|(zone|lat_\w+|lon_\w+|lonc|[xyk]_0|[abfkR]|rf|alpha|gamma|to_meter|towgs84)=[-+\d.,eE]+"
    r"|south|no_defs|wktext|no_uoff|over)"
)
_KEYWORDS = """PROJCS GEOGCS DATUM SPHEROID PRIMEM UNIT PROJECTION PARAMETER AXIS AUTHORITY TOWGS84
    COMPD_CS VERT_CS VERT_DATUM VERTCS VDATUM PROJCRS GEOGCRS GEODCRS BASEGEOGCRS BASEGEODCRS
    ELLIPSOID LENGTHUNIT ANGLEUNIT SCALEUNIT CONVERSION METHOD CS ORDER ID USAGE SCOPE AREA BBOX
    ENSEMBLE MEMBER ENSEMBLEACCURACY MERIDIAN COMPOUNDCRS VERTCRS DYNAMIC FRAMEEPOCH"""
_QUOTED = re.compile(r'"[^"]*"')
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["(EPSG|ESRI)", ?"?(\d+)"?\]\s*\]\Z')


def to_degrees(
    name: str, crs: str, shapes: Sequence[Shape], notes: Notes
) -> tuple[Sequence[Shape], bool]:
    """The `shapes` of the file `name` in longitude and latitude if possible, and whether they are.

    `crs` is an authority's code, WKT or a PROJ string; or empty, if the file does not say.
    """
    spots = np.array([point[:2] for shape in shapes for path in shape for point in path])
    if not len(spots):
        return shapes, False
    moved = spots_in_degrees(name, crs, spots, notes)
    if moved is None or moved is spots:
        return shapes, moved is not None
    fresh = zip(moved[:, 0].tolist(), moved[:, 1].tolist(), strict=True)
    return [tuple([next(fresh) + p[2:] for p in path] for path in shape) for shape in shapes], True


def spots_in_degrees(name: str, crs: str, spots: Floats, notes: Notes) -> Floats | None:
    """Rows of (x, y) as longitude and latitude: `spots` itself if they are; None if unknown."""
    in_range = bool((np.abs(spots) <= (180, 90)).all())
    if not crs.strip():
        if not (in_range and _look_like_degrees(spots)):
            return None
        notes.assumptions.append(
            f"{name} names no coordinate system. Its coordinates look like longitude and "
            "latitude, and are taken as such."
        )
        return spots
    definition = _safe(crs.strip())
    if definition and _DEGREES.match(definition):
        if in_range:
            return spots
        if (np.abs(spots - (180, 0)) <= (180, 90)).all():  # Pacific maps run from 0° to 360°.
            return spots - np.outer(spots[:, 0] > 180, (360, 0))
        return None
    found = _transformed(definition, spots) if definition else None
    if found is None:
        notes.assumptions.append(
            f"The coordinate system of {name}, {quoted(crs.strip())}, is not one that can be "
            "turned into longitude and latitude here, so the drawing is in plain x and y."
        )
        return None
    moved, title = found
    notes.assumptions.append(
        f"The coordinates of {name} are turned from {quoted(title)} into longitude and latitude."
    )
    return moved


def _look_like_degrees(spots: Floats) -> bool:
    """Real places are given to many decimals, or lie close together and far from (0, 0)."""
    far = np.abs(spots).min(axis=0).max()
    clustered = far > 10 and np.ptp(spots, axis=0).max() < far / 5 and (spots % 1).any()
    return bool(clustered or (far > 1 and (spots != spots.round(3)).any()))


def _safe(crs: str) -> str | None:
    """`crs` in a form that names no file and no address; None if it has no such form."""
    if code := _CODE.fullmatch(crs):
        return f"{(code[1] or 'EPSG').upper()}:{code[2] or code[3]}"
    if crs.startswith("+"):
        return crs if all(map(_PARAMETER.fullmatch, crs.split())) else None
    wkt = re.sub(r',\s*REMARK\["[^"]*"\]', "", crs)
    bare = _QUOTED.sub("", wkt)
    keywords = set(re.findall(r"(\w+)\s*\[", bare))
    plain = re.fullmatch(r"\w+\[[\w\s\[\],.+-]*\]", bare) and keywords <= set(_KEYWORDS.split())
    if plain and not re.search(r'=|"\s*PROJ[ -]', wkt, re.IGNORECASE):
        return wkt
    code = _OWN_CODE.search(wkt)
    return f"{code[1]}:{code[2]}" if code else None


def _transformed(definition: str, spots: Floats) -> tuple[Floats, str] | None:
    import pyproj

    network: Any = pyproj.network
    # With the network on, PROJ would download the grids of the most exact transformation.
    before = network.is_network_enabled()
    network.set_network_enabled(False)
    try:
        system = pyproj.CRS(definition)
        transformer = pyproj.Transformer.from_crs(system, WGS84, always_xy=True)
        moved = np.column_stack(transformer.transform(spots[:, 0].tolist(), spots[:, 1].tolist()))
    except pyproj.exceptions.ProjError:
        return None
    finally:
        network.set_network_enabled(before)
    title = definition if system.name == "unknown" else system.name
    return (moved, title) if (np.abs(moved) <= (180, 90)).all() else None
