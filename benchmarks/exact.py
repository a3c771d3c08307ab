"""Exact results beside their peers: `charpoly` and msolve, the exact spectrum and ``sympy.solve``.

    python benchmarks/exact.py [charpoly] [sympy]

Times are CPU seconds on one core. ``sympy.solve`` takes about a minute, and runs once. The exit code
is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import os
import sys
import time
from collections.abc import Callable
from statistics import median
from typing import Any

import sympy
from peers import dense_tensor, hardware, time_msolve

import symeig
from symeig.counting import solution_count

SEEDS = {(3, 3): 5, (4, 3): 2}
LEAST_SPEEDUP_OVER_MSOLVE = 3
LEAST_SPEEDUP_OVER_SYMPY = 500


def timed(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[float, Any]:
    """The CPU time, with that of child processes, and the result."""

    def clock() -> float:
        return time.process_time() + sum(os.times()[2:4])

    started, result = clock(), function(*arguments, **options)
    return clock() - started, result


def beside_msolve() -> bool:
    symeig.charpoly(dense_tensor(2, 2))
    ratios = []
    for shape, seeds in SEEDS.items():
        ours, theirs = [], []
        for seed in range(seeds):
            tensor = dense_tensor(*shape, seed)
            seconds, roots = timed(lambda tensor: symeig.charpoly(tensor).real_roots, tensor)
            peer_seconds, run = timed(time_msolve, tensor, with_lambda=True)
            if run.real_solutions != len(roots):
                sys.exit(
                    f"{shape}, seed {seed}: {len(roots)} real roots, but msolve has {run.real_solutions}"
                )
            ours.append(seconds)
            theirs.append(peer_seconds)
        ratios.append(median(theirs) / median(ours))
        print(
            "charpoly {}x{}".format(*shape),
            f"(degree {solution_count(*shape)}, factored, with its real roots): {median(ours):.3f} s;",
            f"msolve with lambda {median(theirs):.2f} s; {ratios[-1]:.2f}x as fast",
            f"(target {LEAST_SPEEDUP_OVER_MSOLVE}x)",
        )
    return min(ratios) >= LEAST_SPEEDUP_OVER_MSOLVE


def beside_sympy() -> bool:
    def exact_values(tensor: symeig.Tensor) -> list[Any]:
        return symeig.solve(tensor, exact=True).to_sympy()

    tensor = symeig.example("example-4.1")
    exact_values(tensor + symeig.Tensor.identity(2, 2))  # warms the process, and no cache of the answer
    ours, values = timed(exact_values, tensor)
    x, y, value = sympy.symbols("x1:3"), sympy.symbols("y1:3"), sympy.Symbol("lambda")
    equations = [a - value * v for a, v in zip(tensor.contract_left() + tensor.contract_right(), x + y)]
    equations += [sum(v**2 for v in vector) - 1 for vector in (x, y)]
    theirs, solutions = timed(sympy.solve, equations, [*x, *y, value], dict=True)
    print(
        f"Example 4.1 in radicals: {len(values)} values in {ours * 1000:.0f} ms; sympy.solve "
        f"{len(solutions)} solutions in {theirs:.0f} s; {theirs / ours:.0f}x as fast "
        f"(target {LEAST_SPEEDUP_OVER_SYMPY}x)"
    )
    return theirs >= LEAST_SPEEDUP_OVER_SYMPY * ours


def main() -> int:
    parts = {"charpoly": beside_msolve, "sympy": beside_sympy}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", help="charpoly, sympy, or by default both")
    chosen = parser.parse_args().parts or list(parts)
    if unknown := set(chosen) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    print(hardware())
    return int(not all([parts[name]() for name in chosen]))


if __name__ == "__main__":
    sys.exit(main())
