"""Excel's workbooks. Each worksheet is read as the text that it would give if saved with tabs."""

from __future__ import annotations

import io
from collections.abc import Iterator
from dataclasses import replace
from importlib import import_module
from typing import Any

from symeig.errors import InputError, LimitError, quoted
from symeig.formats.blocks import Contents, Rank
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, leans_to_compliance
from symeig.formats.statements import speaks_of_elasticity
from symeig.formats.text.layouts import read_text

MAX_CELLS = 2**21


def worksheets(content: bytes) -> dict[str, str]:
    """The text of each worksheet. A formula gives the value saved with it, and is never evaluated."""
    try:
        openpyxl = import_module("openpyxl")
    except ImportError:
        raise InputError("a workbook needs openpyxl: pip install 'symeig[xlsx]', or save it as CSV") from None
    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=saved)
        for saved in (True, False)
    )
    return {
        sheet.title: "".join(_lines(sheet, twin))
        for sheet, twin in zip(values.worksheets, formulas.worksheets)
    }


def _text(value: object, formula: object) -> str:
    if value is None:
        return "" if formula is None else "formula-without-value"
    return " ".join(str(value).replace('"', "'").split())


def _lines(sheet: Any, twin: Any) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs state them wrongly, and cells would be lost
    twin.reset_dimensions()
    count, width = 0, 0
    for values, formulas in zip(sheet.iter_rows(values_only=True), twin.iter_rows(values_only=True)):
        count, width = count + len(values) + 1, max(width, len(values))
        if count > MAX_CELLS:
            raise LimitError(f"a worksheet may have {MAX_CELLS} cells, the limit")
        cells = [_text(value, formula) for value, formula in zip(values, formulas)]
        yield "\t".join(cells + [""] * (width - len(cells))) + "\n"


def _titled(title: str, options: Options, *, alone: bool) -> Options:
    """A worksheet's title counts as a file's name does. Among several, it may name a material."""
    if speaks_of_elasticity(title):
        return replace(options, file_name=title)
    return replace(options, file_name=f"{title} {options.file_name}", material=None if alone else title)


def read_worksheets(sheets: dict[str, str], options: Options) -> Contents:
    """The blocks of all worksheets. One that holds none is named in a note."""
    sheets = {title: text for title, text in sheets.items() if text.strip()}
    found, faults = {}, {}
    for title, text in sheets.items():
        try:
            found[title] = read_text(text, _titled(title, options, alone=len(sheets) == 1))
        except InputError as error:
            faults[title] = error
    if not found:
        if not faults:
            raise InputError("the workbook is empty")
        title = max(faults, key=lambda title: sum(map(str.isdigit, sheets[title])))
        raise InputError(f"worksheet {quoted(title)}: {faults[title]}")
    blocks = []
    for title, contents in found.items():
        is_other = leans_to_compliance(Context([title])) != bool(options.compliance)
        for block in contents.blocks:
            name = block.name or _titled(title, options, alone=len(sheets) == 1).material
            rank = max(block.rank, Rank.THIRD) if is_other else block.rank
            blocks.append(
                replace(block, label=f"worksheet {quoted(title)}, {block.label}", rank=rank, name=name)
            )
    stack = all(contents.stack or len(contents.blocks) == 1 for contents in found.values())
    notes = [f"left out the worksheet {quoted(title)}: {error}" for title, error in faults.items()]
    return Contents(blocks, stack, next(iter(found.values())).refusal, notes)
