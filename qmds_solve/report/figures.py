"""A chart as PNG and PDF."""

from __future__ import annotations

import io

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from PIL import Image

from qmds_solve.report.chart import SINGLETON, Chart, Mark, Style, ticks

_GRID = "#8a929b"
_MAX_RULED = 130


def figure_files(chart: Chart) -> dict[str, bytes]:
    """By file suffix. The same chart gives the same bytes, so a report under git changes only with its store."""
    figure = _draw(chart)
    pdf, full_colour, png = io.BytesIO(), io.BytesIO(), io.BytesIO()
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    figure.savefig(full_colour, format="png", dpi=170)
    # A palette makes the file a third of the size.
    Image.open(full_colour).convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE).save(png, "png", optimize=True)
    return {"png": png.getvalue(), "pdf": pdf.getvalue()}


def _draw(chart: Chart) -> Figure:
    rows, low, high = len(chart.distances), chart.distances[0] - 0.5, chart.distances[-1] + 0.5
    width = min(10.0, max(3.0, 0.3 * chart.longest))
    height = min(5.0, rows * min(0.3, max(0.2, 1.4 * width / chart.longest)))
    # Margins in inches, so that the size of a cell is known.
    page, below, above = max(width + 0.9, 7.6), 1.4, 0.4
    figure = Figure((page, height + below + above))
    axes = figure.add_axes(
        ((page - width + 0.5) / 2 / page, below / figure.get_figheight(), width / page, height / figure.get_figheight())
    )
    cell_points = 72 * min(width / chart.longest, height / rows)

    handles = [_plot(axes, style, marks, cell_points) for style, marks in chart.marks.items()]
    if chart.longest <= _MAX_RULED:
        axes.vlines([n + 0.5 for n in range(chart.longest)], low, high, "k", linewidth=0.3, alpha=0.18, zorder=1.5)
    if rows <= _MAX_RULED:
        lines = [d + 0.5 for d in chart.distances]
        axes.hlines(lines, 0.5, chart.longest + 0.5, "k", linewidth=0.3, alpha=0.18, zorder=1.5)
    for (label, colour), points in chart.bounds.items():
        dashes = "--" if (label, colour) == SINGLETON else "-"
        handles += axes.plot(*zip(*points, strict=True), dashes, color=colour, linewidth=1, label=label, zorder=2)

    axes.set(xlim=(0.5, chart.longest + 0.5), ylim=(low, high), xlabel="length $n$", ylabel="distance $d$")
    axes.set(xticks=ticks(1, chart.longest, 20), yticks=ticks(chart.distances[0], chart.distances[-1], 20))
    axes.set_title(f"Quantum MDS codes $[[n, n-2d+2, d]]_q$ for $q = {chart.q}$", fontsize=11)
    axes.tick_params(labelsize=8)
    figure.legend(
        handles=handles,
        loc="upper center",
        bbox_to_anchor=(0.5, 0.88 / figure.get_figheight()),
        ncols=4 if page > 9 else 3,
        fontsize=7.5,
        frameon=False,
    )
    return figure


def _plot(axes: Axes, style: Style, marks: list[Mark], cell_points: float) -> Artist:
    """Draw the marks, and return their entry in the legend."""
    if style.shape in ("square", "cross"):
        look = {
            "linestyle": "",
            "marker": "s" if style.shape == "square" else "x",
            "mfc": style.fill,
            "mec": style.edge,
        }
        size = min(7.0, max(1.5, 0.42 * cell_points))
        axes.plot([m.first for m in marks], [m.d for m in marks], ms=size, mew=min(1.1, size / 4), zorder=4, **look)  # type: ignore[arg-type]
        return Line2D([], [], ms=5, label=style.label, **look)  # type: ignore[arg-type]
    reach = 0.5 if style.shape == "cell" else 0.39
    spans: list[list[int]] = []
    for mark in marks:
        if style.shape == "cell" and spans and spans[-1][0] == mark.d and spans[-1][2] == mark.first - 1:
            spans[-1][2] = mark.last
        else:
            spans.append([mark.d, mark.first, mark.last])
    boxes = [
        [(first - reach, d - reach), (last + reach, d - reach), (last + reach, d + reach), (first - reach, d + reach)]
        for d, first, last in spans
    ]
    layer = 1 if style.shape == "cell" else 3
    edge = style.fill if cell_points < 0.7 and style.shape == "cell" else style.edge  # keeps a thin cell visible
    axes.add_collection(PolyCollection(boxes, fc=style.fill, ec=edge, linewidths=0.7, zorder=layer))
    return Patch(fc=style.fill, ec=_GRID if style.shape == "cell" else style.edge, linewidth=0.8, label=style.label)
