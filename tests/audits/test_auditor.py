from dataclasses import replace
from decimal import ROUND_DOWN, Decimal
from fractions import Fraction
from functools import cache

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symeig import GeneralTensor, InputError, SymmetricTensor, Tensor, audit, example, solve
from symeig.audits.published import read_list

# The values of Tables 1 and 2 of Du, Liu and Song, with the vectors of Table 1.
TABLE_1 = [
    ("-1.2764", ["-0.8168", "0.5769"], ["0.5894", "0.8079"]),
    ("0.0710", ["-0.9639", "0.2664"], ["-0.9639", "0.2664"]),
    ("0.1242", ["-0.5774", "0.8165"], ["-0.5774", "0.8165"]),
    ("0.2765", ["-0.9326", "0.3609"], ["-0.6402", "0.7682"]),
]
TABLE_2 = """
    -37.3664 14.5704 15.8605 18.3959 23.9870 59.1027 59.4996 62.2588 69.9094 73.1065 88.8932 90.4814
    97.1101 98.4839 110.0000 205.5600 211.9361 261.9312 272.3828 281.8873 318.0790
""".split()


@cache
def spectrum(name):
    return solve(example(name))


def diagonal(*values):
    """A tensor with exactly these M-eigenvalues."""
    return Tensor((1, len(values)), {(1, j, 1, j): value for j, value in enumerate(values, 1)})


def verdicts(tensor, values, **options):
    return [finding.verdict for finding in audit(tensor, values, **options).findings]


def test_table_2_passes_and_its_zero_is_spurious():
    assert audit(spectrum("dolomite"), TABLE_2).passed
    for zero in ("0", "0.0000", 0):
        result = audit(spectrum("dolomite"), [*TABLE_2, zero])
        assert (result.verdict, result.findings[-1].verdict, result.missing) == ("refuted", "spurious", ())


def test_table_1_lacks_two_values_and_truncates_one():
    result = audit(spectrum("example-4.1"), TABLE_1)
    assert [finding.verdict for finding in result.findings] == ["truncated", "rounded", "rounded", "rounded"]
    assert {finding.vectors for finding in result.findings} == {"rounded"}
    assert [f"{value:.4f}" for value in result.missing] == ["0.3437", "15.2091"]
    assert result.verdict == "refuted" and audit(spectrum("example-4.1"), TABLE_1, partial=True).passed


@given(st.integers(3, 60), st.randoms(use_true_random=False))
def test_true_digits_pass_in_any_order_and_a_changed_digit_fails(places, random):
    truth = spectrum("example-4.1")
    step, values = Fraction(1, 10**places), [Fraction(text) for text in truth.digits(80)]
    whole = [random.choice([round, int])(value / step) for value in values]
    random.shuffle(whole)
    assert audit(truth, [f"{digits}e-{places}" for digits in whole]).passed
    whole[0] += 2
    assert not audit(truth, [f"{digits}e-{places}" for digits in whole]).passed


@pytest.mark.parametrize(
    ("value", "printed", "verdict"),
    [
        ("1.25", "1.2", "rounded"),
        ("1.25", "1.3", "rounded"),
        ("1.29", "1.2", "truncated"),
        ("1.3", "1.2", "wrong"),
        ("1.21", "1.3", "wrong"),
        ("-1.29", "\u22121.2", "truncated"),
        ("-1.21", "-1.3", "wrong"),
        ("1.29", "1.20", "spurious"),
        ("129", "1.2E2", "truncated"),
        ("-0.07", "0.0", "truncated"),
        ("0.07", "-0.0", "wrong"),
        ("0.3", "0", "spurious"),
        ("0", "0", "exact"),
        ("1/3", "1/3", "exact"),
        ("0.333", Fraction(1, 3), "wrong"),
        ("sqrt(2)", "sqrt(8)/2", "exact"),
        ("1.29", np.float64(1.3), "rounded"),
        ("1.29", Decimal("1.299").quantize(Decimal("0.01"), ROUND_DOWN), "rounded"),
    ],
)
def test_the_verdict_on_one_number(value, printed, verdict):
    assert verdicts(diagonal(value), [printed]) == [verdict]


