"""A certificate as an object and as a file, and `verify`. No solving code is imported here."""

from __future__ import annotations

import html
import json
import os
from typing import Any

from symeig.certificates.checker.bound_schema import BoundsDocument, read_bounds
from symeig.certificates.checker.bounds import check_bounds
from symeig.certificates.checker.schema import Document, read, read_version
from symeig.certificates.checker.spectrum_claims import check
from symeig.certificates.checker.verification import Verification, subject
from symeig.errors import InputError, quoted
from symeig.formats.json_text import parse_json
from symeig.formats.output import write_atomically
from symeig.formats.source import open_source


class Certificate:
    """A tensor, claims about its real eigenpairs, and the evidence. `certify` makes one from a result.

    Only the layout is read here. `verify` checks the claims.

    Parameters
    ----------
    text : str
        The JSON text of a certificate.

    Raises
    ------
    InputError
        If the text is not a certificate of a known version.

    Examples
    --------
    >>> import json, symeig
    >>> certificate = symeig.certify(symeig.solve(symeig.example("example-4.1")))
    >>> symeig.Certificate(json.dumps(certificate.document()))
    certificate of 6 real M-eigenvalues on 8 pairs (2x2), complete
    """

    def __init__(self, text: str):
        if not isinstance(text, str):
            raise InputError(f"the JSON text of a certificate is needed, not {quoted(text)}")
        self._text, parsed = text, parse_json(text)
        read_version(parsed)
        self._document: Document | BoundsDocument = (
            read_bounds(parsed) if "bounds" in parsed else read(parsed)
        )

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Certificate:
        """The certificate in a file.

        Parameters
        ----------
        path : str or path
            The file, which may be compressed. ``-`` is standard input.

        Returns
        -------
        Certificate

        Raises
        ------
        InputError
            If the file cannot be read, or is not a certificate of a known version.

        Examples
        --------
        >>> import symeig, tempfile
        >>> certificate = symeig.certify(symeig.solve(symeig.Tensor((1, 1), {(1, 1, 1, 1): 3})))
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     certificate.save(f"{folder}/proof.json")
        ...     symeig.Certificate.load(f"{folder}/proof.json")
        certificate of 1 real M-eigenvalue on 1 pair (1x1), complete
        """
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"the path of a certificate is needed, not {quoted(path)}")
        try:
            with open_source(os.fspath(path)) as source:
                return cls(source.text())
        except InputError as error:
            raise type(error)(f"{os.fspath(path)}: {error}") from None

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the file, atomically.

        Parameters
        ----------
        path : str or path

        Raises
        ------
        InputError
            If the file cannot be written.

        Examples
        --------
        >>> import symeig, tempfile
        >>> certificate = symeig.certify(symeig.solve(symeig.Tensor((1, 1), {(1, 1, 1, 1): 3})))
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     certificate.save(f"{folder}/proof.json")
        ...     symeig.verify(f"{folder}/proof.json").verdict
        'verified'
        """
        write_atomically(path, self._text)

    def document(self) -> dict[str, Any]:
        """A copy of the contents of the file.

        Returns
        -------
        dict

        Examples
        --------
        >>> import symeig
        >>> certificate = symeig.certify(symeig.solve(symeig.Tensor((1, 1), {(1, 1, 1, 1): 3})))
        >>> certificate.document()["tensor"]
        {'shape': [1, 1], 'entries': {'1,1,1,1': '3'}}
        """
        return parse_json(self._text)

    @property
    def tensor(self) -> Any:
        """The tensor that the claims are about, to compare with your own."""
        from symeig.formats.tensor_file import from_document

        return from_document(self.document()["tensor"])

    def __reduce__(self) -> tuple[Any, ...]:
        return Certificate, (self._text,)

    def __repr__(self) -> str:
        if isinstance(self._document, BoundsDocument):
            return f"certificate of {self._document.subject}"
        claim = "complete" if self._document.guarantee == "proved" else "with no claim of completeness"
        return f"certificate of {subject(self._document)}, {claim}"

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(repr(self))}</p>"


def layout(document: dict[str, Any]) -> str:
    """As JSON, with a line for each value and each nonreal solution."""

    def text(item: Any) -> str:
        if isinstance(item, list) and item:
            return "[\n  " + ",\n  ".join(map(json.dumps, item)) + "\n ]"
        return json.dumps(item)

    return "{\n" + ",\n".join(f' "{key}": {text(item)}' for key, item in document.items()) + "\n}\n"


def verify(certificate: Certificate | str | os.PathLike[str]) -> Verification:
    """Check a certificate, in exact and ball arithmetic and with none of the solving code.

    Parameters
    ----------
    certificate : Certificate, str or path
        A certificate, or the file of one.

    Returns
    -------
    Verification
        It is true only where every claim is checked.

    Raises
    ------
    InputError
        If the file is not a certificate of a known version.
    LimitError
        If checking it would take more work than the limits allow.

    Examples
    --------
    >>> import symeig
    >>> result = symeig.verify(symeig.certify(symeig.solve(symeig.Tensor((2, 2), {(1, 1, 1, 1): 1}))))
    >>> result.verdict, result.claims[-1].name, result.claims[-1].status
    ('partial', 'values', 'checked')
    """
    if not isinstance(certificate, Certificate):
        certificate = Certificate.load(certificate)
    document = certificate._document
    return check_bounds(document) if isinstance(document, BoundsDocument) else check(document)
