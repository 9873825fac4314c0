"""Running the contenders on one instance, and comparing their answers."""

import json
import math
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from benchmarks.speed.contenders import OMEGA, Result
from benchmarks.speed.instances import Instance

ENGINES = ("scip", "highs")  # Of the plain linear MIP.
RIVALS = ("conic", "bisection", *ENGINES)
# The conic model gets its full time where a target rests on it.
_LONG_CONIC = ("grid30", "regional20")


def contend(name: str, path: Path, **options: Any) -> Result:
    """One contender's result, with the wall time and peak memory of its whole process."""
    command = ["benchmarks.speed.contenders", name, str(path), json.dumps(options)]
    output, usage = _run(command)
    return json.loads(output.splitlines()[-1]) | usage


def measure(instance: Instance, path: Path, seconds: float, rivals: set[str]) -> dict[str, Result]:
    """Our whole sweep, and one point by us and by each of `rivals`."""
    sweep = contend("ours", path, **instance.sweep)
    command = ["frontier", "sweep", str(path), "-o", os.devnull]
    command += ["--confidence", ",".join(map(str, instance.confidence))]
    command += ["--budgets", instance.budgets] if instance.budgets else []
    point = contend("ours", path, budgets=[instance.budget])
    found = {"ours": sweep | _run(command)[1], "point": point}
    asked = {"budget": instance.budget, "seconds": seconds}
    if "conic" in rivals or instance.name in _LONG_CONIC:
        long = {"seconds": 4 * seconds} if instance.name in _LONG_CONIC else {}
        found["conic"] = contend("conic", path, **asked | long)
    if "bisection" in rivals:
        found["bisection"] = contend("bisection", path, **asked)
    for engine in ENGINES if instance.family in ("grid", "crossed") else ():
        # On the largest networks HiGHS overruns its time limit by minutes.
        if engine in rivals and (engine == "scip" or instance.size <= 100):
            slope = OMEGA / (2 * point["sd"])
            found[engine] = contend("linear", path, **asked, slope=slope, engine=engine)
    for name in found.keys() & set(RIVALS):
        value, bound, best = found[name]["value"], found[name]["bound"], point["value"]
        if value < best * (1 - 1e-5) or bound > best * (1 + 1e-5):
            raise SystemExit(f"{instance.name}: {name} has {bound} to {value}, but we say {best}.")
        found[name]["excess"] = value / best - 1 if best else math.nan
    return found


def _run(module: list[str]) -> tuple[str, Result]:
    began = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", *module],
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL if module[0] == "frontier" else None,
        text=True,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"python -m {' '.join(module)} failed.")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return output, {"command": time.perf_counter() - began, "megabytes": megabytes}
