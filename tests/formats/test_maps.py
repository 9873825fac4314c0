"""Map formats and archives, and that no file makes a library open anything else."""

import json
import os
import random
import socketserver
import sqlite3
import struct
import subprocess
import sys
import threading
import zipfile
from io import BytesIO

import pyproj
import pytest
import shapely

from frontier import InputError, read
from frontier.formats import bundles, uploads
from frontier.formats.common import limits
from frontier.formats.common.options import File, Options
from tests.formats.samples import TNTP, arcs, says, shapefile, zipped

ROAD = [(500_000, 0), (500_500, 100), (501_000, 0)]  # In UTM zone 31, from 3° east on the equator.
UTM = pyproj.CRS(32631)


def roads(**parts):
    return shapefile("roads", [(ROAD, "s", "Łeba", 5.5)], ["from", "to", "capacity"], **parts)


def geopackage(layers, script="", definition=None):
    """`layers` maps each title to rows of a geometry and a capacity."""
    base = sqlite3.connect(":memory:")
    base.executescript(
        """PRAGMA application_id = 0x47504B47;
        CREATE TABLE gpkg_spatial_ref_sys
            (srs_id, organization, organization_coordsys_id, definition);
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);"""
    )
    system = ("NONE", 1, definition) if definition else ("EPSG", 32631, "")
    base.execute("INSERT INTO gpkg_spatial_ref_sys VALUES (9, ?, ?, ?)", system)
    for title, rows in layers.items():
        base.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 9)", [title])
        base.execute(f"CREATE TABLE '{title}' (geom, capacity, \"one way\" BOOLEAN)")
        for shape, capacity in rows:
            wkb = shape if isinstance(shape, bytes) else shapely.from_wkt(shape).wkb
            blob = b"GP\0\1" + struct.pack("<i", 9) + wkb
            base.execute(f"INSERT INTO '{title}' VALUES (?, ?, 0)", [blob, capacity])
    base.executescript(script)
    return base.serialize()


LINE = shapely.LineString(ROAD).wkt
HEX = shapely.to_wkb(shapely.set_srid(shapely.from_wkt(LINE), 32631), True, include_srid=True)


@pytest.mark.parametrize(
    "crs", [UTM.to_wkt("WKT1_ESRI"), UTM.to_wkt("WKT1_GDAL"), UTM.to_wkt()], ids=len
)
def test_a_shapefile_beside_its_parts_or_zipped_is_reprojected(put, opened, crs):
    files = roads(prj=crs)
    paths = [put(data, name.replace(".dbf", ".DBF")) for name, data in files.items()]
    archive = zipped(
        {f"a/{name}": data for name, data in files.items()} | {"__MACOSX/a/._x.shp": "x"}
    )
    for scenario in (read(paths[0]), opened(archive, "roads.zip")):
        assert arcs(scenario) == [("s", "Łeba", 5.5)]
        assert scenario.network.coordinates[0] == pytest.approx([3, 0])
        assert scenario.network.bends[0][0] == pytest.approx((3.00449, 0.000905), abs=1e-5)


def test_a_shapefiles_encoding_deleted_rows_and_missing_parts(opened):
    assert arcs(opened(zipped(roads(encoding="cp1250", cpg="1250"))))[0][1] == "Łeba"
    unmarked = zipped(roads(encoding="cp1250"))
    assert says(opened(unmarked).assumptions, "Windows-1252")
    assert arcs(opened(unmarked, encoding="cp1250"))[0][1] == "Łeba"
    two = shapefile("a", [([(0, 0), (1, 0)], 4), ([(1, 0), (2, 0)], 7)])
    start = struct.unpack_from("<H", two["a.dbf"], 8)[0]
    deleted = two["a.dbf"][:start] + b"*" + two["a.dbf"][start + 1 :]
    scenario = opened(zipped(two | {"a.dbf": deleted}))
    assert (arcs(scenario), scenario.network.coordinates[0, 0]) == ([("n1", "n2", 7)], 1)
    with pytest.raises(InputError, match=r"Add the \.dbf"):
        opened(two["a.shp"], "a.shp")
    with pytest.raises(InputError, match=r"Give the \.shp"):
        opened(two["a.dbf"], "b.dbf")
    with pytest.raises(InputError, match=r"2 shapes, but a\.dbf has 1"):
        opened(zipped(two | {"a.dbf": roads()["roads.dbf"]}))


def test_a_geopackages_layers(opened):
    data = geopackage({"rivers": [(LINE, 1)], "main roads": [(LINE, 5)]})
    assert says(opened(data).warnings, "Layer 'rivers' is read", "'main roads'")
    chosen = opened(data, sheet="Main roads")
    assert arcs(chosen, "directed") == [("n1", "n2", 5, False)]
    assert chosen.network.coordinates[0] == pytest.approx([3, 0])
    logged = data[:18] + b"\2\2" + data[20:]  # As QGIS leaves it, with a write-ahead log.
    assert opened(logged).network == opened(data).network


