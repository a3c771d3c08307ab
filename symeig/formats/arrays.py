"""What an array of numbers holds, to judge by its shape and its symmetries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np

from symeig.arithmetic.scalars import exact
from symeig.errors import InputError, LimitError
from symeig.formats import statements
from symeig.formats.blocks import AnyTensor, Block, Rank, check_stack, remade
from symeig.formats.hints import WARNING, Options
from symeig.formats.meaning import Context, Meaning, leans_to_compliance
from symeig.formats.stiffnesses import stiffness
from symeig.tensors.general import GeneralTensor, is_almost_symmetric
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

MAX_ENTRIES = 2**20  # of one dense tensor

MATRICES = ((6, 6), (3, 3))
TANGENTS = ((3, 3, 3, 3), (2, 2, 2, 2))
_PARTIAL = (2, 1, 0, 3), (0, 3, 2, 1)
# These only guide the choice of a reading; the constructors then check the symmetry exactly.
_NOISE = 1e-6
_SLIGHT = 0.05
_AS_IT_STANDS = "To take it as it stands, with no symmetry, say --order general."


def check_size(entries: int) -> None:
    """Refuse a dense array that is past the limit."""
    if entries > MAX_ENTRIES:
        raise LimitError(f"the array has {entries} entries; the limit is {MAX_ENTRIES}")


def is_stack(array: np.ndarray, options: Options) -> bool:
    """Whether the first index counts tensors."""
    if options.order in ("symmetric", "general") or (array.shape[1:] not in MATRICES and array.ndim != 5):
        return False
    if len(set(array.shape)) > 1 or options.elastic or options.block is not None:
        return True
    swap = [(0, 2, 1)] if array.ndim == 3 else [(0, 3, 4, 1, 2)]
    return not options.general and not _is_fully_symmetric(array) and _keeps(array, *swap, within=_SLIGHT)


def stack_first(array: np.ndarray, is_matlab: bool) -> np.ndarray:
    """With the index that counts tensors in front. Where either end may be that, MATLAB's is the last."""

    def is_item(shape: tuple[int, ...]) -> bool:
        return shape in MATRICES or (len(shape) == 4 and shape[:2] == shape[2:])

    is_last = is_item(array.shape[:-1]) and (is_matlab or not is_item(array.shape[1:]))
    return np.moveaxis(array, -1, 0) if is_last else array


def unflattened(array: np.ndarray) -> tuple[np.ndarray, list[str]]:
    """6x6 matrices that were written as lists of 36, under one another or side by side, and a note."""
    readings: dict[str, np.ndarray] = {}
    if array.size == 36 and max(array.shape) == 36 and array.ndim < 3:
        readings["took 36 numbers as six rows of six"] = array.reshape(6, 6)
    elif array.ndim == 2 and array.size > 36:
        rows, columns = array.shape
        if columns == 36:
            readings["took each row of 36 numbers as a matrix"] = array.reshape(-1, 6, 6)
        if columns == 6 and rows % 6 == 0:
            readings["took each six rows as a matrix"] = array.reshape(-1, 6, 6)
        if rows == 6 and columns % 6 == 0:
            readings["took each six columns as a matrix"] = array.reshape(6, -1, 6).swapaxes(0, 1)
    # A table of strains has such a shape too, so most of the matrices must be symmetric.
    fitting = [
        (matrices, [note])
        for note, matrices in readings.items()
        if np.mean(
            [_keeps(one, (1, 0), within=_SLIGHT) and one.any() for one in matrices.reshape(-1, 6, 6)[:20]]
        )
        >= 0.5
    ]
    return fitting[0] if len(fitting) == 1 else (array, [])


def blocks_of(
    array: np.ndarray,
    name: str,
    options: Options,
    steps: Sequence[str] = (),
    *,
    context: Context | None = None,
    is_matlab: bool = False,
) -> list[Block]:
    """The block that an array is, or the blocks of a stack. `name` may be empty."""
    context = context or Context([name])
    array, shaping = unflattened(array) if options.order != "general" else (array, [])

    def build(item: np.ndarray, notes: list[str]) -> AnyTensor:
        return from_array(item, context, options, [*notes, *steps, *shaping])

    stack = array if shaping else stack_first(array, is_matlab)
    if not is_stack(stack, replace(options, elastic=True) if shaping else options):
        rank = _rank(array.shape, context, options) if name else Rank.BEST
        return [Block(name or "the array", partial(build, array), rank, name=context.name)]
    if not stack.size:
        raise InputError(f"the array of shape {stack.shape} is empty")
    check_stack(len(stack))
    rank = _rank(stack.shape[1:], context, options)
    return [Block(f"{name or 'item'} {k}", partial(build, item), rank) for k, item in enumerate(stack, 1)]


def _rank(shape: tuple[int, ...], context: Context, options: Options) -> Rank:
    """Beside a larger array, a 3x3 one is a cell or a rotation rather than a sheet."""
    if len(shape) == 2 and shape[0] == shape[1] > 1 and (options.general or options.order == "general"):
        return Rank.THIRD
    if len(shape) < 3 and (
        shape not in MATRICES or statements.says_other_property(context.own[-1:], shape[0])
    ):
        return Rank.ON_REQUEST
    if shape == (3, 3):
        return Rank.THIRD
    return Rank.BEST if leans_to_compliance(context) == bool(options.compliance) else Rank.SECOND


