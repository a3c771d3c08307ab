"""A loading path: the verdicts of its steps in order, where they first change, and their picture."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from symeig.arithmetic.balls import precision, to_fmpq
from symeig.elasticity.verdict import Verdict, in_brackets
from symeig.report.markers import FAILING, HOLDING, legend_below, literal, number, title
from symeig.table import counted, printable

MOST_NAMES = 16  # on the axis
VECTOR_DIGITS = 4  # in a line of text, which should fit a terminal


class Step(NamedTuple):
    """What is kept of one verdict. A step that failed has only a place and a name."""

    place: int = 1
    name: str | None = None
    elliptic: bool | None = None
    minimum: float = np.nan
    unit: str | None = None
    normal: str = ""
    """The critical wave normal, in words."""

    def __str__(self) -> str:
        return f"step {self.place}" + (f" ({printable(self.name)})" if self.name else "")


def step_of(verdict: Verdict) -> Step:
    with precision(64):
        minimum = float(arb(to_fmpq(verdict.least.upper))) if verdict.least.sign() else 0.0  # it may overflow
    name, unit = (getattr(verdict.tensor, label, None) for label in ("name", "unit"))
    return Step(1, name, verdict.strongly_elliptic, minimum, unit, short_vectors(verdict)[1])


def short_vectors(verdict: Verdict, digits: int = VECTOR_DIGITS) -> list[str]:
    """x and y, each as a direction such as [110] where it is one."""
    pairs = zip(verdict.directions, verdict.vectors(min(digits, VECTOR_DIGITS)))
    return [miller(direction) if direction else in_brackets(vector) for direction, vector in pairs]


def miller(direction: Sequence[int]) -> str:
    """
    >>> miller((1, 1, 0)), miller((1, -1, 0))
    ('[110]', '[1 -1 0]')
    """
    return "[" + ("" if all(0 <= k <= 9 for k in direction) else " ").join(map(str, direction)) + "]"


class Path:
    """Takes the steps in order. Unless it is to `keep` them for a picture, it holds only two."""

    def __init__(self, *, keep: bool):
        self.steps: list[Step] = []
        self.change: tuple[Step, Step] | None = None
        self._keep = keep
        self._last: Step | None = None

    def add(self, step: Step) -> None:
        if self._keep:
            self.steps.append(step)
        if step.elliptic is not None:
            if self.change is None and self._last and self._last.elliptic != step.elliptic:
                self.change = self._last, step
            self._last = step

    def sentence(self) -> str | None:
        """Between which two steps the verdict first changes, if it does."""
        if self.change is None:
            return None
        before, after = self.change
        text = f"The verdict first changes between {before} and {after}: strong ellipticity is "
        text += f"lost, at the wave normal {after.normal}." if before.elliptic else "gained."
        if skipped := after.place - before.place - 1:
            text += f" Between them, {counted(skipped, 'step')} had no verdict."
        return text


def draw_path(path: Path, ax: Any) -> None:
    """The minimum at each step. Names that are numbers in order, such as strains, make the axis."""
    from matplotlib.ticker import MaxNLocator

    steps = path.steps
    loads, quantity = _loads(steps), _quantity(steps)
    across = np.array(loads or [step.place for step in steps])
    minima = np.array([step.minimum for step in steps])
    ax.axhline(0, color="0.3", linewidth=0.8)
    ax.plot(across, minima, color="0.45", linewidth=1)
    styles = ((True, "o", HOLDING, "strongly elliptic"), (False, "X", FAILING, "not strongly elliptic"))
    for elliptic, marker, colour, label in styles:
        if any(chosen := [step.elliptic is elliptic for step in steps]):
            size = 42 if len(steps) <= 60 else 10
            ax.scatter(
                across[chosen], minima[chosen], s=size, marker=marker, color=colour, label=label, zorder=3
            )
    if failed := [at for at, step in zip(across, steps) if step.elliptic is None]:
        style = {"transform": ax.get_xaxis_transform(), "color": "0.5", "linestyle": ":"}
        ax.vlines(failed, 0, 1, label=" no verdict", **style)
    heading = f"The verdict is the same at all {len(steps) - len(failed)} steps"
    if path.change:
        before, after = path.change
        span = across[before.place - 1], across[after.place - 1]
        ax.axvspan(*span, color="#F0E442", alpha=0.45, linewidth=0, label=" first change")
        between = " and ".join(map(number, span)) if loads else f"steps {before.place} and {after.place}"
        heading = f"Strong ellipticity is first {'lost' if before.elliptic else 'gained'} between {between}"
    if not loads and len(steps) <= MOST_NAMES and any(step.name for step in steps):
        labels = [literal(f"{step.place}: {(step.name or '')[:18]}") for step in steps]
        ax.set_xticks(across, labels, rotation=35, ha="right", rotation_mode="anchor")
    elif not loads:
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    units = {step.unit for step in steps if step.elliptic is not None}
    unit = "each in its own unit" if len(units) > 1 else next(iter(units), None)
    ax.set_ylabel("least M-eigenvalue" + (f" ({literal(unit)})" if unit else ""))
    ax.set_xlabel(literal(quantity or "step, by the number that names it") if loads else "step")
    ax.spines[["top", "right"]].set_visible(False)
    title(ax, heading if len(failed) < len(steps) else "No step has a verdict", "proved")
    legend_below(ax, None)


def _quantity(steps: Sequence[Step]) -> str:
    """What all the names give a value to, as in ``strain = 0.05``, or nothing."""
    quantities = {(step.name or "").rpartition(" = ")[0] for step in steps}
    return quantities.pop() if len(quantities) == 1 else ""


def _loads(steps: Sequence[Step]) -> list[float] | None:
    prefix = f"{_quantity(steps)} = "
    try:
        loads = [float((step.name or "").removeprefix(prefix).replace(",", ".")) for step in steps]
    except ValueError:
        return None
    ordered = all(a < b for a, b in pairwise(loads)) or all(a > b for a, b in pairwise(loads))
    return loads if ordered and np.abs(loads).max() < 1e280 else None
