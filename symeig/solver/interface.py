"""`solve`: its arguments, its time limit, the exact values and the nonreal solutions."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any

from symeig.errors import InputError, LimitError, quoted
from symeig.limits import whole_number
from symeig.results.spectrum import Eigenvalue, Spectrum
from symeig.solver.enclosures.solution import Solution
from symeig.solver.homotopy.search import Observer
from symeig.solver.routes import METHODS, check_no_parameters, partial_spectrum, solvable, spectrum_by
from symeig.solver.system import System
from symeig.tensors.general import KINDS, GeneralTensor, of_array, of_kind
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

Solvable = Tensor | SymmetricTensor | GeneralTensor


def solve(
    tensor: Any,
    *,
    mode: int | None = None,
    kind: str | None = None,
    complex: bool = False,
    method: str = "auto",
    exact: bool = False,
    timeout: float | None = None,
    alpha: Any = None,
    beta: Any = None,
    progress: Callable[[int, int], None] | None = None,
) -> Spectrum:
    """All real eigenpairs of a tensor, with a proof that none is missing.

    Parameters
    ----------
    tensor : Tensor, SymmetricTensor, GeneralTensor or array_like
        An array is m x n x m x n and partially symmetric. With `mode` or `kind` it has equal sides, and is
        either symmetric or far from it.
    mode : int, optional
        The index that is left free in ``A x^(p-1)``, from 1, which is the default. It matters only
        without symmetry.
    kind : {"Z", "H"}, optional
        Take the identity matrix or the identity tensor in place of the tensor's own B.
    complex : bool, optional
        Also list the nonreal solutions, in ``nonreal``.
    method : str, optional
        ``"homotopy"`` for regular tensors of any shape; ``"resultant"`` for any rational tensor with a side
        of 3 or less; ``"groebner"`` and ``"lifted"``, which solve the lifted system; or ``"auto"``, which
        takes the fastest that will do.
    exact : bool, optional
        Compute the minimal polynomials now, within the time limit, rather than on first use.
    timeout : float, optional
        Seconds after which the result is ``incomplete``, with what is proved so far.
    alpha, beta : optional
        The parameters of the lift, for the two methods that use it.
    progress : callable, optional
        Called with the number of solutions found and the number expected.

    Returns
    -------
    Spectrum

    Raises
    ------
    InputError
        If an entry holds a parameter, or an option does not fit the tensor.
    LimitError
        If the tensor is past a stated limit, or past the reach of `method`.

    Examples
    --------
    >>> import symeig
    >>> spectrum = symeig.solve(symeig.example("example-4.1"))
    >>> spectrum.guarantee, len(spectrum), len(spectrum.pairs)
    ('proved', 6, 8)
    >>> spectrum.greatest.value.to_sympy()
    16*sqrt(2)/3 + 23/3
    >>> symeig.solve(symeig.SymmetricTensor(4, 2, {(1, 1, 1, 1): 2, (2, 2, 2, 2): 3}), kind="H").to_sympy()
    [2, 3]
    """
    job = _Job(*_posed(tensor, mode, kind), complex, method, exact, alpha, beta)
    if method not in METHODS:
        raise InputError(f"the method must be one of {', '.join(METHODS)}, not {quoted(method)}")
    if timeout is None:
        return _with_ends(job.run(progress and (lambda done, total, _: progress(done, total))))
    if isinstance(timeout, bool) or not isinstance(timeout, Real) or not 0 < float(timeout) < math.inf:
        raise InputError(f"the timeout must be a positive number of seconds, not {quoted(timeout)}")
    return _with_ends(_within(job, float(timeout), progress))


def _with_ends(spectrum: Spectrum) -> Spectrum:
    """An incomplete M-spectrum can still give the ends that bounds prove, when it is asked for them."""
    if spectrum.undecided and isinstance(spectrum.tensor, Tensor):
        return replace(spectrum, _ends=_Ends(spectrum.tensor))
    return spectrum


@dataclass(frozen=True)
class _Ends:
    tensor: Tensor
    known: dict[str, Eigenvalue] = field(default_factory=dict)

    def __call__(self, end: str) -> Eigenvalue:
        from symeig.solver.extremes import proved_end

        if end not in self.known:
            self.known[end] = proved_end(self.tensor, end)
        return self.known[end]


def _posed(tensor: Any, mode: int | None, kind: str | None) -> tuple[Solvable, int]:
    """The tensor with the B that is asked for, and the mode."""
    if kind is not None and not (isinstance(kind, str) and kind in KINDS):
        raise InputError(f"the kind must be Z or H, not {quoted(kind)}")
    if mode is None and kind is None and not isinstance(tensor, GeneralTensor):
        return solvable(tensor), 1
    if isinstance(tensor, Tensor):
        if kind is None or len(set(tensor.shape)) > 1:
            raise InputError(
                "M-eigenpairs have no mode and no kind; a tensor with four equal sides has Z- and "
                "H-eigenpairs too, for which the kind must be named"
            )
    elif not isinstance(tensor, SymmetricTensor | GeneralTensor):
        tensor = of_array(tensor)
    if isinstance(tensor, SymmetricTensor) and kind != "H":
        if kind:
            tensor = SymmetricTensor(tensor.order, tensor.dimension, tensor.entries, notes=tensor.notes)
    elif kind:
        tensor = of_kind(tensor, kind)
    check_no_parameters(tensor)
    name = f"the mode of a tensor of order {tensor.order}"
    return tensor, 1 if mode is None else whole_number(mode, name, 1, tensor.order)


@dataclass(frozen=True)
class _Job:
    tensor: Solvable
    mode: int
    complex: bool
    method: str
    exact: bool
    alpha: Any
    beta: Any

    def run(self, observer: Observer | None, draft: Callable[[Spectrum], None] | None = None) -> Spectrum:
        """`draft` is given the real spectrum, where more work follows."""
        if isinstance(self.tensor, GeneralTensor):
            from symeig.solver.general.route import mode_spectrum

            spectrum = mode_spectrum(self.tensor, self.mode, self.method, observer)
        else:
            spectrum = spectrum_by(self.method, self.tensor, observer, self.alpha, self.beta)
        is_exact = self.exact and not spectrum.undecided
        if draft and (is_exact or self.complex):
            draft(spectrum)
        try:
            for eigenvalue in spectrum if is_exact else ():
                _ = eigenvalue.value.minimal_polynomial
        except LimitError as error:
            raise LimitError(f"{error}; without the exact values the spectrum is within reach") from None
        if not self.complex:
            return spectrum
        from symeig.solver.general.nonreal import with_nonreal

        return with_nonreal(spectrum)

    def unfinished(self, real: list[Solution], cause: str) -> Spectrum:
        """What some proved real solutions give."""
        if not isinstance(self.tensor, GeneralTensor):
            return partial_spectrum(self.tensor, self.method, real, cause)
        from symeig.solver.general.pairs import simple_pairs

        spectrum = partial_spectrum(
            self.tensor,
            self.method,
            real,
            cause,
            system=System.of(self.tensor, self.mode),
            pairs_of=lambda solution, orbit: simple_pairs([solution], orbit)[0],
        )
        return replace(spectrum, mode=self.mode)

    def __call__(self, send: Callable[[Any], None]) -> Spectrum:
        """Run in a child process, which reports what would be lost if it were stopped."""
        return self.run(lambda done, total, new: send((done, total, [s for s in new if s.is_real])), send)


def _within(job: _Job, seconds: float, progress: Callable[[int, int], None] | None) -> Spectrum:
    from symeig.processes.supervisor import OutOfTime, supervise

    real: list[Solution] = []
    whole: list[Spectrum] = []

    def receive(message: Any) -> None:
        if isinstance(message, Spectrum):
            whole.append(message)
            return
        real.extend(message[2])
        if progress:
            progress(*message[:2])

    try:
        return supervise(job, seconds, receive)
    except OutOfTime as stop:
        if not whole:
            return job.unfinished(real, str(stop))
        wanted = ["the exact values"] * job.exact + ["the nonreal solutions"] * job.complex
        rest = whole[0].undecided
        reason = f"{stop} before {' and '.join(wanted)}" + "; the list itself is proved" * (not rest)
        return replace(whole[0], undecided=(*rest, reason))
