"""The matrices of a text as blocks, each with all that stands above, beside and below it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations

from symeig.elasticity.matrices import Matrix, cells, magnitude
from symeig.errors import InputError, quoted
from symeig.formats import statements
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank, broken
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context, Meaning, leans_to_compliance
from symeig.formats.stiffnesses import stiffness
from symeig.formats.text import multipliers
from symeig.formats.text.grids import Grid, counts, fault_in, lines_of, runs
from symeig.formats.text.rows import Row
from symeig.formats.units import density_in

TITLE_LINES = 12  # above a block are its own
HEADING_LINES = 200  # of unbroken text above those hold for the whole file
CAPTION_LINES = 3  # below the last block

_QUANTITY = re.compile(
    r"(?i)^\W*(?!units?\b|order|notation|scale|factor)\w[^=:]*[=:]\s*[-+.\d\[]|[:=]\s*$|eigen|follow|below"
)


def _is_words(row: Row) -> bool:
    return not row.is_bare or bool(row.comment) or bool(row.marks)


def _is_table(row: Row) -> bool:
    return len(row.numbers) > 2 and not counts(row.numbers)


def titles_above(rows: Sequence[Row], start: int, end: int = 0) -> tuple[list[str], list[str]]:
    """The own titles of the block at `start`, and the text above those. The block before stops at `end`."""
    first = max(end, start - TITLE_LINES)
    top = first
    while top > max(end, first - HEADING_LINES) and not _is_table(rows[top - 1]):
        top -= 1
    own, outer = (
        [row.text for row in part if _is_words(row)] for part in (rows[first:start], rows[top:first])
    )
    return own, [] if any(map(_is_table, rows[first:start])) and top else outer


def caption_below(rows: Sequence[Row], stop: int) -> list[str]:
    """The lines after a block that may be about it, the nearest last. A heading of more numbers is not."""
    if any(map(_is_table, rows[stop : stop + TITLE_LINES])):
        return []
    lines = [row.text for row in rows[stop : stop + CAPTION_LINES] if _is_words(row)]
    return [line for line in reversed(lines) if not _QUANTITY.search(line)]


def unused(rows: Sequence[Row], grids: Sequence[Grid]) -> list[list[int]]:
    """For each stretch of numbers, the places of its rows that belong to no matrix."""
    used = {id(row) for grid in grids for row in grid.rows}
    return [[place for place in run if id(rows[place]) not in used] for run in runs(rows)]


def contents_of(rows: Sequence[Row], grids: Sequence[Grid], options: Options) -> Contents:
    """The blocks of the matrices, and of any damaged one beside them."""
    contexts: list[Context] = []
    opening: list[str] = []  # what stands above the first matrix holds for all, unless a later title differs
    for end, grid in zip([0, *(grid.stop for grid in grids)], grids):
        own, outer = titles_above(rows, grid.start, end)
        after = caption_below(rows, grid.stop) if grid is grids[-1] else []
        contexts.append(Context([*own, *_lead(grid)], [*opening, *outer], [*after, *_beside(rows, grid)]))
        opening = opening if end else [*outer, *own]
    ranks = [_rank(grid, context, options, len(grids) == 1) for grid, context in zip(grids, contexts)]
    # Among several materials, a density cannot be told to belong to the one above or the one below.
    density = density_in(row.text for row in rows) if ranks.count(min(ranks)) == 1 else None
    blocks, taken = {}, {id(row) for grid in grids for row in grid.rows}
    for grid, context, rank in zip(grids, contexts, ranks):
        words = context.own
        label = f"{grid.place}, under {quoted(statements.most_telling(words), 60)}" if words else grid.place
        build = partial(_build, rows, grid, taken, replace(context, density=density), options)
        content = (multipliers.factor_in(*_ends(rows, grid)), *map(tuple, grid.cells))
        blocks[grid.start] = Block(label, build, rank, content, Meaning(context, options).name)
    # A damaged matrix beside a sound one must not let that one pass for the only reading.
    for run in unused(rows, grids):
        table = [rows[place] for place in run]
        wide = sum(len(row.numbers) in (5, 6) for row in table)
        if (5 <= len(table) <= 7 and wide >= 4) or (
            wide and table[-1] is rows[-1] and _is_titled(rows, run[0])
        ):
            end = max((grid.stop for grid in grids if grid.stop <= run[0]), default=0)
            is_compliance = leans_to_compliance(Context(titles_above(rows, run[0], end)[0]))
            rank = Rank.THIRD if is_compliance != bool(options.compliance) else Rank.BEST
            blocks[run[0]] = replace(broken(lines_of(table), fault_in(table)), rank=rank)
    return Contents(
        [blocks[place] for place in sorted(blocks)],
        refusal="the title names no stiffness, or only a part of one",
    )


def _is_titled(rows: Sequence[Row], start: int) -> bool:
    return any(
        statements.speaks_of_elasticity(row.text) for row in rows[max(0, start - 2) : start] if _is_words(row)
    )


def _lead(grid: Grid) -> list[str]:
    """What stands before the first number on its line, or halfway down, unless every row has its like."""
    labelled = [row for row in grid.rows if row.labels]
    if len(labelled) == 1 and labelled[0].line != grid.rows[0].line:
        return [re.split(r"(?<=[\s,;=])[-+]?\.?\d", labelled[0].text)[0][:200]]
    first, second = grid.rows[0], grid.rows[min(1, len(grid.rows) - 1)]
    if not first.labels or (second.labels and second is not first):
        return []
    return [re.split(r"[\[{](?=\s*[-+.\d\[{])|\\begin", first.text)[0].removesuffix("np.array(")[:200]]


def _beside(rows: Sequence[Row], grid: Grid) -> list[str]:
    """The words after the rows' numbers, their comments, and comments between the rows."""
    between = [row.text for row in rows[grid.start : grid.stop] if not row.numbers]
    ends = [" ".join(row.rest) for row in grid.rows]
    if closed := re.search(r".*((?:\]|\\end\{\w+\}).*)", grid.rows[-1].text):
        ends[-1] = closed[1]
    return list(filter(None, [*between, *ends, *(row.comment for row in grid.rows)]))


