"""Runs functions in other processes, here or on a Dask cluster. Knows nothing of sweeps."""