def test_values_that_print_alike_each_need_a_line():
    close = solve(diagonal("1.06", "1.14", "1.141"))
    assert verdicts(close, ["1.1", "1.1", "1.14"]) == ["rounded"] * 3
    assert audit(close, ["1.1", "1.14", "1.0"]).passed
    assert len(audit(close, ["1.1", "1.1"]).missing) == 1
    assert "repeats" in repr(audit(close, ["1.06", "1.06", "1.140", "1.141"]))


def test_a_value_stands_for_the_nearest_of_those_it_fits():
    assert audit(diagonal("1.6", 2, "2.4"), ["2"], partial=True).findings[0].value == 2


def test_a_near_miss_is_wrong_unless_its_eigenvalue_is_listed_already():
    result = audit(diagonal(5, 9), ["5.01", "5.01", "9.00", "9.01"])
    assert [finding.verdict for finding in result.findings] == ["wrong", "wrong", "rounded", "spurious"]
    assert result.findings[0].value == 5 and result.missing == ()


@pytest.mark.parametrize(
    ("y", "verdict"),
    [
        (["0.60", "0.80"], "rounded"),
        (["-0.6", "-0.8"], "rounded"),
        (["3/5", "4/5"], "rounded"),
        (["0.6", "-0.8"], "wrong"),
        (["0.8", "0.6"], "wrong"),
        (["0.59", "0.80"], "wrong"),  # 0.6 is on the very edge of what truncates to 0.59
    ],
)
def test_vectors_are_judged_up_to_signs_and_exactly_at_the_edges(y, verdict):
    tensor = Tensor((1, 2), {(1, 1, 1, 1): 9, (1, 1, 1, 2): 12, (1, 2, 1, 2): 16})
    result = audit(tensor, [("25", ["-1.0"], y)], partial=True)
    assert result.findings[0].vectors == verdict and result.passed == (verdict != "wrong")


def test_vectors_tell_apart_values_that_print_alike():
    result = audit(diagonal("1.001", "1.002"), [("1.00", [1], [0, 1])], partial=True)
    assert result.findings[0].value == Fraction("1.002") and result.passed


@pytest.mark.parametrize(
    ("y", "verdict"),
    [
        (["0.7071", "0.7071", "0"], "rounded"),
        (["0.7071", "0", "0.7071"], "wrong"),
        (["0.5000", "0.5000", "0"], "wrong"),
        (["0.6001", "0.8001", "0"], "undecided"),
    ],
)
def test_vectors_on_a_family(y, verdict):
    assert audit(diagonal(1, 1, 2), [("1.0", ["1.0000"], y)], partial=True).findings[0].vectors == verdict


def test_with_an_odd_order_the_sign_of_x_goes_with_that_of_the_value():
    cubes = SymmetricTensor(3, 2, {(1, 1, 1): 3, (2, 2, 2): 4})
    result = audit(cubes, [("-3.0", ["-1.0", "0"]), ("4.0", ["0", "-1.0"]), "-2.4"])
    assert [(f.verdict, f.vectors) for f in result.findings] == [
        ("rounded", "rounded"),
        ("rounded", "wrong"),
        ("rounded", None),
    ]
    assert result.missing == (-4, Fraction(12, 5), 3)


def test_an_incomplete_spectrum_refutes_only_what_it_can():
    whole = solve(diagonal(1, 2, 3))
    part = replace(whole, eigenvalues=whole.eigenvalues[:2], undecided=("out of time",))
    assert verdicts(part, ["1.0", "2.0", "7.0"]) == ["rounded", "rounded", "undecided"]
    assert [audit(part, values).verdict for values in (["1.0", "2.0"], ["1.0"])] == ["incomplete", "refuted"]
    assert audit(part, ["1.0"], partial=True).passed


