"""Makes the certificate of a spectrum. Nothing here is trusted: the checker judges what is written."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import Any

from flint import arb

from symeig.arithmetic import balls
from symeig.certificates.checker.schema import FORMAT, MAX_BITS, VERSION
from symeig.certificates.checker.verification import REFUTED
from symeig.certificates.fields import Fields, texts, value_polynomial
from symeig.certificates.files import Certificate, layout, verify
from symeig.certificates.ties import Tie, ties
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.formats.tensor_file import to_document
from symeig.limits import DEFAULT_DIGITS, MAX_FILE_BYTES, whole_number
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.symmetry import symmetries
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

MAX_CLAIMED_DIGITS = 2_000
_SPARE_PLACES = 15


def certify(spectrum: Spectrum, digits: int = DEFAULT_DIGITS) -> Certificate:
    """The certificate of a spectrum, with its values and vectors to `digits` significant digits.

    >>> import symeig
    >>> certificate = symeig.certify(symeig.solve(symeig.example("example-4.1")))
    >>> certificate
    certificate of 6 real M-eigenvalues on 8 pairs (2x2), complete
    >>> symeig.verify(certificate).verdict
    'verified'
    """
    if not isinstance(spectrum, Spectrum):
        raise InputError(f"certify takes the Spectrum that solve returns, not {quoted(spectrum)}")
    writer = _Writer(spectrum, whole_number(digits, "digits", 1, MAX_CLAIMED_DIGITS))
    try:
        return writer.certificate()
    except LimitError:
        if not writer.has_optional_evidence:
            raise
    writer.proves_values = False
    return writer.certificate()


class _Writer:
    def __init__(self, spectrum: Spectrum, digits: int):
        self.spectrum, self.digits, self.texts = spectrum, digits, spectrum.digits(digits)
        system = System.of(spectrum.tensor)
        self.blocks, self.odd = system.layout.blocks, system.layout.order % 2 == 1
        self.moves, self.solutions = symmetries(system), _all_solutions(spectrum, system)
        self.proves_values = spectrum.tensor.is_rational  # by exact evidence, where no symmetry will do
        self.has_optional_evidence = False
        self._fields = Fields()

    def certificate(self) -> Certificate:
        """With as many places in the evidence as the checker turns out to need."""
        places = _SPARE_PLACES + max([self.digits, *(sum(map(str.isdigit, text)) for text in self.texts)])
        reason = "its values are too close"
        while (bits := balls.digits_to_bits(places) + 64) <= MAX_BITS:
            text = layout(self._document(places, bits))
            if len(text) > MAX_FILE_BYTES:
                raise LimitError(
                    f"the certificate would be larger than {MAX_FILE_BYTES // 2**20} MiB, the limit"
                )
            certificate = Certificate(text)
            failed = [claim for claim in verify(certificate).claims if claim.status == REFUTED]
            if not failed:
                return certificate
            places, reason = 2 * places, failed[0].detail
        raise IncompleteError(
            f"no certificate of this spectrum holds at {MAX_BITS} bits, the limit: {reason}"
        )

    def _document(self, places: int, bits: int) -> dict[str, Any]:
        tensor = to_document(self.spectrum.tensor)
        del tensor["version"]
        document = {
            "format": FORMAT,
            "version": VERSION,
            "tensor": tensor,
            "guarantee": self.spectrum.guarantee,
            "bits": bits,
            "eigenvalues": [self._value(*item, places) for item in zip(self.spectrum, self.texts)],
        }
        if self.solutions is not None:
            document["nonreal"] = list(_nonreal(self.solutions, places))
        return document

    def _value(self, eigenvalue: Eigenvalue, text: str, places: int) -> dict[str, Any]:
        pairs, bits = eigenvalue.pairs, balls.digits_to_bits(places)
        points = [sum(pair._accurate(bits), []) for pair in pairs]
        with balls.precision(bits + 32):
            images = ties(points, self.moves, self.blocks)
        sources = [pair for pair, image in zip(pairs, images) if image is None]
        record: dict[str, Any] = {"value": text, "family_dimension": eigenvalue.family_dimension}
        exact = self.proves_values and (text == "0" or len(sources) > 1)
        if exact:
            try:
                for pair in sources:
                    self._fields.evidence(pair._point, places)
                if text != "0":
                    record["polynomial"] = texts(value_polynomial(eigenvalue.value, self.odd))
                self.has_optional_evidence = True
            except LimitError:  # the checker will report this value as not checked
                exact = False
        record["pairs"] = [
            self._claim(pair) | {"evidence": self._evidence(pair, z, image, exact, places)}
            for pair, z, image in zip(pairs, points, images)
        ]
        return record

    def _claim(self, pair: Eigenpair) -> dict[str, Any]:
        zero = "0." + "0" * self.digits
        vectors = ([zero if v == "0" else v for v in vector] for vector in pair.digits(self.digits))
        return dict(zip("xy", vectors)) | {"multiplicity": pair.multiplicity}

    def _evidence(self, pair: Eigenpair, z: list[arb], image: Tie | None, exact: bool, places: int) -> Any:
        if image is not None:
            of, move = image
            return {"image_of": of + 1, "map": [sign * (i + 1) for i, sign in zip(move.sources, move.signs)]}
        if pair.multiplicity == 1 and not exact:
            return {"near": [_decimal(v, places) for v in z]}
        return self._fields.evidence(pair._point, places)


def _all_solutions(spectrum: Spectrum, system: System) -> Sequence[Solution] | None:
    """The complex solutions, if they are simple and can be found."""
    if spectrum.undecided or any(pair.multiplicity != 1 for pair in spectrum.pairs):
        return None
    if spectrum._solutions is not None:
        return spectrum._solutions
    search = Search(system)
    return search.solutions if search.run_in_doubles() or search.run_precisely() else None


def _nonreal(solutions: Sequence[Solution], places: int) -> Iterator[dict[str, list[str]]]:
    """One of each two conjugates. A wrong choice is refuted, and made again with more places."""
    bits = balls.digits_to_bits(places)
    for solution in solutions:
        if not solution.is_real and _is_upper(solution, bits):
            z = solution.coordinates(bits)
            yield {"re": [_decimal(v.real, places) for v in z], "im": [_decimal(v.imag, places) for v in z]}


def _is_upper(solution: Solution, bits: int) -> bool:
    """Whether the first nonreal quotient of two coordinates is above the real axis, in any chart."""
    z = solution.coordinates(bits)
    with balls.precision(bits):
        blocks, small = [z[block] for block in solution.system.layout.blocks], arb(2) ** (-bits // 2)
        parts = ((u * v.conjugate()).imag for block in blocks for u, v in combinations(block, 2))
        return next((part > 0 for part in parts if abs(part) > small), False)


def _decimal(ball: arb, places: int) -> str:
    return "0" if ball.contains(0) else ball.mid().str(places, radius=False, more=True)
