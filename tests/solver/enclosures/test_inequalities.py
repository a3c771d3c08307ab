"""Each inequality of the enclosure test, of refinement and of distinctness, at a case that needs it."""

import itertools
import pickle
import sys
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import acb, arb

import symeig
from symeig.arithmetic.balls import precision
from symeig.limits import MAX_ORDER
from symeig.solver.enclosures import krawczyk
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.krawczyk import enclose_batch, enclose_one
from symeig.solver.enclosures.solution import Solution, linearize
from symeig.solver.system import Layout, ModeSystem, System

UNIT = 2.0**-53
HIGHEST = MAX_ORDER - 1  # degree


@pytest.fixture(autouse=True)
def in_doubles_alone(monkeypatch):
    monkeypatch.setenv("SYMEIG_KERNEL", "off")


def matrix(*rows):
    """The eigenvectors of a matrix, which need not be symmetric."""
    exact = [[Fraction(c) if isinstance(c, int | float) else c for c in row] for row in rows]
    return ModeSystem(Layout((len(rows),), 2), [{(j,): c for j, c in enumerate(row) if c} for row in exact])


def in_doubles(system, point):
    return enclose_batch(system, np.array([point], dtype=complex))[0]


def in_balls(system, point):
    return enclose_one(system, point, 128)


def holds(solution, true):
    return all(wide.contains(v) for wide, v in zip(solution.unknowns(0), true.unknowns(1500)))


def judged(norm=1.0, defect=0.0, residual=0.0, centre=(0.5, 0.5), system=None, unit=UNIT):
    """(proved, accuracy, reach, real) for these measures. A matrix has the Lipschitz constant 2."""
    sizes = (np.array([size]) for size in (norm, defect, residual))
    system, centres = system or matrix([1, 0], [0, 2]), np.array([centre], dtype=complex)
    return tuple(v.item() for v in krawczyk._judge(system, np.array([[0]]), centres, *sizes, unit=unit))


def test_the_defect_is_at_most_an_eighth_with_its_rounding():
    assert judged(defect=0.124)[0] and not judged(defect=0.126)[0]
    assert judged(norm=2e5, defect=0.1249)[0] and not judged(norm=2e5, defect=0.125 - 2e5 * 40 * UNIT)[0]


def test_the_radius_is_four_thirds_of_the_step_and_a_quarter_of_the_reach():
    assert judged(norm=63, residual=0.74 * 2.0**-12 / 63)[:3] == (True, 12, 10)
    assert judged(norm=63, residual=0.76 * 2.0**-12 / 63)[:3] == (False, 11, 10)
    assert judged(norm=65)[2] == 11 and judged(norm=1e-3)[2] == 7


def test_a_residual_that_rounds_to_nothing_is_not_trusted():
    assert 40 < judged(residual=1e-40)[1] < 48
    assert krawczyk._UNITS[1] >= UNIT and krawczyk._UNITS[2] >= 64 * UNIT**2


def test_rounding_grows_with_the_sums_and_with_the_multiplier():
    long = System.of(symeig.SymmetricTensor(12, 5, {(1,) * 12: 1}))  # a sum has 1001 terms
    assert judged(system=long, residual=1e-40)[1] < 41
    weighted = ModeSystem(Layout((2,), 2, 2), *[matrix([1, 0], [0, 2]).left] * 2)
    assert judged(system=weighted, residual=1e-40, centre=(2.0**20, 0.5))[1] < 28


def test_a_centre_outside_the_unit_box_or_an_infinite_size_is_refused():
    assert judged(centre=(0.5, 1.003))[0] and not judged(centre=(0.5, 1.005))[0]
    with np.errstate(all="ignore"):
        assert not any(judged(**{name: bad})[0] for name in ("norm", "residual") for bad in (np.inf, np.nan))


@pytest.mark.parametrize(
    ("a", "b", "multiplier"), [(2, 0, 1), (HIGHEST, 0, 1), (HIGHEST, 1, 1), (1, 2, 0), (2, HIGHEST, 50)]
)
def test_the_lipschitz_constant_holds_where_it_is_nearly_reached(a, b, multiplier):
    def power(degree, sign):
        return [{}, {(1,) * degree: Fraction(sign * 1023)}]

    system = ModeSystem(Layout((2,), a + 1, b + 1 if b else None), power(a, -1), power(b, 1) if b else None)
    with precision(100):
        edge, step = [arb(multiplier + 2.0**-7), arb(krawczyk._LARGEST + 2.0**-7)], 2.0**-30
        change = linearize(system, edge, [0])[1] - linearize(system, [v - step for v in edge], [0])[1]
        slope = krawczyk._norm(change) / step
    assert slope < krawczyk._lipschitz(system, multiplier) < 3 * slope


@pytest.mark.parametrize("square", [2, 3, 5, 7, 11])
def test_balls_refuse_an_exact_solution_that_is_not_simple(square):
    root = sympy.sqrt(square)
    assert enclose_one(matrix([0, 0, 0], [0, 1, root], [0, root, square]), [1, 0, 0], 128) is None


@pytest.mark.parametrize("enclose", [in_doubles, in_balls])
def test_a_point_near_a_double_solution_is_refused(enclose):
    assert enclose(matrix([0, 1], [0, 0]), [1, 1e-4]) is None


