"""The recheck of every answer, which shares no graph code with the solvers."""
