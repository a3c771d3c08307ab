"""A region as text, CSV or LaTeX, and as a picture of the least value against the parameter."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np

from symeig.errors import LimitError
from symeig.regions.family import Family
from symeig.regions.result import End, Region
from symeig.report.markers import FAILING, HOLDING, legend_below, literal, number, title, with_unit
from symeig.results.exact_text import minimal_polynomial, polynomial_in_t
from symeig.solver.bounds.points import Landscape, random_starts
from symeig.table import Formula, Table, latex_escape

SAMPLES = 161
MOST_LABELS = 8


def listing(region: Region, format: str, digits: int | None, exact: bool) -> str:
    """CSV has a row for each interval, since it has no room for the sentence that states them."""
    if format == "csv":
        return _intervals(region, exact).csv()
    table = region.table(digits)
    if exact:
        rows = [[*row, _polynomial(end, region)] for row, end in zip(table.rows, region.ends)]
        table = Table([*table.header, "minimal polynomial"], rows, table.caption)
    return table.latex() if format == "latex" else table.text() if table.rows else table.caption


def _polynomial(end: End | None, region: Region) -> str:
    if end is None or end.value is None:
        return ""
    formula, name = polynomial_in_t(minimal_polynomial(end.value)), str(region.parameter)
    return Formula(formula.replace("t", name), formula.latex.replace("t", latex_escape(name)))


def _intervals(region: Region, exact: bool) -> Table:
    document = region.document()
    details = dict(zip(region.ends, document["ends"]))
    fields = ["lower", "upper", "x", "y", *["minimal polynomial"] * exact]
    rows = []
    for interval, texts in zip(region.positive, document["positive"]):
        row = [document["parameter"], texts["from"] or "", texts["to"] or "", document["guarantee"]]
        for end in interval:
            cells = [details[end][field] if end else None for field in fields[:4]]
            row += [f"({', '.join(cell)})" if isinstance(cell, list) else cell or "" for cell in cells]
            row += [_polynomial(end, region)] * exact
        rows.append(row)
    by_end = [f"{end} {field}" for end in ("from", "to") for field in fields]
    return Table(["parameter", "from", "to", "guarantee", *by_end], rows)


def draw_region(region: Region, ax: Any) -> None:
    """The curve is found in floating point. The shading and the marks are proved."""
    family, name = Family(region.tensor), literal(str(region.parameter))
    ends = [float(end) for end in region.ends]
    left, right = _window(family, ends)
    places = np.union1d(np.linspace(left, right, SAMPLES), ends)
    values = np.array([0.0 if t in ends else _least(family, t) for t in places])
    for k, (start, stop) in enumerate(region.positive):
        span = float(start) if start else left, float(stop) if stop else right
        label = None if k else " positive (proved)"
        ax.axvspan(*span, color=HOLDING, alpha=0.16, linewidth=0, label=label)
    ax.axhline(0, color="0.3", linewidth=0.8)
    ax.plot(places, values, color="black", linewidth=1.6, label=" least value")
    for touches, marker, label in ((False, "o", "end of the region"), (True, "D", "touches 0")):
        if marked := [float(end) for end in region.ends if end.touches == touches]:
            style = {"marker": marker, "facecolor": "white", "edgecolor": FAILING, "linewidth": 1.8}
            ax.scatter(marked, [0] * len(marked), s=45, zorder=4, label=label, **style)
    if 0 < len(ends) <= MOST_LABELS:
        top = ax.secondary_xaxis("top")
        crowded = len(ends) > 1 and np.diff(ends).min() < (right - left) / 8
        top.set_xticks(ends, [number(t, 5) for t in ends], color=FAILING, rotation=60 * crowded)
        top.spines["top"].set_visible(False)
        ax.vlines(ends, 0, 1, transform=ax.get_xaxis_transform(), color=FAILING, linewidth=0.7, linestyle=":")
    _frame(ax, values, values[(places >= min(ends, default=left)) & (places <= max(ends, default=right))])
    ax.set(xlim=(left, right), xlabel=name, ylabel=with_unit("least M-eigenvalue", region.tensor))
    ax.spines[["top", "right"]].set_visible(False)
    noun, verb = (
        ("stiffness", "strongly elliptic") if hasattr(region.tensor, "unit") else ("form", "positive")
    )
    claim = (
        f"Where the {noun} is {verb}"
        if ends
        else f"{verb.capitalize()} for {'every' if region else 'no'} {name}"
    )
    title(ax, claim, region.guarantee)
    legend_below(ax, 3.4)


def _window(family: Family, ends: list[float]) -> tuple[float, float]:
    """The ends with a margin. Where they set no scale, it is the t at which t starts to matter."""
    first, last = min(ends, default=0.0), max(ends, default=0.0)
    sizes = [np.abs(term.to_numpy()).max() for term in family.terms]
    natural = (sizes[0] / sizes[-1]) ** (1 / (len(sizes) - 1)) if sizes[0] and sizes[-1] else 1.0
    margin = (last - first) / 4 or abs(first) or 2 * natural
    margin = max(margin, 1e-9 * abs(first))
    if not 1e-280 < margin < 1e280:
        raise LimitError("the ends are outside the range of floating point: scale the parameter to draw it")
    return first - margin, last + margin


def _least(family: Family, t: float) -> float:
    array = family.at(Fraction(f"{t:.13g}")).to_numpy()
    (m, n), size = family.shape, np.abs(array).max()
    if not 0 < size < np.inf:
        return 0.0 if size == 0 else np.nan
    return size * Landscape(array / size, (m, n)).search(random_starts(32, n)).values[0]


def _frame(ax: Any, values: np.ndarray, between: np.ndarray) -> None:
    """A polynomial that soars in the margins must not flatten the part between the ends."""
    most = 3 * np.nanmax(np.abs(between)) or np.inf
    low, high = max(min(np.nanmin(values), 0), -most), min(max(np.nanmax(values), 0), most)
    if high > low:
        ax.set_ylim(low - (high - low) / 12, high + (high - low) / 12)
