"""Describes the interface of whichever `frontier` is importable.

released.json is this file's output under the release, given the release's docs:

    python -P tests/release/interface.py RELEASE/docs > tests/release/released.json
"""

import argparse
import dataclasses
import enum
import inspect
import json
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from unittest import mock

import openpyxl

import frontier
from frontier.cli.main import main
from frontier.jobs.config import Config

ARCS = "tail,head,mean,sd,cost\ns,a,5,1,1\na,t,4,1,1\ns,t,3,1,2\n"


def signatures(manual=None):
    """Each public name and member with its parameters, as (name, kind, default).

    With a `manual`, members are only the fields and those that it names.
    """
    found = {}
    for name in frontier.__all__:
        value = getattr(frontier, name)
        plain = inspect.isclass(value) and issubclass(value, Exception | enum.Enum)
        found[name] = [] if plain else _parameters(value)
        if not inspect.isclass(value):
            continue
        fields = {*getattr(value, "__annotations__", ()), *getattr(value, "__members__", ())}
        for member in sorted(each for each in {*vars(value), *fields} if not each.startswith("_")):
            if manual is None or member in fields or re.search(rf"[`.]{member}[`(]", manual):
                method = getattr(value, member, None)
                found[f"{name}.{member}"] = _parameters(method) * inspect.isfunction(method)
    return found


def _parameters(function):
    with suppress(TypeError, ValueError):
        return [
            [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
            for name, each in inspect.signature(function).parameters.items()
        ]
    return []


def flags():
    """Each command's flags, with what they take and their defaults."""
    with mock.patch.object(
        argparse.ArgumentParser, "parse_args", autospec=True, side_effect=SystemExit
    ) as parse, suppress(SystemExit):  # fmt: skip
        main([])
    top = parse.call_args.args[0]
    (commands,) = (action.choices for action in top._actions if isinstance(action.choices, dict))
    return {
        f"{command} {flag}".strip(): {
            "default": repr(action.default),
            "values": action.nargs,
            "required": action.required,
            "choices": sorted(action.choices or ()),
        }
        for command, parser in {"": top, **commands}.items()
        for action in parser._actions
        for flag in action.option_strings or [action.dest]
    }


def columns():
    """The columns or keys of each output, for a network and a question that the release knew."""
    with tempfile.TemporaryDirectory() as name:
        (arcs := Path(name, "in.csv")).write_text(ARCS)

        def output(file, *command):
            assert main([*map(str, command), "-o", str(Path(name, file))]) == 0
            return Path(name, file)

        def header(*command):
            return output("out.csv", *command).read_text().splitlines()[0].split(",")

        network = frontier.read(arcs).network
        scored = output("out.json", "evaluate", arcs, "--samples", "10")
        return {
            "generate": header("generate", "--grid", "2x2"),
            "sweep": header("sweep", arcs),
            "sweep --method bisection": header("sweep", arcs, "--method", "bisection"),
            "to_frame": list(frontier.to_frame(network)),
            "Frontier.to_frame": list(frontier.sweep(network).to_frame()),
            "evaluate (keys)": list(json.loads(scored.read_text())),
            "Status (keys)": [status.value for status in frontier.Status],
        } | {
            f"workbook {sheet.title}": [cell.value for cell in sheet[1]]
            for sheet in openpyxl.load_workbook(output("out.xlsx", "sweep", arcs))
            if sheet.title != "About"
        }


def answers():
    """What a few seeded calls give, with every other option at its default."""
    network = frontier.grid(4, 3, seed=1)
    money = network.replace(cost=network.cost * 100.25)
    return {
        "grid": [*network.mean.tolist(), *network.sd.tolist(), *network.cost.tolist()],
        "sweep": [point.flow_at_risk for point in frontier.sweep(network)],
        "budgets of money": list(frontier.sweep(money).budgets),
        "samples": frontier.simulate(network, samples=5).flows.tolist(),
        "lognormal": frontier.simulate(network, samples=5, distribution="lognormal").flows.tolist(),
    }


def variables():
    """The environment variables that the server reads, and its settings without any."""

    class Asked(dict):
        def get(self, name, default=None):
            names.add(name)
            return default

    names = set()
    config = dataclasses.asdict(Config.read(Asked()))
    del config["workers"]  # It depends on the machine.
    config["data"] = config["data"].name
    return {"names": sorted(names), "defaults": config}


def addresses():
    """The path of each page."""
    from frontier.ui import shell

    with (
        mock.patch.object(shell, "st") as streamlit,
        mock.patch.object(shell.service, "shared", side_effect=frontier.FrontierError),
    ):
        shell.run()
    return sorted(f"/{call.kwargs['url_path']}" for call in streamlit.Page.call_args_list)


if __name__ == "__main__":
    manual = "".join(page.read_text() for page in Path(sys.argv[1]).glob("*.md"))
    record = {"signatures": signatures(manual)}
    record |= {part.__name__: part() for part in (flags, columns, answers, variables)}
    record["addresses"] = {"paths": addresses()}
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in items.items())
        for part, items in record.items()
    )
    print("{\n" + "\n},\n".join(parts) + "\n}\n}")
