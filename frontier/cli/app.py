"""``frontier app``: the dashboard."""

import argparse
import errno
import os
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

from frontier.jobs.config import Config
from frontier.model.errors import InputError


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument(
        "--port", type=int, default=8501, metavar="N", help="the port to serve (default: 8501)"
    )
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="the address to serve; 0.0.0.0 lets other machines in (default: 127.0.0.1)",
    )


def run(args: argparse.Namespace) -> int:
    """Check the settings, then become the server."""
    _check_folder(Config.read().data)
    _check_address(args.host, args.port)
    command = [sys.executable, "-P", "-m", "frontier.ui.launch", args.host, str(args.port)]
    if os.name == "posix":
        os.execv(sys.executable, command)  # Keeping the process id lets signals reach the server.
    return subprocess.call(command)


def _check_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise InputError(
            f"Cannot write to the data folder {folder} ({error.strerror}). "
            "Set FRONTIER_DATA to a writable folder."
        ) from None


def _check_address(host: str, port: int) -> None:
    if not 0 < port < 65_536:
        raise InputError(f"--port is {port}; use a number from 1 to 65535.")
    if not host.strip():  # To a socket, no address means every address.
        raise InputError("--host is empty; use 127.0.0.1, or 0.0.0.0 to let other machines in.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EACCES):
            raise InputError(
                f"Port {port} is in use or not allowed; choose another with --port."
            ) from None
        raise InputError(
            f"--host {host!r} is not an address of this machine; use 127.0.0.1, or 0.0.0.0 to "
            "let other machines in."
        ) from None
