"""`solve` on the eigenpairs of general tensors: beside the dense 4x4, beside msolve, and over a random sweep.

    python benchmarks/modes.py [cost] [peer] [sweep] [--dimensions 4 5] [--tensors 200] [--patience 40]

A time is the wall time of ``solve(tensor).digits()`` in a warm process, for a tensor that is new to it.
The exit code is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Iterator
from itertools import cycle, islice, product
from math import prod
from statistics import median
from typing import Any

import numpy as np
import sympy
from flint import fmpz_mpoly_ctx
from peers import Run, available_cores, dense_tensor, hardware, run_msolve

import symeig
from symeig import GeneralTensor
from symeig.counting import solution_count, symmetric_solution_count
from symeig.tensors.general import components

MOST_TIMES_4X4 = 3  # per solution

Finding = tuple[str, bool]  # a line of the report, and whether its target is met


def dense(order: int, dimension: int, seed: int, weight_order: int | None = None) -> GeneralTensor:
    """Seeded nonzero integer entries below 100 in size, without symmetry; so for B, if it has an order."""
    generator = np.random.RandomState(seed)

    def array(sides: int) -> np.ndarray:
        shape = [dimension] * sides
        return generator.randint(1, 100, shape) * generator.choice([-1, 1], shape)

    return GeneralTensor.from_array(array(order), array(weight_order) if weight_order else None)


def timed(tensor: Any, **options: Any) -> tuple[float, symeig.Spectrum]:
    started = time.perf_counter()
    spectrum = symeig.solve(tensor, **options)
    spectrum.digits()
    return time.perf_counter() - started, spectrum


def cost() -> Iterator[Finding]:
    """The two kinds take turns, so that a change of load falls on both. The first turn warms up."""
    turns = [(timed(dense_tensor(4, 4, seed)), timed(dense(4, 6, seed), kind="H")) for seed in range(10)][1:]
    count = symmetric_solution_count(4, 6, weight_order=4)
    base = median(first[0] for first, _ in turns) / solution_count(4, 4)
    own = median(second[0] for _, second in turns) / count
    proved = all(run[1].guarantee == "proved" for turn in turns for run in turn)
    line = (
        f"H-eigenpairs, order 4, dimension 6: {'proved' if proved else 'INCOMPLETE'}, {own * count:.3g} s "
        f"for {count} solutions; {1e6 * own:.3g} us each, against {1e6 * base:.3g} us at 4x4 (medians of "
        f"{len(turns)}): {own / base:.2f} times (target {MOST_TIMES_4X4})"
    )
    yield line, proved and own <= MOST_TIMES_4X4 * base


def msolve_input(tensor: GeneralTensor, with_lambda: bool) -> str:
    """The H-eigenvalue equations in the chart x_d = 1, where the last gives lambda for the rest."""
    names = [f"x{i}" for i in range(1, tensor.dimension)]
    *x, value = fmpz_mpoly_ctx.get((*names, "lam"), "degrevlex").gens()
    x.append(value**0)
    image = [sum(int(c) * prod(x[i] for i in k) for k, c in terms.items()) for terms in components(tensor)]
    value = value if with_lambda else image.pop()
    equations = (str(f - value * v ** (tensor.order - 1)).replace(" ", "") for f, v in zip(image, x))
    return ",".join(names + ["lam"] * with_lambda) + "\n0\n" + ",\n".join(equations) + "\n"


def msolve_at_its_best(tensor: GeneralTensor, patience: float) -> Run:
    """The faster of the two formulations, on all the cores."""
    runs = []
    for with_lambda in (True, False):
        runs.append(
            run_msolve(msolve_input(tensor, with_lambda), threads=available_cores(), timeout=patience)
        )
        patience = runs[-1].seconds
    return min(runs, key=lambda run: (run.timed_out, run.seconds))


def peer(dimensions: list[int], patience: float) -> Iterator[Finding]:
    for dimension in dimensions:
        timed(dense(4, dimension, 999), kind="H")
        tensor = dense(4, dimension, 0)
        seconds, spectrum = timed(tensor, kind="H")
        run = msolve_at_its_best(tensor, patience)
        agree = spectrum.guarantee == "proved" and (
            run.timed_out or run.real_solutions == len(spectrum.pairs)
        )
        over, found = ("over ", "") if run.timed_out else ("", f", {run.real_solutions} real solutions")
        line = (
            f"H-eigenpairs, order 4, dimension {dimension}: symeig {seconds:.3g} s, {spectrum.guarantee}, "
            f"{len(spectrum.pairs)} real pairs; msolve {over}{run.seconds:.3g} s{found}; "
            f"{over}{run.seconds / seconds:.0f} times as fast"
        )
        yield line, agree


def designs() -> Iterator[tuple[int, int, int, str | int]]:
    """The order, the dimension, the mode, and a kind or the order of B; without end.

    The dimension is 2 and 3 in turn, but always 2 where the exact vectors would be slow to check.
    """
    for turn in cycle(range(2)):
        for order in range(3, 7):
            for mode, weights in product(
                range(1, order + 1), ("Z", "H", 2, order, 3 + (order == 3), order + 1)
            ):
                q = 2 if weights == "Z" else order if weights == "H" else weights
                small = symmetric_solution_count(order, 3, q) <= (27 if q == order else 13)
                yield order, 2 + (small and (turn + mode) % 2), mode, weights


def is_accepted(spectrum: symeig.Spectrum, pair: symeig.Eigenpair) -> bool:
    """Whether the exact pair passes `is_mode_eigenpair`, and is the one whose digits are listed."""
    tensor, exact = spectrum.tensor, pair.exact()
    q = 2 if tensor.B is None else tensor.B.order
    z = [sympy.Poly(v, exact.symbol) for v in exact.x]
    length, degree = sum(v * v for v in z), 2
    if q != tensor.order and tensor.B is not None:
        terms = enumerate(components(tensor.B))
        length, degree = sum(int(b) * prod(z[j] for j in (i, *k)) for i, h in terms for k, b in h.items()), q
    length = length.rem(sympy.Poly(exact.modulus, exact.symbol)).as_expr() ** sympy.Rational(1, degree)
    numbers = [exact.value, *(v / length for v in exact.x)]
    near = [float(v.xreplace({exact.symbol: sympy.Float(exact.generator.digits(900), 900)})) for v in numbers]
    root = {exact.symbol: exact.generator.to_sympy()}
    value, *x = (v.xreplace(root) for v in ([exact.value, *exact.x] if q == tensor.order else numbers))
    is_listed = np.allclose(near, [float(pair.value), *pair.x], rtol=1e-12, atol=0)
    return is_listed and symeig.is_mode_eigenpair(tensor, value, x, mode=spectrum.mode)


def sweep(count: int) -> Iterator[Finding]:
    failed, pairs, seconds = [], 0, 0.0
    for seed, design in enumerate(islice(designs(), count)):
        order, dimension, mode, weights = design
        kind, weight_order = (weights, None) if isinstance(weights, str) else (None, weights)
        spent, spectrum = timed(dense(order, dimension, seed, weight_order), mode=mode, kind=kind)
        pairs, seconds = pairs + len(spectrum.pairs), seconds + spent
        if spectrum.undecided or not all(is_accepted(spectrum, pair) for pair in spectrum.pairs):
            failed.append(f"; not seed {seed} at {design}")
    line = (
        f"orders 3 to 6, all modes, p = q and not: {count - len(failed)} of {count} proved in {seconds:.3g} "
        f"s, with their {pairs} pairs accepted by is_mode_eigenpair"
    )
    yield line + "".join(failed), not failed


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help="cost, peer or sweep (default: all)")
    parser.add_argument("--dimensions", nargs="+", type=int, default=[4, 5], help="for peer")
    parser.add_argument("--patience", type=float, default=40, help="seconds for each run of msolve")
    parser.add_argument("--tensors", type=int, default=200, help="for sweep")
    arguments = parser.parse_args()
    parts = {
        "cost": cost(),
        "peer": peer(arguments.dimensions, arguments.patience),
        "sweep": sweep(arguments.tensors),
    }
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    print(hardware(), flush=True)
    missed = 0
    for name in arguments.parts or parts:
        for line, met in parts[name]:
            print("ok  " if met else "MISS", line, flush=True)
            missed += not met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
