"""A reader's notes and warnings as facts: whoever gets a report cannot open the file again."""

import re
from collections.abc import Iterable

from frontier.formats.common.notes import without_flags

# Users' text is quoted in messages, and may hold anything.
_QUOTED = re.compile(r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(?!\w)""")
_BREAK = re.compile(r"(?<=[.?!;]) +")
_FLAGS = re.compile(r" \(--[a-z][^()]*\)")
_ADVICE = re.compile(
    r"(?:if|to|otherwise|or|you|please|add|allow|check|choose|compare|continue|convert|correct"
    r"|give|join|leave|make|mark|merge|merging|multiply|name|open|pick|raise|remove|rename|save|say|see"
    r"|set|snap|spell|try|use|write)\b(?!:)|.*\byour?\b|.*\?$|.*(?<!\S)--[a-z]",
    re.IGNORECASE,
)


def statements(messages: Iterable[str]) -> list[str]:
    """Each message without its questions, advice and flags. Its first sentence is the fact."""
    return [text for text in dict.fromkeys(map(_statement, messages)) if text]


def _statement(message: str) -> str:
    message = re.sub("^Before your edits: ", "Before the network was edited: ", message)
    quotes: list[str] = []

    def hide(found: re.Match[str]) -> str:
        quotes.append(found[0])
        return f"\0{len(quotes) - 1}\0"

    masked = _QUOTED.sub(hide, without_flags(message.replace("\0", "")))
    first, *others = _BREAK.split(_FLAGS.sub("", masked))
    kept = [first] * (not first.endswith("?")) + [s for s in others if not _ADVICE.match(s)]
    text = " ".join(kept)
    if len(kept) <= len(others):  # A clause that went may have ended its sentence.
        text = re.sub(r";(?= [A-Z]|$)", ".", text)
    return re.sub(r"\0(\d+)\0", lambda found: quotes[int(found[1])], text)
