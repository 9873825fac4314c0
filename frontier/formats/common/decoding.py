"""From bytes to text or JSON: the one place that knows about packing and encodings."""

import codecs
import json
import re
import zlib
from dataclasses import replace
from io import BytesIO
from typing import Any

import numpy as np

from frontier.formats.common import limits
from frontier.formats.common.notes import Notes, Question, quoted
from frontier.formats.common.options import File
from frontier.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)")
_STRING = re.compile(rb'"[^"]*"')
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))


class Unrecognised(InputError):
    """A file of no format that we know. Whoever knows the formats adds their names."""


def unpacked(file: File) -> File:
    """`file`, unpacked if gzip packed it."""
    limits.check(file.name, len(file.data), "bytes")
    if not file.data.startswith(b"\x1f\x8b"):
        return file
    import gzip

    try:
        with gzip.open(BytesIO(file.data)) as stream:
            size = 0
            while chunk := stream.read(1 << 20):  # Measured first, so a bomb takes no memory.
                size += len(chunk)
                limits.check(file.name, size, "bytes when unpacked")
        return replace(file, name=file.name.removesuffix(".gz"), data=gzip.decompress(file.data))
    except (OSError, EOFError, zlib.error):
        raise InputError(f"{file.name} is a damaged gzip file; get a fresh copy.") from None


def decode(file: File, encoding: str | None, notes: Notes) -> str:
    """The text of `file`. A byte-order mark outranks `encoding`, which outranks a guess."""
    marked = next((name for mark, name in _MARKS if file.data.startswith(mark)), None)
    known = marked or encoding or _evident(file.data)
    try:
        text = file.data.decode(known or "utf-8")
    except UnicodeDecodeError as error:
        text = _western(file, error, known, notes)
    except (LookupError, ValueError):
        raise Question(
            f"The encoding {quoted(known)} is unknown; name one such as cp1252 or shift_jis "
            "(--encoding NAME).",
            "encoding",
        ) from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Unrecognised(
            f"{file.name}, line {line} holds a NUL character, so it is damaged or not a text file."
        )
    if encoding or known not in (None, "utf-8"):
        _require_unicode(file.name, text)
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _evident(data: bytes) -> str | None:
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _DECLARED.match(start)
    name = declared[1].decode().lower() if declared else "utf-8"
    return None if name.startswith("utf") else name


def _western(file: File, error: UnicodeDecodeError, known: str | None, notes: Notes) -> str:
    """Text that is not UTF-8 is read as Windows writes it in western Europe, with a note."""
    line = file.data.count(b"\n", 0, error.start) + 1
    # Next to real UTF-8, one name would have two spellings and become two nodes.
    mixed = not file.data.decode("utf-8", "ignore").isascii()
    text = file.data.decode("cp1252", "replace")
    if "\0" in text and not known:
        return text
    # Western words have an accent here and there. A run of them is another alphabet.
    if known or mixed or re.search("\ufffd|[\xa1-\xff]{4}", text):
        raise Question(
            f"{file.name}, line {line}: the text is not valid {(known or 'utf-8').upper()}. Save "
            "the file as UTF-8, or name its encoding, such as cp1251 (--encoding NAME).",
            "encoding",
        )
    around = text[max(0, error.start - 20) : error.start + 20]
    word = next((w for w in re.split(r"[\s,;\"<>]", around) if not w.isascii()), around)
    notes.assumptions.append(
        f"{file.name} is not UTF-8 and is read as Windows-1252, which gives {quoted(word)} on "
        f"line {line}. If that is wrong, name its encoding (--encoding NAME)."
    )
    return text


def lines_of(text: str) -> list[str]:
    """Split at line ends of any system, and at nothing else."""
    return text.replace("\r\n", "\n").replace("\r", "\n").split("\n")


def parse_json(name: str, text: str) -> Any:
    """Parse JSON whose nesting is within the limit."""
    bare = text.encode().replace(b"\\\\", b"").replace(b'\\"', b"")
    brackets = _STRING.sub(b"", bare.translate(None, _NOT_STRUCTURE).replace(b'""', b""))
    codes = np.frombuffer(brackets.replace(b'"', b""), dtype=np.uint8)
    steps = np.where((codes == ord("[")) | (codes == ord("{")), np.int8(1), np.int8(-1))
    limits.check(name, int(steps.cumsum(dtype=np.int32).max(initial=0)), "levels of nesting")
    try:
        parsed = json.loads(text)
    except (ValueError, RecursionError) as error:
        cause = str(error)
        if isinstance(error, json.JSONDecodeError):
            cause = f"line {error.lineno}, character {error.colno}: {error.msg}"
        raise InputError(
            f"{name} is damaged or cut short ({cause}). Mend it there, or get a fresh copy."
        ) from None
    if re.search(r"\\u[dD][89a-fA-F]", text):
        _require_unicode(name, json.dumps(parsed, ensure_ascii=False))
    return parsed


def _require_unicode(name: str, text: str) -> None:
    """Refuse half of a surrogate pair, which escapes can spell but no file can hold."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{name} holds a broken Unicode escape; export it again.") from None
