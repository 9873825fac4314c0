import pytest

from frontier.jobs.config import Config
from frontier.jobs.tiles import Tiles
from frontier.model.errors import InputError


def test_there_are_no_tiles_unless_an_address_is_set():
    assert Config.read({"FRONTIER_TILE_ATTRIBUTION": "Ours"}).tiles is None


@pytest.mark.parametrize("address", ["https://t.example/{z}/{x}/{y}.png?key=1", "/t/{z}/{x}/{-y}"])
def test_an_address_may_be_whole_or_on_our_own_host(address):
    given = {"FRONTIER_TILE_URL": address, "FRONTIER_TILE_ATTRIBUTION": "© Us"}
    assert Config.read(given).tiles == Tiles(address, "© Us", 19)


@pytest.mark.parametrize(
    ("address", "zoom"),
    [
        ("t.example/{z}/{x}/{y}", ""),
        ("https://t.example/{z}/{x}.png", ""),
        ("https://{s}.t.example/{z}/{x}/{y}", ""),
        ("https://me:word@t.example/{z}/{x}/{y}", ""),
        ("https://t.example/{z}/{x}/{y}", "30"),
    ],
)
def test_a_setting_that_cannot_work_is_named(address, zoom):
    with pytest.raises(InputError, match="FRONTIER_TILE_MAX_ZOOM" if zoom else "FRONTIER_TILE_URL"):
        Config.read({"FRONTIER_TILE_URL": address, "FRONTIER_TILE_MAX_ZOOM": zoom})
