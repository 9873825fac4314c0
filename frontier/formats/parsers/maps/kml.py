"""KML and KMZ, as Google Earth, Google My Maps, QGIS and ArcGIS write them."""

import html
import re

from frontier.formats.common import archives
from frontier.formats.common.markup import XmlReader
from frontier.formats.common.notes import counted
from frontier.formats.common.source import Source, suffix_of
from frontier.formats.common.table import Cell, Document, Path, Records, Shape, Table
from frontier.formats.parsers.maps import layers
from frontier.formats.parsers.maps.geometry import shape_of, vertex
from frontier.formats.parsers.maps.projection import WGS84

# ArcGIS writes attributes only as an HTML table in the description. People type "capacity: 900".
_TABLE_ROW = re.compile(r"<t[dh]\b[^<>]*>([^<>]+)</t[dh]>\s*<td\b[^<>]*>([^<>]*)</td>", re.I)
_TYPED_ROW = re.compile(r"^([^\W\d][^:=\n]{0,40})[:=](?!//)(.*)", re.MULTILINE)
_BREAK = re.compile(r"<(br|/p|/div|/li)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*>")


def recognises(source: Source) -> bool:
    """Whether the file is KML, or an archive of KML with nothing but its pictures."""
    suffixes = set(map(suffix_of, source.members))
    if source.members:
        pictures = {".kml", ".png", ".jpg", ".jpeg", ".gif", ".xsl", ".dae"}
        return ".kml" in suffixes and (source.suffix == ".kmz" or suffixes <= pictures)
    return source.root == "kml"


def parse(source: Source) -> Document:
    """The placemarks of every folder: lines as arcs, with the points."""
    return layers.document("KML", _layer(source), source.notes)


def parse_nodes(source: Source) -> Table:
    """The points as a table of nodes."""
    return layers.node_table(_layer(source), source.notes)


def _layer(source: Source) -> layers.Layer:
    records = Records(source.name, "placemark")
    shapes: list[Shape | None] = []
    inner = [source]
    if source.members:
        files = archives.extracted(source.file, lambda path: suffix_of(path) == ".kml")
        inner = [Source(file, None, source.encoding, source.notes) for file in files]
    links = 1 - len(inner)  # A KMZ's first file links to its others, which are read.
    for each in inner:
        reader = _Reader(each.name, records, shapes)
        reader.read(each.text)
        links += reader.links
    if links > 0:
        source.notes.warnings.append(
            f"{source.name} has {counted(links, 'network link')} to other files, which are never "
            "opened. If they hold arcs, save the places themselves as KML in Google Earth."
        )
    return layers.Layer(records.table(), shapes, WGS84)


class _Reader(XmlReader):
    def __init__(self, name: str, records: Records, shapes: list[Shape | None]) -> None:
        super().__init__(name)
        self.links = 0
        self._records, self._shapes = records, shapes
        self._clear()

    def _clear(self) -> None:
        self._record: dict[str, Cell] = {}
        self._lines: list[Path] = []
        self._points: list[Path] = []
        self._path: list[tuple[float, ...]] = []
        self._others, self._key, self._description, self._raised = 0, "", "", False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "Placemark":
            self._clear()
        elif tag in ("Data", "SimpleData"):
            self._key = attributes.get("name", "").strip()
        elif tag in ("Point", "LineString", "Track"):
            self._path, self._raised = [], False
        self.links += tag == "NetworkLink"

    def end(self, tag: str, text: str) -> None:
        parent = self.tags[-1] if self.tags else ""
        if tag == "SimpleData" or (tag, parent) == ("value", "Data"):
            self._record[self._key or "value"] = text
        elif (tag, parent) == ("name", "Placemark") and text:
            self._record.setdefault("name", text)
        elif (tag, parent) == ("description", "Placemark"):
            self._description = text
        elif tag == "coordinates" and parent in ("Point", "LineString"):
            tuples = ",".join(map(str.strip, text.split(","))).split()
            self._path = [self._vertex(spot.split(",")) for spot in tuples]
        elif tag == "coord":
            self._path.append(self._vertex(text.split()))
        elif tag == "altitudeMode":
            self._raised = not text.startswith("clamp")
        elif tag in ("Point", "LineString", "Track") and self._path:
            # Without a mode that says otherwise, KML lays a line on the ground.
            path = self._path if self._raised else [point[:2] for point in self._path]
            (self._points if tag == "Point" else self._lines).append(
                path[:1] if tag == "Point" else path
            )
        elif tag in ("Polygon", "LinearRing", "Model"):
            self._others += 1
        elif tag == "Placemark":
            self._shapes.append(shape_of(self._lines, self._points, self._others))
            taken = {name.casefold() for name in self._record}
            more = _described(self._description).items()
            self._record |= {name: cell for name, cell in more if name.casefold() not in taken}
            self._records.add(len(self._shapes), self._record)

    def _vertex(self, values: list[str]) -> tuple[float, ...]:
        try:
            return vertex(values)
        except (ValueError, IndexError):
            raise self.refusal("the coordinates should be longitude,latitude; mend them") from None


def _described(description: str) -> dict[str, Cell]:
    """The attributes in a placemark's description; or else the description itself."""
    if not description:
        return {}
    text = _TAG.sub("", _BREAK.sub("\n", description))
    lines = "\n".join(map(str.strip, text.split("\n")))
    pairs = _TABLE_ROW.findall(description) or _TYPED_ROW.findall(lines) or [("description", text)]
    found = ((html.unescape(key).strip(), html.unescape(value).strip()) for key, value in pairs)
    return {key: "" if value == "<Null>" else value for key, value in found if key}
