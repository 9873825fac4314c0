"""The errors that callers are meant to catch."""

from collections.abc import Iterable
from difflib import get_close_matches
from itertools import islice


class FrontierError(Exception):
    """A failure whose message is written for the user."""


class InputError(FrontierError, ValueError):
    """Bad input. The message says where, what is wrong and how to mend it."""


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return " Did you mean 'x'?" if a known name is close to `name`, else nothing."""
    by_folded = {other.casefold(): other for other in islice(known, 20_000)}
    close = get_close_matches(name.casefold(), by_folded, n=1)
    return f" Did you mean {by_folded[close[0]]!r}?" if close else ""
