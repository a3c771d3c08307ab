"""Verdicts as lines of text, JSON, CSV or LaTeX, each written as soon as it is known."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from symeig.counting import solution_count
from symeig.elasticity import verdict as words
from symeig.elasticity import waves
from symeig.elasticity.stiffness import density_of
from symeig.elasticity.verdict import Verdict, ellipticity
from symeig.errors import IncompleteError, InputError, SymeigError
from symeig.limits import DEFAULT_DIGITS
from symeig.report.steps import Step, miller, short_vectors, step_of
from symeig.solver.bounds.samples import span_in_bits
from symeig.solver.extremes import greatest
from symeig.table import Table, printable

MOST_SOLUTIONS = 72  # of a tensor that is solved only to tell whether its minimum is on a family
MOST_BITS = 133  # in the entries, likewise
_SPEEDS = "slowest speed (m/s)", "fastest speed (m/s)"


class Request(NamedTuple):
    """What is wanted of each tensor."""

    digits: int = DEFAULT_DIGITS
    uncertainty: Any = None
    density: waves.Density | None = None
    """In place of the tensor's own."""
    unit: str | None = None
    """For a tensor that has none."""
    alone: bool = False
    """Whether it is the only one, and so worth a solve to tell whether its minimum is on a family."""
    certificate: bool = False
    picture: bool = False


class Summary(NamedTuple):
    """A verdict as text, so that the worker does all the arithmetic."""

    document: dict[str, Any]
    table: Table | None
    cells: dict[str, str]
    short_vectors: Sequence[str] = ()
    step: Step = Step()
    notes: Sequence[str] = ()
    certificate: Any = None
    """Or the error that stands in its way."""
    verdict: Verdict | None = None
    """Only where it is to be drawn."""


def judged(tensor: Any, request: Request) -> Summary:
    unit, digits, notes = getattr(tensor, "unit", None) or request.unit, request.digits, []
    factor, density = None, request.density or density_of(tensor)
    try:
        factor = density and waves.squared_speed(_dimension(tensor), unit, density)
    except InputError as error:
        if request.density:
            raise
        notes.append(f"no wave speeds are given: {error}")
    verdict = ellipticity(tensor, uncertainty=request.uncertainty)
    document = _document(verdict, digits, request.alone) | {"unit": unit}
    if factor:
        document["speeds"] = _speeds(verdict, factor, digits)
    return Summary(
        document,
        _table(verdict, document, digits) if request.alone else None,
        _cells(verdict, document),
        short_vectors(verdict, digits),
        step_of(verdict)._replace(unit=unit),
        notes,
        _certificate(verdict, digits) if request.certificate else None,
        verdict if request.picture and request.alone else None,
    )


def _dimension(tensor: Any) -> int:
    if getattr(tensor, "shape", None) not in ((2, 2), (3, 3)):
        raise InputError("wave speeds are for the stiffness of a solid or a sheet, of shape 3x3 or 2x2")
    return tensor.shape[0]


def _document(verdict: Verdict, digits: int, alone: bool) -> dict[str, Any]:
    (x, y), minimum = verdict.vectors(digits), verdict.least.texts(digits)
    quick = alone and solution_count(*verdict.tensor.shape) <= MOST_SOLUTIONS
    quick = quick and span_in_bits(verdict.tensor) <= MOST_BITS
    document = {
        "strongly_elliptic": verdict.strongly_elliptic,
        "positive_definite": verdict.positive_definite,
        "guarantee": verdict.guarantee,
        "minimum": minimum["value"],
        "x": x,
        "y": y,
        "boundary": verdict.boundary,
        "unit": None,
        "directions": {key: v and list(map(str, v)) for key, v in zip("xy", verdict.directions)},
        "on_family": verdict.on_family if quick else None,
    }
    if witness := verdict.witness:
        vectors = {"x": list(map(str, witness.x)), "y": list(map(str, witness.y))}
        document["witness"] = vectors | {"value": witness._value_text()}
    if found := verdict.robustness:
        document["uncertainty"] = found.document(digits)
    if not minimum["value"]:
        document |= {"lower": minimum["lower"], "upper": minimum["upper"]}
    return document


def _speeds(verdict: Verdict, factor: Any, digits: int) -> dict[str, str | None]:
    """The extremes of the form are those of the acoustic eigenvalues. None is a speed that is not real."""
    speeds: dict[str, str | None] = {"unit": "m/s"}
    for name, extreme in (("slowest", verdict.least), ("fastest", greatest(verdict.tensor))):
        if extreme.value is None:
            raise IncompleteError(f"the bounds on the {name} wave speed did not meet")
        speed = waves.speed(extreme.value, factor)
        speeds[name] = None if speed is None else speed.digits(digits)
    return speeds


def _table(verdict: Verdict, document: dict[str, Any], digits: int) -> Table:
    table, speeds = words.describe(verdict, digits), document.get("speeds", {})
    along = dict(zip(("polarisation x", "wave normal y"), verdict.directions))
    rows = []
    for label, text in table.rows:
        if label == "least M-eigenvalue" and document["unit"] and not hasattr(verdict.tensor, "unit"):
            text += f" {document['unit']}"
        rows.append([label, f"{miller(direction)}: {text}" if (direction := along.get(label)) else text])
        if label == "wave normal y" and document["on_family"]:
            rows.append(["minimum taken on", "a family: a continuum of pairs, of which this is one"])
    for name in ("slowest", "fastest") if speeds else ():
        rows.append(
            [f"{name} wave", f"{speeds[name]} m/s" if speeds[name] else "none: its speed is not real"]
        )
    return Table(table.header, rows)


