"""XML through Expat, which opens nothing that a document names."""

from xml.parsers import expat

from frontier.formats.common import limits
from frontier.model.errors import InputError


class XmlReader:
    """Calls `start` and `end` for each element. `tags` are the open ones, without prefixes."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.tags: list[str] = []
        self._text: list[str] = []
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._end
        self._parser.CharacterDataHandler = self._text.append
        self._parser.EntityDeclHandler = self._refuse_entity
        self._texts: list[str] = []

    @property
    def line(self) -> int:
        """The line that is being read."""
        return self._parser.CurrentLineNumber

    def read(self, text: str) -> None:
        """Go through a whole document."""
        try:
            self._parser.Parse(text.strip(), True)
        except expat.ExpatError as error:
            raise InputError(
                f"{self.name}, line {error.lineno}: the XML is damaged or cut short "
                f"({expat.ErrorString(error.code)}). Mend it there, or export it again."
            ) from None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        """An element opens; it is the last of `tags`."""
        raise NotImplementedError

    def end(self, tag: str, text: str) -> None:
        """An element has closed. `text` is its own, trimmed, without that of its children."""
        raise NotImplementedError

    def refusal(self, problem: str) -> InputError:
        """An error at the current line."""
        return InputError(f"{self.name}, line {self.line}: {problem}.")

    def _refuse_entity(self, *_: object) -> None:
        raise self.refusal("XML entities are not allowed; export the file without a DOCTYPE")

    def _start(self, full_tag: str, attributes: dict[str, str]) -> None:
        if self._text and self._texts and not self._texts[-1]:
            self._texts[-1] = "".join(self._text).strip()
        self._text.clear()
        self._texts.append("")
        self.tags.append(tag := full_tag.rpartition(":")[2])
        limits.check(self.name, len(self.tags), "levels of nesting")
        self.start(tag, attributes)

    def _end(self, _: str) -> None:
        text = self._texts.pop() or "".join(self._text).strip()
        self._text.clear()
        self.end(self.tags.pop(), text)
