"""The Voigt matrix of each crystal class, from its independent constants, on the usual axes."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import combinations_with_replacement

from symeig.arithmetic.scalars import Scalar, exact, normal
from symeig.elasticity.matrices import Matrix
from symeig.errors import InputError

Constants = dict[int, Scalar]  # C12 is under 12


def _uniaxial(C: Constants) -> Constants:
    return {22: C[11], 23: C[13], 55: C[44], 66: (C[11] - C[12]) / 2} | C


def _cubic(C: Constants) -> Constants:
    return _uniaxial(C | {13: C[12], 33: C[11], 66: C[44]})


def _tetragonal(C: Constants) -> Constants:
    return _uniaxial(C) | {26: -C.get(16, 0)}


def _trigonal(C: Constants) -> Constants:
    return _uniaxial(C) | {24: -C[14], 56: C[14], 25: -C.get(15, 0), 46: -C.get(15, 0)}


_HEXAGONAL = (11, 12, 13, 33, 44)
_ORTHORHOMBIC = (11, 12, 13, 22, 23, 33, 44, 55, 66)
_MONOCLINIC = (15, 25, 35, 46), (16, 26, 36, 45), (14, 24, 34, 56)  # the twofold axis is x2, x3 or x1

# For each class, the sets of constants that fix it, and the rule that gives the others.
CLASSES: dict[str, tuple[list[tuple[int, ...]], Callable[[Constants], Constants]]] = {
    "cubic": ([(11, 12, 44)], _cubic),
    "hexagonal": ([_HEXAGONAL], _uniaxial),
    "tetragonal": ([(*_HEXAGONAL, 66), (*_HEXAGONAL, 66, 16)], _tetragonal),
    "trigonal": ([(*_HEXAGONAL, 14), (*_HEXAGONAL, 14, 15)], _trigonal),
    "orthorhombic": ([_ORTHORHOMBIC], dict),
    "monoclinic": ([_ORTHORHOMBIC + extra for extra in _MONOCLINIC], dict),
    "triclinic": ([tuple(10 * i + j for i, j in combinations_with_replacement(range(1, 7), 2))], dict),
}


def crystal(name: str, constants: Mapping[str, object]) -> Matrix:
    """The matrix of a class. No constant may be left out, since a silent 0 would pass for a result."""
    choices, complete = CLASSES[name]
    nearest = min(([f"C{key}" for key in keys] for keys in choices), key=lambda c: len(constants.keys() ^ c))
    faults = [f"{key} is missing" for key in nearest if key not in constants]
    faults += [f"{key} is not among them" for key in constants if key not in nearest]
    if faults:
        raise InputError(f"the {name} class takes {', '.join(nearest)}: {faults[0]}")
    C = complete({int(key[1:]): exact(value, key) for key, value in constants.items()})
    return [[normal(C.get(10 * min(i, j) + max(i, j), 0)) for j in range(1, 7)] for i in range(1, 7)]


def isotropic(moduli: Mapping[str, object]) -> Matrix:
    """The matrix for a pair of moduli."""
    given = {name: exact(value, name) for name, value in moduli.items()}
    if given.keys() == {"lame", "shear"}:
        lame, shear = given["lame"], given["shear"]
    elif given.keys() == {"bulk", "shear"}:
        lame, shear = given["bulk"] - 2 * given["shear"] / 3, given["shear"]
    elif given.keys() == {"young", "poisson"}:
        young, poisson = given["young"], given["poisson"]
        if poisson in (-1, Fraction(1, 2)):
            raise InputError(f"with a Poisson ratio of {poisson} the stiffness is infinite")
        shear = young / (2 + 2 * poisson)
        lame = 2 * shear * poisson / (1 - 2 * poisson)
    else:
        raise InputError("an isotropic solid takes lame and shear, bulk and shear, or young and poisson")
    return crystal("cubic", {"C11": lame + 2 * shear, "C12": lame, "C44": shear})
