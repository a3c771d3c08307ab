"""`solve` on dense tensors: beside msolve, at scale, near degenerate ones, and over a random sweep.

    python benchmarks/regular.py [peer] [large] [gains] [near] [symmetric] [sweep] [--cores N] [--shapes 3x3]

A time is the wall time of ``solve(tensor).digits()`` in a warm process. Each tensor is new to that
process, so no cache knows it. The exit code is 1 if a target is missed. msolve takes over a minute at
4x4, and so does symeig at 7x7, which is run only if it is named.
"""

from __future__ import annotations

import argparse
import math
import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product
from random import Random
from statistics import geometric_mean, median
from typing import Any

from peers import Run, available_cores, dense_tensor, hardware, time_msolve

import symeig
from symeig import Stiffness, SymmetricTensor, Tensor
from symeig.counting import solution_count, symmetric_solution_count
from symeig.solver import kernel

SPEEDUPS = {"3x3": 20, "4x3": 100, "4x4": 1500}
PEER_SEEDS = {"3x3": 7, "4x3": 3, "4x4": 1}  # msolve takes minutes at 4x4
LARGE_SHAPES = ["5x5", "6x6", "7x7"]
LEAST_KERNEL_GAIN, LEAST_TWO_CORE_GAIN = 8, 1.7
MOST_NEAR_UNITS = 10  # a unit is msolve's time for a dense 3x3
MOST_MEGABYTES = 2048
SWEEP_SHAPES = [(2, 2), (2, 3), (3, 2), (2, 4), (4, 2), (3, 3), (3, 4), (4, 3)]

Finding = tuple[str, bool]  # a line of the report, and whether its target is met


@dataclass(frozen=True)
class Solved:
    seconds: float
    proved: bool
    pairs: int
    megabytes: float
    """The peak of the process so far, plus that of its largest child."""


def timed(tensor: Tensor | SymmetricTensor) -> Solved:
    started = time.perf_counter()
    spectrum = symeig.solve(tensor)
    spectrum.digits()
    seconds = time.perf_counter() - started
    peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return Solved(seconds, spectrum.guarantee == "proved", len(spectrum.pairs), megabytes)


def restrict(cores: int | None, has_kernel: bool = True) -> None:
    if cores:
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    if not has_kernel:
        os.environ[kernel.VARIABLE] = "off"


def timed_alone(
    tensors: list, warm_up: Tensor | SymmetricTensor, cores: int | None = None, has_kernel: bool = True
) -> list[Solved]:
    """In a new process, so that the peak of memory is these tensors' own."""
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), restrict, (cores, has_kernel)
    ) as process:
        return list(process.map(timed, [warm_up, *tensors]))[1:]


def dense(shape: str, seed: int = 0) -> Tensor:
    m, n = map(int, shape.split("x"))
    return dense_tensor(m, n, seed)


def msolve_at_its_best(tensor: Tensor) -> Run:
    """On all the cores, or on one where its threads cost more than they gain."""
    run = time_msolve(tensor, threads=available_cores())
    if available_cores() == 1:
        return run
    single = time_msolve(tensor, timeout=run.seconds)
    return single if single.seconds < run.seconds else run


def peer(shapes: list[str]) -> Iterator[Finding]:
    for shape in (shape for shape in shapes if shape in SPEEDUPS):
        tensors = [dense(shape, seed) for seed in range(PEER_SEEDS[shape])]
        ours = timed_alone(tensors, warm_up=dense(shape, 999))
        theirs = [msolve_at_its_best(tensor) for tensor in tensors]
        ratio = geometric_mean(run.seconds / own.seconds for own, run in zip(ours, theirs))
        agree = all(own.proved and own.pairs == run.real_solutions for own, run in zip(ours, theirs))
        line = (
            f"{shape}: symeig {median(own.seconds for own in ours):.3g} s, "
            f"msolve {median(run.seconds for run in theirs):.3g} s (medians of {len(tensors)}); "
            f"{ratio:.3g} times as fast (target {SPEEDUPS[shape]}); "
            f"{'proved, with the same' if agree else 'NOT proved, or with other'} numbers of real pairs"
        )
        yield line, agree and ratio >= SPEEDUPS[shape]


@cache
def seconds_per_4x4_solution() -> float:
    runs = timed_alone([dense("4x4", seed) for seed in range(3)], warm_up=dense("4x4", 999))
    return median(run.seconds for run in runs) / solution_count(4, 4)


def at_scale(name: str, tensor: Tensor | SymmetricTensor, count: int) -> Finding:
    (run,) = timed_alone([tensor], warm_up=dense("3x3"))
    ratio = run.seconds / count / seconds_per_4x4_solution()
    line = (
        f"{name}: {'proved' if run.proved else 'INCOMPLETE'}, {run.pairs} real of {count} solutions, "
        f"{run.seconds:.3g} s, {1e6 * run.seconds / count:.0f} us each, {ratio:.2g} times the cost at 4x4; "
        f"peak {run.megabytes:.0f} MB (target {MOST_MEGABYTES})"
    )
    return line, run.proved and run.megabytes < MOST_MEGABYTES


def large(shapes: list[str]) -> Iterator[Finding]:
    for shape in (shape for shape in shapes if shape in LARGE_SHAPES):
        tensor = dense(shape)
        yield at_scale(shape, tensor, solution_count(*tensor.shape))


