"""Workbooks mean what their reader sees: formulas, errors, merged cells and number formats."""

from io import BytesIO

import openpyxl
import pytest

from frontier import InputError
from tests.formats.samples import arcs, says, xlsx

HEADER = ["from", "to", "capacity"]


def merged(rows, *ranges):
    book, stream = openpyxl.load_workbook(BytesIO(xlsx(Arcs=rows))), BytesIO()
    for cells in ranges:
        book.active.merge_cells(cells)
    book.save(stream)
    return stream.getvalue()


@pytest.mark.parametrize("column", ["protected", "sd", "cost", "one way", "factor_rain"])
def test_a_formula_without_a_value_is_refused_where_it_matters(opened, column):
    with pytest.raises(InputError, match=f"row 2, column '{column}' is a formula that was never"):
        opened(xlsx(Arcs=[[*HEADER, column], ["s", "t", 5, "=C2>1"]]), cv=0.1)


def test_formulas_in_remarks_and_totals_do_no_harm(opened):
    rows = [[*HEADER, "remark"], ["s", "t", 5, "=C2*2"], ["Total", None, "=SUM(C2:C2)", "#REF!"]]
    assert arcs(opened(xlsx(Arcs=rows))) == [("s", "t", 5)]


def test_an_error_cell_is_no_node_and_no_flag(opened):
    for content in (xlsx(Arcs=[HEADER, ["s", "#N/A", 5]]), "from,to,capacity\ns,#N/A,5\n"):
        with pytest.raises(InputError, match="2, column 'to' holds the error #N/A"):
            opened(content)
    with pytest.raises(InputError, match="column 'protected' holds the error #N/A"):
        opened(xlsx(Arcs=[[*HEADER, "protected"], ["s", "t", 5, "#N/A"]]))
    with pytest.raises(InputError, match="'Nodes', row 2, column 'node' holds the error #REF!"):
        opened(xlsx(Arcs=[HEADER, ["s", "t", 5]], Nodes=[["node", "x", "y"], ["#REF!", 0, 0]]))


def test_a_failed_lookup_of_an_amount_is_a_blank(opened):
    assert arcs(opened(xlsx(Arcs=[HEADER, ["s", "t", "#N/A"]]), blank={"mean": 3})) == [
        ("s", "t", 3)
    ]


def test_a_merged_cell_covers_its_rows_but_makes_none(opened):
    rows = [
        ["Roads"],
        [*HEADER, "cost"],
        ["s", "a", 1, 7],
        [None, "b", 2],
        ["a", "t", 3],
        [],
        ["Total", None, 6],
    ]
    book = merged(rows, "A1:D1", "A3:A4", "D3:D6", "A5:A6", "B5:B6", "C5:C6", "A7:B7")
    assert arcs(opened(book), "cost") == [("s", "a", 1, 7), ("s", "b", 2, 7), ("a", "t", 3, 7)]


def test_a_header_of_two_merged_rows(opened):
    rows = [
        ["From", "To", "Capacity", None, "Cost"],
        [None, None, "mean", "sd"],
        ["s", "t", 9, 2, 4],
    ]
    book = merged(rows, "A1:A2", "B1:B2", "C1:D1", "E1:E2")
    assert arcs(opened(book), "sd", "cost") == [("s", "t", 9, 2, 4)]


@pytest.mark.parametrize(
    ("shown", "value", "sd"),
    [
        ("0.0%_);\\(0.0%\\)", 0.2, 10),
        ('#,##0%;[Red]-#,##0%;"-"', 0.2, 10),
        ('[Blue]0 %" of it"', 0.2, 10),
        ("%0", 0.2, 10),
        ('0"%"', 20, 10),
        ("0\\%", 20, 10),
        ("0.0_%", 20, 20),
    ],
)
def test_every_percent_format(opened, shown, value, sd):
    book = xlsx([("D2", shown)], Arcs=[[*HEADER, "sd"], ["s", "t", 50, value]])
    assert opened(book).network.sd.tolist() == pytest.approx([sd])


@pytest.mark.parametrize(
    ("shown", "unit"), [("[$€-407]#,##0", "€"), ('"$"#,##0_)', "$"), ("[$-409]0", "")]
)
def test_the_currency_of_the_costs_is_their_unit(opened, shown, unit):
    assert (
        opened(xlsx([("D2", shown)], Arcs=[[*HEADER, "cost"], ["s", "t", 5, 9]])).cost_unit == unit
    )


def test_a_sheet_of_nodes_needs_no_coordinates(opened):
    rows = [HEADER, ["s", "a", 5], ["a", "t", 5]]
    assert opened(xlsx(Arcs=rows, N=[["name", "node_cost"], ["a", 2]])).network.node_cost[0] == 2
    assert says(opened(xlsx(Arcs=rows, N=[["node", "cost"], ["a", 2]])).warnings, "node_cost=cost")
