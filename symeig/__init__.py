"""All real M-eigenpairs of a fourth-order partially symmetric tensor, with proof.

The names in ``__all__`` are the public interface. Each is imported on first use, so that the
command line starts without NumPy or SymPy.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "Eigenpair": "eigenpair",
    "Eigenvalue": "spectrum",
    "IncompleteError": "errors",
    "InputError": "errors",
    "LimitError": "errors",
    "RealAlgebraic": "algebraic",
    "Spectrum": "spectrum",
    "SymeigError": "errors",
    "SymmetricTensor": "symmetric",
    "Tensor": "tensor",
    "example": "examples",
    "random_tensor": "examples",
    "plot": "report.plots",
    "Lift": "lifting",
    "is_mode_eigenpair": "modes",
    "lift": "lifting",
    "mode_product": "modes",
    "mode_system": "modes",
    "Audit": "theory.findings",
    "Perturbation": "theory.bounds",
    "Proof": "theory.proof",
    "Proofs": "theory.proof",
    "audit": "theory.auditor",
    "perturb": "theory.perturbation",
    "prove": "theory.prover",
    "solve": "solver",
    "CharacteristicPolynomial": "characteristic",
    "Elimination": "elimination.steps",
    "charpoly": "characteristic",
    "eliminate": "elimination.steps",
    "export_system": "elimination.export",
    "Stiffness": "elasticity.stiffness",
    "Verdict": "elasticity.verdict",
    "ellipticity": "elasticity.verdict",
    "ellipticity_batch": "elasticity.batch",
    "Certificate": "certification.files",
    "Verification": "certificate.verification",
    "certify": "certification.writer",
    "verify": "certification.files",
    "load": "formats.loading",
    "save": "formats.tensor_file",
}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'symeig' has no attribute {name!r}")
    return getattr(import_module(f"symeig.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
