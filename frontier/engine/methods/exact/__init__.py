"""Our own method, which proves each point optimal."""
