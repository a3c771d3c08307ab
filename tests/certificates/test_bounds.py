import json
from fractions import Fraction
from pathlib import Path

import pytest

import symeig
from symeig import Certificate, InputError, Tensor, certify, ellipticity, extremes, verify
from symeig.certificates.checker.bound_gap import gap_bits
from symeig.certificates.checker.tensor_schema import read_tensor

TESTS = Path(__file__).parents[1]
NAMES = "choi cubic-borderline hexagonal-noisy narrow-dip mp-4452-tetragonal zero-2x3 mp-30-cubic-30-degrees"
ROOT_TWO = Tensor((1, 2), {(1, 1, 1, 1): 2, (1, 1, 1, 2): "sqrt(2)", (1, 2, 1, 2): 1})  # from 0 to 3


def case(name):
    return symeig.load(next(TESTS.rglob(f"{name}.json")))


def refuted(document):
    return {
        claim.name for claim in verify(Certificate(json.dumps(document))).claims if claim.status == "refuted"
    }


def by_hand(entries, *, shape=(1, 2), bits=64, verdict=None, **claims):
    """The evidence defaults to none: no squares, the level 0, and the first axes."""
    axes = [" ".join(["1"] + ["0"] * (size - 1)) for size in shape]
    least = {"value": None, "lower": "-99", "upper": "99", "x": axes[0], "y": axes[1], "level": "0"}
    least |= {"degrees": [1, 1], "squares": [], **claims}
    return {
        "format": "symeig certificate",
        "version": 2,
        "tensor": {"shape": list(shape), "entries": entries},
        "guarantee": "proved" if least["value"] else "incomplete",
        "bits": bits,
        "bounds": {"least": least} | ({} if verdict is None else {"strongly_elliptic": verdict}),
    }


@pytest.fixture
def both():
    return certify(extremes(symeig.example("example-4.1"))).document()


@pytest.mark.parametrize("name", NAMES.split())
def test_a_verdict_verifies_and_its_opposite_does_not(name):
    verdict = ellipticity(case(name))
    certificate = certify(verdict)
    result, document = verify(certificate), certificate.document()
    assert result and result.guarantee == "proved" and certificate.tensor == verdict.tensor
    assert document["bounds"]["least"]["value"] == verdict.minimum.digits()
    assert document["bounds"]["strongly_elliptic"] is verdict.strongly_elliptic
    document["bounds"]["strongly_elliptic"] ^= True
    assert refuted(document) == {"verdict"}


@pytest.mark.parametrize(
    "end, key, text, claim",
    [
        ("least", "lower", "-1.27649", "least bounds"),
        ("least", "upper", "-1.27650", "least bounds"),
        ("greatest", "lower", "15.2092", "greatest bounds"),
        ("greatest", "upper", "15.2091", "greatest bounds"),
        ("least", "value", "-1.27651", "least value"),
        ("least", "value", "0", "least value"),
        ("greatest", "value", "15.2093", "greatest value"),
    ],
)
def test_a_false_claim_is_refuted(both, end, key, text, claim):
    assert not refuted(both)
    both["bounds"][end][key] = text
    assert refuted(both) == {claim}


def test_a_raised_level_does_not_raise_the_bound(both):
    least = both["bounds"]["least"]
    least |= {"level": str(Fraction(least["level"]) + 1), "lower": "-1"}
    assert "least bounds" in refuted(both)


def test_a_changed_entry_is_refuted(both):
    for key, text in both["tensor"]["entries"].items():
        changed = both["tensor"] | {"entries": both["tensor"]["entries"] | {key: f"{text} - 1/1000000"}}
        assert {"least bounds", "greatest bounds"} <= refuted(both | {"tensor": changed})


def test_a_changed_multiplier_or_square_is_refuted():
    document = certify(ellipticity(case("positive-but-no-sum-of-squares"))).document()
    least = document["bounds"]["least"]
    assert sorted(least["degrees"]) == [1, 2] and not refuted(document)
    for change in ({"degrees": least["degrees"][::-1]}, {"squares": least["squares"][1:]}):
        assert "verdict" in refuted(document | {"bounds": document["bounds"] | {"least": least | change}})


def test_a_value_needs_both_bounds_near_it():
    assert refuted(by_hand({"1,1,1,1": "5"}, value="5.0")) == {"least value"}
    assert refuted(by_hand({"1,1,1,1": "5"}, value="-5.0")) == {"least value"}