def test_vectors_may_belong_to_a_value_that_an_incomplete_spectrum_lacks():
    whole = solve(diagonal("1.001", "1.002"))
    part = replace(whole, eigenvalues=whole.eigenvalues[:1], undecided=("out of time",))
    lines = [(value, ["1.000000"], ["0.000000", "1.000000"]) for value in ("1.00", "1.0010")]
    assert [audit(part, [line], partial=True).verdict for line in lines] == ["incomplete", "refuted"]


@pytest.mark.parametrize(
    ("y", "verdict"),
    [
        (["0.999", "0.000"], "truncated"),
        (["-0.999", "0.000"], "truncated"),
        (["-0.999", "-0.000"], "truncated"),
        (["0.999", "-0.000"], "wrong"),
    ],
)
def test_a_printed_zero_without_a_sign_fits_either_turn_of_a_vector(y, verdict):
    tensor = Tensor((1, 2), {(1, 1, 1, 1): 1, (1, 1, 1, 2): "0.0007"})  # y is (0.9999998, 0.0006999995)
    assert audit(tensor, [("1.00", ["1.0"], y)], partial=True).findings[0].vectors == verdict


def test_a_long_float_is_judged_by_the_digits_that_it_prints():
    # The nearest double prints as 1.4142135623730951, which is wrong in its last place.
    assert verdicts(diagonal("sqrt(2)"), [sympy.sqrt(2).evalf(30)]) == ["rounded"]
    with mpmath.workdps(15):  # it prints as 1.00000000000001
        assert verdicts(diagonal("1.000000000000017"), [mpmath.mpf("1.000000000000014")]) == ["truncated"]


def test_a_list_is_read_as_papers_print_it():
    text = "value & x & y \\\\\n$-1.5$ & $\\pm$(1) & \u00b1(sqrt(2)/2, \u22120.7) \\\\\n\n2;  # alone\n"
    assert read_list(text, (1, 2)) == [("-1.5", ["1"], ["sqrt(2)/2", "\u22120.7"]), "2"]
    with pytest.raises(InputError, match="line 2 has 2 numbers"):
        read_list("1.5\n15,2091", (2, 2))
    with pytest.raises(InputError, match="line 1"):
        read_list("nan\n1", (2, 2))


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ([], "no values"),
        ("1.5", "must be a list"),
        (["1", "abc"], "value 2"),
        ([float("nan")], "value 1"),
        (["1e999999999"], "limit"),
        ([("1", [1, 0])], "x of length 2 and y of length 2"),
        ([("1", [1, 0], [1, None])], "a vector of value 1"),
    ],
)
def test_bad_input_is_named(values, message):
    with pytest.raises(InputError, match=message):
        audit(example("example-4.1"), values)


def test_an_open_question_does_not_excuse_a_missing_value():
    unsure = ("1.0000", ["1"], ["0.6001", "0.8001", "0"])
    assert audit(diagonal(1, 1, 2), [unsure, "2.0"]).verdict == "incomplete"
    assert audit(diagonal(1, 1, 2), [unsure]).verdict == "refuted"
    whole = solve(diagonal(1, 2, 3))
    part = replace(whole, eigenvalues=whole.eigenvalues[:2], undecided=("out of time",))
    assert audit(part, ["1.0", "3.0"]).verdict == "refuted"


def test_h_eigenvalues_and_modes():
    tensor = SymmetricTensor(4, 2, {(1, 1, 1, 1): 2, (2, 2, 2, 2): 3})
    assert audit(tensor, ["2.0", "3.0"], kind="H").passed and not audit(tensor, ["2.0", "3.0"]).passed
    skew = GeneralTensor(3, 2, {(1, 1, 1): 1, (1, 1, 2): 5, (2, 1, 1): 3, (2, 2, 2): 2})
    printed = solve(skew, mode=2).digits(6)
    assert [audit(skew, printed, mode=mode).verdict for mode in (1, 2)] == ["refuted", "passed"]
    with pytest.raises(InputError, match="not audited"):
        audit(tensor, [("2.0", ["1", "0"])], kind="H")
    assert read_list("2.0\n3.0", ()) == ["2.0", "3.0"]
