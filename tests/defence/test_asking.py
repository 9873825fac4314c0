"""The library's and the command's ways to ask for a defence, and what they say."""

import csv
import io
from dataclasses import replace
from math import inf

import pytest

import frontier
from frontier import InputError, Network, Scenario, Settings, defend
from frontier.analysis import defence, defence_wording
from frontier.cli.main import main
from frontier.model.view import DefenceView, SavedView
from frontier.plots.defence import Floor
from frontier.plots.names import parts
from frontier.report.defence import appraised_report

# Against $2,000, the attacker's plan is the ford and the pass. Guarding both leaves 11, as the
# ford alone does, since the attacker moves to the bridge.
ROADS = Network(
    ids=["a", "b", "c"],
    names=["<b>Bridge</b>", "=Ford", "Pass"],
    tail=["s"] * 3,
    head=["t"] * 3,
    mean=[10, 6, 5],
    cost=[2000, 999.5, 1000.5],
    defence_cost=[300.1, 100.2, 100.1],
)
SCENARIO = Scenario(ROADS, name="Roads", flow_unit="trucks/day", cost_unit="$")
COLUMNS = (
    "omega,confidence,budget,defence_budget,defence_spent,protected,flow_at_risk,upper_bound,gap,"
    "status,interdicted"
)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frontier.write(ROADS, "roads.csv")
    frontier.write(frontier.grid(3, 3, seed=1), "grid.csv")

    def run(line):
        status = main(["defend", *line.split()])
        return status, *capsys.readouterr()

    return run


def test_the_command_has_the_fixed_columns_and_a_row_for_each_question(run):
    status, out, err = run("grid.csv --budgets 1,2 --confidence 0.9,0.95 --defence-budgets 0:2")
    found = defend(
        frontier.grid(3, 3, seed=1), budgets=[1, 2], confidence=[0.9, 0.95], defence_budgets="0:2"
    )
    assert (status, out.splitlines()[0]) == (0, COLUMNS)
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [float(row["flow_at_risk"]) for row in rows] == [p.flow_at_risk for p in found]
    assert [row["budget"] + row["defence_budget"] for row in rows[2:4]] == ["12", "20"]
    assert "12 points" in err and "12 optimal" in err
    assert found.at(2, budget=1, confidence=0.95) is found.points[8]


def test_cents_add_up_exactly_and_names_stay_text(run):
    _, out, _ = run("roads.csv --budgets 2000 --defence-budgets 400.19,400.3,100%")
    rows = list(csv.DictReader(io.StringIO(out)))
    assert [(row["defence_spent"], row["flow_at_risk"]) for row in rows] == [
        ("100.1", "11"),
        ("400.3", "16"),
        ("500.4", "21"),
    ]
    assert rows[1]["protected_names"] == "<b>Bridge</b>;'=Ford"


def test_a_scenario_file_supplies_its_own_question(run):
    view = SavedView(defence=DefenceView(attack_budget=2000, budgets="0,400.3"))
    frontier.write(replace(SCENARIO, view=view, settings=Settings(forbid=("a",))), "saved.json")
    rows = csv.DictReader(io.StringIO(run("saved.json")[1]))
    assert [row["protected"] for row in rows] == ["", "b;c"]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "The attacker's budget is missing"),
        ("--budgets 5 --defence-budgets 3:1", "Defence budgets: '3:1' runs backwards"),
        ("--budgets 5 --defence-budgets steps", "Defence budgets: 'steps' is not a number"),
        ("--budgets 5 --defence-budgets=-1", "Defence budgets: '-1' is out of range"),
        ("--budgets 5 --defence-budgets 1 --target 3", "give only one"),
        ("--budgets 5 --target nan", "Target is nan"),
        ("--budgets 2000 --target 22", "protecting all that can be protected leaves 21"),
        ("--budgets 5 --forbid z", "No arc has the id 'z'"),
        ("--budgets 5 --lost Pass", "That is the name of 'c'"),
        ("--budgets 0:300 --defence-budgets 0:300", "over the limit"),
        ("--budgets 5,6 --report r.html", "A report is about one attacker"),
        ("--budgets 5 -o roads.csv", "is the input file"),
    ],
)
def test_bad_input_says_what_to_mend(run, line, words):
    status, out, err = run(f"roads.csv {line}")
    assert (status, out) == (2, "") and words in err


def test_the_library_refuses_what_it_cannot_read():
    for options in ({"budgets": []}, {"budgets": None}, {"budgets": 1, "target": [1, 2]}):
        with pytest.raises(InputError):
            defend(ROADS, **options)
    with pytest.raises(InputError, match="Name one budget"):
        defend(ROADS, budgets=[1, 2]).at(0)


