"""Guesses the best sum of squares to any precision, by an interior-point method that works in doubles.

It seeks the greatest t for which some matrix S of the multiplier times g - t q is positive
semidefinite. Doubles follow the central path for about ten digits. Then S and its directions of change
are formed in integers, in coordinates where S is near the identity and the directions are orthonormal,
and doubles follow the path for ten more. Families, ties and near ties need no special care.
"""

from __future__ import annotations

from math import frexp, ldexp
from typing import NamedTuple

import numpy as np

from symeig.solver.bounds.accept import Squares
from symeig.solver.bounds.fixed import as_fmpz, cholesky, congruent, product, shifted, to_fixed, to_floats
from symeig.solver.bounds.form import Form
from symeig.solver.bounds.monomials import Monomials

ROUND_BITS = 36  # the most that one round in doubles gains
MAX_STEPS = 80  # in one round
_GUARD_BITS = 96


class Interior:
    """A point on the central path, at which t is within about ``basis.size * 2^-depth`` of the best."""

    def __init__(self, form: Form, basis: Monomials):
        self.form, self.basis, self.depth = form, basis, 0
        count = 1 + len(basis.exchanges)
        margin = 1 + float(np.linalg.norm(form.floats))
        # The unknowns are t and the amount of each exchange. All is in units of 2^-_bits, but the frame.
        self._bits = _GUARD_BITS
        self._unknowns = to_fixed(-margin * np.eye(1, count), self._bits)
        self._directions: np.ndarray | None = None
        self._frame = np.eye(basis.size, dtype=int).astype(object) << _GUARD_BITS
        self._dual = np.diag(1 / (basis.size * basis.weights))

    def deepen(self, depth: int) -> None:
        """Follow the path to this depth, in rounds of equal gain."""
        while (missing := depth - self.depth) > 0:
            rounds = -(-missing // ROUND_BITS)
            self._advance(_follow(*self._local_problem(), self._dual, 2.0 ** (-missing / rounds)))

    def _matrices(self, unknowns: np.ndarray, unfolding: np.ndarray) -> np.ndarray:
        """S for the first row of unknowns, and the change in S for each other row."""
        matrices = self.basis.exchanged(unknowns[:, 1:])
        diagonal = np.arange(self.basis.size)
        matrices[:, diagonal, diagonal] -= unknowns[:, :1] * self.basis.weights.astype(unknowns.dtype)
        matrices[0] += self.basis.lift(unfolding)
        return matrices

    def _local_problem(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """S, the directions, and what each adds to t, in the present frame."""
        count = self._unknowns.size
        if self._directions is None:
            unknowns = np.vstack([to_floats(self._unknowns, self._bits), np.eye(count)])
            matrices = self._matrices(unknowns, self.form.floats)
            return matrices[0], matrices[1:], unknowns[1:, 0]
        unknowns = as_fmpz(np.vstack([self._unknowns, self._directions]))
        whole = self._matrices(unknowns, self.form.fixed(self._bits))
        matrices = congruent(whole, self._frame, self._bits + 2 * _GUARD_BITS)
        return matrices[0], matrices[1:], to_floats(self._directions[:, 0], self._bits - self.depth)

    def _advance(self, leg: _Leg) -> None:
        mantissa, exponent = frexp(leg.shrinkage)
        gain = max(1, -exponent)
        bits = _GUARD_BITS + gain
        moves = to_fixed(np.vstack([leg.step, leg.directions]), bits)
        if self._directions is not None:
            moves = product(moves, self._directions) >> self._bits - self.depth
        self._unknowns, self._directions = (self._unknowns << gain) + moves[:1], moves[1:]
        self._frame = product(self._frame, to_fixed(leg.frame, _GUARD_BITS)) >> _GUARD_BITS
        self._dual = np.diag(leg.diagonal * ldexp(mantissa, exponent + gain))
        self._bits, self.depth = self._bits + gain, self.depth + gain

    def squares(self) -> Squares:
        """The guess at the present depth."""
        matrix = self._matrices(self._unknowns, self.form.fixed(self._bits))[0]
        rows, _ = cholesky(matrix, self._bits)
        bits = self.depth + 8 + 2 * self.basis.size.bit_length()
        drop = self._bits - bits
        return Squares(self.basis, self._unknowns[0, 0] >> drop, shifted(rows, -drop), bits)

    def moments(self) -> np.ndarray:
        """A multiple of the mean of z zᵀ over the minima, if the best t is the least value."""
        frame = to_floats(self._frame, _GUARD_BITS + self.depth // 2)
        return self.basis.marginal(frame @ self._dual @ frame.T)


class _Leg(NamedTuple):
    """A stretch of the path. At its end, S and its dual are both `diagonal` in the new frame."""

    step: np.ndarray
    directions: np.ndarray
    frame: np.ndarray
    diagonal: np.ndarray
    shrinkage: float


def _follow(slack: np.ndarray, basis: np.ndarray, gains: np.ndarray, dual: np.ndarray, goal: float) -> _Leg:
    """Predictor-corrector steps with Nesterov and Todd's scaling, until the gap has shrunk by `goal`.

    The basis is made orthonormal in each new frame, so that no linear system is ill conditioned.
    """
    count, size = len(basis), len(slack)
    frame, directions, step, shrinkage = np.eye(size), np.eye(count), np.zeros(count), 1.0
    for _ in range(MAX_STEPS):
        factor = np.linalg.cholesky(slack)
        image = dual @ factor
        products, axes = np.linalg.eigh(factor.T @ image)
        mean = float(products.sum()) / size
        d = np.sqrt(products / mean)
        root = np.sqrt(d)
        turn = image @ axes / (mean * d * root)
        flat = (turn.T @ basis @ turn).reshape(count, -1)
        mix = np.linalg.inv(np.linalg.cholesky(flat @ flat.T))
        flat, gains, directions = mix @ flat, mix @ gains / mean, mix @ directions
        frame, basis, shrinkage = frame @ turn, flat.reshape(basis.shape), shrinkage * mean
        if shrinkage < goal:
            return _Leg(step, directions, frame, d, shrinkage)

        here, scale = np.diag(d), root[:, None] * root
        change = (gains @ flat).reshape(size, size)
        rates = np.linalg.eigvalsh(change / scale).tolist()
        dual_change = -here - change
        reached = np.vdot(here + change / max(1, -rates[0]), here + dual_change / max(1, 1 + rates[-1]))
        centring = max((float(reached) / size) ** 2, goal / shrinkage / 2)
        second = change @ dual_change
        target = np.diag(centring / d) - (second + second.T) / (d[:, None] + d)
        amounts = gains + flat @ target.ravel()
        change = (amounts @ flat).reshape(size, size)
        dual_change = target - here - change
        rates = np.linalg.eigvalsh(np.array([change, dual_change]) / scale)[:, 0].tolist()
        caution = 0.9 + 0.09 / max(1, -min(rates))
        length, dual_length = (caution / max(caution, -rate) for rate in rates)
        step = step + length * amounts @ directions
        slack, dual = here + length * change, here + dual_length * dual_change
    raise FloatingPointError("the central path was lost")
