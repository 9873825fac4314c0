"""Warnings about networks that would give a plausible wrong answer."""

import re
import unicodedata

from frontier.formats.notes import Notes, listed, quoted
from frontier.network import Network


def warn_of_names(network: Network, notes: Notes) -> None:
    """Warn of node names that may be misspellings of each other, or hold several rows."""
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
    notes.retract("No path leads from")
    if not (network.sources and network.sinks) or network.connected:
        return
    zones = ", and remember that flow cannot pass through zones" * bool(network.zones)
    notes.warnings.append(
        f"No path leads from {listed(network.sources, 3)} to {listed(network.sinks, 3)}, so the "
        "flow is 0 whatever is removed. Check the sources, the sinks and the arcs' "
        f"directions{zones}."
    )
