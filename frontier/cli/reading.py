"""The options with which every command opens its FILE."""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from frontier.model.scenario import Scenario


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add FILE and the flags that say how to read it."""
    parser.add_argument(
        "file",
        metavar="FILE",
        help="the network: a table, a workbook, a graph, a map layer, a zip of such, or a scenario",
    )
    add = parser.add_argument_group("reading the file").add_argument
    for role, usual, side in (("source", "s", "west"), ("sink", "t", "east")):
        add(
            f"--{role}",
            action="append",
            metavar="NODE",
            help=f"may repeat; {side}:20 is the 20 {side}ernmost zones or nodes "
            f"(default: the file's own, or {usual})",
        )
    add(
        "--column",
        action="append",
        type=_pair,
        metavar="ROLE=RULE",
        help="what plays a role such as tail, head, mean, sd or cost: a column (mean=Speed), "
        "a product (mean=lanes*1800), a constant (cost=2) or nothing (sd=); may repeat",
    )
    add("--cv", type=float, metavar="SHARE", help="sd as a share of the mean, where there is none")
    add(
        "--blank",
        action="append",
        type=_pair,
        metavar="NAME=VALUE",
        help="what a blank in a role or a column stands for: a number (lanes=1), "
        "or drop to leave the arc out (mean=drop); may repeat",
    )
    add(
        "--unlimited",
        type=float,
        metavar="CAPACITY",
        help="capacities of this much or more, such as 999999, are unlimited; with 0, those of 0",
    )
    add(
        "--two-way",
        action="store_true",
        help="merge opposite arcs, so that one payment closes both directions",
    )
    add("--join", action="store_true", help="split a drawn line where another ends on it")
    add("--join-crossings", action="store_true", help="split lines that cross at a shared vertex")
    add(
        "--snap",
        type=float,
        metavar="DISTANCE",
        help="join drawn lines whose ends lie this close, in metres on a map",
    )
    add("--nodes", metavar="FILE", help="the nodes' coordinates, roles, capacities or costs")
    add("--node-cost", type=float, metavar="COST", help="make every junction removable at a cost")
    add("--covariance", metavar="FILE", help="the capacities' covariances, labelled by arc id")
    add("--exposures", metavar="FILE", help="one row an arc id and one column a factor")
    add("--factor-covariance", metavar="FILE", help="the factors' covariances, labelled by factor")
    add("--sheet", "--layer", metavar="NAME", help="the sheet, layer or archived file of arcs")
    add("--encoding", metavar="NAME", help="the text's encoding, such as cp1250")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, where 1.234 leaves doubt")


def load(args: argparse.Namespace) -> "Scenario":
    """Open the file as the flags say. The caller shows its assumptions and warnings."""
    from frontier.formats.reading import read  # NumPy would slow down --help.

    return read(
        args.file,
        sources=args.source,
        sinks=args.sink,
        columns=dict(args.column or ()),
        cv=args.cv,
        blank=dict(args.blank or ()),
        unlimited=args.unlimited,
        two_way=args.two_way,
        node_cost=args.node_cost,
        join=args.join,
        join_crossings=args.join_crossings,
        snap=args.snap,
        nodes=args.nodes,
        covariance=args.covariance,
        exposures=args.exposures,
        factor_covariance=args.factor_covariance,
        sheet=args.sheet,
        encoding=args.encoding,
        decimal=args.decimal,
    )


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"{text!r} needs a name, = and a value, as in cost=2")
    return name.strip(), value.strip()
