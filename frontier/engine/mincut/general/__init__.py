"""The subproblem on any graph, by maximum flows."""