def from_array(array: np.ndarray, context: Context, options: Options, notes: list[str]) -> AnyTensor:
    """The stiffness or the tensor in an array."""
    check_size(array.size)
    is_cube = array.ndim > 1 and len(set(array.shape)) == 1
    if options.order == "general" or (is_cube and _is_general(array, options)):
        options.allow("a tensor without symmetry", "order")
        reading = f"read as it stands, with no symmetry, of order {array.ndim} and dimension {len(array)}"
        unasked = options.order is None and not options.general
        reading = f"{WARNING}{reading}; --symmetrize averages it instead" if unasked else reading
        return GeneralTensor.from_array(array, notes=[*notes, reading])
    if array.ndim < 3 or options.order == "stiffness" or _is_stiffness(array, context, options):
        return stiffness(array, Meaning(context, options), notes)
    options.allow("the array of a general tensor", "order")
    try:
        tensor, reading = _with_symmetry(array, options)
    except InputError as error:
        if is_cube and "lacks the symmetry" in str(error):
            raise InputError(f"{error} {_AS_IT_STANDS}") from None
        raise
    return remade(tensor, [*notes, reading, *tensor.notes])


def _with_symmetry(array: np.ndarray, options: Options) -> tuple[Tensor | SymmetricTensor, str]:
    is_whole = array.ndim == 4 and len(array) > 1 and _is_fully_symmetric(array)
    if (
        array.ndim != 4
        or options.order == "symmetric"
        or (is_whole and options.general and not options.order)
    ):
        whole = SymmetricTensor.from_array(array, symmetrize=options.symmetrize)
        return whole, f"read as fully symmetric, of order {whole.order} and dimension {whole.dimension}"
    order = options.order or "xyxy"
    tensor = Tensor.from_array(array, symmetrize=options.symmetrize, order=order)
    reading = "read as {}x{}, with indices in the order {}".format(*tensor.shape, order)
    return tensor, reading + "; for its Z-eigenpairs say --order symmetric" * is_whole


def _is_general(array: np.ndarray, options: Options) -> bool:
    """Whether an array with equal sides is far from any symmetry. With 2 or 4 indices, only if asked."""
    if options.order or options.symmetrize or options.elastic or options.compliance:
        return False
    if array.ndim == 2:
        return options.general and (_keeps(array, (1, 0)) or not is_almost_symmetric(array))
    if array.ndim == 4 and (not options.general or _is_almost_partial(array)):
        return False
    return not _is_fully_symmetric(array) and not is_almost_symmetric(array)


def _is_almost_partial(array: np.ndarray) -> bool:
    """Whether a_ijkl = a_kjil = a_ilkj holds but for rounding, or for a few slips."""
    values = _approximate(array)
    limit = _SLIGHT / 2 * abs(values).max()
    slips = np.logical_or(*(abs(values - values.transpose(axes)) > limit for axes in _PARTIAL))
    return bool(4 * (slips & (values != 0)).sum() <= (values != 0).sum())


def _is_stiffness(array: np.ndarray, context: Context, options: Options) -> bool:
    """Whether four indices are those of C_ijkl, where the user has not said."""
    if options.order or array.shape not in TANGENTS:
        return False
    if options.compliance or any(statements.statement(title).words == {True} for title in context.own):
        return True
    if _keeps(array, *_PARTIAL):
        return False
    if options.elastic:
        return True
    if options.symmetrize or options.general or not _keeps(array, (2, 3, 0, 1)):
        return False
    if _keeps(array, (1, 0, 2, 3)):
        raise InputError(
            "the array has two equally good readings: as a stiffness C_ijkl (--order stiffness), "
            "or with indices that run as x_i x_j y_k y_l (--order xxyy)"
        )
    return True


def _is_fully_symmetric(array: np.ndarray) -> bool:
    """A swap and a cycle generate every permutation."""
    axes = range(array.ndim)
    return len(set(array.shape)) == 1 and _keeps(array, (1, 0, *axes[2:]), (*axes[1:], 0))


def _approximate(array: np.ndarray) -> np.ndarray:
    """Floats that are in proportion to the entries. One with parameters gets a number that stands for it."""
    check_size(array.size)
    if array.dtype.kind != "c":
        try:
            if np.isfinite(floats := array.astype(float)).all() and floats.any():
                return floats / abs(floats).max()
        except (TypeError, ValueError, OverflowError):
            pass
    values = [exact(raw, f"entry {','.join(str(i + 1) for i in at)}") for at, raw in np.ndenumerate(array)]
    largest = max((abs(value) for value in values if isinstance(value, Fraction)), default=0) or 1
    codes: dict[object, int] = {}
    standing = [
        v / largest if isinstance(v, Fraction) else codes.setdefault(v, len(codes) + 2) for v in values
    ]
    return np.array(standing, dtype=float).reshape(array.shape)


def _keeps(array: np.ndarray, *permutations: Sequence[int], within: float = _NOISE) -> bool:
    """Whether permuting the indices leaves the array as it is, within a share of its largest entry."""
    values = _approximate(array)
    return all((abs(values - values.transpose(axes)) <= within).all() for axes in permutations)
