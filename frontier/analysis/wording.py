"""The sentences that pages and the report share. They are plain text and may hold users' names."""

import math
from collections.abc import Sequence

from frontier.analysis import breakdown, simulated
from frontier.analysis.rivals import Rival
from frontier.model.network import Network
from frontier.model.results import PROOF_GAP, Frontier, Point, Status
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots import labels, names
from frontier.plots.labels import at_most, confidence, count, outcomes, share
from frontier.plots.units import Units


def headline(scenario: Scenario, point: Point, *, target: float = math.inf) -> str:
    """What a plan removes, what it costs and what it achieves."""
    units, network, plan = Units.of(scenario), scenario.network, names.removed(point)
    budget = units.money(point.budget)
    searched = simulated_leads(scenario, point)
    if point.status is Status.UNLIMITED and not searched:
        return f"No plan within a budget of {budget} can limit the flow."
    if math.isinf(point.flow_at_risk) and not searched:
        return f"No plan that limits the flow has been found for a budget of {budget}."
    verb = "Attacking" if may_fail(network, point) else "Closing"
    cost = f"for {units.money(point.spent)}" if point.spent else "at no cost"
    if point.spent and not units.cost:
        cost = f"at a cost of {units.money(point.spent)}"
    action = f"{verb} {names.phrase(network, plan)} {cost}"
    if point.mean == point.sd == 0:
        return (
            f"{action} stops all flow." if plan else "With nothing removed, no flow gets through."
        )
    what, flow = "flow", _sure(scenario, point, units.at_most(point.flow_at_risk, within=target))
    if searched:
        what, flow = "simulated flow", units.at_most(point.simulated_quantile or 0.0, within=target)
        flow += f" in {outcomes(point)} of outcomes"
    if not plan:
        return f"With nothing removed, the {what} stays at or below {flow}."
    return f"{action} keeps the {what} at or below {flow}."


def simulated_leads(scenario: Scenario, point: Point) -> bool:
    """Whether the answer is the point's simulated flow, and not its flow-at-risk."""
    return simulated.searching(scenario) and point.simulated_quantile not in (None, math.inf)


def badge(scenario: Scenario, point: Point) -> str:
    """How far a point is proven, and what it is best at."""
    if simulated_leads(scenario, point):
        return "Best found for simulated flow"
    return labels.proof(point, "flow-at-risk" * scenario.network.uncertain)


def may_fail(network: Network, point: Point) -> bool:
    """Whether any attack of the plan may fail."""
    arcs = network.success[network.arc_indices(point.interdicted)]
    nodes = network.node_success[network.node_indices(point.interdicted_nodes)]
    return bool((arcs < 1).any() or (nodes < 1).any())


def certainty(scenario: Scenario, point: Point) -> str:
    """How sure a point's flow-at-risk is, as the end of a sentence; nothing if all is certain."""
    if not scenario.network.uncertain:
        return ""
    fallible = may_fail(scenario.network, point)
    if not point.omega:
        return "on average" if fallible else "at mean capacities"
    rough = fallible and scenario.settings.risk_model != "robust"
    return f"with {'about ' * rough}{confidence(point)} confidence"


def caveat(scenario: Scenario, point: Point) -> str:
    """What the confidence rests on, where attacks may fail."""
    if not (point.omega and math.isfinite(point.flow_at_risk)) or simulated_leads(scenario, point):
        return ""
    if not may_fail(scenario.network, point):
        return ""
    start = "Attacks may fail, each on its own."
    if scenario.settings.risk_model == "robust":
        return f"{start} The robust risk model still guarantees the {confidence(point)}."
    return (
        f"{start} The {confidence(point)} then rests on the {scenario.settings.risk_model} risk "
        "model, which fits only roughly; only the robust risk model guarantees it."
    )


def figure_name(network: Network) -> str:
    """What the frontier measures: with nothing left to chance, that is the flow itself."""
    return "flow-at-risk" if network.uncertain else "flow"


def proof(scenario: Scenario, point: Point) -> str:
    """What is known about other plans within the point's budget."""
    units = Units.of(scenario)
    within = f"within a budget of {units.money(point.budget)}"
    if simulated_leads(scenario, point):
        return f"A search cannot rule out a better plan {within}."
    if point.status is Status.UNLIMITED:
        return "A route of unlimited arcs always remains. Give them capacities to see a limit."
    if point.status is Status.OPTIMAL:
        claim = f"No plan {within} has a lower {figure_name(scenario.network)}."
    else:
        floor = f", though none goes below {units.at_least(point.lower_bound)}"
        claim = f"Another plan {within} may do better{floor * (point.lower_bound > 0)}."
    return qualified(claim, scenario.settings)


