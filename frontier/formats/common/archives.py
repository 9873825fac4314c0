"""Zip archives, read in memory and within the limits. Nothing is ever extracted to the disk."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import TYPE_CHECKING

from frontier.formats.common import limits
from frontier.formats.common.options import File
from frontier.model.errors import InputError

if TYPE_CHECKING:
    from zipfile import ZipFile


def is_zip(file: File) -> bool:
    """Whether `file` starts as a zip archive does. Workbooks and KMZ files are zip archives."""
    return file.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def paths(file: File) -> list[str]:
    """The paths of the files in an archive, without those that operating systems add."""
    if not is_zip(file):
        return []
    with _opened(file) as archive:
        return [path for path in archive.namelist() if _is_content(path)]


def unpacked_size(file: File) -> int:
    """How many bytes an archive holds."""
    with _opened(file) as archive:
        return sum(member.file_size for member in archive.infolist())


def extracted(file: File, wanted: Callable[[str], bool] = lambda _: True) -> list[File]:
    """The files in an archive whose paths are `wanted`, each named by its path."""
    found = []
    with _opened(file) as archive:
        for member in archive.infolist():
            if _is_content(member.filename) and wanted(member.filename):
                with archive.open(member) as stream:  # Never more than the size that was checked.
                    found.append(File(member.filename, stream.read(member.file_size + 1)))
    return found


@contextmanager
def _opened(file: File) -> Iterator["ZipFile"]:
    import zipfile
    import zlib

    try:
        with zipfile.ZipFile(BytesIO(file.data)) as archive:
            members = archive.infolist()
            limits.check(file.name, len(members), "files in an archive")
            limits.check(file.name, sum(m.file_size for m in members), "bytes when unpacked")
            # The other methods unpack without a bound, whatever size the archive states.
            usual = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
            if any(m.compress_type not in usual or m.flag_bits & 1 for m in members):
                raise InputError(
                    f"{file.name} has a password or an unusual kind of compression. Unpack it, "
                    "and give the files themselves."
                )
            yield archive
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError(
            f"{file.name} is a damaged workbook or zip archive. Save it again, or get a fresh copy."
        ) from None


def _is_content(path: str) -> bool:
    name = path.replace("\\", "/").rpartition("/")[2]
    return bool(name) and not name.startswith((".", "~$")) and "__MACOSX" not in path
