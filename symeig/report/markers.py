"""How pairs are marked in every picture."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from symeig.results.eigenpair import Eigenpair

# Shapes as well as colours differ, for print and for colour-blind readers.
_STYLES = {
    "minimum": ("v", "#00B4FF"),
    "saddle": ("o", "#F0E442"),
    "maximum": ("^", "#D55E00"),
    "degenerate": ("s", "#999999"),
    "on a family": ("D", "#009E73"),
}


def mark_pairs(ax: Any, places: Iterable[tuple[Eigenpair, float, float]], size: float = 55) -> None:
    """Mark each pair at its place, by its kind."""
    groups: dict[str, list[tuple[float, float]]] = {name: [] for name in _STYLES}
    for pair, across, up in places:
        groups[pair.kind if pair.isolated else "on a family"].append((across, up))
    for name, points in groups.items():
        if points:
            marker, colour = _STYLES[name]
            style = {"marker": marker, "color": colour, "edgecolors": "black", "linewidths": 0.6}
            ax.scatter(*zip(*points), s=size, label=name, zorder=4, clip_on=False, **style)


def legend_below(ax: Any, gap: float) -> None:
    """`gap` is in font sizes, to clear the axis and its label."""
    handles, labels = ax.get_legend_handles_labels()
    if handles:
        columns = len(labels) if len(labels) < 5 else 3
        place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": gap}
        ax.legend(ncols=columns, frameon=False, fontsize="small", handletextpad=0.2, columnspacing=1, **place)


def title(ax: Any, text: str, guarantee: str) -> None:
    """A picture of an incomplete result says so."""
    ax.set_title(text if guarantee == "proved" else f"{text} ({guarantee})", fontsize="medium", pad=12)
