"""Makes the certificate of extremes or of a verdict. Nothing here is trusted: the checker judges it."""

from __future__ import annotations

import json
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from flint import fmpz

from symeig.arithmetic.balls import digits_to_bits, to_fmpq
from symeig.arithmetic.outward import above, below
from symeig.certificates.checker.bound_gap import gap_bits
from symeig.certificates.checker.bound_schema import BOUNDS_VERSION
from symeig.certificates.checker.schema import FORMAT, MAX_BITS
from symeig.certificates.checker.tensor_schema import read_tensor
from symeig.certificates.checker.verification import REFUTED
from symeig.certificates.files import Certificate, verify
from symeig.elasticity.verdict import Verdict
from symeig.errors import IncompleteError, LimitError
from symeig.formats.tensor_file import to_document
from symeig.limits import MAX_FILE_BYTES
from symeig.solver.bounds.accept import ExactSquares
from symeig.solver.bounds.bracket import MAX_GAP_BITS, Bracket
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import Extremes


def certify_bounds(result: Extremes | Verdict, digits: int) -> Certificate:
    """The certificate of the bounds, and of each value that they prove to `digits` digits.

    A value that only the whole spectrum has proved is left out, and the certificate is then incomplete.
    """
    tensor = to_document(result.tensor)
    del tensor["version"]
    ends = [result.least] if isinstance(result, Verdict) else result._ends()
    claims: dict[str, Any] = {end.end: _claim(end, digits, tensor) for end in ends}
    guarantee = "proved" if all(claim["value"] for claim in claims.values()) else "incomplete"
    if isinstance(result, Verdict):
        if result.boundary and guarantee != "proved" and result.witness:
            claims["least"] |= {"x": _words(result.witness.x), "y": _words(result.witness.y), "upper": "0"}
        claims = {"strongly_elliptic": result.strongly_elliptic, **claims}
    head = {"format": FORMAT, "version": BOUNDS_VERSION, "tensor": tensor, "guarantee": guarantee}
    bits = 256 + max(_working_bits(end._bracket) for end in ends if end._bracket)
    text = json.dumps({**head, "bits": min(bits, MAX_BITS), "bounds": claims}, indent=1) + "\n"
    if len(text) > MAX_FILE_BYTES:
        raise LimitError(f"the certificate would be larger than {MAX_FILE_BYTES // 2**20} MiB, the limit")
    certificate = Certificate(text)
    for claim in verify(certificate).claims:
        if claim.status == REFUTED:
            raise IncompleteError(f"no certificate was found: {claim.detail}")
    return certificate


def _claim(extreme: Extreme, digits: int, tensor: dict[str, Any]) -> dict[str, Any]:
    value, bracket = extreme.texts(digits)["value"], extreme._bracket
    assert bracket
    if value == "0":
        gap = gap_bits(read_tensor(tensor)) or MAX_GAP_BITS + 1
        met = bracket.make_exact() or (gap <= MAX_GAP_BITS and bracket.is_below(gap + 2))
    else:
        met = value is not None and bracket.agree(digits_to_bits(digits) + 4)
    low, high = sorted(bracket.form.sign * bound for bound in (bracket.lower, bracket.upper))
    if met and value == "0":
        low = high = Fraction(0)
    squares, form = bracket.squares, bracket.form
    if isinstance(squares, ExactSquares):
        level, weights = squares.t, squares.weights
    else:
        level, weights = (
            Fraction(squares.t, 2**squares.bits),
            [Fraction(1, 4**squares.bits)] * len(squares.rows),
        )
    return {
        "value": value if met else None,
        "lower": below(low, digits),
        "upper": above(high, digits),
        **dict(zip("xy", map(_words, bracket.point))),
        "level": str(to_fmpq(form.outer(level))),
        "degrees": list(squares.basis.degrees),
        "squares": [
            {"weight": str(to_fmpq(weight * form.scale)), "row": _words(row)}
            for weight, row in zip(weights, squares.rows)
        ],
    }


def _working_bits(bracket: Bracket) -> int:
    """Enough that the checker rounds irrational entries by less than the bounds have allowed for."""
    own = 0 if isinstance(bracket.squares, ExactSquares) else bracket.squares.bits
    return own + max(own, int(abs(bracket.form.shift) / bracket.form.scale).bit_length())


def _words(integers: Iterable[int]) -> str:
    return " ".join(str(fmpz(value)) for value in integers)
