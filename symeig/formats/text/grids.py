"""Square and triangular matrices among the rows of a text. Each mark in their rows is accounted for."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from symeig.elasticity.matrices import SLIGHT, Matrix
from symeig.errors import InputError, quoted
from symeig.formats import orders
from symeig.formats.hints import Options
from symeig.formats.orders import Order
from symeig.formats.stiffnesses import is_symmetric
from symeig.formats.text.numerals import no_number, read_numbers
from symeig.formats.text.rows import Row

_FILLER = re.compile(
    r"[.\u00b7\u2022\u22c5\u2026\u22ef\u22ee\u22f1\u2500-\u257f\u239b-\u23a6*+_()<>,'\\/]+|\(?\d\d?[,)]\)?"
)
_DASHES = ("-", "--", "\u2014")
_CLOSED = re.compile(r"[\]}]|\\end")


@dataclass(frozen=True)
class Grid:
    """The rows of a matrix. Among all rows, comments included, they reach from `start` to `stop`."""

    start: int
    stop: int
    rows: Sequence[Row]
    layout: str  # "full", "upper", "lower", or "flat" for 36 numbers on any number of lines
    numbered: bool  # each row opens with its own number
    header: Row | None

    @property
    def size(self) -> int:
        """The number of rows of the matrix."""
        return 6 if self.layout == "flat" else len(self.rows)

    @property
    def cells(self) -> list[list[str]]:
        """The entries of each row, as they are written."""
        return [row.numbers[self.numbered :] for row in self.rows]

    @property
    def place(self) -> str:
        """Its lines, for a message."""
        return lines_of(self.rows)

    def read(self, options: Options) -> tuple[Matrix, list[str]]:
        """The matrix in the file's own order, and notes."""
        size = self.size
        rows, notes = read_numbers(self.rows, self._signed(), options.decimal_mark)
        if self.layout == "flat":
            values = [value for row in rows for value in row]
            return [values[k : k + 6] for k in range(0, 36, 6)], [
                *notes,
                "took 36 numbers as six rows of six",
            ]
        if self.layout == "full":
            return rows, notes
        notes.append(f"mirrored the {self.layout} triangle")
        if self.layout == "lower":
            return [[rows[max(i, j)][min(i, j)] for j in range(size)] for i in range(size)], notes
        return [[rows[min(i, j)][abs(i - j)] for j in range(size)] for i in range(size)], notes

    def _signed(self) -> list[list[str]]:
        """The cells, with signs that have come loose. Any other mark that may be part of one is refused."""
        dashes = [sum(mark in _DASHES for mark in row.marks) for row in self.rows]
        are_blanks = self.layout == "upper" and dashes == list(range(self.size))
        cells = self.cells
        for row, own, count in zip(self.rows, cells, dashes):
            odd = [mark for mark in row.marks if mark not in _DASHES and _may_be_signed(mark)]
            if odd or (row.rest and _continues(row) and not _CLOSED.search(row.text)):
                raise InputError(no_number(row.line, odd[0] if odd else " ".join(row.rest[:2])))
            if count and not are_blanks and not re.match(r"\s*-\s*(?:-\s*)?\[", row.text):  # as YAML lists
                if count > 1 or all(dashes) or not re.search(rf"- +{re.escape(own[0])}", row.text):
                    raise InputError(
                        f"line {row.line}: the dash may be a minus sign or none: join or remove it"
                    )
                own[0] = f"-{own[0]}"
        return cells

    def labels(self) -> Order | None:
        """The order that the labels of the rows and of the columns give."""
        sides = [[row.numbers[0] if self.numbered else "".join(row.labels) for row in self.rows]]
        if self.rows[0].line != self.rows[1 % len(self.rows)].line:
            sides += [[row.stray or "" for row in self.rows], [row.comment.strip() for row in self.rows]]
        for side in sides if self.layout != "flat" else []:
            named = len(orders.components(side)) == self.size or [s.lower() for s in side] == list("xyz")
            if named and not orders.of_labels(side, self.size) and not _are_constants(side):
                raise InputError(
                    f"{self.place}: the rows are labelled {quoted(' '.join(side))}, but those of a "
                    f"{self.size}x{self.size} stiffness are {orders.written(orders.voigt(self.size))}, in "
                    "some order"
                )
        sides += [self.header.cells] if self.header and not _are_constants(self.header.cells) else []
        found = set(filter(None, (orders.of_labels(side, self.size) for side in sides)))
        if len(found) > 1:
            raise InputError(f"{self.place}: the rows and the columns are labelled in different orders")
        if self.size == 3 and self.header and orders.of_labels(self.header.cells, 6):
            raise InputError(f"{self.place}: the header has six components, but only three rows follow")
        return found.pop() if found else None

    def is_symmetric(self) -> bool:
        """Whether it is so within what would be repaired unasked."""
        if self.layout == "full" and _is_plainly_skew(self.cells):
            return False
        try:
            return is_symmetric(self.read(Options())[0])
        except InputError:
            return False


