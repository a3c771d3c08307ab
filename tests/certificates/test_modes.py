import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import GeneralTensor, InputError, certify, solve, verify

CUBIC = {(1, 1, 1): 1, (1, 2, 2): -2, (2, 1, 1): 3, (2, 1, 2): 5, (2, 2, 2): -1}
QUARTIC = {(1, 1, 1, 1): 2, (1, 2, 1, 2): -3, (2, 1, 1, 1): 1, (2, 2, 2, 2): 5}
EVEN = {(1, 1, 1, 1): 2, (1, 1, 2, 2): -3, (2, 1, 1, 2): -7, (2, 2, 2, 2): 5}


def right_side(order, second):
    return GeneralTensor(order, 2, {(1,) * order: 1, (2,) * order: second})


SPECTRA = {
    "Z, mode 3": lambda: solve(GeneralTensor(3, 2, CUBIC), mode=3),
    "H, odd": lambda: solve(GeneralTensor(3, 2, CUBIC), kind="H"),
    "H, even": lambda: solve(GeneralTensor(4, 2, QUARTIC), kind="H", mode=2),
    "a matrix": lambda: solve(GeneralTensor(2, 2, {(1, 2): 1, (2, 1): 2})),
    "no real pair": lambda: solve(GeneralTensor(2, 2, {(1, 2): 1, (2, 1): -2})),
    "odd B": lambda: solve(GeneralTensor(4, 2, QUARTIC, right_side(3, -2))),
    "B of a higher order": lambda: solve(GeneralTensor(3, 2, CUBIC, right_side(4, 2))),
    "indefinite B": lambda: solve(GeneralTensor(4, 2, QUARTIC, right_side(6, -2))),
    "mirrored pairs": lambda: solve(GeneralTensor(4, 2, EVEN, right_side(3, 1))),
    "an exact tie": lambda: solve(GeneralTensor(4, 2, EVEN, right_side(6, 1))),
    "B x^q = 0": lambda: solve(GeneralTensor(3, 2, {(1, 1, 1): 1, (2, 2, 1): 3}, [[0, 1], [1, 0]])),
    "a Jordan block": lambda: solve(GeneralTensor(2, 2, {(1, 1): 2, (1, 2): 1, (2, 2): 2})),
}


@pytest.mark.parametrize("name", SPECTRA)
def test_it_verifies_and_needs_every_value(name, check):
    spectrum = SPECTRA[name]()
    certificate = certify(spectrum)
    result = verify(certificate)
    assert result and result.guarantee == "proved" and certificate.tensor == spectrum.tensor, result
    for k in range(len(spectrum)):
        changed = certificate.document()
        del changed["eigenvalues"][k]
        assert check(changed).verdict == "refuted"


def test_a_family_has_its_values_checked():
    result = verify(certify(solve(GeneralTensor(4, 2, {(1, 1, 1, 1): 2, (2, 2, 2, 2): 2}), kind="H")))
    assert result.claims[-1][:2] == ("values", "checked") and "H-eigenvalue" in result.subject


def test_the_mode_is_part_of_the_claim(document, check):
    assert check(document("mode") | {"mode": 2}).verdict == "refuted"
    with pytest.raises(InputError, match="order"):
        check(document("mode") | {"mode": 4})


def test_a_pair_cannot_pass_for_an_unscalable_solution(document, check):
    changed = document("mode")
    assert changed["unscalable"]
    hidden = changed["eigenvalues"].pop()["pairs"][0]["evidence"]
    del changed["eigenvalues"][0]
    changed["unscalable"].append(hidden)
    assert "no multiple of unit length" in repr(check(changed))


def test_an_unscalable_solution_cannot_be_counted_twice(document, check):
    changed = document("mode")
    del changed["eigenvalues"][-1], changed["eigenvalues"][0]
    changed["unscalable"].append(changed["unscalable"][0])
    assert "not proved to differ" in repr(check(changed))


def test_an_odd_b_fixes_the_sign_of_the_vector(check):
    changed = certify(SPECTRA["odd B"]()).document()
    pair = changed["eigenvalues"][0]["pairs"][0]
    pair["x"] = [text[1:] if text[0] == "-" else "-" + text for text in pair["x"]]
    assert check(changed).verdict == "refuted"


@settings(max_examples=25)
@given(st.integers(2, 4), st.integers(2, 4), st.sampled_from([-1, 1, 2]), st.data())
def test_a_sparse_tensor_is_never_refuted(p, q, second, data):
    entries = data.draw(st.dictionaries(st.tuples(*[st.integers(1, 2)] * p), st.integers(-2, 2), max_size=4))
    spectrum = solve(GeneralTensor(p, 2, entries, right_side(q, second)))
    certificate = symeig.certify(spectrum)
    assert verify(certificate).verdict != "refuted"
    assert [value["value"] for value in certificate.document()["eigenvalues"]] == spectrum.digits()
