"""A chart as inline SVG, in which each mark links to its certificate. It needs no script."""

from __future__ import annotations

from collections.abc import Callable
from html import escape

from qmds_solve.batch.entries import Entry
from qmds_solve.certificates.model import CodeClaim
from qmds_solve.certificates.wording import code_name, describe_claim
from qmds_solve.report.chart import SINGLETON, STYLES, Chart, Mark, Style, ticks

_LEFT, _BOTTOM, _MARGIN = 46, 40, 10
_PAGE_WIDTH, _WIDEST = 1170, 4500


def chart_svg(chart: Chart, link: Callable[[Entry], str]) -> str:
    """Marks are drawn in units of cells, which keeps each of many thousands short."""
    low, high, rows = chart.distances[0], chart.distances[-1], len(chart.distances)
    wide = min(26.0, max(_PAGE_WIDTH / chart.longest, min(4.0, _WIDEST / chart.longest)))
    tall = max(3.0, min(max(wide, 18.0), 700 / rows))
    width, height = wide * chart.longest, tall * rows
    parts = [
        f'<svg width="{width + _LEFT + 2 * _MARGIN:.0f}" height="{height + _BOTTOM + _MARGIN:.0f}" '
        f'aria-label="Distance against length for q = {chart.q}">',
        f'<g transform="translate({_LEFT} {_MARGIN}) scale({wide:.5g} {-tall:.5g}) translate(-1 {-high - 1})">',
    ]
    layers = {
        style: f'<g class="{style.key} {style.shape}"'
        + (f' style="stroke:{style.fill}">' if wide < 1 and style.shape == "cell" else ">")  # keeps a thin cell visible
        + "".join(_mark(chart.q, style, mark, link, wide, tall) for mark in marks)
        + "</g>"
        for style, marks in chart.marks.items()
    }
    parts += [layer for style, layer in layers.items() if style.shape == "cell"]
    rules = "".join(f"M1 {d}h{chart.longest}" for d in chart.distances if tall >= 6)
    rules += "".join(f"M{n} {low}v{rows}" for n in range(1, chart.longest + 1) if wide >= 4)
    parts.append(f'<path class="rules" d="{rules}"/><path class="box" d="M1 {low}h{chart.longest}v{rows}H1z"/>')
    for bound, points in chart.bounds.items():
        parts.append(_bound(bound, " ".join(f"{n + 0.5},{d + 0.5}" for n, d in points)))
    parts += [layer for style, layer in layers.items() if style.shape != "cell"]
    parts.append('</g><g text-anchor="middle">')

    for n in ticks(1, chart.longest, max(4, int(width / (24 if chart.longest < 100 else 48)))):
        x = _LEFT + (n - 0.5) * wide
        parts.append(f'<path class="box" d="M{x:.1f} {_MARGIN + height:.1f}v4"/>')
        parts.append(f'<text x="{x:.0f}" y="{_MARGIN + height + 16:.0f}">{n}</text>')
    for d in ticks(low, high, max(2, int(height / 14))):
        parts.append(f'<text x="{_LEFT - 12}" y="{_MARGIN + (high - d + 0.5) * tall + 4:.0f}">{d}</text>')
    parts.append(f'<text x="{_LEFT + min(width, _PAGE_WIDTH) / 2:.0f}" y="{_MARGIN + height + 34:.0f}">length n</text>')
    parts.append(f'<text transform="translate(12 {_MARGIN + height / 2:.0f}) rotate(-90)">distance d</text></g></svg>')
    return "\n".join(parts)


def legend(chart: Chart) -> str:
    swatches = {
        style.label: f'<g class="{style.key} {style.shape}" transform="scale(16)">'
        f'<path d="{_outline(style, Mark(0, 0, 0, None), 16, 16)}"/></g>'
        for style in chart.marks
    } | {bound[0]: _bound(bound, "0,14 16,2") for bound in chart.bounds}
    items = (f'<li><svg width="16" height="16">{swatch}</svg>{label}</li>' for label, swatch in swatches.items())
    return f'<ul class="legend">{"".join(items)}</ul>'


def style_rules() -> str:
    return "\n".join(f".{style.key}{{fill:{style.fill};stroke:{style.edge}}}" for style in STYLES.values())


def _bound(bound: tuple[str, str], points: str) -> str:
    dashes = ' stroke-dasharray="5 3"' if bound == SINGLETON else ""
    return f'<polyline stroke="{bound[1]}"{dashes} points="{points}"/>'


def _outline(style: Style, mark: Mark, wide: float, tall: float) -> str:
    if style.shape == "cell":
        return f"M{mark.first} {mark.d}h{mark.last - mark.first + 1}v1H{mark.first}z"
    if style.shape == "frame":
        return f"M{mark.first}.1 {mark.d}.1h.8v.8h-.8z"
    side = max(3.0, 0.42 * min(wide, tall))
    across, up = round(side / wide, 2), round(side / tall, 2)
    corner = f"M{mark.first + 0.5 - across / 2:.2f} {mark.d + 0.5 - up / 2:.2f}"
    if style.shape == "square":
        return f"{corner}h{across}v{up}h-{across}z"
    return f"{corner}l{across} {up}m0 -{up}l-{across} {up}"


def _mark(q: int, style: Style, mark: Mark, link: Callable[[Entry], str], wide: float, tall: float) -> str:
    path = f'<path d="{_outline(style, mark, wide, tall)}"/>'
    if mark.entry is None:
        return path
    if style.key == "witness":
        title = code_name(q, mark.first, mark.d)
    elif style.shape == "cell":
        title = f"d = {mark.d}, n = {mark.first}{f'-{mark.last}' if mark.last > mark.first else ''}: {style.label}"
    else:
        title = f"{code_name(q, mark.first, mark.d)}: {style.label}"
        if mark.entry.claim != CodeClaim(q, mark.first, mark.d):
            title += f", from {describe_claim(mark.entry.claim)}"
    if mark.entry.line:
        title += f" (line {mark.entry.line})"
    return f'<a href="{link(mark.entry)}"><title>{escape(title)}</title>{path}</a>'
