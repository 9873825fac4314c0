"""The benchmark's tables, in Markdown, and its plot."""

from collections.abc import Iterable

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from benchmarks.speed.contenders import Result
from benchmarks.speed.instances import INSTANCES
from benchmarks.speed.measure import ENGINES, RIVALS
from benchmarks.speed.targets import Results, Target
from frontier.plots import style

_NAMES = {
    "ours": "Flow Frontier: the whole sweep",
    "conic": "Conic model on SCIP: one point",
    "bisection": "The paper's bisection: one point",
    "scip": "One linear MIP, SCIP",
    "highs": "One linear MIP, HiGHS",
}


def tables(found: Results, targets: Iterable[Target]) -> str:
    """Our sweeps, the rivals' points, and the targets."""
    ours = [
        [name, str(run["points"]), *_costs(run), _short(each["point"]["seconds"])]
        for name, each in found.items()
        for run in [each["ours"]]
    ]
    rivals = [
        [
            name,
            f"linear, {who}" if who in ENGINES else who,
            *_costs(run),
            _share(run["excess"]),
        ]
        for name, each in found.items()
        for who in RIVALS
        if (run := each.get(who))
    ]
    goals = [
        [
            t.what,
            _short(t.figure),
            f"≥ {t.least:,g}" if t.least else f"≤ {t.most:,g}",
            "yes" if t.met else "**no**",
        ]
        for t in targets
    ]
    costs = ["solve (s)", "command (s)", "peak MB", "gap"]
    return "\n\n".join(
        "\n".join(f"| {' | '.join(row)} |" for row in (head, ["---"] * len(head), *rows))
        for head, rows in (
            (["network", "points", *costs, "one point (s)"], ours),
            (["network", "contender", *costs, "above optimum"], rivals),
            (["ratio or figure", "measured", "target", "met"], goals),
        )
    )


def plot(found: Results) -> go.Figure:
    """Seconds by size, one panel for each family. An open marker ran out of time."""
    families = {"grid": "Planar grids", "crossed": "Crossed grids", "regional": "Regional shocks"}
    figure = make_subplots(cols=3, shared_yaxes=True, subplot_titles=list(families.values()))
    for column, family in enumerate(families, start=1):
        for number, (who, name) in enumerate(_NAMES.items()):
            colour, symbol = style.series(number)
            runs = {
                each.size: found[each.name][who]
                for each in INSTANCES
                if each.family == family and who in found.get(each.name, ())
            }
            symbols = [symbol + "-open" * run.get("stopped", False) for run in runs.values()]
            figure.add_scatter(
                x=list(runs), y=[run["seconds"] for run in runs.values()], name=name,
                line_color=colour, marker={"symbol": symbols, "size": 10}, mode="lines+markers",
                showlegend=column == 1, row=1, col=column,
            )  # fmt: skip
    figure.update_xaxes(type="log", tickvals=[10, 20, 30, 60, 100, 200], title="Rows and columns")
    figure.update_yaxes(type="log", dtick=1).update_yaxes(title="Solve time (s)", col=1)
    legend = {"orientation": "h", "y": -0.22}
    return figure.update_layout(template="plotly_white", legend=legend, margin={"t": 40, "r": 20})


def _costs(run: Result) -> list[str]:
    seconds = "> " * run.get("stopped", False) + _short(run["seconds"])
    return [seconds, _short(run["command"]), f"{run['megabytes']:.0f}", _share(run["gap"])]


def _short(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:.{3 if number >= 1 else 2}g}"


def _share(share: float) -> str:
    return "no plan" if share == float("inf") else "0" if share <= 1e-6 else f"{100 * share:.3g} %"
