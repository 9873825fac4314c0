"""Formats that draw their arcs as lines: GeoJSON, Shapefile, GeoPackage, KML and WKT."""
