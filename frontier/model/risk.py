"""Risk levels: how a confidence level becomes the weight Ω on the standard deviation."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from statistics import NormalDist

from frontier.model.errors import InputError

# Each model with what it assumes.
RISK_MODELS = {
    "normal": "jointly normal capacities",
    "robust": "only the means and covariances",
    "bounded": "independent, symmetric capacities within mean ± sd",
}
LARGEST_OMEGA = 1e6


@dataclass(frozen=True, slots=True, order=True)
class RiskLevel:
    """A weight Ω and the confidence that it stands for under some risk model."""

    omega: float
    confidence: float

    @classmethod
    def from_confidence(cls, confidence: float, model: str = "normal") -> "RiskLevel":
        """The level that holds with probability `confidence`, a fraction such as 0.95."""
        _check_model(model)
        if not 0.5 <= confidence < 1:
            hint = f", so {confidence / 100:g}" if 50 <= confidence < 100 else ", such as 0.95"
            raise InputError(
                f"Confidence is {confidence:g}; use a fraction from 0.5 to below 1{hint}."
            )
        risk = 1 - confidence
        if model == "normal":
            return cls(NormalDist().inv_cdf(confidence), confidence)
        if model == "robust":
            return cls(math.sqrt(confidence / risk), confidence)
        return cls(math.sqrt(-2 * math.log(risk)), confidence)

    @classmethod
    def from_omega(cls, omega: float, model: str = "normal") -> "RiskLevel":
        """The level with weight `omega`, and the confidence that `model` gives it."""
        _check_model(model)
        if not 0 <= omega <= LARGEST_OMEGA:
            raise InputError(
                f"Omega is {omega:g}; use a number from 0 to {LARGEST_OMEGA:g}, such as 1.645."
            )
        if model == "normal":
            return cls(omega, NormalDist().cdf(omega))
        if model == "robust":
            return cls(omega, omega**2 / (1 + omega**2))
        return cls(omega, -math.expm1(-(omega**2) / 2) + 0.0)


def closest(levels: Iterable[RiskLevel], wanted: RiskLevel) -> RiskLevel:
    """The one of `levels` with the Ω of `wanted`, or else the nearest in confidence."""
    return min(
        levels, key=lambda v: (v.omega != wanted.omega, abs(v.confidence - wanted.confidence))
    )


def _check_model(model: str) -> None:
    if model not in RISK_MODELS:
        raise InputError(f"Risk model {model!r} is unknown; use {', '.join(RISK_MODELS)}.")
