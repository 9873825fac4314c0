"""Saving a network or a scenario."""

import logging
import os
from pathlib import PurePath

from frontier.formats import catalogue
from frontier.formats.common.notes import counted, listed
from frontier.formats.export import atomic, columns
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings

_log = logging.getLogger("frontier")


def write(work: Network | Scenario, path: str | os.PathLike[str]) -> None:
    """Save `work` as ``.json`` (a scenario file), ``.graphml`` or ``.csv``, by `path`'s suffix.

    An existing file is replaced whole or not at all. Only a scenario file holds everything;
    what another format leaves out is logged as a warning to the logger ``frontier``.
    """
    name = PurePath(path)
    scenario = work if isinstance(work, Scenario) else Scenario(work, name=name.stem)
    suffix = name.suffix.lower()
    writers = catalogue.writable()
    if suffix not in writers:
        *others, last = writers
        raise InputError(f"{name.name} names no format; end it with {', '.join(others)} or {last}.")
    atomic.write_bytes(path, writers[suffix](scenario))
    if lost := _left_out(scenario, suffix):
        _log.warning("%s does not hold %s; a .json scenario does.", name.name, " or ".join(lost))


def _left_out(scenario: Scenario, suffix: str) -> list[str]:
    """What a file with this suffix cannot hold of `scenario`."""
    lost = []
    if suffix == ".csv" and (lone := columns.lone_nodes(scenario.network)):
        lost.append(f"the {counted(len(lone), 'node')} without arcs ({listed(lone, 5)})")
    if suffix != ".json" and scenario.settings != Settings():
        lost.append("the settings")
    if suffix != ".json" and (scenario.assumptions or scenario.description):
        lost.append("the description and the list of assumptions")
    return lost
