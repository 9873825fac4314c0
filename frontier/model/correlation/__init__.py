"""Ways to make a network's capacities correlated. Each returns a new network."""

from frontier.model.correlation.factors import apart, independent, together
from frontier.model.correlation.generated import paper_factors, regional_shocks
from frontier.model.correlation.given import with_covariance, with_factors

__all__ = [
    "apart",
    "independent",
    "paper_factors",
    "regional_shocks",
    "together",
    "with_covariance",
    "with_factors",
]
