"""`solve` on sparse tensors, crystals and structured tensors, checked and timed beside msolve.

    python benchmarks/hard.py [--sparse 150] [--crystals 2] [--structured 300] [--large 10] [--verbose]

A unit is msolve's time for a dense 3x3. A case is hard if the count of simple solutions does not prove it.
Each small sparse tensor and each exact crystal is checked against Newton's method, is also solved turned by
rational rotations, and must keep its spectrum. The structured tensors have known spectra. Of sparse 3x4 and
4x4 tensors, the share that is proved in time is reported, and so is the time for crystals tilted by 15
degrees. The exit code is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import resource
import sys
import time
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, product
from random import Random
from statistics import median

import numpy as np
import sympy
from crystals import CLASSES, crystal, rotation
from newton import newton_values
from peers import dense_tensor, hardware, time_msolve
from structured import structured

import symeig
from symeig import Spectrum, Tensor

SHAPES = [(2, 2), (2, 3), (3, 2), (3, 3), (3, 3), (3, 3)]
MEDIAN_UNITS, WORST_UNITS, NOISY_UNITS, LARGE_UNITS, MOST_MEGABYTES = 1, 5, 10, 1000, 1024

Case = tuple[str, Tensor, Tensor | None]  # a name, a tensor, and the same turned


def sparse_tensor(seed: int, shape: tuple[int, int] | None = None) -> Tensor:
    """Between a twentieth and half of the entries are -2, -1, 1 or 2."""
    uniform, (m, n) = Random(seed).random, shape or SHAPES[seed % len(SHAPES)]
    density = 0.05 + 0.45 * uniform()
    left, right = (combinations_with_replacement(range(1, size + 1), 2) for size in (m, n))
    places = [(i, j, k, l) for (i, k), (j, l) in product(left, right) if uniform() < density]
    return Tensor((m, n), {place: (-2, -1, 1, 2)[int(4 * uniform())] for place in places})


def turned(tensor: Tensor, seed: int) -> Tensor:
    plane = np.array([[3, -4], [4, 3]], dtype=object) * Fraction(1, 5)
    return tensor.rotate(*(rotation(seed + k) if size == 3 else plane for k, size in enumerate(tensor.shape)))


def cases(sparse: int, crystals: int) -> Iterator[Case]:
    for seed in range(sparse):
        yield f"sparse {seed}", sparse_tensor(seed), turned(sparse_tensor(seed), seed)
    for name, seed in product(CLASSES, range(crystals)):
        yield f"{name} {seed}", crystal(name, seed), crystal(name, seed, turned=True)
        for noise in (1e-13, 1e-4):
            yield f"{name} {seed} with noise {noise:g}", crystal(name, seed, noise=noise), None


def invariants(spectrum: Spectrum) -> list:
    """What no rotation may change."""
    return [
        (
            text,
            item.family_dimension,
            sorted((p.index, p.multiplicity or 0) for p in item.pairs if p.isolated),
        )
        for text, item in zip(spectrum.digits(40), spectrum)
    ]


def faults(tensor: Tensor, spectrum: Spectrum, twin: Spectrum | None) -> Iterator[str]:
    for result in filter(None, (spectrum, twin)):
        yield from result.undecided
    array, values = tensor.to_numpy(), spectrum.to_numpy()
    for value in newton_values(array):
        if abs(values - value).min() > 1e-9 * abs(array).max():
            yield f"Newton's method finds {value:.9g}"
            break
    if twin and invariants(twin) != invariants(spectrum):
        yield "turning changes the spectrum"


def msolve_seconds(seed: int) -> float:
    """Processor time, as for symeig, so that other work on the machine matters less."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    time_msolve(dense_tensor(3, 3, seed))
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def wrong_values(spectrum: Spectrum, values: list[float]) -> Iterator[str]:
    yield from spectrum.undecided
    distances = abs(spectrum.to_numpy()[:, None] - values)
    if not len(spectrum) or max(distances.min(axis=0).max(), distances.min(axis=1).max()) > 1e-8:
        yield "the values are not those of the construction"


