"""What a reader tells the user: its assumptions, its warnings and its questions.

A sentence that an option can answer ends with that option in brackets, "… (--cv 0.3).", so that
the dashboard, which has a widget instead, can leave the brackets out.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from typing import Literal

from frontier.model.errors import InputError


@dataclass(slots=True)
class Notes:
    """The sentences gathered while reading."""

    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def retract(self, phrase: str) -> None:
        """Drop the warnings with `phrase`: a saved scenario may bring some that no longer hold."""
        self.warnings = [text for text in self.warnings if phrase not in text]


class Question(InputError):
    """A doubt for which the dashboard opens a widget only when it comes up.

    `option` names the option that settles it, and `subject` what that option must speak of.
    """

    def __init__(
        self, message: str, option: Literal["blank", "encoding", "decimal"], subject: str = ""
    ) -> None:
        super().__init__(message)
        self.option, self.subject = option, subject


def without_flags(sentence: str) -> str:
    """`sentence` without its closing hint for the command line."""
    return re.sub(r" \(--[a-z].*\)\.$", ".", sentence, flags=re.DOTALL)


def counted(count: int, noun: str) -> str:
    """For example "1 arc" or "1,200 arcs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object) -> str:
    """A user's value for a message: in quotes, on one line and not too long."""
    text = str(value)
    return repr(text if len(text) <= 60 else text[:59] + "…")


def listed(names: Iterable[object], most: int = 12) -> str:
    """The first few `names`, quoted."""
    first = list(islice(names, most + 1))
    return ", ".join(map(quoted, first[:most])) + (", …" if len(first) > most else "")
