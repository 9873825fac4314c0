"""Plain, frozen data: networks, questions and results. Nothing here solves or reads a file."""
