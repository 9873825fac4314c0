"""Files in and out.

A file comes in by three steps. `bundles.parse` sorts the files that came together, and has the
parser that `catalogue` lists for the format turn their bytes into a `Document`: tables of cells,
not yet interpreted. `reading.assemble` builds the network from any document, so every format shares
one set of column rules and messages. `reading.complete` then applies the user's sources, sinks and
repairs, and warns of what looks wrong.
"""
