"""The sentences of the Defend page and its report. They are plain text and hold users' names."""

import math
from collections.abc import Sequence

from frontier.analysis import wording
from frontier.analysis.defence import Margin
from frontier.model.defence import DefenceFrontier, DefencePoint
from frontier.model.network import Network
from frontier.model.results import PROOF_GAP, Point, Status
from frontier.model.scenario import Scenario
from frontier.plots import labels, names
from frontier.plots.defence import DefenceUnits, Floor, protected
from frontier.plots.names import Part
from frontier.plots.units import Units

_ROOM = 120  # Characters for the names in a headline.


def headline(scenario: Scenario, point: DefencePoint, bare: Point) -> str:
    """What to protect, against whom, and the flow with the defence and without (`bare`)."""
    units, network, defence = Units.of(scenario), scenario.network, protected(point)
    figure, start = wording.figure_name(network), f"Against {_attacker(units, point.budget)},"
    after = units.at_most(point.flow_at_risk)
    if not defence:
        return f"{start} the {figure} is {after} with nothing protected."
    action = f"protecting {_listed(network, defence)}"
    if not DefenceUnits.of(scenario).noun:
        action += f" {_for(units, point.defence_spent)}"
    if math.isinf(point.flow_at_risk):
        before = units.at_most(bare.flow_at_risk)
        return f"{start} {action} keeps the flow unlimited; with no defence it is held to {before}."
    before = labels.at_most(bare.flow_at_risk)
    if before == labels.at_most(point.flow_at_risk):  # A gain that three digits would hide.
        before, after = f"{bare.flow_at_risk:,.9g}", f"{point.flow_at_risk:,.9g} {units.flow}"
    return f"{start} {action} raises the {figure} from {before} to {after.rstrip()}."


def proof(scenario: Scenario, point: DefencePoint) -> str:
    """What is known about other defences within the point's budget."""
    spending, figure = DefenceUnits.of(scenario), wording.figure_name(scenario.network)
    within = f"within a defence budget of {spending.amount(point.defence_budget)}"
    if point.status is Status.UNLIMITED:
        return "Whatever the attacker removes, a route of unlimited arcs remains."
    if point.status is Status.OPTIMAL:
        claim = f"No defence {within} leaves a higher {figure}."
        return wording.qualified(claim, scenario.settings)
    text = f"Another defence {within} may do better"
    if math.isfinite(point.upper_bound):
        text += f", though none leaves more than {spending.units.at_most(point.upper_bound)}"
    if point.reply.status is Status.BOUNDED:
        lowest = spending.units.at_least(point.lower_bound)
        text += f". The attacker's reply is not proven either: a better one may reach {lowest}"
    return f"{text}."


def reply(scenario: Scenario, point: DefencePoint) -> str:
    """What the attacker does, as a ceiling on the flow."""
    return wording.headline(scenario, point.reply)


def counting_on(scenario: Scenario, point: DefencePoint, floor: Floor, bare: Floor | None) -> str:
    """The flow to count on under the reply, beside that with no defence."""
    units = Units.of(scenario)
    text = (
        f"Under that reply you can count on {units.at_least(floor.flow)} in "
        f"{labels.share(floor.share)} of simulated outcomes"
    )
    if bare and protected(point):
        text += f", against {labels.at_least(bare.flow)} with no defence"
        if floor.flow < bare.flow * (1 - PROOF_GAP):
            text += ". It is lower only because the reply differs: the defence itself takes no flow"
    return f"{text}."


def caveat(scenario: Scenario, point: DefencePoint) -> str:
    """What the two figures are not."""
    if not scenario.network.uncertain or math.isinf(point.flow_at_risk):
        return ""
    what = "is a ceiling on the flow" if point.omega else "here is one bottleneck's average"
    return (
        f"The flow-at-risk {what}, not a floor. The reply is the attacker's best for their own "
        "aim, the lowest flow-at-risk; another attack could leave less to count on."
    )


def sampling(scenario: Scenario, floor: Floor) -> str:
    """How the flow to count on was found, and its sampling error."""
    units, settings = Units.of(scenario), scenario.settings
    return (
        f"The flow to count on is the {labels.share(1 - floor.share)} quantile of "
        f"{floor.samples:,} simulated outcomes, with {settings.distribution} capacities and seed "
        f"{settings.seed}. Its 95 % interval runs from {labels.at_least(floor.low)} to "
        f"{units.at_most(floor.high)}."
    )


def target_outcome(scenario: Scenario, point: DefencePoint, target: float) -> str:
    """What a target costs, or how far the search for it has come."""
    spending = DefenceUnits.of(scenario)
    keeps = _keeps(scenario, target)
    if point.lower_bound < target * (1 - PROOF_GAP):
        return f"No defence that {keeps} has been found yet."
    if not protected(point):
        return f"No defence is needed: the network already {keeps}."
    found = " found" * (point.status is Status.BOUNDED)
    verb = "is" if spending.noun else "costs"
    return f"The least defence{found} that {keeps} {verb} {spending.amount(point.defence_spent)}."


