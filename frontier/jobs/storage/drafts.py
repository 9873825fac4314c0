"""Unsaved work: what each of a user's tabs last held. Every query names the user."""

import hashlib
import json
import time
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from frontier.formats import scenario_file
from frontier.formats.common.records import plain, restored
from frontier.jobs.storage.database import Database, evict
from frontier.jobs.storage.saved import Version
from frontier.model.scenario import Scenario
from frontier.model.view import SavedView

DAYS_KEPT = 30
DRAFTS_PER_USER = 20
_MOST_BYTES = 2 << 30
_VERSION_1 = (
    """CREATE TABLE drafts (
        user TEXT NOT NULL, tab TEXT NOT NULL, used REAL NOT NULL, size INTEGER NOT NULL,
        digest TEXT NOT NULL, name TEXT NOT NULL, arcs INTEGER NOT NULL, origin_id TEXT,
        origin_revision INTEGER, file BLOB NOT NULL, PRIMARY KEY (user, tab))""",
)
# The view lies beside the file, so that moving a slider does not write the network again.
_VERSION_2 = (
    """CREATE TABLE views (
        user TEXT NOT NULL, tab TEXT NOT NULL, view TEXT NOT NULL, PRIMARY KEY (user, tab))""",
    """CREATE TRIGGER forget_view AFTER DELETE ON drafts
        BEGIN DELETE FROM views WHERE user = old.user AND tab = old.tab; END""",
)
_STEPS = (_VERSION_1, _VERSION_2)
_PUT_VIEW = "REPLACE INTO views SELECT user, tab, ?3 FROM drafts WHERE user = ?1 AND tab = ?2"
# Every new tab starts with a copy, so copies go before any draft that differs.
_TRIM = """DELETE FROM drafts WHERE rowid IN (
    SELECT rowid FROM drafts WHERE user = ?
    ORDER BY ROW_NUMBER() OVER (PARTITION BY digest ORDER BY used DESC), used DESC
    LIMIT -1 OFFSET ?)"""


@dataclass(frozen=True, slots=True)
class Draft:
    """A working scenario, and the saved version that it was opened from or last saved as."""

    scenario: Scenario
    origin: Version | None


@dataclass(frozen=True, slots=True)
class Summary:
    """What a list shows of a draft."""

    tab: str
    name: str
    arcs: int
    changed_at: float


class Drafts:
    """The drafts in `folder`."""

    def __init__(self, folder: Path) -> None:
        self._database = Database(folder / "drafts.sqlite", _STEPS, on_damage="discard")

    def put(self, user: str, tab: str, draft: Draft) -> None:
        """Replace the tab's draft."""
        scenario, origin, now = draft.scenario, draft.origin, time.time()
        data = scenario_file.dumps(replace(scenario, view=SavedView()))
        row = (
            *(user, tab, now, len(data), hashlib.sha256(data).hexdigest()),
            *(scenario.name, len(scenario.network.ids)),
            *((origin.id, origin.revision) if origin else (None, None)),
            data,
        )
        with self._database.transaction() as connection:
            connection.execute(f"REPLACE INTO drafts VALUES ({', '.join('?' * len(row))})", row)
            connection.execute(_PUT_VIEW, (user, tab, json.dumps(plain(scenario.view))))
            connection.execute(_TRIM, (user, DRAFTS_PER_USER))
            connection.execute("DELETE FROM drafts WHERE used < ?", (now - DAYS_KEPT * 86_400,))
            evict(connection, "drafts", _MOST_BYTES)

    def put_view(self, user: str, tab: str, view: SavedView) -> bool:
        """Replace only the view of the tab's draft. False if the tab has no draft."""
        with self._database.transaction() as connection:
            touch = "UPDATE drafts SET used = ? WHERE user = ? AND tab = ?"
            connection.execute(touch, (time.time(), user, tab))
            return connection.execute(_PUT_VIEW, (user, tab, json.dumps(plain(view)))).rowcount > 0

    def get(self, user: str, tab: str) -> Draft | None:
        """The tab's draft or, for a new tab, the user's latest. `InputError` if it is damaged."""
        query = """SELECT CAST(file AS BLOB), name, origin_id, origin_revision, view
            FROM drafts LEFT JOIN views USING (user, tab)
            WHERE user = ? ORDER BY tab = ? DESC, used DESC LIMIT 1"""
        with self._database.transaction() as connection:
            row = connection.execute(query, (user, tab)).fetchone()
        if row is None:
            return None
        data, name, origin_id, revision, view = row
        origin = Version(origin_id, revision) if origin_id else None
        scenario = scenario_file.loads(data, name)
        with suppress(ValueError, TypeError):  # The work matters more than its view.
            scenario = replace(scenario, view=restored(json.loads(view), SavedView))
        return Draft(scenario, origin)

    def others(self, user: str, tab: str) -> list[Summary]:
        """The user's drafts that differ from this tab's and from each other, the latest first."""
        query = """SELECT tab, name, arcs, MAX(used) FROM drafts WHERE user = ?1
            AND digest NOT IN (SELECT digest FROM drafts WHERE user = ?1 AND tab = ?2)
            GROUP BY digest ORDER BY MAX(used) DESC"""
        with self._database.transaction() as connection:
            return [Summary(*row) for row in connection.execute(query, (user, tab))]

    def discard(self, user: str, tab: str) -> None:
        """Delete the tab's draft and the user's copies of it."""
        query = """DELETE FROM drafts WHERE user = ?1
            AND digest IN (SELECT digest FROM drafts WHERE user = ?1 AND tab = ?2)"""
        with self._database.transaction() as connection:
            connection.execute(query, (user, tab))
