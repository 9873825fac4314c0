"""The plot of our sweeps and the rivals' points."""

import plotly.graph_objects as go
from plotly.subplots import make_subplots

from benchmarks.speed.rivals import INSTANCES, Results
from frontier.plots import style

_NAMES = {
    "ours": "Flow Frontier: the whole sweep",
    "conic": "Conic model on SCIP: one point",
    "bisection": "The paper's bisection: one point",
    "scip": "One linear MIP, SCIP",
    "highs": "One linear MIP, HiGHS",
}


def by_size(found: Results) -> go.Figure:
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
