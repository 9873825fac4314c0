"""One self-contained HTML page that records a plan."""
