# The lazy names of __init__.py, for type checkers and editors. A test keeps the two in step.

from symeig.algebraic import RealAlgebraic as RealAlgebraic
from symeig.certificate.verification import Verification as Verification
from symeig.certification.files import Certificate as Certificate
from symeig.certification.files import verify as verify
from symeig.certification.writer import certify as certify
from symeig.characteristic import CharacteristicPolynomial as CharacteristicPolynomial
from symeig.characteristic import charpoly as charpoly
from symeig.eigenpair import Eigenpair as Eigenpair
from symeig.elasticity.batch import ellipticity_batch as ellipticity_batch
from symeig.elasticity.stiffness import Stiffness as Stiffness
from symeig.elasticity.verdict import Verdict as Verdict
from symeig.elasticity.verdict import ellipticity as ellipticity
from symeig.elimination.export import export_system as export_system
from symeig.elimination.steps import Elimination as Elimination
from symeig.elimination.steps import eliminate as eliminate
from symeig.errors import IncompleteError as IncompleteError
from symeig.errors import InputError as InputError
from symeig.errors import LimitError as LimitError
from symeig.errors import SymeigError as SymeigError
from symeig.examples import example as example
from symeig.examples import random_tensor as random_tensor
from symeig.formats.loading import load as load
from symeig.formats.tensor_file import save as save
from symeig.lifting import Lift as Lift
from symeig.lifting import lift as lift
from symeig.modes import is_mode_eigenpair as is_mode_eigenpair
from symeig.modes import mode_product as mode_product
from symeig.modes import mode_system as mode_system
from symeig.report.plots import plot as plot
from symeig.solver import solve as solve
from symeig.spectrum import Eigenvalue as Eigenvalue
from symeig.spectrum import Spectrum as Spectrum
from symeig.symmetric import SymmetricTensor as SymmetricTensor
from symeig.tensor import Tensor as Tensor
from symeig.theory.auditor import audit as audit
from symeig.theory.bounds import Perturbation as Perturbation
from symeig.theory.findings import Audit as Audit
from symeig.theory.perturbation import perturb as perturb
from symeig.theory.proof import Proof as Proof
from symeig.theory.proof import Proofs as Proofs
from symeig.theory.prover import prove as prove

__version__: str