def qualified(claim: str, settings: Settings) -> str:
    """A claim about all plans, limited to those that obey the what-if rules if there are any."""
    if not (claim and any(what_if(settings).values())):
        return claim
    first = claim[0].lower() if claim[1].islower() else claim[0]  # Not the U of US$.
    return f"Under the what-if rules, {first}{claim[1:]}"


def progress(scenario: Scenario, frontier: Frontier, point: Point) -> str:
    """The point beside doing nothing, where the frontier holds that."""
    first = frontier.curve(omega=point.omega)[0]
    if names.removed(first) or not names.removed(point):
        return ""
    if simulated_leads(scenario, point) and simulated_leads(scenario, first):
        flow = Units.of(scenario).at_most(first.simulated_quantile or 0.0)
        return f"With nothing removed, the simulated flow is {flow}."
    if first.flow_at_risk <= point.flow_at_risk:
        return ""
    if math.isinf(first.flow_at_risk):
        return "With nothing removed, the flow is unlimited."
    was, now = at_most(first.flow_at_risk), Units.of(scenario).at_most(point.flow_at_risk)
    return f"This plan takes the {figure_name(scenario.network)} from {was} down to {now}."


def frontier_proof(frontier: Frontier) -> str:
    """How much of a frontier is proven."""
    if frontier.settings.searching:
        return "Each is the best found for its simulated flow, and none is proven."
    open_points = [p for p in frontier if p.status not in (Status.OPTIMAL, Status.UNLIMITED)]
    if not open_points:
        every = "The one point is" if len(frontier) == 1 else f"All {len(frontier):,} points are"
        return f"{every} proven."
    worst = at_most(100 * max(point.gap for point in open_points))
    return (
        f"Proven: {len(frontier) - len(open_points):,} of {count(len(frontier), 'point')}. The "
        f"rest are valid plans, at most {worst} % from the lowest possible."
    )


def notes(scenario: Scenario, frontier: Frontier) -> list[str]:
    """All that was assumed in reading the network or noticed in solving it, each said once."""
    lines = [*scenario.assumptions, *frontier.notices]
    budgets = [point.budget for point in frontier if math.isinf(point.flow_at_risk)]
    if 0 < len(budgets) < len(frontier):
        lines.append(
            f"Up to a budget of {Units.of(scenario).money(max(budgets))} the plans leave the flow "
            "unlimited, so the chart has no point there."
        )
    return list(dict.fromkeys(lines))


def target_outcome(scenario: Scenario, point: Point, target: float, untouched: Point) -> str:
    """Whether `point`, the answer to a target, meets it; if not, the range that can be reached."""
    units = Units.of(scenario)
    holds = f"the flow to {units.exact(target)}"
    if point.meets(target):
        least = "The least budget" if point.status is Status.OPTIMAL else "The least budget found"
        return f"{least} that holds {holds} is {units.money(point.budget)}."
    if math.isinf(point.flow_at_risk):
        return f"No budget holds {holds}: it stays unlimited."
    proven = point.status is Status.OPTIMAL or point.lower_bound > target
    verdict = "No budget holds" if proven else "No plan was found that holds"
    lowest = f"{units.at_most(point.flow_at_risk)}, for {units.money(point.spent)}"
    if not point.flow_at_risk < untouched.flow_at_risk < math.inf:
        return f"{verdict} {holds}. The lowest reached is {lowest}."
    return (
        f"{verdict} {holds}. The reachable range runs from {units.at_most(untouched.flow_at_risk)}"
        f", for {units.money(untouched.spent)}, down to {lowest}."
    )


def composition(scenario: Scenario, point: Point) -> str:
    """How the bottleneck makes up the flow-at-risk, in the figures of its table."""
    units, bottleneck = Units.of(scenario), breakdown.bottleneck(scenario, point)
    capacity, allowance = (
        units.exact(math.fsum(bottleneck.table[column])) if column in bottleneck.table else ""
        for column in ("Capacity", "Allowance")
    )
    text = f"All remaining flow must cross {names.counted(bottleneck.parts)}"
    if bottleneck.attacked:
        text += f", counting {count(bottleneck.attacked, 'attack')} that may fail"
    text += f", with a {'mean ' * bool(point.sd)}capacity of {capacity} in all."
    if allowance:
        text += f" The allowance for uncertainty adds {allowance}."
    shares = bottleneck.causes
    if len(shares) == 1:
        text += f" A shared cause, {shares[0][0]}, makes up {share(shares[0][1])} of the variance."
    elif shares:
        name, largest = shares[0]
        text += (
            f" Shared causes make up {share(min(1, sum(part for _, part in shares)))} of the "
            f"variance; the largest is {name}, with {share(largest)}."
        )
    return text


