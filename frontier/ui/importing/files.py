"""The uploaded files: what became of each, and which of them holds what."""

from functools import partial

import streamlit as st

from frontier.formats import bundles, uploads
from frontier.formats.common.options import File
from frontier.formats.uploads import Outline
from frontier.ui.importing import controls, memory
from frontier.ui.importing.memory import Answers
from frontier.ui.text import literal

_NO_FILE = "None"
_MATRICES = {
    "covariance": "Covariance matrix: arc ids by arc ids",
    "exposures": "Exposures: arc ids by shared causes",
    "factor_covariance": "Covariance of the shared causes: causes by causes",
}


def choices(files: tuple[File, ...]) -> Answers:
    """What the user has said about this very set of files."""
    return Answers(f"open {hash(tuple(file.name for file in files))}")


def outline(files: tuple[File, ...], encoding: str | None) -> Outline:
    """Have `files` parsed, and draw what became of them. May raise an `InputError`."""
    chosen = choices(files)
    roles = chosen.get("network"), chosen.get("nodes")
    found = memory.from_worker("file", uploads.outline, files, None, encoding, *roles)
    _tell(found)
    if len(found.networks) > 1:
        names = {name: name for name in found.networks}
        save = partial(chosen.put, "network")
        controls.select("File of arcs", names, found.name, save, key=chosen.key("network"))
    if len(found.sheets) < 2:
        return found
    own = Answers(f"open {hash((found.name, found.sheets))}")
    label, sheet = "Sheet" if found.format != "GeoPackage" else "Layer", own.get("sheet")
    names, save = {name: name for name in found.sheets}, partial(own.put, "sheet")
    controls.select(label, names, sheet or found.sheet, save, key=own.key("sheet"))
    if sheet in (None, found.sheet):
        return found
    network = found.name if found.networks else None
    return memory.from_worker("sheet", uploads.outline, files, sheet, encoding, network, roles[1])


def node_file(files: tuple[File, ...], found: Outline) -> None:
    """Ask which file holds the nodes, if any might."""
    if not found.node_files:
        return
    chosen = choices(files)
    names = {"": _NO_FILE} | {name: name for name in found.node_files}
    used = next((name for name in found.node_files if found.uses[name] == bundles.NODES), "")
    save = partial(chosen.put, "nodes")
    controls.select("File of nodes", names, used, save, key=chosen.key("nodes"))


def matrices(name: str) -> dict[str, File | None]:
    """Ask for the files of correlation that go with the file `name`."""
    st.caption(
        "Give a covariance matrix; or else exposures to shared causes, the causes' covariance "
        "or both. Each is a CSV or Excel table with labels in its first row and first column."
    )
    return {
        slot: next(iter(memory.uploads(label, f"{slot} {hash(name)}", several=False)), None)
        for slot, label in _MATRICES.items()
    }


def _tell(found: Outline) -> None:
    names: dict[str, list[str]] = {}
    for name, use in found.uses.items():
        names.setdefault(use.removeprefix("part of the "), []).append(name)
    lines = (
        f"**{use.capitalize()}:** {literal(', '.join(own[:6]))}{', …' * (len(own) > 6)}"
        for use, own in names.items()
    )
    with st.container():
        if len(found.uses) > 1:
            st.caption("  \n".join(lines))
