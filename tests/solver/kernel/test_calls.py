"""The compiled kernel, held against ball arithmetic and against the NumPy path."""

import os
import signal
import threading
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from flint import acb, acb_mat, arb
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig.arithmetic.balls import precision
from symeig.solver import kernel
from symeig.solver.enclosures import krawczyk
from symeig.solver.enclosures.solution import linearize
from symeig.solver.homotopy.paths import Paths
from symeig.solver.homotopy.search import Search
from symeig.solver.homotopy.start import start_for
from symeig.solver.homotopy.tracker import Care
from symeig.solver.kernel import calls
from symeig.solver.system import System
from symeig.tensors.general import GeneralTensor

CARE = Care(error=0.02, contraction=0.06)


def general(seed, *orders):
    rng = np.random.default_rng(seed)
    return GeneralTensor.from_array(*(rng.normal(size=[2] * order) for order in orders))


def symmetric(seed, order, metric=None):
    values = np.random.default_rng(seed).integers(1, 99, order + 1).tolist()
    entries = {(1,) * k + (2,) * (order - k): Fraction(v, 7) for k, v in enumerate(values)}
    return symeig.SymmetricTensor(order, 2, entries, B=metric)


KINDS = {
    "integers": lambda seed: symeig.random_tensor(2, 3, seed=seed),
    "floats": lambda seed: symeig.random_tensor(2, 2, seed=seed, distribution="normal"),
    "radicals": lambda seed: (
        symeig.random_tensor(2, 2, seed=seed) + symeig.Tensor((2, 2), {"1,1,1,2": "sqrt(3)"})
    ),
    "long": lambda seed: symeig.random_tensor(2, 2, seed=seed) * Fraction(7**400, 3),
    "matrix": lambda seed: symeig.random_tensor(1, 4, seed=seed),
    "order 9": lambda seed: symmetric(seed, 9),
    "metric": lambda seed: symmetric(seed, 4, [[3, 1], [1, 2]]),
    "two sides": lambda seed: general(seed, 3, 4),
    "linear sides": lambda seed: general(seed, 2, 2),
}


def exact(limbs):
    return [sum(map(acb, column)) for column in limbs.T.tolist()]


def norm(matrix):
    return max(float(sum(map(abs, row)).mid()) for row in matrix.tolist())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("limbs", [1, 2, 8])
def test_limbs_add_up_to_the_coefficients(kind, limbs):
    system = System.of(KINDS[kind](0))
    given = [c for equation in system.equations for c in equation.values()]
    with precision(3000):
        for c, found in zip(given, exact(calls.coefficients(system, limbs).T), strict=True):
            true = system.ball(c) * arb(2) ** -system._exponent
            assert abs(found - true) < arb(2) ** (-53 * limbs) * (abs(true) + 2.0**-60)


@settings(max_examples=30)
@given(st.sampled_from(sorted(KINDS)), st.integers(0, 999), st.sampled_from([0, 1e-25, 1e-12, 1e-6, 0.1]))
def test_measures_and_enclosures_agree_with_balls(compiled, kind, seed, error):
    search = Search(System.of(KINDS[kind](seed)))
    search.run_in_doubles()
    system, known = search.system, search.solutions[:3]
    rough = np.array([solution.approximation() for solution in known])[:, None]
    pivots, points, *_ = calls.measure(system, calls.widened(rough, 2), steps=3)
    points[np.arange(len(points))[:, None], :, pivots] = 1, 0
    points[:, 1] += error * np.random.default_rng(seed).normal(size=(len(points), system.layout.size))
    for limbs, unit in krawczyk._UNITS.items():
        start = points if limbs == 2 and error < 1e-16 else calls.widened(points.sum(axis=1)[:, None], limbs)
        measures = calls.measure(system, start, steps=0)
        found = krawczyk._accepted(system, *measures)
        for solution, true, chosen, centre, inverse, defect, residual in zip(found, known, *measures):
            with precision(400):
                image, jacobian = linearize(system, exact(centre), chosen.tolist())
                scale = max(1, abs(centre[0, chosen[0]]))
                assert abs(norm(image) - residual) <= 30 * unit * scale + 1e-15 * residual
                assert norm(jacobian.inv()) == pytest.approx(inverse, rel=1e-6)
                assert defect < 1e3 * unit * inverse * scale
            assert solution or error > 1e-13
            if solution:
                assert (solution.is_real, solution.pivots) == (true.is_real, true.pivots)
                assert all(wide.contains(v) for wide, v in zip(solution.unknowns(0), true.unknowns(150)))


