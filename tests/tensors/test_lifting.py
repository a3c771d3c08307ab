import pickle
from fractions import Fraction
from itertools import permutations, product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symeig import (
    InputError,
    LimitError,
    SymmetricTensor,
    Tensor,
    is_mode_eigenpair,
    lift,
    random_tensor,
    solve,
)
from symeig.tensors.tensor import orbit

ALPHA, BETA = sympy.symbols("alpha beta", positive=True)
# x1^2 y1^2 + 5 x2^2 y2^2: the axes are its eigenvectors, with the values 1, 5 and 0.
DIAGONAL = Tensor((2, 2), {(1, 1, 1, 1): 1, (2, 2, 2, 2): 5})


@st.composite
def tensors(draw):
    m, n = draw(st.integers(1, 3)), draw(st.integers(1, 2))
    indices = product(range(1, m + 1), range(1, n + 1), repeat=2)
    return Tensor((m, n), {i: draw(st.integers(-5, 5)) for i in indices if i == orbit(i)[0]})


@given(tensors())
def test_the_entries_follow_2_1_and_2_3_case_by_case(tensor):
    m, lifted = tensor.shape[0], lift(tensor)

    def b(p, q, r, s):
        if p <= m and r <= m and q > m and s > m:
            return tensor.entry(p, q - m, r, s - m)
        return tensor.entry(q, r - m, s, p - m) if p > m and r > m and q <= m and s <= m else Fraction(0)

    for index in product(range(1, lifted.dimension + 1), repeat=4):
        assert lifted.entries.get(index, 0) == b(*index)
        assert lifted.symmetrized_entries.get(index, 0) == sum(b(*p) for p in permutations(index)) / 24


@given(tensors())
def test_the_system_holds_both_contractions(tensor):
    m, lifted = tensor.shape[0], lift(tensor, alpha=ALPHA, beta=BETA)
    mu, w = lifted.unknowns
    x, y = w[:m], w[m:]
    expected = [image - 2 * BETA**2 * mu * v for image, v in zip(tensor.contract_left(x, y), x)]
    expected += [image - 2 * ALPHA**2 * mu * v for image, v in zip(tensor.contract_right(x, y), y)]
    expected += [2 * BETA**2 * sum(v**2 for v in x) + 2 * ALPHA**2 * sum(v**2 for v in y) - 1]
    assert lifted.system() == [sympy.expand(row) for row in expected]
    assert lifted.symmetric.form(w) == 2 * tensor.form(x, y)


def test_the_default_normalisation_is_the_identity():
    assert lift(DIAGONAL).normalization_matrix == sympy.eye(4)
    assert lift(DIAGONAL, alpha=0.5, beta=3).symmetric.B[0][0] == 18


@pytest.mark.parametrize("weights", [(None, None), (0.5, 1), (ALPHA, BETA), (sympy.sqrt(3), 2)])
@pytest.mark.parametrize("pair", [(5, (0, 1), (0, -1)), (0, (1, 0), (0, 1))])
def test_a_pair_goes_up_and_comes_back(weights, pair):
    lifted = lift(DIAGONAL, alpha=weights[0], beta=weights[1])
    mu, w = lifted.forward(*pair)
    assert is_mode_eigenpair(lifted.to_numpy(object), mu, w, B=lifted.normalization_matrix)
    assert is_mode_eigenpair(lifted.symmetric, mu, w)
    assert lifted.recover(mu, w) == pair


def test_at_zero_the_blocks_are_normalised_or_the_solution_is_discarded():
    lifted = lift(DIAGONAL)
    assert lifted.recover(0, [0.6, 0, 0, 0.8]) == (0, (1, 0), (0, 1))
    assert lifted.recover(0, [0.6, 0.8, 0, 0]) is None
    hidden_zero = sympy.sqrt(3 + 2 * sympy.sqrt(2)) - sympy.sqrt(2) - 1
    assert lifted.recover(hidden_zero, [hidden_zero, 0, 0, 1]) is None
    assert lifted.recover(1e-300, [1, 0, 1, 0])[0] == sympy.Rational(2, 10**300)


def test_the_unknowns_avoid_the_names_of_parameters():
    mu, w = lift(DIAGONAL * sympy.Symbol("mu"), alpha=sympy.Symbol("w2")).unknowns
    assert [str(s) for s in (mu, *w)] == ["mu_", "w1", "w2_", "w3", "w4"]


def test_a_long_shape_stays_sparse():
    lifted = lift(Tensor.identity(2, 40))
    assert len(lifted.system()) == 43 and len(lifted.symmetrized_entries) == 6 * 80
    with pytest.raises(LimitError, match="reach further"):
        _ = lifted.symmetric


def test_a_lift_is_an_immutable_value():
    lifted = lift(DIAGONAL.to_numpy(), alpha=2)
    with pytest.raises(TypeError):
        lifted.entries[1, 1, 1, 1] = 1
    with pytest.raises(AttributeError):
        lifted.alpha = 1
    assert pickle.loads(pickle.dumps(lifted)) == lift(DIAGONAL, alpha=2)


@pytest.mark.parametrize("alpha", [0, -1, float("nan"), -ALPHA, sympy.I, [1]])
def test_a_bad_weight_is_named(alpha):
    with pytest.raises(InputError, match="alpha"):
        lift(DIAGONAL, alpha=alpha)


def test_other_bad_input_is_named():
    with pytest.raises(InputError, match="w must have 4 components"):
        lift(DIAGONAL).recover(1, [1, 0])
    with pytest.raises(InputError, match="fully symmetric"):
        lift(SymmetricTensor(4, 2, {}))


def test_recover_decides_whether_an_indexed_root_is_zero():
    t = sympy.Symbol("t")
    zero = sympy.CRootOf(t**10 - t**2 - 1, 1) ** 2 - sympy.CRootOf(t**5 - t - 1, 0)
    lifted = lift(Tensor((1, 1), {(1, 1, 1, 1): 6}))
    assert lifted.recover(zero, [1, zero]) is None
    assert lifted.recover(zero + sympy.Rational(1, 10**200), [1, zero]) is not None


def test_the_unsymmetrised_lift_is_a_general_tensor_with_its_matrix():
    lifted = lift(Tensor((1, 2), {(1, 1, 1, 1): 6, (1, 2, 1, 2): "1/3"}), alpha=1, beta="1/2")
    assert lifted.general.entries == lifted.entries and not lifted.general.symmetric
    assert is_mode_eigenpair(lifted.general, *lifted.forward("1/3", [1], [0, 1]))
    assert not is_mode_eigenpair(lifted.general, *lifted.forward(6, [1], [0, 1]))


@pytest.mark.parametrize("shape", [(2, 3), (3, 1)])
def test_an_eigenpair_lifts_by_the_map_that_is_proved(shape):
    tensor, alpha, beta = random_tensor(*shape, seed=1), "sqrt(3)", "5/7"
    lifted = lift(tensor, alpha=alpha, beta=beta)
    for pair in solve(tensor).pairs:
        mu, w = pair.lifted(alpha, beta, 30)
        true_mu, true_w = lifted.forward(pair.value.digits(40), *pair.digits(40))
        for text, true in zip([mu, *w], [true_mu, *true_w], strict=True):
            assert abs(sympy.Rational(text) / true - 1).evalf() < 1e-29
