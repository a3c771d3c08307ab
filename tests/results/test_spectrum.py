import pickle
from dataclasses import replace

import numpy as np
import pytest
import sympy

import symeig
from symeig import Tensor


@pytest.fixture(scope="module")
def spectrum():
    return symeig.solve(symeig.example("example-4.1"))


def test_it_is_a_sequence_with_conversions(spectrum):
    assert (spectrum.least, spectrum.greatest) == (spectrum[0], spectrum[-1])
    assert spectrum[1:3] == (spectrum[1], spectrum[2])
    assert np.array(spectrum) == pytest.approx([float(value) for value in spectrum.to_mpmath()], rel=1e-15)
    assert spectrum.to_sympy()[-1] == (23 + 16 * sympy.sqrt(2)) / 3


def test_the_counts_come_first(spectrum):
    verdict, _, _, least, *rest = repr(spectrum).splitlines()
    assert verdict.startswith("6 real M-eigenvalues on 8 pairs: proved complete (2x2, ")
    assert least.split() == ["-1.27649286955553", "2", "minima"] and len(rest) == 5


def test_families_are_counted_apart():
    lines = str(symeig.solve(Tensor((2, 2), {(1, 1, 1, 1): 1}))).splitlines()
    assert lines[0].startswith("2 real M-eigenvalues, 1 with a family of pairs, and 1 isolated pair: proved")
    assert lines[3].split(maxsplit=1) == ["0", "family of dimension 1"]


def test_a_long_one_is_abridged_except_by_print(spectrum, monkeypatch):
    monkeypatch.setattr("symeig.results.spectrum.SHOWN_AT_EACH_END", 1)
    for shown in (repr(spectrum), spectrum._repr_html_()):
        assert "4 more values" in shown and "15.209" in shown and "0.1241" not in shown
    assert "0.1241" in str(spectrum)


def test_an_incomplete_one_gives_its_reasons_and_no_ends(spectrum):
    partial = replace(spectrum, undecided=("a < b",))
    assert "incomplete" in repr(partial).splitlines()[0] and "undecided: a < b" in repr(partial)
    assert "a &lt; b" in partial._repr_html_()
    with pytest.raises(symeig.IncompleteError, match="a < b"):
        _ = partial.least


def test_unequal_values_never_print_alike():
    close = symeig.solve(Tensor((1, 3), {(1, 1, 1, 1): 1, (1, 2, 1, 2): "1.00001", (1, 3, 1, 3): 2}))
    assert close.digits(2) == ["1.00000", "1.00001", "2.0"]


def test_it_pickles(spectrum):
    assert pickle.loads(pickle.dumps(spectrum)).digits(60) == spectrum.digits(60)
