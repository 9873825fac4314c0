"""Writes the files in this folder with the real tools, from one invented network.

    pip install geopandas igraph osmnx xlsxwriter && python tests/formats/written/make.py

Its flow from Köln to t is 7.5.
"""

import zipfile
from pathlib import Path

import geopandas
import igraph
import osmnx
import xlsxwriter
from networkx import MultiDiGraph
from shapely import LineString, Point

HERE = Path(__file__).parent
PLACES = {"Köln": (6.96, 50.94), "a": (7.0, 50.97), "b": (7.02, 50.9), "t": (7.1, 50.93)}
ARCS = [("Köln", "a", 6), ("Köln", "b", 3), ("b", "a", 2), ("a", "t", 4.5), ("b", "t", 8)]


def line(tail, head):
    (x, y), (u, v) = PLACES[tail], PLACES[head]
    return LineString([(x, y), (u, y + 0.005), (u, v)])


def maps():
    roads = geopandas.GeoDataFrame(
        [{"capacity": size, "geometry": line(tail, head)} for tail, head, size in ARCS], crs=4326
    )
    points = [Point(place) for place in PLACES.values()]
    towns = geopandas.GeoDataFrame({"name": list(PLACES), "geometry": points}, crs=4326)
    with zipfile.ZipFile(HERE / "geopandas_shp.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, layer, crs in (("roads", roads, 25832), ("towns", towns, 3857)):
            layer.to_crs(crs).to_file(HERE / f"{name}.shp")
            for part in HERE.glob(f"{name}.*"):
                archive.write(part, f"export/{part.name}")
                part.unlink()
    named = roads.assign(source=[arc[0] for arc in ARCS], target=[arc[1] for arc in ARCS])
    named.to_file(HERE / "geopandas.kml", driver="KML")
    named.to_csv(HERE / "geopandas.csv")
    streets = MultiDiGraph(crs="epsg:4326")
    numbers = {name: number for number, name in enumerate(PLACES, start=1)}
    streets.add_nodes_from((numbers[name], {"x": x, "y": y}) for name, (x, y) in PLACES.items())
    for osmid, (tail, head, size) in enumerate(ARCS):
        values = {"osmid": osmid, "oneway": True, "capacity": size, "geometry": line(tail, head)}
        streets.add_edge(numbers[tail], numbers[head], **values)
    streets = osmnx.project_graph(streets)
    osmnx.save_graphml(streets, HERE / "osmnx.graphml")
    osmnx.save_graph_geopackage(streets, package := HERE / "osmnx.gpkg")
    with zipfile.ZipFile(HERE / "osmnx_gpkg.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(package, package.name)
    package.unlink()


def graphs():
    graph = igraph.Graph.TupleList(ARCS, directed=True, edge_attrs="capacity")
    graph.write_graphml(str(HERE / "igraph.graphml"))
    graph.write_gml(str(HERE / "igraph.gml"))


def workbooks():
    for name, calculated in (("xlsxwriter.xlsx", True), ("xlsxwriter_uncalculated.xlsx", False)):
        with xlsxwriter.Workbook(HERE / name) as book:
            sheet = book.add_worksheet()
            sheet.merge_range("A1:D1", "Invented roads")
            sheet.write_row(1, 0, ["from", "to", "lanes", "capacity"])
            for row, (tail, head, size) in enumerate(ARCS, start=2):
                sheet.write_row(row, 0, [tail, head, size * 2])
                sheet.write_formula(row, 3, f"=C{row + 1}/2", value=size if calculated else 0)
            sheet.merge_range("A3:A4", "Köln")


if __name__ == "__main__":
    maps()
    graphs()
    workbooks()
