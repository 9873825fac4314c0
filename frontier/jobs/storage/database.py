"""SQLite files that stay whole when threads share them or a process is killed."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from frontier.jobs import events
from frontier.model.errors import FrontierError

VERSION = 1
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class StorageError(FrontierError):
    """A file in the data folder cannot be read or written."""


class Database:
    """The file at `path`, made with the statements of `schema` when first used.

    A `disposable` file is started afresh if it is damaged or from another version. Any other is
    left as it is, for its owner to rescue.
    """

    def __init__(self, path: Path, schema: tuple[str, ...], *, disposable: bool) -> None:
        self._path, self._schema, self._disposable = path, schema, disposable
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
            connection.execute(f"PRAGMA synchronous = {'OFF' if self._disposable else 'FULL'}")
            connection.execute("PRAGMA secure_delete = ON")
            if not connection.execute("PRAGMA page_count").fetchone()[0]:
                connection.execute("PRAGMA auto_vacuum = FULL")  # Deleting then shrinks the file.
            connection.execute("BEGIN IMMEDIATE")
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version == 0:
                for statement in (*self._schema, f"PRAGMA user_version = {VERSION}"):
                    connection.execute(statement)
        except BaseException:
            connection.close()
            raise
        if version in (0, VERSION):
            return connection
        connection.close()
        if not self._disposable:
            raise StorageError(
                f"{self._path.name} was written by a newer Flow Frontier (format {version}). "
                "Upgrade the server, or set FRONTIER_DATA to another folder."
            )
        self._discard()
        return self._open()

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


def _is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE
