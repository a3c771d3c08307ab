"""An elimination step by step, as ordinary SymPy objects."""

from __future__ import annotations

from dataclasses import dataclass
from textwrap import shorten
from typing import Any

from symeig.arithmetic.scalars import free_symbols
from symeig.errors import InputError, quoted
from symeig.solver.elimination import groebner, resultants
from symeig.solver.elimination.forms import (
    Form,
    as_tensor,
    factored,
    from_univariate,
    in_order,
    to_expression,
    to_product,
)
from symeig.solver.elimination.quotient import Quotient
from symeig.table import Table
from symeig.tensors.lifting import lift
from symeig.tensors.modes import fresh_symbol
from symeig.tensors.tensor import Tensor

SHOWN_MEMBERS = 6  # of a basis
SHOWN_CHARACTERS = 160  # of a polynomial


@dataclass(frozen=True, repr=False)
class Elimination:
    """The stages from the equations to one polynomial in the eigenvalue. All are SymPy expressions.

    Examples
    --------
    >>> eliminate(Tensor((1, 1), {"1,1,1,1": 3})).cut
    w1**2/2 - w2**2/2
    """

    method: str
    """``"groebner"`` or ``"resultant"``."""
    unknowns: tuple[Any, ...]
    """w and mu; or the longer vector, s and the eigenvalue, where the shorter vector is (1, s)."""
    system: tuple[Any, ...]
    """The polynomials that vanish at a solution."""
    symbol: Any
    """The eigenvalue."""
    eliminant: Any
    """A factored polynomial in `symbol` that has every M-eigenvalue as a root."""
    cut: Any = None
    """Gröbner route: the polynomial that joins the system to remove its trivial solutions."""
    basis: tuple[Any, ...] = ()
    """Gröbner route: the reduced basis of the system and the cut, in the order ``grevlex`` of `unknowns`."""
    lifted_eliminant: Any = None
    """Gröbner route: the eliminant in mu, which holds alpha and beta."""
    resultants: tuple[Any, ...] = ()
    """Resultant route: the determinant P in s, then the resultant of P and dP/ds. If that is 0, the
    same two follow for what is left of P, if anything."""
    extraneous: tuple[Any, ...] = ()
    """Resultant route: the factors that were removed."""

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()

    def _table(self) -> Table:
        stages = {
            "system": self.system,
            "cut": [self.cut],
            "basis": self.basis[:SHOWN_MEMBERS],
            "resultants": self.resultants,
            "extraneous": self.extraneous,
            "lifted_eliminant": [self.lifted_eliminant],
            "eliminant": [self.eliminant],
        }
        rows = []
        for name, members in stages.items():
            cells = [_opening(member) for member in members if member is not None]
            if name == "basis" and len(self.basis) > SHOWN_MEMBERS:
                cells.append(f"and {len(self.basis) - SHOWN_MEMBERS} more")
            rows += [["" if k else name, cell] for k, cell in enumerate(cells)]
        route = "a Groebner basis" if self.method == "groebner" else "resultants"
        return Table(["stage", "polynomials"], rows, f"Elimination by {route}, in {self.unknowns}")


def _opening(polynomial: Any) -> str:
    try:
        return shorten(str(polynomial), SHOWN_CHARACTERS, placeholder=" ...")
    except ValueError:  # Python refuses to print very long integers
        return "..."


def eliminate(tensor: Any, *, method: str = "groebner", alpha: Any = None, beta: Any = None) -> Elimination:
    """Show how the vectors are eliminated from the eigenvalue equations of a small tensor.

    Parameters
    ----------
    tensor : Tensor or array_like
        A partially symmetric tensor with rational entries.
    method : {"groebner", "resultant"}, default "groebner"
        The first starts from the lifted system. The second takes a 2 x n or n x 2 tensor, whose
        entries may hold parameters.
    alpha, beta : number or str, optional
        The weights of the lifted system, which may be symbols.

    Returns
    -------
    Elimination

    Raises
    ------
    InputError
        If the method is unknown, or does not take these arguments.
    LimitError
        If the tensor is past the reach of the method.

    Examples
    --------
    >>> import symeig
    >>> steps = eliminate(symeig.Tensor((1, 2), {"1,1,1,1": 1, "1,1,1,2": 1}), alpha="a", beta="b")
    >>> steps.lifted_eliminant, steps.eliminant
    (64*a**4*b**4*mu**2 - 8*a**2*b**2*mu - 1, lambda**2 - lambda - 1)
    """
    tensor = as_tensor(tensor)
    if method == "groebner":
        return _by_basis(tensor, alpha, beta)
    if method != "resultant":
        raise InputError(f"the method must be 'groebner' or 'resultant', not {quoted(method)}")
    if alpha is not None or beta is not None:
        raise InputError("alpha and beta belong to the lifted system, which only 'groebner' starts from")
    return _by_resultants(tensor)


def _by_basis(tensor: Tensor, alpha: Any, beta: Any) -> Elimination:
    lifted = lift(tensor, alpha=alpha, beta=beta)
    basis, images = groebner.basis_of(tensor), groebner.recovery(lifted)
    factors = in_order(factored(from_univariate(Quotient(basis, tensor.shape).eliminant())))
    mu, w = lifted.unknowns
    symbol = fresh_symbol("lambda", free_symbols([lifted.alpha, lifted.beta]))
    return Elimination(
        "groebner",
        (*w, mu),
        tuple(lifted.system()),
        symbol,
        to_product(factors, [symbol]),
        cut=groebner.cut(lifted),
        basis=tuple(to_expression(member, images) for member in basis),
        lifted_eliminant=to_product(factors, images[-1:]),
    )


def _by_resultants(tensor: Tensor) -> Elimination:
    import sympy

    form, taken = Form.of(tensor), tensor.free_symbols
    chain = resultants.chain(form)
    swapped = tensor.shape[0] < tensor.shape[1]
    longer = [fresh_symbol(f"{'y' if swapped else 'x'}{i + 1}", taken) for i in range(form.m)]
    s, symbol = fresh_symbol("s", taken), fresh_symbol("lambda", taken)
    value = (tensor.swap() if swapped else tensor).form(longer, [1, s])
    difference = value - symbol * sum(v**2 for v in longer) * (1 + s**2)
    symbols = [s, symbol, *form.parameters]
    return Elimination(
        "resultant",
        (*longer, s, symbol),
        tuple(sympy.expand(difference.diff(v) / 2) for v in (*longer, s)),
        symbol,
        to_product(in_order(chain.eliminant), symbols),
        resultants=tuple(to_expression(polynomial, symbols) for polynomial in chain.resultants),
        extraneous=tuple(to_product(in_order(factored(part)), symbols) for part in chain.extraneous),
    )
