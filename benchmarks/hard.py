"""`solve` on sparse tensors and crystals, checked against Newton's method and timed beside msolve.

    python benchmarks/hard.py [--sparse 300] [--crystals 3] [--verbose]

A case is hard if it needs the exact route. Each sparse tensor and each exact crystal is also solved
turned by rational rotations, and must keep its spectrum. The exit code is 1 if a target is missed.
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
from crystals import CLASSES, crystal, rotation
from newton import newton_values
from peers import dense_tensor, hardware, time_msolve

import symeig
from symeig import Spectrum, Tensor

SHAPES = [(2, 2), (2, 3), (3, 2), (3, 3), (3, 3), (3, 3)]
MEDIAN_RATIO, WORST_RATIO, MOST_MEGABYTES = 10, 100, 1024

Case = tuple[str, Tensor, Tensor | None]  # a name, a tensor, and the same turned


def sparse_tensor(seed: int) -> Tensor:
    """Between a twentieth and half of the entries are -2, -1, 1 or 2."""
    uniform, (m, n) = Random(seed).random, SHAPES[seed % len(SHAPES)]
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


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--sparse", type=int, default=300, help="how many sparse tensors")
    parser.add_argument("--crystals", type=int, default=3, help="how many of each class")
    parser.add_argument("--verbose", action="store_true", help="print each time")
    arguments = parser.parse_args()
    print(hardware(), flush=True)
    peer = median(time_msolve(dense_tensor(3, 3, seed)).seconds for seed in range(7))
    hard: list[tuple[float, str]] = []
    count = failures = 0

    def timed(name: str, tensor: Tensor) -> Spectrum:
        nonlocal count
        started = time.perf_counter()
        spectrum = symeig.solve(tensor)
        spectrum.digits()
        seconds, count = time.perf_counter() - started, count + 1
        if tensor.shape == (3, 3) and spectrum.method == "resultant":
            hard.append((seconds, name))
        if arguments.verbose:
            print(f"{name}: {seconds:.2f} s, {spectrum.method}", flush=True)
        return spectrum

    for name, tensor, twin in cases(arguments.sparse, arguments.crystals):
        for fault in faults(tensor, timed(name, tensor), twin and timed(f"{name}, turned", twin)):
            print(f"FAULT in {name}: {fault}", flush=True)
            failures += 1
    middle, (worst, name) = median(seconds for seconds, _ in hard), max(hard)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )
    print(f"{count} tensors, {failures} faults; {len(hard)} are hard 3x3 cases")
    print(f"msolve, one dense 3x3: {peer:.3f} s")
    print(f"median: {middle:.2f} s, {middle / peer:.1f}x msolve (target {MEDIAN_RATIO})")
    print(f"worst: {worst:.2f} s, {worst / peer:.0f}x msolve (target {WORST_RATIO}), {name}")
    print(f"peak memory: {megabytes:.0f} MB (target {MOST_MEGABYTES})")
    met = middle <= MEDIAN_RATIO * peer and worst <= WORST_RATIO * peer and megabytes < MOST_MEGABYTES
    return 0 if met and not failures else 1


if __name__ == "__main__":
    sys.exit(main())
