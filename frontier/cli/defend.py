"""``frontier defend``: what to protect in a network file."""

import argparse
import time
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from frontier.cli import common, reading
from frontier.model import typed
from frontier.model.errors import InputError

if TYPE_CHECKING:
    from frontier.model.defence import DefenceFrontier, DefenceSettings
    from frontier.model.scenario import Scenario

_SETTINGS = ("gap", "time_limit", "forbid", "forbid_nodes", "lost", "lost_nodes")


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="a CSV file (default: standard output)"
    )
    parser.add_argument(
        "--report",
        metavar="FILE",
        help="also write an HTML report of the largest defence, for one budget and one level",
    )
    common.add_risk_options(parser, several=True)
    add = parser.add_argument_group("attack and defence").add_argument
    add("--budgets", metavar="LIST", help="the attacker's: 10 or 5,10,15 or 5:15:5")
    add(
        "--defence-budgets",
        metavar="LIST",
        help="the defender's: 3 or 0:8 or 0:9000:1000 (default: up to about five parts' worth)",
    )
    add(
        "--target",
        type=float,
        metavar="FLOW",
        help="in place of --defence-budgets: the least defence that keeps this flow-at-risk",
    )
    for flag, dest, form, meaning in (
        ("--forbid", "forbid", "ID", "an arc that is protected already"),
        ("--forbid-node", "forbid_nodes", "NODE", "a node that is protected already"),
        ("--lost", "lost", "ID", "an arc that is gone already"),
        ("--lost-node", "lost_nodes", "NODE", "a node that is gone already"),
    ):
        add(flag, action="append", dest=dest, metavar=form, help=f"{meaning}; may repeat")
    common.add_solving_options(parser.add_argument_group("solving"))
    reading.add_options(parser)


def run(args: argparse.Namespace) -> int:
    """Read, solve and write."""
    from frontier.engine.defence import run as defences
    from frontier.formats.export import exports

    common.check_output(args.output, (".csv",), args.file)
    common.check_output(args.report, (".html",), args.file)
    if args.report is not None and args.report == (args.output or "-"):
        raise InputError("The report and the table would go to one place; give each its own file.")
    scenario = reading.load(args)
    scenario = replace(scenario, settings=common.settings(args, scenario.settings, *_SETTINGS))
    settings = _question(args, scenario)
    common.tell(scenario.assumptions)
    common.tell([*scenario.warnings, *_warnings(args, scenario)], "Warning")
    began = time.perf_counter()
    with common.patience(), common.progress_bar(_show) as show:

        def progress(frontier: "DefenceFrontier") -> None:
            if args.report and len({(point.omega, point.budget) for point in frontier}) > 1:
                raise InputError("A report is about one attacker. Give one budget and one level.")
            if show:
                show(frontier)

        frontier = defences.run(
            scenario.network,
            settings,
            workers=args.workers,
            scheduler=args.scheduler,
            progress=progress,
        )
    seconds = time.perf_counter() - began
    common.write(args.output, exports.table_csv(frontier.columns(scenario.network)))
    if args.report:
        from frontier.report.defence import appraised_report

        with common.patience():
            common.write(args.report, appraised_report(scenario, frontier).encode())
    common.tell(frontier.notices)
    common.summarise(frontier.points, seconds)
    return 0


def _question(args: argparse.Namespace, scenario: "Scenario") -> "DefenceSettings":
    """The flags' question. A scenario file gives what they leave open."""
    from frontier.model.defence import DefenceSettings

    saved, budgets = scenario.view.defence, args.budgets
    if budgets is None and saved.attack_budget is not None:
        budgets = repr(saved.attack_budget)
    asked = args.defence_budgets is not None or args.target is not None
    return DefenceSettings.of(
        scenario.settings,
        budgets=budgets,
        defence_budgets=args.defence_budgets if asked else saved.budgets,
        target=args.target,
    )


def _warnings(args: argparse.Namespace, scenario: "Scenario") -> list[str]:
    warnings = typed.budgets_warning(args.budgets)
    warnings += typed.budgets_warning(args.defence_budgets, "--defence-budgets")
    if scenario.settings.force or scenario.settings.force_nodes:
        warnings.append("The attacker chooses freely here: what is always removed is left out.")
    return warnings


def _show(bar: Any, frontier: "DefenceFrontier") -> None:
    from frontier.engine.defence.tasks import settled

    bar.total = len(frontier)
    bar.n = sum(settled(point, frontier.settings) for point in frontier)
    bar.set_postfix_str(f"widest gap {max(point.gap for point in frontier):.2%}")
