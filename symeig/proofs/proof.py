"""What `prove` returns. In its texts, formulas stand between backticks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from symeig.proofs import typesetting
from symeig.proofs.typesetting import BREAK, Line, Section
from symeig.results.tabular import Rows
from symeig.table import Table
from symeig.tensors.tensor import Tensor

VERSION = 1
PROVED, CHECKED, REFUTED, UNDECIDED = "proved", "checked on instances", "refuted", "undecided"


@dataclass(frozen=True)
class Condition:
    """A hypothesis or a conclusion."""

    name: str
    text: str
    polynomial: Any = None
    """In SymPy: what is zero or, if `nonzero`, is not. None for an identity between entries."""
    nonzero: bool = False


@dataclass(frozen=True)
class Step:
    """The identity ``multiplier * conclusion = sum of cofactor * hypothesis``, checked by expansion."""

    conclusion: Condition
    multiplier: Any
    cofactors: Mapping[str, Any]
    """By the name of the hypothesis. With none, the conclusion expands to zero by itself."""
    count: int
    """How many polynomial identities were expanded."""
    reason: str = ""
    """Why the multiplier is not zero."""
    remainder: Any = 0
    """A further term on the right, in a variant whose formulas go by their letters: with them it is 0."""


@dataclass(frozen=True)
class Counterexample:
    """Exact numbers at which every hypothesis was checked to hold, and a conclusion to fail."""

    tensor: Tensor
    values: Mapping[str, Any]
    """alpha, beta, mu and w, and where the statement has them lambda, x and y."""
    fails: str
    """The name of the conclusion."""
    gap: Any
    """A number that this conclusion says is zero."""


@dataclass(frozen=True, repr=False)
class Proof:
    """One statement with its verdict and its evidence.

    Examples
    --------
    >>> from symeig import prove
    >>> (proof,) = prove("equation-2.4", divisor=5)
    >>> proof.verdict, proof.counterexample.fails
    ('refuted', 'product')
    """

    name: str
    """What asks for it in `prove`. A name may cover several proofs."""
    title: str
    statement: str
    verdict: str
    """``"proved"``, ``"checked on instances"``, ``"refuted"`` or ``"undecided"``."""
    scope: str
    """The shapes that the verdict is about."""
    definitions: Mapping[str, Any] = field(default_factory=dict)
    """The formulas for c, s, t, p and q."""
    hypotheses: tuple[Condition, ...] = ()
    conclusions: tuple[Condition, ...] = ()
    steps: tuple[Step, ...] = ()
    counterexample: Counterexample | None = None
    notes: tuple[str, ...] = ()
    """What is assumed, changed from the paper, tried, or left open."""

    def latex(self) -> str:
        """The proof in LaTeX.

        Returns
        -------
        str
            A fragment for a document that loads amsmath.

        Examples
        --------
        >>> from symeig import prove
        >>> prove("equation-2.4", divisor=3, terms=[1234, 1324, 1243])[0].latex().splitlines()[0]
        '\\\\subsection*{Equation (2.4): proved (2x3)}'
        """
        return typesetting.latex(self._heading(), self._sections())

    def document(self) -> dict[str, Any]:
        """The proof for JSON.

        Returns
        -------
        dict
            Its attributes by name, with each formula as text.

        Examples
        --------
        >>> from symeig import prove
        >>> prove("part-1", scales=("-2*beta", "2*alpha"))[0].document()["definitions"]["s"]
        '-2*beta'
        """
        plain = {name: getattr(self, name) for name in ("name", "title", "statement", "verdict", "scope")}
        found = self.counterexample
        return plain | {
            "definitions": _strings(self.definitions),
            "hypotheses": [_condition(known) for known in self.hypotheses],
            "conclusions": [_condition(goal) for goal in self.conclusions],
            "steps": [
                {
                    "conclusion": step.conclusion.name,
                    "multiplier": str(step.multiplier),
                    "cofactors": _strings(step.cofactors),
                    "count": step.count,
                    "reason": step.reason,
                    "remainder": str(step.remainder),
                }
                for step in self.steps
            ],
            "counterexample": found
            and {
                "tensor": {"shape": list(found.tensor.shape), "entries": _strings(_entries(found.tensor))},
                "values": _strings(found.values),
                "fails": found.fails,
                "gap": str(found.gap),
            },
            "notes": list(self.notes),
        }

    def _heading(self) -> str:
        return f"{self.title}: {self.verdict} ({self.scope})"

    def _sections(self) -> list[Section]:
        statement: list[Line] = [[self.statement]]
        if self.definitions:
            statement.append(["Here ", *_listing(self.definitions), " and `B = diag(p I, q I)`."])
        # A step shows an identity between entries itself.
        shown = [step.conclusion for step in self.steps if step.conclusion.polynomial is None]
        sections: list[Section] = [
            ("Statement", statement),
            ("Notes", [[note] for note in self.notes]),
            ("Hypotheses", list(map(_condition_line, self.hypotheses))),
            ("Conclusions", [_condition_line(goal) for goal in self.conclusions if goal not in shown]),
            ("Steps", list(map(_step_line, self.steps))),
            ("Counterexample", _counterexample_lines(self.counterexample) if self.counterexample else []),
        ]
        return [(title, lines) for title, lines in sections if lines]

    def __repr__(self) -> str:
        return typesetting.plain(self._heading(), self._sections())

    def _repr_markdown_(self) -> str:
        return typesetting.markdown(self._heading(), self._sections())

    _repr_latex_ = latex


class Proofs(Rows[Proof]):
    """The proofs that were asked for. It shows itself as a table of verdicts.

    Examples
    --------
    >>> from symeig import prove
    >>> [proof.verdict for proof in prove("equation-2.3", "equation-2.4", divisor=5)]
    ['proved', 'refuted']
    """

    @property
    def verdict(self) -> str:
        """The weakest verdict among them."""
        verdicts = {proof.verdict for proof in self}
        return next(verdict for verdict in (REFUTED, UNDECIDED, CHECKED, PROVED) if verdict in verdicts)

    def table(self) -> Table:
        """The verdicts.

        Returns
        -------
        Table
            One row for each proof.

        Examples
        --------
        >>> from symeig import prove
        >>> print(prove("equation-2.4", divisor=5).table().csv())
        name,statement,shape,verdict
        equation-2.4,Equation (2.4),2x3,refuted
        """
        counts = Counter(proof.verdict for proof in self)
        rows = [[proof.name, proof.title, proof.scope, proof.verdict] for proof in self]
        caption = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
        return Table(["name", "statement", "shape", "verdict"], rows, caption)

    def latex(self) -> str:
        """Every proof in full, in LaTeX.

        Returns
        -------
        str
            A fragment for a document that loads amsmath.

        Examples
        --------
        >>> from symeig import prove
        >>> "Counterexample" in prove("equation-2.4", divisor=5).latex()
        True
        """
        return "\n\n".join(proof.latex() for proof in self)

    def document(self) -> dict[str, Any]:
        """The JSON document of ``symeig prove``.

        Returns
        -------
        dict
            Its ``version``, the ``verdict`` and the ``proofs``.

        Examples
        --------
        >>> from symeig import prove
        >>> prove("equation-2.4", divisor=5).document()["verdict"]
        'refuted'
        """
        return {"version": VERSION, "verdict": self.verdict, "proofs": [proof.document() for proof in self]}


def _condition(condition: Condition) -> dict[str, Any]:
    polynomial = None if condition.polynomial is None else str(condition.polynomial)
    return {
        "name": condition.name,
        "text": condition.text,
        "polynomial": polynomial,
        "nonzero": condition.nonzero,
    }


def _strings(formulas: Mapping[str, Any]) -> dict[str, Any]:
    return {name: list(map(str, f)) if isinstance(f, tuple) else str(f) for name, f in formulas.items()}


def _entries(tensor: Tensor) -> dict[str, Any]:
    return {",".join(map(str, index)): value for index, value in tensor.entries.items()}


def _listing(formulas: Mapping[str, Any]) -> Line:
    return [piece for name, f in formulas.items() for piece in (", ", typesetting.Formula(f"{name} = ", f))][
        1:
    ]


def _condition_line(condition: Condition) -> Line:
    line: Line = [f"[{condition.name}] `{condition.text}`"]
    if condition.polynomial is None or condition.text.split()[:-2] == [str(condition.polynomial)]:
        return line
    return [
        *line,
        ", that is ",
        typesetting.Formula("", condition.polynomial, " != 0" if condition.nonzero else " = 0"),
    ]


def _step_line(step: Step) -> Line:
    """A sentence that says what is done, then the identity."""

    def term(factor: Any, name: str) -> Line:
        return [f"[{name}]"] if factor == 1 else [typesetting.Formula("(", factor, ")"), f" [{name}]"]

    goal, names = step.conclusion, [f"[{name}]" for name in step.cofactors]
    checked = f"({step.count} {'identity' if step.count == 1 else 'identities'} expanded):"
    if not names and step.remainder == 0:
        return [f"The two sides of [{goal.name}] are equal, term by term {checked}", BREAK, f"`{goal.text}`"]
    if [step.multiplier, *step.cofactors.values(), step.remainder] == [1, 1, 0]:
        sentence = f"Written out, `{goal.text}` is the same equation as the hypothesis {names[0]} {checked}"
        return [sentence, BREAK, typesetting.Formula("", goal.polynomial, " = 0")]
    terms = [piece for name, cofactor in step.cofactors.items() for piece in (" + ", *term(cofactor, name))]
    if step.remainder != 0:
        terms += [" + ", typesetting.Formula("(", step.remainder, ")"), " [zero by the formulas]"]
    how = f"add multiples of {', '.join(names[:-1])} and " if len(names) > 1 else "take a multiple of "
    line: Line = [f"To get `{goal.text}`, {how + names[-1] if names else 'put in the formulas'}"]
    if step.multiplier != 1:
        line += [", then divide by ", typesetting.Formula("", step.multiplier)]
    if step.reason:
        line.append(f"; {step.reason}".replace("multiplier nonzero", "that is not zero,"))
    return [*line, f" {checked}", BREAK, *term(step.multiplier, goal.name), " = ", *terms[1:]]


def _counterexample_lines(found: Counterexample) -> list[Line]:
    entries = {f"a_({key.replace(',', '')})": value for key, value in _entries(found.tensor).items()}
    rest = ["; every other orbit of entries is 0."] if entries else ["Every entry of `A` is 0."]
    return [
        [*_listing(entries), *rest],
        _listing(found.values),
        [f"Every hypothesis holds, but [{found.fails}] fails: ", typesetting.Formula("", found.gap, " != 0")],
    ]
