"""Displayed numbers never claim more than the true ones."""

import math

import numpy as np
import pytest

from frontier.model.risk import RiskLevel
from frontier.plots import labels
from frontier.plots.units import Units


def number(text):
    return float(text.replace(",", ""))


def test_bounds_round_outwards_at_every_scale():
    random = np.random.default_rng(0)
    for value in random.uniform(1, 10, 500) * 10.0 ** random.integers(-100, 100, 500):
        assert value <= number(labels.at_most(value)) <= value * 1.01
        assert value * 0.99 <= number(labels.at_least(value)) <= value


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (41.21, "41.3"),
        (0.1 + 0.2, "0.3"),
        (163, "163"),
        (1200, "1,200"),
        (1234567.1, "1,234,568"),
        (0, "0"),
        (math.inf, "unlimited"),
    ],
)
def test_at_most(value, text):
    assert labels.at_most(value) == text


def test_a_met_target_is_not_rounded_past():
    assert labels.at_most(41.2412, within=41.25) == "41.25"
    assert labels.at_most(41.2412, within=40) == "41.3"


def test_costs_keep_their_cents():
    assert labels.exact(1234567.89) == "1,234,567.89"
    assert labels.exact(0.1 + 0.2) == "0.3"


def test_only_all_reads_as_100_percent():
    assert [labels.share(x) for x in (1, 0.99996, 0.00002)] == ["100 %", "99.996 %", "0.002 %"]


def test_confidence_is_as_typed_or_rounded_down():
    assert labels.level_name(RiskLevel.from_confidence(0.975)) == "97.5 %"
    assert labels.level_name(RiskLevel.from_omega(1.644)) == "94.9 % (Ω 1.644)"
    assert labels.level_name(RiskLevel.from_omega(0, "robust")) == "Mean"
    assert labels.confidence(RiskLevel.from_omega(50)).startswith("99.9")


@pytest.mark.parametrize(
    ("cost", "text"), [(12, "12"), (2816.27, "2,816.27"), (29.108918672745, "about 29.1")]
)
def test_costs_in_sentences(cost, text):
    assert Units().money(cost) == text
