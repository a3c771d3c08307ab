"""What a user may say about how to read a file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symeig.errors import InputError, quoted
from symeig.limits import MAX_DIMENSION, MAX_EXPONENT, MAX_ORDER, check_shape, whole_number

CHOICES = {
    "order": ("xyxy", "xxyy", "symmetric", "stiffness", "general"),
    "notation": ("voigt", "mandel"),
    "decimal_mark": ("point", "comma"),
}
EXAMPLE = "example:"  # before the name of a built-in tensor, in place of a path
WARNING = "warning: "  # opens a note on a reading that changes the answer by itself


@dataclass(frozen=True)
class Typed:
    """Text that stands in place of a file. Messages call it by `label`."""

    text: str
    label: str = "--text"

    def __str__(self) -> str:
        return self.label


@dataclass(frozen=True)
class Options:
    """The arguments of `load`. None leaves the matter to the file."""

    block: int | str | None = None
    notation: str | None = None
    compliance: bool | None = None
    order: str | None = None
    shape: Sequence[int] | None = None
    symmetrize: bool = False
    decimals: int | None = None
    decimal_mark: str | None = None
    values: Mapping[Any, object] | None = None
    components: str | None = None
    factor: object = None
    unit: str | None = None
    file_name: str = ""  # which may itself say what the file holds
    material: str | None = None  # the name of what the file holds, where it gives no other
    elastic: bool = False  # the caller expects a stiffness, which settles what four indices mean
    general: bool = False  # the caller asks for eigenpairs that need no symmetry

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}")
        if self.decimals is not None:
            whole_number(self.decimals, "the number of decimals", 0, MAX_EXPONENT)
        if self.shape is not None:
            object.__setattr__(self, "shape", _checked_shape(self.shape))
        for name in ("components", "unit"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"{name} must be a text, not {quoted(value)}")
        if not isinstance(self.values, Mapping | None):
            raise InputError(f"values must map parameters to numbers, not be {quoted(self.values)}")

    def allow(self, what: str, *names: str) -> None:
        """Refuse a request that reading `what` would pass over in silence."""
        requests = {
            "notation": self.notation == "mandel",
            "compliance": self.compliance,
            "order": self.order in ("xxyy", "symmetric", "general"),
            **{name: getattr(self, name) is not None for name in ("shape", "components", "factor")},
        }
        for name, made in requests.items():
            if made and name not in names:
                raise InputError(f"--{name} does not apply to {what}")


def _checked_shape(shape: object) -> tuple[int, ...]:
    """(m, n), or for a tensor with equal sides its dimension, once or for each index."""
    if not isinstance(shape, tuple | list) or len(shape) == 2 or not 0 < len(shape) <= MAX_ORDER:
        return check_shape(shape)
    sizes = tuple(whole_number(size, "a dimension of the shape", 1, MAX_DIMENSION) for size in shape)
    if len(set(sizes)) == 1:
        return sizes
    return check_shape(sizes[:2] if sizes[:2] == sizes[2:] else sizes)
