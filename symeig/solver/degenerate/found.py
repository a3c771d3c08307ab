"""What a route gives, before it is assembled into a spectrum."""

from __future__ import annotations

from dataclasses import dataclass, field

from symeig.results.eigenpair import Eigenpair
from symeig.solver.enclosures.solution import Solution


@dataclass(frozen=True)
class Found:
    """Distinct real pairs: every isolated one and a sample of each family, unless `undecided` says otherwise.

    `solutions` are all complex solutions, where their count is the proof. With `spare`, the samples cover
    the families piece by piece. A piece is a set of pairs, of its sample's dimension, on which a
    polynomial is zero if it is zero near the sample.
    """

    pairs: list[Eigenpair]
    method: str = "resultant"
    undecided: tuple[str, ...] = ()
    solutions: list[Solution] | None = None
    spare: list[Eigenpair] = field(default_factory=list)