def test_geometry_that_would_crash_its_library_is_refused(opened):
    nested = b"\1\7\0\0\0\1\0\0\0" * 200_000 + b"\1\7\0\0\0\0\0\0\0"
    for blob in (nested, b"\1\x08\0\0\0\0\0\0\0"):
        with pytest.raises(InputError, match="feature 1 is a curve, or its geometry is damaged"):
            opened(geopackage({"roads": [(blob, 1)]}))
    deep = "GEOMETRYCOLLECTION(" * 200_000 + "POINT(0 0)" + ")" * 200_000
    assert says(opened(f"from,to,capacity,WKT\ns,t,1,{deep}\n").warnings, "not a valid geometry")


def test_a_geopackages_formulas_are_not_passed_over_silently(opened):
    formula = "ALTER TABLE a ADD status AS ('closed')"
    scenario = opened(geopackage({"a": [(LINE, 4)]}, formula))
    assert scenario.network.mean.tolist() == [4]
    assert says(scenario.warnings, "formulas", "'status'")


def test_a_geopackages_views_are_never_run(opened):
    endless = """CREATE VIEW spin AS WITH RECURSIVE r(geom) AS (SELECT 1 UNION ALL SELECT 1 FROM r)
        SELECT geom FROM r; INSERT INTO gpkg_geometry_columns VALUES ('spin', 'geom', 9);"""
    assert says(opened(geopackage({"roads": [(LINE, 5)]}, endless)).warnings, "views", "'spin'")


KML = """<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Invented</name>{}
<Folder><Placemark><name>s</name><Point><coordinates>4,52,0</coordinates></Point></Placemark></Folder>
<Placemark><name>Dyke</name>{}<MultiGeometry><LineString><coordinates>
 4,52,0 4.1, 52.2,0\t4.2,52,7</coordinates></LineString></MultiGeometry></Placemark>
<Placemark><ExtendedData><Data name="capacity"><value>2</value></Data></ExtendedData>
<LineString><coordinates>4.2,52,0 4.3,52,0</coordinates></LineString></Placemark>
<Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>0,0 1,1 1,0 0,0</coordinates>
</LinearRing></outerBoundaryIs></Polygon></Placemark></Document></kml>"""


@pytest.mark.parametrize(
    "values",
    [
        '<ExtendedData><SchemaData><SimpleData name="capacity">9</SimpleData>'
        "</SchemaData></ExtendedData>",
        "<description><![CDATA[<table><tr><td>capacity</td>\n<td>9</td></tr></table>]]></description>",
        "<description>See http://a.invalid&lt;br&gt;capacity: 9</description>",
    ],
    ids=["QGIS", "ArcGIS", "typed"],
)
def test_kml_and_kmz(opened, values):
    text = KML.format("", values)
    for content in (text, zipped({"doc.kml": text, "files/pin.png": "x"})):
        scenario = opened(content)
        assert arcs(scenario) == [("s", "n1", 9), ("n1", "n2", 2)]
        assert (scenario.network.labels[0], scenario.network.bends[0]) == ("Dyke", ((4.1, 52.2),))


@pytest.mark.parametrize(
    "text",
    [
        f'WKT,capacity\n"SRID=32631;{LINE}",5\n',
        f"geom\tcapacity\nSRID=32631;{LINE}\t5\n",
        f"the_geom,capacity\n{HEX},5\n",
        "WKT;capacity\nMULTILINESTRING Z ((3 0 1, 3.00449 0.0009 1, 3.00898 0 1));5\n",
    ],
    ids=["quoted", "tabs", "PostGIS", "degrees"],
)
def test_a_table_with_lines(opened, text):
    scenario = opened(text)
    assert (arcs(scenario), scenario.network.geographic) == ([("n1", "n2", 5)], True)
    assert scenario.network.bends[0][0] == pytest.approx((3.00449, 0.0009), abs=1e-5)


def test_a_zipped_gmns_folder(opened):
    folder = {
        "link.csv": "link_id,from_node_id,to_node_id,geometry_id,capacity,lanes\n7,2,1,g,900,2\n",
        "node.csv": "node_id,x_coord,y_coord\n1,500000,0\n2,501000,0\n",
        "geometry.csv": "geometry_id,geometry\n"
        'g,"LINESTRING(500000 0,500200 9,500700 9,501000 0)"\n',
        "config.csv": "dataset_name,crs\nInvented,32631\n",
        "link_tod.csv": "link_tod_id,link_id,lanes\n1,7,1\n",
        "movement.csv": "mvmt_id,node_id\n",
    }
    scenario = opened(zipped({f"city/{name}": text for name, text in folder.items()}), "city.zip")
    network = scenario.network
    assert (arcs(scenario), network.geographic) == ([("2", "1", 1800)], True)
    assert network.coordinates[network.nodes.index("1")] == pytest.approx([3, 0])
    assert network.bends[0][0][0] > network.bends[0][1][0] > 3
    assert says(scenario.warnings, "link_tod.csv", "not used")


