"""The sentences that pages and the report share. They are plain text and may hold users' names."""

import math
from collections.abc import Sequence

from frontier.analysis import breakdown
from frontier.analysis.rivals import Rival
from frontier.model.network import Network
from frontier.model.results import PROOF_GAP, Frontier, Point, Status
from frontier.model.scenario import Scenario
from frontier.model.settings import Settings
from frontier.plots.labels import about, at_least, at_most, confidence, count, exact, money, share


def headline(point: Point, *, target: float = math.inf) -> str:
    """What a plan costs and what it achieves."""
    if point.status is Status.UNLIMITED:
        return f"No plan within a budget of {exact(point.budget)} can limit the flow."
    if math.isinf(point.flow_at_risk):
        return f"No plan that limits the flow has been found for a budget of {exact(point.budget)}."
    arcs = len(point.interdicted)
    these = "this arc" if arcs == 1 else f"these {arcs:,} arcs"
    spending = f"Spending {money(point.spent)} on {these}"
    if point.mean == point.sd == 0:
        return f"{spending} stops all flow." if arcs else "No flow gets through, even untouched."
    limit = f"at or below {at_most(point.flow_at_risk, within=target)} {certainty(point)}"
    if not arcs:
        return f"With no arc removed, the flow stays {limit}."
    return f"{spending} keeps the flow {limit}."


def certainty(point: Point) -> str:
    """The end of a sentence about a point's flow."""
    return f"with {confidence(point)} confidence" if point.omega else "at mean capacities"


def proof(point: Point) -> str:
    """What is known about other plans within the point's budget."""
    within = f"within a budget of {exact(point.budget)}"
    if point.status is Status.OPTIMAL:
        return f"No plan {within} does better."
    if point.status is Status.UNLIMITED:
        return "A route of unlimited arcs always remains. Give them capacities to see a limit."
    floor = f", though none goes below {at_least(point.lower_bound)}" * (point.lower_bound > 0)
    return f"Another plan {within} may do better{floor}."


def qualified(claim: str, settings: Settings) -> str:
    """A claim about all plans, limited to those that obey the what-if rules if there are any."""
    if not (claim and (settings.force or settings.forbid)):
        return claim
    return f"Under the what-if rules, {claim[0].lower()}{claim[1:]}"


def progress(frontier: Frontier, point: Point) -> str:
    """The point beside doing nothing, where the frontier holds that."""
    first = frontier.curve(omega=point.omega)[0]
    if first.interdicted or not point.interdicted or first.flow_at_risk <= point.flow_at_risk:
        return ""
    if math.isinf(first.flow_at_risk):
        return "With nothing removed, the flow is unlimited."
    return f"With nothing removed, the limit is {at_most(first.flow_at_risk)}."


def frontier_proof(frontier: Frontier) -> str:
    """How much of a frontier is proven."""
    open_points = [p for p in frontier if p.status not in (Status.OPTIMAL, Status.UNLIMITED)]
    if not open_points:
        every = "The one point is" if len(frontier) == 1 else f"All {len(frontier):,} points are"
        return f"{every} proven."
    worst = at_most(100 * max(point.gap for point in open_points))
    return (
        f"Proven: {len(frontier) - len(open_points):,} of {count(len(frontier), 'point')}. The "
        f"rest are valid plans, at most {worst} % from the lowest possible flow-at-risk."
    )


def notices(scenario: Scenario, frontier: Frontier) -> list[str]:
    """All that was assumed in reading the network or noticed in solving it, each said once."""
    lines = (*scenario.assumptions, *frontier.notices, _unlimited(frontier))
    return [line for line in dict.fromkeys(lines) if line]


def _unlimited(frontier: Frontier) -> str:
    """Why some budgets are missing from the chart, if they are."""
    budgets = [point.budget for point in frontier if math.isinf(point.flow_at_risk)]
    if len(budgets) in (0, len(frontier)):
        return ""
    return (
        f"Up to a budget of {exact(max(budgets))} the plans leave the flow unlimited, "
        "so the chart has no point there."
    )