def test_zero_is_not_positive_and_a_small_bound_is_not_zero():
    assert refuted(by_hand({}, verdict=True)) == {"verdict"}
    assert refuted(by_hand({"1,1,1,1": "1/100"}, shape=(1, 1), level="1/100", value="0")) == {"least value"}
    assert refuted(by_hand({"1,1,1,1": "1/100"}, verdict=False)) == {"verdict"}


def test_the_rounding_of_an_irrational_entry_counts():
    # To 53 bits sqrt(2) is 1.41421356237309492 or 1.41421356237309515, and it is 1.41421356237309505.
    entries, near = {"1,1,1,1": "sqrt(2)"}, {"shape": (1, 1), "bits": 53, "level": "2"}
    assert refuted(by_hand(entries, **near, upper="1.41421356237309500")) == {"least bounds"}
    entries, near["level"] = {"1,1,1,1": "-sqrt(2)"}, "0"
    assert refuted(by_hand(entries, **near, lower="-1.41421356237309500")) == {"least bounds"}


def test_vanishing_squares_prove_nothing_while_something_remains():
    # The form is (y1 - y2)^2 + y1^2 + y2^2, whose least value is 1.
    entries, squares = {"1,1,1,1": "2", "1,1,1,2": "-1", "1,2,1,2": "2"}, [{"weight": "1", "row": "1 -1"}]
    assert refuted(by_hand(entries, squares=squares, y="100 101", upper="0.5")) == {"least bounds"}
    assert not refuted(by_hand(entries, squares=squares, y="100 101", level="1", lower="1", upper="1"))


def test_a_large_structured_zero_with_irrational_entries():
    # The form is (1 + sqrt(2)) (x.y)^2, too large for the gap and for a solve by paths.
    entries = {(i, i, k, k): "(1 + sqrt(2))/2" for i in range(1, 7) for k in range(i + 1, 7)}
    tensor = Tensor((6, 6), entries | {(i, i, i, i): "1 + sqrt(2)" for i in range(1, 7)})
    verdict = ellipticity(tensor)
    assert verdict.boundary and verdict.minimum == 0
    document = certify(verdict).document()
    assert document["bounds"]["strongly_elliptic"] is False and not refuted(document)
    document["bounds"]["least"]["y"] = "1 1000000 0 0 0 0"
    assert refuted(document) == {"least bounds", "verdict"}


def test_a_zero_with_irrational_entries():
    assert verify(certify(extremes(ROOT_TWO))).guarantee == "proved"
    document = certify(ellipticity(ROOT_TWO)).document()
    assert document["bounds"]["least"]["value"] == "0" and not refuted(document)


@pytest.mark.parametrize(
    "entry, bits",
    [
        ("(sqrt(2) - 1)**200", 254),
        ("sqrt(2**200 + 1) - 2**100", 101),
        ("1/(2**100*sqrt(3))", 100),
        ("sin(pi/1000000)", 18),
        ("(2**(1/50) - 1)**10", 61),
    ],
)
def test_no_entry_is_below_its_own_gap(entry, bits):
    assert gap_bits(read_tensor({"shape": [1, 1], "entries": {"1,1,1,1": entry}})) >= bits


@pytest.mark.parametrize("entry", ["pi", "cos(1)", "2**sqrt(2)"])
def test_an_entry_that_may_not_be_algebraic_has_no_gap(entry):
    assert gap_bits(read_tensor({"shape": [1, 1], "entries": {"1,1,1,1": entry}})) is None


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"squares": [{"weight": "-1", "row": "1 0"}]}, "negative"),
        ({"squares": [{"weight": "1", "row": "1 0 0"}]}, "2 integers"),
        ({"squares": [{"weight": "1/0", "row": "1 0"}]}, "fraction"),
        ({"y": "0 0"}, "must not be zero"),
        ({"degrees": [1, 9]}, "limit"),
        ({"exact": True}, "unknown key"),
    ],
)
def test_a_malformed_certificate(change, cause):
    with pytest.raises(InputError, match=cause):
        Certificate(json.dumps(by_hand({}, **change)))


def test_proved_needs_a_value():
    with pytest.raises(InputError, match="guarantee"):
        Certificate(json.dumps(by_hand({}) | {"guarantee": "proved"}))
