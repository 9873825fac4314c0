"""Fill the report's template."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined, Template

from frontier.analysis import breakdown, wording
from frontier.analysis import simulation_wording as simulated
from frontier.engine.simulation import Simulation
from frontier.model.arrays import Floats
from frontier.model.results import Frontier, Point
from frontier.model.risk import RISK_MODELS
from frontier.model.scenario import Scenario
from frontier.plots import labels, style
from frontier.report import charts, picture

_MOST_BUDGETS = 41
_MOST_PRIORITIES = 10


@dataclass(slots=True)
class Findings:
    """What else is known about the plan: titled comparisons, and a simulation."""

    comparisons: dict[str, str] = field(default_factory=dict)
    simulation: Simulation | None = None


def report(scenario: Scenario, frontier: Frontier, point: Point, findings: Findings) -> str:
    """A page with no script and no outside reference, which shows `point` on its `frontier`."""
    network, curve = scenario.network, frontier.curve(omega=point.omega)
    limited = math.isfinite(point.flow_at_risk)
    shown = np.linspace(0, len(curve) - 1, min(len(curve), _MOST_BUDGETS)).round().astype(int)
    return _template().render(
        scenario=scenario,
        network=network,
        frontier=frontier,
        point=point,
        findings=findings,
        limited=limited,
        made=datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        inputs=_inputs(scenario, frontier),
        notices=wording.notices(scenario, frontier),
        model=RISK_MODELS[frontier.settings.risk_model],
        chart=charts.frontier(frontier, point),
        picture=picture.plan(network, point),
        histogram=charts.outcomes(findings.simulation, point) if findings.simulation else None,
        removed=breakdown.removed(network, point),
        remaining=breakdown.remaining(network, point) if limited else None,
        priorities=breakdown.usage(network, curve, rows=0).table.head(_MOST_PRIORITIES),
        curve=[curve[place] for place in shown],
    )


def _inputs(scenario: Scenario, frontier: Frontier) -> dict[str, str]:
    network, settings, budgets = scenario.network, frontier.settings, frontier.budgets
    span = _span(np.array(budgets), "", labels.exact)
    limit, exact = settings.time_limit, not settings.method_facts.from_paper
    rows = {
        "Network": wording.size(network),
        "Sources": wording.listed(network.sources, 20),
        "Sinks": wording.listed(network.sinks, 20),
        "Closed to through flow": wording.listed(network.zones),
        "Mean capacities": _span(network.mean, "unlimited"),
        "Spreads (standard deviations)": _span(network.total_sd, ""),
        "Costs of removal": _span(network.cost, "protected"),
        "Shared causes": wording.listed(network.factors),
        "Budgets": f"{span} ({labels.count(len(budgets), 'budget')})",
        "Risk levels": "; ".join(
            f"{labels.confidence(level) if level.omega else 'mean'} (Ω = {level.omega:.4g})"
            for level in frontier.levels
        ),
        "Always removed": ", ".join(settings.force),
        "Never removed": ", ".join(settings.forbid),
        "Method": settings.method + f", with the {frontier.solver} solver" * exact,
        "Allowed gap": labels.share(settings.gap) if settings.gap else "",
        "Time limit": "" if limit is None else f"{labels.exact(limit)} s",
        "Network fingerprint": network.fingerprint[:16],
    }
    return {name: text for name, text in rows.items() if text}


def _span(values: Floats, infinite: str, write: Callable[[float], str] = labels.about) -> str:
    finite = values[np.isfinite(values)]
    ends = (finite.min(), finite.max()) if len(finite) else ()
    parts = [" to ".join(dict.fromkeys(write(end) for end in ends))]
    if rest := len(values) - len(finite):
        parts.append(f"{labels.count(rest, 'arc')} {infinite}")
    return "; ".join(filter(None, parts))


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("frontier.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(labels=labels, wording=wording, simulated=simulated, style=style)
    return environment.get_template("report.html")
