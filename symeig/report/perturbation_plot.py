"""The perturbation bounds as a band, with the true values inside it."""

from __future__ import annotations

from typing import Any

import numpy as np

from symeig.arithmetic.algebraic import enclosure
from symeig.perturbation.result import Bound, Perturbation
from symeig.report.markers import legend_below, title

WIDE_SWEEP = 100  # the ratio of the ends from which epsilon gets a logarithmic axis


def draw_band(result: Perturbation, ax: Any) -> None:
    """Over a wide sweep the band would shrink to a line, so there the change per unit of epsilon is drawn."""
    rows = sorted(result, key=lambda row: float(row.epsilon))
    epsilons = [float(row.epsilon) for row in rows]
    extremes, start = np.array([float(end) for end in result.extremes]), float(result.unperturbed)
    name = r"\lambda_\max" if result.end == "greatest" else r"\lambda_\min"
    if 0 < WIDE_SWEEP * epsilons[0] <= epsilons[-1]:
        corners = np.array([epsilons[0], epsilons[-1]])
        edges, values = np.tile(extremes, (2, 1)), [_slope(result, row) for row in rows]
        ax.set(xscale="log", ylabel=rf"$({name}(A + \varepsilon E) - {name}(A))\,/\,\varepsilon$")
    else:
        corners = np.unique([epsilons[0], 0, epsilons[-1]])
        edges, values = start + np.sort(np.outer(corners, extremes)), [float(row.value) for row in rows]
        ax.set(ylabel=rf"${name}(A + \varepsilon E)$")
    ax.fill_between(corners, *edges.T, color="#0072B2", alpha=0.12, linewidth=0)
    ax.plot(corners, edges[:, 0], color="#0072B2", label=" lower bound")
    ax.plot(epsilons, values, "o:", color="black", markersize=5, linewidth=0.8, label=" true value", zorder=3)
    ax.plot(corners, edges[:, 1], color="#D55E00", label=" upper bound")
    ax.set_xlabel(r"$\varepsilon$")
    ax.spines[["top", "right"]].set_visible(False)
    title(ax, f"The {result.end} M-eigenvalue under a perturbation", result.guarantee)
    legend_below(ax, 4.5)


def _slope(result: Perturbation, row: Bound) -> float:
    """The subtraction cancels more digits than a float has, so it is done on enclosures."""
    slope = (row.value - result.unperturbed) / row.epsilon
    return float(enclosure(slope, 256 + abs(int(np.log2(float(row.epsilon))))).mid())
