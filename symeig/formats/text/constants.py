"""A stiffness from a list of Voigt constants. This is the one place that decides what an unlisted one is."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal
from symeig.elasticity import crystals
from symeig.elasticity.crystals import Constants
from symeig.elasticity.matrices import brief, magnitude
from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError
from symeig.formats import orders
from symeig.formats.hints import WARNING
from symeig.formats.meaning import Meaning
from symeig.formats.stiffnesses import doubt_of_order, stiffness
from symeig.formats.text.listings import Entry, merged

ROUNDING = Fraction(1, 100)  # of the largest constant: how far a dependent one may be from its class's value

_SHEET, _SOLID = (1, 2, 6), (1, 2, 3, 4, 5, 6)
_AS_SHEET = {
    "isotropic": "hexagonal",
    "trigonal": "hexagonal",
    "cubic": "square",
    "tetragonal": "square",
    "orthorhombic": "rectangular",
}
# Those that are not 0 in the crystal classes, on their usual axes.
_USUAL_COUPLINGS = [
    set(),
    {16, 26},
    {14, 24, 56},
    {15, 25, 46},
    {14, 15, 24, 25, 46, 56},
    *({*keys[9:]} for keys in crystals.CLASSES["monoclinic"][0]),
]

Filling = tuple[str, tuple[int, ...], Constants]  # a class, its independent constants, and all its constants


def from_constants(
    entries: Sequence[Entry], meaning: Meaning, notes: list[str], *, blanks: Sequence[Entry] = ()
) -> Stiffness:
    """The stiffness of some constants. `blanks` are empty cells, which only a named class may fill."""
    for entry in entries:
        if max(entry.index) > 6:
            raise InputError(f"{entry}: a Voigt index is at most 6")
    letter = meaning.context.letter or "CS"[meaning.compliance]
    entries, steps = _renumbered(entries, meaning, letter)
    given = merged(entries)
    listed = {10 * min(index) + max(index): value for index, value in given.items()}
    used = {i for index in given for i in index}
    is_sheet = _is_sheet(used, listed, meaning)
    places = _SHEET if is_sheet else _SOLID
    blank = next((e for e in blanks if set(e.index) <= set(places)), None)
    filled, step = _List(listed, places, meaning, letter).filled(blank)
    upper = filled | listed
    matrix = [
        [given.get((i, j), upper.get(10 * min(i, j) + max(i, j), Fraction(0))) for j in places]
        for i in places
    ]
    steps += step + (doubt_of_order(matrix, meaning) if meaning.order(len(places)) is None else [])
    return stiffness(matrix, meaning, [*notes, *steps], ordered=True)


def _is_sheet(used: set[int], listed: Constants, meaning: Meaning) -> bool:
    """By the indices 1, 2 and 6. Where they fix a solid too, or one is missing, the words decide."""
    if not used <= set(_SHEET) or meaning.is_sheet:
        return used <= set(_SHEET)
    if meaning.classes & {"cubic", "isotropic"} and 22 not in listed:
        return False
    return used == set(_SHEET) or (meaning.may_be_sheet and "hexagonal" in meaning.classes)


def _renumbered(entries: Sequence[Entry], meaning: Meaning, letter: str) -> tuple[list[Entry], list[str]]:
    """With Voigt's indices, where the file has an order of its own or numbers a sheet's shear 3 or 4."""
    used = {i for entry in entries for i in entry.index}
    new, notes = {}, []
    if (order := meaning.order(6)) and order != orders.VOIGT:
        new = {place: orders.VOIGT.index(pair) + 1 for place, pair in enumerate(order, 1)}
        notes = [f"reordered from {orders.written(order)}"]
    elif used in ({1, 2, 3}, {1, 2, 4}) and meaning.is_sheet and meaning.classes != {"cubic"}:
        shear = max(used)
        if not meaning.has_unit_of_sheet:
            raise InputError(
                f"a title speaks of two dimensions, but a sheet's shear is {letter}66, not "
                f"{letter}{shear}{shear}: "
                "rename it, or for a solid write 'cubic'"
            )
        new = {shear: 6}
        notes = [f"{WARNING}the unit is a sheet's, so {letter}{shear}{shear} was taken as its shear"]
    return [replace(entry, index=tuple(new.get(i, i) for i in entry.index)) for entry in entries], notes


class _List:
    """Listed constants, under keys such as 12, of a solid or a sheet."""

    def __init__(self, listed: Constants, places: Sequence[int], meaning: Meaning, letter: str):
        self.listed, self.meaning, self.letter, self.is_sheet = listed, meaning, letter, places == _SHEET
        self.classes = crystals.SHEETS if self.is_sheet else crystals.CLASSES
        self.absent = [
            k for i, j in combinations_with_replacement(places, 2) if (k := 10 * i + j) not in listed
        ]
        self.named = self._own(meaning.classes)

    def _own(self, names: frozenset[str]) -> list[str]:
        own = {_AS_SHEET.get(name, name) for name in names} if self.is_sheet else names
        return [name for name in self.classes if name in own]

    def _names(self, keys: Sequence[int]) -> str:
        return ", ".join(f"{self.letter}{key}" for key in keys)

    def filled(self, blank: Entry | None) -> tuple[Constants, list[str]]:
        """The constants that are not listed and not 0, and notes."""
        missing = [key for key in self.absent if key % 11 == 0]
        fillings = list(self._fillings(self.named))
        if fitting := [filling for filling in fillings if not self._misfit(filling)]:
            return self._one_of(fitting, "")
        if fillings and (missing or self._adds(fillings[-1])):
            raise InputError(self._misfit(fillings[-1]))
        if blank:
            where = f"line {blank.line}: " * bool(blank.line) + self.letter + "".join(map(str, blank.index))
            raise InputError(f"{where} is blank: write its value, or name a crystal class that fills it")
        if missing:
            return self._by_their_set(missing)
        doubt = [f"{WARNING}{self._misfit(fillings[-1])}; they were taken as listed"] if fillings else []
        return {}, doubt + self._zeros()

    def _fillings(self, names: Sequence[str]) -> Iterator[Filling]:
        """For each class and setting that the list fixes, all its constants."""
        # The rules of a class hold for a Voigt stiffness, so each shear index has its factor taken out first.
        is_mandel = self.meaning.notation == "mandel"
        shear = exact("sqrt(2)") if is_mandel else Fraction(2 if self.meaning.compliance else 1)

        def scale(key: int) -> Scalar:
            return shear ** ((key // 10 > 3) + (key % 10 > 3))

        plain = {key: normal(value / scale(key)) for key, value in self.listed.items()}
        for name in names:
            choices, rule = self.classes[name]
            for keys in reversed(choices):
                if whole := crystals.completed(keys, rule, plain):
                    yield name, keys, {key: normal(value * scale(key)) for key, value in whole.items()}
                    break

    def _misfit(self, filling: Filling) -> str:
        """Why the list is not of a class, or nothing if it is."""
        name, _, whole = filling
        for key, value in self.listed.items():
            if is_far(value, wanted := whole.get(key, Fraction(0)), self.listed.values()):
                there = f"{self.letter}{key} would be {brief(wanted)}, not {brief(value)}"
                return f"the constants are not {name}: {there}"
        return ""

    def _adds(self, filling: Filling) -> list[int]:
        """The unlisted constants that a class makes other than 0."""
        return [key for key in self.absent if filling[2].get(key, 0) != 0]

    def _one_of(self, fillings: Sequence[Filling], reason: str) -> tuple[Constants, list[str]]:
        name, _, whole = max(fillings, key=lambda filling: len(filling[1]))
        notes = [f"filled in the rest as {'a ' * self.is_sheet}{name}{' sheet' * self.is_sheet}{reason}"]
        return {key: whole[key] for key in self.absent if key in whole}, notes

    def _by_their_set(self, missing: list[int]) -> tuple[Constants, list[str]]:
        """By the class that these constants fix with none to spare, where its name is not needed to tell."""
        lacking = f"the constants lack {self._names(missing)}"
        if len(self.named) == 1:
            wanted = self._names(self.classes[self.named[0]][0][0])
            hint = ". For a sheet, say 2D" * (max(self.listed) <= 22 and not self.is_sheet)
            raise InputError(
                f"{lacking}, and the {self.named[0]} class takes {wanted}, or others that fix them{hint}"
            )
        names = [name for name in self.classes if name != "isotropic"] if not self.named else []
        if self.is_sheet and not self.meaning.is_sheet:
            names = []
        fitting = [filling for filling in self._fillings(names) if not self._misfit(filling)]
        # Papers add the dependent C66 to the constants of a trigonal crystal.
        usual = [
            f for f in fitting if self.listed.keys() - ({66} if f[0] == "trigonal" else set()) == set(f[1])
        ]
        if usual:
            return self._one_of(usual, ", whose constants these are")
        by_name = self._own(self.meaning.classes_by_name)
        others = [f for f in self._fillings(by_name) if not self._misfit(f)]
        others = others or [f for f in fitting if len(f[1]) == len(self.listed)]
        if len({tuple(f[2].get(key, 0) for key in self.absent) for f in others}) == 1:
            filled, notes = self._one_of(others[:1], ", which these constants fix; no title names a class")
            return filled, [WARNING + notes[0]]
        raise InputError(
            f"{lacking}, and are not those of a crystal class. Give them all, or name the class; a sheet has "
            "the indices 1, 2 and 6"
        )

    def _zeros(self) -> list[str]:
        """With a whole diagonal the rest are 0, unless the list shows that they were only left out."""
        for filling in self._fillings(list(self.classes)) if self.absent and not self.is_sheet else []:
            if (added := self._adds(filling)) and not self._misfit(filling) and filling[0] != "isotropic":
                raise InputError(
                    f"the constants have the pattern of a {filling[0]} crystal, in which "
                    f"{self._names(added)} would not be 0: write '{filling[0]}' above them, or list those "
                    "too"
                )
        odd = [key for key in self.absent if key in (12, 13, 23)]
        lone = self.absent if len(self.absent) == 1 else odd
        if len(lone) == 1 and not self.is_sheet:
            raise InputError(
                f"{self._names(lone)} is not listed, though its like are: write it, even if it is 0"
            )
        couplings = {key for key, value in self.listed.items() if key % 10 > 3 and key % 11 and value != 0}
        if not self.is_sheet and not odd and couplings not in _USUAL_COUPLINGS:
            odd = self.absent
        note = "constants that are not listed are 0"
        return [f"{WARNING}{note}, also {self._names(odd)}" if odd else note] * bool(self.absent)


def is_far(value: Scalar, wanted: Scalar, beside: Iterable[Scalar]) -> bool:
    """Whether a dependent constant is further from its due value than rounding explains."""
    gap, values = normal(value - wanted), [v for v in beside if v != 0]
    if gap == 0 or free_symbols([gap, *values]) or not values:
        return gap != 0
    return magnitude(gap) > ROUNDING * max(map(magnitude, values))