def uses(**files):
    return bundles.parse(
        [File(name.replace("_", "."), text.encode()) for name, text in files.items()]
    ).uses


ARCS = "from,to,capacity\ns,a,1\na,t,1\n"


@pytest.mark.parametrize(
    "nodes",
    [
        "id,lon,lat\ns,1,2\n",
        "Town,East,North\ns,1,2\na,3,4\n",
        "s 1 2\na 3 4\n",
        "node,node_cost\na,2\n",
    ],
)
def test_a_file_of_nodes_never_replaces_the_network(nodes):
    expected = {"a.csv": "arcs", "b.csv": "nodes"}
    assert uses(a_csv=ARCS, b_csv=nodes) == uses(b_csv=nodes, a_csv=ARCS) == expected


def test_other_files_that_come_together():
    assert uses(a_tntp=TNTP, b_tntp="1 0 0\n2 3 4\n") == {"a.tntp": "arcs", "b.tntp": "nodes"}
    assert uses(a_csv="P,Q,n\ns,t,1\n", b_csv="id,x,y\ns,1,2\n") == {
        "a.csv": "arcs",
        "b.csv": "nodes",
    }
    assert uses(a_csv=ARCS, q_csv=",u,v\nu,4,1\nv,1,9\n")["q.csv"] == "not used"
    assert uses(a_csv=ARCS, b_csv="id,x,y\nfar,1,2\n")["b.csv"] == "not used"
    assert uses(a_csv=ARCS, b_csv=ARCS) == {"b.csv": "arcs", "a.csv": "not used"}


def test_one_of_an_archives_networks_is_chosen(opened):
    archive = zipped(
        {"README.txt": "Roads, and rails", "a.csv": ARCS, "b.csv": ARCS.replace("1", "2")}
    )
    assert says(opened(archive).warnings, "'a.csv' is read, and not 'b.csv'")
    assert arcs(opened(archive, sheet="b"))[0] == ("s", "a", 2)


def test_an_upload_is_asked_everything_at_once_and_can_be_seen_meanwhile():
    file = File("a.csv", b"from;to;cost;sd\ns;t;;1.234\ns;t;2;1\n")
    outline = uploads.outline([file], None, None, None, None)
    draft = uploads.draft(outline.packed, outline.name, Options())
    asked = {(question.option, question.subject) for question in draft.questions}
    assert asked == {("column", "mean"), ("blank", "cost"), ("decimal", "")}
    assert draft.scenario.network.nodes == ("s", "t")


@pytest.mark.parametrize(
    ("column", "cell", "stated"),
    [("highway", "primary", True), ("other_tags", "", True), ("width", "7", False)],
)
def test_the_page_asks_for_directions_only_where_the_reader_finds_none(column, cell, stated):
    file = File("a.csv", f"from,to,capacity,osm_id,{column}\ns,t,5,1,{cell}\n".encode())
    outline = uploads.outline([file], None, None, None, None)
    network = uploads.draft(outline.packed, outline.name, Options()).scenario.network
    assert (outline.directed, network.directed.tolist()) == (stated, [not stated])


SOUND = {
    "a.shp": roads(prj=UTM.to_wkt("WKT1_ESRI"), cpg="UTF-8"),
    "a.gpkg": {"a.gpkg": geopackage({"roads": [(LINE, 5)], "towns": [("POINT (500000 0)", 1)]})},
    "a.kml": {"a.kml": KML.format("", "<description>capacity: 1</description>").encode()},
    "a.csv": {"a.csv": f'WKT,capacity\n"{LINE}",5\n{HEX},2\nPOINT Z (500500 100 1),\n'.encode()},
    "a.json": {"a.json": b'{"nodes": [{"id": 1}], "links": [{"from": 1, "to": [2], "cap": 3}]}'},
    "a.edges": {"a.edges": b"s a {'capacity': 1, 'k': 'x'}\na t {'capacity': 2}\n"},
    "a.tsv": {"a.tsv": b"\ts\ta\tt\ns\t0\t9\t1\na\t0\t0\t4\nt\t0\t2\t0\n"},
}


