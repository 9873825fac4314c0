"""Amounts with their units, as every sentence, chart, table and report writes them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from frontier.model.scenario import Scenario
from frontier.model.typed import CURRENCY_CODE, CURRENCY_SIGN
from frontier.plots import labels

_SIGN_FIRST = re.compile(rf"(?P<sign>{CURRENCY_SIGN}) ?(?P<scale>k|K|m|M|bn|[a-z]+(?:ion|sand))?s?")
_PLURAL = re.compile(r"([a-z-]{2,}[^\Wsuiap])s(?![\w-])")  # Not gas, bus or kbps.
_MOST_DECIMALS = 4


@dataclass(frozen=True, slots=True)
class Units:
    """A scenario's units of flow and of cost. They are users' text, and either may be empty.

    >>> units = Units("trucks/day", "$")
    >>> units.money(24971.2), units.money(25000), units.at_most(863.92)
    ('$24,971.20', '$25,000', '864 trucks/day')
    """

    flow: str = ""
    cost: str = ""

    @classmethod
    def of(cls, scenario: Scenario) -> "Units":
        """The units of `scenario`."""
        return cls(scenario.flow_unit.strip(), scenario.cost_unit.strip())

    @property
    def currency(self) -> bool:
        """Whether costs are in plain money, which has cents."""
        return bool(re.fullmatch(f"{CURRENCY_SIGN}|{CURRENCY_CODE}", self.cost))

    def about(self, flow: float) -> str:
        """A flow, to the nearest of three digits or more."""
        return self.with_flow_unit(labels.about(flow))

    def at_most(self, flow: float, *, within: float = math.inf) -> str:
        """An upper bound on a flow, rounded up."""
        return self.with_flow_unit(labels.at_most(flow, within=within))

    def at_least(self, flow: float) -> str:
        """A lower bound on a flow, rounded down."""
        return self.with_flow_unit(labels.at_least(flow))

    def exact(self, flow: float) -> str:
        """A flow that somebody typed, such as a target."""
        return self.with_flow_unit(labels.exact(flow))

    def money(self, cost: float) -> str:
        """A cost or a budget: exactly, or after "about" if it has a long tail of decimals."""
        text = labels.exact(cost)
        decimals = text.partition(".")[2]
        if "e" in text or not decimals:
            return self.with_cost_unit(text)
        if self.currency and len(decimals) <= 2:
            return self.with_cost_unit(f"{cost:,.2f}")
        if self.currency and cost >= 1:
            return f"about {self.with_cost_unit(f'{cost:,.2f}')}"
        if len(decimals.lstrip("0")) <= _MOST_DECIMALS:
            return self.with_cost_unit(text)
        return f"about {self.with_cost_unit(labels.about(cost))}"

    def decimals(self, costs: Iterable[float]) -> int:
        """How many decimals a column of `costs` needs: for money, none or at least two."""
        most = 0
        for cost in filter(math.isfinite, costs):
            exact = Decimal(f"{cost:.14g}").normalize()
            enough = (
                2 if self.currency and cost >= 1 else _MOST_DECIMALS - min(0, exact.adjusted() + 1)
            )
            most = max(most, min(-int(exact.as_tuple().exponent), enough))
        return max(most, 2) if most and self.currency else most

    def flow_title(self, title: str) -> str:
        """The title of an axis, a column or a field of flows, such as "Capacity (trucks/day)"."""
        return f"{title} ({self.flow})" if self.flow else title

    def cost_title(self, title: str) -> str:
        """The title of an axis, a column or a field of costs, such as "Budget ($)"."""
        return f"{title} ({self.cost})" if self.cost else title

    def with_flow_unit(self, number: str) -> str:
        """A written `number` with the unit of flow."""
        return number if number == "unlimited" else _after(number, self.flow)

    def with_cost_unit(self, number: str) -> str:
        """A written `number` with the unit of cost: a currency's sign before it, others after."""
        if number == "unlimited":
            return number
        if found := _SIGN_FIRST.fullmatch(self.cost):
            scale = found["scale"] or ""
            return f"{found['sign']}{number}{' ' * (len(scale) > 2)}{scale}"
        return _after(number, self.cost)


NO_UNITS = Units()


def _after(number: str, unit: str) -> str:
    """Such as "2 teams" and "1 team"."""
    if number == "1" and (plural := _PLURAL.match(unit)):
        unit = re.sub("ie$", "y", plural[1]) + unit[plural.end() :]
    return f"{number} {unit}".rstrip()
