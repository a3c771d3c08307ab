"""Algorithm 1 of the paper: solves the lifted system, and recovers the M-eigenpairs from its solutions.

Every pair comes from a proved solution of a lifted system. The direct system only encloses what was
recovered, so that the count of its solutions can prove that nothing is missing.

A simple solution of A.yxy = l1 x, Axyx. = l2 y has two simple lifted solutions, (w_x, w_y) and (w_x, -w_y),
where l1 and l2 are not zero. Otherwise both are zero, and neither x.x nor y.y is: with l2 = 0 = x.x, the rows
of x in the Jacobian would be dependent. So only the eigenvalue 0 is out of reach, and a shift moves that.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from flint import arb

from symeig.arithmetic.balls import precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.scalars import Scalar, enclose_accurately, normal, positive
from symeig.errors import IncompleteError, LimitError
from symeig.limits import MAX_SOLUTIONS, check_symmetric_shape
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.krawczyk import enclose_batch, enclose_one
from symeig.solver.enclosures.solution import Solution, bits_below
from symeig.solver.homotopy.search import Observer, Search
from symeig.solver.homotopy.start import lifted_start
from symeig.solver.system import System
from symeig.tensors.lifting import lift, read_weight
from symeig.tensors.tensor import Tensor

_MODERATE = 8  # weights from 1/8 to 8 leave the two blocks of w near enough in size for doubles
_CHECKED_BITS = 64


def recovered_solutions(
    tensor: Tensor, system: System, alpha: Any, beta: Any, observer: Observer | None
) -> list[Solution]:
    """Distinct simple solutions of `system`, the tensor's own, found through its lift."""
    weights = _moderate(alpha, "alpha"), _moderate(beta, "beta")
    _check_reach(*tensor.shape)
    found = _Recovered(system, observer)
    # At the eigenvalue 0 the lifted solutions form curves, and near it they are badly conditioned.
    # Adding a multiple of the identity keeps every vector and moves every real value away from 0.
    for shift in (Fraction(0), _definite_shift(tensor)):
        problem = _LiftedProblem(tensor, shift, *weights, found)
        problem.solve_in_doubles()
        if found.complete:
            return found.solutions
    problem.solve_precisely()
    return found.solutions


def _moderate(value: Any, name: str) -> Scalar:
    """The weight. An extreme one is divided by a power of two, which just multiplies a block of w by it."""
    weight = positive(read_weight(value, name), name)
    size = enclose_accurately(weight, 32)
    if size > _MODERATE or size < 1 / _MODERATE:
        return normal(weight * Fraction(2) ** bits_below(size))
    return weight


def _check_reach(m: int, n: int) -> None:
    try:
        check_symmetric_shape(4, m + n)
    except LimitError:
        raise LimitError(
            f"the lift of a {m}x{n} tensor has dimension {m + n}, where a symmetric tensor of order 4 has "
            f"over {MAX_SOLUTIONS} solutions; the method auto solves this shape without lifting"
        ) from None


def _definite_shift(tensor: Tensor) -> Scalar:
    """A c for which the values of ``tensor + c * identity`` are positive, and not crowded together."""
    corner = tensor.entry(1, 1, 1, 1)
    rest = tensor - Tensor.identity(*tensor.shape) * corner
    sizes = [enclose_accurately(entry, 16) for entry in rest.entries.values()]
    with precision(32):
        # An orbit has four entries at most, and the Frobenius norm bounds every value.
        bound = 2 * sum((size * size for size in sizes), arb(0)).sqrt() if sizes else arb(1)
    return normal(Fraction(2) ** -bits_below(bound) - corner)


class _Recovered:
    """The distinct solutions of the direct system so far."""

    def __init__(self, system: System, observer: Observer | None):
        self.system, self._observer, self._census = system, observer, Census(system)
        self.solutions = self._census.solutions

    @property
    def complete(self) -> bool:
        return len(self.solutions) == self.system.layout.count

    def add(self, solutions: list[Solution]) -> None:
        before = len(self.solutions)
        self._census.add(solutions)
        if self._observer:
            self._observer(len(self.solutions), self.system.layout.count, self.solutions[before:])


class _LiftedProblem:
    """One run of Algorithm 1, on ``tensor + shift * identity``."""

    def __init__(self, tensor: Tensor, shift: Scalar, alpha: Scalar, beta: Scalar, found: _Recovered):
        self._shift, self._alpha, self._beta, self._found = shift, alpha, beta, found
        self._examined = 0
        shifted = tensor + Tensor.identity(*tensor.shape) * shift
        symmetric = lift(shifted, alpha=alpha, beta=beta).symmetric  # steps 1 to 3
        assert symmetric.B is not None
        start = lifted_start(*tensor.shape, symmetric.B, 0)
        self._search = Search(System.of(symmetric), lambda *_: self._recover_new(), start)

    def solve_in_doubles(self) -> None:
        self._search.run_in_doubles()  # step 4
        self._recover_new()

    def solve_precisely(self) -> None:
        self._search.run_precisely()
        self._recover_new()

    def _recover_new(self) -> None:
        """The loop of Algorithm 1. The direct system ignores the scale of a block, so it takes w as it is."""
        lifted = [w for w in self._search.solutions[self._examined :] if not self._is_trivial(w)]
        self._examined = len(self._search.solutions)
        if not lifted:
            return
        quick = enclose_batch(self._found.system, np.array([w.approximation() for w in lifted]))
        recovered = [pair or self._enclose_precisely(w) for w, pair in zip(lifted, quick)]
        for w, pair in zip(lifted, recovered):
            if pair and pair.is_real:
                self._check_theorem(w, pair)
        self._found.add([pair for pair in recovered if pair])

    def _is_trivial(self, w: Solution) -> bool:
        """Whether a block of w is zero, exactly.

        Every such point solves the lifted system. So a simple solution can be one only where the other
        block has length 1, and then it is a coordinate point.
        """
        layout = self._found.system.layout
        axes = [block.start for block, size in zip(layout.blocks, layout.sizes) if size == 1]
        axis = w.pivots[0]
        return axis in axes and w.is_at(lambda bits: [arb(int(i == axis)) for i in range(layout.size)])

    def _enclose_precisely(self, w: Solution) -> Solution | None:
        bits = 4 * w.reach + 64
        return enclose_one(self._found.system, w.coordinates(bits), bits)

    def _check_theorem(self, w: Solution, pair: Solution) -> None:
        """Apply the formulas for mu != 0 in ball arithmetic, and hold the result against the enclosed pair.

        A simple solution with two nonzero blocks has mu != 0: at mu = 0 either block can be scaled freely.
        """
        direct, bits = self._found.system, _CHECKED_BITS + w.reach
        mu, z = w.value(bits), w.coordinates(bits)
        with precision(bits + 16):
            alpha, beta = enclose(self._alpha), enclose(self._beta)
            length = w.system.squares(z)[0].sqrt()
            scales = 2 * beta / length, 2 * alpha / length
            vectors = [scales[b] * v for v, b in zip(z, direct.layout.block_of)]
            value = 8 * alpha**2 * beta**2 * mu - enclose(self._shift)
            agrees = (
                w.is_real
                and all(square.contains(1) for square in direct.squares(vectors))
                and value.overlaps(pair.value(bits))
            )
        if not (agrees and pair.is_at(w.coordinates)):
            raise IncompleteError(
                f"the formulas of Theorem 2.3 give no M-eigenpair at mu = {mu.str(12, radius=False)}. "
                "This is a fault in symeig; the method auto does not use them"
            )
