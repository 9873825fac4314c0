"""The released code, to run beside this checkout's."""

import io
import os
import subprocess
import tarfile
import tempfile
from pathlib import Path

COMMIT = "caf7fb5"
_ROOT = Path(__file__).parents[1]


def folder() -> Path:
    """A folder with the release's package, taken from git once and kept with its compiled code."""
    kept = Path(tempfile.gettempdir()) / f"flow-frontier-{COMMIT}"
    if not kept.is_dir():
        with tempfile.TemporaryDirectory() as name:
            extract(Path(name, "release"), "frontier")
            Path(name, "release").rename(kept)
    return kept


def extract(into: Path, *paths: str) -> None:
    """Write the release's files and folders at `paths` into a folder."""
    archive = subprocess.check_output(["git", "archive", COMMIT, *paths], cwd=_ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(into, filter="data")


def environment() -> dict[str, str]:
    """Variables under which ``python -P`` imports the release as `frontier`.

    The benchmarks stay importable, so a module that uses only public names runs on either.
    """
    paths = [str(folder()), str(_ROOT), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
