"""The verdict on strong ellipticity."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.outward import above, below
from symeig.elasticity.matrices import brief, is_positive_definite
from symeig.elasticity.stiffness import Stiffness, moduli_of
from symeig.elasticity.uncertainty import Robustness, Share, check_uncertainty, robustness
from symeig.elasticity.witness import Witness, find_witness
from symeig.errors import InputError
from symeig.limits import DEFAULT_DIGITS
from symeig.results.eigenpair import Eigenpair
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import least
from symeig.table import Table
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

MAX_DIRECTION_INDEX = 12


@dataclass(frozen=True, eq=False, repr=False)
class Verdict:
    """Whether a tensor is strongly elliptic, as `ellipticity` returns it. All that it says is proved.

    It is true if the tensor is. What takes more work than the minimum is computed when first asked for.

    Examples
    --------
    >>> verdict = ellipticity(Stiffness.cubic(C11=168, C12=121, C44=75))
    >>> bool(verdict), verdict.minimum, verdict.directions
    (True, 23.5000000000000, ((1, 1, 0), (1, -1, 0)))
    """

    tensor: Tensor
    """The tensor that was judged. Its `notes` say what was assumed."""
    least: Extreme
    """The least M-eigenvalue with its bounds: `x` is the polarisation and `y` the wave normal."""
    strongly_elliptic: bool
    """Whether the least M-eigenvalue is above 0."""
    robustness: Robustness | None
    """Whether the verdict survives the uncertainty, if one was given."""

    @property
    def minimum(self) -> RealAlgebraic:
        """The least M-eigenvalue. Where only its sign and bounds are proved, this raises IncompleteError."""
        return self.least._proved()

    @property
    def pair(self) -> Eigenpair:
        """An exact pair of the least M-eigenvalue. It takes a whole solve, and fails where `solve` would."""
        return self.least.pair

    @property
    def boundary(self) -> bool:
        """Whether the minimum is exactly 0, which is not strongly elliptic."""
        return self.least.sign() == 0

    @cached_property
    def positive_definite(self) -> bool | None:
        """Whether the stiffness matrix is: a stronger property. None if the tensor has no such matrix."""
        moduli = moduli_of(self.tensor)
        return None if moduli is None else self.strongly_elliptic and is_positive_definite(moduli.rows)

    @cached_property
    def witness(self) -> Witness | None:
        """For a negative verdict, small integer vectors where the form is negative, or at the boundary 0."""
        return None if self.strongly_elliptic else find_witness(self.least)

    @property
    def on_family(self) -> bool | None:
        """Whether the minimum is taken on a whole curve or surface of pairs. None if a solve cannot tell."""
        return self.least._on_family()

    @cached_property
    def directions(self) -> tuple[tuple[int, ...] | None, ...]:
        """For x and y of `vectors`, the small integers that each lies along, such as (1, 1, 0), or None."""
        return self.least._directions(MAX_DIRECTION_INDEX)

    def vectors(self, digits: int = DEFAULT_DIGITS) -> tuple[list[str], ...]:
        """A polarisation and a wave normal at which the form agrees with its minimum to so many digits.

        Parameters
        ----------
        digits : int
            Significant digits of each component.

        Returns
        -------
        tuple of two lists of str
            The unit vectors x and y. Unlike `pair`, they need no solve.

        Examples
        --------
        >>> ellipticity([[4, 1, 0], [1, 3, 0], [0, 0, 1]]).vectors(2)
        (['1.0', '0'], ['0', '1.0'])
        """
        return self.least.vectors(digits)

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

    Parameters
    ----------
    tensor : Stiffness, Tensor or array_like
        Of any shape, or what `Stiffness` takes, such as a Voigt matrix.
    uncertainty : number or str, optional
        With a distance D, the result also says whether the verdict holds for every matrix whose
        entries are within D of the given ones. With ``"5%"``, each may move by that share of itself.

    Returns
    -------
    Verdict

    Raises
    ------
    InputError
        If an entry holds a parameter, or the tensor is fully symmetric.
    IncompleteError
        If the sign of the least M-eigenvalue is not proved.

    Examples
    --------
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
    found = least(tensor)
    _ = found.value  # first, since its bounds give the sign too
    elliptic = found.sign() > 0
    given = moduli_of(tensor) if isinstance(tensor, Stiffness) else None
    return Verdict(tensor, found, elliptic, None if distance is None else robustness(found, given, distance))


def headline(verdict: Verdict) -> str:
    if verdict.strongly_elliptic:
        return "strongly elliptic"
    return "not strongly elliptic" + (", on the boundary" if verdict.boundary else "")


def describe(verdict: Verdict, digits: int = DEFAULT_DIGITS) -> Table:
    """One verdict in full."""
    unit = getattr(verdict.tensor, "unit", None)
    x, y = map(in_brackets, verdict.vectors(digits))
    texts = verdict.least.texts(digits)
    minimum = texts["value"] or "between {lower} and {upper}".format(**texts)
    rows = [
        ["least M-eigenvalue", minimum + (f" {unit}" if unit else "")],
        ["polarisation x", x],
        ["wave normal y", y],
    ]
    if verdict.positive_definite is not None:
        rows.append(["positive definite", "yes" if verdict.positive_definite else "no"])
    if verdict.witness:
        rows.append(["witness", witness_in_words(verdict.witness)])
    if found := verdict.robustness:
        distance = found.uncertainty if isinstance(found.uncertainty, Share) else brief(found.uncertainty)
        rows.append([f"within +-{distance}", robustness_in_words(found)])
    return Table(["verdict", f"{headline(verdict)}: {verdict.guarantee}"], rows)


def in_brackets(vector: Any) -> str:
    return f"({', '.join(map(str, vector))})"


def witness_in_words(witness: Witness) -> str:
    x, y, value = witness
    # Whoever checks it has the entries as decimals, so a value that is a short one is shown so.
    shown = brief(value, DEFAULT_DIGITS)
    shown = shown if Fraction(shown) == value else witness._value_text()
    return f"the form is {shown} at x = {in_brackets(x)}, y = {in_brackets(y)}"


def robustness_in_words(found: Robustness) -> str:
    claim = {True: "the verdict holds", False: "the verdict can change", None: "undecided"}[found.holds]
    if found.bounds is None:
        return claim if found.holds else f"{claim}; the compliance may be singular"
    low, high = below(found.bounds[0], 6), above(found.bounds[1], 6)
    if found.holds and Fraction(low) <= 0 < Fraction(high):
        return f"{claim}, though the bounds alone, {low} and {high}, would leave it open"
    return f"{claim}; the bounds put the minimum between {low} and {high}"
