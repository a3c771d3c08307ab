"""The numbers in a table, read with the one decimal mark that fits them all."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symeig.arithmetic.scalars import Scalar, exact
from symeig.errors import InputError, quoted
from symeig.formats.text.markup import ERROR_BAR
from symeig.formats.text.rows import Row

_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, then the one between thousands
_FITS = {
    name: re.compile(rf"[^{group}]*|[-+]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d*)?")
    for name, (mark, group) in _MARKS.items()
}


def read_numbers(
    rows: Sequence[Row], cells: Sequence[Sequence[str]], decimal_mark: str | None
) -> tuple[list[list[Scalar]], list[str]]:
    """The exact values of some `cells` of each row, and notes."""
    placed = [(row.line, cell) for row, some in zip(rows, cells) for cell in some]
    name = _mark(placed, decimal_mark, semicolons=any(row.text.count(";") > 1 for row in rows))
    mark, group = _MARKS[name]
    notes = ["read commas as decimal marks"] if name == "comma" and any("," in c for _, c in placed) else []
    if any(group in cell for _, cell in placed):
        notes.append(f"read {group!r} as standing between thousands")
    if any(ERROR_BAR.search(row.text) for row in rows):
        notes.append("ignored the error bars; see --uncertainty")
    plain = str.maketrans({group: None, mark: "."})
    values = [[exact(c.translate(plain), f"line {row.line}") for c in some] for row, some in zip(rows, cells)]
    return values, notes


def _mark(placed: Sequence[tuple[int, str]], given: str | None, semicolons: bool) -> str:
    misfits = {}
    for name in [given] if given else _MARKS:
        misfits[name] = next((place for place in placed if not _FITS[name].fullmatch(place[1])), None)
    fitting = [name for name, misfit in misfits.items() if misfit is None]
    if not fitting:
        faults = (f"line {m[0]}: {quoted(m[1])} does not fit a decimal {n}" for n, m in misfits.items() if m)
        raise InputError(", and ".join(faults))
    # Spreadsheets write semicolons where the comma is the decimal mark, and so the point is in doubt.
    likely, other = ("comma", ".") if semicolons else ("point", ",")
    doubtful = [(line, cell) for line, cell in placed if other in cell]
    if len(fitting) == 1 or not doubtful:
        return fitting[0] if len(fitting) == 1 else likely
    line, cell = doubtful[0]
    raise InputError(
        f"line {line}: the {other!r} in {quoted(cell)} may mark decimals or thousands: "
        "say --decimal-mark comma or --decimal-mark point"
    )
