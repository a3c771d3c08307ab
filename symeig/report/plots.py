"""`plot`, and the picture files of ``--plot``. Matplotlib is imported on use."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from itertools import groupby
from typing import Any

from symeig.arithmetic.algebraic import enclosure
from symeig.elasticity.matrices import magnitude
from symeig.elasticity.verdict import Verdict
from symeig.errors import InputError, LimitError, SymeigError, quoted
from symeig.formats.output import write_atomically
from symeig.perturbation.result import Perturbation
from symeig.regions.family import Family
from symeig.regions.result import Region
from symeig.report.landscapes import draw_sphere, draw_torus, draw_verdict
from symeig.report.markers import legend_below, mark_pairs, title
from symeig.report.perturbation_plot import draw_band
from symeig.report.regions import draw_region
from symeig.report.steps import Path, Step, draw_path, step_of
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum, eigenvalue_noun
from symeig.table import counted
from symeig.tensors.tensor import Tensor

_SIZES = {
    "spectrum": (5.2, 3.6),
    "torus": (5.2, 5.0),
    "sphere": (5.2, 5.0),
    "directions": (6.7, 5.6),
}  # inches
_SIZES |= dict.fromkeys(("band", "region", "path"), (6.8, 4.4))
_UNDATED = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
_LARGEST = 1e280


def plot(result: Any, *, kind: str | None = None, ax: Any = None) -> Any:
    """Draw a result with Matplotlib.

    Parameters
    ----------
    result : Spectrum, Verdict, list of Verdict, Region or Perturbation
        A list is a loading path, and may hold the errors that `ellipticity_batch` gives.
    kind : str, optional
        Only a spectrum has a choice: ``"spectrum"`` (the default), ``"torus"`` for the form of a 2x2
        tensor, or ``"sphere"`` for the least acoustic eigenvalue of a tensor with n = 3.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If the result cannot be drawn so, or Matplotlib is not installed.

    Examples
    --------
    >>> import symeig
    >>> plot(symeig.ellipticity(symeig.example("dolomite"))).get_title()  # doctest: +SKIP
    'Not strongly elliptic'
    """
    result = _as_path(result) if isinstance(result, list | tuple) else result
    kinds = _kinds(result)
    kind = kinds[0] if kind is None else kind
    if kind not in kinds:
        raise InputError(
            f"this result can be drawn as {' or '.join(map(repr, kinds))}, not as {quoted(kind)}: "
            "'torus' needs a 2x2 tensor, and 'sphere' an m x 3 one"
        )
    _check_scale(result)
    if ax is None:
        _require_matplotlib()
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=_SIZES[kind], layout="constrained")
    drawers: dict[str, Callable[[Any, Any], None]]
    drawers = {"spectrum": _draw_spectrum, "torus": draw_torus, "sphere": draw_sphere, "band": draw_band}
    drawers |= {"directions": draw_verdict, "path": draw_path, "region": draw_region}
    drawers[kind](result, ax)
    return ax


def picture_format(path: str) -> str:
    """The format that a file name asks for, if such a picture can be made."""
    format = os.path.splitext(path)[1][1:].lower()
    if format not in _UNDATED:
        raise InputError(f"the name of a picture must end in .png, .pdf or .svg, unlike {quoted(path)}")
    _require_matplotlib()
    return format


def save_picture(result: Any, path: str) -> None:
    """Every picture that suits the result, side by side. The same result gives the same bytes."""
    format, kinds = picture_format(path), _kinds(result)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    widths, heights = zip(*(_SIZES[kind] for kind in kinds))
    figure = Figure(figsize=(sum(widths), max(heights)), layout="constrained")
    for kind, ax in zip(kinds, figure.subplots(1, len(kinds), squeeze=False, width_ratios=widths)[0]):
        plot(result, kind=kind, ax=ax)
    content = io.BytesIO()
    with rc_context({"svg.hashsalt": "symeig"}):
        figure.savefig(content, format=format, dpi=150, metadata=_UNDATED[format])
    write_atomically(path, content.getvalue())


def _require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError("plots need Matplotlib: pip install matplotlib, or install symeig's extra [plot]")


def _as_path(outcomes: Sequence[Any]) -> Path:
    if not outcomes or not all(isinstance(outcome, Verdict | SymeigError) for outcome in outcomes):
        raise InputError("a list to plot must hold verdicts, one for each step of a loading path")
    path = Path(keep=True)
    for place, outcome in enumerate(outcomes, 1):
        path.add((step_of(outcome) if isinstance(outcome, Verdict) else Step())._replace(place=place))
    return path


def _kinds(result: Any) -> list[str]:
    for sort, kind in ((Perturbation, "band"), (Region, "region"), (Path, "path")):
        if isinstance(result, sort):
            return [kind]
    if isinstance(result, Verdict):
        if result.tensor.shape[1] not in (2, 3):
            raise InputError("a verdict can be drawn where the wave normal y has 2 or 3 components")
        return ["directions"]
    if not isinstance(result, Spectrum):
        raise InputError(
            f"plot takes the result of solve, ellipticity, region or perturb, not a {type(result).__name__}"
        )
    m, n = result.tensor.shape if isinstance(result.tensor, Tensor) else (0, 0)
    return ["spectrum", *["torus"] * (m == n == 2), *["sphere"] * (n == 3)]


def _check_scale(result: Any) -> None:
    if isinstance(result, Spectrum | Perturbation):
        size = max((abs(enclosure(item.value, 64).mid()) for item in result), default=0)
    elif isinstance(result, Path):
        size = max((abs(step.minimum) for step in result.steps if step.elliptic is not None), default=0)
    else:
        terms = Family(result.tensor).terms if isinstance(result, Region) else [result.tensor]
        size = max((magnitude(entry) for term in terms for entry in term.entries.values()), default=0)
    if size != 0 and not 1 / _LARGEST < size < _LARGEST:
        raise LimitError("the values are outside the range of floating point: scale the tensor to draw it")


def _draw_spectrum(spectrum: Spectrum, ax: Any) -> None:
    """Each pair at its value and its index. Pairs that share both are stacked."""
    from matplotlib.ticker import MaxNLocator

    ax.vlines(spectrum.to_numpy(), 0, 1, transform=ax.get_xaxis_transform(), color="0.82", linewidth=0.6)
    places = [place for eigenvalue in spectrum for place in _stacked(eigenvalue)]
    mark_pairs(ax, places, size=40 if len(places) < 100 else 14)
    tensor, noun = spectrum.tensor, eigenvalue_noun(spectrum)
    top = sum(tensor.shape) - 2 if isinstance(tensor, Tensor) else tensor.dimension - 1
    rows = {_row(pair) for pair in spectrum.pairs}
    shown = [-1] if rows == {-1} else range(min(rows | {0}), top + 1)
    ax.set(xlabel=noun, ylabel="index (directions of descent)", ylim=(shown[0] - 0.5, shown[-1] + 0.5))
    ax.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(lambda row, place: "none" if row < 0 else f"{row:.0f}")
    ax.yaxis.set_visible(rows != {-1})
    ax.spines[["top", "right", *["left"] * (rows == {-1})]].set_visible(False)
    span = f", from {spectrum[0].value:.6g} to {spectrum[-1].value:.6g}" if len(spectrum) > 1 else ""
    heading = counted(len(spectrum), f"real {noun}") + span.replace(" -", " \N{MINUS SIGN}")
    title(ax, heading, spectrum.guarantee)
    legend_below(ax, None)


def _row(pair: Eigenpair) -> int:
    """A pair of a tensor without symmetry has no index, and goes below the others."""
    return -1 if pair.index is None else pair.index


def _stacked(eigenvalue: Eigenvalue) -> Iterator[tuple[Eigenpair, float, float]]:
    for index, group in groupby(sorted(eigenvalue.pairs, key=_row), _row):
        pairs = list(group)
        step = min(0.16, 0.8 / len(pairs))
        for place, pair in enumerate(pairs):
            yield pair, float(eigenvalue), index + step * (place - (len(pairs) - 1) / 2)
