"""The modules of earlier releases, under their old names, so that programs and pickles keep working."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType

# Each module that held a public name, or a class that pickles name, and where its contents are now.
MOVED = {
    "algebraic": "arithmetic.algebraic",
    "certificate": "certificates.checker",
    "certificate.checker": "certificates.checker.spectrum_claims",
    "certificate.document": "certificates.checker.schema",
    "certificate.exact": "certificates.checker.substitution",
    "certificate.krawczyk": "certificates.checker.simple_solutions",
    "certificate.numerals": "certificates.checker.strict_numbers",
    "certificate.problem": "certificates.checker.problem",
    "certificate.verification": "certificates.checker.verification",
    "certification": "certificates",
    "certification.files": "certificates.files",
    "certification.writer": "certificates.writer",
    "characteristic": "solver.charpoly",
    "eigenpair": "results.eigenpair",
    "elimination": "solver.elimination",
    "elimination.export": "solver.elimination.export",
    "elimination.steps": "solver.elimination.steps",
    "exact_pair": "results.exact_pair",
    "examples": "tensors.examples",
    "lifting": "tensors.lifting",
    "modes": "tensors.modes",
    "polynomials": "arithmetic.polynomials",
    "solver": "solver.interface",
    "spectrum": "results.spectrum",
    "symmetric": "tensors.symmetric",
    "tensor": "tensors.tensor",
    "theory": "proofs",
    "theory.auditor": "audits.auditor",
    "theory.bounds": "perturbation.result",
    "theory.findings": "audits.findings",
    "theory.perturbation": "perturbation.inequalities",
    "theory.proof": "proofs.proof",
    "theory.prover": "proofs.prover",
}
# Private modules whose classes were inside pickled results. Their state has no meaning today.
_RETIRED = ("algebra", "numeric", "elimination.", "theory.")


def forwarder(old: str) -> Callable[[str], object]:
    """The ``__getattr__`` of a module that has the old name."""

    def attribute(name: str) -> object:
        if f"{old}.{name}" in MOVED:
            return import_module(f"symeig.{old}.{name}")
        if name.startswith("__") and name != "__all__":
            raise AttributeError(f"module 'symeig.{old}' has no attribute {name!r}")
        module = import_module(f"symeig.{MOVED[old]}")
        return [key for key in vars(module) if key[0] != "_"] if name == "__all__" else getattr(module, name)

    return attribute


class _Finder:
    """Comes last among Python's finders, so it sees only the names that no file has."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, old = name.partition(".")
        if package == "symeig" and old in MOVED:
            return ModuleSpec(name, self, is_package=True)  # type: ignore[arg-type]
        if package == "symeig" and old.startswith(_RETIRED):
            raise ModuleNotFoundError(
                f"{name} was private to an earlier release of symeig, so a result pickled by that release "
                "cannot be loaded: compute it again. Pickled tensors, JSON and certificates do load",
                name=name,
            )
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = forwarder(module.__name__.partition(".")[2])


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.append(_Finder())  # type: ignore[arg-type]