@pytest.mark.parametrize("kind", SOUND)
def test_a_damaged_file_is_read_or_refused(opened, kind):
    files, chance = SOUND[kind], random.Random(kind)
    assert opened(zipped(files), join=True, snap=1).network.ids
    for _ in range(int(os.environ.get("EXAMPLES", "40"))):
        name = chance.choice(list(files))
        data = bytearray(files[name])
        filled = [at for at, byte in enumerate(data) if byte or len(data) < 1000]
        for at in chance.sample(filled, chance.randint(1, 3)):
            data[at] = chance.choice([0, 255, *b'019-,"( \n', data[chance.choice(filled)]])
        cut = chance.choice([None, None, None, chance.randrange(len(data))])
        try:
            opened(zipped(files | {name: bytes(data[:cut])}), join=True, snap=1)
        except InputError as error:
            assert str(error).endswith((".", "?"))


def test_the_limits_hold_for_archives(opened, monkeypatch):
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_BZIP2) as archive:
        archive.writestr("a.csv", ARCS)
    with pytest.raises(InputError, match="unusual kind of compression"):
        opened(stream.getvalue())
    with pytest.raises(InputError, match="archive inside an archive"):
        opened(zipped({"a.zip": zipped({"a.csv": ARCS})}))
    monkeypatch.setitem(limits.MOST, "bytes when unpacked", 3000)
    kmz = zipped({"doc.kml": " " * 2000})
    wide = geopackage({"a": [(LINE, 1)] * 9}, f"ALTER TABLE a ADD note DEFAULT '{'x' * 999}'")
    for content in (zipped({"a.shp": bytes(4000)}), zipped({"a.kmz": kmz, "b.kmz": kmz}), wide):
        with pytest.raises(InputError, match="limit of 3,000 bytes when unpacked"):
            opened(content)
    monkeypatch.setitem(limits.MOST, "rows", 1)
    for content in (geopackage({"a": [(LINE, 1)] * 2}), zipped(shapefile("a", [(ROAD, 1)] * 2))):
        with pytest.raises(InputError, match="limit of 1 rows"):
            opened(content)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_no_file_opens_another_file_or_an_address(tmp_path, put):
    """Opening the pipe would hang the reader, and the mock counts its callers."""
    os.mkfifo(pipe := tmp_path / "pipe")
    callers = []
    mock = socketserver.TCPServer(("127.0.0.1", 0), lambda *call: callers.append(call))
    threading.Thread(target=mock.serve_forever, args=(0.01,), daemon=True).start()
    address = f"http://127.0.0.1:{mock.server_address[1]}"
    utm, files = "+proj=utm +zone=31 +ellps=intl", []
    for target in (pipe, f"{address}/grid.tif"):
        bound = pyproj.CRS(f"{utm} +nadgrids=@GRID +type=crs")
        systems = [f"{utm} +nadgrids={target}", f"+init={target}:1", str(target)]
        systems += [
            text.replace("@GRID", str(target))
            for text in (bound.to_wkt(), bound.to_wkt("WKT1_GDAL"), bound.to_json())
        ]
        systems.append(UTM.to_wkt().replace("Transverse Mercator", f"PROJ tinshift file={target}"))
        files += [zipped(roads(prj=crs)) for crs in systems]
        files += [geopackage({"a": [(LINE, 1)]}, definition=crs) for crs in systems[:4]]
        link = f"<NetworkLink><Link><href>{target}</href></Link></NetworkLink>"
        kml = KML.format(link, "<description>capacity: 1</description>")
        files += [kml, f'<!DOCTYPE kml SYSTEM "{target}">{kml}']
        files.append(f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{target}">]>{KML.format("&e;", "")}')
        files.append(
            f"<OGRVRTDataSource><SrcDataSource>{target}</SrcDataSource></OGRVRTDataSource>"
        )
        feature = {
            "properties": {"capacity": 1},
            "geometry": {"type": "LineString", "coordinates": ROAD},
        }
        files.append(
            json.dumps({"crs": {"properties": {"href": str(target)}}, "features": [feature]})
        )
    # With its network on, PROJ would fetch a grid for the British National Grid.
    files.append(zipped(shapefile("a", [([(4e5, 3e5), (4e5, 4e5)], 1)], prj="EPSG:27700")))
    paths = [str(put(content, f"{number}.dat")) for number, content in enumerate(files)]
    code = """if True:
        import sys, frontier
        for path in sys.argv[1:]:
            try: print(frontier.read(path).network.geographic)
            except frontier.InputError: print("refused")"""
    environment = os.environ | {"PROJ_NETWORK": "ON", "PROJ_NETWORK_ENDPOINT": address}
    environment["PROJ_USER_WRITABLE_DIRECTORY"] = str(tmp_path)
    try:
        command = [sys.executable, "-c", code, *paths]
        said = subprocess.check_output(command, env=environment, text=True, timeout=120).split()
    finally:
        mock.shutdown()
        mock.server_close()
    assert (callers, said.count("refused"), said[-1]) == ([], 4, "True")
