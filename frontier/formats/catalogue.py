"""The table of formats. Detection, messages, the dashboard and `write` all follow from it."""

import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

from frontier.formats import scenario_file
from frontier.formats.common import archives
from frontier.formats.common.source import Source
from frontier.formats.common.table import Document, Table
from frontier.formats.export import exports
from frontier.formats.parsers import numbered
from frontier.formats.parsers.graphs import edge_list, gml, graphml, node_link
from frontier.formats.parsers.maps import geojson, geopackage, kml, shapefile
from frontier.formats.parsers.tables import delimited, excel
from frontier.model.scenario import Scenario

Sign = Callable[[Source], bool]


@dataclass(frozen=True, slots=True)
class Format:
    """A kind of file.

    Attributes
    ----------
    name
        What messages call it.
    suffixes
        Its usual suffixes, with spaces between. They decide only where no format's `sign` fits.
    sign
        Whether a file's content shows it to be of this format.
    parse, parse_nodes
        The parser of a network, and that of a second file of nodes.
    parts
        The suffixes of the files beside it that belong to it.
    write
        The bytes of a scenario in this format, for a path that ends in the first suffix.
    by_name
        Whether a suffix alone shows the format, since a file may well lack the sign.
    convert
        For a format that is only recognised: how to turn it into one that is read.
    """

    name: str
    suffixes: str
    sign: Sign
    parse: Callable[[Source], Document | Scenario] | None = None
    _: KW_ONLY
    parse_nodes: Callable[[Source], Table] | None = None
    parts: tuple[str, ...] = ()
    write: Callable[[Scenario], bytes] | None = None
    by_name: bool = False
    convert: str = ""


def _starts(*marks: bytes) -> Sign:
    return lambda source: source.file.data.startswith(marks)


def _line(pattern: str) -> Sign:
    flags = re.IGNORECASE | re.MULTILINE
    return lambda source: bool(re.search(rf"^[ \t]*(?:{pattern})", source.start, flags))


def _root(*tags: str) -> Sign:
    return lambda source: source.root in tags


def _member(pattern: str) -> Sign:
    return lambda source: any(re.search(pattern, path) for path in source.members)


def _scenario(source: Source) -> Scenario:
    return scenario_file.from_json(source.json, source.name)


def _is_scenario(source: Source) -> bool:
    return isinstance(source.json, dict) and source.json.get("format") == scenario_file.FORMAT


def _unread(name: str, suffixes: str, sign: Sign, convert: str) -> Format:
    return Format(name, suffixes, sign, convert=convert)


_SAVE_AS_XLSX = "Open it in a spreadsheet, and save it as a plain .xlsx workbook or as CSV"
_BY_QGIS = "Open it in QGIS, and export the layer of lines as a GeoPackage"
_BY_OSMNX = "load the .osm file with OSMnx's graph_from_xml, and write it with save_graphml"

