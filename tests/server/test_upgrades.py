"""Data folders of the release open whole, even if the server is killed while it upgrades them."""

import math
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from frontier import Frontier, Network, Scenario, Settings
from frontier.jobs.storage.database import Database, StorageError
from frontier.jobs.storage.drafts import Draft, Drafts
from frontier.jobs.storage.saved import Saved
from frontier.jobs.storage.store import Entry, Key, Store
from frontier.model.view import SavedView

NETWORK = Network(
    tail=["s", "m"], head=["m", "t"], mean=[3, math.inf], sd=[0.5, 0], cost=[2, math.inf]
)
BRIDGE = Scenario(
    NETWORK, Settings(confidence=(0.9,), budgets="0:2"), "Bridge", "An invented crossing."
)
EMPTY = Entry(
    Frontier(points=(), settings=Settings(), full_budget=0, base_flow=0, solver=""), finished=True
)
# For each statement of an upgrade in turn: copy the folder, upgrade it, and die at that statement.
KILLER = """
import importlib, itertools, os, pathlib, shutil, signal, sqlite3, sys
from frontier.jobs.storage.database import Database

file, module = pathlib.Path(sys.argv[1]), importlib.import_module(sys.argv[2])
# A further step that rewrites much, so that the file itself is half written when the kill comes.
steps = (*module._STEPS, ("CREATE TABLE later AS SELECT randomblob(3000000)", "DROP TABLE later"))
connect = sqlite3.connect

def doomed(*args, **options):
    connection = connect(*args, **options)
    connection.set_trace_callback(lambda _: next(left) or os.kill(os.getpid(), signal.SIGKILL))
    return connection

sqlite3.connect = doomed
for number in itertools.count():
    copy = shutil.copytree(file.parent, f"{file.parent}-{number}")
    if not os.fork():
        left = itertools.count(number, -1)
        with Database(pathlib.Path(copy, file.name), steps, on_damage="keep").transaction():
            os._exit(0)
    if not os.wait()[1]:
        break
"""


@pytest.fixture
def released(tmp_path):
    (folder := tmp_path / "data").mkdir()
    for dump in Path(__file__).with_name("fixtures").glob("*-v1.sql"):
        with closing(sqlite3.connect(folder / dump.name.replace("-v1.sql", ".sqlite"))) as file:
            file.executescript(dump.read_text())
    return folder


def contents(path):
    with closing(sqlite3.connect(path)) as file:
        return file.execute("PRAGMA user_version").fetchone()[0], list(file.iterdump())


def test_version_1_stores_open_whole_and_take_new_work(released):
    (listing,) = Saved(released).listings()
    assert (listing.author, Saved(released).open(listing.id)[1]) == ("ann", BRIDGE)
    drafts, view = Drafts(released), SavedView(budget=2.0)
    assert drafts.get("user", "tab") == Draft(BRIDGE, listing.version)
    assert drafts.put_view("user", "tab", view)
    assert drafts.get("user", "tab").scenario == replace(BRIDGE, view=view)
    store, key = Store(released, 1 << 20), Key("exact", "family")
    store.put(key, EMPTY)
    assert store.get(key, Frontier) == EMPTY
    versions = {path.stem: contents(path)[0] for path in released.iterdir()}
    assert versions == {"scenarios": 1, "drafts": 2, "results": 2}


@pytest.mark.skipif(sys.platform == "win32", reason="It forks.")
@pytest.mark.parametrize(
    ("name", "module"), [("scenarios", "saved"), ("drafts", "drafts"), ("results", "store")]
)
def test_an_upgrade_killed_at_any_statement_is_all_or_nothing(released, name, module):
    path = released / f"{name}.sqlite"
    command = [sys.executable, "-c", KILLER, path, f"frontier.jobs.storage.{module}"]
    subprocess.run(command, check=True)
    copies = sorted(released.parent.glob("data-*"), key=lambda copy: int(copy.name[5:]))
    assert any((copy / path.name).stat().st_size > 500_000 for copy in copies[:-1])
    before, after = contents(path), contents(copies[-1] / path.name)
    assert before[0] == 1 < after[0]
    for copy in copies:
        assert contents(copy / path.name) in (before, after)
        shutil.rmtree(copy)


def test_an_upgrade_that_fails_changes_nothing(released):
    path = released / "scenarios.sqlite"
    before = contents(path)
    steps = ((), ("DELETE FROM scenarios",), ("no such statement",))
    with pytest.raises(StorageError), Database(path, steps, on_damage="keep").transaction():
        pass
    assert contents(path) == before


def test_servers_that_start_together_upgrade_once(released):
    with ThreadPoolExecutor(4) as threads:
        found = threads.map(lambda _: Drafts(released).get("user", "tab").scenario, range(4))
        assert list(found) == [BRIDGE] * 4


def test_the_stores_of_a_newer_version_are_left_as_they_are(released):
    for path in released.iterdir():
        with closing(sqlite3.connect(path)) as file:
            file.execute("PRAGMA user_version = 99")
    before = [path.read_bytes() for path in sorted(released.iterdir())]
    for use in (Saved(released).listings, lambda: Drafts(released).get("user", "tab")):
        with pytest.raises(StorageError, match="newer"):
            use()
    Store(released, 1 << 20).put(Key("exact", "family"), EMPTY)
    assert [path.read_bytes() for path in sorted(released.iterdir())] == before
