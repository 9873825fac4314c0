"""Our solver against what an analyst would otherwise run: ``python -m benchmarks.speed``."""
