"""Flags and output that several commands share."""

import argparse
import os
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from frontier.model.errors import InputError
from frontier.model.results import Point, Status
from frontier.model.risk import RISK_MODELS
from frontier.model.settings import DISTRIBUTIONS, Settings

if TYPE_CHECKING:
    from frontier.model.defence import DefencePoint

_FORMATS = {".csv", ".geojson", ".gml", ".graphml", ".html", ".json", ".pdf", ".png",
            ".tntp", ".tsv", ".xls", ".xlsx"}  # fmt: skip


def add_risk_options(parser: argparse.ArgumentParser, *, several: bool) -> None:
    """Add the flags that set the risk level, or `several` of them."""
    group = parser.add_argument_group("risk")
    either, form = group.add_mutually_exclusive_group(), "LIST" if several else "NUMBER"
    either.add_argument(
        "--confidence",
        type=_numbers,
        metavar=form,
        help=f"such as {'0.9,0.95' if several else '0.9'} (default: 0.95)",
    )
    either.add_argument(
        "--omega",
        type=_numbers,
        metavar=form,
        help="the weight on the standard deviation; 0 ignores uncertainty",
    )
    group.add_argument(
        "--risk-model", choices=RISK_MODELS, help="how confidence becomes omega (default: normal)"
    )


def add_simulation_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add the flags that say how to simulate, and return their group."""
    group = parser.add_argument_group("simulation")
    add = group.add_argument
    add("--samples", type=int, metavar="N", help="also simulate this many maximum flows a plan")
    add("--seed", type=int, metavar="N", help="the same seed gives the same samples (default: 0)")
    add(
        "--distribution",
        metavar="NAME",
        help=f"{' or '.join(DISTRIBUTIONS)} (default: normal, clipped at zero)",
    )
    return group


def add_solving_options(group: argparse._ArgumentGroup) -> None:
    """Add the flags that say how long to solve, and where."""
    add = group.add_argument
    add("--time-limit", type=float, metavar="SECONDS", help="for all points together")
    add("--gap", type=float, metavar="SHARE", help="stop this close to optimal: 0.01 is 1%%")
    add("--workers", type=int, default=1, metavar="N", help="local cores to use (default: 1)")
    add("--scheduler", metavar="ADDRESS", help="solve on this Dask cluster")


def settings(args: argparse.Namespace, saved: Settings, *names: str) -> Settings:
    """A scenario's `saved` settings, changed by the risk flags and by the flags in `names`."""
    given: dict[str, Any] = {
        name: tuple(dict.fromkeys(value)) if isinstance(value, list) else value
        for name in ("risk_model", *names)
        if (value := getattr(args, name)) is not None
    }
    if args.confidence or args.omega:
        given |= {"confidence": args.confidence or (), "omega": args.omega or ()}
    made = replace(saved, **given)
    if given.keys() & {"seed", "distribution"} and not (made.samples or made.searching):
        raise InputError("--seed and --distribution are for a simulation; add --samples 2000.")
    return made


def tell(sentences: Iterable[str], prefix: str = "Note") -> None:
    """Write notices to standard error."""
    for sentence in sentences:
        print(f"{prefix}: {sentence}", file=sys.stderr)


def summarise(points: "Sequence[Point | DefencePoint]", seconds: float, solver: str = "") -> None:
    """Write to standard error how many points there are, and how far they are proven."""
    counts = Counter(point.status for point in points)
    text = ", ".join(f"{counts[status]} {status}" for status in Status if counts[status])
    if gaps := [point.gap for point in points if point.status is Status.BOUNDED]:
        text += f" (widest gap {100 * max(gaps):.3g} %)"
    many = "1 point" if len(points) == 1 else f"{len(points)} points"
    print(f"{many} in {seconds:.2f} s{solver and f' ({solver})'}: {text}.", file=sys.stderr)


@contextmanager
def progress_bar(show: Callable[[Any, Any], None]) -> Iterator[Callable[[Any], None] | None]:
    """On a terminal, a callback that has ``show(bar, frontier)`` fill a tqdm bar; else None."""
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(desc="Solving", unit=" points", leave=False) as bar:
        yield partial(show, bar)


def patience() -> AbstractContextManager[None]:
    """Explain the wait, if the solver has to be compiled."""
    from frontier.engine.compiled import announcing

    return announcing(lambda: tell(["Compiling code for later runs too: up to a minute."]))


def check_output(path: str | None, suffixes: tuple[str, ...], source: str = "") -> None:
    """Refuse, before any long work, an output that would fail, mislead or replace `source`."""
    if path in (None, "-"):
        return
    target = Path(str(path))
    if target.suffix.lower() in _FORMATS - set(suffixes):
        raise InputError(f"{path} names a format not written here; use {' or '.join(suffixes)}.")
    if target.is_dir() or not (target.exists() or os.access(target.parent, os.W_OK)):
        raise InputError(
            f"{path} cannot be written. Name a file in a folder that you may write to."
        )
    if target.is_file() and Path(source).is_file() and target.samefile(source):
        raise InputError(f"{path} is the input file. Give the output another name.")


def write(path: str | None, data: bytes) -> None:
    """Write `data` to a file, whole or not at all, or else to standard output."""
    if path is None or path == "-":
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
    else:
        from frontier.formats.export.atomic import write_bytes

        write_bytes(path, data)


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return tuple(map(float, text.split(",")))
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"{text!r} is not a list of numbers; write it like 0.9,0.95"
        ) from None
