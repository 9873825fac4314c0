"""Warnings about networks that would give a plausible wrong answer."""

import re
import unicodedata

import numpy as np

from frontier.formats.notes import Notes, counted, listed, quoted
from frontier.network import Network

_ALL_NINES = [10.0**digits - 1 for digits in range(4, 16)]


def placeholder(network: Network) -> float | None:
    """The least capacity, such as 999999, that seems to stand for "no limit"."""
    finite = network.mean[np.isfinite(network.mean)]
    nines = np.isin(finite, _ALL_NINES)
    above_the_rest = finite[nines & (finite > finite[~nines].max(initial=0))]
    suspects = above_the_rest if len(above_the_rest) else finite[nines & (finite > 9999)]
    return float(suspects.min()) if len(suspects) else None


def warn_of_values(network: Network, notes: Notes) -> None:
    """Warn of placeholder capacities, and of names that may be misspellings of each other."""
    if (value := placeholder(network)) is not None:
        arcs = counted(int((network.mean == value).sum()), "arc")
        notes.warnings.append(
            f"The capacity {value:.0f} ({arcs}) looks like a placeholder, and is read as written. "
            f"If it means no limit, open the file with it as unlimited (--unlimited {value:.0f})."
        )
    if len(network.mean) > 2 and (network.mean == 1).all():
        notes.warnings.append(
            "Every capacity is 1, which looks like a placeholder, and is read as written. If the "
            "real capacities are known, give their column or a constant (--column mean=NAME)."
        )
    spellings: dict[str, str] = {}
    for name in network.nodes:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().split())
        first = spellings.setdefault(plain.removesuffix(".0"), name)
        if first != name:
            notes.warnings.append(
                f"{quoted(first)} and {quoted(name)} are read as two nodes. If they are one, "
                "spell them alike."
            )
            break
    if broken := next(filter(re.compile("[\r\n]").search, network.nodes), None):
        notes.warnings.append(
            f"The node name {quoted(broken)} runs over several lines. Check the file for a "
            "stray double quote, which would swallow rows."
        )


def warn_of_no_path(network: Network, notes: Notes) -> None:
    """Warn if there are sources and sinks, but no flow can get from the ones to the others."""
    if not (network.sources and network.sinks) or network.connected:
        return
    zones = ", and remember that flow cannot pass through zones" * bool(network.zones)
    notes.warnings.append(
        f"No path leads from {listed(network.sources, 3)} to {listed(network.sinks, 3)}, so the "
        "flow is 0 whatever is removed. Check the sources, the sinks and the arcs' "
        f"directions{zones}."
    )
