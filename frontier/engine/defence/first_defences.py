"""A first defence frontier: the budgets, and for every point no defence, a reply and a bound."""

import math
from dataclasses import replace

from frontier.engine.defence.prices import Prices
from frontier.engine.defence.tasks import Record
from frontier.engine.prepare.problem import prepare
from frontier.engine.sweep import run as sweeps
from frontier.model.budgets import MOST_POINTS
from frontier.model.defence import DefenceFrontier, DefencePoint, DefenceSettings, defence_budgets
from frontier.model.errors import InputError
from frontier.model.lanes import part_names
from frontier.model.network import Network
from frontier.model.results import Point, Status

# The first replies get a quarter of a time limit, but within these seconds. Without a reply, a
# point would say nothing at all.
_SOONEST, _LATEST = 0.5, 2.0


def start(network: Network, settings: DefenceSettings) -> tuple[DefenceFrontier, list[Record]]:
    """The frontier that the games set out from, and their first records."""
    limit = math.inf if settings.time_limit is None else settings.time_limit
    attack = replace(settings.attack, gap=0.0, time_limit=min(max(limit / 4, _SOONEST), _LATEST))
    replies = sweeps.run(network, attack)
    problem = prepare(network, attack)
    prices, notices = Prices(problem), list(replies.notices)
    if not len(prices.parts):
        notices.append("Nothing that the attacker may remove can be protected.")
    budgets: tuple[float, ...] = (0.0,)
    if settings.target is None:
        text = settings.defence_budgets or prices.usual_budgets()
        budgets = defence_budgets(text, prices.full_budget)
    if (count := len(budgets) * len(replies)) > MOST_POINTS:
        raise InputError(
            f"The question has {count:,} points, over the limit of {MOST_POINTS:,}. "
            "Use fewer budgets, defence budgets or risk levels."
        )

    # No defence leaves more than protecting everything does.
    arcs, nodes = part_names(network, prices.parts)
    everything = replace(
        attack,
        budgets=",".join(map(repr, replies.budgets)),
        forbid=attack.forbid + arcs,
        forbid_nodes=attack.forbid_nodes + nodes,
    )
    most = {(p.omega, p.budget): p.flow_at_risk for p in sweeps.run(network, everything)}
    # With a target, the budget is only a place to start from.
    cheapest = prices.units.min(initial=math.inf)
    idle = {b for b in budgets if settings.target is None and prices.limit(b) < cheapest}
    records = []
    for reply in replies:
        bound = max(most[reply.omega, reply.budget], reply.flow_at_risk)
        if settings.target is not None and bound < settings.target * (1 - 1e-9):
            notices.append(
                f"Against a budget of {reply.budget:.15g} at {100 * reply.confidence:.4g} %, no "
                f"defence keeps a flow-at-risk of {settings.target:.15g}: protecting all that can "
                f"be protected leaves {bound:.6g}."
            )
            continue
        points = tuple(_undefended(reply, budget, bound, budget in idle) for budget in budgets)
        records.append(Record(points, points[:1], bound))
    if not records:
        raise InputError(f"{notices[-1]} Use a lower target.")
    frontier = DefenceFrontier(
        points=tuple(point for record in records for point in record.points),
        settings=settings,
        removable_nodes=network.has("node_cost"),
        notices=tuple(notices),
    )
    return frontier, records


def _undefended(reply: Point, defence_budget: float, bound: float, idle: bool) -> DefencePoint:
    """An `idle` defence budget buys nothing, so its point is as well proven as the reply."""
    return DefencePoint(
        defence_budget=defence_budget,
        defence_spent=0.0,
        protected=(),
        protected_nodes=(),
        reply=reply,
        upper_bound=reply.flow_at_risk if idle else bound,
        status=reply.status if idle or reply.status is Status.UNLIMITED else Status.BOUNDED,
    )
