"""Regular modes. The answers in ``known`` are msolve's, or from the manual of TenEig: see their "about"."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import GeneralTensor, InputError, LimitError, SymmetricTensor
from symeig.cli import main
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.krawczyk import enclose_batch
from symeig.solver.general.ties import tied
from symeig.solver.homotopy.search import Search
from symeig.solver.homotopy.start import start_for
from symeig.solver.interface import _Job
from symeig.solver.system import Layout, System

KNOWN = Path(__file__).with_name("known")
ORDERS = st.sampled_from([(2, 2), (2, 3), (3, 2), (3, 3), (3, 4), (4, 2), (4, 3), (4, 4), (5, 4), (6, 4)])


def _search(tensor):
    search = Search(System.of(tensor))
    search.run_in_doubles()
    return search


def arrays(p, q, size, seed):
    generator = np.random.RandomState(seed)
    return (generator.randint(1, 50, [size] * k) * generator.choice([-1, 1], [size] * k) for k in (p, q))


@pytest.mark.parametrize(
    "check", json.loads((KNOWN / "checks.json").read_text()), ids=lambda check: check["name"]
)
def test_known_answers(check, capsys, monkeypatch):
    monkeypatch.chdir(KNOWN)
    assert main([*check["command"], "--format", "json", "--digits", "24"]) == 0
    values = [Fraction(item["value"]) for item in json.loads(capsys.readouterr().out)["eigenvalues"]]
    wanted = list(map(Fraction, check["expect"]["eigenvalues.*.value"]))
    assert len(values) == len(wanted) and all(abs(v / w - 1) < 1e-20 for v, w in zip(values, wanted))


@pytest.mark.parametrize("size", [1, 2, 4])
@pytest.mark.parametrize(("p", "q"), [(2, 2), (2, 4), (3, 2), (4, 4), (5, 3), (3, 5)])
def test_the_start_has_the_generic_number_of_distinct_solutions(p, q, size):
    system, points = start_for(layout := Layout((size,), p, q), 0)
    assert Census(system).add(enclose_batch(system, points)) == list(range(layout.count))


@settings(max_examples=8)
@given(ORDERS, st.integers(0, 10**6))
def test_every_pair_meets_the_definition_exactly(orders, seed):
    (p, q), mode = orders, 1 + seed % orders[0]
    tensor = GeneralTensor.from_array(*arrays(p, q, 2, seed))
    spectrum = symeig.solve(tensor, mode=mode)
    assert spectrum.guarantee == "proved"
    assert spectrum.digits(30) == symeig.solve(tensor, mode=mode, method="resultant").digits(30)
    for pair in spectrum.pairs:
        exact = pair.exact()
        root = exact.generator.to_sympy()
        value, *z = (part.xreplace({exact.symbol: root}) for part in (exact.value, *exact.x))
        length = sum(b * sympy.Mul(*(z[i - 1] for i in index)) for index, b in tensor.B.entries.items())
        x = [v / length ** sympy.Rational(p != q, q) for v in z]
        assert symeig.is_mode_eigenpair(tensor, value, x, mode=mode)
        near = value.xreplace({root: sympy.Float(exact.generator.digits(300), 300)})
        assert float(near) == pytest.approx(float(pair.value), rel=1e-13)


@given(ORDERS, st.integers(0, 10**6))
def test_the_listed_digits_solve_the_equations_and_a_mode_is_a_transposition(orders, seed):
    (p, q), mode = orders, 1 + seed % orders[0]
    A, B = arrays(p, q, 3 if p + q < 9 else 2, seed)
    spectrum, first = symeig.solve(GeneralTensor.from_array(A, B), mode=mode), np.moveaxis(A, mode - 1, 0)
    assert spectrum.guarantee == "proved" and spectrum.mode == mode
    assert symeig.solve(GeneralTensor.from_array(6 * first, B)).digits() == [
        (6 * item.value).digits() for item in spectrum
    ]
    for pair in spectrum.pairs:
        left, right = first, B
        while left.ndim > 1:
            left = left @ pair.x
        while right.ndim > 1:
            right = right @ pair.x
        assert np.allclose(left, float(pair.value) * right, rtol=1e-7)
        assert pair.x @ (pair.x if p == q else right) == pytest.approx(1)


@pytest.mark.parametrize("order", [3, 4])
def test_a_symmetric_tensor_has_the_same_pairs_and_indices_either_way(order):
    tensor = SymmetricTensor.from_array(next(arrays(order, 2, 3, 1)), np.diag([1, 2, 3]), symmetrize=True)
    own, general = symeig.solve(tensor), symeig.solve(GeneralTensor.from_array(tensor, tensor.B), mode=2)
    assert general.document()["eigenvalues"] == own.document()["eigenvalues"]


def test_an_index_is_that_of_the_quotient_where_the_orders_agree():
    def kinds(sign):
        tensor = GeneralTensor.from_array(sign * np.array([[2, 1], [1, 2]]), sign * np.eye(2))
        return [pair.kind for pair in symeig.solve(tensor).pairs]

    assert kinds(1) == kinds(-1) == ["minimum", "maximum"]
    (pair, _) = symeig.solve([[1, 2], [3, 4]], mode=1).pairs
    assert pair.kind is None and pair.index is None


@pytest.mark.parametrize("method", ["homotopy", "resultant"])
@pytest.mark.parametrize(("corner", "count"), [("0", 0), ("-1e-60", 0), ("1e-60", 1)])
def test_a_direction_is_a_pair_only_where_b_is_positive_on_it(corner, count, method):
    entries = {(1, 1, 1, 1): corner, (2, 1, 1, 1): 1, (1, 2, 2, 2): 1, (2, 2, 2, 2): 3, (2, 1, 1, 2): 5}
    spectrum = symeig.solve(GeneralTensor(4, 2, entries, [[corner, 1], [1, 2]]), method=method)
    assert spectrum.guarantee == "proved" and sum(pair.x[1] == 0 for pair in spectrum.pairs) == count


@pytest.mark.parametrize("B", [np.diag([1, 1, 1, 0]), GeneralTensor(3, 4, {(i, i, i): 1 for i in (1, 2, 3)})])
def test_the_count_is_never_reached_where_b_has_a_zero(B):
    spectrum = symeig.solve(GeneralTensor.from_array(next(arrays(3, 2, 4, 0)), B))
    assert spectrum.guarantee == "incomplete" and "zeros of B" in spectrum.undecided[0] and len(spectrum)


def test_a_start_system_that_lacks_a_path_proves_nothing(monkeypatch):
    start = start_for(Layout((2,), 2, 2), 0)
    short = start._replace(points=start.points[:1])
    monkeypatch.setattr("symeig.solver.homotopy.search.start_for", lambda layout, seed: short)
    assert symeig.solve([[1, 2], [3, 4]], mode=1, method="homotopy").guarantee == "incomplete"


def test_irrational_entries_have_digits_and_minimal_polynomials():
    spectrum = symeig.solve(GeneralTensor(3, 2, {(1, 2, 2): "sqrt(2)", (2, 1, 1): 1}), kind="H")
    assert spectrum.guarantee == "proved" and spectrum.greatest.value.minimal_polynomial == (1, 0, 0, 0, -2)


@pytest.mark.parametrize("beta", [2, sympy.sqrt(2)])
def test_the_unsymmetrised_lift_has_the_lifted_pairs(beta):
    """Its equal values are tied by a scaled exchange of x and y where that is rational, else in a field."""
    tensor = symeig.example("example-4.1")
    lift = symeig.lift(tensor, alpha=1, beta=beta)
    spectrum, own = symeig.solve(lift.general), symeig.solve(tensor)
    assert spectrum.guarantee == "incomplete" and len(spectrum.pairs) == 2 * len(own.pairs)
    assert [int(8 * beta**2) * item.value for item in spectrum] == [item.value for item in own]
    if beta == 2:
        simple = (pair for pair in symeig.solve(lift.symmetric).pairs if pair.multiplicity == 1)
        symmetrised = {tuple(pair.digits()[0]) for pair in simple}
        assert symmetrised and symmetrised <= {tuple(pair.digits()[0]) for pair in spectrum.pairs}
        real = [solution for solution in _search(lift.general).solutions if solution.is_real]
        assert len(set(tied(real[0].system, real))) == len(own)


def test_a_result_pickles_and_crosses_a_time_limit():
    tensor = GeneralTensor.from_array(*arrays(3, 4, 2, 5))
    spectrum = symeig.solve(tensor, mode=3, complex=True)
    timed = symeig.solve(tensor, mode=3, complex=True, timeout=60)
    assert pickle.loads(pickle.dumps(spectrum)).document(40) == timed.document(40) == spectrum.document(40)


def test_what_is_proved_when_the_time_runs_out_is_of_the_right_mode():
    tensor = GeneralTensor.from_array(*arrays(3, 4, 3, 5))
    whole = symeig.solve(tensor, mode=3)
    real = [solution for solution in whole._solutions if solution.is_real]
    part = _Job(tensor, 3, False, "auto", False, None, None).unfinished(real, "no time")
    assert (part.guarantee, part.mode, part.digits()) == ("incomplete", 3, whole.digits()) and len(whole)


@pytest.mark.parametrize(
    ("tensor", "options", "words"),
    [
        (GeneralTensor(3, 2, {}), {"mode": 4}, "the mode of a tensor of order 3"),
        (SymmetricTensor(3, 2, {}), {"mode": 0}, "the mode of a tensor of order 3"),
        (GeneralTensor(3, 2, {}), {"kind": "M"}, "Z or H"),
        (GeneralTensor(3, 2, {}), {"method": "lifted"}, "for M-eigenpairs"),
        (GeneralTensor(3, 2, {}, [["t", 0], [0, 1]]), {}, "parameters t"),
        (GeneralTensor(3, 4, {(1, 2, 3): 1}), {"method": "resultant"}, "reaches dimension 3"),
        (GeneralTensor(4, 12, {(1, 2, 3, 4): 1}), {"kind": "H"}, "2125764 complex solutions"),
        (symeig.example("example-4.1"), {"mode": 2}, "no mode and no kind"),
        (symeig.random_tensor(2, 3, seed=0), {"kind": "H"}, "no mode and no kind"),
    ],
)
def test_an_option_that_does_not_fit_is_refused(tensor, options, words):
    with pytest.raises((InputError, LimitError), match=words):
        symeig.solve(tensor, **options)


def test_an_empty_spectrum_is_proved_and_has_no_ends():
    spectrum = symeig.solve([[0, -1], [1, 0]], kind="Z")
    assert spectrum.guarantee == "proved" and str(spectrum).startswith("0 real Z-eigenvalues on 0 pairs")
    with pytest.raises(InputError, match="no real Z-eigenvalue"):
        _ = spectrum.least
