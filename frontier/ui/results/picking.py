"""Choose arcs and nodes, by name or on the map."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from frontier.analysis import wording
from frontier.model.network import Network
from frontier.model.results import Point
from frontier.model.scenario import Scenario
from frontier.plots import names
from frontier.plots.names import Part
from frontier.ui.binding import bound
from frontier.ui.results import widgets
from frontier.ui.text import literal

_ROOM = "clamp(360px, 100vh - 450px, min(700px, 110vw))"


def every(network: Network) -> tuple[Part, ...]:
    """All arcs, then all nodes."""
    return names.parts(network.ids, network.nodes)


def removable(network: Network, parts: Sequence[Part]) -> list[Part]:
    """Those of `parts` that a plan may remove."""
    fixed = set(
        names.parts(
            network.arc_ids(np.flatnonzero(np.isinf(network.cost))),
            (network.nodes[node] for node in np.flatnonzero(np.isinf(network.node_cost))),
        )
    )
    return [part for part in parts if part not in fixed]


def by_name(
    label: str,
    network: Network,
    offered: Sequence[Part],
    chosen: Sequence[Part],
    save: Callable[[list[Part]], None],
    *,
    key: str,
    **options: Any,
) -> None:
    """A list to search by name, which shows the `chosen` parts and hands edits to `save`."""
    called = names.each(network, [*offered, *chosen])
    parts = {name: part for part, name in called.items()}
    shown = [called[part] for part in chosen]

    def picked(entries: list[str]) -> None:
        save([parts[name] for name in entries if name in parts])

    st.multiselect(
        label,
        parts,
        placeholder="Choose by name",
        select_all=False,
        wrap=True,
        **options,
        **bound(key, shown, picked, argument="default"),
    )


def on_map(
    scenario: Scenario, point: Point, key: str, **options: Any
) -> tuple[tuple[Part, ...], DeltaGenerator]:
    """Show `point` on the map. Return what is selected there, and a row for buttons above it."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="picking")
    selection = widgets.network(scenario, point, key, selectable=True, height=_ROOM, **options)
    picked = names.parts(selection.arcs, selection.nodes)
    text = "Click arcs or nodes; hold Shift for several."
    if picked:
        text = f"Selected: {wording.named(scenario.network, picked, 3)}."
        if fixed := set(picked).difference(removable(scenario.network, picked)):
            text += f" {names.counted(list(fixed))} cannot be removed."
    row.caption(literal(text), width="stretch")
    return picked, row
