"""The constants that LAMMPS's elastic scripts print. The log also echoes the script, which is left out."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import partial

from symeig.errors import InputError, LimitError
from symeig.formats.blocks import MAX_STACK, AnyTensor, Block, Contents
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.text import constants
from symeig.formats.text.listings import Entry
from symeig.formats.text.markup import plain
from symeig.formats.text.values import read_values, value_at
from symeig.formats.units import units_in

BANNER = re.compile(r"(?m)^LAMMPS \(\d")
SIGN = re.compile(
    r"(?m)^LAMMPS \(\d|^[ \t]*(?:variable[ \t]+C\d\d\w*[ \t]+equal|print[ \t]+\"[^\n\"]*\bC\d\d)"
)
PRINTED = re.compile(r"(?m)^[ \t]*(?:Elastic Constant )?C([1-6])([1-6])(?:all)?[ \t]*=[ \t]*(.*)")

Run = dict[tuple[int, int], tuple[int, str]]  # for each constant, its line and its value


def read_lammps(lines: Iterable[str], options: Options) -> Contents:
    """A block for each time that the constants are printed."""
    options.allow("a log of LAMMPS, which says what it holds", "factor")
    runs: list[Run] = []
    for number, line in enumerate(lines, 1):
        if "=" in line and (found := PRINTED.match(" ".join(plain(line[:300]).split()))):
            index = int(found[1]), int(found[2])
            if not runs or index in runs[-1]:
                runs.append({})
            runs[-1][index] = number, found[3]
            if len(runs) > MAX_STACK:
                raise LimitError(f"the log has more than {MAX_STACK} blocks, the limit")
    if not runs:
        raise InputError(
            "the log of LAMMPS has no lines such as 'Elastic Constant C11all = ...': the run may be "
            "unfinished"
        )
    return Contents([_block(run, options) for run in runs], stack=True)


def _block(run: Run, options: Options) -> Block:
    label = f"the constants from line {min(run.values())[0]}"
    return Block(label, partial(_build, label, run, options), content=tuple(text for _, text in run.values()))


def _build(label: str, run: Run, options: Options, notes: list[str]) -> AnyTensor:
    rows = [value_at(text + "\n", 0, len(text), line) for line, text in run.values()]
    last, line = rows[-1], rows[-1].line
    # The scripts print all of the twelve constants that couple shears, or none.
    couplings = {frozenset(index) for index in run if max(index) > 3 and index[0] != index[1]}
    if 0 < len(couplings) < 12 or (units_in(rows[0].comment) and not units_in(last.comment)):
        raise InputError(f"line {line}: the log is cut short or has lost a line: it has {len(run)} constants")
    values, steps, unit = read_values(rows, [""] * len(rows), options)
    entries = [Entry(row.line, index, value) for row, index, value in zip(rows, run, values)]
    meaning = Meaning(Context([unit], letter="C"), options)
    return constants.from_constants(entries, meaning, [*(notes or [f"took {label}"]), *steps])
