"""Starts the dashboard for `frontier app`: ``python -m frontier.ui.launch HOST PORT``."""

import os
import signal
import sys
from pathlib import Path

from streamlit.web import cli

from frontier.jobs import service
from frontier.ui.paths import ROOT


def main(host: str, port: str) -> None:
    """Serve until interrupted."""
    options = [f"--server.address={host}", f"--server.port={port}", "--server.headless=true"]
    if "STREAMLIT_SECRETS_FILES" not in os.environ:
        folders = (Path.home(), Path.cwd())
        options += [f"--secrets.files={f / '.streamlit' / 'secrets.toml'}" for f in folders]
    if host not in ("127.0.0.1", "0.0.0.0", "::"):
        os.environ.setdefault("STREAMLIT_BROWSER_SERVER_ADDRESS", host)
    service.shared()  # Reads FRONTIER_DATA while a relative path still means what the user meant.
    os.chdir(ROOT)  # Streamlit reads the theme from .streamlit/ in its working directory.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(
            number, lambda *_: sys.exit(0)
        )  # Uvicorn raises it again once it has stopped.
    cli.main(["run", str(ROOT / "app.py"), *options], prog_name="streamlit")


if __name__ == "__main__":
    main(*sys.argv[1:])
