"""The result of `perturb`: bounds beside true values, and how they are shown."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction
from typing import Any

from symeig.arithmetic import comparisons
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.results.tabular import Rows
from symeig.table import Table

VERSION = 1
TABLE_DIGITS = 11  # as in the paper's Table 5
_SIGNS = {"less": "<", "equal": "=", "greater": ">", "undecided": "<="}


@dataclass(frozen=True, eq=False)
class Bound:
    """The bounds for one tensor ``A + epsilon E``.

    A relation is ``"less"`` or ``"equal"``, both proved, or ``"undecided"``: the two sides agree to
    hundreds of digits, and exact arithmetic on them is past its limit.

    Examples
    --------
    >>> from symeig import example, perturb, random_tensor
    >>> row = perturb(example("example-4.1"), random_tensor(2, 2, seed=0), "1/100")[0]
    >>> row.lower < row.value < row.upper, row.relations
    (True, ('less', 'less', 'less'))
    """

    epsilon: RealAlgebraic
    lower: RealAlgebraic
    """L: the eigenvalue of A plus the least one of epsilon E."""
    value: RealAlgebraic
    """The true eigenvalue of the sum."""
    upper: RealAlgebraic
    """U: the eigenvalue of A plus the greatest one of epsilon E."""
    error: RealAlgebraic
    """Err: how far the eigenvalue moved."""
    width: RealAlgebraic
    """U - L."""
    radius: RealAlgebraic
    """Corollary 3.2's bound on Err: twice rho_Z of the lift of epsilon E."""
    relations: tuple[str, str, str]
    """Of `lower` to `value`, of `value` to `upper`, and of `error` to `radius`."""
    _input_bits: int = field(default=0, repr=False)

    def _texts(self, digits: int) -> dict[str, str]:
        """The numbers by name. L, the value and U get more digits where unequal ones would print alike."""
        names = ("epsilon", "lower", "value", "upper", "error", "width", "radius")
        texts = {name: comparisons.text(getattr(self, name), digits, self._input_bits) for name in names}
        neighbours = zip(("lower", "upper"), self.relations)
        apart = [name for name, relation in neighbours if relation == "less"]
        while any(texts[name] == texts["value"] for name in apart):
            digits += 1 + digits // 8
            texts |= {
                name: comparisons.text(getattr(self, name), digits, self._input_bits) for name in names[1:4]
            }
        return texts

    def _outward(self, texts: dict[str, str]) -> dict[str, str]:
        """The texts, with each bound moved by a unit where it may have been rounded inward."""
        moved = dict(texts)
        for name, inward in (("lower", -1), ("upper", 1), ("radius", 1)):
            printed = RealAlgebraic(Fraction(Decimal(texts[name])))
            if comparisons.compare(getattr(self, name), printed, self._input_bits) in (inward, None):
                moved[name] = _enclosure(texts[name])[inward > 0]
        return moved


@dataclass(frozen=True, eq=False, repr=False)
class Perturbation(Rows[Bound]):
    """One `Bound` for each epsilon, with what they share, as `perturb` returns them.

    Examples
    --------
    >>> from symeig import Tensor, example, perturb
    >>> result = perturb(example("example-4.1"), Tensor.identity(2, 2), [1, 2])
    >>> len(result), result.holds, result.unperturbed.digits(6)
    (2, True, '15.2091')
    """

    end: str
    """``"greatest"`` or ``"least"``: which eigenvalue is followed."""
    unperturbed: RealAlgebraic
    """That eigenvalue of A."""
    extremes: tuple[RealAlgebraic, RealAlgebraic]
    """The least and the greatest M-eigenvalue of E."""
    lifted_extremes: tuple[RealAlgebraic, RealAlgebraic]
    """The least and the greatest recoverable B-eigenvalue of the lift of E (Corollary 3.1)."""
    rho_z: RealAlgebraic
    """The Z-spectral radius of the lift of E."""
    rho_b: RealAlgebraic
    """Its spectral radius under the normalisation by alpha and beta."""

    @property
    def guarantee(self) -> str:
        """``"proved"``, or ``"incomplete"`` where a relation is undecided. The digits hold either way."""
        return "incomplete" if any("undecided" in row.relations for row in self) else "proved"

    @property
    def holds(self) -> bool:
        """Whether no computed value lies outside its bounds."""
        return not any("greater" in row.relations for row in self)

    def table(self, digits: int = TABLE_DIGITS) -> Table:
        """The rows under a verdict. L, U and the radius are rounded outward.

        Parameters
        ----------
        digits : int
            Significant digits.

        Returns
        -------
        Table
            With ``text()``, ``csv()``, ``latex()`` and ``html()``.

        Examples
        --------
        >>> from symeig import Tensor, perturb
        >>> one = Tensor.identity(1, 1)
        >>> perturb(one, one, "2/3").table(3).rows[0][:4]
        ['0.667', '1.66', '1.67', '1.67']
        """
        shared = self._texts(check_digits(digits))
        verdict = "every value lies within its bounds" if self.holds else "a value lies OUTSIDE its bounds"
        if self.guarantee != "proved":
            verdict += "; where <= stands, equality is undecided"
        caption = [
            f"{self.guarantee}: {verdict}",
            f"{self.end} M-eigenvalue of A: {shared['unperturbed']}",
            "M-eigenvalues of E: from {} to {}".format(*shared["extremes"]),
            "recoverable B-eigenvalues of its lift: from {} to {}".format(*shared["lifted_extremes"]),
            f"spectral radii of its lift: rho_Z = {shared['rho_z']}, rho_B = {shared['rho_b']}",
        ]
        rows = []
        for row in self:
            epsilon, *numbers = row._outward(row._texts(digits)).values()
            order = "L {} value {} U, Err {} Radius".format(*(_SIGNS[name] for name in row.relations))
            rows.append([_shortest(epsilon), *numbers, order])
        return Table(
            ["epsilon", "L", "value", "U", "Err", "Width", "Radius", "order"], rows, "\n".join(caption)
        )

    def document(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """The JSON document of ``symeig perturb``. L, U and the radius are rounded outward.

        Parameters
        ----------
        digits : int
            Significant digits.

        Returns
        -------
        dict

        Examples
        --------
        >>> from symeig import Tensor, perturb
        >>> one = Tensor.identity(1, 1)
        >>> perturb(one, one, "2/3").document(3)["rows"][0]["lower"]
        '1.66'
        """
        head = {"version": VERSION, "guarantee": self.guarantee, "holds": self.holds, "end": self.end}
        shared, rows = self._texts(check_digits(digits)), []
        for row in self:
            texts = row._texts(digits)
            enclosures = {name: _enclosure(text) for name, text in texts.items()}
            rows.append({**row._outward(texts), "relations": list(row.relations), "enclosures": enclosures})
        return {**head, **shared, "rows": rows}

    def _texts(self, digits: int) -> dict[str, Any]:
        numbers = {
            name: comparisons.text(getattr(self, name), digits) for name in ("unperturbed", "rho_z", "rho_b")
        }
        return numbers | {
            name: [comparisons.text(number, digits) for number in getattr(self, name)]
            for name in ("extremes", "lifted_extremes")
        }


def _shortest(text: str) -> str:
    mantissa, marker, exponent = text.partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + marker + exponent


def _enclosure(text: str) -> list[str]:
    """The printed number less and plus one unit in its last place."""
    number, exactly = Decimal(text), Context(prec=MAX_PREC)
    unit = Decimal((0, (text != "0",), int(number.as_tuple().exponent)))
    return [str(end).lower() for end in (exactly.subtract(number, unit), exactly.add(number, unit))]
