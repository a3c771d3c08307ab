"""The result of `audit`, and how it is shown."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import Any

from symeig.arithmetic import comparisons
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.audits.printed import UNDECIDED, WRONG
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.results.spectrum import Spectrum
from symeig.table import Table

VERSION = 1
SPURIOUS = "spurious"


@dataclass(frozen=True, eq=False)
class Finding:
    """The verdict on one published value.

    Examples
    --------
    >>> import symeig
    >>> finding = symeig.audit(symeig.example("example-4.1"), ["-1.2764"]).findings[0]
    >>> finding.verdict, finding.value
    ('truncated', -1.27649286955553)
    """

    printed: str
    """The value as it was given."""
    verdict: str
    """``"exact"``, ``"rounded"``, ``"truncated"``, ``"wrong"``, ``"spurious"`` or ``"undecided"``."""
    value: RealAlgebraic | None = None
    """The eigenvalue that it stands for, rightly or wrongly."""
    vectors: str | None = None
    """The verdict on its vectors, where they were given and it has an eigenvalue."""


@dataclass(frozen=True, eq=False, repr=False)
class Audit:
    """A published list beside the true spectrum.

    Examples
    --------
    >>> import symeig
    >>> result = symeig.audit(symeig.example("example-4.1"), ["15.2091"])
    >>> result.verdict, len(result.missing)
    ('refuted', 5)
    """

    findings: tuple[Finding, ...]
    """One for each published value, in the order given."""
    missing: tuple[RealAlgebraic, ...]
    """The eigenvalues that no published value stands for."""
    partial: bool
    """Whether the list was claimed to be only a part of the spectrum."""
    spectrum: Spectrum
    """The spectrum that it was held against."""

    @property
    def verdict(self) -> str:
        """``"passed"``, ``"refuted"``, or ``"incomplete"`` where neither could be proved."""
        verdicts = {verdict for finding in self.findings for verdict in (finding.verdict, finding.vectors)}
        # Open questions were settled in the list's favour, so what is still missing is truly missing.
        if verdicts & {WRONG, SPURIOUS} or (self.missing and not self.partial):
            return "refuted"
        unsure = UNDECIDED in verdicts or (self.spectrum.guarantee != "proved" and not self.partial)
        return "incomplete" if unsure else "passed"

    @property
    def passed(self) -> bool:
        """Whether every value and vector is right and, unless the list is partial, none is missing."""
        return self.verdict == "passed"

    def table(self, digits: int = DEFAULT_DIGITS) -> Table:
        """The findings, then the missing values.

        Parameters
        ----------
        digits : int, optional
            Significant digits of the true values.

        Returns
        -------
        Table
            With the methods ``text``, ``csv``, ``latex`` and ``html``.
        """
        document = self.document(digits)
        names = ["printed", "verdict", "value", *["vectors"] * any(f.vectors for f in self.findings)]
        absent = "not listed" if self.partial else "missing"
        records = document["findings"] + [{"verdict": absent, "value": text} for text in document["missing"]]
        counts = Counter(record["verdict"] for record in records)
        counts.update(f"with {f.vectors} vectors" for f in self.findings if f.vectors in (WRONG, UNDECIDED))
        caption = [f"{self.verdict}: " + ", ".join(f"{count} {name}" for name, count in counts.items())]
        meant = [id(finding.value) for finding in self.findings if finding.value is not None]
        if len(set(meant)) < len(meant):
            caption.append(
                f"some values are repeats: the list stands for {len(set(meant))} distinct eigenvalues"
            )
        caption += [f"the spectrum is incomplete: {reason}" for reason in self.spectrum.undecided]
        header = ["true value" if name == "value" else name for name in names]
        return Table(
            header, [[record.get(name) or "" for name in names] for record in records], "\n".join(caption)
        )

    def document(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """The JSON document of ``symeig audit``.

        Parameters
        ----------
        digits : int, optional
            Significant digits of the true values.

        Returns
        -------
        dict
        """
        texts = {
            id(item.value): text
            for item, text in zip(self.spectrum, self.spectrum.digits(check_digits(digits)))
        }

        def text(finding: Finding) -> str | None:
            # A value printed at length is shown to some digits more, so that the verdict can be seen.
            wanted = sum(map(str.isdigit, finding.printed)) + 3
            if finding.value is None or wanted <= digits:
                return texts.get(id(finding.value))
            return comparisons.text(finding.value, max(digits, wanted))

        return {
            "version": VERSION,
            "verdict": self.verdict,
            "guarantee": self.spectrum.guarantee,
            "undecided": list(self.spectrum.undecided),
            "partial": self.partial,
            "findings": [
                {"printed": f.printed, "verdict": f.verdict, "value": text(f), "vectors": f.vectors}
                for f in self.findings
            ],
            "missing": [texts[id(value)] for value in self.missing],
        }

    def __repr__(self) -> str:
        return self.table().text()

    def _repr_html_(self) -> str:
        return self.table().html()
