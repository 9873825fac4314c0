import pytest

from frontier import read


@pytest.fixture
def put(tmp_path):
    """Write text or bytes to a file, and return its path."""

    def write(content, name="arcs.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def opened(put):
    """Read text or bytes as a file."""
    return lambda content, name="arcs.csv", **options: read(put(content, name), **options)
