"""Choosing sources and sinks: by name, by side of the map, from a list, or on the canvas."""

import re
from collections.abc import Iterable, Sequence

import numpy as np
import streamlit as st

from frontier.formats.common.notes import counted, listed, without_flags
from frontier.formats.interpret import places
from frontier.model.errors import InputError
from frontier.model.network import Network
from frontier.ui import canvas
from frontier.ui.importing.memory import kept
from frontier.ui.number_field import number_field
from frontier.ui.text import literal

CANVAS = "open-canvas"
_ROLES = ("sources", "sinks")
# A longer list than this makes the browser slow; names are then typed in full.
_MOST_LISTED = 20_000


class Terminals:
    """The sources and sinks chosen for one network."""

    def __init__(self, network: Network, scope: str) -> None:
        self._network = network
        self._scope = f"{scope} {hash((network.sources, network.sinks))}"
        self._keys = {role: kept(self._scope, role)["key"] for role in _ROLES}

    def ask(self) -> tuple[tuple[str, ...], ...]:
        """Draw the two lists and the ways to fill them. Return the sources and the sinks."""
        nodes, chosen = self._network.nodes, []
        long = len(nodes) > _MOST_LISTED
        earlier = [name for key in self._keys.values() for name in st.session_state.get(key, ())]
        stale = not long and not set(nodes).issuperset(earlier)  # The ends' columns have changed.
        if stale or self._keys["sources"] not in st.session_state:
            st.session_state.update(zip(self._keys.values(), self._first_choice(), strict=True))
        *lists, many = st.columns([5, 5, 3], vertical_alignment="bottom")
        for place, role in zip(lists, _ROLES, strict=True):
            picked = st.session_state[self._keys[role]]
            names = place.multiselect(
                f"{role.title()}: where flow {'starts' if role == 'sources' else 'ends'}",
                picked if long else nodes,
                placeholder="Type a node's name",
                accept_new_options=long,
                select_all=False,
                wrap=False,
                **kept(self._scope, role),
            )
            chosen.append(tuple(names))
        with many, st.popover("Pick many", width="stretch"), st.container(width=430):
            self._by_side()
            self._by_list()
        return tuple(chosen)

    def offer_selection(self) -> None:
        """Draw the buttons that take up the nodes selected on the canvas."""
        selected = canvas.selection(self._network, CANVAS).nodes
        # A box adds to the selection, so the nodes that were given a role may still be in it.
        taken = st.session_state.get(key := f"{self._scope} taken", set())
        nodes = (
            [node for node in selected if node not in taken] if taken < {*selected} else selected
        )

        def take(role: str) -> None:
            self._add(role, nodes)
            st.session_state[key] = set(selected)

        with st.container(horizontal=True, vertical_alignment="center"):
            hint = "Click nodes, or hold Shift and drag a box around them."
            st.caption(f"{counted(len(nodes), 'node')} selected" if nodes else hint)
            for role in _ROLES:
                st.button(f"Add to {role}", disabled=not nodes, on_click=take, args=(role,))

    def _first_choice(self) -> list[list[str]]:
        """The file's own; or else the only node that nothing enters, and that nothing leaves."""
        network = self._network
        if network.sources or network.sinks or not network.directed.all():
            return [list(network.sources), list(network.sinks)]
        starts = np.setdiff1d(network.tail_index, network.head_index)
        ends = np.setdiff1d(network.head_index, network.tail_index)
        if len(starts) == len(ends) == 1:
            return [[network.nodes[starts[0]]], [network.nodes[ends[0]]]]
        return [[], []]

    def _by_side(self) -> None:
        if self._network.coordinates is None:
            st.caption("With the nodes' coordinates, you could pick whole sides of the map here.")
            return
        left, middle, right = st.columns(3)
        sides = list(places.SIDES)
        start = left.selectbox("From the", sides, 0, key=f"{self._scope} from side")
        end = middle.selectbox("To the", sides, 1, key=f"{self._scope} to side")
        kind = "Zones" if self._network.zones else "Nodes"
        usual = min(20, max(1, len(self._network.zones or self._network.nodes) // 20))
        with right:
            key = f"{self._scope} n"
            count = number_field(f"{kind} on each side", usual, key=key, least=1, whole=True)
        arguments = (start, end), count
        st.button("Use these sides", on_click=self._use_sides, args=arguments, disabled=not count)

    def _use_sides(self, sides: Sequence[str], count: int) -> None:
        try:
            sources, sinks = (places.outermost(self._network, side, count) for side in sides)
        except InputError as error:
            st.toast(literal(without_flags(str(error))))
            return
        if set(sources) & set(sinks):
            st.toast("Those sides overlap. Take fewer nodes, or opposite sides.")
            return
        st.session_state.update(zip(self._keys.values(), (list(sources), list(sinks)), strict=True))

    def _by_list(self) -> None:
        key = f"{self._scope} pasted"
        st.text_area("Paste names, one a line or with commas between", key=key, height=80)
        with st.container(horizontal=True):
            for role in _ROLES:
                st.button(f"Add these {role}", on_click=self._add_pasted, args=(role, key))

    def _add_pasted(self, role: str, key: str) -> None:
        known = set(self._network.nodes)
        lines = map(str.strip, st.session_state[key].splitlines())
        parts = ([line] if line in known else re.split(r"[,;\t]", line) for line in lines)
        names = [name for part in parts for name in map(str.strip, part) if name]
        if unknown := [name for name in names if name not in known]:
            st.toast(literal(f"Nothing was added: the network has no node {listed(unknown, 5)}."))
            return
        self._add(role, names)
        st.session_state[key] = ""

    def _add(self, role: str, names: Iterable[str]) -> None:
        """Give nodes a role, and take the other from them."""
        added = dict.fromkeys(names)
        for other, key in self._keys.items():
            rest = [name for name in st.session_state[key] if name not in added]
            st.session_state[key] = [*rest, *added] if other == role else rest
