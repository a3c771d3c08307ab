import pickle

import pytest
import sympy

import symeig
from symeig import InputError, LimitError, Tensor, eliminate

lam, alpha, beta, t = sympy.symbols("lambda alpha beta t")
EXAMPLE = symeig.example("example-4.1")
POLYNOMIAL = (17 * lam**2 + 17 * lam - 6) ** 2 * (41 * lam**2 - 17 * lam + 1) * (9 * lam**2 - 138 * lam + 17)


def test_the_weights_drop_out():
    steps = eliminate(EXAMPLE, alpha=alpha, beta=beta)
    assert steps.system == tuple(symeig.lift(EXAMPLE, alpha=alpha, beta=beta).system())
    assert steps.eliminant == POLYNOMIAL
    assert steps.lifted_eliminant == POLYNOMIAL.subs(lam, 8 * alpha**2 * beta**2 * steps.unknowns[-1])
    assert steps.basis[-1].has(alpha, beta)


def test_the_basis_is_the_one_that_sympy_finds():
    tensor = Tensor((2, 2), {"1,1,1,1": 1, "1,2,1,2": 2, "2,1,2,1": 4, "2,2,2,2": 7, "1,1,2,2": 1})
    steps = eliminate(tensor, alpha=2, beta="1/3")
    theirs = sympy.groebner([*steps.system, steps.cut], *steps.unknowns, order="grevlex", domain="QQ")
    ours = {sympy.Poly(member, *steps.unknowns, domain="QQ").monic() for member in steps.basis}
    assert ours == {member.monic() for member in theirs.polys}


def test_the_system_implies_mu_times_the_cut():
    steps = eliminate(EXAMPLE, alpha=alpha, beta=beta)
    *w, mu = steps.unknowns
    combination = sum(sign * v * row for sign, v, row in zip([-1, -1, 1, 1], w, steps.system))
    assert sympy.expand(combination - 2 * mu * steps.cut) == 0


def test_the_leading_coefficient_is_extraneous():
    steps = eliminate(EXAMPLE, method="resultant")
    first, second = steps.resultants
    assert (steps.eliminant, steps.extraneous) == (POLYNOMIAL, (lam**2 - 9 * lam - 7,))
    assert sympy.expand(sympy.Matrix(steps.system[:2]).jacobian(steps.unknowns[:2]).det()) == first
    assert sympy.cancel(second / (steps.eliminant * steps.extraneous[0])).is_Integer


@pytest.mark.parametrize("shape", [(2, 3), (3, 2)])
def test_the_routes_give_one_eliminant(shape):
    tensor = symeig.random_tensor(*shape, seed=3) / 6
    assert eliminate(tensor).eliminant == eliminate(tensor, method="resultant").eliminant


@pytest.mark.parametrize(
    ("tensor", "eliminant", "length"),
    [
        (Tensor.identity(2, 3), lam - 1, 2),
        (Tensor((2, 3), {"1,1,1,1": 3}), lam * (lam - 3), 4),
        (Tensor((2, 2), {"1,1,1,1": t, "2,1,2,1": t, "1,2,1,2": 1, "2,2,2,2": 1}), (lam - 1) * (lam - t), 4),
    ],
)
def test_a_resultant_that_vanishes(tensor, eliminant, length):
    steps = eliminate(tensor, method="resultant")
    assert (steps.resultants[1], len(steps.resultants), steps.eliminant) == (0, length, eliminant)


def test_the_display():
    steps = pickle.loads(pickle.dumps(eliminate(EXAMPLE)))
    assert "and 21 more" in repr(steps) and "41*lambda**2" in steps._repr_html_()
    long = Tensor((2, 2), {**EXAMPLE.entries, (1, 1, 1, 1): 10**800})
    assert "resultants" in repr(eliminate(long, method="resultant"))


def test_refusals():
    with pytest.raises(InputError, match="'groebner' or 'resultant'"):
        eliminate(EXAMPLE, method="magic")
    with pytest.raises(InputError, match="lifted"):
        eliminate(EXAMPLE, method="resultant", alpha=1)
    with pytest.raises(LimitError, match="charpoly"):
        eliminate(Tensor.identity(3, 3), method="resultant")
