"""The image's scripts, which run anywhere that has a shell."""

import os
import platform
import subprocess
import sys
from pathlib import Path

import pytest

from tests.release import interface
from tests.server.chores import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The image is Linux.")

KERNEL = """
import numba, numpy

@numba.njit(cache=True)
def twice(values):
    return values + values

twice(numpy.ones(64))
hit = bool(twice.stats.cache_hits)
wide = not hit and "ymm" in twice.inspect_asm(twice.signatures[0])
print(numba.config.CPU_NAME, "cached" if hit else "vectors" if wide else "compiled")
"""


def test_the_compiled_cache_serves_other_processors_and_a_read_only_image(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    (tmp_path / "old-processor").write_text("flags : fpu sse2 avx\n")
    baked = tmp_path / "baked"

    def script(mode, **environment):
        command = ["sh", ROOT / "docker/kernels.sh", mode, baked, sys.executable, "kernel.py"]
        environment = os.environ | {"TMPDIR": str(tmp_path)} | environment
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).split()

    def contents():
        return {path: path.stat().st_mtime_ns for path in baked.rglob("*")}

    wide = platform.machine() == "x86_64" and "avx2" in Path("/proc/cpuinfo").read_text()
    assert script("compile") == ["x86-64-v3", "vectors"] * wide + ["generic", "compiled"]
    before = contents()
    os.utime(tmp_path / "kernel.py", (0, 0))  # Image layers do not keep exact times.
    assert script("use") == ["x86-64-v3" if wide else "generic", "cached"]
    assert script("use", CPUINFO="old-processor") == ["generic", "cached"]
    assert contents() == before
    assert script("check")[1] == "cached"
    (tmp_path / "kernel.py").write_text(KERNEL + "# changed")
    with pytest.raises(subprocess.CalledProcessError):
        script("check")


def test_compose_passes_on_every_setting_and_the_docs_name_it():
    compose, docs = ((ROOT / name).read_text() for name in ("compose.yaml", "docs/deployment.md"))
    names = interface.variables()["names"]
    assert [name for name in names if name not in docs] == []
    assert [name for name in names if f"- {name}" not in compose] == ["FRONTIER_DATA"]


# Prints what real work has to compile or load, beyond what the image's warming reached.
UNWARMED = """
import gc, runpy
import frontier, numpy
from numba.core.dispatcher import Dispatcher

def versions():
    return {(each.__name__, kinds) for each in gc.get_objects() if isinstance(each, Dispatcher)
            for kinds in each.signatures}

runpy.run_path("docker/warm.py")
warmed, plain = versions(), frontier.grid(5, 5, seed=2)
money = plain.replace(cost=plain.cost + plain.sd / 7)
junctions = money.replace(directed=False, node_cost=2.5, success=0.9)
shocks = numpy.eye(3)[plain.tail_index % 3] * plain.sd[:, None]
tangle = money.replace(head=numpy.random.default_rng(1).permutation(money.head).tolist())
assert frontier.sweep(tangle, budgets=1).solver != frontier.sweep(money, budgets=1).solver
for network in (plain, money, junctions, tangle, plain.replace(loadings=shocks)):
    frontier.sweep(network, budgets="0:6", objective="simulated", samples=50)
    frontier.defend(network, budgets=3, defence_budgets="0:1")
    frontier.evaluate(network, [])
print(sorted(name for name, _ in versions() - warmed))
"""


def test_the_images_warming_reaches_what_real_work_uses():
    assert subprocess.check_output([sys.executable, "-c", UNWARMED], cwd=ROOT, text=True) == "[]\n"
