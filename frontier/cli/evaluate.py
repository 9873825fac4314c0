"""``frontier evaluate``: the flow-at-risk of a given plan, and its simulated flow."""

import argparse
import json
import math
from dataclasses import replace
from typing import Any

from frontier.cli import common, reading
from frontier.model.errors import InputError

_SIMULATION = ("samples", "seed", "distribution")
_FIELDS = ("flow_at_risk", "confidence", "omega", "mean", "sd", "lower_bound", "status", "spent",
           "interdicted", "cut")  # fmt: skip


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add = parser.add_argument
    add("--interdict", action="append", metavar="ID", help="an arc to remove; may repeat")
    for flag, dest, form, meaning in (
        ("--interdict-node", "interdict_nodes", "NODE", "a node to remove"),
        ("--lost", "lost", "ID", "an arc that is gone already, at no cost"),
        ("--lost-node", "lost_nodes", "NODE", "a node that is gone already, at no cost"),
    ):
        add(flag, action="append", dest=dest, metavar=form, help=f"{meaning}; may repeat")
    add("--time-limit", type=float, metavar="SECONDS", help="for finding the bottleneck")
    add("-o", "--output", metavar="FILE", help="a JSON file (default: standard output)")
    common.add_risk_options(parser, several=False)
    common.add_simulation_options(parser)
    reading.add_options(parser)


def run(args: argparse.Namespace) -> int:
    """Read, score, simulate and print."""
    from frontier.analysis.simulation_wording import explanation
    from frontier.analysis.wording import may_fail
    from frontier.engine.simulation import simulate
    from frontier.engine.sweep.scoring import evaluate

    common.check_output(args.output, (".json",), args.file)
    scenario = reading.load(args)
    saved = replace(scenario.settings, objective="flow-at-risk")
    settings = common.settings(args, saved, "time_limit", "lost", "lost_nodes", *_SIMULATION)
    if len(settings.levels) > 1:
        raise InputError("There are several risk levels; choose one, as in --confidence 0.95.")
    common.tell(scenario.assumptions)
    common.tell(scenario.warnings, "Warning")
    network, arcs = scenario.network, args.interdict or ()
    parts: dict[str, Any] = {"lost": settings.lost, "lost_nodes": settings.lost_nodes}
    parts["interdict_nodes"] = args.interdict_nodes or ()
    with common.patience():
        point = evaluate(
            network,
            arcs,
            confidence=None if settings.omega else settings.levels[0].confidence,
            omega=settings.levels[0].omega if settings.omega else None,
            risk_model=settings.risk_model,
            time_limit=settings.time_limit,
            **parts,
        )
        options: dict[str, Any] = {name: getattr(settings, name) for name in _SIMULATION}
        simulation = simulate(network, arcs, **parts, **options) if settings.samples else None
    result = {name: getattr(point, name) for name in _FIELDS}
    if simulation:
        result["simulated_quantile"] = simulation.quantile(point.simulated_share)
        result["simulated_interval"] = simulation.interval(point.simulated_share)
        result |= options | {"clipped": simulation.clipped}
        common.tell([explanation(simulation, point, may_fail=may_fail(network, point))])
    if network.has("node_mean") or network.has("node_cost"):
        result |= {"interdicted_nodes": point.interdicted_nodes, "cut_nodes": point.cut_nodes}
    text = json.dumps({name: _plain(value) for name, value in result.items()}, indent=2)
    common.write(args.output, f"{text}\n".encode())
    return 0


def _plain(value: Any) -> Any:
    """JSON has no infinity, so an unlimited flow is null."""
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return None if value == math.inf else value
