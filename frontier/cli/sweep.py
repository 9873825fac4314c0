"""``frontier sweep``: the frontier of a network file."""

import argparse
import time
from dataclasses import replace
from typing import Any

from frontier.cli import common, reading
from frontier.model import typed
from frontier.model.errors import InputError
from frontier.model.results import Frontier
from frontier.model.settings import METHODS, OBJECTIVES, SUBPROBLEMS

SETTINGS = ("budgets", "method", "subproblem", "gap", "time_limit", "force", "forbid",
            "force_nodes", "forbid_nodes", "lost", "lost_nodes", "objective", "samples", "seed",
            "distribution")  # fmt: skip

_ATTACKS_MAY_FAIL = (
    "Attacks may fail, so the flow is not normal and the flow-at-risk's confidence is an estimate. "
    "Only --risk-model robust guarantees it; the simulated quantile (--samples) is the check."
)


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="a CSV or .xlsx file (default: standard output)"
    )
    parser.add_argument(
        "--target",
        type=float,
        metavar="FLOW",
        help="in place of --budgets: the least budget that holds the flow to this, for each level",
    )
    add_question(parser)


def add_question(parser: argparse.ArgumentParser) -> None:
    """Add the options that say what to read and what to solve."""
    common.add_risk_options(parser, several=True)
    add = parser.add_argument_group("plans").add_argument
    add(
        "--budgets",
        metavar="LIST",
        help="0,5,10 or 0:20 or 0:9000:1000 or 0%%:100%%:5%%; steps for every efficient plan; auto "
        "for steps if they are few, else round budgets "
        "(default: every whole budget up to 100%%, or 41 even steps if over 200)",
    )
    add("--force", action="append", metavar="ID", help="an arc that every plan removes; may repeat")
    add("--forbid", action="append", metavar="ID", help="an arc that no plan removes; may repeat")
    for flag, dest, form, meaning in (
        ("--force-node", "force_nodes", "NODE", "a node that every plan removes"),
        ("--forbid-node", "forbid_nodes", "NODE", "a node that no plan removes"),
        ("--lost", "lost", "ID", "an arc that is gone already, at no cost"),
        ("--lost-node", "lost_nodes", "NODE", "a node that is gone already, at no cost"),
    ):
        add(flag, action="append", dest=dest, metavar=form, help=f"{meaning}; may repeat")
    common.add_simulation_options(parser).add_argument(
        "--objective",
        choices=OBJECTIVES,
        help="what plans keep low, and what --target is on: the proven flow-at-risk (the default), "
        "or the simulated flow's quantile, by a search that proves nothing",
    )
    group = parser.add_argument_group("solving")
    add = group.add_argument
    add("--method", choices=METHODS, help="ours, or one of the paper's (default: exact)")
    add("--subproblem", choices=SUBPROBLEMS, help="what the bisection solves (default: auto)")
    common.add_solving_options(group)
    reading.add_options(parser)


def run(args: argparse.Namespace) -> int:
    """Read, solve and write."""
    from frontier.engine.sweep import run as sweeps
    from frontier.engine.sweep.target import cheapest_plans
    from frontier.formats.export import exports

    for flag in ("budgets", "method", "gap") if args.target is not None else ():
        if getattr(args, flag) is not None:
            raise InputError(f"--target finds and proves its own budget, so leave out --{flag}.")
    if (args.output or "").lower().endswith(".html"):
        raise InputError("For a report, run frontier report with the same flags.")
    common.check_output(args.output, (".csv", ".xlsx"), args.file)
    scenario = reading.load(args)
    scenario = replace(scenario, settings=common.settings(args, scenario.settings, *SETTINGS))
    common.tell(scenario.assumptions)
    common.tell([*scenario.warnings, *typed.budgets_warning(args.budgets)], "Warning")
    began = time.perf_counter()
    with common.patience(), common.progress_bar(_show) as progress:
        if args.target is not None:
            frontier = cheapest_plans(scenario.network, scenario.settings, args.target)
        else:
            frontier = sweeps.answer(
                scenario.network,
                scenario.settings,
                workers=args.workers,
                scheduler=args.scheduler,
                progress=progress,
            )
    seconds = time.perf_counter() - began
    workbook = (args.output or "").lower().endswith(".xlsx")
    data = exports.workbook(scenario, frontier) if workbook else exports.frontier_csv(frontier)
    common.write(args.output, data)
    common.tell(frontier.notices)
    if scenario.network.may_fail and scenario.settings.risk_model != "robust":
        common.tell([_ATTACKS_MAY_FAIL])
    common.summarise(frontier.points, seconds, frontier.solver)
    return 0


def _show(bar: Any, frontier: Frontier) -> None:
    from frontier.engine.sweep.tasks import settled

    bar.total = len(frontier)
    if frontier.settings.samples or frontier.settings.searching:
        bar.n = sum(point.simulated_quantile is not None for point in frontier)
        bar.set_postfix_str("")
        bar.set_description("Searching" if frontier.settings.searching else "Simulating")
        return
    bar.n = sum(settled(point, frontier.settings) for point in frontier)
    bar.set_postfix_str(f"widest gap {max(point.gap for point in frontier):.2%}")
