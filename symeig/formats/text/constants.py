"""A stiffness from a list of Voigt constants, which may leave the rest to its crystal class."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import product

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal
from symeig.elasticity import crystals
from symeig.elasticity.matrices import Matrix, brief, magnitude
from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError
from symeig.formats import titles
from symeig.formats.hints import Options
from symeig.formats.text.listings import Entry, merged
from symeig.tensors.entries import Index

ROUNDING = Fraction(1, 100)  # of the largest constant: how far a dependent one may be from its class's value

_SYNONYMS = {"hexagonal": "transverse(?:ly)?[- ]isotrop(?:ic|y)", "trigonal": "rhombohedral"}

Given = dict[Index, Scalar]


def from_constants(
    entries: Sequence[Entry],
    words: list[str],
    options: Options,
    notes: list[str],
    *,
    letter: str = "",
    blanks: Sequence[Entry] = (),
) -> Stiffness:
    """The `letter` of the names is C, S or none. `blanks` are empty cells, which a named class may fill."""
    for entry in entries:
        if max(entry.index) > 6:
            raise InputError(f"{entry}: a Voigt index is at most 6")
    if options.compliance is None and letter:
        options = replace(options, compliance=letter == "S")
    options, notes = titles.settled(words, options, notes)
    letter = letter or "CS"[bool(options.compliance)]
    given = merged(entries)
    used = sorted({i for index in given for i in index})
    places = used if used == [1, 2, 6] else range(1, 7)
    missing = [f"{letter}{i}{i}" for i in places if (i, i) not in given]
    text = " ".join(words).lower()
    named = [c for c in crystals.CLASSES if re.search(rf"\b(?:{c}|{_SYNONYMS.get(c, c)})\b", text)]
    filled: Given = {}
    note, reason = _zeros(given, places, letter), "a sheet needs all of its diagonal"
    if len(places) == 6 and (named or (missing and not blanks)):
        try:
            filled, note = _by_class(given, named, options)
        except InputError as error:
            reason = str(error)
    if blanks and not filled:
        where = f"line {blanks[0].line}: {letter}{''.join(map(str, blanks[0].index))}"
        raise InputError(f"{where} is blank: write its value, or name a crystal class that fills it")
    if missing and not filled:
        raise InputError(f"the constants lack {', '.join(missing)}, and {reason}")
    both = filled | {(j, i): value for (i, j), value in given.items()} | given
    matrix = [[both.get((i, j), Fraction(0)) for j in places] for i in places]
    return titles.stiffness(matrix, words, options, [*notes, *filter(None, [note])])


def _zeros(given: Given, places: Sequence[int], letter: str) -> str:
    """The note on what was not listed. No crystal class makes C12, C13 or C23 zero, so those are named."""
    absent = [(i, j) for i, j in product(places, places) if i < j and not {(i, j), (j, i)} & given.keys()]
    odd = ", ".join(f"{letter}{i}{j}" for i, j in absent if j <= 3)
    return "constants that are not listed are 0" + f", also {odd}" * bool(odd) if absent else ""


def _by_class(given: Given, named: list[str], options: Options) -> tuple[Given, str]:
    """All entries, by a class that is named or else by that whose constants just these are, and a note."""
    listed = {10 * min(index) + max(index): value for index, value in given.items()}
    fitting = [
        (name, keys)
        for name, (choices, _) in crystals.CLASSES.items()
        for keys in reversed(choices)
        if (name in named and listed.keys() >= set(keys)) or (not named and _are_just(listed, name, keys))
    ]
    if not fitting and len(named) == 1:
        wanted = ", ".join(map(str, crystals.CLASSES[named[0]][0][0]))
        raise InputError(f"the {named[0]} class takes those with the indices {wanted}")
    if not fitting:
        raise InputError(
            "are not those of a crystal class. Give them all; a sheet has the indices 1, 2 and 6"
        )
    name, keys = max(fitting, key=lambda fit: len(fit[1]))
    # The rules of a class hold for a Voigt stiffness, so each shear index has its factor taken out first.
    shear = exact("sqrt(2)") if options.notation == "mandel" else Fraction(2 if options.compliance else 1)
    factor = {10 * i + j: shear ** ((i > 3) + (j > 3)) for i, j in product(range(1, 7), repeat=2)}
    rows: Matrix = crystals.crystal(name, {f"C{key}": normal(listed[key] / factor[key]) for key in keys})
    filled: Given = {
        divmod(key, 10): normal(rows[key // 10 - 1][key % 10 - 1] * f) for key, f in factor.items()
    }
    for index, value in given.items():
        if _is_far(normal(value - filled[index[0], index[1]]), given):
            there = f"{index[0]}{index[1]} would be {brief(filled[index[0], index[1]])}, not {brief(value)}"
            raise InputError(f"they are not {name}: the one with the indices {there}")
    reason = "" if named else ", whose constants these are"
    return filled, f"filled in the rest as {name}{reason}"


def _are_just(listed: dict[int, Scalar], name: str, keys: Sequence[int]) -> bool:
    """Papers add the dependent C66 to the constants of a trigonal crystal."""
    return listed.keys() - ({66} if name == "trigonal" else set()) == set(keys)


def _is_far(gap: Scalar, given: Given) -> bool:
    if gap == 0 or free_symbols(given.values()):
        return gap != 0
    return magnitude(gap) > ROUNDING * max(map(magnitude, given.values()))
