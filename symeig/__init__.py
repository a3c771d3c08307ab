"""All real M-eigenpairs of a fourth-order partially symmetric tensor, with proof.

The names in ``__all__`` are the public interface. Each is imported on first use, so that the
command line starts without NumPy or SymPy.
"""

from importlib import import_module
from typing import Any

from symeig import released

__version__ = "0.1.0"

_HOMES = {
    "RealAlgebraic": "arithmetic.algebraic",
    "audit": "audits.auditor",
    "Audit": "audits.findings",
    "Finding": "audits.findings",
    "Verification": "certificates.checker.verification",
    "Certificate": "certificates.files",
    "verify": "certificates.files",
    "certify": "certificates.writer",
    "ellipticity_batch": "elasticity.batch",
    "Stiffness": "elasticity.stiffness",
    "Robustness": "elasticity.uncertainty",
    "Verdict": "elasticity.verdict",
    "ellipticity": "elasticity.verdict",
    "Witness": "elasticity.witness",
    "IncompleteError": "errors",
    "InputError": "errors",
    "LimitError": "errors",
    "SymeigError": "errors",
    "load": "formats.loading",
    "loads": "formats.loading",
    "save": "formats.tensor_file",
    "perturb": "perturbation.inequalities",
    "Bound": "perturbation.result",
    "Perturbation": "perturbation.result",
    "Proof": "proofs.proof",
    "Proofs": "proofs.proof",
    "prove": "proofs.prover",
    "region": "regions.interface",
    "End": "regions.result",
    "Region": "regions.result",
    "plot": "report.plots",
    "Eigenpair": "results.eigenpair",
    "ExactPair": "results.exact_pair",
    "NonrealPair": "results.nonreal",
    "Eigenvalue": "results.spectrum",
    "Spectrum": "results.spectrum",
    "CharacteristicPolynomial": "solver.charpoly",
    "charpoly": "solver.charpoly",
    "export_system": "solver.elimination.export",
    "Elimination": "solver.elimination.steps",
    "eliminate": "solver.elimination.steps",
    "Extreme": "solver.extreme",
    "Extremes": "solver.extremes",
    "extremes": "solver.extremes",
    "solve": "solver.interface",
    "example": "tensors.examples",
    "random_tensor": "tensors.examples",
    "GeneralTensor": "tensors.general",
    "Lift": "tensors.lifting",
    "lift": "tensors.lifting",
    "is_mode_eigenpair": "tensors.modes",
    "mode_product": "tensors.modes",
    "mode_system": "tensors.modes",
    "SymmetricTensor": "tensors.symmetric",
    "Tensor": "tensors.tensor",
}

__all__ = sorted(_HOMES)

released.install()


def __getattr__(name: str) -> Any:
    if name in released.MOVED:
        return import_module(f"symeig.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module 'symeig' has no attribute {name!r}")
    return getattr(import_module(f"symeig.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
