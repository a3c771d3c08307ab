"""A stiffness from the engineer's moduli: two of E, nu, K, G and lambda, or those of an orthotropic solid."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import combinations

from symeig.arithmetic.scalars import Scalar, free_symbols, normal
from symeig.elasticity import crystals
from symeig.elasticity.matrices import Matrix, brief
from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError, quoted
from symeig.formats import units
from symeig.formats.blocks import AnyTensor, Block, Contents
from symeig.formats.hints import Options
from symeig.formats.meaning import Context, Meaning
from symeig.formats.stiffnesses import stiffness
from symeig.formats.text.constants import is_far
from symeig.formats.text.rows import Row
from symeig.formats.text.values import ASSIGNED, read_values, value_at

MAX_NAMES = 100  # of moduli in a text; one with more is a log of something else

_OF = r"(?:[ _]?(?:modulus|mod\.?))"
_NU = r"\\?(?i:nu)|\u03bd|v"
_NAMES = {
    "young": rf"(?i:young(?:['\u2019]?s)?{_OF}?|elastic{_OF}|modulus of elasticity)(?:,? \(?E\)?)?|E",
    "poisson": rf"(?i:poisson(?:['\u2019]?s)?(?:[ _]?ratio)?)(?:,? \(?(?:{_NU})\)?)?|{_NU}",
    "bulk": rf"(?i:bulk{_OF}?)(?:,? \(?[KB]\)?)?|K|B|\\?kappa|\u03ba",
    "shear": rf"(?i:shear{_OF}?)(?:,? \(?(?:G|\\?mu|\u03bc)\)?)?|G|\\?mu|[\u03bc\u00b5]",
    "lame": r"\\?lambda|\u03bb|(?i:lam[e\u00e9](?:[ _]lambda)?)",
}
_DIRECTED = r"(?P<letter>E|G|\\?(?i:nu)|\u03bd|v)_?\{?(?P<axes>[123]{1,2}|(?i:[xyz]{1,2}))\}?"
_NAME = "|".join(f"(?:{pattern})" for pattern in [_DIRECTED, *_NAMES.values()])
_HEADER = re.compile(
    rf"[#% ]*(?P<name>{_NAME})(?:[ _,]*[(\[]?(?:in )?{units.WHOLE}[)\]]?| ?[(\[]-?[)\]])?\s*"
)
_GIVEN = re.compile(
    rf"(?<![\w\\'])(?P<name>{_NAME})(?: ?[(\[]{units.WHOLE}[)\]])?(?:{ASSIGNED}|(?: ?[,;\t] ?|"
    r" +)(?=[-+]?\.?\d))"
)
_ANISOTROPIC = re.compile(r"(?i)\b(?:voigt|reuss|hill)\b|\b[CS]_?\{?(?:ij|[1-6]{2})|plane strain")


def modulus_of(name: str) -> str | None:
    """What a key or a column's header names: one of `crystals.MODULI`, or such as E1, G12 and nu12."""
    if not (found := _HEADER.fullmatch(name)):
        return None
    if not found["letter"]:
        return next(key for key, pattern in _NAMES.items() if re.fullmatch(pattern, found["name"]))
    axes = found["axes"].lower().translate(str.maketrans("xyz", "123"))
    if found["letter"] == "E":
        return f"E{axes[0]}" if len(set(axes)) == 1 else None
    if len(set(axes)) != 2:
        return None
    return "G" + "".join(sorted(axes)) if found["letter"] == "G" else f"nu{axes}"


def are_moduli(names: Sequence[str]) -> bool:
    """Whether some keys or headers name enough moduli to be meant as a stiffness."""
    return len(set(filter(None, map(modulus_of, names)))) >= 2


def read_moduli(lines: Sequence[str], rows: Sequence[Row], options: Options) -> Contents | None:
    """Moduli in a text. Beside a table or a crystal's constants they are only averages, and are not read."""
    text = "\n".join(line.partition("#")[0] for line in lines)
    names = [name for name in _GIVEN.finditer(text) if modulus_of(name["name"])]
    if len(names) > MAX_NAMES or not are_moduli([name["name"] for name in names]):
        return None
    if any(len(row.numbers) > 2 for row in rows) or _ANISOTROPIC.search(text):
        return None

    def build(notes: list[str]) -> AnyTensor:
        ends = [*(name.start() for name in names[1:]), len(text)]
        cells = [
            value_at(text, name.end(), end, text.count("\n", 0, name.end()) + 1)
            for name, end in zip(names, ends)
        ]
        values, steps, unit = read_values(cells, [name[0] for name in names], options)
        given = [(name["name"], value) for name, value in zip(names, values)]
        words = [line[:300] for line in lines[:50] if not _GIVEN.search(line)]
        lead = lines[cells[0].line - 1].partition(names[0]["name"])[0][:300]
        context = Context([*words, lead, unit], density=units.density_in(lines))
        return from_moduli(given, Meaning(context, options), [*notes, *steps])

    return Contents([Block("the moduli", build)])


