"""`audit`: which published values are right to their digits, and which eigenvalues they leave out."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from symeig.arithmetic import comparisons
from symeig.arithmetic.scalars import Scalar
from symeig.audits.findings import SPURIOUS, Audit, Finding
from symeig.audits.printed import FITS, TRUNCATED, UNDECIDED, WRONG, Printed, against, read_printed
from symeig.audits.printed_vectors import fit_of_vectors
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import DEFAULT_DIGITS
from symeig.results.spectrum import Spectrum
from symeig.solver.interface import solve
from symeig.tensors.entries import as_array
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

MAX_VALUES = 100_000
# A value that fits no eigenvalue is "wrong", not "spurious", if one that nothing else stands for is
# within this share of it, or this many units in its last place. Either way the list is refuted.
NEAR_SHARE = Fraction(1, 20)
NEAR_UNITS = 2


class _Claim(NamedTuple):
    value: Printed
    vectors: list[list[Printed]]


def audit(
    tensor: Any,
    values: Iterable[Any],
    *,
    partial: bool = False,
    timeout: float | None = None,
    mode: int | None = None,
    kind: str | None = None,
) -> Audit:
    """Hold a published list of eigenvalues against the proved spectrum.

    Parameters
    ----------
    tensor : Tensor, SymmetricTensor, GeneralTensor, array_like or Spectrum
        What `solve` takes, or what it gave.
    values : iterable
        Each item is a number, or a tuple ``(value, x, y)``. Give numbers as text, since a float forgets
        its trailing zeros.
    partial : bool, optional
        The list does not claim to be complete.
    timeout : float, optional
        Seconds allowed for the solve.
    mode, kind : optional
        Which eigenvalues are meant, as for `solve`.

    Returns
    -------
    Audit
        A `Finding` for each value, and the eigenvalues that are missing.

    Raises
    ------
    InputError
        If an item is no number, or its vectors have the wrong lengths.

    Examples
    --------
    >>> from symeig import example
    >>> result = audit(example("example-4.1"), ["-1.2764", "15.2091", "0"], partial=True)
    >>> result.verdict, [finding.verdict for finding in result.findings]
    ('refuted', ['truncated', 'rounded', 'spurious'])
    """
    if isinstance(tensor, Spectrum) and (mode, kind) != (None, None):
        raise InputError("a spectrum has its mode and its kind already: give them to solve")
    if not isinstance(tensor, Spectrum | Tensor | SymmetricTensor | GeneralTensor) and not (mode or kind):
        tensor = Tensor.from_array(tensor)
    claims = _read_claims(
        values, vector_sizes(tensor.tensor if isinstance(tensor, Spectrum) else tensor, kind)
    )
    spectrum = (
        tensor if isinstance(tensor, Spectrum) else solve(tensor, timeout=timeout, mode=mode, kind=kind)
    )

    options = [_options(spectrum, claim) for claim in claims]
    places = _assign(options)
    taken = set(places.values())
    if spectrum.guarantee != "proved":  # two of its values may then be one
        taken.update(place for fits in options for place in fits)
    near_misses: dict[Scalar, int | None] = {}
    findings = []
    for number, claim in enumerate(claims):
        if number in places:
            place: int | None = places[number]
            vectors, verdict = options[number][places[number]]
        elif spectrum.guarantee != "proved":
            place, vectors, verdict = None, None, UNDECIDED
        else:
            if claim.value.number not in near_misses:
                near_misses[claim.value.number] = _nearest_free(spectrum, claim.value, taken)
            place = near_misses[claim.value.number]
            vectors, verdict = None, SPURIOUS if place is None else WRONG
        if place is None:
            findings.append(Finding(claim.value.text, verdict))
        else:
            taken.add(place)
            vectors = vectors or _vector_fit(spectrum, place, claim)
            findings.append(Finding(claim.value.text, verdict, spectrum[place].value, vectors))
    missing = tuple(item.value for place, item in enumerate(spectrum) if place not in taken)
    return Audit(tuple(findings), missing, bool(partial), spectrum)


def _options(spectrum: Spectrum, claim: _Claim) -> dict[int, tuple[str | None, str]]:
    """The eigenvalues that a claim fits, the best first, with the fits of its vectors and of its value."""
    fits = {
        k: claim.value.fit(against(spectrum[k].value))
        for k in _within(spectrum, claim.value, claim.value.unit)
    }
    options = {k: (_vector_fit(spectrum, k, claim), fit) for k, fit in fits.items() if fit != WRONG}
    # Where vectors single out some of the values that print alike, the others are no candidates.
    options = {k: fits for k, fits in options.items() if fits[0] != WRONG} or options
    order = sorted(options, key=lambda k: (FITS.index(options[k][1]), _distance(spectrum, k, claim.value)))
    return {k: options[k] for k in order}


def _vector_fit(spectrum: Spectrum, place: int, claim: _Claim) -> str | None:
    return fit_of_vectors(spectrum, spectrum[place], *claim) if claim.vectors else None


def _within(spectrum: Spectrum, printed: Printed, reach: Scalar) -> range:
    def side(bound: Scalar) -> Any:
        return lambda eigenvalue: against(eigenvalue.value)(bound) or 0

    start = bisect_left(spectrum, 0, key=side(printed.number - reach))
    return range(start, bisect_right(spectrum, 0, key=side(printed.number + reach)))


def _assign(options: list[dict[int, tuple[str | None, str]]]) -> dict[int, int]:
    """An eigenvalue for each claim that has options, so that as many as possible are covered.

    Rounding is tried before truncation. A claim that is left over repeats its best option, as a table
    does that lists a value once for each of its pairs.
    """
    owners: dict[int, int] = {}
    places: dict[int, int] = {}
    rounded = [
        [k for k, (_, fit) in fits.items() if FITS.index(fit) < FITS.index(TRUNCATED)] for fits in options
    ]
    for allowed in (rounded, [list(fits) for fits in options]):
        for claim in range(len(options)):
            if claim not in places:
                _augment(claim, allowed, owners, places)
    return {claim: places.get(claim, next(iter(fits))) for claim, fits in enumerate(options) if fits}


def _augment(claim: int, allowed: list[list[int]], owners: dict[int, int], places: dict[int, int]) -> None:
    """Give the claim an eigenvalue of its own, moving other claims along a shortest path if need be."""
    reached_by: dict[int, int] = {}
    queue = deque([claim])
    while queue:
        current = queue.popleft()
        for place in allowed[current]:
            if place in reached_by:
                continue
            reached_by[place] = current
            if place in owners:
                queue.append(owners[place])
                continue
            free: int | None = place
            while free is not None:
                mover = owners[free] = reached_by[free]
                places[mover], free = free, places.get(mover)
            return


def _nearest_free(spectrum: Spectrum, printed: Printed, taken: set[int]) -> int | None:
    reach = max(abs(printed.number) * NEAR_SHARE, NEAR_UNITS * printed.unit)
    free = [place for place in _within(spectrum, printed, reach) if place not in taken]
    return min(free, key=lambda place: _distance(spectrum, place, printed), default=None)


def _distance(spectrum: Spectrum, place: int, printed: Printed) -> Fraction:
    """Roughly, since it only chooses between eigenvalues that would get the same verdict."""
    digits = DEFAULT_DIGITS + len(printed.text)
    return abs(
        spectrum[place].value.interval(digits)[0]
        - comparisons.from_scalar(printed.number).interval(digits)[0]
    )


def vector_sizes(tensor: Any, kind: str | None) -> tuple[int, ...]:
    """The lengths of the vectors that may be audited. Other kinds' vectors have no agreed scale."""
    if isinstance(tensor, Tensor) and not kind:
        return tensor.shape
    return (tensor.dimension,) if isinstance(tensor, SymmetricTensor) and kind != "H" else ()


def _read_claims(values: Any, sizes: tuple[int, ...]) -> list[_Claim]:
    if isinstance(values, str | bytes | Mapping) or not isinstance(values, Iterable):
        raise InputError(f"the values must be a list, not {quoted(values)}")
    claims = []
    for number, item in enumerate(values, 1):
        if number > MAX_VALUES:
            raise LimitError(f"the list has more than {MAX_VALUES} values, the limit")
        first, *given = item if isinstance(item, tuple | list) and item else [item]
        arrays = [as_array(vector).ravel() for vector in given]
        if arrays and tuple(map(len, arrays)) != sizes:
            wanted = " and ".join(f"{name} of length {size}" for name, size in zip("xy", sizes))
            rest = f", or with {wanted}" if sizes else ": vectors of this kind are not audited"
            raise InputError(f"value {number} must stand alone{rest}")
        value = read_printed(first, f"value {number}")
        vectors = [[read_printed(c, f"a vector of value {number}") for c in array] for array in arrays]
        claims.append(_Claim(value, vectors))
    if not claims:
        raise InputError("there are no values to audit")
    return claims
