"""Run every contender on every instance, and print the tables."""

import argparse
import sys
import tempfile
from pathlib import Path

import frontier
from benchmarks.speed import report, targets
from benchmarks.speed.instances import INSTANCES
from benchmarks.speed.measure import RIVALS, contend, measure


def main() -> int:
    """Fail if an answer differs or a target is missed."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add(
        "--seconds",
        type=float,
        default=30,
        help="for each rival; the conic targets get 4 times this",
    )
    add("--tntp", type=Path, metavar="FOLDER", help="holds Philadelphia's net and node files")
    add("--plot", type=Path, metavar="FILE", help="save the plot as this HTML page")
    args = parser.parse_args()
    found: targets.Results = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        rivals = {instance.family: set(RIVALS) for instance in INSTANCES}
        for instance in INSTANCES:
            frontier.write(instance.make(), path := folder / f"{instance.name}.csv")
            runs = found[instance.name] = measure(
                instance, path, args.seconds, rivals[instance.family]
            )
            print(instance.name, runs, file=sys.stderr, flush=True)
            # A rival that ran out of time sits out the family's larger sizes.
            rivals[instance.family] -= {who for who, run in runs.items() if run.get("stopped")}
        goals = [*targets.against_rivals(found), *targets.on_their_own(folder, args.tntp)]
        engines = contend("engines", folder / "crossed60.csv", budgets="0%:100%:5%")
    print(report.tables(found, goals))
    times = (f"{e} {run['seconds']:.2f} s" for e, run in engines.items() if isinstance(run, dict))
    print("\ncrossed60 by MIP engine:", ", ".join(times))
    if args.plot:
        report.plot(found).write_html(args.plot)
    return int(not all(goal.met for goal in goals))


if __name__ == "__main__":
    sys.exit(main())
