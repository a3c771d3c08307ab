"""Plain text, CSV and TSV: tells which layout a file has, and offers its blocks."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symeig.errors import InputError, LimitError
from symeig.formats import statements
from symeig.formats.blocks import Block, Contents, remade
from symeig.formats.hints import Options
from symeig.formats.text import columns, engineering, indexed, matlab, pasted
from symeig.formats.text.formulas import read_formula
from symeig.formats.text.grids import Grid, fault_in, find_flat, find_grids, lines_of, runs
from symeig.formats.text.markup import plain
from symeig.formats.text.rows import Row, is_number, read_rows
from symeig.formats.text.surroundings import contents_of, titles_above, unused

MAX_LINES = 100_000

_TYPED_ROWS = re.compile(r"\s*[-+./\deE]+(?:[ ,]+[-+./\deE]+){2,5} *;[-+./\deE, ;]+\s*")  # on one line


def read_text(text: str, options: Options) -> Contents:
    """The layouts are tried from the one least likely to occur by chance."""
    if text.count("\n") + (not text.endswith("\n")) > MAX_LINES:
        raise LimitError(f"the text has more than {MAX_LINES} lines, the limit; use .npy for a long stack")
    written = text
    if _TYPED_ROWS.fullmatch(text):
        text = f"[{text.strip()}]"
    lines = matlab.joined_columns(plain(text).split("\n"))
    text = "\n".join(lines)
    if sliced := matlab.read_slices(text, options):
        return sliced
    rows = read_rows(enumerate(lines, 1))
    has_table = sum(len(row.numbers) > 2 for row in rows) > 2
    if not has_table and (formula := _formula(written, options)):
        return formula
    grids = list(find_grids(rows, 6))
    # Six materials with six constants each look like a matrix, but not like a symmetric one.
    if not any(grid.is_symmetric() for grid in grids) and (table := columns.read_columns(lines, options)):
        return table
    if grids := grids or list(find_flat(rows)):
        return contents_of(rows, grids, options)
    sheets = list(find_grids(rows, 3))
    # A sheet's unit marks its matrix, whatever else a log holds.
    if any(_has_unit_of_sheet(sheet) and sheet.is_symmetric() for sheet in sheets):
        return _of_sheets(rows, [sheet for sheet in sheets if sheet.is_symmetric()], options)
    if listed := pasted.read_pasted(text, rows, options):
        return listed
    is_sheet = bool(sheets) and not _has_leftovers(rows, sheets)
    if indexed.has_triples(rows) and not (is_sheet and all(sheet.is_symmetric() for sheet in sheets)):
        return indexed.read_triples(rows, options)
    if is_sheet and (len(sheets) == 1 or any(sheet.is_symmetric() for sheet in sheets)):
        return _of_sheets(rows, sheets, options)
    if indexed.has_four_indices(rows):
        return indexed.read_sparse(rows, options)
    if moduli := engineering.read_moduli(lines, rows, options):
        return moduli
    raise InputError(_fault(rows))


def _formula(text: str, options: Options) -> Contents | None:
    if re.search(r"(?i)(?<![a-z_])x ?10 ?\^|\bx100\b", text) and not re.search(r"[xy]_?\{?[1-9](?!\d)", text):
        return None  # a factor, and no variable
    formula = read_formula(text, options.shape, symmetrize=options.symmetrize, order=options.order)
    if formula is None:
        return None
    options.allow("a form or a formula", "shape", "order")
    return Contents([Block("the formula", lambda notes: remade(formula, [*notes, *formula.notes]))])


def _of_sheets(rows: Sequence[Row], sheets: Sequence[Grid], options: Options) -> Contents:
    for sheet in sheets:
        _check_is_no_corner(sheet, [row for row in rows[sheet.stop : sheet.stop + 9] if row.cells][:3])
    return contents_of(rows, sheets, options)


def _check_is_no_corner(sheet: Grid, below: Sequence[Row]) -> None:
    """Where zeros are dashes, dots or blanks, the corner of a 6x6 matrix looks like the matrix of a sheet."""
    six = [*sheet.rows, *below]
    if len(six) < 6 or not all(0 < sum(map(is_number, row.cells)) < 4 for row in below):
        return
    labels = {re.sub(r"\d", "", " ".join(row.labels)) for row in six}
    is_wide = all(len(row.cells) > 5 or len(re.findall("[,;&|]", row.text)) > 4 for row in six)
    if is_wide or (len(labels) == 1 and any(labels)):
        raise InputError(f"{lines_of(six)}: this may be a 6x6 matrix with gaps: write each of its zeros as 0")


def _has_unit_of_sheet(sheet: Grid) -> bool:
    return bool(sheet.header and re.search(r"N/m\b(?!\^)", sheet.header.text))


def _fault(rows: Sequence[Row]) -> str:
    """Why the largest table is no stiffness."""
    tables = [_trimmed([rows[place] for place in run]) for run in runs(rows)]
    if not tables:
        return "found no matrix, no constants such as C11 = 168, no entries such as a_{1112} = 2, and no form"
    return fault_in(max(tables, key=lambda table: sum(len(row.numbers) for row in table)))


def _trimmed(table: list[Row]) -> list[Row]:
    """Without the titles before it that happen to hold numbers."""
    while len(table) > 2 and not table[-1].labels and (table[0].labels or table[0].stray):
        if len(table[0].numbers) == len(table[1].numbers) - 1 or len(table) == 6:
            break
        table = table[1:]
    return table


def _has_leftovers(rows: Sequence[Row], sheets: Sequence[Grid]) -> bool:
    """Whether 3x3 matrices may be the remains of something larger. What is above their title is not."""
    first = sheets[0].start
    titled = any(map(statements.speaks_of_elasticity, titles_above(rows, first, max(0, first - 1))[0]))
    rest = [rows[place] for run in unused(rows, sheets) for place in run if place > first or not titled]
    bare = [row for row in rest if row.is_bare]
    wide = [row for row in rest if len(row.numbers) > 3]
    above = [row for row in rows[:first] if len(row.numbers) in (5, 6, 7)]
    return (
        len(bare) > len(sheets) or max(len(wide), len(above)) > 1 or any(len(row.numbers) > 3 for row in bare)
    )
