"""What the words above a matrix say of it, and the stiffness that follows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError, quoted
from symeig.formats.hints import Options

TITLE_LINES = 12  # are searched above a matrix
UNIT = r"[kMGT]Pa|G[Pp][Aa]|Pa|[kKM][bB]ar|N/mm?(?:\^?2)?|J/m\^?2|[kM]si|psi"

_UNIT = re.compile(
    r"(?P<before>(?:10\s*(?:\^|\*\*|e)\s*[{(]?-?\d+[})]?|1e[-+]?\d+|(?:\(|\bin )10\d*)\s*)?(?P<over>/\s*)?"
    rf"(?<![A-Za-z])(?P<unit>{UNIT})(?![A-Za-z])(?P<inverse>\)?\s*\^?[{{(]?-1(?![.\d]))?"
)
_PER_UNIT = rf"(?:1 ?/ ?(?:{UNIT})|(?:{UNIT})\^?[{{(]?-1)"
_COMPLIANCE = re.compile(
    rf"(?i:complian|\bS_?\{{?ij\b)|^\W*S(?:\s*=|\W*$)|^\W*(?:(?i:units?|in)\W*)?{_PER_UNIT}\W*$|"
    rf"(?i:elastic)[A-Za-z (\[,:]*{_PER_UNIT}"
)
_STIFFNESS = re.compile(
    rf"(?i:stiffness|elastic[ _](?:constants|moduli|tensor)(?!.*{_PER_UNIT})|\bC_?\{{?ij\b)|"
    r"^\W*C(?:\s*=|\W*$)"
)
_MANDEL = re.compile(r"mandel\b|kelvin[ _-]+(?:notation|form|map|matrix|basis|convention)", re.IGNORECASE)
_VOIGT = re.compile(r"voigt", re.IGNORECASE)
_ELASTIC = re.compile(r"elastic|stiff|complian|moduli|\b[CS]_?\{?ij", re.IGNORECASE)
_OTHER = re.compile(
    r"dielectric|permittiv|piezo|conductiv|expansion|lattice|stress|rotation|\bcell\b", re.IGNORECASE
)
_IONIC = re.compile(r"\bion(?:ic)?[ _]contr|contr\w* from ion|(?:^|\.)ionic$", re.IGNORECASE)
_CLAMPED = re.compile(r"(?:clamped|frozen)[ _-]ion", re.IGNORECASE)
_WHOLE = re.compile(r"total|includ|with|plus|\+|relaxed[ _-]ion(?![ _]contr)", re.IGNORECASE)


def _nearest(titles: Sequence[str], yes: re.Pattern[str], no: re.Pattern[str]) -> tuple[bool | None, str]:
    """The answer of the last line that speaks of the matter, and that line. None if it says both."""
    for title in reversed(titles):
        if yes.search(title):
            return None if no.search(title) else True, title
        if no.search(title):
            break
    return False, ""


def says_compliance(titles: Sequence[str]) -> bool:
    return _nearest(titles, _COMPLIANCE, _STIFFNESS)[0] is True


def says_other_property(titles: Sequence[str]) -> bool:
    """Many properties of a crystal are symmetric 3x3 matrices, as the stiffness of a sheet is."""
    return _nearest(titles[-1:], _OTHER, _ELASTIC)[0] is True


def says_ionic_part(titles: Sequence[str]) -> bool:
    return _nearest(titles[-3:], _IONIC, _WHOLE)[0] is True


def says_clamped_ions(titles: Sequence[str]) -> bool:
    return _nearest(titles[-3:], _CLAMPED, _WHOLE)[0] is True


def most_telling(titles: Sequence[str]) -> str:
    """The last line that speaks of elasticity, or else the last."""
    return next(filter(_ELASTIC.search, reversed(titles[-3:])), titles[-1])


def common_unit(texts: Sequence[tuple[int, str]]) -> str:
    """The one unit, if any, that some numbered pieces of text name. It serves as a last title."""
    units = {found["unit"].lower(): (line, found[0]) for line, text in texts if (found := _UNIT.search(text))}
    if len(units) > 1:
        (line, one), (other_line, other) = list(units.values())[:2]
        raise InputError(f"line {line} has {one}, and line {other_line} has {other}: give all in one unit")
    return next((unit for _, unit in units.values()), "")


def unit_in(titles: Sequence[str], compliance: bool) -> str | None:
    """The unit of the stiffness, if the nearest line with a unit has it plainly and not as a pressure."""
    for title in reversed(titles):
        for found in _UNIT.finditer(title):
            if found["before"] or bool(found["over"] or found["inverse"]) != compliance:
                return None
            if not re.search(
                r"(?:\bat|[=@])\s*[\d.]+\s*$", title[max(0, found.start() - 30) : found.start()]
            ):
                return found["unit"]
    return None


def settled(titles: Sequence[str], options: Options, notes: Sequence[str]) -> tuple[Options, list[str]]:
    """The options, with what they leave open taken from the titles, and the notes so far."""
    compliance, mandel, notes = options.compliance, options.notation == "mandel", list(notes)
    if compliance is None:
        compliance = _told(titles, _COMPLIANCE, _STIFFNESS, "--compliance or --no-compliance", notes)
    if options.notation is None:
        mandel = _told(titles, _MANDEL, _VOIGT, "--notation mandel or --notation voigt", notes)
    return replace(options, compliance=compliance, notation="mandel" if mandel else "voigt"), notes


def stiffness(
    moduli: Any, titles: Sequence[str], options: Options, notes: Sequence[str], *, is_scaled: bool = False
) -> Stiffness:
    """The stiffness as the options say, else as the titles say, else a Voigt stiffness.

    Where it `is_scaled` by a factor, a unit in a title may be that before or after, and is not reported.
    """
    options.allow("a stiffness", "notation", "compliance")
    options, notes = settled(titles, options, notes)
    unit = None if is_scaled else unit_in(titles, bool(options.compliance))
    return Stiffness(
        moduli,
        notation=options.notation or "voigt",
        compliance=bool(options.compliance),
        symmetrize=options.symmetrize,
        decimals=options.decimals,
        unit=unit,
        notes=[*notes, f"unit: {unit}" if unit else "unit: that of the file, not converted"],
    )


def _told(
    titles: Sequence[str], yes: re.Pattern[str], no: re.Pattern[str], flags: str, notes: list[str]
) -> bool:
    answer, title = _nearest(titles, yes, no)
    if answer is None:
        raise InputError(f"the title {quoted(title, 70)} allows two readings: say {flags}")
    if answer:
        notes.append(f"followed the title {quoted(title, 70)}; {flags} overrules it")
    return answer
