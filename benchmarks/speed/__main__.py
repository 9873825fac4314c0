"""Run the speed benchmark's parts, and print their tables."""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmarks.speed import planners, plot, rivals, start
from benchmarks.speed.process import run
from benchmarks.speed.sweeps import WARM
from benchmarks.speed.tables import Target, show

PARTS = ("planners", "models", "start", "rivals")


def main() -> int:
    """Fail if an answer differs or a target is missed."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    add("--seed", type=int, default=1, help="of the invented networks")
    add("--seconds", type=float, default=30, help="the time limit of each rival")
    add("--cases", type=Path, metavar="FOLDER", help="arc tables to use in the planners' part")
    add("--plot", type=Path, metavar="FILE", help="save the rivals' plot as this HTML page")
    args = parser.parse_args()
    for version, module in WARM.items():  # Compiling would count in a run's time and memory.
        run([module], version)
    targets: list[Target] = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if "planners" in args.only:
            targets += planners.against_release(folder, args.seed, args.seconds, args.cases)
        if "models" in args.only:
            targets += planners.richer_models(folder, args.seed)
        if "start" in args.only:
            targets += start.targets(folder, args.seed)
        if "rivals" in args.only:
            found = rivals.measure(folder, args.seed, args.seconds)
            targets += rivals.targets(found, folder, args.seed)
            if args.plot:
                plot.by_size(found).write_html(args.plot)
    show(["ratio or figure", "measured", "target", "met"], (target.row for target in targets))
    return int(not all(target.met for target in targets))


if __name__ == "__main__":
    sys.exit(main())
