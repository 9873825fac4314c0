"""The cache of machine code, across processes."""

import subprocess
import sys

CALLEE = """
from frontier.engine.compiled import inner

@inner
def amount():
    return {}
"""
CALLER = """
from callee import amount
from frontier.engine.compiled import announcing
from frontier.engine.compiled import compiled

@compiled
def doubled():
    return 2 * amount()

with announcing(lambda: print("compiling")):
    print(doubled())
"""


def test_a_change_in_a_called_file_retires_the_cache(tmp_path, monkeypatch, pytestconfig):
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    (tmp_path / "caller.py").write_text(CALLER)

    def output(amount):
        (tmp_path / "callee.py").write_text(CALLEE.format(amount))
        command = [sys.executable, "-B", str(tmp_path / "caller.py")]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()

    assert output(1) == ["compiling", "2"]
    assert output(1) == ["2"]
    assert output(4) == ["compiling", "8"]


FULL_DISK = """
import resource, signal
from frontier.engine.compiled import compiled

signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))  # Room for the index, but not the code.

@compiled
def seven():
    return 7

print(seven())
"""


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch, pytestconfig):
    monkeypatch.setenv("PYTHONPATH", str(pytestconfig.rootpath))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv("NUMBA_CACHE_LOCATOR_CLASSES", raising=False)
    (tmp_path / "full.py").write_text(FULL_DISK)
    command = [sys.executable, "-B", str(tmp_path / "full.py")]
    assert subprocess.check_output(command, text=True) == "7\n"
    assert not list(tmp_path.rglob("*.nb[ic]"))
