"""Start systems: diagonal forms and cyclic maps, which have exactly the generic number of solutions."""

from __future__ import annotations

import cmath
import random
from functools import lru_cache
from itertools import combinations, product
from math import gcd
from typing import NamedTuple

import numpy as np

from symeig.solver.system import Layout, ModeSystem, Polynomial, System
from symeig.tensors.symmetric import Matrix


class Start(NamedTuple):
    system: System
    points: np.ndarray


@lru_cache(maxsize=8)
def start_for(layout: Layout, seed: int) -> Start:
    if layout.weight_order:
        return _cyclic(layout, layout.order - 1, layout.weight_order - 1, seed)
    if len(layout.sizes) == 2:
        form, points = _biquadratic(*layout.sizes, seed)
    else:
        form, points = _sum_of_powers(layout.order, layout.size, seed)
    return Start(System(layout, form), points)


def lifted_start(m: int, n: int, metric: Matrix, seed: int) -> Start:
    """The lift of a diagonal tensor, with those of its solutions that have two nonzero blocks."""
    form, points = _biquadratic(m, n, seed)
    weights = np.sqrt([float(metric[0][0])] * m + [float(metric[m][m])] * n)
    mirror = np.array([1] * m + [-1] * n)
    return Start(System(Layout((m + n,), 4), form, metric), np.vstack([points, points * mirror]) / weights)


def _units(count: int, seed: int) -> np.ndarray:
    generator = random.Random(seed)
    return np.array([cmath.exp(2j * cmath.pi * generator.random()) for _ in range(count)])


def _biquadratic(m: int, n: int, seed: int) -> tuple[Polynomial, np.ndarray]:
    """The sum of c_ij x_i^2 y_j^2. On k chosen rows and columns it is linear in the squares."""
    c = _units(m * n, seed).reshape(m, n)
    points = []
    for k in range(1, min(m, n) + 1):
        signs = np.array([(1, *rest) for rest in product((1, -1), repeat=k - 1)])
        rows, columns = (np.array(list(combinations(range(size), k))) for size in (m, n))
        rows, columns = rows.repeat(len(columns), axis=0), np.tile(columns, (len(rows), 1))
        inverses = np.linalg.inv(c[rows[:, :, None], columns[:, None]])
        block = np.zeros((len(rows), len(signs), len(signs), m + n), dtype=complex)
        x, y = (signs * np.sqrt(inverses.sum(axis=axis))[:, None] for axis in (1, 2))
        np.put_along_axis(block, rows[:, None, None], x[:, :, None], axis=3)
        np.put_along_axis(block, m + columns[:, None, None], y[:, None], axis=3)
        points.append(block.reshape(-1, m + n))
    form: Polynomial = {(i, i, m + j, m + j): complex(c[i, j]) for i in range(m) for j in range(n)}
    return form, np.vstack(points)


def _sum_of_powers(order: int, size: int, seed: int) -> tuple[Polynomial, np.ndarray]:
    """The sum of c_i x_i^p. Each nonzero x_i is a root of c_i x^(p-2) = 1."""
    c = _units(size, seed)
    choices = [0, *(cmath.exp(2j * cmath.pi * k / (order - 2)) for k in range(order - 2))]
    patterns = [
        (*[0] * first, 1, *rest)
        for first in range(size)
        for rest in product(choices, repeat=size - first - 1)
    ]
    return {(i,) * order: complex(c[i]) for i in range(size)}, np.array(patterns) * c ** (-1 / (order - 2))


def _cyclic(layout: Layout, a: int, b: int, seed: int) -> Start:
    """x_(i+1)^a = lambda x_i^b round a cycle, with each unknown and each side turned by a phase.

    With g = gcd(a, b), the quotients (x_(i+1) / x_i)^g are the k-th powers of fixed roots of unity.
    """
    size, g = layout.size, gcd(a, b)
    steps = [(a // g) ** (size - 1 - i) * (b // g) ** i for i in range(size)]
    turns = np.outer(np.arange(sum(steps)), np.cumsum([0, *steps[:-1]])) % sum(steps) / sum(steps)
    branches = np.array([(0, *rest) for rest in product(range(g), repeat=size - 1)])
    *u, first, second = _units(size + 2, seed).tolist()
    points = np.exp(2j * np.pi / g * (turns[:, None] + branches)).reshape(-1, size) * u
    after = [*range(1, size), 0]
    left: list[Polynomial] = [{(j,) * a: first * u[i] ** b / u[j] ** a} for i, j in enumerate(after)]
    return Start(ModeSystem(layout, left, [{(i,) * b: second} for i in range(size)]), points)
