"""Results on disk, keyed by content. A cache: whatever goes wrong here is only a miss."""

import hashlib
import json
import time
import zlib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from frontier.formats.common.records import plain, restored
from frontier.jobs import events
from frontier.jobs.storage.database import Database, StorageError, evict
from frontier.model.fields import FIELDS, Kind
from frontier.model.network import Network

_STEPS = (
    (
        """CREATE TABLE frontiers (
            key TEXT PRIMARY KEY, family TEXT NOT NULL, used REAL NOT NULL, size INTEGER NOT NULL,
            data BLOB NOT NULL)""",
        "CREATE INDEX by_family ON frontiers (family, used)",
        "CREATE INDEX by_use ON frontiers (used, size)",
    ),
    # Version 2 holds any kind of result. No key of version 1 can be asked for again.
    ("DELETE FROM frontiers", "ALTER TABLE frontiers RENAME TO results"),
)
_ROW_OVERHEAD = 512
# How many earlier results of a network a new job learns from.
_RELATIVES = 32
_DAMAGE = (zlib.error, ValueError, TypeError, KeyError)
# The settings that only say which points are wanted, and how soon. A plan or a bound holds
# whatever they are. Any other setting, a new one included, may change what is true.
_WHICH_POINTS = ("confidence", "omega", "budgets", "gap", "time_limit")
# No number depends on these, but a result's notices and errors may quote them.
_QUOTED = ("factors", *(name for name, field in FIELDS.items() if field.kind is Kind.TEXT))

Result = TypeVar("Result")


@dataclass(frozen=True, slots=True)
class Key:
    """`exact` names one request; `family` is shared by all whose points serve each other."""

    exact: str
    family: str

    @classmethod
    def of(
        cls, network: Network, question: Any, version: int, alike: Collection[str] = _WHICH_POINTS
    ) -> "Key":
        """The key of a `question`, a dataclass such as `Settings`, to a solver of this `version`.

        Questions are of one family if they differ only in the fields named in `alike`.
        """
        asked = plain(question)
        rules = {name: value for name, value in asked.items() if name not in alike}
        family = _digest((type(question).__name__, version, network.fingerprint, rules))
        return cls(_digest((family, asked, [getattr(network, name) for name in _QUOTED])), family)


@dataclass(frozen=True, slots=True)
class Entry(Generic[Result]):
    """A stored dataclass, such as a `Frontier`, and whether its job ran to the end."""

    result: Result
    finished: bool


class Store:
    """At most `limit` bytes of results in `folder`; the least recently used go first."""

    def __init__(self, folder: Path, limit: int) -> None:
        self._database = Database(folder / "results.sqlite", _STEPS, on_damage="discard")
        self._limit = limit

    def get(self, key: Key, kind: type[Result]) -> Entry[Result] | None:
        """The entry for this very request, unless it is missing or damaged."""
        with suppress(StorageError), self._database.transaction() as connection:
            row = connection.execute("SELECT data FROM results WHERE key = ?", (key.exact,))
            for (data,) in row.fetchall():
                if entry := decode(key.exact, data, kind):
                    touch = "UPDATE results SET used = ? WHERE key = ?"
                    connection.execute(touch, (time.time(), key.exact))
                    return entry
                events.record("entry-damaged", job=key.exact[:12])
                connection.execute("DELETE FROM results WHERE key = ?", (key.exact,))
        return None

    def put(self, key: Key, entry: Entry[Any]) -> None:
        """Keep `entry`, if it fits."""
        record = {"key": key.exact, "finished": entry.finished, "result": plain(entry.result)}
        data = zlib.compress(json.dumps(record).encode(), 1)
        if (size := len(data) + _ROW_OVERHEAD) > self._limit:
            return
        with suppress(StorageError), self._database.transaction() as connection:
            row = (key.exact, key.family, time.time(), size, data)
            connection.execute("REPLACE INTO results VALUES (?, ?, ?, ?, ?)", row)
            evict(connection, "results", self._limit)

    def relatives(self, key: Key) -> list[tuple[str, bytes]]:
        """The latest entries of the key's family, left for a worker to `decode`."""
        query = "SELECT key, data FROM results WHERE family = ? ORDER BY used DESC LIMIT ?"
        with suppress(StorageError), self._database.transaction() as connection:
            return connection.execute(query, (key.family, _RELATIVES)).fetchall()
        return []


def decode(key: str, data: bytes, kind: type[Result]) -> Entry[Result] | None:
    """Read an entry; None if its checksum, its key or its shape is wrong."""
    try:
        record = json.loads(zlib.decompress(data))
        if record["key"] != key:
            return None
        return Entry(restored(record["result"], kind), record["finished"])
    except _DAMAGE:
        return None


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
