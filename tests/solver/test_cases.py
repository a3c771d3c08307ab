"""Against spectra from other programs."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from flint import fmpq, fmpz_poly

import symeig

CASES = sorted(Path(__file__).parents[1].joinpath("cases").glob("*.json"))
CLOSE = Fraction(1, 10**43)


@pytest.fixture(scope="module", params=CASES, ids=lambda path: path.stem)
def case(request):
    reference = json.loads(request.param.with_suffix(".expected").read_text())
    return symeig.solve(symeig.load(request.param)), reference


def test_values_families_and_counts(case):
    spectrum, reference = case
    assert spectrum.guarantee == "proved" and len(spectrum) == len(reference["eigenvalues"])
    for item, text, wanted in zip(spectrum, spectrum.digits(45), reference["eigenvalues"]):
        assert abs(Fraction(text) - Fraction(wanted["value"])) <= CLOSE * abs(Fraction(wanted["value"]))
        assert item.family_dimension == wanted.get("family", 0)
        assert len(item.pairs) == wanted.get("pairs", len(item.pairs)) > 0


def test_every_pair_solves_the_equations(case):
    spectrum, _ = case
    tensor = spectrum.tensor
    size = sum(map(abs, tensor.entries.values()))
    for pair in spectrum.pairs:
        value = Fraction(pair.value.digits(45))
        x, y = ([Fraction(text) for text in vector] for vector in pair.digits(45))
        images = [*tensor.contract_left(x, y), *tensor.contract_right(x, y)]
        assert max(abs(image - value * v) for image, v in zip(images, x + y)) <= 1000 * CLOSE * size
        assert all(abs(sum(v * v for v in vector) - 1) < 100 * CLOSE for vector in (x, y))
        assert all(next(v for v in vector if v) > 0 for vector in (x, y))


def test_the_least_value_is_a_root_of_its_minimal_polynomial(case):
    spectrum, reference = case
    polynomial = fmpz_poly(list(spectrum.least.value.minimal_polynomial[::-1]))
    assert polynomial.factor() == (1, [(polynomial, 1)])
    ends = (Fraction(reference["eigenvalues"][0]["value"]) * (1 + side) for side in (CLOSE, -CLOSE))
    low, high = (polynomial(fmpq(end.numerator, end.denominator)) for end in ends)
    assert low * high <= 0


def test_the_certificate_holds(case):
    spectrum, reference = case
    verdict = symeig.verify(symeig.certify(spectrum)).verdict
    assert verdict == "verified" if reference["kind"] == "regular" else verdict != "refuted"
