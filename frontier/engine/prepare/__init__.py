"""From a network to the solvers' graph, and from their cuts back to plans."""
