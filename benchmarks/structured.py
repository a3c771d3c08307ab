"""Seeded degenerate tensors whose spectra are known by construction, turned and shifted."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, count, product
from math import sqrt
from random import Random
from typing import Any, NamedTuple

import numpy as np
import sympy
from crystals import crystal

import symeig
from symeig import Stiffness, SymmetricTensor, Tensor

HALF = sympy.Rational(1, 2)
ANGLES = [(sympy.sqrt(3) / 2, HALF), (sympy.sqrt(2) / 2, sympy.sqrt(2) / 2)]  # of 30 and 45 degrees


class Known(NamedTuple):
    """A tensor with its distinct real eigenvalues, in any order."""

    tensor: Any
    values: list[float]


def pick(random: Random, low: int, high: int) -> int:
    return low + int((high - low + 1) * random.random())


def turn(random: Random, size: int, irrational: bool) -> np.ndarray:
    """A rational reflection, or a rotation by 30 or 45 degrees in a plane of two axes."""
    matrix = np.eye(size, dtype=int).astype(object)
    if irrational and size > 1:
        (cos, sin), i = ANGLES[pick(random, 0, 1)], pick(random, 0, size - 2)
        matrix[i : i + 2, i : i + 2] = [[cos, -sin], [sin, cos]]
        return matrix
    axis = np.array([pick(random, -2, 2) or 3 for _ in range(size)], dtype=object)
    return matrix - np.outer(axis, axis) * Fraction(2, axis @ axis)


def from_squares(rows: Any) -> Tensor:
    """The tensor of the sum of c_ij x_i^2 y_j^2."""
    entries = {(i, j, i, j): c for i, row in enumerate(rows, 1) for j, c in enumerate(row, 1)}
    return Tensor((len(rows), len(rows[0])), entries)


def diagonal(random: Random) -> Known:
    """Each value has a square support on which the matrix, bordered by ones, is invertible."""
    m, n = pick(random, 3, 5), pick(random, 3, 5)
    matrix, values = np.array([[pick(random, 0, 5) for _ in range(n)] for _ in range(m)]), []
    for k in range(1, min(m, n) + 1):
        for rows, columns in product(combinations(range(m), k), combinations(range(n), k)):
            bordered = np.pad(matrix[np.ix_(rows, columns)], (0, 1), constant_values=1)
            bordered[k, k] = 0
            if abs(np.linalg.det(bordered)) > 0.5:
                inverse = np.linalg.inv(bordered)
                if min(inverse[:k, k].min(), inverse[k, :k].min()) > -1e-9:
                    values.append(-inverse[k, k])
    return Known(from_squares(matrix.tolist()), values)


def kronecker(random: Random) -> Known:
    """(x.Px)(y.Qy) for small integer matrices, whose eigenvalues are seldom rational."""
    matrices = []
    for size in (pick(random, 3, 5), pick(random, 3, 5)):
        upper = np.triu([[pick(random, -2, 2) for _ in range(size)] for _ in range(size)])
        matrices.append(upper + upper.T + np.eye(size, dtype=int) * pick(random, 0, 5))
    p, q = map(np.linalg.eigvalsh, matrices)
    values = [*np.outer(p, q).flat] + [0] * bool(p[0] < 0 < p[-1] and q[0] < 0 < q[-1])
    return Known(Tensor.from_array(np.einsum("ik,jl->ijkl", *matrices)), values)


def padded(random: Random) -> Known:
    """A small dense tensor among zeros keeps its values, and gains 0."""
    m, n = pick(random, 2, 3), pick(random, 2, 3)
    small = symeig.random_tensor(m, n, seed=pick(random, 0, 999))
    small = Tensor((m, n), {index: round(20 * a) - 10 for index, a in small.entries.items()})
    shape = m + pick(random, 1, 3), n + pick(random, 0, 3)
    return Known(Tensor(shape, small.entries), [*symeig.solve(small).to_numpy(), 0])


def isotropic(random: Random) -> Known:
    size, shear = pick(random, 3, 7), pick(random, 1, 9)
    lame = pick(random, 1, 9) * (sympy.sqrt(2) if random.random() < 0.5 else 1)
    entries = {(i, i, k, k): (lame + shear) * HALF for i, k in combinations(range(1, size + 1), 2)}
    entries |= {(i, i, i, i): lame + shear for i in range(1, size + 1)}
    tensor = Tensor((size, size), entries) + Tensor.identity(size, size) * shear
    return Known(tensor, [shear, float(lame + 2 * shear)])


def hexagonal(random: Random) -> Known:
    """A hexagonal crystal whose basal plane may have more dimensions, which adds no value."""
    small, size = crystal("hexagonal", pick(random, 0, 999)), pick(random, 3, 5)
    array, entries = small.to_numpy(object), {}
    for index in product(range(size), repeat=4):
        basal = list(dict.fromkeys(i for i in index if i < size - 1))
        if len(basal) < 3:
            place = tuple(basal.index(i) if i in basal else 2 for i in index)
            entries[tuple(i + 1 for i in index)] = array[place]
    return Known(Tensor((size, size), entries), list(symeig.solve(small).to_numpy()))


def symmetric_crystal(random: Random) -> Known:
    """A cubic or tetragonal crystal, with the values that it has on its axes."""
    tensor = crystal(("cubic", "tetragonal")[pick(random, 0, 1)], pick(random, 0, 999))
    return Known(Tensor((3, 3), tensor.entries), list(symeig.solve(tensor).to_numpy()))


def mandel_crystal(random: Random) -> Known:
    """A tetragonal Mandel matrix with C16, which puts sqrt(2) among the entries and leaves a quarter turn."""
    crystals = (crystal("tetragonal", seed) for seed in count(pick(random, 0, 999)))
    tensor = Stiffness(next(c for c in crystals if c.matrix[0][5]).matrix, notation="mandel")
    return Known(Tensor((3, 3), tensor.entries), list(symeig.solve(tensor).to_numpy()))


def powers(random: Random) -> Known:
    """A sum of a few powers of coordinates. A support has the value (sum of c^(-2/(p-2)))^(-(p-2)/2)."""
    order, size = pick(random, 3, 5), pick(random, 4, 6)
    weights = [pick(random, 1, 4) for _ in range(pick(random, 1, 3))]
    supports = (chosen for k in range(len(weights)) for chosen in combinations(weights, k + 1))
    values = [sqrt(sum(c ** (-2 / (order - 2)) for c in chosen)) ** (2 - order) for chosen in supports]
    entries = {(i,) * order: c for i, c in enumerate(weights, 1)}
    return Known(SymmetricTensor(order, size, entries), [0, *values, *(-v for v in values if order % 2)])


def squared_quadric(random: Random) -> Known:
    """(x.Px)^2 has the squares of P's eigenvalues, and 0 if P is indefinite."""
    p = [pick(random, -2, 4) for _ in range(pick(random, 3, 6))]
    pairs = combinations_with_replacement(range(len(p)), 2)
    entries = {(i + 1, i + 1, j + 1, j + 1): Fraction(p[i] * p[j], 1 if i == j else 3) for i, j in pairs}
    return Known(SymmetricTensor(4, len(p), entries), [v * v for v in p] + [0] * (min(p) < 0 < max(p)))


