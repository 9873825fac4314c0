"""A file on its way to a parser."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any

from frontier.formats.common import archives
from frontier.formats.common.decoding import decode, parse_json
from frontier.formats.common.notes import Notes
from frontier.formats.common.options import File
from frontier.model.errors import InputError

_START = 20_000
_ROOT = re.compile(
    r"(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)*+<(?:[\w.-]+:)?([\w.-]+)",
    re.DOTALL | re.IGNORECASE,
)


@dataclass
class Source:
    """An unpacked file, what the user said of it, and views of its content that are made once.

    `sheet` names the sheet or layer of arcs. The parser adds its sentences to `notes`.
    """

    file: File
    sheet: str | None = None
    encoding: str | None = None
    notes: Notes = field(default_factory=Notes)

    @property
    def name(self) -> str:
        """The file's name."""
        return self.file.name

    @property
    def suffix(self) -> str:
        """The name's suffix, in lower case."""
        return suffix_of(self.name)

    @cached_property
    def text(self) -> str:
        """The content as text."""
        return decode(self.file, self.encoding, self.notes)

    @cached_property
    def start(self) -> str:
        """Enough text to tell the format by, even if the encoding is in doubt."""
        try:
            return self.text[:_START].replace("\r", "\n")
        except InputError:
            return self.file.data[:_START].decode("latin-1")

    @cached_property
    def json(self) -> Any:
        """The content as JSON; None if it does not start like JSON."""
        if re.match(r"\s*(\{\s*[\"}]|\[\s*[\[{\]])", self.start):
            return parse_json(self.name, self.text)
        return None

    @cached_property
    def root(self) -> str:
        """The outermost XML tag, without its prefix; empty if the content is not XML."""
        found = _ROOT.match(self.start)
        if not found and self.start.lstrip().startswith(("<?", "<!")):
            found = _ROOT.match(self.text)  # After a long comment, perhaps.
        return found[1] if found else ""

    @cached_property
    def members(self) -> list[str]:
        """The paths inside a zip archive; none for any other file."""
        return archives.paths(self.file)

    def part(self, suffix: str) -> File | None:
        """The file with this suffix that belongs to this one, as a Shapefile's .dbf does."""
        return next((p for p in self.file.parts if suffix_of(p.name) == suffix), None)

    def part_text(self, suffix: str) -> str:
        """The text of a small part, such as a .prj; empty if there is none."""
        part = self.part(suffix)
        return part.data[:_START].decode("utf-8-sig", "replace").strip() if part else ""


def suffix_of(name: str) -> str:
    """A file name's suffix, in lower case."""
    return PurePath(name).suffix.lower()