class Sweep:
    """The faults so far, and the times in units of the hard 3x3 cases by their sort."""

    def __init__(self, verbose: bool):
        self.verbose, self.count, self.failures = verbose, 0, 0
        self.times: dict[str, list[tuple[float, str]]] = {"exact": [], "noisy": [], "irrational": []}
        self.units = list(map(msolve_seconds, range(2)))

    def solve(self, name: str, tensor: Tensor) -> Spectrum:
        if self.count % 10 == 0:  # again and again, as a machine's speed drifts
            self.units.append(msolve_seconds(len(self.units) % 7))
        started = time.process_time()
        spectrum = symeig.solve(tensor)
        spectrum.digits()
        seconds, self.count = time.process_time() - started, self.count + 1
        sort = "noisy" if "noise" in name else "exact" if tensor.is_rational else "irrational"
        if getattr(tensor, "shape", None) == (3, 3) and (sort == "noisy" or spectrum._solutions is None):
            self.times[sort].append((seconds / median(self.units[-3:]), name))
        if self.verbose:
            print(f"{name}: {seconds:.2f} s, {spectrum.method}", flush=True)
        return spectrum

    def report(self, name: str, found: Iterator[str]) -> None:
        for fault in found:
            print(f"FAULT in {name}: {fault}", flush=True)
            self.failures += 1


def large_share(sweep: Sweep, shape: tuple[int, int], count: int, seconds: float) -> str:
    """What is proved must hold every value that Newton's method finds."""
    proved = regular = 0
    for seed in range(count):
        tensor = sparse_tensor(seed, shape)
        spectrum = symeig.solve(tensor, timeout=seconds)
        if spectrum.guarantee == "proved":
            proved, regular = proved + 1, regular + (spectrum._solutions is not None)
            sweep.report(f"sparse {shape} {seed}", faults(tensor, spectrum, None))
    return f"sparse {shape}: {proved} of {count} proved within {LARGE_UNITS} units, {regular} of them regular"


def tilted(sweep: Sweep, unit: float) -> str:
    """The entries hold sqrt(3), and the crystal's own axes need more, so the exact work stays irrational."""
    cos, sin, times = sympy.cos(sympy.pi / 12), sympy.sin(sympy.pi / 12), []
    for name in CLASSES:
        plain = crystal(name, 0)
        tensor, started = plain.rotate([[1, 0, 0], [0, cos, -sin], [0, sin, cos]]), time.process_time()
        spectrum = symeig.solve(tensor)
        spectrum.digits()
        times.append(((time.process_time() - started) / unit, name))
        sweep.report(f"{name}, tilted", faults(tensor, spectrum, symeig.solve(plain)))
    units, name = max(times)
    return f"worst crystal tilted by 15 degrees ({name}): {units:.1f} units (no target)"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sparse", type=int, default=150, help="how many sparse tensors up to 3x3")
    parser.add_argument("--crystals", type=int, default=2, help="how many of each class")
    parser.add_argument("--structured", type=int, default=300, help="how many with known spectra")
    parser.add_argument("--large", type=int, default=10, help="how many sparse 3x4, and as many 4x4")
    parser.add_argument("--verbose", action="store_true", help="print each time")
    arguments = parser.parse_args()
    print(hardware(), flush=True)
    symeig.solve(Tensor((2, 2), {"1,1,1,1": "sqrt(2)", "1,1,2,2": 1}))  # so that no case pays for the imports
    sweep = Sweep(arguments.verbose)
    for name, tensor, twin in cases(arguments.sparse, arguments.crystals):
        spectra = sweep.solve(name, tensor), twin and sweep.solve(f"{name}, turned", twin)
        sweep.report(name, faults(tensor, *spectra))
    for name, known in structured(arguments.structured):
        sweep.report(name, wrong_values(sweep.solve(name, known.tensor), known.values))
    unit = median(sweep.units)
    hard = [units for sort in ("exact", "irrational") for units, _ in sweep.times[sort]]
    print(f"{sweep.count} tensors, of which {len(hard)} are hard 3x3 cases; a unit is {unit:.3f} s")
    figures = [("median of the hard 3x3", median(hard or [0]), MEDIAN_UNITS)]
    for sort, target in (("exact", WORST_UNITS), ("irrational", WORST_UNITS), ("noisy", NOISY_UNITS)):
        units, name = max(sweep.times[sort], default=(0, "none"))
        figures.append((f"worst {sort} 3x3 ({name})", units, target))
    for label, units, target in figures:
        print(f"{label}: {units:.2f} units (target {target})", flush=True)
    print(tilted(sweep, unit), flush=True)
    for shape in ((3, 4), (4, 4)) if arguments.large else ():
        print(large_share(sweep, shape, arguments.large, LARGE_UNITS * unit), flush=True)
    peak = max(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"peak memory: {megabytes:.0f} MB (target {MOST_MEGABYTES}); {sweep.failures} faults")
    met = all(units <= target for _, units, target in figures) and megabytes < MOST_MEGABYTES
    return 0 if met and not sweep.failures else 1


if __name__ == "__main__":
    sys.exit(main())
