"""The paper's inequalities and its compactness argument, tried on seeded tensors. This proves neither."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from math import prod
from random import Random
from typing import NamedTuple

from symeig.perturbation.inequalities import ENDS, perturb
from symeig.results.eigenpair import Eigenpair
from symeig.solver.routes import extreme_eigenvalue
from symeig.tensors.examples import random_tensor
from symeig.tensors.lifting import Lift, lift
from symeig.tensors.tensor import Tensor

SHAPES = [(2, 2), (2, 3), (3, 2)]
WEIGHTS = [(None, None), (Fraction(1, 2), 1), (Fraction(3, 2), Fraction(3, 4))]
EPSILONS = [1, Fraction(-1, 10)]
SAMPLES = 30
DIGITS = 30  # of a maximiser; the form is flat there, so it is right to about twice as many


class Trial(NamedTuple):
    title: str
    statement: str
    method: str
    outcomes: Callable[[], Iterator[bool]]


def _existence() -> Iterator[bool]:
    for lifted, pairs in _cases():
        greatest = max(0, pairs[1].value / _factor(lifted))
        values = _form_values(lifted, pairs)
        yield all(value <= greatest for value in values) and max(values) >= greatest * _NEARLY_ONE


def _radii() -> Iterator[bool]:
    for lifted, pairs in _cases():
        result = perturb(0 * lifted.tensor, lifted.tensor, alpha=lifted.alpha, beta=lifted.beta)
        for weighted, radius in ((lifted, result.rho_b), (lift(lifted.tensor), result.rho_z)):
            yield radius * _NEARLY_ONE <= max(map(abs, _form_values(weighted, pairs))) <= radius


def _bounds() -> Iterator[bool]:
    for lifted, _ in _cases():
        direction = random_tensor(*lifted.tensor.shape, seed=len(SHAPES))
        for end in ENDS:
            for row in perturb(lifted.tensor, direction, EPSILONS, end=end):
                yield row.lower <= row.value <= row.upper and row.error <= row.radius


_NEARLY_ONE = 1 - Fraction(1, 10**DIGITS)

EXISTENCE = Trial(
    "Proposition 2.1: existence",
    "The form `Bbar_A w^4` attains its maximum on `w . B w = 1`, and that maximum is a B-eigenvalue.",
    f"The form was evaluated exactly at {SAMPLES} seeded points, at a trivial solution and beside the lifted "
    f"extreme pairs. None exceeds the greatest B-eigenvalue, and one agrees with it to {DIGITS} digits.",
    _existence,
)
RADII = Trial(
    "Lemma 3.1: the spectral radii",
    "The maxima of the lifted form's modulus satisfy `4 alpha^2 beta^2 rho_B = rho_Z`.",
    "Both radii were computed from the M-eigenvalues by this relation. The lifted form, evaluated exactly "
    f"under each normalisation, stays below its radius and comes to agree with it to {DIGITS} digits.",
    _radii,
)
BOUNDS = Trial(
    "Theorem 3.1, Corollaries 3.1 and 3.2",
    "An extreme M-eigenvalue of `A + E` differs from that of `A` by an amount between the least and the "
    "greatest M-eigenvalue of `E`, and so by at most `2 rho_Z` of the lift of `E`.",
    "Every eigenvalue was solved for with proof, and the comparisons are exact.",
    _bounds,
)


@cache
def _cases() -> list[tuple[Lift, list[Eigenpair]]]:
    """Each lift, with a pair at its tensor's least eigenvalue and one at the greatest."""
    tensors: list[Tensor] = [random_tensor(*shape, seed=seed) for seed, shape in enumerate(SHAPES)]
    return [
        (lift(tensor, alpha=alpha, beta=beta), [extreme_eigenvalue(tensor, s).pairs[0] for s in (1, -1)])
        for tensor, (alpha, beta) in zip(tensors, WEIGHTS)
    ]


def _factor(lifted: Lift) -> Fraction:
    return Fraction(str(8 * lifted.alpha**2 * lifted.beta**2))


def _form_values(lifted: Lift, pairs: list[Eigenpair]) -> list[Fraction]:
    """The form of (2.3) at rational directions, each scaled onto ``w.Bw = 1``."""
    uniform, size = Random(0).random, lifted.dimension
    points = [[Fraction(uniform() - 0.5) for _ in range(size)] for _ in range(SAMPLES)]
    points.append([Fraction(t == 0) for t in range(size)])
    points += [list(map(Fraction, pair.lifted(lifted.alpha, lifted.beta, DIGITS)[1])) for pair in pairs]
    weights = [Fraction(str(weight)) for weight in lifted.normalization_matrix.diagonal()]
    return [
        Fraction(sum(b * prod(w[t - 1] for t in index) for index, b in lifted.symmetrized_entries.items()))
        / sum(weight * v**2 for weight, v in zip(weights, w)) ** 2
        for w in points
    ]
