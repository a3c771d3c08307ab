"""Plain text, CSV and TSV: tells which layout a file has, and offers its blocks."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from symeig.errors import InputError, LimitError, quoted
from symeig.formats import titles
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank, broken
from symeig.formats.hints import Options
from symeig.formats.text import columns, indexed, matlab, multipliers, pasted
from symeig.formats.text.grids import Grid, fault_in, find_grids, lines_of, order_in, runs
from symeig.formats.text.markup import plain
from symeig.formats.text.rows import Row, read_rows

MAX_LINES = 100_000


def read_text(text: str, options: Options, *, is_tns: bool) -> Contents:
    """The layouts are tried from the one least likely to occur by chance."""
    if text.count("\n") > MAX_LINES:
        raise LimitError(f"the text has more than {MAX_LINES} lines, the limit; use .npy for a long stack")
    lines = matlab.joined_columns(plain(text).split("\n"))
    text = "\n".join(lines)
    if sliced := matlab.read_slices(text, options):
        return sliced
    rows = read_rows(enumerate(lines, 1))
    if is_tns:
        return indexed.read_sparse(rows, options)
    grids = list(find_grids(rows, 6))
    # Six materials with six constants each look like a matrix, but not like a symmetric one.
    if not any(grid.is_symmetric() for grid in grids) and (table := columns.read_columns(lines, options)):
        return table
    if grids:
        return _contents(rows, grids, options)
    sheets = list(find_grids(rows, 3))
    # A sheet's unit marks its matrix, whatever else a log holds.
    if any(
        sheet.header and re.search(r"N/m\b(?!\^)", sheet.header.text) and sheet.is_symmetric()
        for sheet in sheets
    ):
        return _contents(rows, [sheet for sheet in sheets if sheet.is_symmetric()], options)
    if listed := pasted.read_pasted(text, options):
        return listed
    is_sheet = bool(sheets) and not _has_leftovers(rows, sheets)
    if indexed.has_triples(rows) and not (is_sheet and all(sheet.is_symmetric() for sheet in sheets)):
        return indexed.read_triples(rows, options)
    if is_sheet and (len(sheets) == 1 or any(sheet.is_symmetric() for sheet in sheets)):
        return _contents(rows, sheets, options)
    if indexed.has_four_indices(rows):
        return indexed.read_sparse(rows, options)
    tables = [_trimmed([rows[place] for place in run]) for run in runs(rows)]
    if not tables:
        raise InputError("found no matrix and no entries such as a_{1112} = 2")
    raise InputError(fault_in(max(tables, key=lambda table: sum(len(row.numbers) for row in table))))


def _trimmed(table: list[Row]) -> list[Row]:
    """Without the titles before it that happen to hold numbers."""
    while len(table) > 2 and not table[-1].labels and (table[0].labels or table[0].stray):
        if len(table[0].numbers) == len(table[1].numbers) - 1 or len(table) == 6:
            break
        table = table[1:]
    return table


def _unused(rows: Sequence[Row], grids: Sequence[Grid]) -> list[list[int]]:
    """For each stretch of numbers, the places of its rows that belong to no matrix."""
    used = {id(row) for grid in grids for row in grid.rows}
    return [[place for place in run if id(rows[place]) not in used] for run in runs(rows)]


def _has_leftovers(rows: Sequence[Row], sheets: Sequence[Grid]) -> bool:
    """Whether 3x3 matrices may be the remains of something larger."""
    rest = [rows[place] for run in _unused(rows, sheets) for place in run]
    bare = [row for row in rest if not row.labels and not row.stray]
    wide = [row for row in rest if len(row.numbers) > 3]
    return len(bare) > len(sheets) or len(wide) > 1 or any(len(row.numbers) > 3 for row in bare)


def _contents(rows: Sequence[Row], grids: Sequence[Grid], options: Options) -> Contents:
    blocks, end = {}, 0
    opening: list[str] = []  # what stands above the first matrix holds for all, unless a later title differs
    for grid in grids:
        above = rows[max(end, grid.start - titles.TITLE_LINES) : grid.start]
        words = [row.text for row in above if row.labels or row.stray or not row.numbers]
        label = f"{grid.place}, under {quoted(titles.most_telling(words), 60)}" if words else grid.place
        rank = _rank(grid, opening + words, words, options, alone=len(grids) == 1)
        factor = _factor(rows, grid)
        build = partial(_build, grid, opening + words, factor, options)
        blocks[grid.start] = Block(label, build, rank, (factor, *map(tuple, grid.cells)))
        opening, end = opening if end else words, grid.stop
    # A damaged matrix beside a sound one must not let that one pass for the only reading.
    for run in _unused(rows, grids):
        table = [rows[place] for place in run]
        if 5 <= len(table) <= 7 and sum(len(row.numbers) in (5, 6) for row in table) >= 4:
            blocks[run[0]] = broken(lines_of(table), fault_in(table))
    return Contents(
        [blocks[place] for place in sorted(blocks)],
        refusal="the title names no stiffness, or only a part of one",
    )


def _factor(rows: Sequence[Row], grid: Grid) -> Fraction:
    """From the line of the first row and the one before, and from that of the last row and the one after."""
    first, last, stop = grid.rows[0], grid.rows[-1], grid.stop
    before = [row.text for row in rows[max(0, grid.start - 3) : grid.start] if row.line < first.line]
    after = [row.text for row in rows[stop : stop + 3] if row.line > last.line]
    return multipliers.factor_in([*before[-1:], first.text], " ".join([last.text, *after[:1]]))


def _rank(grid: Grid, words: list[str], own: list[str], options: Options, alone: bool) -> Rank:
    """`own` are those of the `words` that stand between this matrix and the one before."""
    if titles.says_ionic_part(own) or (len(grid.rows) == 3 and titles.says_other_property(words)):
        return Rank.ON_REQUEST
    if not alone and titles.says_compliance(words) != bool(options.compliance):
        return Rank.THIRD
    return Rank.SECOND if titles.says_clamped_ions(own) else Rank.BEST


def _build(grid: Grid, words: list[str], factor: Fraction, options: Options, notes: list[str]) -> AnyTensor:
    matrix, steps = grid.read(options, order_in(words, len(grid.rows)))
    matrix, scaling = multipliers.scaled(matrix, factor)
    words = [*words, " ".join(grid.rows[0].labels), *filter(None, [grid.rows[-1].stray])]
    notes = [*(notes or [f"took {grid.place}"]), *steps, *scaling]
    return titles.stiffness(matrix, words, options, notes, is_scaled=factor != 1)