def _ends(rows: Sequence[Row], grid: Grid) -> tuple[str, str]:
    first, last = grid.rows[0], grid.rows[-1]
    above = [row.text for row in rows[max(0, grid.start - 3) : grid.start] if row.line < first.line]
    below = [row.text for row in rows[grid.stop : grid.stop + 3] if row.line > last.line]
    return multipliers.ends("".join(above[-1:]), first.text, last.text, "".join(below[:1]))


def _rank(grid: Grid, context: Context, options: Options, alone: bool) -> Rank:
    titles = context.own or context.outer
    if statements.says_ionic_part(context.own) or statements.says_other_property(titles, grid.size):
        return Rank.ON_REQUEST
    if not alone and leans_to_compliance(context) != bool(options.compliance):
        return Rank.THIRD
    return Rank.SECOND if statements.says_clamped_ions(context.own) else Rank.BEST


def _neighbours(rows: Sequence[Row], grid: Grid, taken: set[int], matrix: Matrix) -> list[str]:
    """What is said of bare numbers on the line before the matrix or after it."""
    # Where both triangles are written, their agreement shows which rows belong to the matrix.
    pairs = list(combinations(range(grid.size), 2))
    is_triangle = any(matrix[i][j] for i, j in pairs) != any(matrix[j][i] for i, j in pairs)
    is_checked = grid.layout == "full" and not is_triangle
    notes = []
    for place, edge in ((grid.start - 1, grid.rows[0]), (grid.stop, grid.rows[-1])):
        row = rows[place] if 0 <= place < len(rows) else edge
        if id(row) in taken or not row.is_bare or abs(row.line - edge.line) > 1 or counts(row.numbers):
            continue
        above = rows[place - 1].text if place else ""
        if place < grid.start and (_is_cell(row) or density_in([above, row.text])):
            notes.append(f"left out line {row.line}, as the {'cell' if _is_cell(row) else 'density'}")
        elif grid.size == 3 and len(row.numbers) >= 3:
            raise InputError(fault_in(sorted([row, *grid.rows], key=lambda row: row.line)))
        elif not is_checked and _could_replace(row, edge, matrix):
            raise InputError(
                f"line {row.line} or line {edge.line} may be the matrix's: take the other out, or set it "
                "apart by a blank line"
            )
        else:
            notes.append(f"{WARNING}line {row.line}, {quoted(row.text)}, touches the matrix but was left out")
    return notes


def _could_replace(row: Row, edge: Row, matrix: Matrix) -> bool:
    """Whether a row is as like the matrix's as that at its edge. Zeros are not, nor is a density of 3355."""
    if len(row.numbers) != len(edge.numbers) or row.numbers == edge.numbers:
        return False
    if len(row.numbers) > 1:
        return any(re.search("[1-9]", cell) for cell in row.numbers)
    own, other = (re.split("[.,]", one.numbers[0] + ".") for one in (row, edge))
    digits = (
        len(str(int(max(magnitude(value) for value in cells(matrix) if value)))) if any(cells(matrix)) else 1
    )
    return len(own[1]) == len(other[1]) and len(own[0].lstrip("-")) <= digits


def _is_cell(row: Row) -> bool:
    """Three lengths and three angles, as the files of MTEX have them."""
    plain = [float(cell) for cell in row.numbers if re.fullmatch(r"[\d]*\.?\d+\.?", cell.rstrip("."))]
    return len(plain) == 6 and all(plain[:3]) and all(40 <= angle <= 140 for angle in plain[3:])


def later_changes(name: str, below: Sequence[Row]) -> list[str]:
    """A warning if a script goes on to change the array of this name."""
    change = re.compile(rf"{name}\s*(?:[-+*/]=|[(\[].*[)\]]\s*[-+*/]?=|=.*\b{name}\b)")
    later = (row for row in below[:TITLE_LINES] if change.match(row.text))
    return [
        f"{WARNING}line {row.line}, {quoted(row.text)}, changes the numbers and was not followed"
        for row in later
    ]


def _build(
    rows: Sequence[Row], grid: Grid, taken: set[int], context: Context, options: Options, notes: list[str]
) -> AnyTensor:
    matrix, steps = grid.read(options)
    (head, tail), factor = _ends(rows, grid), Fraction(1)
    if options.factor is None:
        multipliers.check_no_arithmetic(head, tail, grid.place, ", or say --factor")
        factor = multipliers.factor_in(head, tail)
    matrix, scaling = multipliers.scaled(matrix, factor)
    displayed = multipliers.ALONE.match(head.removesuffix("[")) or "\\" in head + tail
    # The factor of a script is applied here, and must not count again as that of a title.
    own, below = (list(map(multipliers.without_factor, lines)) for lines in (context.own, context.after))
    context = replace(
        context, own=own, after=below, labels=grid.labels(), rescaled=factor != 1 and not displayed
    )
    steps += _neighbours(rows, grid, taken, matrix)
    if named := re.match(r"\s*([A-Za-z_]\w*)\s*=", "".join(context.own[-1:])):
        steps += later_changes(named[1], rows[grid.stop : grid.stop + TITLE_LINES])
    return stiffness(
        matrix, Meaning(context, options), [*(notes or [f"took {grid.place}"]), *steps, *scaling]
    )
