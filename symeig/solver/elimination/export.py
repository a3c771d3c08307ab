"""The defining equations as input for other programs."""

from __future__ import annotations

from typing import Any

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from symeig.errors import InputError, quoted
from symeig.solver.elimination.forms import Form, as_tensor, require_rational
from symeig.tensors.tensor import Tensor


def export_system(tensor: Any, program: str) -> str:
    """The equations of a rational tensor, as an input file for ``msolve``, ``singular`` or ``phcpack``.

    They are A.yxy = lam x, Axyx. = lam y, x.x = 1 and y.y = 1, with integer coefficients, so each
    eigenpair is four solutions. PHCpack needs as many unknowns as equations: there the second ``lam``
    is ``lam2``, and the equations make the two equal.

    Parameters
    ----------
    tensor : Tensor or array_like
        A partially symmetric tensor with rational entries.
    program : {"msolve", "singular", "phcpack"}
        Whose syntax to write.

    Returns
    -------
    str
        The text of the file.

    Raises
    ------
    InputError
        If the program is unknown, or an entry holds a parameter.
    LimitError
        If an entry is irrational.

    Examples
    --------
    >>> print(export_system(Tensor((1, 1), {(1, 1, 1, 1): "2/3"}), "msolve"))
    x1,y1,lam
    0
    2*x1*y1^2-3*x1*lam,
    2*x1^2*y1-3*y1*lam,
    x1^2-1,
    y1^2-1
    """
    if not isinstance(program, str) or program not in _WRITERS:
        raise InputError(f"the program must be one of {', '.join(_WRITERS)}, not {quoted(program)}")
    tensor = as_tensor(tensor)
    require_rational(tensor, "a system for another program")
    equations = _equations(tensor, ["lam", "lam2"] if program == "phcpack" else ["lam"])
    return _WRITERS[program](
        list(equations[0].context().names()), [str(e).replace(" ", "") for e in equations]
    )


def _equations(tensor: Tensor, multipliers: list[str]) -> list[fmpz_mpoly]:
    (m, n), form = tensor.shape, Form.of(tensor)
    names = [f"x{i + 1}" for i in range(m)] + [f"y{j + 1}" for j in range(n)]
    context = fmpz_mpoly_ctx.get((*names, *multipliers), "lex")
    variables = context.gens()
    x, y, values = variables[:m], variables[m : m + n], variables[m + n :]
    scaled = form.polynomial.compose(*(y + x if m < n else x + y), context.constant(0), ctx=context)
    rows = [
        scaled.derivative(str(v)) * form.scale.q - 2 * form.scale.p * value * v
        for block, value in ((x, values[0]), (y, values[-1]))
        for v in block
    ]
    return [row / row.content() for row in rows] + [sum(v**2 for v in block) - 1 for block in (x, y)]


def _msolve(names: list[str], equations: list[str]) -> str:
    return "\n".join([",".join(names), "0", ",\n".join(equations)]) + "\n"


def _singular(names: list[str], equations: list[str]) -> str:
    lines = [
        f"ring r = 0, ({','.join(names)}), dp;",
        "ideal equations =\n" + ",\n".join(equations) + ";",
        "option(redSB);",
        "ideal basis = std(equations);",
        'print("dimension"); dim(basis);',
        'print("solutions, or -1 if infinitely many"); vdim(basis);',
        'print("eliminant");',
        "if (dim(basis) == 0) { ideal each = finduni(basis); each[nvars(r)]; }",
        f"else {{ eliminate(basis, {'*'.join(names[:-1])})[1]; }}",
        "quit;",
    ]
    return "\n".join(lines) + "\n"


def _phcpack(names: list[str], equations: list[str]) -> str:
    return f"{len(names)}\n" + "".join(f"{equation};\n" for equation in equations)


_WRITERS = {"msolve": _msolve, "singular": _singular, "phcpack": _phcpack}
