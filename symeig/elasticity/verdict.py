"""The verdict on strong ellipticity."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.elasticity.matrices import brief, is_positive_definite
from symeig.elasticity.stiffness import Stiffness, moduli_of
from symeig.elasticity.uncertainty import Robustness, check_uncertainty, robustness
from symeig.elasticity.witness import Witness, find_witness
from symeig.errors import IncompleteError, InputError
from symeig.limits import DEFAULT_DIGITS
from symeig.results.eigenpair import Eigenpair
from symeig.solver.routes import least_pair
from symeig.table import Table
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """Whether a tensor is strongly elliptic. All that it says is proved."""

    tensor: Tensor
    """The tensor that was judged. Its `notes` say what was assumed."""
    pair: Eigenpair
    """A pair of the least M-eigenvalue: `x` is the polarisation and `y` the wave normal."""
    strongly_elliptic: bool
    """Whether the least M-eigenvalue is above 0."""
    positive_definite: bool | None
    """Whether the stiffness matrix is: a stronger property. None if the tensor has no such matrix."""
    witness: Witness | None
    """For a negative verdict, small integer vectors at which the form is negative, or at the boundary 0."""
    robustness: Robustness | None
    """Whether the verdict survives the uncertainty, if one was given."""

    @property
    def minimum(self) -> RealAlgebraic:
        """The least M-eigenvalue."""
        return self.pair.value

    @property
    def boundary(self) -> bool:
        """Whether the minimum is exactly 0, which is not strongly elliptic."""
        return not self.minimum

    @property
    def guarantee(self) -> str:
        """``"proved"``. Where there is no proof, `ellipticity` raises IncompleteError."""
        return "proved"

    def __bool__(self) -> bool:
        return self.strongly_elliptic

    def __repr__(self) -> str:
        return describe(self).text()

    def _repr_html_(self) -> str:
        return describe(self).html()


def ellipticity(tensor: Any, *, uncertainty: object = None) -> Verdict:
    """Decide whether the form is positive for all nonzero x and y.

    `tensor` is a `Stiffness`, any other `Tensor`, or what `Stiffness` takes, such as a Voigt matrix.
    With an `uncertainty` D, the result also says whether the verdict holds for every matrix whose
    entries are within D of the given ones.

    >>> verdict = ellipticity([[4, 1, 0], [1, 3, 1], [0, 1, -1]])
    >>> verdict.strongly_elliptic, verdict.witness
    (False, Witness(x=(0, 1), y=(1, 0), value=Fraction(-1, 1)))
    """
    distance = None if uncertainty is None else check_uncertainty(uncertainty)
    if isinstance(tensor, SymmetricTensor):
        raise InputError("strong ellipticity is a property of a stiffness, not of a fully symmetric tensor")
    if not isinstance(tensor, Tensor):
        tensor = Stiffness(tensor)
    if tensor.free_symbols:
        names = ", ".join(sorted(map(str, tensor.free_symbols)))
        raise InputError(f"the tensor has the parameters {names}: give them values (subs, or --set)")
    moduli = moduli_of(tensor)
    try:
        pair = least_pair(tensor)
    except IncompleteError as error:
        if tensor.is_rational or (moduli and moduli.compliance):
            raise
        remedy = "Some entries are irrational: round them (decimals=N, or --round N) to allow exact methods"
        raise IncompleteError(f"{error}. {remedy}") from None
    elliptic = pair.value > 0
    given = moduli if isinstance(tensor, Stiffness) else None
    return Verdict(
        tensor,
        pair,
        elliptic,
        None if moduli is None else elliptic and is_positive_definite(moduli.rows),
        None if elliptic else find_witness(tensor, pair),
        None if distance is None else robustness(tensor, given, pair, distance),
    )


def headline(verdict: Verdict) -> str:
    if verdict.strongly_elliptic:
        return "strongly elliptic"
    return "not strongly elliptic" + (", on the boundary" if verdict.boundary else "")


def describe(verdict: Verdict, digits: int = DEFAULT_DIGITS) -> Table:
    """One verdict in full."""
    unit = getattr(verdict.tensor, "unit", None)
    x, y = map(in_brackets, verdict.pair.digits(digits))
    rows = [
        ["least M-eigenvalue", verdict.minimum.digits(digits) + (f" {unit}" if unit else "")],
        ["polarisation x", x],
        ["wave normal y", y],
    ]
    if verdict.positive_definite is not None:
        rows.append(["positive definite", "yes" if verdict.positive_definite else "no"])
    if verdict.witness:
        rows.append(["witness", witness_in_words(verdict.witness)])
    if verdict.robustness:
        rows.append(
            [f"within +-{brief(verdict.robustness.uncertainty)}", robustness_in_words(verdict.robustness)]
        )
    return Table(["verdict", f"{headline(verdict)}: {verdict.guarantee}"], rows)


def in_brackets(vector: Any) -> str:
    return f"({', '.join(map(str, vector))})"


def witness_in_words(witness: Witness) -> str:
    x, y, value = witness
    # Whoever checks it has the entries as decimals, so a value that is a short one is shown so.
    shown = brief(value, DEFAULT_DIGITS)
    shown = shown if Fraction(shown) == value else str(value)
    return f"the form is {shown} at x = {in_brackets(x)}, y = {in_brackets(y)}"


def robustness_in_words(found: Robustness) -> str:
    claim = {True: "the verdict holds", False: "the verdict can change", None: "undecided"}[found.holds]
    if found.bounds is None:
        return claim if found.holds else f"{claim}; the compliance may be singular"
    low, high = (bound.digits(6) for bound in found.bounds)
    if found.holds and found.bounds[0] <= 0 < found.bounds[1]:
        return f"{claim}, though the bounds alone, {low} and {high}, would leave it open"
    return f"{claim}; the bounds put the minimum between {low} and {high}"
