"""The form as a landscape whose critical points are the eigenpairs: on the torus, and on the sphere."""

from __future__ import annotations

from itertools import product
from typing import Any

import numpy as np

from symeig.elasticity.verdict import Verdict, headline
from symeig.report.markers import FAILING, legend_below, literal, mark_pairs, number, title, with_unit
from symeig.report.steps import short_vectors, step_of
from symeig.results.spectrum import Spectrum

# Floating point is enough here: these numbers only place ink.
_SAME = 1e-9
_EDGE = 1e-6


def draw_torus(spectrum: Spectrum, ax: Any) -> None:
    """f at x = (cos s, sin s), y = (cos t, sin t). Signs do not matter, so half a turn of each is all."""
    degrees = np.linspace(0, 180, 241)
    circle = np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=1)
    squares = np.einsum("si,sk->sik", circle, circle)
    form = np.einsum("ijkl,sik,tjl->ts", spectrum.tensor.to_numpy(), squares, squares, optimize=True)
    _shade(ax, *np.meshgrid(degrees, degrees), form, "$f(x, y)$")
    saddles = sorted({float(pair.value) for pair in spectrum.pairs if pair.kind == "saddle"})
    if levels := [level for level in saddles if form.min() < level < form.max()]:
        ax.contour(degrees, degrees, form, levels, colors="0.2", linewidths=0.5, linestyles="solid")
    places = [(pair, s, t) for pair in spectrum.pairs for s, t in product(_angles(pair.x), _angles(pair.y))]
    mark_pairs(ax, places)
    for pair, s, t in places:
        ax.annotate(
            number(float(pair.value), 4),
            (s, t),
            xytext=(-6 if s > 162 else 6, -9 if t > 170 else 9),
            textcoords="offset points",
            ha="right" if s > 162 else "left",
            va="center",
            fontsize="x-small",
            bbox={"boxstyle": "round,pad=0.15", "facecolor": "white", "alpha": 0.8, "linewidth": 0},
        )
    for axis, name in ((ax.xaxis, "x"), (ax.yaxis, "y")):
        axis.set_ticks(range(0, 181, 45), [f"{angle}\N{DEGREE SIGN}" for angle in range(0, 181, 45)])
        axis.set_label_text(f"angle of ${name}$")
    title(ax, "The form and its critical points", spectrum.guarantee)
    legend_below(ax, None)


def _angles(vector: Any) -> list[float]:
    """The places of a direction between 0 and 180 degrees. The two ends are one place."""
    angle = float(np.degrees(np.arctan2(vector[1], vector[0])) % 180)
    return [0.0, 180.0] if min(angle, 180 - angle) < _EDGE else [angle]


def draw_sphere(spectrum: Spectrum, ax: Any) -> None:
    """The wave normals of the pairs, on the least acoustic eigenvalue."""
    array = spectrum.tensor.to_numpy()
    _hemisphere(ax, array, with_unit("least acoustic eigenvalue", spectrum.tensor))
    lowest: list[Any] = []
    higher: list[Any] = []
    for pair in spectrum.pairs:
        on_it = float(pair.value) - _least_acoustic(array, pair.y) <= _SAME * np.abs(array).max()
        (lowest if on_it else higher).extend((pair, *place) for place in _projections(pair.y))
    mark_pairs(ax, lowest)
    if higher:
        style = {"color": "white", "edgecolors": "black", "linewidths": 0.6, "zorder": 5}
        ax.scatter(*list(zip(*higher))[1:], s=16, label="pair of a faster wave", **style)
    ax.text(1.06, 0, "$y_1$", ha="left", va="center")
    ax.text(0, 1.06, "$y_2$", ha="center", va="bottom")
    title(ax, r"Eigen-directions $y$ on the hemisphere $y_3 \geq 0$", spectrum.guarantee)
    legend_below(ax, 0)


