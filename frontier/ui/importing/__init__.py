"""The page that opens a file."""