def target_outcome(point: Point, target: float, untouched: Point) -> str:
    """Whether `point`, the answer to a target, meets it; if not, the range that can be reached."""
    if point.flow_at_risk <= target:
        least = "the least budget" if point.status is Status.OPTIMAL else "the least found"
        return f"{exact(point.budget)} is {least} that holds the flow to {exact(target)}."
    if math.isinf(point.flow_at_risk):
        return f"No budget holds the flow to {exact(target)}: it stays unlimited."
    proven = point.status is Status.OPTIMAL or point.lower_bound > target
    verdict = "No budget holds" if proven else "No plan was found that holds"
    lowest = f"{at_most(point.flow_at_risk)}, for {exact(point.spent)}"
    if not point.flow_at_risk < untouched.flow_at_risk < math.inf:
        return f"{verdict} the flow to {exact(target)}. The lowest reached is {lowest}."
    return (
        f"{verdict} the flow to {exact(target)}. The reachable range runs from "
        f"{at_most(untouched.flow_at_risk)}, for {exact(untouched.spent)}, down to {lowest}."
    )


def composition(network: Network, point: Point) -> str:
    """How the remaining cut makes up the flow-at-risk."""
    text = (
        f"All remaining flow must cross {count(len(point.cut), 'arc')}, with a mean capacity "
        f"of {about(point.mean)} in all."
    )
    if point.omega * point.sd:
        text += f" Allowing for uncertainty adds {about(point.omega * point.sd)}."
    shares = breakdown.factors(network, point)
    if len(shares) == 1:
        text += f" A shared cause, {shares[0][0]}, makes up {share(shares[0][1])} of the variance."
    elif shares:
        name, largest = shares[0]
        text += (
            f" Shared causes make up {share(min(1, sum(part for _, part in shares)))} of the "
            f"variance; the largest is {name}, with {share(largest)}."
        )
    return text


def versus(other: Point, point: Point) -> str:
    """How the score of an `other` plan compares with `point`, as the end of a sentence."""
    ours, theirs = point.flow_at_risk, other.flow_at_risk
    if math.isinf(theirs):
        return "leaves the flow unlimited"
    if set(other.interdicted) == set(point.interdicted):
        limit = f"{at_most(min(ours, theirs))} {certainty(point)}"
        return f"removes the same arcs, which hold the flow to {limit}"
    text = f"holds the flow to {at_most(theirs)} {certainty(point)}"
    if math.isclose(ours, theirs, rel_tol=PROOF_GAP):
        text += ", which is just as good"
    elif math.isfinite(ours):
        by = about(abs(theirs - ours)) + (f" ({share(abs(theirs - ours) / ours)})" if ours else "")
        text += f", which is {by} {'worse' if theirs > ours else 'better'}"
    if other.status is not Status.OPTIMAL:
        text += f"; that is unproven, and may be as low as {at_least(max(0, other.lower_bound))}"
    return text


def rival(basis: str, other: Rival, point: Point) -> str:
    """What planning on a simpler `basis` would promise, and what it would cost."""
    outcome = versus(other.actual, point)
    return (
        f"A plan made {basis} would promise {at_most(other.promised.flow_at_risk)}. "
        f"In fact it {outcome}."
    ) + " That plan is itself unproven." * (other.promised.status is not Status.OPTIMAL)


def size(network: Network) -> str:
    """A network in a few words."""
    text = f"{count(len(network.nodes), 'node')}, {count(len(network.ids), 'arc')}"
    return text + ", correlated" * network.correlated


def rules(settings: Settings) -> str:
    """The forced and forbidden arcs, if there are any."""
    kinds = (("Always removed", settings.force), ("Never removed", settings.forbid))
    return " ".join(f"{kind}: {listed(ids)}." for kind, ids in kinds if ids)


def listed(names: Sequence[str], most: int = 8) -> str:
    """The first few `names`, and how many more there are."""
    return ", ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)
