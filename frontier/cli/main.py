"""The command's entry point: parse, run, and turn failures into messages."""

import argparse
import atexit
import gc
import logging
import os
import sys
from collections.abc import Sequence

from frontier.cli import app, defend, evaluate, generate, report, sweep
from frontier.model.errors import FrontierError, InputError

_COMMANDS = (
    ("app", app, "start the dashboard"),
    ("generate", generate, "write a random grid network, as in the paper"),
    ("sweep", sweep, "find the best plan for each budget and risk level"),
    ("evaluate", evaluate, "score a given plan, and simulate it"),
    ("defend", defend, "find what to protect against an attacker's best plan"),
    ("report", report, "write the report of one plan, fit to print"),
)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command. The exit status is 0 on success, 2 on bad input and 1 on other failures."""
    if argv is None:
        # Imports make very many lasting objects. Searching those for garbage, then and at the
        # exit, takes a fifth of a short command.
        gc.set_threshold(200_000)
        atexit.register(gc.freeze)
    parser = argparse.ArgumentParser(
        prog="frontier",
        description="For each budget, which arcs to remove to hold a network's flow lowest, "
        "when its capacities are uncertain.",
    )
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, module, summary in _COMMANDS:
        # Abbreviated flags would stop working whenever a later flag began the same way.
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        module.add_options(command)
        command.set_defaults(run=module.run)
    args = parser.parse_args(argv)
    if args.version:
        from importlib.metadata import version

        print(version("flow-frontier"))
        return 0
    if "run" not in args:
        parser.error(f"name a command: {', '.join(name for name, *_ in _COMMANDS)}")
    logging.basicConfig(format="%(message)s")
    # The matrices here are too small for threads, which only spin on cores that workers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        return args.run(args)
    except FrontierError as error:
        print(f"frontier: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except MemoryError:
        print("frontier: out of memory. Use fewer budgets, factors or workers.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("frontier: interrupted. --time-limit stops early and keeps results.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
