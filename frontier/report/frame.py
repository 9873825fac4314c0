"""What every report shares: its templates' setting, and its account of the inputs."""

import re
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from functools import cache
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined

from frontier.analysis import wording
from frontier.model.arrays import Floats
from frontier.model.scenario import Scenario
from frontier.plots import labels, names, style
from frontier.plots.units import Units
from frontier.report.statements import statements

# The reader's count, which edits outdate. The reasons for it follow in the same note.
_COUNTS = re.compile(r"^Directions: .*? and ([\d,]+) left out\. ?")


def render(
    template: str,
    scenario: Scenario,
    *,
    inputs: dict[str, str],
    notes: Iterable[str],
    **context: Any,
) -> str:
    """Fill a `template` that extends base.html. The page has no script and no outside reference.

    `inputs` are the question's rows for the table of inputs, which follow the network's own.
    `notes` say what was assumed; their advice to whoever opened the file is left out.
    """
    rows = _network_rows(scenario) | inputs
    rows["Network fingerprint"] = scenario.network.fingerprint[:16]
    return (
        _environment()
        .get_template(template)
        .render(
            scenario=scenario,
            network=scenario.network,
            units=Units.of(scenario),
            made=datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
            inputs={name: text for name, text in rows.items() if text},
            warnings=statements(scenario.warnings),
            notes=statements(filter(None, map(_without_counts, notes))),
            **context,
        )
    )


def span(
    values: Floats, write: Callable[[float], str], infinite: str = "", noun: str = "arc"
) -> str:
    """The range of `values`, and how many of them are `infinite`."""
    finite = values[np.isfinite(values)]
    ends = (finite.min(), finite.max()) if len(finite) else ()
    texts = list(dict.fromkeys(write(float(end)) for end in ends))
    if len(texts) == 2 and texts[0].partition(" ")[2] == texts[1].partition(" ")[2]:
        texts[0] = texts[0].partition(" ")[0]  # A unit that follows is said once.
    parts = [" to ".join(texts)]
    if infinite and (rest := len(values) - len(finite)):
        parts.append(f"{labels.count(rest, noun)} {infinite}")
    return "; ".join(filter(None, parts))


def _network_rows(scenario: Scenario) -> dict[str, str]:
    network, units = scenario.network, Units.of(scenario)
    removable, chances = (
        np.isfinite(network.node_cost),
        np.r_[network.success, network.node_success],
    )
    rows = {
        "Network": wording.size(network),
        "Directions": _directions(scenario),
        "Sources": wording.listed(network.sources, 20),
        "Sinks": wording.listed(network.sinks, 20),
        "No flow passes through": wording.listed(network.zones),
        "Capacities": span(network.mean, units.about, "unlimited"),
        "Spreads": span(network.total_sd, units.about) if network.total_sd.any() else "",
        "Costs of removal": span(network.cost, units.money, "cannot be removed"),
        "Capacities of nodes": span(network.node_mean, units.about),
        "Removable nodes": "",
        "Chance that an attack works": span(chances, labels.share) if network.may_fail else "",
        "Shared causes": wording.listed(network.factors),
    }
    if removable.any():
        rows["Removable nodes"] = f"{removable.sum():,}, for {span(network.node_cost, units.money)}"
    for rule, parts in wording.what_if(scenario.settings).items():
        rows[rule] = ", ".join(names.each(network, parts).values())
    return rows


def _without_counts(note: str) -> str:
    reasons = _COUNTS.sub("", note)
    return note if reasons == note else reasons.replace("They follow", "Directions follow", 1)


def _directions(scenario: Scenario) -> str:
    """How many arcs are one-way and two-way now, and how many of the file's were left out."""
    network = scenario.network
    two_way = int((~network.directed & (network.reverse_mean != 0)).sum())
    text = f"{len(network.ids) - two_way:,} one-way, {two_way:,} two-way"
    counts = filter(None, map(_COUNTS.match, scenario.assumptions))
    return text + "".join(f", {found[1]} left out in reading the file" for found in counts)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("frontier.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(labels=labels, names=names, wording=wording, style=style)
    return environment
