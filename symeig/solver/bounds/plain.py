"""Guesses squares from the unfolding alone, where its least eigenvalue has a product x ⊗ y as a vector.

That is so for diagonal tensors, Kronecker products and many sums of squares, in any coordinates. Their
minima can be too degenerate to be pinned, and here one of them is enough.
"""

from __future__ import annotations

import numpy as np

from symeig.solver.bounds.accept import Squares, upper_bound
from symeig.solver.bounds.fixed import cholesky
from symeig.solver.bounds.form import Form
from symeig.solver.bounds.monomials import Monomials
from symeig.solver.bounds.points import TIE, from_moments, polish


class Plain:
    """The factorisation of G - t I. `find` must succeed before `deepen`."""

    def __init__(self, form: Form, basis: Monomials):
        self.form, self.basis, self.depth = form, basis, 0

    def find(self) -> bool:
        """Whether the form seems to reach the least eigenvalue of G."""
        values, vectors = np.linalg.eigh(self.form.floats)
        tie = TIE * (1 + abs(values).max())
        space = vectors[:, values <= values[0] + tie]
        minima = from_moments(self.form, space @ space.T, 16, 0.5)
        self.points = [minima.point()]
        return bool(minima.values[0] <= values[0] + tie)

    def deepen(self, depth: int) -> None:
        """Take the minimum to this depth."""
        self.depth, self._bits = depth, depth + 2 * self.basis.size.bit_length() + 16
        self.points = [polish(self.form, self.points[0], self._bits // 2 + 8)]

    def squares(self) -> Squares:
        """The guess at the present depth."""
        bits = self._bits
        t = int(upper_bound(self.form, self.points[0], bits + 32) * (1 << bits))
        matrix = self.form.fixed(bits)
        matrix[np.diag_indices(len(matrix))] -= t
        return Squares(self.basis, t, cholesky(matrix, bits, 1 << 14)[0], bits)
