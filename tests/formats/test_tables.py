"""Ordinary tables read as clean ones do, and doubtful ones ask."""

import codecs
import gzip
import re
from math import inf

import pytest

from frontier import InputError
from tests.formats.samples import arcs, says, xlsx

CLEAN = "tail,head,mean,sd,cost\ns,Zoë,1250.5,2.5,3000\nZoë,t,900,0,1\n"
MEANT = [("s", "Zoë", 1250.5, 2.5, 3000), ("Zoë", "t", 900, 0, 1)]
TABS = CLEAN.replace(",", "\t")
ORDINARY = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "utf-16 with tabs": TABS.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "windows-1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "thousands points": "tail;head;mean;sd;cost\ns;Zoë;1.250,5;2,5;3.000 €\nZoë;t;900;0;1 €\n",
    "thousands spaces": "tail;head;mean;sd;cost\ns;Zoë;1\u00a0250,5;2,5;3 000\nZoë;t;900;0;1\n",
    "dollars": 'tail,head,mean,sd,cost\ns,Zoë,"1,250.5",2.5,"$3,000"\nZoë,t,900,0,$1.00\n',
    "pipes": CLEAN.replace(",", "|"),
    "spaces": CLEAN.replace(",", "   "),
    "stray spaces": CLEAN.replace(",", " , ").replace("\n", " \n"),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "title rows": "Roads, by region; 2024,,,,\n,,,,\n# exported\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,,\n  \n"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "totals and footnote": CLEAN + "Total,,2150.5,2.5,3001\nCounted in May 2024\n",
    "units row": CLEAN.replace("cost\n", "cost\n,,veh/h,veh/h,EUR\n"),
    "usual names": CLEAN.replace("tail,head,mean,sd", "FROM,To,Capacity (veh/h),Std Dev"),
    "camel case": CLEAN.replace("tail,head,mean,sd", "StartNode,EndNode,MeanCapacity,StDev"),
    "variance": CLEAN.replace("sd", "Variance").replace("2.5", "6.25"),
    "citation column": "source,from,to,cap,sd,cost\nx,s,Zoë,1250.5,2.5,3e3\nx,Zoë,t,900,0,1\n",
    "workbook": xlsx(
        Notes=[["Exported in May"]],
        Links=[["Roads"], [], *([None, *line.split(",")] for line in CLEAN.splitlines())],
    ),
}


@pytest.mark.parametrize("content", ORDINARY.values(), ids=ORDINARY)
def test_ordinary_files_read_as_clean_ones_do(opened, content):
    scenario = opened(content)
    assert arcs(scenario, "sd", "cost") == MEANT
    assert (scenario.network.sources, scenario.network.sinks) == (("s",), ("t",))
    assert scenario.warnings == ()


def test_a_clean_file_needs_no_assumption_and_keeps_every_digit(opened):
    scenario = opened("tail,head,mean,sd,cost,directed\ns,t,0.30000000000000004,1.234,1e-7,1\n")
    assert arcs(scenario, "sd", "cost") == [("s", "t", 0.1 + 0.2, 1.234, 1e-7)]
    [said] = scenario.assumptions
    assert said.startswith("Directions: 1 arc is one-way, 0 two-way and 0 left out.")


def test_names_stay_text(opened):
    scenario = opened("tail,head,mean\n007,7,1\nNA,null,2\n1e3,#1,3\n#1,True,4\n")
    assert scenario.network.nodes == ("007", "7", "NA", "null", "1e3", "#1", "True")


def test_a_row_of_data_is_never_taken_for_the_header(opened):
    scenario = opened("from,to,capacity,p,q\ns,a,2,x,y\na,b,inf,x,y\nb,t,3,x,y\n")
    assert scenario.network.ids == ("s->a", "a->b", "b->t")


def test_directions_in_words(opened):
    text = "from,to,mean,Direction\ns,t,2,One-way\ns,t,3,both\n"
    assert opened(text).network.directed.tolist() == [True, False]
    assert says(opened(text.replace("both", "NE")).warnings, "'Direction' looks like the direction")
    chosen = opened(text, columns={"directed": "Direction"})
    assert chosen.network.directed.tolist() == [True, False]


def test_a_workbook_means_what_it_shows(opened):
    rows = [["from", "to", "capacity", "sd"], [7, 7.0, 200, 0.07]]
    nodes = [["node", "x", "y"], ["007", 0, 1], [7, 2, 3]]
    scenario = opened(xlsx([("A2", "000"), ("D2", "0%")], Arcs=rows, Places=nodes), "a.xlsx")
    assert arcs(scenario, "sd") == [("007", "7", 200, pytest.approx(14))]
    assert scenario.network.coordinates.tolist() == [[0, 1], [2, 3]]


