"""Entries as a paper prints them, such as ``a_{1112} = a_{1211} = 2`` or ``C11 = 165.7 GPa``."""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from symeig.arithmetic.scalars import free_symbols, substitute
from symeig.errors import InputError, quoted
from symeig.formats.blocks import AnyTensor, Block, Contents, Rank, best_of
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.text import constants, listings
from symeig.formats.text.listings import Entry
from symeig.formats.text.markup import Rules, rewritten
from symeig.formats.text.rows import Row, is_number
from symeig.formats.text.surroundings import TITLE_LINES, caption_below, later_changes, titles_above
from symeig.formats.text.values import ASSIGNED, read_values, value_at
from symeig.formats.units import WHOLE, density_in
from symeig.tensors.entries import Index

_SHORT_NAME = r"[A-Za-z]_?\{?[0-9]{2,4}\}?"
_TUPLES = (
    rf"\(?((?:{_SHORT_NAME}, ?){{1,20}}{_SHORT_NAME})\)? ?= ?"
    r"\(?((?:[-+]?[./\d]{1,40}, ?){1,20}[-+]?[./\d]{1,40})\)?"
)
_RESPECTIVELY = (
    rf"((?:{_SHORT_NAME}, ){{1,20}}{_SHORT_NAME},? and {_SHORT_NAME})[A-Za-z ]{{0,40}} (?:are|be|were) "
    r"((?:-?[.\d]{1,40}, ){1,20}-?[.\d]{1,40},? and -?[.\d]{1,40})"
)


def _paired(found: re.Match[str]) -> str:
    names, values = found[1].split(","), found[2].split(",")
    return ", ".join(map("{} = {}".format, names, values)) if len(names) == len(values) else found[0]


_LAYOUT: Rules = [
    (r"((?:\u00b1|\+/?-|\\pm) ?[.\d]{1,20}) ?\\?%", r"\1"),  # a relative error bar opens no comment
    (r"(?:#(?![A-Z]{3}|N/A)|%|(?<!\d)//|//(?!\d)|!).*", ""),
    (r"(?m)^[^\S\n]*[*+\u2022] |\*\*(?=[A-Za-z]_?\d\d)|(?<=\d\d)\*\*(?= ?[=:])", " "),  # Markdown
    (r"\\\\|\\q?quad|\\[\[\])]|\\\{|\\(?:begin|end)\{\w+\*?\}(?:\{[lcr|]+\})?", ";"),
    (r"""[&~"|]|(?<!\w)'(?=[A-Za-z]_?\d)|(?<=\d)'(?= ?[:,])""", " "),
    (r"\u2248|\\approx|\\simeq|:=", "="),
    (r"(?<=[=:;,\s]\d)(\d{0,2})[\u00a0\u2009\u202f](?=\d{3}\b)", r"\1"),  # a thin space between thousands
    (r"[^\S\n]+", " "),
    (r" ?;\s{0,4}= ?", " = "),  # a chain that goes on in the next row of an alignment
    (r"= ?- ?\n ?", "=\n-"),
    # At constant field or entropy, and the names that LAMMPS prints.
    (r"\b([CcSs])\^\{?[A-Z]\}?(?=_)|\b([CcSs]_?\{?\d\d\}?)(?:\^\{?[A-Z]\}?|all\b)", r"\1\2"),
    (
        _RESPECTIVELY,
        lambda found: "{} = {}".format(*(re.sub(",? and", ",", part) for part in found.groups())),
    ),
    (_TUPLES, _paired),
]
_INDICES = (
    r"(?:[{(\[] ?(?P<listed>[0-9]{1,4}(?:[, ]{1,2}[0-9]{1,4}){0,19}) ?[})\]]|"
    r"\{?(?P<packed>[0-9]{2,20})\}?|\{?(?P<letters>[i-l]{4})\}?)"
)
_MENTION = re.compile(rf"(?<![A-Za-z\\])(?P<letter>[A-Za-z])\}}?(?: ?_ ?)?{_INDICES}")
_NAME = re.compile(
    rf"(?P<sign>- ?)?(?<![\w\\])(?P<letter>[A-Za-z])(?: ?_ ?| (?=[1-9]{{4}} ?=))?{_INDICES}"
    rf"(?: ?[(\[]{WHOLE}[)\]])?(?:{ASSIGNED}|(?: ?[,;] ?| )(?=[-+]?\.?[0-9]))"
)
_IN_FORMULA = re.compile(rf"(?:{_SHORT_NAME} ?-|[+*/]) ?$")
_NOT_ZERO = r"-?(?:[1-9]|0?\.\d*[1-9]|one\b)[\d./]*"
_ELSE = r"otherwise|elsewhere|else"
# Words and signs that give values to entries which are not listed.
_OTHERS = re.compile(
    rf"(?im)\b(?:other|remaining)\b[a-z ]{{0,40}}\b(?:are|equal|to|be) {_NOT_ZERO}"
    rf"|\b(?:others?|remaining|rest|{_ELSE})(?: (?:entries|elements|components|are|is|all|equals?|to))*"
    rf"[ ,:=]+{_NOT_ZERO} ?(?:[,;]|$)|(?:^ ?|[,;] |\band ){_NOT_ZERO},? (?:{_ELSE})\b"
    r"|= ?[-+.\d/]+ ?[,;] ?(?:\.\.\.|\u2026|\\[lc]?dots) ?[,;]"
)
_SIZES = re.compile(
    r"zeros ?[(\[]+(\d{1,3}(?:[, ]+\d{1,3})+)[)\]]|(?<![\w.])(\d{1,3}(?: ?(?:x|\u00d7|\\times) ?\d{1,3})+)"
)
_SIDES = re.compile(r"(?<![\w\\])m ?= ?(?:(\d{1,3})(?:[,; ]|and)+)?n ?= ?(\d{1,3})(?![\d.]\d)")
_PERCENT = re.compile(r"[^#%!]*?([A-Za-z]_?[{(\[]?\d[\d, ]{1,40}[})\]]? ?= ?[-+]?[.\d]{1,40}\\?%)")
_FULLY_SYMMETRIC = re.compile(
    r"(?i)\b(?:a|the|real|fully|totally|order|dimensional|super)[ -]?symmetric tensor"
)

