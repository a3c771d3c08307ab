"""The value after a name in running text, as in ``C11 = 165.7(2) GPa``. No number after it is passed over."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symeig.arithmetic.scalars import Scalar
from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.hints import Options
from symeig.formats.text.markup import ERROR_BAR, Rules, rewritten
from symeig.formats.text.numerals import read_numbers
from symeig.formats.text.rows import Row

ASSIGNED = r"\s{0,3}[=:]\s{0,3}"

_FORMULA: Rules = [
    (r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)"),
    (r"(?:\\sqrt|\u221a) ?(\d+)", r"sqrt(\1)"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"([A-Za-z])_?\{?(\d{2,})\}|([A-Za-z])_(\d{2,})", r"\1\2\3\4"),
    (r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))"),
    (r"\\[dt]?frac ?(\d)(\d)", r"(\1/\2)"),
    (r"\\cdot|\\times|(?<=[\d)]) ?x ?(?=10\^)", "*"),
    (r"(?<=\d) ?(?=sqrt)", "*"),
    (r"(?<=\d)_?(?:dp|d0)$", ""),
]
_PROSE = r"and|otherwise|for|with|where|while|at|in|is|are|respectively|which|the"
_NEXT_NAME = r" [^\W\d][\w\\]*(?: ?\([^()]*\))? ?[=:]"
_VALUE = re.compile(
    rf"(?:(?! ?(?<![A-Za-z])(?:{_PROSE})\b| \(?see\b| \((?:all|values|units?)\b|\. [A-Z]| \[\d|"
    rf"{_NEXT_NAME})[^,;\n]|,(?=\d))*"
)
_UNIT = re.compile(
    rf"(?: ?[(\[]|(?<=[\d.)]) |(?<=\d)(?=[A-Za-z/])| \* ?)(?:in )?{units.WHOLE}[)\]]?(?![\w^])(.*)"
)
_MORE_NUMBERS = re.compile(r"\s*(?:[,;]|and|or|to)?\s*[-+\u00b1]?\s*\.?\d|\s*[-+*/^\u00d7]")
_FOLLOWING = re.compile(r"[^\S\n]*(?:[,;]|and|or)[,; ]*[-+]?\.?\d[\d.eE]*[^\S\n]*(?:[,;\n]|$)")
_TIMES_TEN = re.compile(r"[*\u00d7\u00b7] ?10\^")


def value_at(text: str, start: int, end: int, line: int) -> Row:
    """The value that opens ``text[start:end]``. Its `comment` is its unit, with the words after it."""
    piece = text[start : min(end, start + 20_000)]
    written = _VALUE.findall(piece)[0]
    after = piece[len(written) :]
    value, tail = ERROR_BAR.sub("", written).strip(), after.partition("\n")[0][:200]
    unit = _UNIT.search(value)
    if (unit and _MORE_NUMBERS.match(unit[1])) or _FOLLOWING.match(after):
        raise InputError(f"line {line}: {quoted((written + tail).strip())} is more than one number")
    value = rewritten(value[: unit.start()] if unit else value, _FORMULA).strip().rstrip(".").strip()
    while value[-1:] in (")", "}", "]") and sum(map(value.count, "({[")) < sum(map(value.count, ")}]")):
        value = value[:-1].strip()  # the end of a call or of a mapping
    if re.fullmatch(units.UNIT, value):
        raise InputError(f"line {line}: a number is missing before {value}")
    comment = (unit[0] if unit else "") + tail
    is_open = start + len(written) == len(text) and text.endswith(value)
    return Row(line, written, [value], [], [value], comment=comment, is_open=is_open)


def read_values(
    rows: Sequence[Row], names: Sequence[str], options: Options
) -> tuple[list[Scalar], list[str], str]:
    """The values, notes, and as a title the one unit that they and their `names` have."""
    last, others = rows[-1], [row for row in rows if row is not rows[-1]]
    # As in "C11 = 1.7, C12 = 1.2, C44 = 0.8 x 10^11 Pa", where the unit too is written once for all.
    if _TIMES_TEN.search(last.numbers[0]) and units.units_in(last.comment, values=True) and others:
        if not any(
            _TIMES_TEN.search(row.numbers[0]) or units.units_in(row.comment, values=True) for row in others
        ):
            raise InputError(
                f"line {last.line}: the power of ten in {quoted(last.text.strip())} may be meant for all the "
                "values or for this one: put it in a title, or write each value in full"
            )
    values, notes = read_numbers(rows, [row.numbers for row in rows], options.decimal_mark)
    written = [
        (row.line, f"{name} {re.split(r'[,;]| at ', row.comment)[0]}") for name, row in zip(names, rows)
    ]
    return [value for (value,) in values], notes, units.common_unit(written)
