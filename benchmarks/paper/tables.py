"""The paper's tables in Markdown, from the trials' records."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields

import numpy as np
import pandas as pd

from benchmarks.paper.experiments import COMPARED, SEARCHES, TABLES, Cell, searched_rows
from frontier.model.results import PROOF_GAP

_INSTANCE = [*(field.name for field in fields(Cell)), "correlated", "seed"]
_KINDS = {False: "independent", True: "correlated"}
_ROW_NAMES = {
    "size": ("grid, confidence", "{size} × {size}, {confidence}"),
    "budget": ("η", "{eta}"),
    "cost": ("r", "{r}"),
    "large": ("grid", "{size} × {size}"),
}
_FORMATS = {
    "iter": ".1f",
    "time": ".2f",
    "gap": ".2f",
    "exact": ".2f",
    "igap": ".1f",
    "cuts": ".0f",
    "rgap": ".1f",
    "stime": ".1f",
    "egap": ".1f",
    "nodes": ",.0f",
}


def scored(records: pd.DataFrame) -> pd.DataFrame:
    """The records with the paper's columns, measured against each instance's proven optimum."""
    records = records.drop_duplicates([*_INSTANCE, "method", "cap"])
    exact = records[records["method"] == "exact"].set_index(_INSTANCE)
    relaxed = records[records["method"] == "relaxation"].set_index(_INSTANCE)
    known = {"best": exact["value"], "exact": exact["seconds"], "relaxed": relaxed["bound"]}
    rows = records.join(pd.DataFrame(known), on=_INSTANCE)
    value, best = rows["value"], rows["best"]
    slack = PROOF_GAP * best
    unproven = (rows["method"] == "exact") & (rows["bound"] < best - slack)
    if (wrong := unproven | (value < best - slack) | (rows["bound"] > best + slack)).any():
        raise SystemExit(f"The methods disagree, or the optimum is not proven:\n{rows[wrong]}")
    no_bound = rows["timed_out"] & (rows["bound"] == 0)
    return rows.assign(
        iter=rows["iterations"],
        time=rows["seconds"],
        gap=(100 * (value / best - 1)).fillna(0).clip(lower=0),
        igap=100 * (1 - rows["relaxed"] / value),
        rgap=(100 * (1 - rows["root_bound"] / best)).fillna(0).clip(lower=0).mask(no_bound),
        egap=(100 * (1 - rows["bound"] / value)).fillna(0),
        stime=[found[-1][0] if found else np.nan for found in rows["incumbents"]],
    )


def tables(rows: pd.DataFrame, search_size: int, cap: float) -> Iterator[str]:
    """Each table under its heading."""
    bisection = rows[rows["method"] == "bisection"]
    for name in COMPARED:
        columns = ["iter", "time", "gap", "exact"]
        parts = {text: bisection[bisection["correlated"] == k] for k, text in _KINDS.items()}
        yield f"### Bisection by {name}\n\n" + _table(name, TABLES[name], parts, columns)
        for kind, text in _KINDS.items():
            capped = rows[(rows["cap"] == cap) & (rows["correlated"] == kind)]
            parts = {
                short: capped[capped["method"] == method]
                for short, method in zip(("b&b", "b&c"), SEARCHES, strict=True)
            }
            columns = ["cuts", "rgap", "stime", "time", "egap", "nodes"]
            table = _table(name, searched_rows(name, search_size), parts, columns)
            yield f"### Searches by {name}, {text} arcs\n\n{table}"
    parts = {"independent": bisection[bisection["igap"].notna()]}
    columns = ["iter", "time", "gap", "igap", "exact"]
    yield "### Bisection on large grids\n\n" + _table("large", TABLES["large"], parts, columns)


def _table(
    name: str, cells: list[Cell], parts: dict[str, pd.DataFrame], columns: Sequence[str]
) -> str:
    title, pattern = _ROW_NAMES[name]
    shown = [(part, c) for part in parts for c in columns if (part, c) != ("b&b", "cuts")]
    firsts = dict(reversed(shown))
    header = [f"{part}: {c}" if firsts[part] == c else c for part, c in shown]
    lines = [[title, *header], ["---", *["---:"] * len(shown)]]
    groups = {pattern.format(**asdict(cell)): [cell] for cell in cells}
    for label, group in (groups | {"**average**": cells}).items():
        wanted = pd.DataFrame(map(asdict, group))
        chosen = {part: rows.merge(wanted) for part, rows in parts.items()}
        lines.append([label, *(_entry(chosen[part], column) for part, column in shown)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _entry(rows: pd.DataFrame, column: str) -> str:
    mean = rows[column].astype(float).mean()
    text = "–" if np.isnan(mean) else format(mean, _FORMATS[column])
    unsolved = int(rows["timed_out"].sum())
    return f"{text} ({unsolved})" if column == "egap" and unsolved else text
