"""Our solver against the release and against other means: ``python -m benchmarks.speed``."""
