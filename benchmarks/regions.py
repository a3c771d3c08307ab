"""The cost of an exact region of a 3x3 family that is linear in t, beside msolve's for one dense 3x3.

    python benchmarks/regions.py --count 5

Each time covers the region, the critical vectors of its ends, and their 15 digits.
"""

from __future__ import annotations

import argparse
import resource
import statistics
import sys
import time
from collections.abc import Iterator
from random import Random

import sympy
from peers import dense_tensor, hardware, time_msolve

import symeig
from symeig.elasticity.crystals import CLASSES

CRYSTALS = "cubic", "hexagonal", "tetragonal", "trigonal", "orthorhombic", "monoclinic", "triclinic"
MOST_UNITS, MOST_MEGABYTES = 20, 1000


def families(count: int) -> Iterator[tuple[str, symeig.Tensor]]:
    """Dense pencils, and stable crystals whose constants all move. Each is positive at t = 0."""
    t = sympy.Symbol("t")
    for seed in range(count):
        start = dense_tensor(3, 3, 2 * seed) + 500 * symeig.Tensor.identity(3, 3)
        yield "dense", start + dense_tensor(3, 3, 2 * seed + 1) * t
        random = Random(seed)
        for name in CRYSTALS:
            keys = CLASSES[name][0][0]
            constants = {f"C{key}": _constant(key, random) + t * random.randint(-9, 9) for key in keys}
            yield name, getattr(symeig.Stiffness, name)(**constants)


def _constant(key: int, random: Random) -> int:
    i, j = divmod(key, 10)
    low, high = ((150, 250) if i == j else (40, 80)) if j <= 3 else (40, 90) if i == j else (-10, 10)
    return random.randint(low, high)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--count", type=int, default=5, help="families of each kind (default: 5)")
    parser.add_argument("--cpu", action="store_true", help="take processor time, for a busy machine")
    arguments = parser.parse_args()
    clock = time.process_time if arguments.cpu else time.perf_counter

    print(hardware())
    wall = statistics.median(time_msolve(dense_tensor(3, 3, seed)).seconds for seed in range(5))
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    unit = (children.ru_utime + children.ru_stime) / 5 if arguments.cpu else wall
    print(f"a unit, msolve on one dense 3x3: {unit:.3f} s")

    costs: dict[str, list[float]] = {}
    failures = 0
    for kind, tensor in families(arguments.count):
        started = clock()
        found = symeig.region(tensor)
        ends = found.document()["ends"]
        costs.setdefault(kind, []).append((clock() - started) / unit)
        exact = all(end.value is not None for end in found.ends) and all(end["x"] for end in ends)
        failures += not (exact and 0 in found)
    costs["all"] = [cost for some in costs.values() for cost in some]
    for kind, some in costs.items():
        median = statistics.median(some)
        print(f"{kind:<13} median {median:5.1f} units (aim: {MOST_UNITS} or less), worst {max(some):5.1f}")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    print(f"peak memory: {peak:.0f} MB (aim: under {MOST_MEGABYTES})")
    print(f"exact, with vectors: {len(costs['all']) - failures} of {len(costs['all'])}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
