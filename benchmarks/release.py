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
        archive = subprocess.check_output(["git", "archive", COMMIT, "frontier"], cwd=_ROOT)
        with (
            tempfile.TemporaryDirectory() as name,
            tarfile.open(fileobj=io.BytesIO(archive)) as tar,
        ):
            tar.extractall(Path(name, "release"), filter="data")
            Path(name, "release").rename(kept)
    return kept


def environment() -> dict[str, str]:
    """Variables under which ``python -P`` imports the release as `frontier`.

    The benchmarks stay importable, so a module that uses only public names runs on either.
    """
    paths = [str(folder()), str(_ROOT), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
