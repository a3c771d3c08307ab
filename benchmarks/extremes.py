"""The cost of proved extremes beside msolve's for one dense 3x3, and how often the bounds meet.

    python benchmarks/extremes.py [--count 100] [--sides 5 8 10] [--large 20] [--sweep 60]

The rival is a plain power method: the shifted alternating iteration from one random start, run until
it stands still. The sweep takes the tensors of hard.py: their extremes must be the ends of their
spectra, and each verdict's certificate must verify. The exit code is 1 if a target is missed.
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
from statistics import mean, median

import numpy as np
from hard import cases
from peers import dense_tensor, hardware, time_msolve
from structured import structured

import symeig
from symeig import Tensor

UNITS = {5: 3, 8: 100}  # for both ends of a dense tensor, by its side
LARGE_UNITS, MOST_MEGABYTES = 1000, 2048


def power_method(array: np.ndarray, seed: int) -> float:
    """Where it stops, on its way to the greatest value. The shift makes each step go uphill."""
    m, n = array.shape[:2]
    unfolding, random = array.reshape(m * n, m * n), np.random.default_rng(seed)
    shift = max(0, -np.linalg.eigvalsh(unfolding)[0])
    x, y, value = random.standard_normal(m), random.standard_normal(n), -np.inf
    for _ in range(20_000):
        x = (unfolding @ np.outer(x, y).ravel()).reshape(m, n) @ y + shift * (y @ y) * x
        x /= np.linalg.norm(x)
        y = x @ (unfolding @ np.outer(x, y).ravel()).reshape(m, n) + shift * y
        y /= np.linalg.norm(y)
        z = np.outer(x, y).ravel()
        before, value = value, z @ unfolding @ z
        if value - before <= 1e-13 * shift:
            break
    return value


def nonnegative_tensor(side: int) -> Tensor:
    """Seeded entries from 1 to 9."""
    uniform, pairs = Random(side).random, list(combinations_with_replacement(range(1, side + 1), 2))
    return Tensor(
        (side, side), {(i, j, k, l): 1 + int(9 * uniform()) for (i, k), (j, l) in product(pairs, pairs)}
    )


def dense(side: int, count: int, unit: float) -> bool:
    seconds, closed, wrong = [], 0, 0
    for seed in range(count):
        tensor, started = dense_tensor(side, side, seed), time.perf_counter()
        found = symeig.extremes(tensor)
        closed += found.document()["guarantee"] == "proved"
        seconds.append(time.perf_counter() - started)
        array = tensor.to_numpy()
        for sign, attained in ((1, found.greatest.lower), (-1, -found.least.upper)):
            wrong += power_method(sign * array, seed) < float(attained) - 1e-6 * abs(array).max()
    target = f" (target {UNITS[side]})" if side in UNITS else ""
    print(
        f"dense {side}x{side}: {closed} of {count} close at both ends; mean {mean(seconds) / unit:.2f} "
        f"units{target}, worst {max(seconds) / unit:.1f}; the power method is wrong at {wrong} of "
        f"{2 * count} ends",
        flush=True,
    )
    return mean(seconds) <= UNITS.get(side, np.inf) * unit


def large(side: int, unit: float) -> bool:
    tensor, started = nonnegative_tensor(side), time.perf_counter()
    guarantee = symeig.extremes(tensor, "greatest").document()["guarantee"]
    units = (time.perf_counter() - started) / unit
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(
        f"greatest of a nonnegative {side}x{side}: {guarantee}, {units:.0f} units (target {LARGE_UNITS}), "
        f"{peak:.0f} MB (target {MOST_MEGABYTES})",
        flush=True,
    )
    return guarantee == "proved" and units <= LARGE_UNITS and peak < MOST_MEGABYTES


def faults(name: str, tensor: Tensor, wanted: list[Fraction], tolerance: Fraction) -> Iterator[str]:
    found = symeig.extremes(tensor)
    for end, true in zip((found.least, found.greatest), wanted):
        value = end.texts(30)["value"]
        if value is None or abs(Fraction(value) - true) > tolerance * max(map(abs, wanted)):
            yield f"the {end.end} value is {value}, not {float(true)}"
    try:
        verification = symeig.verify(symeig.certify(symeig.ellipticity(tensor)))
    except symeig.IncompleteError as error:
        yield str(error)
        return
    # The evidence cannot hold an exact 0 of a large irrational tensor. Any other value must be in it.
    may_lack_value = not tensor.is_rational and max(tensor.shape) > 3 and found.least.texts()["value"] == "0"
    if not verification or (verification.guarantee != "proved" and not may_lack_value):
        yield f"its certificate is {verification.verdict} and {verification.guarantee}"
    elif verification.guarantee != "proved":
        print(f"in {name}, the certificate proves the verdict and bounds, but not the value", flush=True)


def known_ends(count: int) -> Iterator[tuple[str, Tensor, list[Fraction], Fraction]]:
    """Tensors with the ends of their spectra, from a solve or by construction, and how exact those are."""
    for name, *tensors in cases(count, max(1, count // 100)):
        spectrum = symeig.solve(tensors[0])
        ends = [Fraction(end.value.digits(30)) for end in (spectrum.least, spectrum.greatest)]
        yield from ((name, tensor, ends, Fraction("1e-28")) for tensor in filter(None, tensors))
    for name, (tensor, values) in structured(count):
        if isinstance(tensor, Tensor):
            yield name, tensor, [Fraction(float(end(values))) for end in (min, max)], Fraction("1e-9")


def sweep(count: int) -> bool:
    tensors = failures = 0
    for name, *case in known_ends(count):
        tensors += 1
        for fault in faults(name, *case):
            print(f"FAULT in {name}: {fault}", flush=True)
            failures += 1
    print(f"the hard sweep: {tensors} tensors, {failures} faults")
    return not failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=100, help="dense tensors of each side")
    parser.add_argument("--sides", type=int, nargs="*", default=[5, 8, 10], help="of the dense tensors")
    parser.add_argument("--large", type=int, default=20, help="the side of the nonnegative tensor, or 0")
    parser.add_argument("--sweep", type=int, default=60, help="sparse tensors, and as many structured ones")
    arguments = parser.parse_args()
    print(hardware(), flush=True)
    unit = median(time_msolve(dense_tensor(3, 3, seed)).seconds for seed in range(5))
    print(f"a unit, msolve's time for one dense 3x3: {unit:.3f} s", flush=True)
    met = [large(arguments.large, unit)] if arguments.large else []
    met += [dense(side, arguments.count, unit) for side in arguments.sides]
    met += [sweep(arguments.sweep)] if arguments.sweep else []
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
