"""The paper's statements as hypotheses and conclusions, each a list of polynomials in a model.

Parts 1 and 2 of Theorem 2.3 share their unknowns (mu, w). That loses nothing in part 1: since c, s
and t are not zero, every (lambda, x, y) is (c mu, s w_x, t w_y) for exactly one (mu, w).
In the texts, formulas stand between backticks.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from symeig.proofs.models import Blocks, Model, Vector, difference, scaled

LIFTED = {False: "B_A", True: "Bbar_A"}


@dataclass(frozen=True)
class Relation:
    """Polynomials that are all zero, or one that is not."""

    name: str
    text: str
    values: Vector
    block: str = ""  # "x" or "y" for the rows of a vector equation
    nonzero: bool = False


@dataclass(frozen=True)
class Claim:
    title: str
    statement: str
    hypotheses: list[Relation]
    conclusions: list[Relation]
    divisors: str = ""  # the formulas that the statement divides by
    shown: dict[str, Any] = field(default_factory=dict)  # what a counterexample gives beside mu and w

    def without(self, names: frozenset[str]) -> Claim:
        return replace(self, hypotheses=[known for known in self.hypotheses if known.name not in names])


def part_1(model: Model, symmetrized: bool = False) -> Claim:
    pair = model.c * model.mu, model.s, model.t
    return Claim(
        _part(1, symmetrized),
        "If `(lambda, x, y)` is an M-eigenpair of `A`, then `mu = lambda/c` and `w = (x/s, y/t)` are "
        f"{_kind(symmetrized)}. Below, `lambda = c mu`, `x = s w_x` and `y = t w_y`.",
        _m_eigenpair(model, *pair),
        _lifted_eigenpair(model, symmetrized, model.mu),
        divisors="cst",
        shown=_shown(model, *pair),
    )


def part_2(model: Model, symmetrized: bool = False) -> Claim:
    pair = model.c * model.mu, model.s, model.t
    return Claim(
        _part(2, symmetrized),
        f"If `(mu, w)` is {_kind(symmetrized)} with `mu != 0`, then `lambda = c mu`, `x = s w_x` and "
        "`y = t w_y` are an M-eigenpair of `A`.",
        [
            *_lifted_eigenpair(model, symmetrized, model.mu),
            Relation("mu-nonzero", "mu != 0", [model.mu], nonzero=True),
        ],
        _m_eigenpair(model, *pair),
        shown=_shown(model, *pair),
    )


def part_3(model: Model, symmetrized: bool = False) -> Claim:
    hypotheses = _lifted_eigenpair(model, symmetrized, 0)
    for block, vector, name, inverse in (("x", model.x, "u", model.u), ("y", model.y, "v", model.v)):
        square = model.dot(vector, vector)
        # The factor |w|^2 leaves u free where the block is zero, so that defining u assumes nothing.
        definition = f"|w_{block}|^2 ({name}^2 |w_{block}|^2 - 1) = 0"
        hypotheses += [
            Relation(f"{block}-nonzero", f"|w_{block}|^2 != 0", [square], nonzero=True),
            Relation(f"{name}-defined", definition, [square * (inverse**2 * square - 1)]),
        ]
    return Claim(
        _part(3, symmetrized),
        f"If `(0, w)` is {_kind(symmetrized)} with `w_x != 0` and `w_y != 0`, then `lambda = 0`, "
        "`x = u w_x` and `y = v w_y` are an M-eigenpair of `A`, for `u = 1/|w_x|` and `v = 1/|w_y|`.",
        hypotheses,
        _m_eigenpair(model, 0 * model.one, model.u, model.v),
        shown={"mu": 0 * model.one, **_shown(model, 0 * model.one, model.u, model.v)},
    )


def discarded(model: Model) -> Claim:
    squares = model.dot(model.x, model.x) * model.dot(model.y, model.y)
    return Claim(
        "Theorem 2.3 and its corollary, part 3: a zero block",
        "If `w_x = 0` or `w_y = 0`, then no multiples `x = u w_x` and `y = v w_y` are unit vectors, "
        "so `w` gives no M-eigenpair.",
        [Relation("zero-block", "|w_x|^2 |w_y|^2 = 0", [squares]), *_units(model, model.u, model.v)],
        [Relation("contradiction", "1 = 0", [model.one])],
    )


def trivial_solutions(model: Model) -> Claim:
    return Claim(
        "The trivial solutions of the lifted system",
        "Every `z = (u w_x, v w_y)` with `u = 0` or `v = 0` solves the lifted equations with `mu = 0`, "
        "whatever `A` is. So the lifted eigenvalue 0 by itself says nothing about `A`.",
        [Relation("zero-scale", "u v = 0", [model.u * model.v])],
        _rows("B_A z^3", model.cubed(False, model.u, model.v)),
    )


def value_identity(model: Model) -> Claim:
    form = model.quartic(True, model.one, model.one)
    return Claim(
        "Proposition 2.1: the eigenvalue",
        f"If `(mu, w)` is {_kind(True)}, then `mu = Bbar_A w^4`.",
        _lifted_eigenpair(model, True, model.mu),
        [Relation("value", "Bbar_A w^4 = mu", [form - model.mu])],
    )


def same_eigenpairs(model: Model, symmetrized: bool) -> Claim:
    return Claim(
        f"Proposition 2.2: from {'(2.3) to (2.1)' if symmetrized else '(2.1) to (2.3)'}",
        f"If `(mu, w)` is {_kind(symmetrized)}, then it is {_kind(not symmetrized)}.",
        _lifted_eigenpair(model, symmetrized, model.mu),
        _lifted_eigenpair(model, not symmetrized, model.mu),
    )


def z_reduction(model: Model) -> Claim:
    return Claim(
        "The reduction to Z-eigenpairs",
        "If `2 alpha^2 = 2 beta^2 = 1`, then `B w = w` for every `w`, so that the B-eigenpairs are the "
        "Z-eigenpairs, and `c = 2`.",
        [
            Relation("alpha-standard", "2 alpha^2 = 1", [2 * model.alpha**2 - 1]),
            Relation("beta-standard", "2 beta^2 = 1", [2 * model.beta**2 - 1]),
        ],
        [
            *_rows("B w - w", (scaled(model.p - 1, model.x), scaled(model.q - 1, model.y))),
            Relation("factor", "c = 2", [model.c - 2]),
        ],
    )


def scaling(model: Model) -> Claim:
    upper, lower = scaled(model.u, model.x), scaled(model.v, model.y)
    length = model.dot(upper, upper) + model.dot(lower, lower)
    forms = model.quartic(False, model.u, model.v), model.quartic(False, model.one, model.one)
    return Claim(
        "Lemma 3.1: the scaling",
        "With `u^2 = p` and `v^2 = q`, the invertible map from `w` to `z = (u w_x, v w_y)` takes the "
        "ellipsoid `w . B w = 1` onto the unit sphere and multiplies the lifted form by `c/2`.",
        [
            Relation("u-defined", "u^2 = p", [model.u**2 - model.p]),
            Relation("v-defined", "v^2 = q", [model.v**2 - model.q]),
        ],
        [
            Relation("sphere", "z . z = w . B w", [length - _weighted_length(model)]),
            Relation("form", "2 B_A z^4 = c B_A w^4", [2 * forms[0] - model.c * forms[1]]),
        ],
        divisors="pq",
    )


def _part(number: int, symmetrized: bool) -> str:
    return f"{'Corollary of ' if symmetrized else ''}Theorem 2.3, part {number}"


def _kind(symmetrized: bool) -> str:
    return f"a {'' if symmetrized else 'mode-1 '}B-eigenpair of `{LIFTED[symmetrized]}`"


def _m_eigenpair(model: Model, value: Any, s: Any, t: Any) -> list[Relation]:
    left, right = model.contractions(s, t)
    return [
        Relation("left", "A.yxy = lambda x", difference(left, scaled(value * s, model.x)), "x"),
        Relation("right", "Axyx. = lambda y", difference(right, scaled(value * t, model.y)), "y"),
        *_units(model, s, t),
    ]


def _units(model: Model, s: Any, t: Any) -> list[Relation]:
    vectors = {"x": scaled(s, model.x), "y": scaled(t, model.y)}
    return [Relation(f"{n}-unit", f"{n} . {n} = 1", [model.dot(v, v) - 1]) for n, v in vectors.items()]


def _lifted_eigenpair(model: Model, symmetrized: bool, mu: Any) -> list[Relation]:
    """The normalisation rules out w = 0, so that needs no relation of its own."""
    upper, lower = model.cubed(symmetrized, model.one, model.one)
    rows = difference(upper, scaled(mu * model.p, model.x)), difference(lower, scaled(mu * model.q, model.y))
    return [
        *_rows(f"{LIFTED[symmetrized]} w^3{'' if mu == 0 else ' - mu B w'}", rows),
        Relation("normalization", "w . B w = 1", [_weighted_length(model) - 1]),
    ]


def _weighted_length(model: Model) -> Any:
    return model.p * model.dot(model.x, model.x) + model.q * model.dot(model.y, model.y)


def _rows(vector: str, blocks: Blocks) -> list[Relation]:
    return [Relation(f"{n}-rows", f"({vector})_{n} = 0", rows, n) for n, rows in zip("xy", blocks)]


def _shown(model: Model, value: Any, s: Any, t: Any) -> dict[str, Any]:
    return {"lambda": value, "x": scaled(s, model.x), "y": scaled(t, model.y)}
