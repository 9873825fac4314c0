"""SQLite files that stay whole when threads share them or a process is killed."""

import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Literal

from frontier.jobs import events
from frontier.model.errors import FrontierError

_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class StorageError(FrontierError):
    """A file in the data folder cannot be read or written."""


class Database:
    """The file at `path`, made or upgraded when first used.

    Each of `steps` holds the statements that lead from one version to the next, and the first
    starts from nothing. So the version is the number of steps, and a released step never changes.
    The steps that a file lacks run in one transaction: a crash leaves the old version whole.

    A damaged file is started afresh if `on_damage` says to discard it, and is otherwise left for
    its owner to rescue. A file of a newer version is always left as it is.
    """

    def __init__(
        self, path: Path, steps: Sequence[Sequence[str]], *, on_damage: Literal["discard", "keep"]
    ) -> None:
        self._path, self._steps, self._disposable = path, steps, on_damage == "discard"
        self._lock = threading.Lock()

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All of the block's changes happen, or none. Failures are a `StorageError`."""
        with self._lock:
            try:
                with closing(self._open()) as connection, connection:
                    yield connection
            except (sqlite3.Error, OSError) as error:
                if self._disposable and _is_damage(error):
                    self._discard()
                name = getattr(error, "sqlite_errorname", type(error).__name__)
                events.record("storage-failed", file=self._path.name, reason=name)
                raise StorageError(
                    f"The server cannot use {self._path.name} in its data folder ({name}). Check "
                    "that FRONTIER_DATA names a writable folder with free space; restore the file "
                    "from a backup if it is damaged."
                ) from None

    def _open(self) -> sqlite3.Connection:
        self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        # A rollback journal, unlike WAL, leaves one file to back up and works on network volumes.
        connection = sqlite3.connect(self._path, timeout=30, isolation_level=None)
        try:
            connection.execute("PRAGMA secure_delete = ON")
            if not connection.execute("PRAGMA page_count").fetchone()[0]:
                connection.execute("PRAGMA auto_vacuum = FULL")  # Deleting then shrinks the file.
            if _version(connection) < len(self._steps):
                self._upgrade(connection)
            connection.execute(f"PRAGMA synchronous = {'OFF' if self._disposable else 'FULL'}")
            connection.execute("BEGIN IMMEDIATE")
            if (version := _version(connection)) > len(self._steps):
                raise StorageError(
                    f"{self._path.name} was written by a newer Flow Frontier (format {version}). "
                    "Upgrade the server, or set FRONTIER_DATA to another folder."
                )
        except BaseException:
            connection.close()
            raise
        return connection

    def _upgrade(self, connection: sqlite3.Connection) -> None:
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("BEGIN IMMEDIATE")
        version = _version(connection)  # Another process may have been quicker.
        for reached, step in enumerate(self._steps[version:], start=version + 1):
            for statement in (*step, f"PRAGMA user_version = {reached}"):
                connection.execute(statement)
        connection.commit()
        if 0 < version < len(self._steps):
            events.record("upgraded", file=self._path.name, old=version, new=len(self._steps))

    def _discard(self) -> None:
        for suffix in ("", "-journal"):
            Path(f"{self._path}{suffix}").unlink(missing_ok=True)


def evict(connection: sqlite3.Connection, table: str, limit: int) -> None:
    """Delete the rows of `table` least recently `used` until their `size` fits in `limit`."""
    connection.execute(
        f"""DELETE FROM {table} WHERE rowid IN (
            SELECT id FROM (
                SELECT rowid AS id, SUM(size) OVER (ORDER BY used DESC) AS total FROM {table}
            ) WHERE total > ?)""",
        (limit,),
    )


def _version(connection: sqlite3.Connection) -> int:
    return connection.execute("PRAGMA user_version").fetchone()[0]


def _is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE
