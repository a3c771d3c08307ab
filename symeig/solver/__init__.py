"""The engines, and the choice among them in `routes`."""

from symeig.released import forwarder

# This was the module of `solve`. Other names must fail at once, or importing a submodule would load it.
_forward = forwarder("solver")


def __getattr__(name: str) -> object:
    if name not in ("METHODS", "solve"):
        raise AttributeError(f"module 'symeig.solver' has no attribute {name!r}")
    return _forward(name)
