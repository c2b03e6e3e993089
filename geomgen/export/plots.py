"""Plots as PNG."""

from io import BytesIO
from math import ceil
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, ScalarFormatter

from geomgen._version import __version__
from geomgen.drafting.plots import Graph, Plot

_LOOKS: dict[str, dict[str, Any]] = {
    "line": {},
    "dashed": {"linestyle": "--", "linewidth": 1},
    "points": {"linestyle": "", "marker": "o", "markersize": 4},
    "outline": {"color": "black", "linewidth": 1},
}


def plot_png(plot: Plot) -> bytes:
    columns, rows = min(len(plot.graphs), 2), ceil(len(plot.graphs) / 2)
    stream = BytesIO()
    with matplotlib.style.context(["default", {"text.parse_math": False, "axes.formatter.useoffset": False}]):
        figure = Figure(figsize=(3 + 4.5 * columns, 1.3 + 3.4 * rows), layout="constrained")
        figure.suptitle(plot.title)
        for number, graph in enumerate(plot.graphs, 1):
            _draw(figure.add_subplot(rows, columns, number), graph)
        figure.savefig(stream, format="png", dpi=100, metadata={"Software": f"geomgen {__version__}"})
    return stream.getvalue()


def _draw(axes: Any, graph: Graph) -> None:
    for series in graph.series:
        if series.style == "filled":
            axes.fill(series.x, series.y, label=series.label, color="tan", linewidth=0)
        else:
            axes.plot(series.x, series.y, label=series.label, **_LOOKS[series.style])
    axes.set(xlabel=graph.x_label, ylabel=graph.y_label, **({"ylim": graph.y_range} if graph.y_range else {}))
    axes.grid(alpha=0.3, which="both")
    if graph.log_x:
        axes.set_xscale("log")
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.tick_params(axis="x", which="minor", labelbottom=False)
    if graph.to_scale:
        axes.set_aspect("equal")
    if any(series.label for series in graph.series):
        axes.legend(fontsize="small")
