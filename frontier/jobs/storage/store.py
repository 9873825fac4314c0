"""Frontiers on disk, keyed by content. A cache: whatever goes wrong here is only a miss."""

import hashlib
import json
import time
import zlib
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from frontier.jobs import events
from frontier.jobs.storage.database import Database, StorageError, evict
from frontier.model.network import Network
from frontier.model.results import Frontier, Point, Status
from frontier.model.settings import Settings

_SCHEMA = (
    """CREATE TABLE frontiers (
        key TEXT PRIMARY KEY, family TEXT NOT NULL, used REAL NOT NULL, size INTEGER NOT NULL,
        data BLOB NOT NULL)""",
    "CREATE INDEX by_family ON frontiers (family, used)",
    "CREATE INDEX by_use ON frontiers (used, size)",
)
_ROW_OVERHEAD = 512
# How many earlier sweeps of a network a new one learns from.
_RELATIVES = 32
_POINT_FIELDS = tuple(field.name for field in fields(Point))
_DAMAGE = (zlib.error, ValueError, TypeError, KeyError)


@dataclass(frozen=True, slots=True)
class Key:
    """`exact` names one request; `family` is shared by all whose points serve each other."""

    exact: str
    family: str

    @classmethod
    def of(cls, network: Network, settings: Settings, solver_version: int) -> "Key":
        """The key of a sweep."""
        rules = (
            settings.method,
            settings.subproblem,
            *map(sorted, (settings.force, settings.forbid)),
        )
        family = _digest((solver_version, network.fingerprint, rules))
        return cls(_digest((family, asdict(settings))), family)


@dataclass(frozen=True, slots=True)
class Entry:
    """A stored frontier, and whether its sweep ran to the end."""

    frontier: Frontier
    finished: bool


class Store:
    """At most `limit` bytes of frontiers in `folder`; the least recently used go first."""

    def __init__(self, folder: Path, limit: int) -> None:
        self._database = Database(folder / "results.sqlite", _SCHEMA, disposable=True)
        self._limit = limit

    def get(self, key: Key, settings: Settings) -> Entry | None:
        """The entry for this very request, unless it is missing or damaged."""
        with suppress(StorageError), self._database.transaction() as connection:
            row = connection.execute("SELECT data FROM frontiers WHERE key = ?", (key.exact,))
            for (data,) in row.fetchall():
                if entry := decode(key.exact, data, settings):
                    touch = "UPDATE frontiers SET used = ? WHERE key = ?"
                    connection.execute(touch, (time.time(), key.exact))
                    return entry
                events.record("entry-damaged", job=key.exact[:12])
                connection.execute("DELETE FROM frontiers WHERE key = ?", (key.exact,))
        return None

    def put(self, key: Key, entry: Entry) -> None:
        """Keep `entry`, if it fits."""
        data = _encode(key.exact, entry)
        if (size := len(data) + _ROW_OVERHEAD) > self._limit:
            return
        with suppress(StorageError), self._database.transaction() as connection:
            row = (key.exact, key.family, time.time(), size, data)
            connection.execute("REPLACE INTO frontiers VALUES (?, ?, ?, ?, ?)", row)
            evict(connection, "frontiers", self._limit)

    def relatives(self, key: Key) -> list[tuple[str, bytes]]:
        """The latest entries of the key's family, left for a worker to `decode`."""
        query = "SELECT key, data FROM frontiers WHERE family = ? ORDER BY used DESC LIMIT ?"
        with suppress(StorageError), self._database.transaction() as connection:
            return connection.execute(query, (key.family, _RELATIVES)).fetchall()
        return []


def decode(key: str, data: bytes, settings: Settings) -> Entry | None:
    """Read an entry; None if its checksum, its key or its shape is wrong."""
    try:
        record = json.loads(zlib.decompress(data))
        if record["key"] != key:
            return None
        points = tuple(
            Point(
                **point
                | {"status": Status(point["status"])}
                | {name: tuple(point[name]) for name in ("interdicted", "cut")}
            )
            for point in record["points"]
        )
        frontier = Frontier(
            points=points,
            settings=settings,
            full_budget=record["full_budget"],
            base_flow=record["base_flow"],
            solver=record["solver"],
            notices=tuple(record["notices"]),
        )
        return Entry(frontier, record["finished"])
    except _DAMAGE:
        return None


def _encode(key: str, entry: Entry) -> bytes:
    frontier = entry.frontier
    record = {
        "key": key,
        "finished": entry.finished,
        "points": [{name: getattr(point, name) for name in _POINT_FIELDS} for point in frontier],
        "full_budget": frontier.full_budget,
        "base_flow": frontier.base_flow,
        "solver": frontier.solver,
        "notices": frontier.notices,
    }
    return zlib.compress(json.dumps(record, default=lambda number: number.item()).encode(), 1)


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