Listed = list[tuple[re.Match[str], Row]]


def read_pasted(text: str, rows: Sequence[Row], options: Options) -> Contents | None:
    """A block for each letter, as for a tensor and its perturbation, and for each of several materials."""
    lines, text = text.split("\n"), rewritten(text, _LAYOUT)
    breaks = [match.start() for match in re.finditer("\n", text)]

    def line_of(place: int) -> int:
        return bisect(breaks, place - 1) + 1

    names = [name for name in _NAME.finditer(text) if _is_entry(name)]
    for number in sorted({line_of(name.start()) for name in names}):
        if percent := _PERCENT.match(lines[number - 1][:2000]):
            raise InputError(
                f"line {number}: {quoted(percent[1])} may be a percentage: write it as a plain number, or "
                "put a space before the comment"
            )
    chains: dict[str, Listed] = {}
    chain = []
    for name, following in zip(names, [*(name.start() for name in names[1:]), len(text) + 1]):
        chain.append(name)
        if following > name.end():
            row = value_at(text, name.end(), following, line_of(name.end()))
            for member in chain:
                chains.setdefault(member["letter"], []).append((member, row))
            chain = []
    taken = {
        line
        for listed in chains.values()
        for name, row in listed
        for line in (line_of(name.start()), row.line)
    }
    strays = [row for row in rows if row.is_bare and row.line not in taken]
    blocks: list[Block] = []
    for letter, listed in chains.items():
        # Beside one another, C and S mean what they mostly do, whatever the title over both says.
        paired = {"C", "S"} <= {letter.upper() for letter in chains} and options.compliance is None
        own = replace(options, compliance=letter in "Ss") if paired and letter in "CcSs" else options
        rank = Rank.SECOND if (letter in "Ss") != bool(options.compliance) else Rank.BEST
        lists = _materials(listed) if any(not name["letters"] for name, _ in listed) else []
        for part, context in zip(lists, _contexts(lists, lines, rows, line_of)):
            called = Meaning(context, own).name
            label = f"the entries of {letter}" + f" from line {part[0][1].line}" * (len(lists) > 1)
            stop = bisect(rows, part[-1][1].line, key=lambda row: row.line)
            changes = later_changes(letter, rows[stop : stop + TITLE_LINES])
            build = partial(_build, letter, part, line_of, strays, changes, context, own)
            blocks.append(Block(label + f", {quoted(called)}" * bool(called), build, rank, name=called))
    return Contents(blocks, stack=all(block.name for block in best_of(blocks))) if blocks else None


