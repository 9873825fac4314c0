"""What a reader tells the user: its assumptions, its warnings and its questions.

A sentence that an option can answer ends with that option in brackets, "… (--cv 0.3).", so that
the dashboard, which has a widget instead, can leave the brackets out.
"""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from frontier.model.errors import InputError

_FLAGS = re.compile(r" \((--[a-z].*)\)\.$", flags=re.DOTALL)


@dataclass(slots=True)
class Notes:
    """The sentences gathered while reading."""

    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def retract(self, phrase: str) -> None:
        """Drop the warnings with `phrase`: a saved scenario may bring some that no longer hold."""
        self.warnings = [text for text in self.warnings if phrase not in text]


class Question(InputError):
    """A doubt that the user must settle before the file can be read.

    `option` names the option that settles it, such as "column", "blank" or "decimal", and
    `subject` the role or the column that the option must speak of. `others` are the questions
    that came up with this one.
    """

    def __init__(
        self, message: str, option: str, subject: str = "", others: Sequence["Question"] = ()
    ) -> None:
        super().__init__("\n".join([message, *(other.message for other in others)]))
        self.message: str = message
        self.option, self.subject = option, subject
        self._others = tuple(others)

    @property
    def all(self) -> tuple["Question", ...]:
        """Every open question on its own, this one first."""
        return Question(self.message, self.option, self.subject), *self._others

    def __reduce__(self) -> tuple[Any, ...]:
        return Question, (self.message, self.option, self.subject, self._others)


def ask(questions: Iterable[Question]) -> None:
    """Raise all `questions` as one, if there are any."""
    each = {(q.option, q.subject): q for question in questions for q in question.all}
    if each:
        first, *others = each.values()
        raise Question(first.message, first.option, first.subject, others)


def without_flags(sentence: str) -> str:
    """`sentence` without its closing hint for the command line."""
    return _FLAGS.sub(".", sentence)


def remedies(sentence: str) -> list[tuple[str, str, str]]:
    """The option, subject and value of each flag in the closing hint of `sentence`.

    ``(--column sd=Spread)`` gives ``("column", "sd", "Spread")``, and ``(--two-way)`` gives
    ``("two_way", "", "")``. A value in capitals, such as NAME, is for the user to choose.
    """
    hint = _FLAGS.search(sentence)
    try:
        words = shlex.split(hint[1]) if hint else []
    except ValueError:  # A column's name holds both kinds of quote.
        return []
    found = []
    for word, after in zip(words, [*words[1:], ""], strict=False):
        if word.startswith("--"):
            option = word[2:].replace("-", "_")
            value = "" if after.startswith("--") or after == "or" else after
            subject, _, rule = value.partition("=")
            paired = option in ("column", "blank")
            found.append((option, subject, rule) if paired else (option, "", value))
    return found


def column_flag(role: str, rule: str) -> str:
    """The flag that gives `role` to a column or a rule, as a shell takes it."""
    return f"--column {shlex.quote(f'{role}={rule}'[:200])}"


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