KINDS: list[Callable[[Random], Known]] = [
    diagonal,
    kronecker,
    padded,
    isotropic,
    hexagonal,
    symmetric_crystal,
    mandel_crystal,
    powers,
    squared_quadric,
]


def disguised(random: Random, known: Known, irrational: bool) -> Known:
    """Turned, and for an M-problem shifted."""
    tensor = known.tensor
    if isinstance(tensor, Tensor):
        shift, left = pick(random, -3, 3), turn(random, tensor.shape[0], irrational)
        right = left if len(set(tensor.shape)) == 1 else turn(random, tensor.shape[1], False)
        moved = tensor.rotate(left, right) + Tensor.identity(*tensor.shape) * shift
        return Known(moved, [value + shift for value in known.values])
    array, matrix = tensor.to_numpy(object), turn(random, tensor.dimension, irrational)
    for _ in range(tensor.order):
        array = np.tensordot(array, matrix, (0, 1))
    indices = combinations_with_replacement(range(tensor.dimension), tensor.order)
    entries = {tuple(i + 1 for i in index): array[index] for index in indices}
    return Known(SymmetricTensor(tensor.order, tensor.dimension, entries), known.values)


def structured(total: int) -> Iterator[tuple[str, Known]]:
    """Each kind in turn. One round in four is turned by an irrational rotation."""
    for seed in range(total):
        lap, place = divmod(seed, len(KINDS))
        kind, random = KINDS[place], Random(f"structured {seed}")
        yield f"{kind.__name__} {seed}", disguised(random, kind(random), lap % 4 == 3)
