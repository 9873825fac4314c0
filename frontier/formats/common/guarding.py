"""Names in a CSV cell: a spreadsheet must not run them, and reading must give them back."""

import re

_FORMULA = re.compile(r"'*(?![-+]?\d+(\.\d+)?\Z)[-=+@]")
# Readers trim cells, so spaces at the ends of a name need protecting too.
_PADDED = re.compile(r"\A'*\s|\s'*\Z")


def guard(name: str) -> str:
    """Put an apostrophe before a name like ``=1+1``, and a pair around one with outer spaces."""
    if _PADDED.search(name):
        return f"'{name}'"
    return f"'{name}" if _FORMULA.match(name) else name


def unguard(cell: str) -> str:
    """Undo `guard`."""
    if not cell.startswith("'"):
        return cell
    if cell.endswith("'") and _PADDED.search(cell[1:-1]):
        return cell[1:-1]
    return cell[1:] if _FORMULA.match(cell) else cell
