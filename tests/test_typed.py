import contextlib
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frontier.model import budgets, typed
from frontier.model.errors import InputError
from frontier.plots.units import Units


@pytest.mark.parametrize(
    ("text", "unit", "meant"),
    [
        ("1,500", "", 1500),
        ("10 000", "", 10_000),
        ("10\u202f000,5", "", 10_000.5),
        ("$5k", "", 5000),
        ("$5k", "USD", 5000),
        ("5k€", "€", 5000),
        ("1.500,50", "", 1500.5),
        ("1.500.000", "", 1_500_000),
        ("1'500.25", "CHF", 1500.25),
        ("12,34,567", "", 1_234_567),
        ("1,5", "", 1.5),
        ("0,500", "", 0.5),
        ("1.645", "", 1.645),
        (".5", "", 0.5),
        ("1.1 million", "$", 1_100_000),
        ("95 %", "%", 95),
        ("1.2k trucks", "trucks/day", 1200),
        ("900 trucks/day", "trucks/day", 900),
        ("5 m", "m", 5),
        ("5 MW", "MW", 5),
        ("$5M", "$M", 5),
        ("2e3", "", 2000),
        ("−３", "", -3),
    ],
)
def test_a_number_is_read_as_meant(text, unit, meant):
    assert typed.number(text, unit=unit) == meant


@pytest.mark.parametrize(
    ("text", "unit", "message"),
    [
        ("1.500", "", "may mean 1.5 or 1500"),
        ("€5", "$", "counts in \\$"),
        ("5 GW", "MW", "counts in MW"),
        ("5k", "$ million", "plain number of those"),
        ("50 %", "", "plain number"),
        ("1,50,0", "", "not a number"),
        ("10 20", "", "not a number"),
        ("10²", "", "plain number"),
        ("1_0", "", "plain number"),
        ("nan", "", "not a number"),
        ("inf", "", "not a number"),
        ("1e999", "", "out of range"),
        ("", "", "missing"),
    ],
)
def test_a_doubtful_number_is_questioned(text, unit, message):
    with pytest.raises(InputError, match=message):
        typed.number(text, unit=unit)


@settings(max_examples=200, derandomize=True, deadline=None)
@given(st.floats(1e-90, 1e90) | st.integers(0, 10**7).map(lambda n: n / 1000) | st.just(math.inf))
def test_what_a_field_shows_reads_back_unchanged(value):
    assert typed.number(typed.written(value), unit="$", unlimited=True) == value


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("0,5,10", "0,5,10"),
        ("0 5 10", "0,5,10"),
        ("0,500,1000", "0,500,1000"),
        ("10,000", "10000"),
        ("10 000", "10000"),
        ("$1,500", "1500"),
        ("24,971.25", "24971.25"),
        ("1.500,50", "1500.5"),
        ("1,500, 3,000", "1500,3000"),
        ("$1,500,$3,000", "1500,3000"),
        ("1,5; 2,5", "1.5,2.5"),
        ("$5k $10k", "5000,10000"),
        ("0 : 50k : 2,500", "0:50000:2500"),
        ("0%:100 %:5%", "0%:100%:5%"),
        ("0:100,200", None),
        ("0:20,30", "0:20,30"),
        ("1,500", None),
        ("10 000,20 000", "10000,20000"),
        ("1,500 2,500", "1500,2500"),
        ("1,500,2,500", None),
        ("100,200,300", None),
        ("5,000,10,000", None),
    ],
)
def test_budgets_are_read_as_meant_or_questioned(text, meant):
    if meant is None:
        with pytest.raises(InputError, match=r"may be one number|is unclear"):
            typed.budgets(text)
    else:
        assert typed.budgets(text) == meant
        budgets.check(meant)


def test_the_command_line_is_warned_only_where_it_may_misread():
    assert "read as 1 and 500" in typed.budgets_warning("1,500")[0]
    assert "read as 24 and 971" in typed.budgets_warning("24,971.25")[0]
    assert "write 1500" in typed.budgets_warning("1.500")[0]
    for clear in ("0,5,10", "0,100,200", "500,750,1000", "0:9000:1000", "1, 500", "steps", None):
        assert typed.budgets_warning(clear) == []


@pytest.mark.parametrize(
    ("unit", "cost", "text"),
    [
        ("$", 24971.2, "$24,971.20"),
        ("$", 18640.35 + 6330.9, "$24,971.25"),
        ("€", 25000, "€25,000"),
        ("$", 13534.96625, "about $13,534.97"),
        ("$", 20504.386, "about $20,504.39"),
        ("$", 0.004, "$0.004"),
        ("USD", 0.5, "0.50 USD"),
        ("$ million", 2.5, "$2.5 million"),
        ("$k", 2.5, "$2.5k"),
        ("crew-hours", 7.5, "7.5 crew-hours"),
        ("crew-hours", 1, "1 crew-hour"),
        ("lorries a day", 1, "1 lorry a day"),
        ("kbps", 1, "1 kbps"),
        ("", 6, "6"),
    ],
)
def test_money_has_its_unit_and_cents(unit, cost, text):
    assert Units(cost=unit).money(cost) == text


@settings(max_examples=400, derandomize=True, deadline=None)
@given(st.text("0011509,,.. :;$k%e-'m€٣²", max_size=12), st.sampled_from(["", "$", "%", "t/h"]))
def test_any_text_is_read_or_refused_with_a_message(text, unit):
    with contextlib.suppress(InputError):
        assert math.isfinite(typed.number(text, unit=unit))
    with contextlib.suppress(InputError):
        read = typed.budgets(text, unit=unit)
        assert read is None or re.fullmatch(r"[\d.,:%-]+", read, re.ASCII)
    typed.budgets_warning(text)
