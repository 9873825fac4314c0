"""Formats of rows and columns: CSV and Excel, holding arcs, nodes or a matrix."""
