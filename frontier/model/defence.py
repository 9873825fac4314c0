"""What a defender asks, and what `frontier.defend` returns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from frontier.model import budgets
from frontier.model.errors import InputError
from frontier.model.results import Point, Status, join_ids, relative_gap
from frontier.model.risk import RiskLevel
from frontier.model.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

    from frontier.model.network import Network

# The settings of a sweep that mean the same for a defence.
SHARED_SETTINGS = (
    "confidence", "omega", "risk_model", "budgets", "gap", "time_limit", "forbid", "forbid_nodes",
    "lost", "lost_nodes",
)  # fmt: skip


@dataclass(frozen=True, slots=True, kw_only=True)
class DefenceSettings:
    """The options of `frontier.defend` that decide its result, as plain, checked data."""

    budgets: str
    defence_budgets: str | None = None
    target: float | None = None
    confidence: tuple[float, ...] = ()
    omega: tuple[float, ...] = ()
    risk_model: str = "normal"
    gap: float = 0.0
    time_limit: float | None = None
    forbid: tuple[str, ...] = ()
    forbid_nodes: tuple[str, ...] = ()
    lost: tuple[str, ...] = ()
    lost_nodes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.attack.budgets is None:
            raise InputError("The attacker's budget is missing. Give one, such as --budgets 10.")
        if self.target is not None and not 0 <= self.target < math.inf:
            raise InputError(f"Target is {self.target:g}; use a finite flow >= 0.")
        if self.target is not None and self.defence_budgets is not None:
            raise InputError("Both a target and defence budgets are given; give only one.")
        if self.defence_budgets is not None:
            defence_budgets(self.defence_budgets, None)

    @classmethod
    def of(cls, settings: Settings, **changes: Any) -> "DefenceSettings":
        """The question under the confidence and the rules of a sweep's `settings`."""
        return cls(**{name: getattr(settings, name) for name in SHARED_SETTINGS} | changes)

    @property
    def attack(self) -> Settings:
        """The attacker's question, with no defence."""
        return Settings(**{name: getattr(self, name) for name in SHARED_SETTINGS})


def defence_budgets(text: str, full_budget: float | None) -> tuple[float, ...]:
    """The defence budgets that `text` names. Without `full_budget`, this only checks the text."""
    try:
        if full_budget is not None:
            return budgets.expand(text, full_budget)
        if text.strip().isalpha():
            raise InputError(f"Budgets: {text!r} is not a number. Use such as 0,2,4 or 0:8.")
        budgets.check(text)
    except InputError as error:
        raise InputError(str(error).replace("Budgets:", "Defence budgets:", 1)) from None
    return ()