def out_of_reach(scenario: Scenario, most: Point, target: float) -> str:
    """Why no defence keeps a target, from the reply to protecting everything."""
    flow = Units.of(scenario).at_most(most.flow_at_risk, within=target)
    return (
        f"No defence {_keeps(scenario, target)}. Even with everything protected that can be, "
        f"it is {flow}."
    )


def margin(scenario: Scenario, found: Margin, budget: float) -> list[str]:
    """How the defence holds against about half the budget, half as much again, and double."""
    units, figure = Units.of(scenario), wording.figure_name(scenario.network)
    pairs = list(zip(found.defended, found.bare, strict=True))
    less, more = ([p for p in pairs if (p[0].budget - budget) * side > 0] for side in (-1, 1))
    picks = (
        min(side, key=lambda pair: abs(pair[0].budget - times * budget))
        for side, times in ((less, 0.5), (more, 1.5), (more, 2))
        if side
    )
    said = []
    for defended, bare in dict.fromkeys(picks):
        text = (
            f"Against {_attacker(units, defended.budget)}, the {figure} is "
            f"{units.at_most(defended.flow_at_risk)}"
        )
        if math.isclose(defended.flow_at_risk, bare.flow_at_risk, rel_tol=PROOF_GAP):
            text += ", as it is with no defence"
        else:
            text += f"; with no defence it is {labels.at_most(bare.flow_at_risk)}"
        unproven = Status.BOUNDED in (defended.status, bare.status)
        said.append(text + " (not proven: the attacker may do better)" * unproven + ".")
    return said


def own(scenario: Scenario, mine: Point, best: DefencePoint, bare: Point) -> str:
    """A planner's own defence, whose reply is `mine`, beside the `best` for the same cost."""
    units, figure = Units.of(scenario), wording.figure_name(scenario.network)
    rival = "the best defence" + " found" * (best.status is Status.BOUNDED) + " for the same cost"
    text = f"Your defence leaves a {figure} of {units.at_most(mine.flow_at_risk)}"
    if math.isinf(mine.flow_at_risk):
        text = "Your defence leaves the flow unlimited"
    if mine.status is Status.BOUNDED:
        text += f" (not proven: it may be as low as {labels.at_least(mine.lower_bound)})"
    if mine.flow_at_risk > best.flow_at_risk * (1 + PROOF_GAP):
        return f"{text}, which beats {rival}."
    if mine.flow_at_risk >= best.flow_at_risk * (1 - PROOF_GAP):
        return f"{text}, which matches {rival}."
    text += f", and {rival} leaves {labels.at_most(best.flow_at_risk)}."
    gain, most = (flow - bare.flow_at_risk for flow in (mine.flow_at_risk, best.flow_at_risk))
    if gain <= PROOF_GAP * bare.flow_at_risk:
        return f"{text} Yours gains nothing: the attacker still has a plan as good as before."
    if math.isinf(most):
        return text
    percent = round(100 * gain / most)
    share = {0: "under 1", 100: "over 99"}.get(percent, percent)
    return f"{text} Yours achieves {share} % of that gain."


def frontier_proof(points: Sequence[DefencePoint]) -> str:
    """How much of a defence frontier is proven."""
    if not (gaps := [point.gap for point in points if point.status is Status.BOUNDED]):
        return "Each is proven best for its budget."
    return (
        f"Proven: {len(points) - len(gaps):,} of {labels.count(len(points), 'point')}. The rest "
        f"are valid defences, at most {labels.at_most(100 * max(gaps))} % from the best."
    )


def notes(scenario: Scenario, frontier: DefenceFrontier) -> list[str]:
    """All that was assumed in reading the network or in asking this question."""
    lines = [*scenario.assumptions, *frontier.notices]
    if noun := DefenceUnits.of(scenario).noun:
        lines.append(f"Each {noun} costs 1 to protect, so a defence budget counts {noun}s.")
    if scenario.settings.force or scenario.settings.force_nodes:
        lines.append("The attacker chooses freely here: what is always removed is left out.")
    return list(dict.fromkeys(lines))


def _listed(network: Network, defence: Sequence[Part]) -> str:
    """A defence is short and is the answer, so even bare ids are said."""
    spoken = {part: names.spoken(network, part) for part in defence}
    text = names.joined([name or f"{part.kind} {part.key}" for part, name in spoken.items()])
    if len(defence) > 2 and not any(spoken.values()) and len({p.kind for p in defence}) == 1:
        text = f"{defence[0].kind}s {names.joined([part.key for part in defence])}"
    if all(spoken.values()) or len(text) > _ROOM // 2:
        return names.phrase(network, defence, room=_ROOM)
    return text


def _attacker(units: Units, budget: float) -> str:
    return f"an attacker with {'' if units.cost else 'a budget of '}{units.money(budget)}"


def _for(units: Units, cost: float) -> str:
    if not cost:
        return "at no cost"
    return f"{'for' if units.cost else 'at a cost of'} {units.money(cost)}"


def _keeps(scenario: Scenario, target: float) -> str:
    figure = wording.figure_name(scenario.network)
    return f"keeps a {figure} of {Units.of(scenario).exact(target)}"