def _materials(listed: Listed) -> list[Listed]:
    """The list, cut where it starts over with the same constants and other values."""
    indices = [_index(name) for name, _ in listed]
    starts = [place for place, index in enumerate(indices) if index == indices[0]]
    parts = [listed[start:stop] for start, stop in zip(starts, [*starts[1:], len(listed)])]
    values = {tuple(row.numbers[0] for _, row in part) for part in parts}
    is_stack = len(indices[0]) == 2 and len(values) > 1 and all(len(part) > 2 for part in parts)
    return parts if is_stack else [listed]


def _contexts(
    lists: Sequence[Listed], lines: Sequence[str], rows: Sequence[Row], line_of: Callable[[int], int]
) -> Iterator[Context]:
    """What stands above each list, among its entries and below it."""
    numbers = [row.line for row in rows]
    entries = {row.line for part in lists for _, row in part}
    end = 0
    opening: list[str] = []
    for part in lists:
        name = part[0][0]
        first, last = line_of(name.start()), part[-1][1].line
        start, stop = bisect(numbers, first - 1), bisect(numbers, last)
        above, outer = titles_above(rows, start, min(end, start))
        above = [line for line in above if not _NAME.search(line)]
        lead = name.string[max(0, name.start() - 300) : name.start()].rpartition("\n")[2].strip()
        among = [row.comment if row.line in entries else row.text for row in rows[start:stop]]
        among += [row.comment for _, row in part[-1:]]
        below = caption_below(rows, stop) if part is lists[-1] else []
        heading = next(filter(None, (line.strip("#%[]:=;,(- ") for line in [lead, *above[-1:]])), None)
        yield Context(
            [*above, lead],
            [*opening, *outer],
            [line for line in [*below, *among] if not _NAME.search(line)],
            name=heading if len(lists) > 1 else None,
            density=density_in(lines if len(lists) == 1 else lines[first - 1 : last]),
        )
        end, opening = stop, opening if end else [*outer, *above[:-1]]


def _index(name: re.Match[str]) -> Index:
    parts = re.findall(r"\d+", name["listed"] or name["packed"] or "")
    return tuple(map(int, parts[0] if len(parts) == 1 else parts))


def _is_bare(name: re.Match[str]) -> bool:
    return not re.search("[=:]", name[0])


def _is_negated(name: re.Match[str]) -> bool:
    """A dash and a space at the start of a line make an item of a list."""
    line = name.string[max(0, name.start() - 20) : name.start()].rpartition("\n")[2]
    return bool(name["sign"]) and (name["sign"] == "-" or bool(line.strip()))


def _is_entry(name: re.Match[str]) -> bool:
    """Two indices count only on C or S. So does a name with no equals sign, as in a table."""
    count, constant, start = len(_index(name)), name["letter"] in "CcSs", name.start("letter")
    if _IN_FORMULA.search(name.string[max(0, start - 20) : start]):  # as in C11 - C12 = 100
        return False
    if _is_bare(name):
        return (count == 2 and constant) or (count == 4 and name["letter"] in "AaCc")
    return count > 2 or (count == 2 and constant) or bool(name["letters"])


def _check_nothing_is_lost(letter: str, listed: Listed, line_of: Callable[[int], int]) -> None:
    """An entry that the text speaks of, but that was not understood, must not pass for a 0."""
    text = listed[0][0].string
    known = {_index(name) for name, _ in listed}
    known |= {index[::-1] for index in known if len(index) == 2}
    for mention in _MENTION.finditer(text):
        index = _index(mention)
        is_entry = mention["letter"] == letter and len(index) == len(_index(listed[0][0]))
        if is_entry and index not in known and (len(index) > 2 or set(index) <= set(range(1, 7))):
            raise InputError(
                f"line {line_of(mention.start())}: {quoted(mention[0])} has no number of its own"
            )
    others = _OTHERS.search(text)
    if not others and (count := len(_index(listed[0][0]))) > 2:
        indices = rf"(?!(?:\d[, ]*){{{count}}})(?:[\d:i-n][, ]*){{{count}}}"  # as in A(1,:,1,j)
        rule = rf"_?[{{(\[]?{indices}[}})\]]? ?= ?{_NOT_ZERO}| ?= ?[\w.* ]{{0,20}}\b(?:ones|randn?)\("
        others = re.search(rf"(?<![\w\\]){letter}(?:{rule})", text)
    if others:
        raise InputError(f"line {line_of(others.start())}: the rule {quoted(others[0])} must be written out")
    for name, row in listed:
        if _is_bare(name) and not is_number(row.numbers[0]):
            raise InputError(f"line {row.line}: {quoted(row.text.strip())} is not one number")


