"""The search: a full count or no claim, no escape of a failed guess, and tensors near degenerate ones."""

from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random

import numpy as np
import pytest
from flint import acb

import symeig
from symeig.arithmetic.balls import precision
from symeig.solver import kernel
from symeig.solver.enclosures.distinct import Census
from symeig.solver.enclosures.krawczyk import enclose_batch, enclose_one
from symeig.solver.homotopy.newton import PreciseHomotopy
from symeig.solver.homotopy.search import Search
from symeig.solver.homotopy.start import start_for
from symeig.solver.homotopy.tracker import Care, track
from symeig.solver.system import System

needs_speed = pytest.mark.skipif(not kernel.instruction_set(), reason="slow without the kernel")


def filled(m, n, entry):
    pairs = (combinations_with_replacement(range(1, size + 1), 2) for size in (m, n))
    return symeig.Tensor((m, n), {(i, j, k, l): entry() for (i, k), (j, l) in product(*pairs)})


@pytest.mark.parametrize("method", ["homotopy", "lifted"])
def test_one_solution_short_is_not_complete(method, monkeypatch):
    tensor = symeig.random_tensor(1, 3, seed=0)
    hidden, add = float(symeig.solve(tensor).least), Census.add

    def add_the_others(census, solutions):
        direct = [len(s.pivots) == 2 for s in solutions]
        is_kept = [
            not known or abs(float(s.value(64)) - hidden) > 1e-6 for s, known in zip(solutions, direct)
        ]
        places = iter(add(census, [s for s, kept in zip(solutions, is_kept) if kept]))
        return [next(places) if kept else -1 for kept in is_kept]

    monkeypatch.setattr(Census, "add", add_the_others)
    spectrum = symeig.solve(tensor, method=method)
    assert (spectrum.guarantee, len(spectrum)) == ("incomplete", 2)
    assert not Search(System.of(tensor)).run_in_doubles()


@pytest.mark.parametrize("bad", [np.nan, np.inf, 1e308, 0])
def test_a_broken_point_is_lost_and_raises_nothing(bad):
    system = System.of(symeig.random_tensor(2, 2, seed=0))
    point = [complex(bad, bad)] * 4
    with precision(192):
        homotopy = PreciseHomotopy(start_for(system.layout, 0).system, system)
        ends = track(homotopy, np.array([[acb(v) for v in point]]), np.ones(1), Care(0.02, 0.06), bool)
    assert not ends.finished[0]
    assert enclose_one(system, point, 96) is None and enclose_batch(system, np.array([point])) == [None]


def test_a_degenerate_tensor_leaves_its_loose_ends():
    search = Search(System.of(symeig.Tensor((2, 2), {"1,1,1,1": "sqrt(2)"})))
    assert not search.run_in_doubles() and not search.run_precisely()
    x, _, y, _ = search.loose_ends().T
    assert len(search.solutions) == 1 and len(x) == 7 and abs(x * y).max() < 1e-2


@needs_speed
@pytest.mark.parametrize("name", ["isotropic", "cubic"])
def test_a_crystal_with_noise_is_solved_by_its_paths(name):
    random = Random(0)
    crystal = {"isotropic": dict(lame=40, shear=30), "cubic": dict(C11=168, C12=121, C44=75)}[name]
    noise = filled(3, 3, lambda: Fraction(random.randint(-999, 999), 10**16))
    search = Search(System.of(getattr(symeig.Stiffness, name)(**crystal) + noise))
    assert not search.run_in_doubles() and search.run_precisely()


@needs_speed
@pytest.mark.parametrize(("m", "span", "seed"), [(3, 30, 1), (3, 20, 5), (2, 50, 12)])
def test_paths_stay_apart_where_entries_have_many_magnitudes(m, span, seed):
    random = Random(seed)

    def entry():
        return random.choice([-1, 1]) * random.randint(1, 99) * Fraction(10) ** random.randint(-span, span)

    search = Search(System.of(filled(m, 3, entry)))
    assert not search.run_in_doubles() and search.run_precisely()
