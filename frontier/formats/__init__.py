"""Files in and out.

A parser turns bytes into a `Document`: tables of cells, not yet interpreted. `building` turns any
document into a scenario, so every format shares one set of column rules, messages and warnings.
"""
