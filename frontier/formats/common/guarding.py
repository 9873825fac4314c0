"""Names in a CSV cell: a spreadsheet must not run them, and reading must give them back."""

import re

_FORMULA = re.compile(r"'*(?![-+]?\d+(\.\d+)?\Z)[-=+@]")
# Readers trim cells, so spaces at the ends of a name need protecting too.
_PADDED = re.compile(r"\A'*\s|\s'*\Z")
# A spreadsheet that splits on semicolons or tabs does not see our quotes. For it a new cell starts
# after each of those, and after each line end.
_BREAK = r"(?<=[;\t\r\n])"
_FORMULA_AHEAD = r"""(?='*[" ]*(?![-+]?\d+(?:\.\d+)?(?:;|\Z))[-=+@])"""
_INNER_FORMULA = re.compile(_BREAK + _FORMULA_AHEAD)
_INNER_GUARD = re.compile(f"{_BREAK}'{_FORMULA_AHEAD}")
_SIGN = re.compile("[-=+@]")


def guard(name: str) -> str:
    """Put an apostrophe before ``=1+1``, also in ``a;=1+1``, and a pair around outer spaces."""
    if _SIGN.search(name):
        name = _INNER_FORMULA.sub("'", name)
    if _PADDED.search(name):
        return f"'{name}'"
    return f"'{name}" if _FORMULA.match(name) else name


def unguard(cell: str) -> str:
    """Undo `guard`."""
    if "'" not in cell:
        return cell
    if cell.startswith("'"):
        if cell.endswith("'") and _PADDED.search(cell[1:-1]):
            cell = cell[1:-1]
        elif _FORMULA.match(cell):
            cell = cell[1:]
    return _INNER_GUARD.sub("", cell)


def guard_spaces(name: str) -> str:
    """As `guard`, for a format that runs no formula: only where reading would change `name`."""
    return guard(name) if name != name.strip() or unguard(name) != name else name
