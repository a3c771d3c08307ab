"""`solve` on dense tensors: beside msolve, at scale, and over a random sweep.

    python benchmarks/regular.py [peer] [large] [symmetric] [sweep] [--cores N] [--shapes 3x3 4x3]

A time is the wall time of ``solve(tensor).digits()`` in a warm process. Each tensor is new to that
process, so no cache knows it. The exit code is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import cache
from itertools import combinations_with_replacement
from random import Random
from statistics import geometric_mean, median

from peers import Run, available_cores, dense_tensor, hardware, time_msolve

import symeig
from symeig import SymmetricTensor, Tensor
from symeig.counting import solution_count, symmetric_solution_count

SPEEDUPS = {"3x3": 2, "4x3": 8, "4x4": 100}
PEER_SEEDS = {"3x3": 7, "4x3": 3, "4x4": 1}  # msolve takes minutes at 4x4
LARGE_SHAPES = ["5x5", "6x6"]
MOST_TIMES_4X4 = 5  # per solution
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


def timed_alone(tensors: list, warm_up: Tensor | SymmetricTensor) -> list[Solved]:
    """In a new process, so that the peak of memory is these tensors' own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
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
        f"{run.seconds:.3g} s, {1000 * run.seconds / count:.2g} ms each, {ratio:.2g} times the cost at 4x4 "
        f"(target {MOST_TIMES_4X4}); peak {run.megabytes:.0f} MB (target {MOST_MEGABYTES})"
    )
    return line, run.proved and ratio <= MOST_TIMES_4X4 and run.megabytes < MOST_MEGABYTES


def large(shapes: list[str]) -> Iterator[Finding]:
    for shape in (shape for shape in shapes if shape in LARGE_SHAPES):
        tensor = dense(shape)
        yield at_scale(shape, tensor, solution_count(*tensor.shape))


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
    parser.add_argument(
        "parts", nargs="*", metavar="PART", help="peer, large, symmetric or sweep (default: all)"
    )
    parser.add_argument("--shapes", nargs="+", choices=shapes, default=shapes, help="for peer and large")
    parser.add_argument("--cores", type=int, help="for both programs (Linux only; default: all)")
    arguments = parser.parse_args()
    chosen = arguments.shapes
    parts = {"peer": peer(chosen), "large": large(chosen), "symmetric": symmetric(), "sweep": sweep()}
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    if arguments.cores:
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: arguments.cores])
    print(hardware(), flush=True)
    missed = 0
    for name in arguments.parts or parts:
        for line, met in parts[name]:
            print("ok  " if met else "MISS", line, flush=True)
            missed += not met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
