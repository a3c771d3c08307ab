"""What the pictures share: the marks of pairs, colours, legends and titles."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from symeig.results.eigenpair import Eigenpair
from symeig.table import printable

LEGEND_POINTS = 11.5  # large enough to read where two panels share the width of a page
LETTERS_PER_INCH = 12.5
HOLDING, FAILING = "#0072B2", "#B2182B"

# Shapes as well as colours differ, for print and for colour-blind readers.
_STYLES = {
    "minimum": ("v", "#00B4FF"),
    "saddle": ("o", "#F0E442"),
    "maximum": ("^", "#D55E00"),
    "degenerate": ("s", "#999999"),
    "on a family": ("D", "#009E73"),
    "pair": ("o", "#BBBBBB"),  # of a tensor without symmetry: no critical point, and so of no kind
}


def mark_pairs(ax: Any, places: Iterable[tuple[Eigenpair, float, float]], size: float = 55) -> None:
    """Mark each pair at its place, by its kind."""
    groups: dict[str, list[tuple[float, float]]] = {name: [] for name in _STYLES}
    for pair, across, up in places:
        groups[(pair.kind or "pair") if pair.isolated else "on a family"].append((across, up))
    for name, points in groups.items():
        if points:
            marker, colour = _STYLES[name]
            style = {"marker": marker, "color": colour, "edgecolors": "black", "linewidths": 0.6}
            ax.scatter(*zip(*points), s=size, label=name, zorder=4, clip_on=False, **style)


def legend_below(ax: Any, gap: float | None) -> None:
    """`gap` is in font sizes, to clear the axis and its label. None measures what they take."""
    handles, labels = ax.get_legend_handles_labels()
    if not handles:
        return
    if gap is None:
        depth = ax.bbox.y0 - ax.xaxis.get_tightbbox().y0
        gap = 0.3 + depth * 72 / ax.figure.dpi / LEGEND_POINTS
    room = ax.bbox.width / ax.figure.dpi * LETTERS_PER_INCH
    widths = [len(label) + 5 for label in labels]
    columns = len(labels) if sum(widths) <= room else 2 if 2 * max(widths) <= 1.4 * room else 1
    place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": gap}
    spacing = {"handletextpad": 0.2, "columnspacing": 1, "handlelength": 1.5}
    ax.legend(ncols=columns, frameon=False, fontsize=LEGEND_POINTS, **spacing, **place)


def title(ax: Any, text: str, guarantee: str) -> None:
    """A picture of an incomplete result says so."""
    ax.set_title(text if guarantee == "proved" else f"{text} ({guarantee})", fontsize="large", pad=12)


def literal(text: str) -> str:
    """A user's text, which Matplotlib must not set as mathematics."""
    return printable(text).replace("$", r"\$")


def number(value: float, digits: int = 6) -> str:
    """With a true minus sign."""
    return f"{value + 0.0:.{digits}g}".replace("-", "\N{MINUS SIGN}")


def with_unit(label: str, tensor: Any) -> str:
    """The label of an axis of eigenvalues."""
    unit = getattr(tensor, "unit", None)
    return f"{label} ({literal(unit)})" if unit else label
