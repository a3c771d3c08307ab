"""The package's own errors."""


class SymeigError(Exception):
    """Base of every error that symeig raises on purpose."""


class InputError(SymeigError, ValueError):
    """The input is malformed or ambiguous. The message names the cause, the place and the remedy."""


class LimitError(InputError):
    """The input is past a stated limit, or past the reach of the chosen method."""


class IncompleteError(SymeigError):
    """An answer was asked for that needs a proof, and a limit was reached before one was found."""


def quoted(value: object, length: int = 40) -> str:
    """A short one-line rendering of a user's value, for a message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print very long integers
        return "a very long number"
    return text if len(text) <= length else text[: length - 3] + "..."
