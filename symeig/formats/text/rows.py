"""Lines of text as rows of cells, whatever program or person laid them out."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

from symeig.formats.text import multipliers
from symeig.formats.text.markup import ERROR_BAR

_MAX_LABEL_WORDS = 3
_MAX_WRAPPED_LINES = 6
_MAX_ROW_LENGTH = 10_000  # a longer line is no row of a matrix

_COMMENT = re.compile(r"[#%!]|//")
_CELL_ERROR = re.compile(r"#(DIV/0|N/A|VALUE|REF|NUM|NAME)\b[!?]?")  # of a spreadsheet, and no comment
_DIGITS = r"(?:\d+(?:[.,]\d*)?|[.,]\d+|\d{1,3}(?:,\d{3})+(?:\.\d*)?|\d{1,3}(?:\.\d{3})+(?:,\d*)?)"
BARE_EXPONENT = r"\d?\.\d+[-+]\d{3}"  # Fortran drops the E before an exponent of three digits
_NUMBER = re.compile(
    rf"[-+]?(?:{_DIGITS}(?:[eEdD][-+]?\d+)?(?:/\d+)?|{BARE_EXPONENT}|[-+*/.\d(]*sqrt\(\d+\)[-+*/.\d)]*)",
    re.ASCII,
)
_GROUPED = re.compile(r"[-+]?\d{1,3}(?:[ '\u2019\u00a0\u2009\u202f]\d{3})+(?:[.,]\d*)?")
_LATEX = re.compile(r"\\begin\{\w+\*?\}(?:\{[lcr| ]*\})?|\\end\{\w+\*?\}")
_DISPLAY = re.compile(r"(?<!\\)\\[\[\]]")  # LaTeX's brackets around a formula
_ROW_BREAK = re.compile(r"[\]}]\s*,?\s*[\[{](?=\s*[-+.\d])|\\\\")
_OPENS_MATRIX = re.compile(r"\[\s*[-+.\d]")
_CELL = re.compile(r'"([^"]*)"|([^";\t|&]+)')
_PUNCTUATION = re.compile(r"\b\w+\((?=\[)|\]\)|[\[\]{}=]|:(?!\d)")
_RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*\.\d)")  # Fortran's fixed columns leave no room for a sign
_FILLED = re.compile(r"(?<![\w.])\d+(?:\.\d+(?:[EeDd][-+]\d+)?){2,}(?![\w.])")  # nor for a space
_CONTINUED = re.compile(r"(?<!\.)\.\.\.\s*$|(?<!\\)\\\s*$")
_TUPLE = re.compile(r"\((\s*[-+.\d][-+.\deE\s]*(?:,[-+.\deE\s]+){2,})\)")


@dataclass(frozen=True)
class Row:
    """A line, or the part of one that holds a row. A title or a comment has no `numbers`."""

    line: int
    text: str
    cells: list[str]
    labels: list[str]
    """The words before the numbers."""
    numbers: list[str]
    """The first unbroken stretch of numbers, as they are written."""
    rest: Sequence[str] = ()
    """The cells after them."""
    marks: Sequence[str] = ()
    """The cells before them that are no words, such as a dash."""
    comment: str = ""
    is_open: bool = False
    """The text ends in this row's last number, with no line break."""

    @property
    def stray(self) -> str | None:
        """The cell after the numbers."""
        return self.rest[0] if self.rest else None

    @property
    def is_bare(self) -> bool:
        """Whether it holds numbers alone."""
        return bool(self.numbers) and not self.labels and not self.rest


def cell_row(line: int, text: str, cell: str, *, is_open: bool = False) -> Row:
    """One value as a row."""
    return Row(line, text, [cell], [], [cell], is_open=is_open)


def read_rows(lines: Iterable[tuple[int, str]]) -> list[Row]:
    """The rows of numbered lines of `plain` text, without the blank ones and the rules."""
    lines = list(lines)
    parts = [(line, text, _fields(body)) for line, text, body in _parts(lines) if any(map(str.isalnum, text))]
    # In "39,88" alone on a line, the comma does what it does on the other lines.
    marks = any(_has_marks(fields) for _, _, fields in parts)
    lists = any(sum(map(is_number, _cells(fields, False))) > len(fields) + 1 for _, _, fields in parts)
    rows = []
    for line, text, fields in parts:
        alone = sum(field[-1].isdigit() for field, _ in fields) == 1
        rows.append(_row(line, text, _cells(fields, _has_marks(fields) or (alone and (marks or not lists)))))
    if (
        rows
        and rows[-1].numbers
        and rows[-1].line == lines[-1][0]
        and lines[-1][1].endswith(rows[-1].numbers[-1])
    ):
        rows[-1] = replace(rows[-1], is_open=True)
    return rows