def from_moduli(named: Sequence[tuple[str, Scalar]], meaning: Meaning, notes: list[str]) -> Stiffness:
    """The stiffness of moduli under the names that the file gives them."""
    meaning.options.allow("moduli such as E and nu", "factor")
    given: dict[str, Scalar] = {}
    for name, value in named:
        if given.setdefault(key := modulus_of(name) or name, value) != value:
            raise InputError(f"{quoted(name)} is given twice, as {brief(given[key])} and {brief(value)}")
    if meaning.compliance or meaning.notation == "mandel":
        raise InputError(
            "a title speaks of a compliance or of Mandel's notation, but moduli such as E follow"
        )
    if not given.keys() <= crystals.MODULI.keys():
        matrix, step = _orthotropic(given)
    elif other := meaning.classes - {"isotropic"}:
        raise InputError(
            f"the title says {min(other)}, but {' and '.join(given)} fix only an isotropic solid"
        )
    elif meaning.is_sheet:
        matrix, step = _isotropic_sheet(given)
    else:
        matrix, step = _isotropic(given)
    return stiffness(matrix, meaning, [*notes, step], ordered=True)


def _isotropic(given: Mapping[str, Scalar]) -> tuple[Matrix, str]:
    """From the first two, in the order of `crystals.MODULI`. Any others must agree with them."""
    names = [name for name in crystals.MODULI if name in given]
    pair = next((pair for pair in combinations(names, 2) if pair != ("young", "lame")), tuple(names))
    moduli = {name: given[name] for name in pair}
    bulk, shear = crystals.bulk_and_shear(moduli)
    for name in set(names) - set(pair):
        above, below = crystals.MODULI[name](bulk, shear)
        scale = [below] if name == "poisson" else [below * given[key] for key in names if key != "poisson"]
        if is_far(normal(given[name] * below), normal(above), map(normal, scale)):
            raise InputError(
                f"the moduli are not those of an isotropic solid: {name} = {brief(given[name])} does not "
                f"follow from {' and '.join(pair)}. Give two of them, or a crystal's constants"
            )
    return crystals.isotropic(moduli), f"read as isotropic, from {' and '.join(pair)}"


def _isotropic_sheet(given: Mapping[str, Scalar]) -> tuple[Matrix, str]:
    if given.keys() != {"young", "poisson"} or free_symbols(given.values()) or given["poisson"] == -1:
        raise InputError("an isotropic sheet takes just E and nu, as numbers, with nu other than -1")
    young, poisson = given["young"], given["poisson"]
    matrix = crystals.orthotropic([young] * 2, {(0, 1): poisson}, [normal(young / (2 + 2 * poisson))])
    return matrix, "read as an isotropic sheet in plane stress, from young and poisson"


def _orthotropic(given: Mapping[str, Scalar]) -> tuple[Matrix, str]:
    """Nine constants, or for a sheet four. A transversely isotropic solid must have them all written too."""
    size = 3 if {"E3", "nu13", "nu31", "nu23", "nu32"} & given.keys() else 2
    pairs = list(combinations(range(size), 2))
    young, shear = [f"E{i + 1}" for i in range(size)], [f"G{i + 1}{j + 1}" for i, j in reversed(pairs)]
    ratios = {(i, j): f"nu{i + 1}{j + 1}" for i in range(size) for j in range(size) if i != j}
    poisson = {
        pair: given[ratios[pair]] for i, j in pairs for pair in [(j, i), (i, j)] if ratios[pair] in given
    }
    missing = [name for name in young + shear if name not in given]
    missing += [ratios[i, j] for i, j in pairs if not {(i, j), (j, i)} & poisson.keys()]
    if missing:
        raise InputError(f"the engineering constants lack {', '.join(missing)}")
    if mixed := given.keys() & crystals.MODULI.keys():
        raise InputError(f"the {min(mixed)} modulus has no direction, but the other constants have")
    for i, j in pairs:
        if {(i, j), (j, i)} <= poisson.keys():
            one, other = normal(poisson[i, j] * given[young[j]]), normal(poisson[j, i] * given[young[i]])
            if is_far(one, other, [Fraction(5) * one]):
                raise InputError(f"{ratios[i, j]}/{young[i]} and {ratios[j, i]}/{young[j]} must be equal")
    matrix = crystals.orthotropic([given[name] for name in young], poisson, [given[name] for name in shear])
    what = "an orthotropic solid" if size == 3 else "a sheet in plane stress"
    left = sorted(given.keys() - {*young, *shear, *ratios.values()})
    step = f"read as {what}, where nu12 is the contraction along 2 under a stress along 1"
    return matrix, step + f"; left out {', '.join(left)}" * bool(left)
