"""The network canvas: one component that shows plans and edits networks."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import streamlit as st

from frontier.model.network import Network
from frontier.model.results import Point
from frontier.ui.drawing import drawing
from frontier.ui.paths import ASSETS

_FOLDER = ASSETS / "canvas"
# Sending this many characters again costs less than a round trip to ask for them.
_ALWAYS_SENT = 50_000
_LOCAL_IMPORT = re.compile(r'^import \{[^}]*\} from "\./[^"]+";\n', re.MULTILINE)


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
    data = {
        "mode": "select" if selectable else "view",
        "sheet": drawing(network).extent,
        "removed": point.interdicted if point else (),
        "cut": point.cut if point else (),
    }
    mount(network, key=key, height=height, data=data)
    return selection(network, key) if selectable else Selection()


def mount(
    network: Network,
    *,
    key: str,
    height: int | str,
    data: dict[str, Any],
    on_message: Callable[[], None] = lambda: None,
    on_link: Callable[[], None] = lambda: None,
) -> None:
    """Put the component on the page. `data` holds what depends on its mode."""
    picture = drawing(network)
    # The browser keeps the networks that it has seen, so a new plan costs only its arc ids.
    held = st.session_state.get("canvas_holds") == picture.token
    held &= len(picture.text) > _ALWAYS_SENT and message(key).get("missing") != picture.token
    css, script = _sources()
    # Registering is cheap, and unlike a registration at import it reaches every runtime.
    st.components.v2.component("network_canvas", css=css, js=script)(
        key=key,
        data=data
        | {
            "key": key,
            "height": f"{height}px" if isinstance(height, int) else height,
            "token": picture.token,
            "network": None if held else picture.text,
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


@cache
def _sources() -> tuple[str, str]:
    """The style, and the modules joined into the single one that an inline component may have.

    Any order will do, because no module uses another's names while it loads.
    """
    modules = (path.read_text(encoding="utf-8") for path in sorted(_FOLDER.glob("*.js")))
    script = _LOCAL_IMPORT.sub("", "\n".join(modules))
    return (_FOLDER / "canvas.css").read_text(encoding="utf-8"), script
