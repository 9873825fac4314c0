"""The geometry of a network's map, which the canvas and the report share.

`lines` gives the nodes and arcs in a plane, a `View` turns that plane into pixels, and `outlines`
gives the coasts, borders and rivers in a view.
"""