@pytest.mark.parametrize("limbs", [1, 2, 4, 8])
def test_each_limb_adds_its_digits(compiled, limbs):
    system = System.of(KINDS["floats"](0))
    start = start_for(system.layout, 0)
    paths = Paths(start.system, system)
    ends = paths.track_doubles(start.points, CARE)
    ends = paths._in_kernel(calls.widened(ends.z[:, None], limbs), ends.s, CARE._replace(polish=6), bool)
    assert ends.finished.all()
    with precision(1000):
        for z in map(exact, ends.final):
            image = system.evaluate(z)[0]
            minors = acb_mat([[image[i] * z[i + 1] - image[i + 1] * z[i]] for i in (0, 2)])
            assert norm(minors) < 2.0 ** (-48 * limbs)


def test_a_path_does_not_depend_on_its_neighbours(compiled):
    system = System.of(symeig.random_tensor(3, 3, seed=0))
    start = start_for(system.layout, 0)
    paths = Paths(start.system, system)
    together = paths.track_doubles(start.points, CARE).final
    assert (paths.track_doubles(start.points[::-3], CARE).final == together[::-3]).all()


PROBLEMS = {
    **{kind: (make(1), "auto") for kind, make in KINDS.items()},
    "dense": (symeig.random_tensor(3, 3, seed=0), "auto"),
    "crystal": (symeig.example("dolomite"), "auto"),
    "lifted": (symeig.example("example-4.1"), "lifted"),
    "crowded": (symeig.Tensor((2, 2), {"1,1,1,1": 1, "1,1,1,2": "1e-20", "2,2,2,2": "1e-9"}), "homotopy"),
}


def output(name):
    spectrum = symeig.solve(PROBLEMS[name][0], method=PROBLEMS[name][1])
    assert spectrum.guarantee == "proved"
    values = [(float(item), item.value.interval()) for item in spectrum]
    return str(spectrum), values, [(pair.digits(), pair.x.tolist()) for pair in spectrum.pairs]


@cache
def output_of_numpy(name):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(kernel.VARIABLE, "off")
        return output(name)


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_output_is_that_of_numpy(compiled, name):
    assert output(name) == output_of_numpy(name)


def long_task(stopped):
    system = System.of(symeig.random_tensor(4, 4, seed=0))
    start = start_for(system.layout, 0)
    return Paths(start.system, system).track_doubles(np.tile(start.points, (200, 1)), CARE, stopped)


def test_tracking_stops_when_asked(compiled):
    assert 0 < long_task(lambda: True).finished.mean() < 0.5


def test_another_thread_runs_and_can_interrupt(compiled):
    asked, interrupter = threading.Event(), threading.Thread(target=lambda: interrupt())

    def interrupt():
        asked.wait()
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    interrupter.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            long_task(lambda: bool(asked.set()))
    finally:
        interrupter.join()
        signal.signal(signal.SIGINT, before)


def test_arrays_that_do_not_fit_are_refused(compiled):
    small, large = (System.of(symeig.random_tensor(2, n, seed=0)) for n in (2, 3))
    z = np.ones((3, 1, 4), dtype=complex)
    with pytest.raises(ValueError, match="wrong length"):
        calls.measure(large, z, steps=0)
    with pytest.raises(ValueError, match="one limb or two"):
        calls.measure(small, calls.widened(z, 4), steps=0)
    with pytest.raises(ValueError, match="precision"):
        calls.measure(small, calls.widened(z, 3), steps=0)
    with pytest.raises(ValueError, match="does not fit"):
        calls.track(large, [1], small, z, np.ones(3), CARE, bool)
    assert not len(calls.measure(small, z[:0], steps=1)[0])