def versus(scenario: Scenario, other: Point, point: Point) -> str:
    """How the score of an `other` plan compares with `point`, as the end of a sentence."""
    units, ours, theirs = Units.of(scenario), point.flow_at_risk, other.flow_at_risk
    if math.isinf(theirs):
        return "leaves the flow unlimited"
    text = "stops all flow"
    if theirs:
        text = f"holds the flow to {_sure(scenario, other, units.at_most(theirs))}"
    if math.isclose(ours, theirs, rel_tol=PROOF_GAP):
        same = set(names.removed(other)) == set(names.removed(point))
        text = f"is the same plan, and {text}" if same else f"{text}, which is just as good"
    elif ours and theirs and math.isfinite(ours):
        change = f"{share(abs(theirs - ours) / ours)} {'higher' if theirs > ours else 'lower'}"
        text += f", which is {change}"
        text += f" than {units.at_most(ours)}" * (at_most(ours) != at_most(theirs))
    elif math.isfinite(ours):
        text += f", against {units.at_most(ours)}"
    if other.status is not Status.OPTIMAL:
        floor = units.at_least(max(0, other.lower_bound))
        text += f"; that is unproven, and may be as low as {floor}"
    return text


def loss(scenario: Scenario, before: Point, after: Point) -> str:
    """What the lost parts alone do, from the cheapest points without and with the what-if."""
    if not what_if(scenario.settings)["Lost"] or names.removed(before) or names.removed(after):
        return ""
    was, now = (Units.of(scenario).at_most(point.flow_at_risk) for point in (before, after))
    figure = f"the {figure_name(scenario.network)}"
    change = f"leaves {figure} at {now}" if was == now else f"takes {figure} from {was} to {now}"
    return f"The loss alone, with nothing removed, {change}."


def rival(scenario: Scenario, basis: str, other: Rival, point: Point) -> str:
    """What planning on a simpler `basis` would promise, and what it would cost."""
    promise = Units.of(scenario).at_most(other.promised.flow_at_risk)
    return (
        f"A plan made {basis} would promise {promise}. "
        f"In fact it {versus(scenario, other.actual, point)}."
    ) + " That plan is itself unproven." * (other.promised.status is not Status.OPTIMAL)


def size(network: Network) -> str:
    """A network in a few words."""
    text = f"{count(len(network.nodes), 'node')}, {count(len(network.ids), 'arc')}"
    return text + ", correlated" * network.correlated


def route(network: Network) -> str:
    """Where the flow starts and ends, as in "from Denver to Grand Junction"."""
    ends = (
        names.joined([names.place(network, node) for node in nodes])
        if len(nodes) <= 3
        else count(len(nodes), role)
        for role, nodes in (("source", network.sources), ("sink", network.sinks))
    )
    return "from {} to {}".format(*ends)


def what_if(settings: Settings) -> dict[str, tuple[names.Part, ...]]:
    """The arcs and nodes under each what-if rule, by the rule's name."""
    return {
        "Lost": names.parts(settings.lost, settings.lost_nodes),
        "Always removed": names.parts(settings.force, settings.force_nodes),
        "Never removed": names.parts(settings.forbid, settings.forbid_nodes),
    }


def rules(scenario: Scenario) -> str:
    """The what-if rules, if there are any."""
    return " ".join(
        f"{rule}: {named(scenario.network, parts)}."
        for rule, parts in what_if(scenario.settings).items()
        if parts
    )


def named(network: Network, parts: Sequence[names.Part], most: int = 8) -> str:
    """The first few `parts` by their unique names, and how many more there are."""
    return listed(list(names.each(network, parts).values()), most)


def listed(words: Sequence[str], most: int = 8) -> str:
    """The first few `words`, and how many more there are."""
    return ", ".join(words[:most]) + f" and {len(words) - most:,} more" * (len(words) > most)


def _sure(scenario: Scenario, point: Point, flow: str) -> str:
    return ", ".join(filter(None, (flow, certainty(scenario, point))))
