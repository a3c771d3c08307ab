from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError, Stiffness, SymmetricTensor, Tensor
from symeig.formats.text.formulas import read_formula

x1, x2, y1, y2, t = sympy.symbols("x1 x2 y1 y2 t")
FORM = x1**2 * y1**2 + sympy.Rational(3, 2) * x2**2 * y1**2 - (x1 * y2 + x2 * y1) ** 2


@pytest.mark.parametrize(
    "text",
    [
        "x1^2*y1^2 + 1.5 x2^2 y1^2 - (x1*y2 + x2*y1)^2",
        "f(x, y) = x1**2*y1**2 + 3/2 x2**2*y1**2\n  - (x1 y2 + x2 y1)(x1 y2 + x2 y1).",
        "# Example 1\nx₁²y₁² + 1.5x₂²y₁² − (x₁y₂ + x₂y₁)²",
        r"$F := x_1^2y_{1}^{2} + \frac{3}{2}\,x_2^2 \cdot y_1^2 - \left[x_1y_2+x_2y_1\right]^2$",
    ],
)
def test_a_form_as_people_write_it(text):
    assert read_formula(text) == Tensor.from_form(FORM, [x1, x2], [y1, y2])


@given(st.integers(1, 3), st.integers(1, 3), st.integers(0, 99))
def test_a_printed_form_reads_back(m, n, seed):
    tensor = symeig.random_tensor(m, n, seed=seed) / 7
    assert read_formula(str(tensor.form())) == read_formula(sympy.latex(tensor.form())) == tensor


def test_radicals_parameters_and_a_larger_shape():
    tensor = read_formula(r"\sqrt{2} x1^2 y1^2 + 2t(x1 x2 y1^2) + cos(pi/3) tx2^2y1^2", (3, 2))
    assert tensor.shape == (3, 2) and "t for parameters" in tensor.notes[0]
    assert tensor.form() == sympy.expand(y1**2 * (sympy.sqrt(2) * x1**2 + 2 * t * x1 * x2 + t * x2**2 / 2))


def test_a_form_in_x_alone_is_a_symmetric_tensor():
    assert read_formula("x1^4 + x1*x2^3") == SymmetricTensor(4, 2, {"1,1,1,1": 1, "1,2,2,2": "1/4"})


@pytest.mark.parametrize("head", ["a_ijkl", "A_{ijkl}", "a(i,j,k,l)", "a[i, j, k, l]"])
def test_a_formula(head):
    indices = product(range(1, 3), range(1, 4), repeat=2)
    wanted = Tensor((2, 3), {(i, j, k, l): Fraction(i * k, i + j + k + l) for i, j, k, l in indices})
    assert read_formula(f"{head} = ik/(i+j+k+l)", (2, 3)) == wanted
    assert read_formula(f"{head} = ij/(i+j+k+l)", (2, 3), order="xxyy") == wanted


def test_formulas_with_functions_and_other_orders():
    text = r"c_{ijkl} = 3\delta_{ij}\delta_{kl} + 2(delta(i,k) delta(j,l) + δ_il δ_jk)"
    assert read_formula(text, (3, 3), symmetrize=True) == Stiffness.isotropic(lame=3, shear=2)
    tensor = read_formula("a_{i_1 i_2 i_3} = max(i1,i2,i3) + (-1)^(i1+i2+i3) min(i1,i2,i3) abs(-2)", (2,))
    assert tensor.entries == {(1, 1, 1): -1, (1, 1, 2): 4, (2, 2, 2): 6}


@pytest.mark.parametrize(
    ("text", "shape", "words"),
    [
        ("x1^2 y1^2 + x1 y1^2", None, r"term in x1\*y1\*y1"),
        ("x1^2 y1^2 + 1", None, "no variable"),
        ("x1^4 + x2^3", None, "same degree"),
        ("x1^2 + x2^2", None, "degree 2"),
        ("x1 2 y1^2", None, "no operator"),
        ("x0^2 y1^2", None, "between 1"),
        ("x1^2 y^2", None, "no variable"),
        ("y1^4", None, "no x"),
        ("x1^3 y1^2 / x1", None, "divisor"),
        ("sqrt(x1^4) y1^2", None, "root"),
        ("cos(x1) y1^2", None, "cos"),
        ("1/2 sqrt(2) x1^2 y1^2", None, "brackets"),
        ("x1^2 y1^2\n3 x2^2 y1^2", None, "no operator"),
        ("x3^2 y1^2", (2, 2), "need the shape 3x1"),
        ("__import__(x1^2)", None, "not one of the functions"),
        ("a_ijkl = i", None, "--shape"),
        ("a_ijkl = i", (2, 2), "lacks the symmetry"),
        ("a_ijkl = 1/2i", (2, 2), "brackets"),
        ("a_ijkl = 1/(i-k)", (2, 2), r"a\[1,1,1,1\].*divides by zero"),
        ("a_ijij = 1", (2, 2), "every entry"),
        ("s_ijkl = 1", (2, 2), "compliance"),
        ("a_ijk = 1", (2, 3), "one dimension"),
    ],
)
def test_refusals_name_the_cause(text, shape, words):
    with pytest.raises(InputError, match=words):
        read_formula(text, shape)


@pytest.mark.parametrize(
    ("text", "shape"),
    [("(x1+x2)^999", None), ("(" * 33 + "x1^4" + ")" * 33, None), ("a_ijkl = i+j+k+l", (32, 32))],
)
def test_limits(text, shape):
    with pytest.raises(LimitError):
        read_formula(text, shape)


@pytest.mark.parametrize("text", ["1 2\n2 1", "a_1111 = 2", "C11=1 C12=2", "x1,x2\n1,2", '{"x1": "2^3"}', ""])
def test_other_texts_are_left_to_other_readers(text):
    assert read_formula(text) is None


@given(st.lists(st.sampled_from([*"+-*/^()2t,= ", "x1", "y2", "sqrt", "a_ijk=", "i", "cos"]), max_size=9))
def test_only_input_errors_come_out(pieces):
    try:
        assert isinstance(read_formula("".join(pieces), (2, 2)), Tensor | SymmetricTensor | None)
    except InputError as error:
        assert str(error)
