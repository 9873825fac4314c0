"""Quantiles of simulated flows, and their sampling error."""

import math
from functools import lru_cache

import numpy as np

from frontier.model.arrays import Floats

# The chance that a quantile lies beyond one end of its interval.
TAIL = 0.025
_RESAMPLINGS, _MOST_RESAMPLED = 400, 20_000
# Flows closer than this share differ only by rounding.
_TIE = 1e-9


def rank(count: int, share: float) -> int:
    """Which of `count` rising samples is the quantile, counting from 1."""
    # Rounding keeps 0.55 * 100, which is 55.00000000000001, from counting as 56 samples.
    return max(1, math.ceil(round(share * count, 7)))


def quantile(flows: Floats, share: float) -> float:
    """The least of `flows` that a `share` of them stay at or below."""
    place = rank(len(flows), share) - 1
    return float(np.partition(flows, place)[place])


def interval(flows: Floats, share: float) -> tuple[float, float]:
    """A 95 % interval for the true quantile. An end is 0 or ``inf`` if the samples are too few."""
    low, high = _interval_ranks(len(flows), share)
    ranked = np.concatenate([[0.0], np.sort(flows), [math.inf]])
    return float(ranked[low]), float(ranked[high])


@lru_cache(maxsize=64)
def _interval_ranks(count: int, share: float) -> tuple[int, int]:
    from scipy.special import bdtr  # Slow to import.

    # The number of samples below the true quantile is binomial.
    low, high = np.searchsorted(bdtr(np.arange(count + 1), count, share), [TAIL, 1 - TAIL])
    return int(low), int(high) + 1


def clearly_lower(flows: Floats, others: Floats, share: float) -> bool:
    """Whether the quantile of `flows` is below that of `others` beyond sampling error.

    Both hold the same samples in the same order. This is a paired bootstrap: the quantile must be
    lower in all but a share `TAIL` of resamplings.
    """
    count = min(len(flows), len(others), _MOST_RESAMPLED)
    flows, others = flows[:count], others[:count]
    if not quantile(flows, share) < quantile(others, share) * (1 - _TIE):
        return False
    lower = _resampled(flows, share) < _resampled(others, share) * (1 - _TIE)
    return bool(lower.mean() >= 1 - TAIL)


def _resampled(flows: Floats, share: float) -> Floats:
    """The quantile in each resampling."""
    above = len(flows) - rank(len(flows), share)
    # No resampling's quantile lies further down than this.
    highest = np.argsort(-flows, kind="stable")[: above + 8 * math.isqrt(above + 1) + 20]
    passed = (_repeats(len(flows))[highest].cumsum(axis=0, dtype=np.int32) <= above).sum(axis=0)
    return flows[highest[np.minimum(passed, len(highest) - 1)]]


@lru_cache(maxsize=1)
def _repeats(count: int) -> np.ndarray:
    """(count, resamplings) How often each resampling draws each sample."""
    random = np.random.default_rng(0)
    picks = (random.integers(count, size=count) for _ in range(_RESAMPLINGS))
    return np.column_stack([np.bincount(pick, minlength=count).astype(np.uint8) for pick in picks])
