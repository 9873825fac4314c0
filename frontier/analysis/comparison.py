"""A scenario and its pinned version side by side, at one budget."""

from dataclasses import dataclass, replace
from functools import lru_cache

from frontier.analysis import changes, rivals, simulated, wording
from frontier.engine.sweep.run import run
from frontier.engine.sweep.sampling.run import add_simulation
from frontier.model.budgets import AUTO
from frontier.model.errors import InputError
from frontier.model.results import Frontier, Point
from frontier.model.risk import RiskLevel, closest
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.model.view import SavedView
from frontier.plots import labels, names
from frontier.plots.names import Part
from frontier.plots.units import Units


@dataclass(frozen=True, slots=True)
class Comparison:
    """Two versions at one budget. All of it is plain text, which may be a user's.

    `names` head the columns of the pinned version and the present one, and each of `rows` is a
    label with the two values. `changes` and `plan` say what differs in the network or the
    question, and in the plan. `curve` is the pinned version's proven frontier.
    """

    names: tuple[str, str]
    sentence: str
    rows: tuple[tuple[str, str, str], ...]
    changes: tuple[str, ...]
    plan: tuple[str, ...]
    curve: tuple[Point, ...]
    curve_name: str


def level_of(pinned: Scenario, point: Point) -> RiskLevel:
    """The level at which `pinned` is held against `point`: the same, if it has that."""
    return closest(pinned.settings.levels, RiskLevel(point.omega, point.confidence))


def question_for(pinned: Scenario, point: Point) -> Settings:
    """The settings that ask `pinned` for its plan within the budget of `point`."""
    settings = rivals.one_level(pinned.settings, level_of(pinned, point))
    return replace(settings, budgets=repr(point.budget))


def solved(scenario: Scenario, point: Point) -> Comparison | None:
    """Solve the scenario's pinned version, if it has one, and compare it with `point`."""
    if (pinned := scenario.pinned) is None:
        return None
    network, level = pinned.network, level_of(pinned, point)
    curve: tuple[Point, ...] = ()

    def sampled(proven: Frontier) -> Frontier:
        if not network.uncertain:
            return proven
        question, seconds = simulated.question(pinned, proven), pinned.settings.time_limit
        return add_simulation(network, proven, question, seconds=seconds).best

    try:
        proven = run(network, replace(pinned.settings, budgets=pinned.settings.budgets or AUTO))
        curve = proven.curve(omega=level.omega)
        then = rivals.afforded(sampled(proven), level, point.budget)
        then = then or sampled(run(network, question_for(pinned, point))).points[0]
    except InputError as error:
        return compare(scenario, point, str(error), curve)
    return compare(scenario, point, then, curve)


def compare(
    scenario: Scenario, point: Point, then: Point | str, curve: tuple[Point, ...]
) -> Comparison:
    """Hold `point` against `then`: the pinned version's plan for its budget, or why it has none."""
    pinned = scenario.pinned
    assert pinned is not None
    same, differences = _differences(_bare(pinned), _bare(scenario))
    one_name = pinned.name == scenario.name
    heads = ("Pinned", "Now") if one_name else (pinned.name, scenario.name)
    level = f", {labels.level_name(level_of(pinned, point))}" * pinned.network.uncertain
    curve_name = "Pinned" + " flow-at-risk" * simulated.searching(scenario) + level
    result = Comparison(heads, "", (), differences, (), curve, curve_name)
    start, budget = f"Pinned: {pinned.name}.", Units.of(scenario).money(point.budget)
    if isinstance(then, str):
        return replace(result, sentence=f"{start} It has no plan for a budget of {budget}. {then}")
    both = ((pinned, then), (scenario, point))
    (figure, before), (other, after) = (_answer(*one, then.omega != point.omega) for one in both)
    if wording.simulated_leads(pinned, then) != wording.simulated_leads(scenario, point):
        after = f"a {other} of {after}"
    columns = [_column(*one) for one in both]
    return replace(
        result,
        sentence=f"{start} For a budget of {budget} its {figure} is {before}, against {after} now.",
        rows=tuple(
            (label, was or "–", present or "–")
            for (label, was), present in zip(columns[0].items(), columns[1].values(), strict=True)
            if was or present
        ),
        plan=_plan(pinned, then, scenario, point, same),
    )


def _bare(scenario: Scenario) -> Scenario:
    return replace(scenario, view=SavedView(), pinned=None)


@lru_cache(maxsize=8)  # Moving the budget changes none of this.
def _differences(then: Scenario, now: Scenario) -> tuple[dict[Part, Part], tuple[str, ...]]:
    same = changes.counterparts(then.network, now.network)
    return same, changes.between(then, now, same) or ("Nothing that a result depends on.",)


def _answer(scenario: Scenario, point: Point, with_level: bool) -> tuple[str, str]:
    """The name of the figure that the version plans for, and its value."""
    units = Units.of(scenario)
    if wording.simulated_leads(scenario, point):
        name, flow = "simulated flow", units.at_most(point.simulated_quantile or 0.0)
        sure = f"in {labels.outcomes(point)} of outcomes"
    else:
        name, flow = wording.figure_name(scenario.network), units.at_most(point.flow_at_risk)
        sure = wording.certainty(scenario, point)
    return name, f"{flow} {sure}".rstrip() if with_level else flow


def _column(scenario: Scenario, point: Point) -> dict[str, str]:
    units, uncertain = Units.of(scenario), scenario.network.uncertain
    flow = point.simulated_quantile
    return {
        "Budget": units.money(point.budget),
        "Flow": units.at_most(point.flow_at_risk) * (not uncertain),
        "Flow-at-risk": units.at_most(point.flow_at_risk) * uncertain,
        "Simulated flow": "" if flow is None else units.at_most(flow),
        "Confidence": labels.level_name(point) * uncertain,
        "Removes": names.phrase(scenario.network, names.removed(point)),
        "Cost": units.money(point.spent),
        "Proof": wording.badge(scenario, point),
    }


def _plan(
    pinned: Scenario, then: Point, scenario: Scenario, point: Point, same: dict[Part, Part]
) -> tuple[str, ...]:
    old, new = names.removed(then), dict.fromkeys(names.removed(point))
    kept = {same[part] for part in old if same.get(part) in new}
    dropped = [part for part in old if same.get(part) not in new]
    added = [part for part in new if part not in kept]
    if not dropped and not added:
        return ("The plan is the same.",)
    return tuple(
        f"{what}: {wording.named(network, parts)}."
        for what, network, parts in (
            ("Now removed", scenario.network, added),
            ("No longer removed", pinned.network, dropped),
            ("Removed in both", scenario.network, [part for part in new if part in kept]),
        )
        if parts
    )
