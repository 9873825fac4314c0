"""Starts the dashboard for `frontier app`: ``python -m frontier.ui.launch HOST PORT``."""

import os
import sys
from pathlib import Path

import streamlit as st
from streamlit import net_util
from streamlit.web import cli

from frontier.jobs import service
from frontier.jobs.config import oidc_provider
from frontier.ui.paths import ROOT

_ENTRY = Path(__file__).resolve().parent / "entry" / "dashboard.py"


def stay_offline() -> None:
    """Stop Streamlit from asking the internet for this machine's address.

    It would do so on meeting a websocket from an unknown origin, such as a misconfigured proxy,
    and has no option against it.
    """
    for look_up in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, look_up, lambda: None)


def main(host: str, port: str) -> None:
    """Serve until interrupted."""
    stay_offline()
    service.shared()  # The workers warm up before the first visitor comes.
    options = [f"--server.address={host}", f"--server.port={port}", "--server.headless=true"]
    if "STREAMLIT_SECRETS_FILES" not in os.environ:
        folders = (Path.home(), Path.cwd())
        options += [f"--secrets.files={f / '.streamlit' / 'secrets.toml'}" for f in folders]
    if host not in ("127.0.0.1", "0.0.0.0", "::"):
        os.environ.setdefault("STREAMLIT_BROWSER_SERVER_ADDRESS", host)
    if provider := oidc_provider():
        st.secrets.merge_programmatic_secrets({"auth": dict(provider)})
    os.chdir(ROOT)  # Streamlit reads the theme from .streamlit/ in its working directory.
    cli.main(["run", str(_ENTRY), *options], prog_name="streamlit")


if __name__ == "__main__":
    main(*sys.argv[1:])