def draw_verdict(verdict: Verdict, ax: Any) -> None:
    """The least acoustic eigenvalue for each wave normal, with the minimum marked."""
    tensor, y = verdict.tensor, np.asarray(verdict.least.y)
    array, label = tensor.to_numpy(), with_unit("least acoustic eigenvalue", tensor)
    label += "\n= density \N{MULTIPLICATION SIGN} (slowest speed)\N{SUPERSCRIPT TWO}"
    minimum = step_of(verdict).minimum
    if len(y) == 3:
        _hemisphere(ax, array, label)
        places = _projections(y)
        ax.scatter([0], [0], marker="+", color="black", linewidths=0.8)
        ax.text(0.03, 0.03, "[001]", ha="left", va="bottom")
        ax.text(0, 1.06, "[010]", ha="center", va="bottom")
        ax.text(1.06, 0, "[100]", ha="left", va="center", rotation=-90)
        ax.text(0, -1.07, "wave normals on the upper hemisphere, seen from above", ha="center", va="top")
    else:
        _half_circle(ax, array, label)
        places = [(angle, minimum) for angle in _angles(y)]
    style = {"marker": "*", "s": 260, "color": "#F0E442", "edgecolors": "black", "linewidths": 0.7}
    normal = short_vectors(verdict, 3)[1].replace("-", "\N{MINUS SIGN}")
    unit = f" {literal(unit)}" if (unit := getattr(tensor, "unit", None)) else ""
    text = f" minimum {number(minimum, 4)}{unit}, as at \N{PLUS-MINUS SIGN}{normal}"
    ax.scatter(*zip(*places), zorder=5, clip_on=False, label=text, **style)
    name, claim = getattr(tensor, "name", None), headline(verdict)
    title(ax, f"{literal(name[:30])}: {claim}" if name else claim.capitalize(), verdict.guarantee)
    legend_below(ax, 0 if len(y) == 3 else None)


def _hemisphere(ax: Any, array: np.ndarray, label: str) -> None:
    """The least eigenvalue of a_ijkl y_j y_l. It is even in y, so the upper half of the sphere is all.

    The half is seen from above, in Lambert's projection, which keeps areas.
    """
    radius, turn = np.meshgrid(np.linspace(0, 1, 91), np.linspace(0, 2 * np.pi, 361))
    across, up, stretch = radius * np.cos(turn), radius * np.sin(turn), np.sqrt(2 - radius**2)
    least = _least_acoustic(array, np.stack([across * stretch, up * stretch, 1 - radius**2], axis=-1))
    _shade(ax, across, up, least, label)
    ax.plot(across[:, -1], up[:, -1], color="black", linewidth=0.8)
    if np.ptp(least) <= _SAME * np.abs(least).max():
        ax.text(0, -0.4, "the same in every direction", ha="center")
    elif least.min() < -_SAME * np.abs(least).max() and least.max() > 0:
        ax.contour(across, up, least, [0], colors=FAILING, linewidths=1.2)
        ax.plot([], [], color=FAILING, linewidth=1.2, label=" eigenvalue 0")
    ax.set(xlim=(-1.17, 1.17), ylim=(-1.17, 1.17))
    ax.set_axis_off()


def _half_circle(ax: Any, array: np.ndarray, label: str) -> None:
    """The same for a sheet, against the angle of y."""
    degrees = np.linspace(0, 180, 361)
    least = _least_acoustic(
        array, np.stack([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], axis=1)
    )
    ax.axhline(0, color="0.3", linewidth=0.8)
    ax.plot(degrees, least, color="black", linewidth=1.6)
    if least.min() < -_SAME * np.abs(least).max():
        ax.fill_between(
            degrees, np.minimum(least, 0), color=FAILING, alpha=0.2, linewidth=0, label=" speed not real"
        )
    ax.set_xticks(range(0, 181, 45), [f"{angle}\N{DEGREE SIGN}" for angle in range(0, 181, 45)])
    ax.set(xlim=(0, 180), xlabel="angle of the wave normal from the first axis", ylabel=label)
    ax.spines[["top", "right"]].set_visible(False)


def _least_acoustic(array: np.ndarray, normals: Any) -> Any:
    return np.linalg.eigvalsh(np.einsum("ijkl,...j,...l->...ik", array, normals, normals))[..., 0]


def _projections(y: Any) -> list[tuple[float, float]]:
    """A direction on the equator shows twice."""
    upper = [sign * y for sign in (1, -1) if sign * y[2] > -_EDGE]
    return [(v[0] / np.sqrt(1 + v[2]), v[1] / np.sqrt(1 + v[2])) for v in upper]


def _shade(ax: Any, across: np.ndarray, up: np.ndarray, heights: np.ndarray, label: str) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    # Pale throughout, so that lines and marks stand out.
    pale = LinearSegmentedColormap.from_list("pale", ["#4a6f96", "#a9c6d6", "#f4f4ec", "#f3c999"])
    size = np.abs(heights).max() or 1.0
    levels: Any = 24
    if np.ptp(heights) <= _SAME * size:  # else rounding noise would be drawn as hills
        levels = heights.mean() + size * np.array([-0.03, -0.01, 0.01, 0.03])
    shading = ax.contourf(across, up, heights, levels, cmap=pale)
    shading.set_edgecolor("face")  # hides the seams between levels in PDF and SVG
    ax.set_aspect("equal")
    ax.figure.colorbar(shading, cax=ax.inset_axes([1.05, 0.08, 0.04, 0.84]), label=label)
