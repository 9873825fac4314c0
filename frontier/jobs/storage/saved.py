"""Named scenarios, which everyone on the server shares and nothing ever evicts."""

import secrets
import sqlite3
import time
import unicodedata
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path

from frontier.formats import scenario_file
from frontier.jobs.storage.database import Database
from frontier.model.errors import FrontierError, InputError
from frontier.model.scenario import Scenario

LONGEST_NAME = 120
_VERSION_1 = (
    """CREATE TABLE scenarios (
        id TEXT PRIMARY KEY, revision INTEGER NOT NULL, name TEXT NOT NULL,
        description TEXT NOT NULL, author TEXT NOT NULL, saved_at REAL NOT NULL,
        nodes INTEGER NOT NULL, arcs INTEGER NOT NULL, folded_name TEXT NOT NULL UNIQUE,
        file BLOB NOT NULL)""",
)
# Each row's file has a version of its own, and is upgraded as it is read.
_STEPS = (_VERSION_1,)


@dataclass(frozen=True, slots=True)
class Version:
    """One state of one saved scenario. The `id` stays for life, so links to it last."""

    id: str
    revision: int


@dataclass(frozen=True, slots=True)
class Listing(Version):
    """What a list shows of a saved scenario. `author` is empty without sign-in."""

    name: str
    description: str
    author: str
    saved_at: float
    nodes: int
    arcs: int

    @property
    def version(self) -> Version:
        """What to pass back in order to replace or delete exactly this."""
        return Version(self.id, self.revision)


class Conflict(FrontierError):
    """The change would destroy `theirs`, a version that the caller has not seen."""

    def __init__(self, theirs: Listing) -> None:
        super().__init__(f"Another version of {theirs.name!r} is saved; nothing was changed.")
        self.theirs = theirs


_COLUMNS = ", ".join(field.name for field in fields(Listing))


class Saved:
    """The saved scenarios in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._database = Database(folder / "scenarios.sqlite", _STEPS, on_damage="keep")

    def listings(self) -> list[Listing]:
        """Every saved scenario, the latest first."""
        with self._database.transaction() as connection:
            rows = connection.execute(f"SELECT {_COLUMNS} FROM scenarios ORDER BY saved_at DESC")
            return [Listing(*row) for row in rows]

    def file(self, scenario_id: str) -> tuple[Listing, bytes]:
        """A saved scenario as a scenario file."""
        with self._database.transaction() as connection:
            query = f"SELECT {_COLUMNS}, CAST(file AS BLOB) FROM scenarios WHERE id = ?"
            row = connection.execute(query, (scenario_id,)).fetchone()
        if row is None:
            raise InputError(
                "This scenario is not on the server: it was deleted, or the link is incomplete. "
                "Choose one from the list, or ask for the link again."
            )
        return Listing(*row[:-1]), row[-1]

    def open(self, scenario_id: str) -> tuple[Listing, Scenario]:
        """A saved scenario."""
        listing, data = self.file(scenario_id)
        return listing, scenario_file.loads(data, listing.name)

    def save(self, scenario: Scenario, *, author: str, seen: Version | None) -> Listing:
        """Save `scenario` under its name. Raises `Conflict` unless what has that name is `seen`."""
        name = tidy_name(scenario.name)
        data = scenario_file.dumps(replace(scenario, name=name))
        network = scenario.network
        with self._database.transaction() as connection:
            old = _find(connection, "folded_name", _folded(name))
            if old and old.version != seen:
                raise Conflict(old)
            new = Listing(
                id=old.id if old else secrets.token_hex(8),
                revision=old.revision + 1 if old else 1,
                name=name,
                description=scenario.description,
                author=author,
                saved_at=time.time(),
                nodes=len(network.nodes),
                arcs=len(network.ids),
            )
            row = (*astuple(new), _folded(name), data)
            connection.execute(f"REPLACE INTO scenarios VALUES ({', '.join('?' * len(row))})", row)
        return new

    def delete(self, seen: Version) -> None:
        """Delete a scenario. Raises `Conflict` if someone has saved it again since `seen`."""
        with self._database.transaction() as connection:
            old = _find(connection, "id", seen.id)
            if old and old.version != seen:
                raise Conflict(old)
            connection.execute("DELETE FROM scenarios WHERE id = ?", (seen.id,))

    def free_name(self, name: str) -> str:
        """`name` with a number that no saved scenario has yet."""
        taken = {_folded(listing.name) for listing in self.listings()}
        stem = tidy_name(name)[: LONGEST_NAME - 10].rstrip()
        numbered = (f"{stem} ({number})" for number in range(2, len(taken) + 3))
        return next(candidate for candidate in numbered if _folded(candidate) not in taken)


def tidy_name(name: str) -> str:
    """`name` with single spaces, or an `InputError` if it cannot name a saved scenario."""
    name = " ".join(name.split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"Give the scenario a name of 1 to {LONGEST_NAME} characters.")
    return name


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _find(connection: sqlite3.Connection, column: str, value: str) -> Listing | None:
    query = f"SELECT {_COLUMNS} FROM scenarios WHERE {column} = ?"
    row = connection.execute(query, (value,)).fetchone()
    return Listing(*row) if row else None
