"""The Voigt matrix of each crystal class, from its independent constants, on the usual axes."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations_with_replacement

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal
from symeig.elasticity.matrices import Matrix, inverse
from symeig.errors import InputError

Constants = dict[int, Scalar]  # C12 is under 12
Rule = Callable[[Constants], Constants]


def _uniaxial(C: Constants) -> Constants:
    return {22: C[11], 23: C[13], 55: C[44], 66: (C[11] - C[12]) / 2} | C


def _cubic(C: Constants) -> Constants:
    return _uniaxial(C | {13: C[12], 33: C[11], 66: C[44]})


def _isotropic(C: Constants) -> Constants:
    return _cubic(C | {44: (C[11] - C[12]) / 2})


def _tetragonal(C: Constants) -> Constants:
    return _uniaxial(C) | {26: -C.get(16, 0)}


def _trigonal(C: Constants) -> Constants:
    return _uniaxial(C) | {24: -C[14], 56: C[14], 25: -C.get(15, 0), 46: -C.get(15, 0)}


_HEXAGONAL = (11, 12, 13, 33, 44)
_ORTHORHOMBIC = (11, 12, 13, 22, 23, 33, 44, 55, 66)
_MONOCLINIC = (15, 25, 35, 46), (16, 26, 36, 45), (14, 24, 34, 56)  # the twofold axis is x2, x3 or x1

# For each class, the sets of constants that fix it, and the rule that gives the others.
CLASSES: dict[str, tuple[list[tuple[int, ...]], Rule]] = {
    "isotropic": ([(11, 12)], _isotropic),
    "cubic": ([(11, 12, 44)], _cubic),
    "hexagonal": ([_HEXAGONAL], _uniaxial),
    "tetragonal": ([(*_HEXAGONAL, 66), (*_HEXAGONAL, 66, 16)], _tetragonal),
    "trigonal": ([(*_HEXAGONAL, 14), (*_HEXAGONAL, 14, 15)], _trigonal),
    "orthorhombic": ([_ORTHORHOMBIC], dict),
    "monoclinic": ([_ORTHORHOMBIC + extra for extra in _MONOCLINIC], dict),
    "triclinic": ([tuple(10 * i + j for i, j in combinations_with_replacement(range(1, 7), 2))], dict),
}
# The same for a sheet, whose indices are 1, 2 and 6.
SHEETS: dict[str, tuple[list[tuple[int, ...]], Rule]] = {
    "hexagonal": ([(11, 12)], lambda C: C | {22: C[11], 66: (C[11] - C[12]) / 2}),
    "square": ([(11, 12, 66)], lambda C: C | {22: C[11]}),
    "rectangular": ([(11, 12, 22, 66)], dict),
}


def completed(keys: tuple[int, ...], rule: Rule, given: Constants) -> Constants | None:
    """All constants of the class with the independent `keys`, if those `given` fix them."""
    weights = _weights(keys, rule, frozenset(given))
    if weights is None:
        return None
    own = {key: sum(weight * given[other] for other, weight in row) for key, row in zip(keys, weights)}
    return {key: normal(value) for key, value in rule(own).items()}


@lru_cache(maxsize=1024)
def _weights(
    keys: tuple[int, ...], rule: Rule, given: frozenset[int]
) -> list[list[tuple[int, Fraction]]] | None:
    """Each independent constant as a sum of given ones. The rule is linear, so this is elimination."""
    columns = [rule({key: Fraction(key == one) for key in keys}) for one in keys]
    known = sorted(given, key=lambda key: (key not in keys, key))  # those that follow from others go unused
    pivots: dict[int, list[Fraction]] = {}
    for key in known:
        row = [*(Fraction(column.get(key, 0)) for column in columns), *(Fraction(key == k) for k in known)]
        for place, pivot in pivots.items():
            row = [a - row[place] * b for a, b in zip(row, pivot)] if row[place] else row
        if (lead := next((place for place in range(len(keys)) if row[place]), None)) is not None:
            row = [a / row[lead] for a in row]
            pivots = {place: [a - old[lead] * b for a, b in zip(old, row)] for place, old in pivots.items()}
            pivots[lead] = row
    if len(pivots) < len(keys):
        return None
    return [[(k, w) for k, w in zip(known, pivots[place][len(keys) :]) if w] for place in range(len(keys))]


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


# Each modulus as a quotient of polynomials in the bulk modulus K and the shear modulus G.
MODULI: dict[str, Callable[[Scalar, Scalar], tuple[Scalar, Scalar]]] = {
    "young": lambda K, G: (9 * K * G, 3 * K + G),
    "poisson": lambda K, G: (3 * K - 2 * G, 6 * K + 2 * G),
    "bulk": lambda K, G: (K, 1),
    "shear": lambda K, G: (G, 1),
    "lame": lambda K, G: (3 * K - 2 * G, 3),
}
# K and G from a pair of moduli, which are in alphabetical order.
_FROM_PAIR: dict[tuple[str, ...], Callable[[Scalar, Scalar], tuple[Scalar, Scalar]]] = {
    ("bulk", "lame"): lambda K, L: (K, 3 * (K - L) / 2),
    ("bulk", "poisson"): lambda K, nu: (K, _over(3 * K * (1 - 2 * nu), 2 + 2 * nu)),
    ("bulk", "shear"): lambda K, G: (K, G),
    ("bulk", "young"): lambda K, E: (K, _over(3 * K * E, 9 * K - E)),
    ("lame", "poisson"): lambda L, nu: (_over(L * (1 + nu), 3 * nu), _over(L * (1 - 2 * nu), 2 * nu)),
    ("lame", "shear"): lambda L, G: (L + 2 * G / 3, G),
    ("poisson", "shear"): lambda nu, G: (_over(2 * G * (1 + nu), 3 - 6 * nu), G),
    ("poisson", "young"): lambda nu, E: (_over(E, 3 - 6 * nu), _over(E, 2 + 2 * nu)),
    ("shear", "young"): lambda G, E: (_over(E * G, 9 * G - 3 * E), G),
}


def _over(numerator: Scalar, denominator: Scalar) -> Scalar:
    if normal(denominator) == 0:
        raise ZeroDivisionError
    if free_symbols([normal(denominator)]):
        raise InputError(f"the stiffness would be no polynomial: it divides by {denominator}")
    return numerator / denominator


def bulk_and_shear(moduli: Mapping[str, object]) -> tuple[Scalar, Scalar]:
    """K and G, from two of `MODULI`."""
    given = {name: exact(moduli[name], name) for name in sorted(moduli)}
    if tuple(given) not in _FROM_PAIR:
        raise InputError(
            "an isotropic solid takes lame and shear, bulk and shear, young and poisson, or any other two "
            "of these except young and lame, which fit two solids"
        )
    try:
        return _FROM_PAIR[tuple(given)](*given.values())
    except ZeroDivisionError:
        if given.get("poisson"):
            raise InputError(
                f"with a Poisson ratio of {given['poisson']} the stiffness is infinite"
            ) from None
        raise InputError(f"these values of {' and '.join(given)} give no finite stiffness") from None


def isotropic(moduli: Mapping[str, object]) -> Matrix:
    """The matrix for a pair of moduli."""
    bulk, shear = bulk_and_shear(moduli)
    return crystal("isotropic", {"C11": bulk + 4 * shear / 3, "C12": bulk - 2 * shear / 3})


def orthotropic(
    young: Sequence[Scalar], poisson: Mapping[tuple[int, int], Scalar], shear: Sequence[Scalar]
) -> Matrix:
    """The matrix of a solid or a sheet from engineering constants. `shear` is in Voigt's order.

    ``poisson[i, j]`` is the contraction along j under a stress along i, with indices from 0.
    """
    size = len(young)
    if 0 in young or free_symbols([*young, *poisson.values()]):
        raise InputError("Young's moduli and Poisson's ratios must be numbers, and the moduli not 0")
    normals = [[Fraction(i == j) / young[i] for j in range(size)] for i in range(size)]
    for (i, j), ratio in poisson.items():
        normals[i][j] = normals[j][i] = -ratio / young[i]
    zero = Fraction(0)
    rows = [[*row, *[zero] * len(shear)] for row in inverse([list(map(normal, row)) for row in normals])]
    return rows + [
        [g if j == size + i else zero for j in range(size + len(shear))] for i, g in enumerate(shear)
    ]
