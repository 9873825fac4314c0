"""The administrator's map tiles. Without them, the browser asks for nothing from outside."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from frontier.model.errors import InputError

_ADDRESS = re.compile(r"(?:https?://[^/\s{}@]+)?/(?!/)(?:[^\s{}]|\{(?:[xyz]|-y)\})*")


@dataclass(frozen=True, slots=True)
class Tiles:
    """Where browsers fetch tiles, whom the map credits, and the closest zoom level on offer."""

    address: str
    attribution: str
    deepest: int

    @classmethod
    def read(cls, environment: Mapping[str, str]) -> "Tiles | None":
        """Read the ``FRONTIER_TILE_*`` variables; None if there is no address."""
        address, attribution, deepest = (
            environment.get(f"FRONTIER_TILE_{name}", "").strip()
            for name in ("URL", "ATTRIBUTION", "MAX_ZOOM")
        )
        if not address:
            return None
        named = set(re.findall(r"\{-?([xyz])\}", address))
        if not _ADDRESS.fullmatch(address) or len(named) < 3:
            # The address may hold a key, so the message does not repeat it.
            raise InputError(
                "FRONTIER_TILE_URL is no tile address. Use one with {z}, {x} and {y}, no other "
                "braces and no password, such as https://tiles.example.org/{z}/{x}/{y}.png."
            )
        if not re.fullmatch("1?[0-9]|2[0-4]", deepest or "19"):
            raise InputError(
                f"FRONTIER_TILE_MAX_ZOOM is {deepest!r}; use a whole number from 0 to 24."
            )
        return cls(address, attribution, int(deepest or 19))
