"""A table whose first row or column names the constants, with a material or a step in each of the others."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.blocks import Block, Contents, Rank, broken
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context
from symeig.formats.statements import says_other_property
from symeig.formats.text import engineering
from symeig.formats.text.headers import ERRORS, MENTION, are_constants, build, chosen, is_name
from symeig.formats.text.markup import ERROR_BAR
from symeig.formats.text.rows import is_number

HEADER_LINES = 50  # are searched for the header
MAX_COLUMNS = 1_000

_DELIMITERS = "\t;,|& "
_COMMENT = re.compile(r"\s*(?:[#%!]+|//)")
# A letter raised after a number, and the number before a name in "2:C11".
_FOOTNOTE = re.compile(r"(?<=\d)(?<![CcSs]\d\d)\^\{?[a-z*](?:,[a-z])*\}?(?!\w)|(?<![\w.:])\d\d?:(?=[A-Za-z])")
_NAMING = re.compile(
    r"(?i)name|material|mineral|phase|sample|compound|crystal$|formula|alloy|label|\bid\b|_id"
)
_TEXTUAL = re.compile(r"(?i)ref|note|comment|source|remark|doi|method")
_STATING = re.compile(
    r"(?i)unit|class|system|symmetry|lattice|structure|notation|order|type|kind|scale|factor"
)
_NO_VALUE = re.compile(r"(?i)n/?a|nan|null|none|#.*|\?|\*+|-+")
_PROSE = re.compile(r"(?i)\b(?:the|of|at|for|with|and|from|in|is|are|to|by|this|work|data|sample|phase)\b")

Line = tuple[int, list[str]]  # its number, and its cells


def read_columns(lines: Sequence[str], options: Options) -> Contents | None:
    """The table of constants or of moduli, if the text is one."""
    for place, line in enumerate(islice(lines, HEADER_LINES)):
        delimiter = max(_DELIMITERS, key=lambda d: sum(map(is_name, _cells(line, d))))
        if _is_header(_cells(line, delimiter)):
            return _by_rows(lines, place, delimiter, options)
    if not any(map(MENTION.search, islice(lines, HEADER_LINES))):
        return _of_moduli(lines, options)
    found = (_by_columns(lines, delimiter, options) for delimiter in _DELIMITERS)
    return next(filter(None, found), None)


def _of_moduli(lines: Sequence[str], options: Options) -> Contents | None:
    """A table with columns such as E and nu. It must open the text, since logs list such averages too."""
    opening = islice(
        (place for place, line in enumerate(lines) if line.strip() and not _COMMENT.match(line)), 3
    )
    for place in opening:
        for delimiter in _DELIMITERS:
            header = _cells(lines[place], delimiter)
            if engineering.are_moduli(header) and not any(is_number(cell) or "=" in cell for cell in header):
                return _by_rows(lines, place, delimiter, options)
    return None


def _is_header(cells: Sequence[str]) -> bool:
    return are_constants(cells) and not any(map(is_number, cells))


def _split(lines: Sequence[str], delimiter: str) -> Iterator[Line]:
    """The number of each line, from 1, and its cells."""
    bare = (_FOOTNOTE.sub("", ERROR_BAR.sub("", line[:20_000].split("\\\\")[0])) for line in lines)
    if delimiter == " ":
        # A unit in brackets belongs to the name before it.
        joined = (re.sub(r"(?<! ) +(?=[(\[])", "", line).lstrip("#%! ") for line in bare)
        yield from enumerate((re.split(" [#%!] ", line)[0].split() for line in joined), 1)
        return
    reader = csv.reader(bare, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from ((reader.line_num, [cell.strip() for cell in cells]) for cells in reader)
    except csv.Error as error:
        raise InputError(f"a quotation mark is not closed: {error}") from None


def _cells(line: str, delimiter: str) -> list[str]:
    return next(_split([line], delimiter))[1]


def _filled(cells: Sequence[str]) -> int:
    """The number of cells, without empty ones at the end."""
    return max((place for place, cell in enumerate(cells, 1) if cell), default=0)


def _by_rows(lines: Sequence[str], place: int, delimiter: str, options: Options) -> Contents | None:
    """The rows under each header of constants. Those under any other header are another table."""
    titles = [line[:300] for line in lines[:place] if line.strip()]
    split = [(place + number, cells) for number, cells in _split(lines[place:], delimiter) if any(cells)]
    starts = [0, *(k for k, (_, cells) in enumerate(split) if k and _is_header(cells))]
    blocks: list[Block] = []
    own, outer = titles, titles[:0]
    for start, stop in zip(starts, [*starts[1:], len(split)]):
        table = _Table(lines, split[start][1], split[start + 1 : stop], delimiter, options)
        blocks += table.blocks(split[start][0], Context(own, outer), is_last=stop == len(split))
        own, outer = table.below, titles
    return Contents(blocks, stack=True) if blocks else None


class _Table:
    """A header with the lines under it."""

    def __init__(
        self, lines: Sequence[str], header: list[str], body: list[Line], delimiter: str, options: Options
    ):
        self.lines, self.body, self.delimiter, self.options = lines, body, delimiter, options
        self.header = self._aligned(header[: _filled(header)])
        self.below: list[str] = []  # the words after the last row

    def _is_comment(self, line: int) -> bool:
        return bool(_COMMENT.match(self.lines[line - 1])) and not re.match(
            r"#\d+[,;\t]|#[A-Z]", self.lines[line - 1]
        )

    def _aligned(self, header: list[str]) -> list[str]:
        """The header with a cell for each column: a comment mark has none, and a column of labels has one."""
        rows = [
            cells for line, cells in self.body if not self._is_comment(line) and any(map(is_number, cells))
        ]
        width = (
            max(map(_filled, rows[:HEADER_LINES]), default=0)
            if self.delimiter != " "
            else _filled(next(iter(rows), []))
        )
        firsts = [cells[0] for cells in rows]
        counted = firsts in ([str(k) for k in range(len(rows))], [str(k + 1) for k in range(len(rows))])
        if _COMMENT.fullmatch(header[0]) and width < len(header) and not _TEXTUAL.search(header[-1]):
            if all(len(cells) < len(header) for cells in rows):
                return header[1:]
            raise InputError(
                f"the header's {header[0]!r} may be a comment mark or head a column, since the last column "
                "is empty: take the mark out, with its column if it has one"
            )
        if width == len(header) + 1 and (counted and len(rows) > 1 or not any(map(is_number, firsts))):
            return ["", *header] if is_name(header[0]) or counted else header
        return header

    def blocks(self, header_line: int, context: Context, *, is_last: bool) -> list[Block]:
        """A block for each row."""
        columns = chosen(self.header, header_line, self.options)
        rows: list[tuple[int, list[str], Context]] = []
        warnings: list[str] = []
        for place, (line, cells) in enumerate(self.body):
            cells, text = self._joined(cells, columns[0]), self.lines[line - 1][:300]
            values = [cells[column] for column in columns if column < len(cells) and cells[column]]
            if not self._is_comment(line) and (any(map(is_number, values)) or self._is_void(cells, values)):
                context = replace(context, own=[*context.own[-20:], *self.below]) if self.below else context
                rows.append((line, cells, context))
                self.below = []
            elif not rows and len(values) > 1 and all(units.units_in(value) for value in values):
                cells += [""] * len(self.header)
                self.header = [
                    f"{name} ({cell.strip('()[]')})" if cell else name
                    for name, cell in zip(self.header, cells)
                ]
            elif rows and self._opens_another(place):
                warnings = [f"{WARNING}left out the table from line {line}, under {quoted(text.strip())}"]
                self.below = []
                break
            else:
                self.below.append(" ".join(filter(None, cells)))
        after = self.below[:3] if is_last else []
        return [
            self._block(line, cells, columns, replace(own, after=after), warnings)
            for line, cells, own in rows
        ]

    def _joined(self, cells: list[str], first: int) -> list[str]:
        """Between spaces, a material's name may have several words."""
        while (
            self.delimiter == " "
            and first
            and len(cells) > len(self.header)
            and not any(map(is_number, cells[:2]))
        ):
            cells = [" ".join(cells[:2]), *cells[2:]]
        return cells

    def _is_void(self, cells: list[str], values: list[str]) -> bool:
        """Whether it is a material whose values are all marked as missing."""
        return len(values) > 1 and all(map(_NO_VALUE.fullmatch, values)) and any(map(str.isalnum, cells[0]))

    def _opens_another(self, place: int) -> bool:
        """Whether a line of words heads other quantities, rather than more materials."""
        words = [cell for cell in self.body[place][1] if cell.strip("#%! ")]
        following = next(
            (cells for _, cells in self.body[place + 1 : place + 4] if any(map(is_number, cells))), None
        )
        if following is None:
            return False
        if says_other_property([" ".join(words)], 6):
            return True
        if any(map(is_number, words)) or (self.delimiter == " " and _PROSE.search(" ".join(words))):
            return False
        return len(words) > 1 and len(words) >= sum(map(is_number, following))

    def _block(
        self, line: int, cells: list[str], columns: list[int], context: Context, warnings: list[str]
    ) -> Block:
        header = self.header
        others = [
            (name, cell) for k, (name, cell) in enumerate(zip(header, cells)) if cell and k not in columns
        ]
        names = [cell for name, cell in others if _NAMING.search(name) and not _STATING.search(name)]
        names += [cell for name, cell in others if not is_number(cell) and not _STATING.search(name)]
        name = names[0] if names else None
        label = f"line {line}" + (f", {quoted(name or others[0][1])}" if others else "")
        is_compliance = is_name(first := header[columns[0]]) and first.lstrip("#%! ")[0] in "Ss"
        rank = Rank.SECOND if is_compliance != bool(self.options.compliance) else Rank.BEST
        short = any(not _TEXTUAL.search(name) for name in header[len(cells) :])
        if any(cells[len(header) :]) or short or (self.delimiter == " " and len(cells) < len(header)):
            fault = f"line {line} has {len(cells)} cells, and the header {len(header)}"
            return replace(broken(label, fault, name), rank=rank)
        stated = [
            f"{key}: {cell}" for key, cell in others if _STATING.search(key) and not units.names_density(key)
        ]
        density = units.density_in(f"{key} = {cell}" for key, cell in others if units.names_density(key))
        context = replace(context, own=[*context.own, *stated], name=name, density=density)
        found = [(line, header[column], cells[column]) for column in columns]
        return Block(
            label,
            partial(build, label, found, self.lines, header, context, self.options, warnings),
            rank,
            name=name,
        )