def _is_plainly_skew(cells: Sequence[Sequence[str]]) -> bool:
    """A quick test in floats, since a log may have a long table whose every six rows are tried."""
    try:
        values = [[abs(float(cell)) for cell in row] for row in cells]  # a sign may have come loose
    except ValueError:
        return False
    pairs = [(row[j], values[j][i]) for i, row in enumerate(values) for j in range(i)]
    is_triangle = not all(map(any, zip(*pairs)))
    return not is_triangle and max(abs(a - b) for a, b in pairs) > 2 * SLIGHT * max(map(max, values))


def _may_be_signed(mark: str) -> bool:
    """Whether a cell without letters may be a sign or a damaged number, rather than a label or a filler."""
    return not _FILLER.fullmatch(mark) and (len(mark) < 3 or any(map(str.isdigit, mark)))


def _continues(row: Row) -> bool:
    """Whether what follows a row's numbers may belong to them, as a damaged number or a factor does."""
    first, *others = row.rest
    is_word = first[0].isalpha() and first not in ("x", "X", "e", "E", "i", "j")
    if is_word or re.fullmatch(r"\(\d\d?(?:\.\d\d?)?[a-z]?\)", first):  # the number of an equation
        return False
    return any(map(str.isdigit, first + "".join(others[:1]))) and not orders.components([first])


def _are_constants(labels: Sequence[str]) -> bool:
    """C11, C21, C31 name the first entries of rows, and no components."""
    return any(re.match(r"\W*[Cc]_?\{?\d\d", label) for label in labels) and not orders.of_labels(labels, 6)


def counts(cells: Sequence[str]) -> bool:
    """Whether the cells number rows or columns."""
    size = len(cells)
    sequences = [[str(k) for k in range(first, first + size)] for first in (0, 1)]
    return cells in [*sequences, ["1", "2", "6"]] or orders.of_labels(cells, size) is not None


def find_grids(rows: Sequence[Row], size: int) -> Iterator[Grid]:
    """The matrices of a size, in order. Comments may stand between their rows, but other text may not."""
    for run in runs(rows):
        stretches = [len(list(group)) for _, group in groupby(len(rows[place].numbers) for place in run)]
        spare = [(left % size, whole % size) for whole in stretches for left in range(whole, 0, -1)]
        at = 0
        while at + size <= len(run):
            grid = _grid(rows, run[at : at + size + 1], size)
            # Among more or fewer rows of one width than make matrices, only symmetry shows where one starts.
            if grid and grid.layout == "full" and not grid.is_symmetric():
                after_header = at > 0 and not spare[at][0] and counts(rows[run[at - 1]].numbers)
                grid = None if (spare[at][1] and not after_header) or counts(grid.cells[0]) else grid
            elif grid and grid.layout == "full" and spare[at][0] and counts(grid.cells[0]):
                grid = None
            if grid:
                yield grid
                at += size - 1
            at += 1


