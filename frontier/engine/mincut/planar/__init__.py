"""The subproblem on planar networks, where a cut is a path through the faces."""
