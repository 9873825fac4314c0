"""A team's worth of load on a local server: ``python -m benchmarks.load``."""