def find_flat(rows: Sequence[Row]) -> Iterator[Grid]:
    """The symmetric matrices that are written as 36 numbers on one line, or wrapped at any width."""
    for run in runs(rows):
        groups = [[place] for place in run if len(rows[place].numbers) == 36]
        start = max((k for k, place in enumerate(run[:3]) if rows[place].labels), default=0)
        start += bool(rows[run[start]].labels and rows[run[start]].rest)  # a title that holds a number
        for own in (run[start:], run[start + 1 :]):
            own = [*own[:1], *(place for place in own[1:] if not rows[place].labels)]
            groups += [own] if not groups and sum(len(rows[place].numbers) for place in own) == 36 else []
        for group in groups:
            grid = Grid(group[0], group[-1] + 1, [rows[place] for place in group], "flat", False, None)
            if grid.is_symmetric():
                yield grid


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
    if layout is None or (numbered and not counts([row.numbers[0] for row in window])):
        return None
    # A triangle must not borrow its tip from a line such as "density 3355", nor be part of a larger one.
    tip, neighbour = (window[0], window[1]) if layout == "lower" else (window[-1], window[-2])
    opens = layout == "lower" and re.search(r"[\[{]", tip.text)
    if layout != "full" and tip.labels and not neighbour.labels and not opens:
        return None
    labels = ["".join(row.labels) for row in window if row.labels]
    if layout != "full" and size == 3 and len(set(labels)) < len(labels):
        return None
    before = rows[places[0] - 1] if places[0] else None
    if layout == "lower" and after and len(after[0].numbers) == widths[-1] + 1:
        return None
    if layout == "upper" and before and before.is_bare and len(before.numbers) == widths[0] + 1:
        return None
    return Grid(places[0], places[size - 1] + 1, window, layout, numbered, before and _header(before))


def _header(row: Row) -> Row:
    """The row, with the cells of a commented header such as ``# xx yy zz``."""
    return row if row.cells else replace(row, cells=re.findall(r"\w+", row.text))


def lines_of(rows: Sequence[Row]) -> str:
    """The lines of some rows, for a message."""
    first, last = rows[0].line, rows[-1].line
    return f"line {first}" if first == last else f"lines {first}-{last}"


def fault_in(rows: Sequence[Row]) -> str:
    """Why some rows with numbers are no stiffness."""
    widths = [len(row.numbers) for row in rows]
    widest, fewest = max(widths), min(len(row.labels) for row in rows)
    for row in rows:
        odd = [cell for cell in row.cells if "***" in cell]
        odd += [mark for mark in row.marks if any(map(str.isdigit, mark)) and not _FILLER.fullmatch(mark)]
        if len(row.numbers) < widest or len(set(widths)) == 1:
            odd += [*row.rest[:1], *row.labels[-1:] * (len(row.labels) > fewest)]
        if odd and (len(set(widths)) > 1 or any(map(str.isdigit, odd[0])) or "***" in odd[0]):
            return no_number(row.line, odd[0])
    wanted = "a stiffness is 6x6, or 3x3 for a sheet, in full or as a triangle"
    if sum(widths) == 21 and len(set(widths[:-1])) <= 1:
        return (
            f"{lines_of(rows)}: 21 numbers may be a triangle by rows or by columns: break them into its rows"
        )
    if len(set(widths)) == 1:
        if len(rows) == widest == 6:
            return (
                f"{lines_of(rows)}: the first row only counts the columns, and a row of the matrix is missing"
            )
        if sorted([len(rows), widest]) == [3, 6]:
            wanted = f"it has the shape of a piezoelectric tensor, and {wanted}"
        return f"{lines_of(rows)}: a {len(rows)}x{widest} matrix is no stiffness: {wanted}"
    listing = ", ".join(map(str, widths[:12])) + ", ..." * (len(widths) > 12)
    cut = "the file is cut short: " * (rows[-1].is_open and len(set(widths[:-1])) == 1)
    return f"{lines_of(rows)}: {cut}the rows have {listing} numbers, but {wanted}, with its zeros written out"
