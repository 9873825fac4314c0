"""A dashboard of our own on loopback, to measure and to kill."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import psutil

_HEALTH = Path(__file__).parents[2] / "docker" / "health.py"

Value = TypeVar("Value")


def wait_for(condition: Callable[[], Value], seconds: float = 120) -> Value:
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"A condition was still false after {seconds} s.")
        time.sleep(0.02)
    return value


def free_port() -> int:
    """A loopback port that nothing listens on."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def listening(port: int) -> bool:
    """Whether a loopback port accepts connections."""
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def working(processes: list[psutil.Process]) -> bool:
    """Whether any of `processes` uses the processor during the next fifth of a second."""

    def used() -> float:
        return sum(sum(process.cpu_times()[:2]) for process in processes if process.is_running())

    with suppress(psutil.NoSuchProcess):
        before = used()
        time.sleep(0.2)
        return used() != before
    return True


class Server:
    """`frontier app` with its data and its log in `folder`, and no settings but `environment`."""

    def __init__(self, folder: Path, port: int | None = None, **environment: str) -> None:
        self.folder, self.port = folder, port or free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        ours = ("FRONTIER_", "STREAMLIT_")
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(ours)}
        self._environment = inherited | {"FRONTIER_DATA": str(folder)} | environment
        self.start()

    @property
    def log(self) -> str:
        """All that the server has printed, over all its starts."""
        return (self.folder / "server.log").read_text()

    def start(self) -> None:
        """Start the server, and wait until it answers."""
        command = [sys.executable, "-m", "frontier", "app", f"--port={self.port}"]
        with (self.folder / "server.log").open("a") as log:
            self._process = subprocess.Popen(
                command, cwd=self.folder, env=self._environment, stdout=log, stderr=log
            )
        wait_for(lambda: self._process.poll() is not None or listening(self.port))
        if self._process.returncode is not None:
            raise RuntimeError(f"The server did not start:\n{self.log}")

    def healthy(self) -> bool:
        """What the image's health check says."""
        command = [sys.executable, str(_HEALTH), str(self.port)]
        check = subprocess.run(command, env=self._environment, capture_output=True, check=False)
        return check.returncode == 0

    def kill(self) -> None:
        """``kill -9`` the server alone; its workers must notice by themselves."""
        self._process.kill()
        self._process.wait()

    close = kill

    def workers(self) -> list[psutil.Process]:
        """The server's worker processes."""
        return list(psutil.Process(self._process.pid).children())

    def megabytes(self) -> float:
        """The resident memory of the server and its workers."""
        total = 0
        for process in (psutil.Process(self._process.pid), *self.workers()):
            with suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
        return total / 2**20