def _cells(verdict: Verdict, document: dict[str, Any]) -> dict[str, str]:
    cells = {
        "verdict": words.headline(verdict),
        "minimum": document["minimum"] or "between {lower} and {upper}".format(**document),
        "unit": document["unit"] or "",
        "positive definite": {True: "yes", False: "no", None: ""}[verdict.positive_definite],
        "guarantee": verdict.guarantee,
        "uncertainty": words.robustness_in_words(verdict.robustness) if verdict.robustness else "",
        "remark": words.witness_in_words(verdict.witness) if verdict.witness else "",
    }
    for key, direction in zip("xy", verdict.directions):
        cells[key] = words.in_brackets(document[key])
        cells[f"{key} direction"] = miller(direction) if direction else ""
        cells |= {f"{key}{place}": text for place, text in enumerate(document[key], 1)}
    if speeds := document.get("speeds"):
        cells |= {title: speeds[title.split()[0]] or "" for title in _SPEEDS}
    return cells


def _certificate(verdict: Verdict, digits: int) -> Any:
    from symeig.certificates.writer import MAX_CLAIMED_DIGITS, certify

    try:
        return certify(verdict, min(digits, MAX_CLAIMED_DIGITS))
    except SymeigError as error:
        return error.with_traceback(None)


class Listing:
    """Gives the text to write for each outcome, and then for the end."""

    def __init__(self, format: str, request: Request, width: int):
        """`width` is that of the longest source that is known beforehand, with its name."""
        self._format, self._alone, self._started = format, request.alone, False
        self._header = ["source", "verdict", "minimum", "unit", "positive definite", "guarantee", "x", "y"]
        self._header += ["uncertainty"] * (request.uncertainty is not None) + ["remark"]
        self._kept: list[dict[str, str]] = []
        self._widths = [max(width, len("source")), 21, request.digits + 6, 4, 17, 9, 27, 27]

    def add(self, source: str, name: str | None, notes: Sequence[str], outcome: Summary | SymeigError) -> str:
        summary = _failure(outcome) if isinstance(outcome, SymeigError) else outcome
        cells = summary.cells | {"source": source, "name": name or ""}
        if self._format == "json":
            return (
                json.dumps({"source": source, "name": name, **summary.document, "notes": list(notes)}) + "\n"
            )
        if self._format == "latex":
            self._kept.append(cells)
            return ""
        if self._format == "text" and self._alone and summary.table:
            rows = [["name", name], *summary.table.rows] if name else summary.table.rows
            return Table(summary.table.header, rows).text() + "\n"
        if self._format == "text":
            cells |= _for_reading(cells, summary)
        elif not self._started:
            self._header += _later_columns(summary.document)
        row = [cells.get(title, "") for title in self._header]
        lines, self._started = [row] if self._started else [self._header, row], True
        return "".join(self._line(line) + "\n" for line in lines)

    def end(self) -> str:
        optional = ("name", "x direction", "y direction", *_SPEEDS)
        header = self._header + [title for title in optional if any(row.get(title) for row in self._kept)]
        rows = [[row.get(title, "") for title in header] for row in self._kept]
        return Table(header, rows).latex() + "\n" if rows else ""

    def _line(self, row: Sequence[str]) -> str:
        if self._format == "csv":
            return Table(row, []).csv()
        if row[1] in ("error", "incomplete"):
            row = [*row[:2], row[-1]]
        padded = [printable(cell).ljust(width) for cell, width in zip(row, self._widths)]
        return "  ".join([*padded, *filter(None, map(printable, row[len(padded) :]))]).rstrip()


def labelled(source: str, name: str | None) -> str:
    """How a row of text opens."""
    return f"{source} {name}" if name else source


def _for_reading(cells: dict[str, str], summary: Summary) -> dict[str, str]:
    """The cells that differ in a row of text, which should fit a terminal."""
    remarks = [f"{title.split()[0]} wave {cells[title]} m/s" for title in _SPEEDS if cells.get(title)]
    return dict(zip("xy", summary.short_vectors)) | {
        "source": labelled(cells["source"], cells["name"]),
        "remark": "; ".join(filter(None, [*remarks, cells["remark"]])),
    }


def _later_columns(first: dict[str, Any]) -> list[str]:
    """The header is written with the first row, so that row sets how many components have a column."""
    components = [f"{key}{k + 1}" for key in "xy" for k in range(max(3, len(first.get(key, ()))))]
    return ["name", *components, "x direction", "y direction", *_SPEEDS]


def _failure(error: SymeigError) -> Summary:
    kind = "incomplete" if isinstance(error, IncompleteError) else "error"
    guarantee = "incomplete" if kind == "incomplete" else None
    document = {
        "strongly_elliptic": None,
        "positive_definite": None,
        "guarantee": guarantee,
        "error": str(error),
    }
    cells = {"verdict": kind, "guarantee": guarantee or "", "remark": str(error)}
    return Summary(document, Table(["verdict", f"{kind}: {error}"], []), cells)
