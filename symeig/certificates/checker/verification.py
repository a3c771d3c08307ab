"""The result of checking a certificate, and how it is shown."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from symeig.certificates.checker.schema import Document
from symeig.table import Table, counted

VERSION = 1
CHECKED, NOT_CHECKED, REFUTED = "checked", "not checked", "refuted"


class Refuted(Exception):
    """The evidence does not prove what it is given for."""


class Unchecked(Exception):
    """The certificate offers no evidence for a claim."""


class Claim(NamedTuple):
    """One claim of a certificate: what was proved, or why it was not."""

    name: str
    status: str
    detail: str


def outcome(name: str, test: Callable[[], str]) -> Claim:
    """A test returns what it has proved, or raises `Refuted` or `Unchecked`."""
    try:
        return Claim(name, CHECKED, test())
    except Unchecked as reason:
        return Claim(name, NOT_CHECKED, str(reason))
    except Refuted as reason:
        return Claim(name, REFUTED, str(reason))


@dataclass(frozen=True, repr=False)
class Verification:
    """Which claims of a certificate are checked, which are not, and which are refuted. `verify` makes it.

    Examples
    --------
    >>> import symeig
    >>> result = symeig.verify(symeig.certify(symeig.solve(symeig.example("example-4.1"))))
    >>> bool(result), result.subject
    (True, '6 real M-eigenvalues on 8 pairs (2x2)')
    """

    claims: tuple[Claim, ...]
    """Each has a ``name``, a ``detail``, and the ``status`` "checked", "not checked" or "refuted"."""
    guarantee: str
    """As the certificate claims it. An ``"incomplete"`` one makes no claim of completeness."""
    subject: str
    """What the certificate lists, in words."""

    @property
    def verdict(self) -> str:
        """``"verified"``, ``"refuted"``, or ``"partial"`` where nothing is refuted but not all is checked."""
        statuses = {claim.status for claim in self.claims}
        return "refuted" if REFUTED in statuses else "partial" if NOT_CHECKED in statuses else "verified"

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def document(self) -> dict[str, Any]:
        """The JSON document of ``symeig verify``.

        Returns
        -------
        dict

        Examples
        --------
        >>> import symeig
        >>> certificate = symeig.certify(symeig.solve(symeig.Tensor((1, 1), {(1, 1, 1, 1): 3})))
        >>> list(symeig.verify(certificate).document())
        ['version', 'verdict', 'guarantee', 'subject', 'claims']
        """
        return {
            "version": VERSION,
            "verdict": self.verdict,
            "guarantee": self.guarantee,
            "subject": self.subject,
            "claims": [claim._asdict() for claim in self.claims],
        }

    def _table(self) -> Table:
        caption = f"{self.verdict}: {self.subject}"
        if self.guarantee != "proved" and not self.claims[0].name.endswith(" bounds"):
            caption += "\nthe certificate does not claim that the list is complete"
        return Table(["claim", "status", "detail"], self.claims, caption)

    def __repr__(self) -> str:
        return self._table().text()

    def _repr_html_(self) -> str:
        return self._table().html()


def subject(document: Document) -> str:
    sizes, order, B = document.tensor.sizes, document.tensor.order, document.tensor.B
    noun = "M" if len(sizes) == 2 else "Z" if B is None else "B"
    if B and B.order == order and B.entries == {(i,) * order: [(1, "1")] for i in range(sizes[0])}:
        noun = "H"
    about = "{}x{}".format(*sizes) if len(sizes) == 2 else f"order {order}, dimension {sizes[0]}"
    if document.tensor.mode is not None:
        about += f", mode {document.tensor.mode + 1}"
    values = counted(len(document.values), f"real {noun}-eigenvalue")
    return f"{values} on {counted(sum(len(value.pairs) for value in document.values), 'pair')} ({about})"
