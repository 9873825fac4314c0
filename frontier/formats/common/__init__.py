"""What readers and writers share: tables of cells, options, limits and messages."""
