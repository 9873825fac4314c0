"""Every run gets a process of its own: PySCIPOpt needs one, and so does measuring memory."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import frontier
from benchmarks import release

Result = dict[str, Any]


def ask(work: str, path: Path, **options: Any) -> Result:
    """The result of `work`, such as ``sweeps.cores``, on the network in a file.

    With ``version="release"`` the release does it.
    """
    module, name = work.split(".")
    command = [f"benchmarks.speed.{module}", name, str(path), json.dumps(options)]
    output, usage = run(command, options.get("version", "ours"))
    return json.loads(output.splitlines()[-1]) | usage


def serve(*works: Callable[..., Result]) -> None:
    """The other end of `ask`."""
    name, path, options = sys.argv[1:]
    work = next(work for work in works if work.__name__ == name)
    print("\n" + json.dumps(work(frontier.read(path).network, **json.loads(options))))


def run(command: list[str], version: str = "ours", **variables: str) -> tuple[str, Result]:
    """The output of ``python -m`` with `command`, and its wall time and peak memory."""
    isolated, environment = (["-P"], release.environment()) if version == "release" else ([], {})
    environment = os.environ | environment | variables | {"OPENBLAS_NUM_THREADS": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    began = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *isolated, "-m", *command],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if command[0] == "frontier" else None,
        text=True,
        env=environment,
    )
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"python -m {' '.join(command)} failed.")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return output, {"command": time.perf_counter() - began, "megabytes": megabytes}
