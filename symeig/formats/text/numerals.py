"""The numbers in a table, read with the one decimal mark that fits them all."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from symeig.arithmetic.scalars import Scalar, exact
from symeig.errors import InputError, quoted
from symeig.formats.text.markup import ERROR_BAR
from symeig.formats.text.rows import BARE_EXPONENT, Row

_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, then the one between thousands
_FITS = {
    name: re.compile(rf"[^{group}]*|[-+]?[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d*)?")
    for name, (mark, group) in _MARKS.items()
}
TWO_NUMBERS = re.compile(r"\s*[-+]?[\d.]+ ?(?:[-+]|\+-) ?[\d.]+\s*")


def read_numbers(
    rows: Sequence[Row], cells: Sequence[Sequence[str]], decimal_mark: str | None
) -> tuple[list[list[Scalar]], list[str]]:
    """The exact values of some `cells` of each row, and notes."""
    placed = [(row.line, cell) for row, some in zip(rows, cells) for cell in some]
    _check_whole(rows, placed)
    name = _mark(placed, decimal_mark, semicolons=any(row.text.count(";") > 1 for row in rows))
    mark, group = _MARKS[name]
    notes = ["read commas as decimal marks"] if name == "comma" and any("," in c for _, c in placed) else []
    if any(group in cell for _, cell in placed):
        notes.append(f"read {group!r} as standing between thousands")
    if any(ERROR_BAR.search(row.text) for row in rows):
        notes.append("ignored the error bars; see --uncertainty")
    plain = str.maketrans({group: None, mark: "."})
    fortran = any(re.search(r"\d[eEdD][-+]\d", cell) for _, cell in placed)
    values = [
        [
            read_number(cell.translate(plain), f"line {row.line}" if row.line else row.text, fortran=fortran)
            for cell in some
        ]
        for row, some in zip(rows, cells)
    ]
    return values, notes


def read_number(value: object, place: str, *, fortran: bool = False) -> Scalar:
    """One value. ``2.5-101`` is no subtraction: beside `fortran` numbers it has lost its E."""
    if isinstance(value, str) and TWO_NUMBERS.fullmatch(value):
        if not (fortran and re.fullmatch(f"[-+]?{BARE_EXPONENT}", value)):
            raise InputError(
                f"{place}: {quoted(value)} may be a range, a sum, or an exponent without its E: write one "
                "number"
            )
        value = f"{value[:-4]}e{value[-4:]}"
    return exact(value, place)


def no_number(line: int, cell: str) -> str:
    """Why a cell is not a number."""
    if "***" in cell:
        return (
            f"line {line}: the stars {quoted(cell)} stand for a number that overflowed its field: it is lost"
        )
    odd = re.match(r"([^\x20-\x7e])\.?\d*", cell)
    if odd and not odd[1].isalpha():
        name = unicodedata.name(odd[1], "control character").lower()
        return f"line {line}: {quoted(cell)} is not a number: its {name} may be a minus sign, so retype it"
    return f"line {line}: {quoted(cell)} is not a number"


def _check_whole(rows: Sequence[Row], placed: Sequence[tuple[int, str]]) -> None:
    """A program gives every number one form. If a file ends in a shorter one, that has lost digits."""
    if len(placed) < 6 or not rows[-1].is_open:
        return
    *forms, last = (re.sub(r"\d", "0", re.sub(r"^[-+]?\d*|[-+]", "", cell)) for _, cell in placed)
    is_printed = len(set(forms)) == 1 and (len(forms[0]) > 2 or len(forms) >= 20)
    if is_printed and last != forms[0] and forms[0].startswith(last):
        raise InputError(
            f"line {placed[-1][0]}: the file is cut short: it ends in {quoted(placed[-1][1])}, which has "
            "fewer digits than all the other numbers. If that is whole, end the line"
        )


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