def test_with_nothing_to_protect_the_answer_is_no_defence():
    found = defend(ROADS.replace(defence_cost=inf), budgets=2000, defence_budgets="0:1")
    assert found.proven and [(p.protected, p.flow_at_risk) for p in found] == [((), 10)] * 2
    assert "can be protected" in found.notices[0]


def test_default_defence_budgets_are_round_and_end_at_protecting_everything():
    assert defend(ROADS, budgets=0).defence_budgets == tuple(range(0, 501, 50))
    assert defend(ROADS.replace(defence_cost=1), budgets=0).defence_budgets == (0, 1, 2, 3)


def test_the_sentences_name_the_defence_the_attacker_and_both_flows():
    bare, best = defend(ROADS, budgets=2000, defence_budgets=[0, 450])
    assert defence_wording.headline(SCENARIO, best, bare.reply) == (
        "Against an attacker with $2,000, protecting <b>Bridge</b> and =Ford for $400.30 raises "
        "the flow from 10 to 16 trucks/day."
    )
    assert defence_wording.caveat(SCENARIO, best) == ""  # Nothing is uncertain.
    attack = Settings(budgets="2000.0")
    (mine,) = frontier.sweep(ROADS, budgets=2000, forbid=["b", "c"])
    assert defence_wording.own(SCENARIO, mine, best, bare.reply).endswith(
        "for the same cost leaves 16. Yours achieves 17 % of that gain."
    )
    margin = defence.margin(ROADS, attack, parts(["a"]))
    assert defence_wording.margin(SCENARIO, margin, 2000) == [
        "Against an attacker with $1,000, the flow is 15 trucks/day, as it is with no defence.",
        "Against an attacker with $3,000, the flow is 10 trucks/day; with no defence it is 5.",
        "Against an attacker with $4,000, the flow is 10 trucks/day; with no defence it is 0.",
    ]


def test_a_few_arcs_with_bare_ids_are_still_named():
    network = frontier.grid(10, 10, seed=1)
    bare, best = defend(network, budgets=5, defence_budgets=[0, 3])
    first, second, third = best.protected
    headline = defence_wording.headline(Scenario(network), best, bare.reply)
    assert f"protecting arcs {first}, {second} and {third} raises" in headline
    mixed = replace(best, protected=("a", "c"), protected_nodes=("s",))
    assert "<b>Bridge</b>, Pass and node s for" in defence_wording.headline(
        SCENARIO, mixed, bare.reply
    )


def test_a_budget_that_buys_nothing_is_proven_with_no_search():
    found = defend(ROADS, budgets=2000, defence_budgets=[0, 100, 100.1], time_limit=0)
    assert [point.status for point in found] == ["optimal", "optimal", "bounded"]
    assert [point.upper_bound for point in found] == [10, 10, 21]


def test_a_lower_flow_to_count_on_is_explained():
    (point,) = defend(ROADS, budgets=2000, defence_budgets=450)
    low, high = (Floor(flow, flow, flow, 0.95, 2000) for flow in (6, 7))
    assert "the reply differs" in defence_wording.counting_on(SCENARIO, point, low, high)
    assert "the reply differs" not in defence_wording.counting_on(SCENARIO, point, high, low)


def test_the_flow_to_count_on_is_the_low_quantile_under_the_reply():
    network = ROADS.replace(sd=[1, 0, 0])
    (point,) = defend(network, budgets=2000, defence_budgets=450)
    (floor,) = defence.floors(network, Settings(samples=4000), [point.reply])
    assert point.flow_at_risk == pytest.approx(16 + 1.645, abs=1e-3)
    assert floor.flow == pytest.approx(16 - 1.645, abs=0.1)


@pytest.mark.parametrize("mean", [10, inf])
def test_the_report_keeps_names_as_text_and_never_calls_the_ceiling_a_floor(mean):
    network = ROADS.replace(mean=[mean, 6, 5], sd=[0, 1, 1])
    found = defend(network, budgets=2000, defence_budgets=[0, 100.2, 450])
    page = appraised_report(replace(SCENARIO, network=network), found)
    assert "&lt;b&gt;Bridge" in page and "<b>Bridge" not in page
    assert "If the attacker has more or less" in page and "Every defence on the frontier" in page
    if mean == inf:
        assert "keeps the flow unlimited" in page
    else:
        assert "not a floor" in page and "you can count on" in page and "400.30" in page
