"""``frontier generate``: a random grid network."""

import argparse
import re

from frontier.cli import common
from frontier.model.errors import InputError

_RANGES = {"mean": (1, 10), "sd": (1, 10), "cost": (1, 3)}
_STRENGTH = 0.6


def add_options(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add = parser.add_argument
    add("--grid", type=_size, required=True, metavar="COLUMNSxROWS", help="such as 30x30")
    add("--seed", type=int, default=0, metavar="N", help="the same seed gives the same grid")
    for name, (low, high) in _RANGES.items():
        add(
            f"--{name}",
            type=_span,
            default=(low, high),
            metavar="LOW:HIGH",
            help=f"the range of each arc's {name} (default: {low}:{high})",
        )
    add("--factors", type=int, metavar="N", help="correlate by the paper's model with N factors")
    add("--shocks", type=int, metavar="N", help="correlate by N regional shocks")
    add(
        "--strength",
        type=float,
        metavar="SHARE",
        help=f"a shock's sd at its centre, as a share of the arc's own (default: {_STRENGTH})",
    )
    add(
        "-o",
        "--output",
        metavar="FILE",
        help="a CSV, .graphml or .json file (default: CSV on standard output)",
    )


def run(args: argparse.Namespace) -> int:
    """Generate and write."""
    from frontier.formats import writing
    from frontier.formats.export import exports
    from frontier.model import correlation
    from frontier.model.grids import grid

    common.check_output(args.output, (".csv", ".graphml", ".json"))
    if args.strength is not None and not args.shocks:
        raise InputError("--strength is that of regional shocks; add --shocks N, or leave it out.")
    network = grid(*args.grid, seed=args.seed, mean=args.mean, sd=args.sd, cost=args.cost)
    if args.factors:
        network = correlation.paper_factors(
            network, *args.grid, factors=args.factors, seed=args.seed
        )
    if args.shocks:
        strength = _STRENGTH if args.strength is None else args.strength
        network = correlation.regional_shocks(
            network, shocks=args.shocks, strength=strength, seed=args.seed
        )
    if (args.output or "").lower().endswith((".graphml", ".json")):
        writing.write(network, args.output)
    else:
        common.write(args.output, exports.arcs_csv(network))
    return 0


def _size(text: str) -> tuple[int, int]:
    if match := re.fullmatch(r"\s*(\d{1,12})\s*[xX×]\s*(\d{1,12})\s*", text):
        return int(match[1]), int(match[2])
    raise argparse.ArgumentTypeError(f"{text!r} is not a size; write columns x rows, as in 30x30")


def _span(text: str) -> tuple[float, float]:
    low, colon, high = text.partition(":")
    try:
        return float(low), float(high if colon else low)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a range; write it like 1:10") from None
