"""The value of an expression on arrays, by walking its tree: nothing is compiled."""

import functools
import operator
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import sympy as sp

Functions = Mapping[str, Callable[..., Any]]

NUMPY: Functions = {
    "Add": operator.add,
    "Mul": operator.mul,
    "Pow": np.float_power,
    "Min": np.minimum,
    "Max": np.maximum,
    "exp": np.exp,
    "log": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "tanh": np.tanh,
    "Absolute": np.abs,
    "Heaviside": np.heaviside,
}


def evaluate(expression: sp.Expr, values: Mapping[str, Any], functions: Functions = NUMPY) -> Any:
    """Return the value of an expression, given numbers or arrays for its names."""
    if expression.is_Symbol:
        return values[expression.name]
    if expression.is_Rational:
        return expression.p / expression.q
    if not expression.args:
        return float(expression)
    function = functions[type(expression).__name__]
    arguments = [evaluate(argument, values, functions) for argument in expression.args]
    if len(arguments) == 1:
        return function(arguments[0])
    return functools.reduce(function, arguments)


def gains_and_losses(expression: sp.Expr, values: Mapping[str, Any]) -> tuple[Any, Any]:
    """Split a value into two non-negative parts, of which it is the difference.

    Their sum is the size of the terms that cancel. That is the scale against which a
    value counts as zero, whatever the units.
    """
    factors = expression.args if expression.is_Mul else ()
    if expression.is_Pow and expression.base.is_Add and expression.exp in (2, 3, 4):
        factors = (expression.base,) * int(expression.exp)
    if factors:
        gain, loss = gains_and_losses(factors[0], values)
        for factor in factors[1:]:
            up, down = gains_and_losses(factor, values)
            gain, loss = gain * up + loss * down, gain * down + loss * up
        return gain, loss
    if expression.is_Add:
        parts = [gains_and_losses(term, values) for term in expression.args]
        return sum(part[0] for part in parts), sum(part[1] for part in parts)
    value = evaluate(expression, values)
    size = abs(value)
    gain, loss = (size + value) / 2, (size - value) / 2
    kind = type(expression).__name__
    if kind in ("Min", "Max"):
        for argument in expression.args:
            chosen = evaluate(argument, values) == value
            up, down = gains_and_losses(argument, values)
            gain, loss = np.where(chosen, up, gain), np.where(chosen, down, loss)
    elif kind in ("log", "sin", "cos", "tanh", "Absolute"):
        # These pass through zero with no cancellation in sight: borrow the argument's.
        hidden = 1.0 if kind == "log" else sum(gains_and_losses(expression.args[0], values))
        hidden = hidden if kind == "Absolute" else np.minimum(hidden, 1.0)
        gain, loss = gain + hidden, loss + hidden
    return gain, loss


def value_and_size(matrix: sp.Matrix, values: Mapping[str, float]) -> tuple[Any, Any]:
    """Return a matrix as numbers, and the size of the terms that make up each entry."""
    with np.errstate(all="ignore"):
        parts = np.array([gains_and_losses(entry, values) for entry in matrix.flat()], float)
        gain, loss = parts.T.reshape(2, *matrix.shape)
        return gain - loss, gain + loss


def derivative(expression: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    """Differentiate as `sympy.diff` does, but several times faster on sums and products."""
    if not expression.has_free(symbol):
        return sp.S.Zero
    if expression == symbol:
        return sp.S.One
    parts = expression.args
    if expression.is_Add:
        return sp.Add(*(derivative(term, symbol) for term in parts))
    if expression.is_Mul:
        return sp.Add(
            *(
                sp.Mul(*parts[:i], derivative(factor, symbol), *parts[i + 1 :])
                for i, factor in enumerate(parts)
                if factor.has_free(symbol)
            )
        )
    if expression.is_Pow and not expression.exp.has_free(symbol):
        # SymPy's own form, n*x^n/x, is 0/0 at x = 0 when n is a parameter.
        base, exponent = parts
        return exponent * base ** (exponent - 1) * derivative(base, symbol)
    return expression.diff(symbol)


def jacobian(expressions: Any, names: Any) -> sp.ImmutableMatrix:
    """Return the derivatives of the expressions (rows) by the names (columns)."""
    symbols = [sp.Symbol(name) for name in names]
    return sp.ImmutableMatrix([[derivative(e, s) for s in symbols] for e in expressions])
