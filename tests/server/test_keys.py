"""No cache can serve the answer to another question, whatever fields are added."""

import copy
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from types import NoneType
from typing import get_args, get_origin

import numpy as np
import pytest

from frontier import Frontier, Network, Point, Settings, grid, sweep
from frontier.engine.sweep.parallel import share
from frontier.formats.common.records import kinds, plain
from frontier.jobs import defence
from frontier.jobs.call import key_of
from frontier.jobs.storage.store import Entry, Key, Store
from frontier.model.defence import DefenceSettings

GRID = grid(3, 3)
NETWORK = GRID.replace(loadings=np.ones((len(GRID.ids), 1)), node_mean=1000)
SETTINGS = Settings()
# What no stored result depends on, and what only its sentences may quote.
DRAWING, WORDING = {"coordinates", "geographic", "bends"}, {"names", "factors"}
# The settings that may differ between questions whose points serve each other.
WHICH_POINTS = {"confidence", "omega", "budgets", "gap", "time_limit"}


def another(value, kind):
    """A value of the same kind that is not equal."""
    if NoneType in get_args(kind):
        return None if value is not None else sample(get_args(kind)[0])
    if isinstance(value, np.ndarray):
        return ~value if value.dtype == bool else np.where(value == 7, 8.0, 7.0)
    if isinstance(value, Enum):
        return next(member for member in type(value) if member is not value)
    if isinstance(value, tuple):
        return value[:-1] if value else (sample(get_args(kind)[0]),)
    if isinstance(value, Mapping):
        return {} if value else {"key": sample(get_args(kind)[1])}
    if is_dataclass(value):
        return changed(value, fields(value)[0].name)
    return not value if isinstance(value, bool) else value + sample(kind)


def sample(kind):
    return () if get_origin(kind) is tuple else kind(1)


def changed(record, name):
    """`record` with one field changed. It is not checked, since it is only hashed."""
    other = copy.copy(record)
    if isinstance(other, Network):  # Forget the hashes that it has cached.
        for cached in vars(record).keys() - kinds(Network):
            del vars(other)[cached]
    object.__setattr__(other, name, another(getattr(record, name), kinds(type(record))[name]))
    return other


@pytest.fixture(scope="module")
def result():
    return sweep(GRID)


@pytest.mark.parametrize("name", kinds(Network))
def test_each_field_of_a_network(name):
    other = changed(NETWORK, name)
    assert key_of(len, (other,)) != key_of(len, (NETWORK,))
    assert share(other).key != share(NETWORK).key
    key, before = Key.of(other, SETTINGS, 1), Key.of(NETWORK, SETTINGS, 1)
    assert (key.exact == before.exact) == (name in DRAWING)
    assert (key.family == before.family) == (name in DRAWING | WORDING)


def test_what_the_store_ignores_changes_no_result(result):
    arcs = len(GRID.ids)
    scattered = np.random.default_rng(0).random(GRID.coordinates.shape)
    redrawn = GRID.replace(coordinates=scattered, geographic=True, bends=[[(0, 1)]] * arcs)
    assert sweep(redrawn) == result
    assert sweep(GRID.replace(names=["Road"] * arcs)).points == result.points
    shared = GRID.replace(loadings=np.ones((arcs, 1)))
    renamed = shared.replace(factors=["Rain"])
    assert sweep(renamed, budgets=1).points == sweep(shared, budgets=1).points
    reordered = GRID.replace(nodes=(*GRID.nodes[::-1], "apart"), coordinates=None)
    assert Key.of(reordered, SETTINGS, 1) == Key.of(GRID, SETTINGS, 1)
    values = [point.flow_at_risk for point in result]
    assert [point.flow_at_risk for point in sweep(reordered)] == pytest.approx(values)


@pytest.mark.parametrize("name", kinds(Settings))
def test_each_setting(name):
    other = changed(SETTINGS, name)
    assert key_of(len, (other,)) != key_of(len, (SETTINGS,))
    key, before = Key.of(NETWORK, other, 1), Key.of(NETWORK, SETTINGS, 1)
    assert key.exact != before.exact
    assert (key.family == before.family) == (name in WHICH_POINTS)


@pytest.mark.parametrize("name", kinds(DefenceSettings))
def test_each_setting_of_a_defence(name):
    settings = DefenceSettings(budgets="1")
    key, before = (defence.key_of(NETWORK, each) for each in (changed(settings, name), settings))
    assert key.exact != before.exact
    assert (key.family == before.family) == (name in WHICH_POINTS | {"defence_budgets", "target"})


@pytest.mark.parametrize("name", kinds(Point))
def test_each_field_of_a_point(result, name, tmp_path):
    other = replace(result, points=(changed(result.points[1], name),))
    assert key_of(len, (other,)) != key_of(len, (replace(result, points=result.points[1:2]),))
    store, key = Store(tmp_path, 1 << 20), Key("exact", "family")
    store.put(key, Entry(other, finished=True))
    assert store.get(key, Frontier).result == other


@pytest.mark.parametrize("name", kinds(Frontier))
def test_each_field_of_a_frontier(result, name):
    other = changed(result, name)
    assert key_of(len, (other,)) != key_of(len, (result,))
    assert plain(other) != plain(result)


def test_equal_questions_have_one_key():
    whole, decimal = Settings(omega=(2,), time_limit=5), Settings(omega=(2.0,), time_limit=5.0)
    assert Key.of(GRID, whole, 1) == Key.of(grid(3, 3), decimal, 1)
    assert Key.of(GRID, whole, 2).family != Key.of(GRID, whole, 1).family
