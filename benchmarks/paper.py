"""The designs of the paper's Examples 4.3 and 4.4, run with Algorithm 1, and its Figure 1.

    python benchmarks/paper.py [--repeats 10] [--trials 50] [--figure OUT.png]

A time is the CPU time of ``solve(tensor, method="lifted")`` on one core. The formulations take turns, in
an order that rotates, so that a change of load falls on all alike. "+-" gives a 95% interval. The exit code
is 1 unless every result is proved, equals the direct one, and has residuals no larger than the paper's.
"""

from __future__ import annotations

import argparse
import os
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt
from statistics import NormalDist, fmean, stdev
from typing import Any, NamedTuple

import numpy as np
from peers import hardware

import symeig
from symeig import Spectrum, Tensor
from symeig.table import Table

Weights = tuple[str, str]  # alpha and beta
STANDARD: Weights = ("1/sqrt(2)", "1/sqrt(2)")
# The paper's greatest and mean residual for each pair of weights
TABLE_3: dict[Weights, tuple[float, float]] = {
    STANDARD: (1.01e-15, 5.83e-16),
    ("0.5", "1"): (1.49e-15, 6.13e-16),
    ("1", "0.5"): (1.20e-15, 6.19e-16),
    ("0.5", "0.5"): (3.06e-15, 5.80e-16),
    ("1", "1"): (1.14e-15, 6.15e-16),
    ("1.5", "0.75"): (1.34e-15, 6.51e-16),
}


class Published(NamedTuple):
    """A row of Table 4. `residual` is the smaller of its two."""

    shape: tuple[int, int]
    weights: Weights
    values: int
    ratio: float
    residual: float


TABLE_4 = [
    Published((2, 2), ("0.4", "0.8"), 7, 3.006, 4.16e-16),
    Published((2, 3), ("0.2", "0.4"), 13, 1.153, 4.54e-16),
    Published((2, 4), ("0.2", "1"), 21, 1.121, 4.40e-16),
    Published((3, 2), ("0.8", "0.8"), 13, 1.080, 4.11e-16),
    Published((3, 3), ("0.6", "1"), 20, 1.083, 5.71e-16),
    Published((3, 4), ("0.6", "1"), 23, 1.190, 4.88e-16),
    Published((4, 2), ("1", "0.4"), 19, 1.223, 5.14e-16),
    Published((4, 3), ("0.6", "0.6"), 45, 1.086, 4.99e-16),
]


@dataclass(frozen=True)
class Trial:
    """One tensor under several pairs of weights."""

    seconds: list[float]
    values: int
    residuals: list[float]
    agrees: bool
    """Whether each result is proved and has the direct one's doubles, so that the residuals hold for all."""


def doubles(spectrum: Spectrum) -> list[tuple[Any, ...]]:
    return [
        (float(pair.value), *(np.asarray(v).tolist() for v in (pair.x, pair.y))) for pair in spectrum.pairs
    ]


def run_trial(tensor: Tensor, weights: Sequence[Weights], turn: int) -> Trial:
    direct = symeig.solve(tensor, method="homotopy")
    pairs = doubles(direct)
    seconds, agrees = [0.0] * len(weights), direct.guarantee == "proved"
    for step in range(len(weights)):
        k = (turn + step) % len(weights)
        started = time.process_time()
        lifted = symeig.solve(tensor, method="lifted", alpha=weights[k][0], beta=weights[k][1])
        seconds[k] = time.process_time() - started
        agrees &= lifted.guarantee == "proved" and doubles(lifted) == pairs
    return Trial(seconds, len(direct), [tensor.residual(*pair) for pair in pairs], agrees)


def margin(samples: Sequence[float]) -> float:
    """Half of the 95% interval of a mean, in the normal approximation."""
    return NormalDist().inv_cdf(0.975) * stdev(samples) / sqrt(len(samples))


def time_ratio(trials: Sequence[Trial], k: int) -> tuple[float, float]:
    """The mean time of the first formulation over that of the k-th, and its margin by the delta method."""
    first, other = (fmean(trial.seconds[j] for trial in trials) for j in (0, k))
    ratio = first / other
    return ratio, margin([(trial.seconds[0] - ratio * trial.seconds[k]) / other for trial in trials])