def _with_stated_shape(text: str, count: int, options: Options) -> Options:
    """The options, with the shape that the text gives as ``3x3x3x3``, ``zeros(3,3,3,3)`` or ``m = n = 3``."""
    written = (tuple(map(int, re.findall(r"\d+", found[0]))) for found in _SIZES.finditer(text))
    shapes = {sizes for sizes in written if len(sizes) == count}
    # Elsewhere m is the order.
    if count == 4 and options.order in (None, "xyxy", "xxyy") and not _FULLY_SYMMETRIC.search(text):
        for m, n in ((int(m or n), int(n)) for m, n in _SIDES.findall(text)):
            shapes.add((m, m, n, n) if options.order == "xxyy" else (m, n, m, n))
            if m == count:  # which may be the order here too
                shapes.add((n,) * count)
    if options.shape or not shapes:
        return options
    sizes = min(shapes)
    m, n = sizes[0], sizes[-1]
    fitting = {None: (m, n, m, n), "xyxy": (m, n, m, n), "xxyy": (m, m, n, n)}.get(options.order)
    if len(shapes) > 1 or sizes not in (fitting, (m,) * count):
        raise InputError(
            f"the text gives the shape {' and '.join(map(str, sorted(shapes)))}: say --shape and --order"
        )
    return replace(options, shape=(m,) if m == n else (m, n))


def _build(
    letter: str,
    listed: Listed,
    line_of: Callable[[int], int],
    strays: Sequence[Row],
    changes: Sequence[str],
    context: Context,
    options: Options,
    notes: list[str],
) -> AnyTensor:
    for name, row in listed:
        if name["letters"] and row.numbers not in (["0"], [""]):
            raise InputError(f"line {row.line}: the rule {quoted(name[0] + row.text)} must be written out")
    listed = [(name, row) for name, row in listed if not name["letters"]]
    higher = []
    if letter in "CcSs" and any(len(_index(name)) == 2 for name, _ in listed):
        higher = ["left out the constants of third order"] * any(len(_index(name)) == 3 for name, _ in listed)
        listed = [(name, row) for name, row in listed if len(_index(name)) != 3]
    _check_nothing_is_lost(letter, listed, line_of)
    for row in strays:
        if listed[0][1].line < row.line < listed[-1][1].line:
            raise InputError(f"line {row.line}: {quoted(row.text)} stands among the entries, but has no name")
    values, steps, unit = read_values([row for _, row in listed], [name[0] for name, _ in listed], options)
    signed = [-value if _is_negated(name) else value for (name, _), value in zip(listed, values)]
    # A value may be given by others, as in C66 = (C11 - C12) / 2.
    numbers = {
        letter + "".join(map(str, _index(name))): value
        for (name, _), value in zip(listed, signed)
        if not free_symbols([value])
    }
    entries = [
        Entry(row.line, _index(name), substitute(v, numbers)) for (name, row), v in zip(listed, signed)
    ]
    for entry in entries:
        if len(entry.index) != len(entries[0].index):
            raise InputError(f"line {entry.line}: the entries of {letter} differ in their number of indices")
    context = replace(context, own=[*context.own, unit], letter=letter.upper() * (letter in "CcSs"))
    notes = [*(notes or [f"took the entries of {letter}"]), *steps, *higher]
    if (count := len(entries[0].index)) > 2:
        text, notes = listed[0][0].string, [*notes, *changes]
        if letter not in "CcSs" and options.order != "stiffness":
            options = _with_stated_shape(text, count, options)
            if count == 4 and not options.order and _FULLY_SYMMETRIC.search(text) and "artial" not in text:
                notes.append(
                    f"{WARNING}this was read as partially symmetric, though the text says symmetric; for a "
                    "fully symmetric tensor say --order symmetric"
                )
        return listings.from_lettered(entries, letter, Meaning(context, options), notes)
    return constants.from_constants(entries, Meaning(context, options), notes)