def _by_columns(lines: Sequence[str], delimiter: str, options: Options) -> Contents | None:
    """Only where there are several columns of numbers: a single one is a plain list."""
    named = [(n, line) for n, line in enumerate(lines, 1) if MENTION.search(line) and "=" not in line]
    rows = [(n, cells) for n, line in named if (cells := _cells(line.strip("| "), delimiter))]
    rows = [(n, cells) for n, cells in rows if any(map(is_number, cells[1:]))]
    names = [cells[0] for _, cells in rows]
    if not are_constants(names) or any(is_name(cell) for _, cells in rows for cell in cells[1:]):
        return None
    rows = [rows[place] for place in chosen(names, rows[0][0], options)]
    numeric = sorted(
        {k for _, cells in rows for k, cell in enumerate(cells[:MAX_COLUMNS]) if is_number(cell)}
    )
    if len(numeric) < 2:
        return None
    others = [
        _cells(line.strip("| "), delimiter) for line in lines[: rows[-1][0] + 20] if not MENTION.search(line)
    ]
    densities = [cells for cells in others if cells and units.names_density(cells[0])]
    words = [line[:300] for line in lines[: rows[0][0] - 1] if any(map(str.isalnum, line))]
    # The header is the last line above the constants that is no quantity with a value in each column.
    while len(words) > 1 and _is_quantity(_cells(words[-1].strip("| "), delimiter), numeric):
        words.pop()
    header = _cells(words[-1].strip("| "), delimiter) if words else []
    header = [""] * (len(header) == numeric[-1]) + header  # the corner may be empty
    headed = len(header) > numeric[-1] and (delimiter != " " or len(header) == len(rows[0][1]))
    blocks = []
    for k in (k for k in numeric if not (headed and k > numeric[0] and ERRORS.search(header[k]))):
        # A column of units belongs to the names.
        found = [
            (n, " ".join([cells[0], *filter(units.units_in, cells[1:])]), cells[k] if k < len(cells) else "")
            for n, cells in rows
        ]
        name = header[k] if headed else None
        label = f"column {k + 1}" + (f", {quoted(name)}" if headed else "")
        own = [*words[:-1], header[0], f"column: {name}"] if headed else words
        density = units.density_in(f"{cells[0]} = {cells[k]}" for cells in densities if k < len(cells))
        after = [
            line[:300]
            for line in lines[rows[-1][0] : rows[-1][0] + 3]
            if not re.search(r"\d[\s,;&|]+-?\d", line)
        ]
        if delimiter == " " and len({len(cells) for _, cells in rows}) > 1:
            blocks.append(broken(label, f"from line {rows[0][0]}, the rows differ in length", name))
        else:
            context = Context(own, after=after, name=name, density=density)
            blocks.append(
                Block(label, partial(build, label, found, lines, names, context, options, []), name=name)
            )
    return Contents(blocks, stack=headed)


def _is_quantity(cells: Sequence[str], numeric: Sequence[int]) -> bool:
    values = [cells[k] for k in numeric if k < len(cells)]
    return (
        bool(cells)
        and all(map(is_number, values))
        and any("." in value for value in values)
        or units.names_density("".join(cells[:1]))
    )
