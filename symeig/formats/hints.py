"""What a user may say about how to read a file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from symeig.errors import InputError, quoted
from symeig.limits import MAX_EXPONENT, check_shape, whole_number

CHOICES = {
    "order": ("xyxy", "xxyy", "symmetric", "stiffness"),
    "notation": ("voigt", "mandel"),
    "decimal_mark": ("point", "comma"),
}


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
    elastic: bool = False  # the caller expects a stiffness, which settles what four indices mean

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {quoted(value)}")
        if self.decimals is not None:
            whole_number(self.decimals, "the number of decimals", 0, MAX_EXPONENT)
        if self.shape is not None:
            check_shape(self.shape)
        if not isinstance(self.values, Mapping | None):
            raise InputError(f"values must map parameters to numbers, not be {quoted(self.values)}")

    def allow(self, what: str, *names: str) -> None:
        """Refuse a request that reading `what` would pass over in silence."""
        requests = {
            "notation": self.notation == "mandel",
            "compliance": self.compliance,
            "order": self.order in ("xxyy", "symmetric"),
            "shape": self.shape is not None,
        }
        for name, made in requests.items():
            if made and name not in names:
                raise InputError(f"--{name} does not apply to {what}")
