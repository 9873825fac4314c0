import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest

from frontier.jobs.storage import drafts as drafts_module
from frontier.jobs.storage.database import StorageError
from frontier.jobs.storage.drafts import Draft, Drafts
from frontier.jobs.storage.saved import Conflict, Saved
from frontier.model.errors import InputError
from frontier.model.grids import grid
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings


def scenario(name="Roads", seed=0):
    return Scenario(grid(3, 3, seed=seed), Settings(budgets="0:3"), name, "Notes")


@pytest.fixture
def saved(tmp_path):
    return Saved(tmp_path)


def test_a_scenario_is_listed_reopened_and_deleted(saved, tmp_path):
    listing = saved.save(scenario(), author="ann", seen=None)
    assert Saved(tmp_path).listings() == [listing]
    assert Saved(tmp_path).open(listing.id) == (listing, scenario())
    saved.delete(listing.version)
    assert saved.listings() == []
    with pytest.raises(InputError, match="deleted"):
        saved.open(listing.id)


def test_nobody_replaces_or_deletes_a_version_they_have_not_seen(saved):
    first = saved.save(scenario(), author="ann", seen=None)
    second = saved.save(scenario(seed=1), author="bob", seen=first.version)
    assert second.id == first.id
    for name, seen in (("Roads", first.version), (" ROADS ", None)):
        with pytest.raises(Conflict) as caught:
            saved.save(scenario(name, seed=2), author="eve", seen=seen)
        assert caught.value.theirs == second
    with pytest.raises(Conflict):
        saved.delete(first.version)
    assert saved.open(first.id)[1] == scenario(seed=1)


def test_a_scenario_deleted_and_made_anew_is_not_the_one_that_was_seen(saved):
    first = saved.save(scenario(), author="", seen=None)
    saved.delete(first.version)
    saved.save(scenario(seed=1), author="", seen=None)
    with pytest.raises(Conflict):
        saved.save(scenario(seed=2), author="", seen=first.version)


def test_of_simultaneous_saves_exactly_one_wins(saved, tmp_path):
    first = saved.save(scenario(), author="", seen=None)

    def attempt(seed):
        with suppress(Conflict):
            Saved(tmp_path).save(scenario(seed=seed), author="", seen=first.version)
            return seed
        return None

    with ThreadPoolExecutor(8) as threads:
        (winner,) = filter(None, threads.map(attempt, range(1, 9)))
    assert saved.open(first.id)[1] == scenario(seed=winner)


def test_names(saved):
    for name in ("Roads", "roads (2)"):
        saved.save(scenario(name), author="", seen=None)
    assert saved.free_name("Roads") == "Roads (3)"
    for name in (" ", "x" * 121):
        with pytest.raises(InputError, match="1 to 120"):
            saved.save(scenario(name), author="", seen=None)


def test_a_process_killed_inside_a_save_leaves_the_earlier_version(saved, tmp_path):
    first = saved.save(scenario(), author="", seen=None)
    size = (tmp_path / "scenarios.sqlite").stat().st_size
    script = """
import os, pathlib, sys
from frontier.jobs.storage.saved import Saved
with Saved(pathlib.Path(sys.argv[1]))._database.transaction() as connection:
    connection.execute("UPDATE scenarios SET file = randomblob(9000000)")
    os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", script, tmp_path], check=False).returncode == 9
    assert (tmp_path / "scenarios.sqlite").stat().st_size > size  # It was half written.
    assert saved.open(first.id)[1] == scenario()


def test_saved_work_that_cannot_be_read_is_left_alone(saved, tmp_path):
    saved.save(scenario(), author="", seen=None)
    path = tmp_path / "scenarios.sqlite"
    with closing(sqlite3.connect(path)) as connection:
        connection.execute("PRAGMA user_version = 2")
    for data, message in ((path.read_bytes(), "newer"), (b"junk" * 999, "backup")):
        path.write_bytes(data)
        with pytest.raises(StorageError, match=message):
            saved.save(scenario("Other"), author="", seen=None)
        assert path.read_bytes() == data


def test_drafts_belong_to_one_tab_of_one_user(tmp_path):
    drafts = Drafts(tmp_path)
    one, two = (Draft(scenario(name), None) for name in ("One", "Two"))
    drafts.put("ann", "1", one)
    drafts.put("ann", "2", two)
    assert [drafts.get("ann", tab) for tab in ("1", "2", "new")] == [one, two, two]
    assert [summary.name for summary in drafts.others("ann", "2")] == ["One"]
    assert (drafts.get("bob", "1"), drafts.others("bob", "new")) == (None, [])
    drafts.discard("bob", "1")
    assert drafts.get("ann", "1") == one
    drafts.discard("ann", "1")
    assert drafts.others("ann", "2") == []


def test_copies_in_new_tabs_never_push_out_different_work(tmp_path, monkeypatch):
    monkeypatch.setattr(drafts_module, "DRAFTS_PER_USER", 3)
    drafts, precious = Drafts(tmp_path), Draft(scenario("Precious"), None)
    drafts.put("ann", "old", precious)
    for tab in range(6):
        drafts.put("ann", str(tab), Draft(scenario(), None))
    assert drafts.get("ann", "old") == precious
    for tab in range(6):
        drafts.put("ann", str(tab), Draft(scenario(seed=tab), None))
    assert len(drafts.others("ann", "new")) == 3


def test_drafts_expire(tmp_path, monkeypatch):
    drafts, draft = Drafts(tmp_path), Draft(scenario(), None)
    drafts.put("ann", "1", draft)
    monkeypatch.setattr(drafts_module, "DAYS_KEPT", 0)
    drafts.put("bob", "1", draft)
    assert drafts.get("ann", "1") is None
