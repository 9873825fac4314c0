"""Run the trials, print the table of docs/deployment.md, and fail if a target is missed."""

import argparse
import os
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.load.server import Server
from benchmarks.load.trials import Trials
from run import chromium


def main() -> int:
    """Start a server and a browser of our own, both on this machine."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    parser.add_argument("--short", action="store_true", help="only check that the trials work")
    sessions, repeats, sweeps = (4, 2, 8) if parser.parse_args().short else (10, 8, 200)
    began, met = time.monotonic(), True
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Server(Path(folder), FRONTIER_WORKERS="2")) as server,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=chromium())
        trials = Trials(server, browser, sessions, repeats, sweeps)
        print("| Figure | Measured | Target |\n| --- | --- | --- |")
        for trial in (trials.crowd, trials.kills, trials.memory):
            for figure in trial():
                met &= figure.met
                missed = "" if figure.met else " (missed)"
                print(
                    f"| {figure.what} | {figure.measured} | {figure.target}{missed} |", flush=True
                )
    print(f"\nThe run took {time.monotonic() - began:.0f} s on {os.cpu_count()} cores.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
