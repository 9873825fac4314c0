"""``frontier evaluate``: the flow-at-risk of a given plan, and its simulated flow."""

import argparse
import json
import math
from typing import Any

from frontier.cli import common, reading
from frontier.model.errors import InputError


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add = parser.add_argument
    add("--interdict", action="append", metavar="ID", help="an arc to remove; may repeat")
    add("--time-limit", type=float, metavar="SECONDS", help="for finding the weakest cut")
    add("-o", "--output", metavar="FILE", help="a JSON file (default: standard output)")
    common.add_risk_options(parser, several=False)
    add = parser.add_argument_group("simulation").add_argument
    add("--samples", type=int, metavar="N", help="also simulate this many maximum flows")
    add("--seed", type=int, metavar="N", help="the same seed gives the same samples (default: 0)")
    add(
        "--distribution",
        metavar="NAME",
        help="normal, clipped at zero (the default), or lognormal",
    )
    reading.add_options(parser)


def run(args: argparse.Namespace) -> int:
    """Read, score, simulate and print."""
    from frontier.analysis import simulation_wording as wording
    from frontier.engine.simulation import simulate
    from frontier.engine.sweep.scoring import evaluate

    common.check_output(args.output, (".json",), args.file)
    if args.samples is None and (args.seed is not None or args.distribution):
        raise InputError("--seed and --distribution are for a simulation; add --samples 2000.")
    scenario = reading.load(args)
    settings = common.settings(args, scenario.settings, "time_limit")
    if len(settings.levels) > 1:
        raise InputError("There are several risk levels; choose one, as in --confidence 0.95.")
    common.tell(scenario.assumptions)
    common.tell(scenario.warnings, "Warning")
    network = scenario.network
    with common.patience():
        point = evaluate(
            network,
            args.interdict or (),
            confidence=None if settings.omega else settings.levels[0].confidence,
            omega=settings.levels[0].omega if settings.omega else None,
            risk_model=settings.risk_model,
            time_limit=settings.time_limit,
        )
    fields = ("flow_at_risk", "confidence", "omega", "mean", "sd", "lower_bound", "status", "spent")
    result = {name: getattr(point, name) for name in (*fields, "interdicted", "cut")}
    if args.samples is not None:
        options = {"samples": args.samples, "seed": args.seed or 0}
        options["distribution"] = "normal" if args.distribution is None else args.distribution
        simulation = simulate(network, point.interdicted, **options)
        share, _ = wording.level(point)
        result["simulated_quantile"] = simulation.quantile(share)
        result["simulated_interval"] = simulation.interval(share)
        result |= options | {"clipped": simulation.clipped}
        common.tell([wording.explanation(simulation, point)])
    text = json.dumps({name: _plain(value) for name, value in result.items()}, indent=2)
    common.write(args.output, f"{text}\n".encode())
    return 0


def _plain(value: Any) -> Any:
    """JSON has no infinity, so an unlimited flow is null."""
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return None if value == math.inf else value