@dataclass(frozen=True, slots=True, kw_only=True)
class DefencePoint:
    """The best defence found within one defence budget, against one attacker at one risk level.

    Protecting the arcs `protected` and the `protected_nodes` costs `defence_spent`. `reply` is
    the attacker's best plan against that. No defence within `defence_budget` leaves a
    flow-at-risk above `upper_bound`. `Status.OPTIMAL` says that defence and reply are both proven.
    """

    defence_budget: float
    defence_spent: float
    protected: tuple[str, ...]
    protected_nodes: tuple[str, ...]
    reply: Point
    upper_bound: float
    status: Status

    @property
    def omega(self) -> float:
        """The weight on the standard deviation."""
        return self.reply.omega

    @property
    def confidence(self) -> float:
        """The confidence that `omega` stands for."""
        return self.reply.confidence

    @property
    def budget(self) -> float:
        """The attacker's budget."""
        return self.reply.budget

    @property
    def flow_at_risk(self) -> float:
        """What the reply holds the flow to: a ceiling on the flow, and never a floor."""
        return self.reply.flow_at_risk

    @property
    def lower_bound(self) -> float:
        """No reply to this defence leaves a lower flow-at-risk."""
        return self.reply.lower_bound

    @property
    def interdicted(self) -> tuple[str, ...]:
        """The arcs that the reply attacks."""
        return self.reply.interdicted

    @property
    def interdicted_nodes(self) -> tuple[str, ...]:
        """The nodes that the reply attacks."""
        return self.reply.interdicted_nodes

    @property
    def gap(self) -> float:
        """How far `lower_bound` lies below `upper_bound`, as a share of the latter."""
        return relative_gap(self.upper_bound, self.lower_bound)


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class DefenceFrontier:
    """One point for each risk level, budget and defence budget, in that order.

    `removable_nodes` says whether the attacker may remove any node. `notices` are sentences that
    the user should read.
    """

    points: tuple[DefencePoint, ...]
    settings: DefenceSettings
    removable_nodes: bool = False
    notices: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[DefencePoint]:
        return iter(self.points)

    def __len__(self) -> int:
        return len(self.points)

    def __repr__(self) -> str:
        proven = sum(point.status is Status.OPTIMAL for point in self)
        return f"<DefenceFrontier of {len(self)} points, {proven} optimal>"

    @property
    def levels(self) -> tuple[RiskLevel, ...]:
        """The risk levels, by rising Ω."""
        return self.settings.attack.levels

    @property
    def budgets(self) -> tuple[float, ...]:
        """The attacker's budgets, in rising order."""
        return tuple(sorted({point.budget for point in self}))

    @property
    def defence_budgets(self) -> tuple[float, ...]:
        """The defence budgets, in rising order."""
        return tuple(sorted({point.defence_budget for point in self}))

    @property
    def proven(self) -> bool:
        """Whether every point is proven optimal or proven unlimited."""
        return all(point.status in (Status.OPTIMAL, Status.UNLIMITED) for point in self)

    def curve(
        self,
        *,
        budget: float | None = None,
        confidence: float | None = None,
        omega: float | None = None,
    ) -> tuple[DefencePoint, ...]:
        """The points for one attacker's budget and risk level. An only one needs no naming."""
        points = tuple(
            point
            for point in self
            if budget in (None, point.budget)
            and confidence in (None, point.confidence)
            and omega in (None, point.omega)
        )
        if len({(point.omega, point.budget) for point in points}) != 1:
            levels = "; ".join(f"confidence={v.confidence} or omega={v.omega}" for v in self.levels)
            amounts = ", ".join(f"{amount:.15g}" for amount in self.budgets[:20])
            raise InputError(f"Name one budget ({amounts}) and one risk level ({levels}).")
        return points

    def at(
        self,
        defence_budget: float,
        *,
        budget: float | None = None,
        confidence: float | None = None,
        omega: float | None = None,
    ) -> DefencePoint:
        """The point of one `curve` at one of the defence budgets."""
        for point in self.curve(budget=budget, confidence=confidence, omega=omega):
            if point.defence_budget == defence_budget:
                return point
        raise InputError(
            f"Defence budget {defence_budget:g} was not solved; add it to defence_budgets."
        )

    def columns(self, network: "Network | None" = None) -> dict[str, list[Any]]:
        """The columns of the defence CSV. Given the `network`, they include its arcs' names."""
        names = ["omega", "confidence", "budget", "defence_budget", "defence_spent", "protected"]
        names += ["flow_at_risk", "upper_bound", "gap", "status", "interdicted"]
        if not all(point.reply.status is not Status.BOUNDED for point in self):
            names.append("lower_bound")
        if self.removable_nodes:
            names += ["protected_nodes", "interdicted_nodes"]
        table = {name: [getattr(point, name) for point in self] for name in names}
        table["status"] = [status.value for status in table["status"]]
        if network is not None and network.has("names"):
            label = dict(zip(network.ids, network.labels, strict=True))
            for name in ("protected", "interdicted"):
                table[f"{name}_names"] = [tuple(label[arc] for arc in arcs) for arcs in table[name]]
        return {
            name: [join_ids(cell) if isinstance(cell, tuple) else cell for cell in cells]
            for name, cells in table.items()
        }

    def to_frame(self, network: "Network | None" = None) -> "pd.DataFrame":
        """One row a point, with the `columns` of the defence CSV."""
        import pandas as pd  # Slow to import, and worker processes never need it.

        return pd.DataFrame(self.columns(network))
