"""Networks and results as the bytes of a file."""
