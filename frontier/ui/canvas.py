"""The network canvas: one component that shows plans and edits networks."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import streamlit as st

from frontier.jobs import service
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.plots import names
from frontier.plots.maps import outlines
from frontier.plots.units import Units
from frontier.ui import component
from frontier.ui.drawing import drawing

# Sending this many characters again costs less than a round trip to ask for them.
_ALWAYS_SENT = 50_000


@dataclass(frozen=True, slots=True)
class Selection:
    """The ids of the selected arcs and the names of the selected nodes."""

    arcs: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()


def show(
    network: Network,
    *,
    key: str,
    point: Point | None = None,
    selectable: bool = False,
    height: int | str = 480,
    lost: Sequence[str] = (),
    lost_nodes: Sequence[str] = (),
    protected: Sequence[str] = (),
    protected_nodes: Sequence[str] = (),
    flow_unit: str = "",
    cost_unit: str = "",
) -> Selection:
    """Draw `network`, with the arcs and nodes of `point`'s plan and cut if given.

    `lost` and `lost_nodes` are out at no cost; `protected` and `protected_nodes` are a defence.
    `height` is pixels or a CSS length.
    """
    marks = {
        "removed": names.removed(point) if point else (),
        "cut": names.parts(point.cut, point.cut_nodes) if point else (),
        "lost": names.parts(lost, lost_nodes),
        "protected": names.parts(protected, protected_nodes),
    }
    data = {
        "mode": "select" if selectable else "view",
        "sheet": drawing(network).extent,
        "marks": {mark: names.split(parts) for mark, parts in marks.items()},
        "listed": [
            {"mark": mark, "of": part.kind, "key": part.key, "name": names.name(network, part)}
            for mark in ("removed", "protected", "lost")
            for part in marks[mark]
        ],
    }
    mount(network, key=key, height=height, data=data, units=Units(flow_unit, cost_unit))
    return selection(network, key) if selectable else Selection()


def mount(
    network: Network,
    *,
    key: str,
    height: int | str,
    data: dict[str, Any],
    units: Units,
    on_message: Callable[[], None] = lambda: None,
    on_link: Callable[[], None] = lambda: None,
) -> None:
    """Put the component on the page. `data` holds what depends on its mode."""
    picture = drawing(network)
    # The browser keeps the networks that it has seen, so a new plan costs only its arc ids.
    held = st.session_state.get("canvas_holds") == picture.token
    held &= len(picture.text) > _ALWAYS_SENT and message(key).get("missing") != picture.token
    component.canvas()(
        key=key,
        data=data
        | {
            "key": key,
            "height": f"{height}px" if isinstance(height, int) else height,
            "token": picture.token,
            "network": None if held else picture.text,
            "units": _around_numbers(units),
            "backdrop": _backdrop() if network.geographic else None,
        },
        on_message_change=on_message,
        on_link_change=on_link,
    )
    st.session_state["canvas_holds"] = picture.token


def message(key: str) -> dict[str, Any]:
    """The last thing that the canvas with this key said; see assets/canvas/outbox.js."""
    return (st.session_state.get(key) or {}).get("message") or {}


def selection(network: Network, key: str) -> Selection:
    """What is selected on the canvas with this key, less whatever `network` no longer has."""
    said = message(key)
    arcs, nodes = set(said.get("arcs", ())), set(said.get("nodes", ()))
    return Selection(
        tuple(filter(arcs.__contains__, network.ids)),
        tuple(filter(nodes.__contains__, network.nodes)),
    )


def _around_numbers(units: Units) -> dict[str, Any]:
    """The text before and after a flow or a cost, and whether a cost has cents."""
    return {
        "flow": units.with_flow_unit("\0").split("\0", 1),
        "cost": units.with_cost_unit("\0").split("\0", 1),
        "cents": units.currency,
    }


def _backdrop() -> dict[str, Any]:
    """What lies behind a map. Only the addresses are sent; the browser fetches what it needs."""
    source = service.shared().config.tiles
    return {
        "outlines": component.outlines_address(),
        "credit": outlines.CREDIT,
        "tiles": source and asdict(source),
    }
