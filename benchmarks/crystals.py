"""Seeded stiffnesses of every crystal class, with the sizes and anisotropy of minerals in GPa."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, count, cycle, product
from random import Random

import numpy as np

from symeig import Stiffness
from symeig.elasticity.crystals import CLASSES as _CONSTANTS
from symeig.elasticity.moduli import VOIGT_PAIRS

CLASSES = ("isotropic", *_CONSTANTS)


def crystal(
    name: str, seed: int, *, turned: bool = False, noise: float = 0, stable: bool = True
) -> Stiffness:
    """A stiffness of one of `CLASSES`, with constants of one decimal, as papers print them.

    It is `turned` off its axes by an exact rational rotation. Then each of its 21 constants moves
    by up to `noise` times the largest. A seed gives the same crystal with and without either.
    One that is not `stable` has C12, C13 and C23 raised until it is not strongly elliptic.
    """
    matrix = np.array(_on_axes(name, Random(f"{name} {seed}")).matrix, dtype=object)
    if not stable:
        matrix[:3, :3] += (1 - np.eye(3, dtype=int)) * round(abs(matrix).max()) * 3 // 2
    if turned:
        bond = _bond_matrix(rotation(seed))
        matrix = bond @ matrix @ bond.T
    if noise:
        uniform, size = Random(f"noise {name} {seed}").random, Fraction(str(noise)) * round(abs(matrix).max())
        for i, j in combinations_with_replacement(range(6), 2):
            matrix[i, j] = matrix[j, i] = matrix[i, j] + size * Fraction(round(2000 * uniform()) - 1000, 1000)
    return Stiffness(matrix, unit="GPa")


def crystals(*, turned: bool = False, noise: float = 0) -> Iterator[tuple[str, Stiffness]]:
    """Each class in turn, with its name, without end."""
    for seed, name in zip(count(), cycle(CLASSES)):
        yield name, crystal(name, seed, turned=turned, noise=noise)


def mixed_crystals(noise: float = 0) -> Iterator[Stiffness]:
    """Each class in turn, stable and not, on its axes and off them, without end."""
    kinds = product((True, False), (False, True), CLASSES)
    for seed, (stable, turned, name) in enumerate(cycle(kinds)):
        yield crystal(name, seed, turned=turned, noise=noise, stable=stable)


def rotation(seed: int) -> np.ndarray:
    """The exact rotation of a small integer quaternion. It has no zero, so no axis stays in place."""
    uniform = Random(f"rotation {seed}").random
    while True:
        w, x, y, z = (int(9 * uniform()) - 4 for _ in range(4))
        v, cross = np.array([x, y, z]), np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
        scaled = (w * w - v @ v) * np.eye(3, dtype=int) + 2 * np.outer(v, v) + 2 * w * cross
        if scaled.all():
            return scaled.astype(object) * Fraction(1, w * w + x * x + y * y + z * z)


def _on_axes(name: str, random: Random) -> Stiffness:
    """An isotropic solid, its constants spread by 30%, with couplings up to 30% of its shear modulus."""
    shear = 20 + 130 * random.random()
    lame = shear * (0.3 + 1.7 * random.random())

    def constant(i: int, j: int) -> float:
        spread = 0.6 * random.random() - 0.3
        if j <= 3 or i == j:
            return round((shear if i > 3 else lame + 2 * shear * (i == j)) * (1 + spread), 1)
        return round(shear * spread, 1) or 0.1

    if name == "isotropic":
        return Stiffness.isotropic(lame=round(lame, 1), shear=round(shear, 1))
    choices = _CONSTANTS[name][0]
    keys = choices[int(len(choices) * random.random())]
    return getattr(Stiffness, name)(**{f"C{key}": constant(*divmod(key, 10)) for key in keys})


def _bond_matrix(turn: np.ndarray) -> np.ndarray:
    """How a rotation acts on a stress in Voigt notation."""
    pairs = VOIGT_PAIRS[3]
    return np.array(
        [[turn[i, k] * turn[j, l] + (k != l) * turn[i, l] * turn[j, k] for k, l in pairs] for i, j in pairs]
    )
