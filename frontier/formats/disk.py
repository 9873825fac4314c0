"""Files from the disk, for the library and the commands. An upload never comes this way."""

import os
from pathlib import Path

from frontier.formats import catalogue
from frontier.formats.common import limits
from frontier.formats.common.options import File
from frontier.model.errors import InputError

PathLike = str | os.PathLike[str]


def load(path: PathLike) -> File:
    """The file at `path`, with the parts that lie beside it under the same name."""
    main, data = Path(path), _content(path)
    usual = catalogue.by_suffix(main.suffix.lower())
    parts = []
    for suffix in usual.parts if usual else ():
        beside = (main.with_suffix(spelling) for spelling in (suffix, suffix.upper()))
        if part := next(filter(Path.is_file, beside), None):
            parts.append(File(_printable(part.name), _content(part)))
    return File(_printable(main.name), data, tuple(parts))


def _content(path: PathLike) -> bytes:
    name = _printable(os.fspath(path))
    try:
        with Path(path).open("rb") as stream:
            limits.check(name, size := os.fstat(stream.fileno()).st_size, "bytes")
            # A pipe has no size, and may have no end.
            return stream.read() if size else stream.read(limits.MOST["bytes"] + 1)
    except OSError as error:
        advice = "Name a file in it, or zip it" if Path(path).is_dir() else "Check the path"
        raise InputError(f"{name} cannot be read: {error.strerror}. {advice}.") from None


def _printable(name: str) -> str:
    return name.encode(errors="replace").decode()