@pytest.mark.parametrize("enclose", [in_doubles, in_balls])
def test_radius_and_reach_are_those_of_the_theorem(enclose):
    system = matrix([0, 1], [2.0**-16, 0])
    for error in 2.0 ** -np.linspace(27, 28, 9):
        solution = enclose(system, [1, 2.0**-8 + error])
        with precision(128):
            image, jacobian = linearize(system, [v.mid() for v in solution.unknowns(0)], solution.pivots)
            size = krawczyk._norm(jacobian.inv())
            assert 2.0**-solution.accuracy >= size * krawczyk._norm(image) * 1.333
            assert 2.0**-solution.reach * 8 * size * 2 <= 1.001


@pytest.mark.parametrize(("enclose", "part"), [(in_doubles, 2.0**-18), (in_balls, 2.0**-50)])
def test_a_small_imaginary_part_is_not_zero(enclose, part):
    assert not enclose(matrix([0, 1], [-(part**2), 0]), [1, 1j * part]).is_real
    assert enclose(matrix([0, 1], [part**2, 0]), [1, part + 1e-8j * part]).is_real


@pytest.mark.parametrize("enclose", [in_doubles, in_balls])
def test_only_a_real_system_has_solutions_that_are_proved_real(enclose):
    system = System(Layout((2,), 3), {(0, 0, 0): 1 + 0j, (0, 0, 1): 1e-60j})
    assert not enclose(system, [1, 0]).is_real


@pytest.mark.parametrize("entry", [2, 10**60 * sympy.sqrt(2) - int(10**60 * sympy.sqrt(2))])
def test_a_newton_step_claims_no_more_than_it_gains(entry):
    system, point = matrix([0, 1], [entry, 0]), [1, float(sympy.N(entry, 20)) ** 0.5 + 1e-7]
    solution, true = in_doubles(system, point), enclose_one(system, point, 2000)
    for _ in range(4):
        solution.refine(solution.accuracy + 1)
        assert holds(solution, true)


@pytest.mark.parametrize("gap", [2.0**-14, 2.0**-200])
def test_close_solutions_are_not_the_same(gap):
    system = matrix([0, 1], [Fraction(gap) ** 2, 0])
    first, again, second = (enclose_one(system, [1, t * gap], 800) for t in (1, 1.0001, -1))
    assert first.is_same(again) and not first.is_same(second)

    def slowly(bits):
        return [v + arb(0, (1, -bits // 4)) for v in second.coordinates(bits)]

    assert not first.is_at(slowly)


def test_equal_centres_in_two_charts_are_not_the_same():
    system = matrix([4, -2], [0, 0])
    first, second = in_doubles(system, [1, 0]), in_doubles(system, [0.5, 1])
    assert (first._known.centre == second._known.centre).all() and not first.is_same(second)


def test_the_census_finds_a_solution_whose_key_is_in_the_next_cell():
    class Alike(Solution):
        def is_same(self, other):
            return self.reach == other.reach

    rng, system = np.random.default_rng(0), matrix([1, 0], [0, 2])
    points = rng.uniform(-0.7, 0.7, (2000, 1, 2, 2)) @ [1, 1j]
    census = Census(system)
    for error in (2.0**-22, -(2.0**-22)):
        places = census.add([Alike(system, (0,), z + error, 22, k, False) for k, z in enumerate(points)])
        assert places == list(range(len(points)))


def test_the_census_narrows_a_wide_enclosure_first():
    system = matrix([3, 0], [0, -3])
    assert Census(system).add([in_doubles(system, [1, error]) for error in (0, 4e-4, 4e-4j)]) == [0, 0, 0]


@pytest.mark.parametrize(
    "copy",
    [Solution.__getstate__, Solution.conjugate, lambda solution: solution.moved([0, 1], [1, 1])],
    ids=["pickle", "conjugate", "moved"],
)
def test_a_copy_is_true_wherever_another_thread_refines(copy):
    """A tracer stands in for the other thread, at each line in turn."""
    system, point = matrix([0, 3], [-1, 0]), [1, 3**-0.5 * 1j]
    true = enclose_one(system, np.conj(point) if copy is Solution.conjugate else point, 2000)
    for turn in itertools.count():
        solution, lines = in_doubles(system, point), itertools.count()
        solution.refine(60)

        def tracer(frame, event, argument, solution=solution, lines=lines, turn=turn):
            if next(lines) == turn:
                solution.refine(300)
            return tracer if frame.f_code.co_filename.endswith("solution.py") else None

        before = sys.gettrace()
        sys.settrace(tracer)
        try:
            made = copy(solution)
        finally:
            sys.settrace(before)
        if not isinstance(made, Solution):
            state, made = made, Solution.__new__(Solution)
            made.__setstate__(state)
        assert holds(made, true)
        if solution.accuracy < 300:
            break
    assert turn > 3


def test_a_pickled_solution_keeps_its_centre():
    system, point = matrix([0, 3], [-1, 0]), [1, 3**-0.5 * 1j]
    solution, true = in_doubles(system, point), enclose_one(system, point, 2000)
    for bits in (0, 500):
        solution.refine(bits)
        copy = pickle.loads(pickle.dumps(solution))
        assert copy.accuracy == solution.accuracy and holds(copy, true)
        assert isinstance(copy.unknowns(0)[0], acb)
