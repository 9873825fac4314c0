"""Reproduces the paper's tables and its incumbent-over-time figure.

Prints the tables in Markdown. It fails if any method contradicts a proven optimum.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

import pandas as pd

from benchmarks.paper import tables
from benchmarks.paper.experiments import Trial, measure, profile, schedule
from frontier.engine.sweep.warm import warm
from frontier.plots import style
from frontier.plots.method import incumbents


def main() -> None:
    """Run the trials that the output folder lacks, then print the tables and draw the figure."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.paper", description=__doc__)
    for flag, default, meaning in (
        ("--instances", 5, "instances a row for the bisection"),
        ("--searched", 1, "how many of them the searches and the large grids get"),
        ("--search-size", 10, "their grid in the budget and cost tables; the paper has 20"),
        ("--cap", 4.0, "processor seconds for one search"),
        ("--figure-cap", 30.0, "processor seconds for each search in the figure"),
        (
            "--out",
            Path("build/paper"),
            "folder for the figure, and for records that a rerun reuses",
        ),
    ):
        text = f"{meaning} (default {default})"
        parser.add_argument(flag, type=type(default), default=default, help=text)
    options = parser.parse_args()
    options.out.mkdir(parents=True, exist_ok=True)
    path = options.out / "records.jsonl"
    path.touch()
    stored = [json.loads(line) for line in path.read_text().splitlines()]
    warm()

    def record(trial: Trial) -> dict[str, Any]:
        key = trial.key.items()
        found = next((known for known in stored if key <= known.items()), None)
        if found is None:
            stored.append(found := measure(trial))
            with path.open("a") as file:
                print(json.dumps(found), file=file)
            print(f"{trial}: {found['seconds']:.2f} s", file=sys.stderr)
        return found

    trials = schedule(options.instances, options.searched, options.search_size, options.cap)
    rows = tables.scored(pd.DataFrame(map(record, trials)))
    print(f"Times are processor seconds. Each search is capped at {options.cap:g} s.\n")
    print("\n\n".join(tables.tables(rows, options.search_size, options.cap)))
    runs = {trial.method: record(trial) for trial in profile(options.figure_cap)}
    steps = {method: (run["incumbents"], run["seconds"]) for method, run in runs.items()}
    figure = incumbents(steps, runs["exact"]["value"], height=420)
    figure.update_layout(template="plotly_white", width=860)
    figure.write_html(options.out / "incumbents.html", config=style.config("incumbents"))
    print(f"The figure is in {options.out / 'incumbents.html'}.", file=sys.stderr)


if __name__ == "__main__":
    main()
