"""Users' text inside Markdown and file names."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit finds addresses, :codes: and arrows in text even when it is escaped. These are the
# places inside them where an empty directive, which shows as nothing, keeps it from doing so.
_INSIDE_A_PATTERN = re.compile(
    r"(?<=:)(?=\S)|(?<=\S)(?=@)|(?<=www)(?=\.)|(?<=(?<!\S)[<>~-])(?=[-=>])", re.IGNORECASE
)


def literal(text: str) -> str:
    """Escape `text` so that Streamlit's Markdown shows it exactly as written."""
    parts = (_PUNCTUATION.sub(r"\\\g<0>", part) for part in _INSIDE_A_PATTERN.split(text))
    return ":small[]".join(parts).replace("\n", "  \n")


def file_stem(name: str) -> str:
    """A download's name, without its ending, for a scenario called `name`."""
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "network"
