"""Serves the canvas's modules and the map's outlines, for the browser to load as they are.

Streamlit serves a component's folder only if a manifest declares it, and looks for manifests only
in installed packages. A checkout has none, so they are handed over here, through private classes.
"""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from threading import Lock
from typing import Any

import streamlit as st
from streamlit.components.v2.get_bidi_component_manager import get_bidi_component_manager
from streamlit.components.v2.manifest_scanner import ComponentConfig, ComponentManifest
from streamlit.runtime import Runtime

from frontier.plots.maps import outlines
from frontier.ui.paths import ASSETS

_FOLDER = ASSETS / "canvas"
_PACKAGE = "flow_frontier"
_declaring = Lock()


def canvas() -> Callable[..., Any]:
    """The function that mounts the canvas. Registering it on each run reaches every runtime."""
    # With no server, as in a test of a page, nothing can be served and no browser will ask.
    script = "main.js" if Runtime.exists() else "export default () => {};\n"
    return st.components.v2.component(_served(_FOLDER), css=_style(), js=script)


def outlines_address() -> str:
    """Where the browser finds the outlines, relative to the canvas's main module."""
    return f"../{_served(outlines.FILE.parent)}/{outlines.FILE.name}"


def _served(folder: Path) -> str:
    """Have `folder` served, and return the component's name that it is served under."""
    manager, name = get_bidi_component_manager(), _versioned_name(folder)
    with _declaring:
        if manager.get_component_asset_root(f"{_PACKAGE}.{name}") is None:
            manifest = ComponentManifest(_PACKAGE, "1", [ComponentConfig(name, folder.name)])
            manager.register_from_manifest(manifest, folder.parent)
    return f"{_PACKAGE}.{name}"


@cache
def _versioned_name(folder: Path) -> str:
    """A name that changes with the content, so that no cache mixes two releases' modules."""
    files = sorted(path for path in folder.rglob("*") if path.is_file())
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in files))
    return f"{folder.name}_{digest.hexdigest()[:12]}"


@cache
def _style() -> str:
    """Inline, because the script reads its colours from the style as soon as it is mounted."""
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(_FOLDER.glob("*.css")))
