"""One module a file format. Each makes a `Document` and interprets no column."""