def _parts(lines: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str, str]]:
    """The number, the whole text and the text without its comment, for each row."""
    depth, held, opening, wrapped = 0, "", "", 0
    for line, text in lines:
        body = _CELL_ERROR.sub(r"\1", text) if len(text) <= _MAX_ROW_LENGTH else ""
        body = _TUPLE.sub(r"[\1]", _CONTINUED.sub("", _COMMENT.split(body, maxsplit=1)[0]))
        body = _DISPLAY.sub(" ", body)
        # NumPy wraps a long row inside its brackets.
        depth = max(0, depth + body.count("[") - body.count("]"))
        body = f"{held} {body}"
        if depth > 1 and body.rfind("[") > body.rfind("]") and wrapped < _MAX_WRAPPED_LINES:
            opening += f"{_COMMENT.split(text, maxsplit=1)[0].strip()} "  # it may hold a name or a factor
            held, wrapped = body, wrapped + 1
            continue
        text, held, opening, wrapped = opening + text.strip(), "", "", 0
        body = ERROR_BAR.sub("", _LATEX.sub(" ", multipliers.BEFORE.sub("", body)))
        for piece in _ROW_BREAK.split(body.replace(";", "\\\\") if _OPENS_MATRIX.search(body) else body):
            yield line, _shortened(text), piece


def _shortened(text: str) -> str:
    """Both ends are kept, since a whole matrix on one line may have a factor at either."""
    return text if len(text) <= 300 else f"{text[:200]} ... {text[-95:]}"


Field = tuple[str, bool]  # a text without spaces, and whether quotes or spacing show it to be one cell


def _fields(body: str) -> list[Field]:
    cells = [(inside or bare, bool(inside)) for inside, bare in _CELL.findall(body)]
    cells = [(cell.strip(), is_quoted) for cell, is_quoted in cells if cell.strip()]
    fields = []
    for cell, is_quoted in cells:
        if len(cells) > 1 and _GROUPED.fullmatch(cell):
            fields.append((re.sub(r"[^-+.,\d]", "", cell), True))
        else:
            words = _FILLED.sub(_apart, _RUN_TOGETHER.sub(" ", _PUNCTUATION.sub(" ", cell))).split()
            fields += [(word.strip("'") or word, is_quoted) for word in words]
    return fields


def _apart(found: re.Match[str]) -> str:
    """Fields that fill their columns, told apart by their decimals, which all on the line must share."""
    decimals = re.split("[EeDd]", found[0].rpartition(".")[2])[0]
    field = rf"\d+\.\d{{{len(decimals)}}}(?:[EeDd][-+]\d\d)?"
    fits = len(decimals) > 1 and not is_number(found[0]) and bool(re.fullmatch(f"(?:{field})+", found[0]))
    others = re.findall(r"\.(\d+)", _FILLED.sub("", found.string))
    fits = fits and all(len(other) == len(decimals) for other in others)
    return " ".join(re.findall(field, found[0])) if fits else found[0]


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def _has_marks(fields: list[Field]) -> bool:
    """Whether commas stand inside the numbers, since something else stands between them."""
    numeric = [text for text, _ in fields if is_number(text.partition(",")[0] or text)]
    whole = all(is_number(text) and text.strip(",") == text for text in numeric)
    return whole and len(numeric) > 1 and any("," in text for text in numeric)


def _cells(fields: list[Field], marks: bool) -> list[str]:
    cells: list[str] = []
    for text, is_one in fields:
        kept = (is_one or (marks and text.strip(",") == text)) and is_number(text)
        cells += [text] if kept else filter(None, text.split(","))
    return cells


def _row(line: int, text: str, cells: list[str]) -> Row:
    labels = list(takewhile(lambda cell: not is_number(cell), cells))
    numbers = list(takewhile(is_number, cells[len(labels) :]))
    rest = cells[len(labels) + len(numbers) :]
    words = [label for label in labels if any(map(str.isalpha, label)) and not re.match("(?i)sym", label)]
    if len(words) > _MAX_LABEL_WORDS:
        numbers = []
    marks = [label for label in labels if not any(map(str.isalpha, label))]
    return Row(line, text, cells, words, numbers, rest, marks, "".join(_COMMENT.split(text, maxsplit=1)[1:]))
