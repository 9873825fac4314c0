"""The search for plans with a low simulated quantile. It proves nothing."""
