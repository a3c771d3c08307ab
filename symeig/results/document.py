"""A spectrum as the JSON document of ``symeig solve``. Numbers are text, so that no digit is lost."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from symeig.arithmetic.scalars import Scalar, free_symbols, to_sympy
from symeig.limits import DEFAULT_DIGITS
from symeig.results import exact_text
from symeig.results.eigenpair import Eigenpair
from symeig.results.eigenvalue import Eigenvalue
from symeig.results.nonreal import NonrealPair
from symeig.tensors.general import GeneralTensor
from symeig.tensors.tensor import Tensor

VERSION = 1
READABLE_DIGITS = 6  # of a vector, so that a row of a 3x3 result fits on a screen


@dataclass(frozen=True)
class Detail:
    """How much is said of each value and pair."""

    digits: int = DEFAULT_DIGITS
    vector_digits: int = DEFAULT_DIGITS
    exact: bool = False
    exact_vectors: bool = False
    weights: tuple[Scalar, Scalar] | None = None
    """alpha and beta, where the lifted pairs are wanted."""


def document(spectrum: Any, detail: Detail) -> dict[str, Any]:
    """Of a `Spectrum`, whose module imports this one."""
    tensor = spectrum.tensor
    size: dict[str, Any] = (
        {"shape": list(tensor.shape)}
        if isinstance(tensor, Tensor)
        else {"order": tensor.order, "dimension": tensor.dimension}
    )
    if isinstance(tensor, GeneralTensor):
        size |= {"mode": spectrum.mode, "kind": tensor.kind}
    nonreal = {}
    if spectrum.nonreal is not None:
        pairs = [_nonreal(pair, detail) for pair in spectrum.nonreal]
        nonreal = {"normalization": spectrum.normalization, "nonreal": pairs}
    return {
        "version": VERSION,
        **size,
        "guarantee": spectrum.guarantee,
        "undecided": list(spectrum.undecided),
        "notes": list(spectrum.notes),
        "method": spectrum.method,
        **dict(zip(("alpha", "beta"), map(str, detail.weights or ()))),
        "eigenvalues": [_value(*item, detail) for item in zip(spectrum.digits(detail.digits), spectrum)],
        **nonreal,
    }


def _nonreal(pair: NonrealPair, detail: Detail) -> dict[str, Any]:
    record = pair.digits(detail.vector_digits) | {"normalized": pair.normalized}
    if detail.digits != detail.vector_digits:
        record["value"] = pair.digits(detail.digits)["value"]
    return record


def _value(text: str, eigenvalue: Eigenvalue, detail: Detail) -> dict[str, Any]:
    record: dict[str, Any] = {"value": text, "family_dimension": eigenvalue.family_dimension}
    if detail.exact:
        record["minimal_polynomial"] = exact_text.minimal_polynomial(eigenvalue.value)
        record["isolating_interval"] = exact_text.isolating_interval(eigenvalue.value)
    return record | {"pairs": [_pair(pair, detail) for pair in eigenvalue.pairs]}


def _pair(pair: Eigenpair, detail: Detail) -> dict[str, Any]:
    record: dict[str, Any] = {
        **dict(zip("xy", pair.digits(detail.vector_digits))),
        "isolated": pair.isolated,
        "kind": pair.kind,
        "index": pair.index,
        "multiplicity": pair.multiplicity,
    }
    if detail.weights:
        record["mu"], record["w"] = _lifted(pair, detail.weights, detail)
    if detail.exact_vectors:
        record["exact"] = exact_text.exact_vectors(pair)
    return record


def _lifted(pair: Eigenpair, weights: tuple[Scalar, Scalar], detail: Detail) -> tuple[str, list[str]]:
    if not free_symbols(weights):
        return pair.lifted(*weights, detail.digits)[0], pair.lifted(*weights, detail.vector_digits)[1]

    def over(text: str, divisor: Any) -> str:
        return text if text == "0" else f"{text}/({divisor})"

    alpha, beta = map(to_sympy, weights)
    x, y = pair.digits(detail.vector_digits)
    w = [over(u, 2 * beta) for u in x] + [over(v, 2 * alpha) for v in y]
    return over(pair.value.digits(detail.digits), 8 * alpha**2 * beta**2), w
