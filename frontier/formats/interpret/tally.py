"""The sentence that says how many arcs are one-way, two-way and left out, and why."""

import re
from collections.abc import Iterable

from frontier.formats.common.notes import Notes, without_flags
from frontier.model.network import Network

_COUNTS = re.compile(r"Directions: .*? two-way and ([\d,]+) left out\.")


def note(network: Network, left_out: int, reasons: Iterable[str], notes: Notes) -> None:
    """Put the sentence first among the assumptions."""
    # A hint for the command line must close the whole.
    ordered = sorted(dict.fromkeys(reasons), key=lambda text: without_flags(text) != text)
    notes.assumptions.insert(0, " ".join([_counts(network, f"{left_out:,}"), *ordered]))


def recount(network: Network, reason: str, notes: Notes) -> None:
    """Bring the sentence up to date after a change to `network`, and add the `reason`."""
    for at, text in enumerate(notes.assumptions):
        if found := _COUNTS.match(text):
            before = text[found.end() :].strip()
            notes.assumptions[at] = f"{_counts(network, found[1])} {reason} As read: {before}"
            return
    notes.assumptions.insert(0, f"{_counts(network, '0')} {reason}")


def _counts(network: Network, left_out: str) -> str:
    two_way = int((~network.directed & (network.reverse_mean != 0)).sum())
    one_way = len(network.ids) - two_way
    first = "1 arc is" if one_way == 1 else f"{one_way:,} arcs are"
    return f"Directions: {first} one-way, {two_way:,} two-way and {left_out} left out."
