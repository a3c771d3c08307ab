"""Verdicts as lines of text, JSON, CSV or LaTeX, each written as soon as it is known."""

from __future__ import annotations

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from symeig.elasticity import verdict as words
from symeig.elasticity.verdict import Verdict, ellipticity
from symeig.errors import IncompleteError, SymeigError
from symeig.table import Table, printable

_VECTOR_DIGITS = 4  # in a row of text, which should fit a terminal


class Summary(NamedTuple):
    """A verdict as text alone, so that the worker does all the arithmetic."""

    document: dict[str, Any]
    table: Table
    cells: dict[str, str]
    short_vectors: list[str]


def judged(tensor: Any, uncertainty: Fraction | None, digits: int) -> Summary:
    verdict = ellipticity(tensor, uncertainty=uncertainty)
    document = _document(verdict, digits)
    cells = {
        "verdict": words.headline(verdict),
        "minimum": document["minimum"],
        "unit": document["unit"] or "",
        "positive definite": {True: "yes", False: "no", None: ""}[verdict.positive_definite],
        "guarantee": verdict.guarantee,
        "x": words.in_brackets(document["x"]),
        "y": words.in_brackets(document["y"]),
        "uncertainty": words.robustness_in_words(verdict.robustness) if verdict.robustness else "",
        "remark": words.witness_in_words(verdict.witness) if verdict.witness else "",
    }
    short = [words.in_brackets(vector) for vector in verdict.pair.digits(min(digits, _VECTOR_DIGITS))]
    return Summary(document, words.describe(verdict, digits), cells, short)


def _document(verdict: Verdict, digits: int) -> dict[str, Any]:
    x, y = verdict.pair.digits(digits)
    document = {
        "strongly_elliptic": verdict.strongly_elliptic,
        "positive_definite": verdict.positive_definite,
        "guarantee": verdict.guarantee,
        "minimum": verdict.minimum.digits(digits),
        "x": x,
        "y": y,
        "boundary": verdict.boundary,
        "unit": getattr(verdict.tensor, "unit", None),
    }
    if witness := verdict.witness:
        vectors = {"x": list(map(str, witness.x)), "y": list(map(str, witness.y))}
        document["witness"] = vectors | {"value": str(witness.value)}
    if found := verdict.robustness:
        bounds = found.bounds and [bound.digits(digits) for bound in found.bounds]
        document["uncertainty"] = {"distance": str(found.uncertainty), "holds": found.holds, "bounds": bounds}
    return document


class Listing:
    """Gives the text to write for each outcome, and then for the end."""

    def __init__(self, format: str, sources: Sequence[str], digits: int, *, uncertain: bool):
        self._format, self._started = format, False
        self._header = ["source", "verdict", "minimum", "unit", "positive definite", "guarantee", "x", "y"]
        self._header += ["uncertainty"] * uncertain + ["remark"]
        self._kept: list[list[str]] = []
        longest = max(len(printable(source)) for source in sources) + len("[1000]") * (len(sources) == 1)
        self._widths = [max(longest, len("source")), 21, digits + 6, 4, 17, 9, 27, 27]

    def add(self, source: str, notes: Sequence[str], outcome: Summary | SymeigError, *, alone: bool) -> str:
        summary = _failure(outcome) if isinstance(outcome, SymeigError) else outcome
        if self._format == "json":
            return json.dumps({"source": source, **summary.document, "notes": list(notes)}) + "\n"
        if self._format == "text" and alone:
            return summary.table.text() + "\n"
        cells = summary.cells | {"source": source}
        if self._format == "text":
            cells |= dict(zip("xy", summary.short_vectors))
        row = [cells.get(name, "") for name in self._header]
        if self._format == "latex":
            self._kept.append(row)
            return ""
        rows, self._started = [row] if self._started else [self._header, row], True
        return "".join(self._line(row) + "\n" for row in rows)

    def end(self) -> str:
        return Table(self._header, self._kept).latex() + "\n" if self._kept else ""

    def _line(self, row: Sequence[str]) -> str:
        if self._format == "csv":
            return Table(row, []).csv()
        if row[1] in ("error", "incomplete"):
            row = [*row[:2], row[-1]]
        padded = [printable(cell).ljust(width) for cell, width in zip(row, self._widths)]
        return "  ".join([*padded, *filter(None, map(printable, row[len(padded) :]))]).rstrip()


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
    return Summary(document, Table(["verdict", f"{kind}: {error}"], []), cells, [])
