"""A table with a material or a step in each row, under a header that names the constants."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.blocks import Block, Contents, Rank, broken
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context
from symeig.formats.statements import says_other_property
from symeig.formats.text.headers import are_constants, build, chosen, is_name, step_name
from symeig.formats.text.markup import ERROR_BAR
from symeig.formats.text.rows import is_number

HEADER_LINES = 50  # are searched for the header

COMMENT = re.compile(r"\s*(?:[#%!]+|//)")
# A letter raised after a number, and the number before a name in "2:C11".
_FOOTNOTE = re.compile(r"(?<=\d)(?<![CcSs]\d\d)\^\{?[a-z*](?:,[a-z])*\}?(?!\w)|(?<![\w.:])\d\d?:(?=[A-Za-z])")
_BEFORE_UNIT = re.compile(r"(?<! ) +(?=[(\[])(?!\[[-\d,]+\])")  # and not before a citation
_GROUP_GAP = re.compile(r"(?<=\d)[\u00a0\u2009\u202f](?=\d{3}(?!\d))")
_NAMING = re.compile(
    r"(?i)name|material|mineral|phase|sample|compound|crystal$|formula|alloy|label|\bid\b|_id"
)
_TEXTUAL = re.compile(r"(?i)ref|note|comment|source|remark|doi|method")
_STATING = re.compile(
    r"(?i)unit|class|system|symmetry|lattice|structure|notation|order|type|kind|scale|factor"
)
_SUMMARY = re.compile(r"(?i)(?:grand )?totals?|sum|count|std\.?(?: ?dev)?|standard deviation|errors?|\u00b1")
_NO_VALUE = re.compile(r"(?i)n/?a|nan|null|none|#.*|\?|\*+|-+")
_PROSE = re.compile(r"(?i)\b(?:the|of|at|for|with|and|from|in|is|are|to|by|this|work|data|sample|phase)\b")

Line = tuple[int, list[str]]  # its number, and its cells


def is_header(cells: Sequence[str]) -> bool:
    """Whether the cells of a line name constants."""
    return are_constants(cells) and not any(map(is_number, cells))


def _split(lines: Sequence[str], delimiter: str) -> Iterator[Line]:
    """The number of each line, from 1, and its cells."""
    bare = (_FOOTNOTE.sub("", ERROR_BAR.sub("", line[:20_000].split("\\\\")[0])) for line in lines)
    if delimiter == " ":
        # A unit in brackets belongs to the name before it.
        joined = (_BEFORE_UNIT.sub("", line).lstrip("#%! ") for line in bare)
        yield from enumerate((re.split(" [#%!] ", line)[0].split() for line in joined), 1)
        return
    reader = csv.reader(bare, delimiter=delimiter, skipinitialspace=True)
    try:
        yield from (
            (reader.line_num, [_GROUP_GAP.sub("", cell.strip()) for cell in cells]) for cells in reader
        )
    except csv.Error as error:
        raise InputError(f"a quotation mark is not closed: {error}") from None


def cells_of(line: str, delimiter: str) -> list[str]:
    """The cells of one line."""
    return next(_split([line], delimiter))[1]


def _filled(cells: Sequence[str]) -> int:
    """The number of cells, without empty ones at the end."""
    return max((place for place, cell in enumerate(cells, 1) if cell), default=0)


def by_rows(lines: Sequence[str], place: int, delimiter: str, options: Options) -> Contents | None:
    """The rows under each header of constants. Those under any other header are another table."""
    titles = [line[:300] for line in lines[:place] if line.strip()]
    split = [(place + number, cells) for number, cells in _split(lines[place:], delimiter) if any(cells)]
    starts = [0, *(k for k, (_, cells) in enumerate(split) if k and is_header(cells))]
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
        self.header = self._aligned(header[: _filled(header)], len(header))
        self._counts = Counter(cell for _, cells in body for cell in set(cells))  # a name may repeat
        self.below: list[str] = []  # the words after the last row

    def _is_comment(self, line: int) -> bool:
        return bool(COMMENT.match(self.lines[line - 1])) and not re.match(
            r"#\d+[,;\t]|#[A-Z]", self.lines[line - 1]
        )

    def _aligned(self, header: list[str], written: int) -> list[str]:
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
        if COMMENT.fullmatch(header[0]) and width < len(header) and not _TEXTUAL.search(header[-1]):
            if all(len(cells) < written for cells in rows):
                return header[1:]
            raise InputError(
                f"the header's {header[0]!r} may be a comment mark or head a column, since the last column "
                "is empty: take the mark out, with its column if it has one"
            )
        if width == len(header) + 1 and (counted and len(rows) > 1 or not any(map(is_number, firsts))):
            return ["", *header] if is_name(header[0]) or counted else header
        return header

    def blocks(self, header_line: int, titles: Context, *, is_last: bool) -> list[Block]:
        """A block for each row."""
        columns = chosen(self.header, header_line, self.options)
        rows: list[tuple[int, list[str], Context]] = []
        warnings: list[str] = []
        context = titles
        for place, (line, cells) in enumerate(self.body):
            cells, text = self._joined(cells, columns[0]), self.lines[line - 1][:300]
            values = [cells[column] for column in columns if column < len(cells) and cells[column]]
            if not self._is_comment(line) and (any(map(is_number, values)) or self._is_void(cells, values)):
                if self.below:  # a heading of some rows, which takes the place of the one before
                    context = Context(
                        [*titles.own, *self.below], [*titles.outer, *(rows[0][2].own if rows else ())]
                    )
                if _SUMMARY.fullmatch(cells[0]):
                    warnings.append(
                        f"{WARNING}left out line {line}, {quoted(cells[0])}, which is no material"
                    )
                else:
                    rows.append((line, cells, context))
                self.below = []
            elif not rows and len(values) > 1 and all(units.units_in(value) for value in values):
                cells += [""] * len(self.header)
                self.header = [
                    f"{name} ({cell.strip('()[]')})" if cell else name
                    for name, cell in zip(self.header, cells)
                ]
            elif rows and self._opens_another(place):
                warnings += [f"{WARNING}left out the table from line {line}, under {quoted(text.strip())}"]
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
        name, step = names[0] if names else None, step_name(others)
        if step and (name is None or self._counts[name] > 1):
            name = f"{name}, {step}" if name else step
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
        context = replace(context, own=[*context.own, *stated], name=name)
        found = [(line, header[column], cells[column]) for column in columns]
        found += [(line, key, cell) for key, cell in others if units.names_density(key)]
        return Block(
            label,
            partial(build, label, found, self.lines, header, context, self.options, warnings),
            rank,
            name=name,
        )