def test_a_second_sheet_of_arcs_is_named_and_can_be_chosen(opened):
    book = xlsx(**{name: [["from", "to", "mean"], ["s", "t", n]] for n, name in enumerate("AB", 2)})
    assert says(opened(book).warnings, "'B'", "--sheet")
    assert arcs(opened(book, sheet="b")) == [("s", "t", 3)]
    with pytest.raises(InputError, match=r"no sheet 'C'.*'A', 'B'"):
        opened(book, sheet="C")


def test_a_sheet_that_continues_the_arcs_is_not_passed_over_in_silence(opened):
    head = ["from", "to", "mean"]
    sheets = {"Arcs": [head, ["s", "t", 1]], "Plans": [["budget", *head], [1, "s", "t", 1]]}
    assert not opened(xlsx(**sheets)).warnings
    assert says(opened(xlsx(**sheets, More=[head, ["s", "t", 2]])).warnings, "'More'", "--sheet")


def test_a_node_column_without_a_node_table_is_reported(opened):
    assert says(opened(CLEAN, columns={"x": "mean"}).warnings, "'x'", "--nodes")


HEAD = "tail,head,mean"
REFUSED = [
    ("", "is empty"),
    (f"{HEAD}\n", "no arcs"),
    (f"{HEAD}\ns,t,1\ns,t,\n", "line 3, column 'mean' is blank.*--blank mean="),
    (f"{HEAD}\ns,t,n/a\n", r"line 2, column 'mean' is blank \('n/a'\)"),
    (f"{HEAD}\ns,t,NaN\n", "line 2, column 'mean' is blank"),
    (f"{HEAD},cost\ns,t,1,2\ns,t,1\n", "line 3, column 'cost' is blank"),
    (f"{HEAD},sd\ns,t,1,2\ns,t,1,\n", "line 3, column 'sd' is blank"),
    (f"{HEAD}\n\ns,t,12O\n", "line 3, column 'mean': '12O' is not a number"),
    (f"{HEAD}\ns,t,1_0\n", "not a number"),
    (f"{HEAD}\ns,t,10²\n", "not a number"),
    (f"{HEAD}\ns,t,1e999\n", "not a number"),
    (f"{HEAD}\ns,t,1e-999\n", "not a number"),
    (f"{HEAD}\ns,t,1e150\n", "line 2.*out of range"),
    (f"{HEAD}\ns,t,-1\n", "line 2, column 'mean': -1.*>= 0, or inf"),
    (f"{HEAD},sd\ns,t,1,inf\n", "line 2, column 'sd'.*finite"),
    (f"{HEAD}\ns,,1\n", "line 2, column 'head' is blank"),
    (f"{HEAD}\ns,t,1\ns\n", "line 3, column 'head' is blank"),
    (f"{HEAD}\ns,t,1,000\n", "line 2 has 4 cells"),
    (f"{HEAD},\ns,t,5,\ns,t,1,000\n", "line 3 has 4 cells"),
    (f'{HEAD}\ns,t,1\n"s,t,2\ns,t,3\n', "line 3.*never closes"),
    (f"{HEAD},directed\ns,t,1,maybe\n", "line 2, column 'directed'.*true"),
    (f"id,{HEAD}\nx,s,t,1\nx,s,t,2\n", "line 3, column 'id'.*line 2"),
    (f"{HEAD},mean\ns,t,1,2\n", "each look like the mean"),
    ("from,to,speed\ns,t,1\n", "no column for the mean.*'speed'.*--column mean="),
    ("tail;head;mean\ns;t;1.234\n", "line 2.*1.234 or 1234.*--decimal"),
    ("tail\thead\tmean\ns\tt\t1,234\n", "1234 or 1.234.*--decimal"),
    ("tail;head;mean\ns;t;1,5\ns;t;2.5\n", "line 3.*another decimal mark"),
    (f"{HEAD}\ns,t,2 Gbps\ns,t,600 Mbps\n", "line 3.*one unit"),
    (f"{HEAD},cost\ns,t,1,$5\ns,t,1,€5\n", "line 3.*one unit"),
    (f"{HEAD}\ns,Zoë,1\n".encode() + b"Zo\xeb,t,1\n", "line 3.*--encoding"),
    (f"{HEAD}\ns,Москва,1\n".encode("cp1251"), "line 2.*--encoding"),
    (f"{HEAD}\ns,수원,1\n".encode("cp949"), "line 2.*--encoding"),
    (b"\xd0\xcf\x11\xe0" + bytes(30), r"old \.xls"),
    (b"PK\x03\x04" + bytes(30), "damaged workbook"),
    (bytes(range(256)), "not a text file"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED)
def test_bad_tables_are_refused_with_place_and_remedy(opened, content, message):
    with pytest.raises(InputError, match=rf"arcs\.csv.*{message}"):
        opened(content)


@pytest.mark.parametrize(("decimal", "mean"), [("point", 1.234), ("comma", 1234)])
def test_the_decimal_option_settles_a_doubt(opened, decimal, mean):
    assert arcs(opened("tail;head;mean\ns;t;1.234\n", decimal=decimal)) == [("s", "t", mean)]


def test_what_is_read_by_a_likely_guess_says_so(opened):
    thousands = opened(f'{HEAD}\ns,t,"12,000"\n')
    assert arcs(thousands) == [("s", "t", 12000)]
    assert says(thousands.assumptions, "'12,000'", "--decimal comma")
    polish = f"{HEAD}\nŁeba,t,1\n".encode("cp1250")
    assert says(opened(polish).assumptions, "Windows-1252", "£eba", "--encoding")
    assert opened(polish, encoding="cp1250").network.tail == ("Łeba",)
    assert arcs(opened("u v 3\nv t 2.5\n")) == [("u", "v", 3), ("v", "t", 2.5)]


def test_rules_fill_in_what_is_missing(opened):
    text = "A1,B1,lanes,km\ns,m,2,1.5\nm,t,3,4\n"
    columns = {"tail": "a1", "head": "B1", "mean": "lanes*1800", "cost": "2*km", "directed": False}
    scenario = opened(text, columns=columns, cv=0.25)
    assert arcs(scenario, "sd", "cost", "directed") == [
        ("s", "m", 3600, 900, 3, False),
        ("m", "t", 5400, 1350, 8, False),
    ]
    for words in (("capacity", "'lanes' × 1800"), ("cost", "'km' × 2"), ("25 %",), ("undirected",)):
        assert says(scenario.assumptions, *words)
    assert arcs(opened(text, columns=columns | {"mean": 5, "cost": 7}), "cost")[0][2:] == (5, 7)


def test_missing_sd_and_cost_come_with_a_notice(opened):
    scenario = opened(f"{HEAD}\ns,t,4\n")
    assert arcs(scenario, "sd", "cost") == [("s", "t", 4, 0, 1)]
    assert says(scenario.assumptions, "No spread", "--cv")
    assert says(scenario.assumptions, "No cost")


def test_blanks_are_filled_only_as_the_user_says(opened):
    text = f"{HEAD},sd,cost,Attackable\ns,a,,1,1,yes\na,t,10,,2,yes\ns,t,unlimited,,,no\n"
    filled = opened(text, blank={"mean": 7}, cv=0.5)
    assert [row[2:] for row in arcs(filled, "sd", "cost")] == [(7, 1, 1), (10, 5, 2), (inf, 0, inf)]
    dropped = opened(text, blank={"mean": "drop", "sd": 0})
    assert dropped.network.ids == ("a->t", "s->t")
    assert says(dropped.assumptions, "(1 arc)", "left out")


def test_a_dropped_row_asks_nothing_more(opened):
    scenario = opened(f"{HEAD},cost\ns,t,,\ns,t,2,3\n", blank={"cost": "drop"})
    assert arcs(scenario, "cost") == [("s", "t", 2, 3)]


@pytest.mark.parametrize("column", ["sd (%)\ns,t,200,10", "cv\ns,t,200,0.1", "sd\ns,t,200,10 %"])
def test_a_relative_sd_is_not_taken_for_an_absolute_one(opened, column):
    assert arcs(opened(f"{HEAD},{column}\n"), "sd") == [("s", "t", 200, 20)]


def test_gmns_capacity_is_per_lane(opened):
    text = (
        "link_id,from_node_id,to_node_id,directed,geometry,capacity,lanes\n"
        '1,1,2,1,"LINESTRING(0 0,1 1)",500,2\n2,2,3,0,NULL,600,\n'
    )
    with pytest.raises(InputError, match=r"line 3, column 'lanes'.*--blank lanes="):
        opened(text)
    scenario = opened(text, blank={"lanes": 1})
    assert arcs(scenario, "directed") == [("1", "2", 1000, True), ("2", "3", 600, False)]
    assert says(scenario.assumptions, "per lane")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"mean": "meen"}}, "no column 'meen'. Did you mean 'mean'?"),
        ({"columns": {"maen": "mean"}}, "Did you mean 'mean'?"),
        ({"columns": {"cost": -1}}, ">= 0"),
        ({"columns": {"sd": 1, "variance": 1}}, "only one of"),
        ({"blank": {"mean": "some"}}, "cannot be 'some'"),
        ({"blank": {"success": "drop"}}, "nothing is left out"),
        ({"cv": float("nan")}, "cv is nan"),
        ({"sources": "Dpot"}, "Did you mean 'Depot'?"),
        ({"encoding": "rot13"}, "'rot13' is unknown"),
        ({"sheet": "x"}, "not a workbook"),
        ({"nodes": "no such file"}, "cannot be read"),
    ],
)
def test_bad_options_are_refused(opened, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        opened(f"{HEAD}\nDepot,t,1\n", **options)


def test_a_name_column_names_the_arcs(opened):
    assert opened("Name,From,To,Capacity\nroad,s,t,4\nrail,s,t,5\n").network.ids == ("road", "rail")