# The first format whose sign fits is taken, so those that are not text come first.
ZIP = Format(
    "a zip archive of these, or of a GMNS folder", ".zip", lambda s: archives.is_zip(s.file)
)
CSV = Format(
    "CSV (arcs, WKT lines or an adjacency matrix)", ".csv .tsv .txt", lambda _: False,
    delimited.parse, parse_nodes=delimited.parse_nodes, parts=(".prj",), write=exports.arcs_csv,
)  # fmt: skip
FORMATS = (
    CSV,
    Format("Excel (.xlsx)", ".xlsx .xlsm", excel.recognises, excel.parse,
           parse_nodes=excel.parse_nodes),
    Format("Shapefile", ".shp", shapefile.recognises, shapefile.parse,
           parse_nodes=shapefile.parse_nodes, parts=shapefile.PARTS),
    Format("GeoPackage", ".gpkg", geopackage.recognises, geopackage.parse,
           parse_nodes=geopackage.parse_nodes),
    _unread("an old .xls workbook, or one with a password", ".xls", _starts(b"\xd0\xcf\x11\xe0"),
            _SAVE_AS_XLSX),
    _unread("a binary .xlsb workbook", ".xlsb", _member(r"workbook\.bin$"), _SAVE_AS_XLSX),
    _unread("an OpenDocument file", ".ods", _member(r"^META-INF/manifest\.xml$"), _SAVE_AS_XLSX),
    _unread("an Apple Numbers file", ".numbers", _member(r"\.iwa$"),
            "In Numbers, export it to Excel or CSV"),
    _unread("an Esri file geodatabase", ".gdbtable", _member(r"\.gdbtable$"), _BY_QGIS),
    _unread("an OpenStreetMap PBF file", ".pbf", lambda s: b"OSMHeader" in s.file.data[:20],
            f"Run 'osmium cat FILE -o roads.osm', {_BY_OSMNX}"),
    _unread("an SQLite or SpatiaLite database", ".sqlite", _starts(b"SQLite format"), _BY_QGIS),
    _unread("a FlatGeobuf file", ".fgb", _starts(b"fgb\x03"), _BY_QGIS),
    _unread("a Parquet file", ".parquet", _starts(b"PAR1"),
            "Load it with pandas or GeoPandas, and write it with to_csv"),
    _unread("a MATLAB or MATPOWER data file", ".mat", _starts(b"MATLAB "),
            "In MATLAB, save the table of branches or the matrix with writetable, as CSV"),
    _unread("a Python pickle, which could run any code", ".pickle .pkl .gpickle",
            _starts(b"\x80\x04\x95", b"\x80\x05\x95"),
            "If you trust it, load it in Python and write it with NetworkX's write_graphml"),
    _unread("a PDF file or a picture", ".pdf .png .jpg",
            _starts(b"%PDF", b"\x89PNG", b"\xff\xd8\xff"),
            "Type the arcs into a table with the columns from, to and capacity"),
    _unread("a 7z or RAR archive", ".7z .rar", _starts(b"7z\xbc\xaf", b"Rar!\x1a"),
            "Unpack it, and give the files themselves"),
    Format("KML or KMZ", ".kml .kmz", kml.recognises, kml.parse, parse_nodes=kml.parse_nodes),
    ZIP,
    Format("a saved scenario", ".json", _is_scenario, _scenario, write=scenario_file.dumps),
    Format("GeoJSON", ".geojson", geojson.recognises, geojson.parse,
           parse_nodes=geojson.parse_nodes),
    Format("node-link JSON", ".cyjs", node_link.recognises, node_link.parse),
    _unread("a TopoJSON file", ".topojson", lambda s: "objects" in (s.json or ()), _BY_QGIS),
    Format("GraphML", ".graphml .xml", _root("graphml"), graphml.parse, write=exports.graphml),
    _unread("a GEXF file", ".gexf", _root("gexf"),
            "In Gephi, export the graph as GraphML; or use NetworkX's read_gexf and write_graphml"),
    _unread("a MATSim network", "", _root("network"),
            "Save its links as CSV, with the columns id, from, to and capacity; the Python package "
            "matsim-tools gives that table with read_network"),
    _unread("a SUMO network", "", _root("net"),
            "Run SUMO's net2geojson.py on it, or xml2csv.py on its plain edge file"),
    _unread("an OpenStreetMap XML file", ".osm", _root("osm"), f"To get its streets, {_BY_OSMNX}"),
    _unread("a map in Geography Markup Language or GPX", ".gpx", _root("FeatureCollection", "gpx"),
            _BY_QGIS),
    _unread("a GDAL virtual file, which only names other files", ".vrt", _root("OGRVRTDataSource"),
            "Give those files themselves"),
    _unread("an Excel 2003 XML workbook or a web page", ".html", _root("Workbook", "html", "table"),
            _SAVE_AS_XLSX),
    Format("TNTP", ".tntp", _line(r"<(NUMBER OF \w+|END OF METADATA)>"), numbered.parse_tntp,
           parse_nodes=numbered.parse_tntp_nodes, by_name=True),
    Format("DIMACS", ".max .dimacs", _line(r"p[ \t]+(max|min|sp|edge)[ \t]+\d+[ \t]+\d+\s"),
           numbered.parse_dimacs, by_name=True),
    Format("GML", ".gml", _line(r"graph\s*\[\s"), gml.parse, by_name=True),
    _unread("a MATPOWER case", ".m", _line(r"function\s+mpc\b|mpc\.(bus|branch|baseMVA)\s*="),
            "Copy the rows of mpc.branch into a CSV file, under a first row of their names: fbus, "
            "tbus, r, x, b, rateA and so on"),
    _unread("an EPANET or SWMM input file", ".inp", _line(r"\[(TITLE|JUNCTIONS|PIPES)\]"),
            "Copy its [PIPES] or [CONDUITS] into a CSV file with the columns ID, Node1 and Node2, "
            "and add a column of capacities"),
    _unread("a Pajek file", ".net .paj", _line(r"\*(vertices[ \t]+\d|arcs\b|edges\b)"),
            "Use NetworkX's read_pajek and write_graphml, or export it from Gephi as GraphML"),
    _unread("a PTV Visum network", "", _line(r"\$VISION\b"),
            "In Visum, export the links as a Shapefile"),
    _unread("a Graphviz DOT file", ".dot .gv", _line(r"(strict +)?(di)?graph\b[^\n{,;]*\{"),
            "Use NetworkX's nx_pydot.read_dot and write_graphml"),
    _unread("a Matrix Market file", ".mtx", _line("%%MatrixMarket"),
            "Use SciPy's mmread, then NetworkX's from_scipy_sparse_array and write_graphml"),
    _unread("an adjacency list of NetworkX", ".adjlist", lambda _: False,
            "Write the graph with write_graphml instead"),
    Format("an edge list", ".edgelist .edges .ncol .el", edge_list.recognises, edge_list.parse,
           by_name=True),
)  # fmt: skip


def readable() -> str:
    """The names of the formats that are read, as part of a sentence."""
    names = [entry.name for entry in FORMATS if entry.parse]
    return f"{', '.join(names)}, or {ZIP.name}"


def by_suffix(suffix: str) -> Format | None:
    """The format that usually has this suffix."""
    return next((entry for entry in FORMATS if suffix in entry.suffixes.split()), None)


def writable() -> dict[str, Callable[[Scenario], bytes]]:
    """The writer for each suffix that has one."""
    return {entry.suffixes.split()[0]: entry.write for entry in FORMATS if entry.write}
