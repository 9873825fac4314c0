import math
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from frontier.engine.sweep.run import run
from frontier.jobs.storage.store import Entry, Key, Store
from frontier.model.grids import grid
from frontier.model.network import Network
from frontier.model.results import Frontier
from frontier.model.settings import Settings

NETWORK, SETTINGS = grid(5, 5), Settings(confidence=(0.9, 0.95))
KEY = Key.of(NETWORK, SETTINGS, 1)


@pytest.fixture(scope="module")
def entry():
    return Entry(run(NETWORK, SETTINGS), finished=True)


def change(folder, statement, *values):
    with closing(sqlite3.connect(folder / "results.sqlite")) as connection, connection:
        return connection.execute(statement, values).fetchall()


def test_a_frontier_comes_back_exactly_after_a_restart(tmp_path, entry):
    Store(tmp_path, 1 << 20).put(KEY, entry)
    assert Store(tmp_path, 1 << 20).get(KEY, Frontier) == entry


def test_unlimited_points_and_odd_names_come_back(tmp_path):
    network = Network(tail="s", head="t", mean=[math.inf], ids=['é;"\ud800'])
    store, entry = Store(tmp_path, 1 << 20), Entry(run(network, SETTINGS), finished=False)
    store.put(KEY, entry)
    assert store.get(KEY, Frontier) == entry


def test_keys_follow_the_content():
    moved = NETWORK.replace(coordinates=NETWORK.coordinates + 1)
    assert Key.of(moved, SETTINGS, 1) == KEY
    for wider in ({"budgets": "0:3"}, {"gap": 0.1}, {"omega": (1.0,)}, {"time_limit": 5}):
        key = Key.of(NETWORK, replace(SETTINGS, **wider), 1)
        assert (key.exact == KEY.exact, key.family) == (False, KEY.family)
    rules = ({"method": "bisection"}, {"force": ("a1",)}, {"forbid": ("a1",)})
    strangers = [Key.of(NETWORK, replace(SETTINGS, **rule), 1) for rule in rules]
    strangers += [KEY, Key.of(NETWORK, SETTINGS, 2), Key.of(NETWORK.replace(sd=1), SETTINGS, 1)]
    assert len({key.family for key in strangers}) == len({key.exact for key in strangers}) == 6


def test_the_store_is_bounded_and_keeps_what_is_in_use(tmp_path, entry):
    store, keys = Store(tmp_path, 20_000), [Key(str(number), "family") for number in range(100)]
    for key in keys:
        store.put(key, entry)
        assert store.get(keys[0], Frontier)
    assert store.get(keys[1], Frontier) is None
    assert store.get(keys[-1], Frontier)
    assert change(tmp_path, "SELECT SUM(size) FROM results")[0][0] <= 20_000
    assert (tmp_path / "results.sqlite").stat().st_size < 80_000


@pytest.mark.parametrize("damage", ["substr(data, 1, 200)", "zeroblob(99)", "'text'", "7"])
def test_a_damaged_entry_is_a_miss(tmp_path, entry, damage):
    store = Store(tmp_path, 1 << 20)
    store.put(KEY, entry)
    change(tmp_path, f"UPDATE results SET data = {damage}")
    assert store.get(KEY, Frontier) is None
    assert store.relatives(KEY) == []


def test_an_entry_under_the_wrong_key_is_a_miss(tmp_path, entry):
    store = Store(tmp_path, 1 << 20)
    store.put(Key("other", "family"), entry)
    change(tmp_path, "UPDATE results SET key = ?", KEY.exact)
    assert store.get(KEY, Frontier) is None


@pytest.mark.parametrize("damage", ["overwritten", "truncated", "deleted"])
def test_a_damaged_file_is_started_afresh(tmp_path, entry, damage):
    store, path = Store(tmp_path, 1 << 20), tmp_path / "results.sqlite"
    store.put(KEY, entry)
    if damage == "deleted":
        path.unlink()
    else:
        path.write_bytes(b"junk" * 999 if damage == "overwritten" else path.read_bytes()[:5000])
    assert store.get(KEY, Frontier) is None
    store.put(KEY, entry)
    assert store.get(KEY, Frontier) == entry


def test_a_folder_that_cannot_be_written_costs_only_the_cache(tmp_path, entry):
    (tmp_path / "file").touch()
    store = Store(tmp_path / "file" / "data", 1 << 20)
    store.put(KEY, entry)
    assert store.get(KEY, Frontier) is None


def test_separate_stores_can_share_a_folder(tmp_path, entry):
    def work(number):
        store, key = Store(tmp_path, 1 << 20), Key(str(number % 5), "family")
        store.put(key, entry)
        return store.get(key, Frontier)

    with ThreadPoolExecutor(8) as threads:
        assert list(threads.map(work, range(40))) == [entry] * 40