def example_4_3(repeats: int) -> bool:
    tensor = symeig.random_tensor(4, 3, seed=0, distribution="normal")
    trials = [run_trial(tensor, list(TABLE_3), turn) for turn in range(repeats)]
    residuals = max(trials[0].residuals), fmean(trials[0].residuals)
    rows, met = [], all(trial.agrees for trial in trials)
    for k, (weights, published) in enumerate(TABLE_3.items()):
        met &= all(ours <= theirs for ours, theirs in zip(residuals, published))
        seconds = fmean(trial.seconds[k] for trial in trials)
        cells = [str(trials[0].values), f"{seconds:.3f}", "{:.2f} +- {:.2f}".format(*time_ratio(trials, k))]
        rows.append([*weights, *cells, *(f"{a:.2e} ({b:.2e})" for a, b in zip(residuals, published))])
    header = ["alpha", "beta", "NE", "CPU (s)", "Ratio", "Res max (paper)", "Res mean (paper)"]
    report(f"Example 4.3, {repeats} repeats", header, rows, met)
    return met


def example_4_4(count: int, figure: str | None) -> bool:
    rows, ratios, met = [], [], True
    for place, row in enumerate(TABLE_4):
        seeds = range(place * count, (place + 1) * count)
        tensors = (symeig.random_tensor(*row.shape, seed=seed, distribution="uniform") for seed in seeds)
        trials = [run_trial(tensor, [STANDARD, row.weights], turn) for turn, tensor in enumerate(tensors)]
        counts = [trial.values for trial in trials]
        residual = fmean(residual for trial in trials for residual in trial.residuals)
        met &= all(trial.agrees for trial in trials) and residual <= row.residual
        ratios.append(time_ratio(trials, 1))
        rows.append(
            [
                "{}x{}".format(*row.shape),
                *row.weights,
                f"{fmean(counts):.1f} +- {margin(counts):.1f} ({row.values})",
                *(f"{fmean(trial.seconds[k] for trial in trials):.3f}" for k in (0, 1)),
                "{:.2f} +- {:.2f} ({})".format(*ratios[-1], row.ratio),
                f"{residual:.2e} ({row.residual:.2e})",
            ]
        )
    header = ["shape", "alpha", "beta", "NE (paper)", "CPU Z", "CPU B", "Ratio (paper)", "Res (paper)"]
    report(f"Example 4.4, {count} tensors of each shape", header, rows, met)
    if figure:
        draw(ratios, count).savefig(figure, dpi=120)
    return met


def report(title: str, header: list[str], rows: list[list[str]], met: bool) -> None:
    verdict = "ok" if met else "MISS: a result is unproved, differs from the direct one, or is less accurate"
    print(Table(header, rows, f"{title}: {verdict}").text(), end="\n\n", flush=True)


def draw(ratios: Sequence[tuple[float, float]], count: int) -> Any:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.8), layout="constrained")
    ax = figure.subplots()
    shapes = ["{} x {}".format(*row.shape) for row in TABLE_4]
    means, margins = zip(*ratios)
    ax.axhline(1, color="0.5", linestyle="--", linewidth=1)
    ax.errorbar(shapes, means, margins, fmt="o", capsize=4, label=f"symeig: {count} tensors, 95% interval")
    ax.plot(shapes, [row.ratio for row in TABLE_4], "s", fillstyle="none", label="the paper's Table 4")
    ax.set(xlabel="shape", ylabel="mean CPU time, Z over B", yscale="log")
    ticks = [0.8, 0.9, 1, 1.2, 1.5, 2, 3]
    ax.set_yticks(ticks, map(str, ticks))
    ax.minorticks_off()
    ax.legend()
    return figure


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--repeats", type=int, default=10, help="timings of each row of Example 4.3")
    parser.add_argument("--trials", type=int, default=50, help="tensors of each shape in Example 4.4")
    parser.add_argument("--figure", metavar="OUT", help="draw Figure 1 (needs Matplotlib)")
    arguments = parser.parse_args()
    if min(arguments.repeats, arguments.trials) < 2:
        parser.error("an interval needs two repeats and two trials at least")
    print(hardware(), end="\n\n", flush=True)
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    symeig.solve(symeig.example("example-4.1"), method="lifted")  # imports and caches are not timed
    met = [example_4_3(arguments.repeats), example_4_4(arguments.trials, arguments.figure)]
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
