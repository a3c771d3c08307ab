"""The paper's identities between entries. They have no hypotheses, and are read at one shape."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from symeig.proofs.claims import LIFTED, Claim, Relation
from symeig.proofs.models import Blocks, Entrywise, U, Vector, difference, generic_tensor, scaled


def lifted_product(model: Entrywise) -> Claim:
    one = model.one
    cubed, contractions = model.cubed(False, one, one), model.contractions(one, one)
    form = model.quartic(False, one, one) - 2 * model.dot(model.x, contractions[0])
    return _identities(
        "Equation (2.2)",
        "The mode-1 product of the lifted tensor (2.1) holds both contractions of `A`.",
        Relation("product", "B_A w^3 = (L, R)", _gap(cubed, contractions)),
        Relation("form", "B_A w^4 = 2 F", [form]),
        *_exchanges(model, False, [(0, 2), (1, 3)]),
    )


def symmetry(model: Entrywise) -> Claim:
    return _identities(
        "Equation (2.3)",
        "The tensor `Bbar_A` keeps its entries when any two indices are exchanged, so it is symmetric.",
        *_exchanges(model, True, list(combinations(range(4), 2))),
    )


def same_products(model: Entrywise) -> Claim:
    cubes = [model.cubed(symmetrized, model.one, model.one) for symmetrized in LIFTED]
    forms = [model.quartic(symmetrized, model.one, model.one) for symmetrized in LIFTED]
    return _identities(
        "Equation (2.4)",
        "Symmetrising changes neither the mode-1 product nor the form.",
        Relation("product", "B_A w^3 = Bbar_A w^3", _gap(*cubes)),
        Relation("form", "B_A w^4 = Bbar_A w^4", [forms[0] - forms[1]]),
    )


def gradient(model: Entrywise) -> Claim:
    first, *others = (model.cubed(True, model.one, model.one, mode) for mode in (1, 2, 3, 4))
    return _identities(
        "Proposition 2.1: the gradient",
        "The gradient of `Bbar_A w^4`, which is the sum of the four mode products, is `4 Bbar_A w^3`.",
        *(
            Relation(f"mode-{mode}", f"Bbar_A^({mode}) w^3 = Bbar_A w^3", _gap(other, first))
            for mode, other in enumerate(others, 2)
        ),
    )


def linearity(model: Entrywise) -> Claim:
    first, second = model.tensor, generic_tensor(model.tensor.shape, "e")
    conclusions = []
    for symmetrized, name in LIFTED.items():
        a, e, both = (model.lift(tensor, symmetrized) for tensor in (first, second, first + second * U))
        gaps = [both.get(i, 0) - a.get(i, 0) - U * e.get(i, 0) for i in sorted({*a, *e, *both})]
        text = f"{name.replace('A', '(A + u E)')} = {name} + u {name.replace('A', 'E')}"
        conclusions.append(
            Relation("symmetrized" if symmetrized else "lifted", text, [g.expand() for g in gaps])
        )
    return _identities(
        "Linearity of the lift", "Both (2.1) and (2.3) are linear in the tensor.", *conclusions
    )


def assumed_facts(model: Entrywise) -> Claim:
    u, v, share = model.u, model.v, model.variant.share
    left, right = model.contractions(model.one, model.one)
    expected = scaled(u * v**2, left), scaled(u**2 * v, right)
    shared = scaled(model.number(share), expected[0]), scaled(model.number(share), expected[1])
    image = "(u v^2 L, u^2 v R)"
    return _identities(
        "The facts that the proofs for all shapes assume",
        "At `x = u w_x`, `y = v w_y` and `z = (x, y)`, these hold for every `A`, `w`, `u` and `v`.",
        Relation("homogeneity", f"(A.yxy, Axyx.) = {image}", _gap(model.contractions(u, v), expected)),
        Relation("one-form", "w_x . L = w_y . R", [model.dot(model.x, left) - model.dot(model.y, right)]),
        Relation("lifted", f"B_A z^3 = {image}", _gap(model.cubed(False, u, v), expected)),
        Relation(
            "symmetrized",
            f"Bbar_A z^3 = {image if share == 1 else f'{share} {image}'}",
            _gap(model.cubed(True, u, v), shared),
        ),
    )


def _identities(title: str, statement: str, *conclusions: Relation) -> Claim:
    return Claim(title, statement, [], list(conclusions))


def _gap(first: Blocks, second: Blocks) -> Vector:
    return difference(first[0] + first[1], second[0] + second[1])


def _exchanges(model: Entrywise, symmetrized: bool, places: list[tuple[int, int]]) -> Iterator[Relation]:
    entries, letter = model.entries(symmetrized), "bbar" if symmetrized else "b"
    for i, j in places:
        order = [{i: j, j: i}.get(place, place) for place in range(4)]
        gaps = [value - entries.get(tuple(index[k] for k in order), 0) for index, value in entries.items()]
        text = f"{letter}_(ijkl) = {letter}_({''.join('ijkl'[k] for k in order)})"
        yield Relation(f"exchange-{i + 1}{j + 1}", text, gaps)
