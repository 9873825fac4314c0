"""From drawn lines to arcs.

`resolving` is the way in. Where no columns name the arcs' ends, `junctions` finds where the lines
meet, and `nearness` measures which almost do.
"""
