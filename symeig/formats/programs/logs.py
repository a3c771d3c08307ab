"""The stiffness in the output of VASP or CASTEP, which may be far too large to hold."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from symeig.elasticity.matrices import mapped
from symeig.errors import InputError, LimitError, quoted
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.orders import VASP
from symeig.formats.statements import statement
from symeig.formats.stiffnesses import stiffness
from symeig.formats.text.grids import fault_in, find_grids, runs
from symeig.formats.text.markup import plain
from symeig.formats.text.rows import read_rows

MAX_BLOCKS = 10_000
EXCERPT_LINES = 12  # that are not blank: a header, rules and six rows

HEADING = re.compile(
    r"ELASTIC MODULI[A-Z\s]{0,60}\(kBar\)|Elastic Constants Tensor[^\n(]{0,40}\(|"
    r"BEGIN\s+(?:Elastic Constants|Compliance Matrix|Relaxed Ion Contribution)"
)
# Materials Studio's title is common in short files too, which the reader of plain text serves better.
_ANY_HEADING = re.compile(rf"{HEADING.pattern}|Elastic Stiffness Constants")
VASP_BANNER = re.compile(r"^ {0,9}vasp\.\d", re.MULTILINE)
_PART = re.compile(r"contr|frozen|clamped", re.IGNORECASE)
_LINE_NUMBER = re.compile(r"^\S*?\d+[-:](?= |$)")  # as grep -n prints it

Excerpt = list[tuple[int, str]]


def is_log(head: str, name: str) -> bool:
    """Whether a long file, to judge by its start and its name, should be streamed."""
    return bool(
        VASP_BANNER.search(head) or HEADING.search(head) or re.search("OUTCAR|(?i:castep)", name + head)
    )


def read_log(lines: Iterable[str], options: Options) -> Contents:
    """A block for each heading."""
    options.allow("the output of VASP or CASTEP, which says what it holds", "factor")
    excerpts = _excerpts(lines)
    if not excerpts:
        raise InputError(
            "the log holds no elastic constants. The run may be unfinished; VASP writes them "
            "with IBRION = 6 and ISIF = 3, and CASTEP with the task Elastic"
        )
    headings = [" ".join(excerpt[0][1].split())[:100] for excerpt in excerpts]
    has_parts = any(map(_PART.search, headings))
    blocks = [
        Block(
            f"{heading}, line {excerpt[0][0]}",
            partial(_build, heading, excerpt, options),
            _rank(heading, has_parts),
            tuple(text for _, text in excerpt[:9] if text),
        )
        for heading, excerpt in zip(headings, excerpts)
    ]
    ionic = all(re.search("(?i)contr", heading) for heading in headings)
    what = "the ionic contribution, which is no stiffness" if ionic else "parts of the stiffness"
    return Contents(blocks, refusal=f"there is no total (TOTAL ELASTIC MODULI in VASP), only {what}")


def _excerpts(lines: Iterable[str]) -> list[Excerpt]:
    """Each heading with the lines that follow it."""
    excerpts: list[Excerpt] = []
    wanted = number = 0
    for number, line in enumerate(lines, 1):
        if ("ELASTIC" in line or "Elastic" in line or "BEGIN" in line) and _ANY_HEADING.search(line):
            if len(excerpts) == MAX_BLOCKS:
                raise LimitError(f"the log has more than {MAX_BLOCKS} blocks, the limit")
            excerpts.append([(number, line[:1000])])
            wanted = EXCERPT_LINES
        elif wanted and line.strip():
            excerpts[-1].append((number, line[:1000]))
            wanted -= 1
    for excerpt in excerpts:
        if excerpt[-1][0] < number:  # its last line is whole
            excerpt.append((excerpt[-1][0] + 1, ""))
    return excerpts


def _rank(heading: str, has_parts: bool) -> Rank:
    if _PART.search(heading):
        return Rank.ON_REQUEST
    if "ELASTIC" not in heading:
        return Rank.SECOND if "Compliance" in heading else Rank.BEST
    if "TOTAL" in heading:
        return Rank.BEST
    # VASP's other blocks hold the ions still. Beside an ionic part they are known not to be the whole.
    return Rank.ON_REQUEST if has_parts else Rank.SECOND if "SYMMETRIZED" in heading else Rank.THIRD


def _build(heading: str, excerpt: Excerpt, options: Options, notes: list[str]) -> AnyTensor:
    vasp = "ELASTIC" in heading
    prefix = _LINE_NUMBER if _LINE_NUMBER.match(excerpt[0][1]) else "^"
    rows = read_rows([(number, plain(re.sub(prefix, "", line))) for number, line in excerpt[1:]])
    grid = next(find_grids(rows, 6), None)
    tables = [[rows[place] for place in run] for run in runs(rows)]
    if grid is None or not any(row is grid.rows[0] for row in tables[0]):
        raise InputError(fault_in(tables[0]) if tables else f"line {excerpt[0][0]}: no numbers follow")
    matrix, steps = grid.read(options)
    notes = [*(notes or [f"took {heading}, line {excerpt[0][0]}"]), *steps]
    context = Context(
        [heading, *(row.text for row in rows[: grid.start] if not row.is_bare)], labels=grid.labels()
    )
    if vasp:
        for title in context.own:
            said = statement(HEADING.sub("", title))
            if any(u.name.lower() != "kbar" for u in said.units) or (
                not context.labels and (said.notations or said.order not in (None, VASP))
            ):
                raise InputError(
                    f"{quoted(title, 70)} is not as VASP writes it: if the numbers have been converted or "
                    "reordered, take out VASP's heading"
                )
        if "TOTAL" not in heading and not _PART.search(heading):
            notes.append(f"{WARNING}this is not the TOTAL block: it leaves out the relaxation of the ions")
        matrix, context = (
            mapped(lambda value: value / 10, matrix),
            Context(["GPa"], labels=context.labels or VASP),
        )
        notes.append("converted from kBar")
    return stiffness(matrix, Meaning(context, replace(options, compliance=None)), notes)
