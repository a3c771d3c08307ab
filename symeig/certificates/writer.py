"""Makes the certificate of a spectrum. Nothing here is trusted: the checker judges what is written."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from flint import arb

from symeig.arithmetic import balls
from symeig.certificates.bounds import certify_bounds
from symeig.certificates.candidates import pencil_evidence
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import FORMAT, MAX_BITS
from symeig.certificates.checker.tensor_schema import read_general_tensor, read_tensor
from symeig.certificates.checker.verification import CHECKED, NOT_CHECKED, REFUTED
from symeig.certificates.counted import count_evidence, near, simple_solutions
from symeig.certificates.fields import Fields, texts, value_polynomial
from symeig.certificates.files import Certificate, layout, verify
from symeig.certificates.ties import Tie, ties
from symeig.elasticity.verdict import Verdict
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.formats.tensor_file import to_document
from symeig.limits import DEFAULT_DIGITS, MAX_FILE_BYTES, whole_number
from symeig.results.eigenpair import Eigenpair
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.solver.exact_values.symmetry import symmetries
from symeig.solver.extremes import Extremes
from symeig.solver.interface import solve
from symeig.solver.system import System
from symeig.tensors.general import GeneralTensor
from symeig.tensors.tensor import Tensor

MAX_CLAIMED_DIGITS = 2_000
_SPARE_PLACES = 15

# How much exact evidence is written: all that proves something, only what existence needs, or none.
_ALL, _NEEDED, _NONE = 2, 1, 0


def certify(spectrum: Spectrum | Extremes | Verdict, digits: int = DEFAULT_DIGITS) -> Certificate:
    """The certificate of a spectrum, in which the checker has already found nothing wrong.

    Evidence that would pass a limit is left out, and `verify` then names the claims that it cannot check.

    Parameters
    ----------
    spectrum : Spectrum, Extremes or Verdict
        What `solve`, `extremes` or `ellipticity` returns.
    digits : int, optional
        The significant digits of the values and vectors, 2,000 at most.

    Returns
    -------
    Certificate

    Raises
    ------
    LimitError
        If the file would be too large, or too costly to check.
    IncompleteError
        If the highest precision cannot tell the values apart.

    Examples
    --------
    >>> import symeig
    >>> certificate = symeig.certify(symeig.solve(symeig.example("example-4.1")))
    >>> certificate
    certificate of 6 real M-eigenvalues on 8 pairs (2x2), complete
    >>> symeig.verify(certificate).verdict
    'verified'
    """
    digits = whole_number(digits, "digits", 1, MAX_CLAIMED_DIGITS)
    if isinstance(spectrum, Extremes) and not isinstance(spectrum.tensor, Tensor):
        spectrum = solve(spectrum.tensor)
    if isinstance(spectrum, Extremes | Verdict):
        return certify_bounds(spectrum, digits)
    if not isinstance(spectrum, Spectrum):
        raise InputError(
            f"certify takes the Spectrum that solve returns, Extremes or a Verdict, not {quoted(spectrum)}"
        )
    writer = _Writer(spectrum, digits)
    while True:
        try:
            return writer.certificate()
        except LimitError:
            if not writer.retreat():
                raise


class _Writer:
    def __init__(self, spectrum: Spectrum, digits: int):
        self.spectrum, self.digits, self.texts = spectrum, digits, spectrum.digits(digits)
        self.subject = _subject(spectrum)
        tensor, mode = self.subject["tensor"], self.subject.get("mode")
        with balls.precision(64):
            self.problem = Problem(read_general_tensor(tensor, mode) if mode else read_tensor(tensor))
        system = System.of(spectrum.tensor, mode or 1)
        self.blocks, self.moves = system.layout.blocks, symmetries(system)
        self.solutions = simple_solutions(spectrum, self.problem, system)
        self._allowed, self._written = _ALL, _NONE
        self._fields = Fields(self.problem)
        self._pencil: dict[str, Any] | None = None
        self._may_add_pencil = True

    def retreat(self) -> bool:
        """Give up the evidence that may have passed a limit. False if there is none to give up."""
        if self._pencil:
            self._pencil, self._may_add_pencil = None, False
        elif self._written != _NONE:
            self._allowed, self._written = self._written - 1, _NONE
        else:
            return False
        return True

    def certificate(self) -> Certificate:
        """With as many places in the evidence as the checker turns out to need, and a pencil if it does."""
        places = _SPARE_PLACES + max([self.digits, *(sum(map(str.isdigit, text)) for text in self.texts)])
        reason = "its values are too close"
        while (bits := balls.digits_to_bits(places) + 64) <= MAX_BITS:
            text = layout(self._document(places, bits))
            if len(text) > MAX_FILE_BYTES:
                raise LimitError(
                    f"the certificate would be larger than {MAX_FILE_BYTES // 2**20} MiB, the limit"
                )
            certificate = Certificate(text)
            claims = verify(certificate).claims
            statuses = {claim.name: claim.status for claim in claims}
            if failed := [claim for claim in claims if claim.status == REFUTED]:
                places, reason = 2 * places, failed[0].detail
                continue
            is_open = (statuses["existence"], statuses.get("values")) == (CHECKED, NOT_CHECKED)
            values = [item.value for item in self.spectrum]
            if not (is_open and self._may_add_pencil and (found := pencil_evidence(self.problem, values))):
                return certificate
            self._pencil, places = found.record, max(places, found.bits * 3 // 10)
        error = LimitError if self._pencil else IncompleteError  # it may yet hold without the pencil
        raise error(f"no certificate of this spectrum holds at {MAX_BITS} bits, the limit: {reason}")

    def _document(self, places: int, bits: int) -> dict[str, Any]:
        values = [self._value(*item, places) for item in zip(self.spectrum, self.texts)]
        evidence = [pair["evidence"] for value in values for pair in value["pairs"]]
        rest = {"pencil": self._pencil} if self._pencil else {}
        # The count needs each multiplicity.
        sources = [(p["multiplicity"], p["evidence"] or {}) for value in values for p in value["pairs"]]
        if self.solutions is not None and all(k == 1 or {"depth", "image_of"} & set(e) for k, e in sources):
            with suppress(LimitError):
                rest = count_evidence(self.solutions, self.problem, places) | rest
        is_new = self._pencil or "mode" in self.subject or any(e is None or "depth" in e for e in evidence)
        return {
            "format": FORMAT,
            "version": 2 if is_new else 1,
            **self.subject,
            "guarantee": self.spectrum.guarantee,
            "bits": bits,
            "eigenvalues": values,
            **rest,
        }

    def _value(self, eigenvalue: Eigenvalue, text: str, places: int) -> dict[str, Any]:
        pairs, bits = eigenvalue.pairs, balls.digits_to_bits(places)
        points = [sum(pair._accurate(bits), []) for pair in pairs]
        with balls.precision(bits + 32):
            images = ties(points, self.moves, self.blocks)
        sources = [pair for pair, image in zip(pairs, images) if image is None]
        record: dict[str, Any] = {"value": text, "family_dimension": eigenvalue.family_dimension}
        exact = False
        if self._allowed == _ALL and (text == "0" or len(sources) > 1):
            with suppress(LimitError):  # the checker will report this value as not checked
                for pair in sources:
                    self._fields.evidence(pair._point, places)
                if text != "0":
                    record["polynomial"] = texts(value_polynomial(eigenvalue.value, self.problem.root))
                exact, self._written = True, _ALL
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
            return {"near": near(z, places)}
        if self._allowed == _NONE:
            return None
        try:
            evidence = self._fields.evidence(pair._point, places)
        except LimitError:
            return None
        self._written = max(self._written, _NEEDED)
        is_multiple = self._allowed == _ALL and pair.multiplicity not in (1, None)
        if is_multiple and (depth := self._fields.depth(evidence, pair.multiplicity or 0, places)):
            evidence["depth"], self._written = depth, _ALL
        return evidence


def _subject(spectrum: Spectrum) -> dict[str, Any]:
    """The tensor, and for a general one the mode."""
    tensor = to_document(spectrum.tensor)
    del tensor["version"]
    return {"tensor": tensor} | (
        {"mode": spectrum.mode} if isinstance(spectrum.tensor, GeneralTensor) else {}
    )
