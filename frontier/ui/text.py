"""Users' text inside Markdown."""

import re


def literal(text: str) -> str:
    """Escape `text` so that Streamlit's Markdown shows it exactly as written."""
    escaped = re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
    return escaped.replace("\n", "  \n")
