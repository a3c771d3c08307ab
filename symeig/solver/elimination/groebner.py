"""The Gröbner route: from the polynomial system of the lifted tensor to the real spectrum."""

from __future__ import annotations

from typing import Any

from flint import fmpz_mpoly

from symeig.counting import solution_count
from symeig.errors import LimitError
from symeig.results.assembly import assemble
from symeig.results.spectrum import Spectrum
from symeig.solver.degenerate.field_points import real_pairs
from symeig.solver.elimination.buchberger import groebner_basis
from symeig.solver.elimination.forms import Form, as_tensor, require_rational, ring
from symeig.solver.elimination.quotient import Quotient, is_finite
from symeig.tensors.lifting import Lift, lift
from symeig.tensors.tensor import Tensor

MAX_LENGTH = {1: 12, 2: 4}  # of the longer vector, by that of the shorter
MAX_SIZE = 800_000  # the bits of an entry times the cube of the number of solutions


def solve_by_groebner(tensor: Any, alpha: Any = None, beta: Any = None) -> Spectrum:
    """The spectrum of a small rational tensor with finitely many complex eigenpairs.

    `alpha` and `beta` are positive numbers or symbols. They drop out, so the result is the same for all.
    """
    tensor = lift(as_tensor(tensor), alpha=alpha, beta=beta).tensor
    solutions = Quotient(basis_of(tensor), tensor.shape).solutions()
    return assemble(tensor, [pair for found in solutions for pair in real_pairs(tensor, *found)], "groebner")


def basis_of(tensor: Tensor) -> list[fmpz_mpoly]:
    """The Gröbner basis of the lifted system and its `cut`, in the variables of `recovery`."""
    import sympy

    _check_reach(tensor)
    alpha, beta = sympy.symbols("alpha beta", positive=True)
    lifted = lift(tensor, alpha=alpha, beta=beta)
    mu, w = lifted.unknowns
    unknowns = (*w, mu)
    inverse = {u: u**2 / image for u, image in zip(unknowns, recovery(lifted))}
    context, generators = ring(len(unknowns), "degrevlex"), []
    for equation in (*lifted.system(), cut(lifted)):
        terms = sympy.Poly(equation.xreplace(inverse), *unknowns, domain="EX").terms()
        # Every coefficient is now a rational multiple of the first: alpha and beta have dropped out.
        rational = sympy.Poly.from_dict(
            {powers: c / terms[0][1] for powers, c in terms}, *unknowns, domain="QQ"
        )
        generators.append(
            context.from_dict({powers: int(c) for powers, c in rational.clear_denoms()[1].terms()})
        )
    basis = groebner_basis(generators)
    if not is_finite(basis):
        raise LimitError(
            "the method 'groebner' needs finitely many complex eigenpairs, and this tensor has a family "
            "of them: use the method 'resultant'"
        )
    return basis


def recovery(lifted: Lift) -> list[Any]:
    """x, y and the eigenvalue in terms of w and mu, as in Algorithm 1."""
    mu, w = lifted.unknowns
    value, x, y = lifted.recover(mu, w)  # type: ignore[misc]
    return [*x, *y, value]


def cut(lifted: Lift) -> Any:
    """The polynomial that is zero where the two blocks of w have equal weight in w.Bw.

    The system implies mu times it, so it loses nothing with mu nonzero. At mu = 0 it removes the
    trivial solutions, which have a zero block, and meets each curve of the others where x and y are
    unit vectors, which is the point that Algorithm 1 recovers from the whole curve.
    """
    w, m = lifted.unknowns[1], lifted.tensor.shape[0]
    return (lifted.beta**2 * sum(v**2 for v in w[:m]) - lifted.alpha**2 * sum(v**2 for v in w[m:])).expand()


def _check_reach(tensor: Tensor) -> None:
    require_rational(tensor, "the method 'groebner'")
    n, m = sorted(tensor.shape)
    instead = "'resultant', or 'homotopy' if it is regular" if n <= 3 else "'homotopy'"
    if m > MAX_LENGTH.get(n, 0):
        raise LimitError(
            "the method 'groebner' reaches 2x4 and 1x12, and this tensor is {}x{}: ".format(*tensor.shape)
            + f"use the method {instead}"
        )
    bits, most = Form.of(tensor).bits, MAX_SIZE // solution_count(m, n) ** 3
    if bits > most:
        raise LimitError(
            f"over their common denominator the entries have {bits} bits, and at this shape the method "
            f"'groebner' takes {most}: use the method {instead}"
        )
