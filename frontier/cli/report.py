"""``frontier report``: the dashboard's report of one plan."""

import argparse
from dataclasses import replace

from frontier.cli import common, reading, sweep
from frontier.model import typed
from frontier.model.errors import InputError


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="an .html file (default: standard output)"
    )
    group = parser.add_argument_group("the report")
    either = group.add_mutually_exclusive_group()
    either.add_argument(
        "--budget",
        metavar="AMOUNT",
        help="show the best plan within this, such as 25000 or 25k "
        "(default: a scenario's saved choice, or else a plan a third of the way along)",
    )
    either.add_argument(
        "--target", metavar="FLOW", help="show the cheapest plan that holds the flow to this"
    )
    group.add_argument("--title", metavar="TEXT", help="the heading (default: the file's name)")
    group.add_argument("--flow-unit", metavar="TEXT", help="such as trucks/day")
    group.add_argument("--cost-unit", metavar="TEXT", help="such as $ or teams")
    sweep.add_question(parser)


def run(args: argparse.Namespace) -> int:
    """Read, solve and write."""
    from frontier.analysis import wording
    from frontier.report import making

    common.check_output(args.output, (".html",), args.file)
    scenario = reading.load(args)
    texts = {"name": args.title, "flow_unit": args.flow_unit, "cost_unit": args.cost_unit}
    scenario = replace(
        scenario,
        settings=common.settings(args, scenario.settings, *sweep.SETTINGS),
        **{name: text for name, text in texts.items() if text is not None},
    )
    budget = _amount("--budget", args.budget, scenario.cost_unit)
    target = _amount("--target", args.target, scenario.flow_unit)
    scenario = making.choosing(scenario, budget, target)
    common.tell(scenario.assumptions)
    common.tell([*scenario.warnings, *typed.budgets_warning(args.budgets)], "Warning")
    with common.patience():
        page, point = making.solved(scenario, workers=args.workers, scheduler=args.scheduler)
    common.write(args.output, page.encode())
    target, searched = scenario.view.target, wording.simulated_leads(scenario, point)
    if target is not None and not point.meets(target, simulated=searched):
        common.tell(["No plan meets the target, so the report shows the lowest."], "Warning")
    common.tell([wording.headline(scenario, point)], "Answer")
    return 0


def _amount(flag: str, text: str | None, unit: str) -> float | None:
    try:
        return None if text is None else typed.number(text, unit=unit)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from None
