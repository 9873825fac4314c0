"""How large a file may be. Each limit is far above real use."""

from frontier.model.errors import InputError

MOST = {
    "bytes": 500_000_000,
    "bytes when unpacked": 1_000_000_000,
    "files in an archive": 10_000,
    "rows": 2_000_000,
    "columns": 20_000,
    "cells": 50_000_000,
    "factors": 10_000,
    "factor loadings": 100_000_000,
    "levels of nesting": 64,
}


def check(name: str, count: int, what: str) -> None:
    """Refuse the file `name` if `count` is past the limit on `what`, a key of `MOST`."""
    if count > MOST[what]:
        raise InputError(
            f"{name} is past the limit of {MOST[what]:,} {what}. "
            "Leave out what the study does not need, and save it again."
        )


def check_table(name: str, rows: int, columns: int) -> None:
    """Refuse a table that is too long, too wide or too large."""
    check(name, rows, "rows")
    check(name, columns, "columns")
    check(name, rows * columns, "cells")


def check_factors(name: str, arcs: int, factors: int) -> None:
    """Refuse a matrix of loadings that is too large, before it is made."""
    check(name, factors, "factors")
    check(name, arcs * factors, "factor loadings")
