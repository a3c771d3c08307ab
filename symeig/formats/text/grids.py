"""Square and triangular matrices among the rows of a text."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from symeig.elasticity import matrices
from symeig.elasticity.matrices import Matrix
from symeig.elasticity.moduli import VOIGT_PAIRS, Pair
from symeig.errors import InputError, quoted
from symeig.formats.hints import Options
from symeig.formats.text.numerals import read_numbers
from symeig.formats.text.rows import Row

_PAIR_LABEL = re.compile(r"(?:.*[^xyz\d])?([xyz]{2}|[123]{2})\W*")


@dataclass(frozen=True)
class Grid:
    """The rows of a matrix. Among all rows, comments included, they reach from `start` to `stop`."""

    start: int
    stop: int
    rows: Sequence[Row]
    layout: str  # "full", "upper" or "lower"
    numbered: bool  # each row opens with its own number
    header: Row | None

    @property
    def cells(self) -> list[list[str]]:
        return [row.numbers[self.numbered :] for row in self.rows]

    @property
    def place(self) -> str:
        return lines_of(self.rows)

    def read(self, options: Options, order: list[Pair] | None = None) -> tuple[Matrix, list[str]]:
        """The matrix in Voigt's order, and notes. The file's order is that of its labels, else `order`."""
        size = len(self.rows)
        rows, notes = read_numbers(self.rows, self.cells, options.decimal_mark)
        matrix: Matrix = rows
        if self.layout == "lower":
            matrix = [[rows[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)]
        if self.layout == "upper":
            matrix = [[rows[min(i, j)][abs(i - j)] for j in range(size)] for i in range(size)]
        if self.layout != "full":
            notes.append(f"mirrored the {self.layout} triangle")
        down = _pairs([row.numbers[0] if self.numbered else "".join(row.labels) for row in self.rows], size)
        across = _pairs(self.header.cells, size) if self.header else None
        if down and across and down != across:
            raise InputError(f"{self.place}: the rows and the columns are labelled in different orders")
        voigt = _voigt(size)
        order = down or across or order or voigt
        if order == voigt:
            return matrix, notes
        # A triangle padded with zeros is one only in the file's own order.
        matrix, repairs = matrices.symmetric(matrix, _cell_name, options.symmetrize)
        notes += [*repairs, "reordered from " + " ".join(f"{i + 1}{j + 1}" for i, j in order)]
        return [[matrix[order.index(p)][order.index(q)] for q in voigt] for p in voigt], notes

    def is_symmetric(self) -> bool:
        """Whether it is so within what would be repaired unasked."""
        try:
            matrices.symmetric(self.read(Options())[0], _cell_name, force=False)
        except InputError:
            return False
        return True


def _cell_name(i: int, j: int) -> str:
    return f"(row {i + 1}, column {j + 1})"


def _voigt(size: int) -> list[Pair]:
    return VOIGT_PAIRS[2 if size == 3 else 3]


def _pairs(labels: Sequence[str], size: int) -> list[Pair] | None:
    """The order that labels such as XX, 23 or sigma_xy give, if they name each component once."""
    digits = [label for label in labels if len(label) == 1 and label.isdigit()]
    if size == 6 and sorted(digits) == list("123456") and digits[:3] == list("123"):
        return [_voigt(size)[int(digit) - 1] for digit in digits]
    found = filter(None, (_PAIR_LABEL.fullmatch(label[-20:].lower()) for label in labels))
    indices = [["xyz123".index(letter) % 3 for letter in match[1]] for match in found]
    pairs = [(min(both), max(both)) for both in indices]
    return pairs if sorted(pairs) == sorted(_voigt(size)) else None


def order_in(titles: Sequence[str], size: int) -> list[Pair] | None:
    """The order that the nearest line such as ``order: xx yy zz xy yz zx`` gives."""
    lists = (re.findall(r"\b(?:[xyzXYZ]{2}|[123]{2})\b", title) for title in reversed(titles))
    return next(filter(None, (_pairs(labels, size) for labels in lists)), None)


def _counts(cells: Sequence[str]) -> bool:
    """Whether the cells number rows or columns."""
    size = len(cells)
    sequences = [[str(k) for k in range(first, first + size)] for first in (0, 1)]
    return cells in [*sequences, ["1", "2", "6"]] or _pairs(cells, size) is not None


def find_grids(rows: Sequence[Row], size: int) -> Iterator[Grid]:
    """The matrices of a size, in order. Comments may stand between their rows, but other text may not."""
    for run in runs(rows):
        stretches = [len(list(group)) for _, group in groupby(len(rows[place].numbers) for place in run)]
        alike = [left for stretch in stretches for left in range(stretch, 0, -1)]
        at = 0
        while at + size <= len(run):
            grid = _grid(rows, run[at : at + size + 1], size)
            # Where more rows of the same width follow, the first may be a header.
            doubtful = grid and grid.layout == "full" and alike[at] % size
            if grid and not (doubtful and (_counts(grid.cells[0]) or not grid.is_symmetric())):
                yield grid
                at += size - 1
            at += 1


def runs(rows: Sequence[Row]) -> list[list[int]]:
    """The places of each stretch of rows with numbers."""
    places = [place for place, row in enumerate(rows) if row.cells]
    return [list(run) for numeric, run in groupby(places, lambda p: bool(rows[p].numbers)) if numeric]


def _grid(rows: Sequence[Row], places: list[int], size: int) -> Grid | None:
    window, after = [rows[place] for place in places[:size]], [rows[place] for place in places[size:]]
    layouts = {"full": [size] * size, "upper": list(range(size, 0, -1)), "lower": list(range(1, size + 1))}
    widths = [len(row.numbers) for row in window]
    numbered = max(widths) > size
    layout = next((name for name in layouts if layouts[name] == [w - numbered for w in widths]), None)
    if layout is None or (numbered and not _counts([row.numbers[0] for row in window])):
        return None
    # A triangle must not borrow its tip from a line such as "density 3355", nor be part of a larger one.
    tip, neighbour = (window[0], window[1]) if layout == "lower" else (window[-1], window[-2])
    opens = layout == "lower" and re.search(r"[\[{]", tip.text)
    if layout != "full" and tip.labels and not neighbour.labels and not opens:
        return None
    if layout == "lower" and after and len(after[0].numbers) == widths[-1] + 1:
        return None
    header = _header(rows[places[0] - 1]) if places[0] else None
    return Grid(places[0], places[size - 1] + 1, window, layout, numbered, header)


def _header(row: Row) -> Row:
    """The row, with the cells of a commented header such as ``# xx yy zz``."""
    return row if row.cells else Row(row.line, row.text, re.findall(r"\w+", row.text), [], [], None)


def lines_of(rows: Sequence[Row]) -> str:
    first, last = rows[0].line, rows[-1].line
    return f"line {first}" if first == last else f"lines {first}-{last}"


def fault_in(rows: Sequence[Row]) -> str:
    """Why some rows with numbers are no stiffness."""
    widths = [len(row.numbers) for row in rows]
    widest, fewest = max(widths), min(len(row.labels) for row in rows)
    for row in rows:
        if row.stray and len(row.numbers) < widest:
            return f"line {row.line}: {quoted(row.stray)} is not a number"
        if len(row.labels) > fewest and len(row.numbers) < widest:
            return f"line {row.line}: {quoted(row.labels[-1])} is not a number"
    wanted = "a stiffness is 6x6, or 3x3 for a sheet, in full or as a triangle"
    if len(set(widths)) == 1:
        return f"{lines_of(rows)}: a {len(rows)}x{widths[0]} matrix is no stiffness: {wanted}"
    listing = ", ".join(map(str, widths[:12])) + ", ..." * (len(widths) > 12)
    return f"{lines_of(rows)}: the rows have {listing} numbers, but {wanted}, with its zeros written out"
