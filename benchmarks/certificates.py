"""The time that `verify` takes to check the claim `values`, beside msolve's time for a dense 3x3 (a unit).

    python benchmarks/certificates.py [--cases FOLDER] [--only TEXT] [--sparse 12] [--crystals 1] [--verbose]

The cases are the tensor files of a folder, up to 3x3 and 2x4, and then seeded sparse tensors and turned
crystals. Each certificate must be refuted once a value is taken out: every value in turn with `--every`,
else one. The exit code is 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import json
import sys
import time
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from random import Random
from statistics import median

from crystals import CLASSES, crystal
from hard import sparse_tensor
from peers import dense_tensor, hardware, time_msolve

import symeig
from symeig import Certificate, Tensor

MEDIAN_UNITS = 30


def stored(folder: Path) -> Iterator[tuple[str, Tensor]]:
    for path in sorted(folder.glob("*.json")):
        tensor = symeig.load(path)
        short, long = sorted(tensor.shape)
        if long <= 3 or (short <= 2 and long == 4):
            yield path.stem, tensor


def seeded(sparse: int, crystals: int) -> Iterator[tuple[str, Tensor]]:
    for seed in range(sparse):
        yield f"sparse {seed}", sparse_tensor(seed)
    for name, seed in product(CLASSES, range(crystals)):
        yield f"{name} {seed}, turned", crystal(name, seed, turned=True)


def survivors(certificate: Certificate, every: bool) -> list[int]:
    """The values, counted from 1, without which the certificate is not refuted."""
    document = certificate.document()
    values = document["eigenvalues"]
    places = range(len(values)) if every else [Random(len(values)).randrange(len(values))]
    shorter = {k: json.dumps(document | {"eigenvalues": values[:k] + values[k + 1 :]}) for k in places}
    return [k + 1 for k, text in shorter.items() if symeig.verify(Certificate(text)).verdict != "refuted"]


def measure(title: str, cases: list[tuple[str, Tensor]], unit: float, options: argparse.Namespace) -> bool:
    """Prints the figures of some cases, and says whether they meet the targets."""
    times, by_pencil, faults = [], [], 0
    for name, tensor in cases:
        certificate = symeig.certify(symeig.solve(tensor))
        started = time.perf_counter()
        result = symeig.verify(certificate)
        units = (time.perf_counter() - started) / unit
        times.append((units, name))
        by_pencil += [units] * ("pencil" in certificate.document())
        if not any(claim[:2] == ("values", "checked") for claim in result.claims):
            print(f"FAULT in {name}: values is not checked", flush=True)
            faults += 1
        if kept := survivors(certificate, options.every):
            print(f"FAULT in {name}: not refuted without the values {kept}", flush=True)
            faults += 1
        if options.verbose:
            print(f"{name}: {units:.2f} units, {result.verdict}", flush=True)
    middle, (worst, name) = median(units for units, _ in times), max(times)
    print(f"{title}: {len(cases)} tensors, {faults} faults (target 0)")
    print(f"  median: {middle:.2f} units (target {MEDIAN_UNITS}); worst: {worst:.1f} units, {name}")
    if by_pencil:
        print(
            f"  median of the {len(by_pencil)} that need a pencil: {median(by_pencil):.2f} units", flush=True
        )
    return middle <= MEDIAN_UNITS and not faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--cases", type=Path, default=Path(__file__).parents[1] / "tests" / "cases")
    parser.add_argument("--only", default="", metavar="TEXT", help="the cases whose names hold this text")
    parser.add_argument("--sparse", type=int, default=12, help="how many sparse tensors")
    parser.add_argument("--crystals", type=int, default=1, help="how many of each class")
    parser.add_argument("--every", action="store_true", help="take out each value in turn")
    parser.add_argument("--verbose", action="store_true", help="print each time")
    options = parser.parse_args()
    print(hardware(), flush=True)
    unit = median(time_msolve(dense_tensor(3, 3, seed)).seconds for seed in range(7))
    print(f"msolve, one dense 3x3: {unit:.3f} s")
    met = True
    for title, cases in (
        ("stored", stored(options.cases)),
        ("seeded", seeded(options.sparse, options.crystals)),
    ):
        if chosen := [case for case in cases if options.only in case[0]]:
            met &= measure(title, chosen, unit, options)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
