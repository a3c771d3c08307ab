"""What the words above a matrix say of it, and the stiffness that follows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError, quoted
from symeig.formats.options import Options

UNIT = r"[kMGT]Pa|Pa|[kKM][bB]ar|N/mm?(?:\^?2|\u00b2)?|J/m\^?2|[kM]si|psi"

_UNIT = re.compile(
    rf"(?P<before>(?:10\s*(?:\^|\*\*|e)\s*[{{(]?-?\d+[}})]?|1e[-+]?\d+)\s*)?(?P<over>/\s*)?"
    rf"(?<![A-Za-z])(?P<unit>{UNIT})(?![A-Za-z])(?P<inverse>\s*\^?[{{(]?(?:-1|\u207b\u00b9))?"
)
_COMPLIANCE = re.compile(r"complian|\bS_?\{?ij\b", re.IGNORECASE)
_STIFFNESS = re.compile(r"stiffness|elastic (?:constants|moduli)|\bC_?\{?ij\b", re.IGNORECASE)
_MANDEL = re.compile(r"mandel\b|kelvin[ _-]+(?:notation|form|map|matrix|basis|convention)", re.IGNORECASE)
_VOIGT = re.compile(r"voigt", re.IGNORECASE)
_ELASTIC = re.compile(r"elastic|stiff|complian|moduli|\b[CS]_?\{?ij", re.IGNORECASE)
_OTHER = re.compile(r"dielectric|permittiv|piezo|conductiv|expansion|lattice|stress|rotation", re.IGNORECASE)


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


def stiffness(moduli: Any, titles: Sequence[str], options: Options, notes: Sequence[str]) -> Stiffness:
    """The stiffness as the options say, else as the titles say, else a Voigt stiffness."""
    options.allow("a stiffness", "notation", "compliance")
    compliance, mandel, notes = options.compliance, options.notation == "mandel", list(notes)
    if compliance is None:
        compliance = _told(titles, _COMPLIANCE, _STIFFNESS, "--compliance or --no-compliance", notes)
    if options.notation is None:
        mandel = _told(titles, _MANDEL, _VOIGT, "--notation mandel or --notation voigt", notes)
    unit = unit_in(titles, compliance)
    return Stiffness(
        moduli,
        notation="mandel" if mandel else "voigt",
        compliance=compliance,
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
