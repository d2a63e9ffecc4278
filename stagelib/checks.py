"""Checks for the graded assignments, which accept any equivalent form of an answer.

Each raises `AssertionError` with the hint that it is given. None shows the right answer.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import sympy as sp

from .expressions import parse


def formula(answer: Any, names: str) -> sp.Expr:
    """Read an answer as an expression in the given names, whatever its symbols assume.

    Examples
    --------
    >>> formula(sp.Symbol("r", positive=True) / 2, "r K")
    r/2
    """
    if isinstance(answer, list | tuple | sp.MatrixBase) and len(answer) == 1:
        answer = answer[0]
    if isinstance(answer, sp.Equality):
        answer = answer.rhs
    try:
        return parse(answer, names.split(), "your answer")
    except ValueError as error:
        raise AssertionError(
            f"Give a SymPy expression in {', '.join(names.split())}. {error}"
        ) from None


def numbers(answer: Any) -> np.ndarray:
    """Read a number, or any collection of numbers, as a flat array."""
    if isinstance(answer, Mapping):
        answer = answer.values()
    if isinstance(answer, Iterable) and not isinstance(answer, str | np.ndarray | sp.MatrixBase):
        answer = list(answer)
    try:
        if answer is None or isinstance(answer, str):
            raise TypeError
        return np.real_if_close(np.array(answer, dtype=complex).ravel(), tol=1e6)
    except (TypeError, ValueError):
        raise AssertionError(f"Expected numbers, not {answer!r}. Is a 'return' missing?") from None


def close(
    answer: Any, expected: Any, hint: str, *, rtol: float = 6e-4, any_order: bool = False
) -> None:
    """Check that an answer has the expected numbers, by default to four significant figures.

    Examples
    --------
    >>> close((2.0, np.float32(1)), [1, 2], "Look again.", any_order=True)
    >>> close(3, 4, "Look again.")
    Traceback (most recent call last):
    AssertionError: Look again.
    """
    found, wanted = numbers(answer), numbers(expected)
    if len(found) != len(wanted):
        raise AssertionError(f"The answer has the wrong length, {len(found)}. {hint}")
    if any_order:
        found, wanted = np.sort(found), np.sort(wanted)
    scale = np.abs(wanted[np.isfinite(wanted)]).max(initial=0) or 1
    if not np.allclose(found, wanted, rtol=rtol, atol=1e-2 * rtol * scale):
        raise AssertionError(hint)


def value(answer: Any, **point: float) -> complex | float:
    """Return the value of a formula at a point, which must name all its symbols."""
    return _at(formula(answer, " ".join(point)), point)


def _at(expression: sp.Expr, point: Mapping[str, float]) -> complex | float:
    number = complex(expression.xreplace({sp.Symbol(k): sp.Float(v) for k, v in point.items()}))
    return number if number.imag else number.real


def same(answer: Any, expected: Any, names: str, hint: str = "The formula is not right.") -> None:
    """Check that two formulas agree at a dozen scattered positive points.

    Examples
    --------
    >>> same("(x + 1)^2", "x^2 + 2*x + 1", "x")
    """
    random = np.random.default_rng(0)
    answer, expected = formula(answer, names), formula(expected, names)
    for _ in range(12):
        point = {name: float(random.uniform(0.2, 3)) for name in names.split()}
        close(_at(answer, point), _at(expected, point), hint, rtol=1e-7)