def gains(shapes: list[str]) -> Iterator[Finding]:
    """At the largest of the shapes up to 6x6."""
    shape = max((shape for shape in shapes if shape <= "6x6"), default="6x6")

    def seconds(**setting: Any) -> float:
        (run,) = timed_alone([dense(shape)], warm_up=dense("3x3"), **setting)
        return run.seconds if run.proved else math.nan

    on, off = seconds(), seconds(has_kernel=False)
    line = f"{shape}: {on:.3g} s with the kernel, {off:.3g} s without; {off / on:.3g} times as fast"
    yield f"{line} (target {LEAST_KERNEL_GAIN})", off / on >= LEAST_KERNEL_GAIN
    if hasattr(os, "sched_setaffinity") and available_cores() > 1:
        turns = [[seconds(cores=cores) for cores in (1, 2)] for _ in range(7)]
        # Other work on the host only adds time, and more often to a run that needs both cores.
        (one, two), middle = map(min, zip(*turns)), [median(times) for times in zip(*turns)]
        line = (
            f"{shape}: at best {one:.3g} s on one core, {two:.3g} s on two; {one / two:.3g} times as fast "
            f"(target {LEAST_TWO_CORE_GAIN}), and {middle[0] / middle[1]:.3g} by the medians of {len(turns)}"
        )
        yield line, one / two >= LEAST_TWO_CORE_GAIN


def filled(m: int, n: int, entry: Callable[..., Fraction]) -> Tensor:
    pairs = (combinations_with_replacement(range(1, size + 1), 2) for size in (m, n))
    return Tensor((m, n), {(i, j, k, l): entry(i, j, k, l) for (i, k), (j, l) in product(*pairs)})


def near() -> Iterator[Finding]:
    """Regular tensors that doubles cannot solve."""
    random = Random(0)

    def noise(*_: int) -> Fraction:
        return Fraction(random.randint(-999, 999), 10**16)

    def wild(*_: int) -> Fraction:
        return random.choice([-1, 1]) * random.randint(1, 99) * Fraction(10) ** random.randint(-20, 20)

    crystals = [
        Stiffness.isotropic(lame=40, shear=30),
        Stiffness.cubic(C11=168, C12=121, C44=75),
        Stiffness.hexagonal(C11=165, C12=31, C13=50, C33=62, C44=40),
    ]
    kinds = {
        "crystals with noise of 1e-13": [crystal + filled(3, 3, noise) for crystal in crystals * 2],
        "1/(i+j+k+l) at 3x4": [filled(3, 4, lambda *index: Fraction(1, sum(index)))],
        "3x3, entries from 1e-20 to 1e22": [filled(3, 3, wild) for _ in range(6)],
    }
    unit = median(time_msolve(dense("3x3", seed)).seconds for seed in range(3))
    for name, tensors in kinds.items():
        runs = timed_alone(tensors, warm_up=crystals[0])
        worst, proved = max(run.seconds for run in runs), all(run.proved for run in runs)
        line = f"{name}: {'proved' if proved else 'INCOMPLETE'}, the slowest of {len(runs)} in {worst:.2g} s"
        line += f" or {worst / unit:.2g} units (target {MOST_NEAR_UNITS})"
        yield line, proved and worst <= MOST_NEAR_UNITS * unit


def symmetric() -> Iterator[Finding]:
    for seed in range(2):
        random = Random(seed)
        indices = combinations_with_replacement(range(1, 9), 4)
        tensor = SymmetricTensor(4, 8, {index: int(199 * random.random()) - 99 for index in indices})
        yield at_scale(f"order 4, dimension 8, seed {seed}", tensor, symmetric_solution_count(4, 8))


def sweep() -> Iterator[Finding]:
    for distribution in ("integer", "normal", "uniform"):
        designs = list(enumerate(SWEEP_SHAPES * 25))
        tensors = [
            symeig.random_tensor(*shape, seed=seed, distribution=distribution) for seed, shape in designs
        ]
        runs = timed_alone(tensors, warm_up=dense("3x3", 999))
        failed = [design for design, run in zip(designs, runs) if not run.proved]
        line = (
            f"{distribution} entries, up to 4x3: {len(runs) - len(failed)} of {len(runs)} proved, in "
            f"{sum(run.seconds for run in runs):.3g} s, the slowest {max(run.seconds for run in runs):.2g} s"
        )
        yield line + "".join(f"; not seed {seed} at {shape}" for seed, shape in failed), not failed


def main() -> int:
    shapes = [*SPEEDUPS, *LARGE_SHAPES]
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="of those above (default: all but gains)")
    parser.add_argument(
        "--shapes", nargs="+", choices=shapes, default=shapes[:-1], help="for the first three parts"
    )
    parser.add_argument("--cores", type=int, help="for both programs (Linux only; default: all)")
    arguments = parser.parse_args()
    chosen = arguments.shapes
    parts = {
        "peer": peer(chosen),
        "large": large(chosen),
        "gains": gains(chosen),
        "near": near(),
        "symmetric": symmetric(),
        "sweep": sweep(),
    }
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    restrict(arguments.cores)
    print(hardware(), kernel.description(), sep="; ", flush=True)
    missed = 0
    for name in arguments.parts or [name for name in parts if name != "gains"]:
        for line, met in parts[name]:
            print("ok  " if met else "MISS", line, flush=True)
            missed += not met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
