"""The immutable `Model`: equations, written once, and the values of their parameters."""

import copy
import math
import numbers
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np
import sympy as sp

from . import evaluation
from .display import Values, rounded
from .errors import check_mapping, check_name, check_number, check_positive, check_range
from .expressions import FUNCTIONS, NAME, TIME, parse, tidy, to_text


def exact(value: Any, what: str = "The value") -> Fraction:
    """Return the fraction that a number stands for: 1/10 for the float 0.1."""
    number = check_number(value, what)
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(str(value) if isinstance(value, np.floating) else repr(number))


class _System:
    """What is derived from the equations alone, and so shared by all parameter values."""

    def __init__(self, equations: dict[str, sp.Expr], parameters: tuple[str, ...]) -> None:
        self.equations, self.parameters = equations, parameters

    def __reduce__(self) -> tuple[Any, ...]:
        return _System, (self.equations, self.parameters)

    @cached_property
    def jacobian(self) -> sp.ImmutableMatrix:
        return evaluation.jacobian(self.equations.values(), self.equations)

    @cached_property
    def compiled(self) -> Callable[[float, Sequence[float], Sequence[float]], list[float]]:
        # Renamed, so that no name of the user's reaches the generated code.
        states = sp.symbols(f"x:{len(self.equations)}", seq=True)
        parameters = sp.symbols(f"p:{len(self.parameters) + 1}", seq=True)[:-1]
        names = map(sp.Symbol, [*self.equations, *self.parameters])
        renaming = dict(zip(names, [*states, *parameters], strict=True))
        rates = [rate.xreplace(renaming) for rate in self.equations.values()]
        modules = [{"Absolute": math.fabs}, "math"]
        return sp.lambdify([TIME, states, parameters], rates, modules)  # type: ignore[no-any-return]


class Model:
    """A system of ordinary differential equations for non-negative stocks.

    Parameters
    ----------
    equations
        For each state, its rate of change, as text or as a SymPy expression. It may use
        the states, the parameters and the time ``t``.
    parameters
        A value for every other name. Extra ones, such as prices, are allowed.
    labels
        Words and units for any of the names and for ``t``, for axes and sliders.

    Examples
    --------
    >>> model = Model({"x": "r*x*(1 - x/K) - h*x"}, {"r": 1, "K": 100, "h": 0.25})
    >>> model.jacobian
    Matrix([[-h + r*(1 - x/K) - r*x/K]])
    >>> model.with_parameters(h=0.5).evaluate("h*x", {"x": 50})
    25.0
    """

    __slots__ = ("_exact", "_labels", "_system")

    def __init__(
        self,
        equations: Mapping[str, Any],
        parameters: Mapping[str, Any] | None = None,
        *,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        equations = check_mapping(equations, "The equations", '{"x": "r*x"}')
        parameters = check_mapping(parameters or {}, "The parameters", '{"r": 0.5}')
        if not equations:
            raise ValueError('A model needs at least one equation, such as {"x": "r*x"}.')
        names = [*equations, *parameters]
        for name in names:
            if not NAME.fullmatch(tidy(name)) or tidy(name) != name:
                raise ValueError(
                    f"{name!r} is not a valid name: use letters, digits and underscores, "
                    "and start with a letter."
                )
            if name == "t" or name in FUNCTIONS:
                taken = "time" if name == "t" else "a function"
                raise ValueError(f"{name!r} stands for {taken}: choose another name.")
            if name in equations and name in parameters:
                raise ValueError(f"{name!r} is both a state and a parameter: rename one.")
        names.append("t")
        rates = {
            state: parse(rate, names, f"the equation for {state}")
            for state, rate in equations.items()
        }
        self._system = _System(rates, tuple(parameters))
        self._exact = {k: exact(v, f"The parameter {k!r}") for k, v in parameters.items()}
        self._labels = {
            check_name(name, names, "a name in the model"): str(label)
            for name, label in check_mapping(labels or {}, "The labels", '{"x": "cod"}').items()
        }

    @property
    def states(self) -> tuple[str, ...]:
        """The names of the states, in order."""
        return tuple(self._system.equations)

    @property
    def parameters(self) -> Values:
        """The value of each parameter."""
        return Values(self._exact, self._exact.values())

    @property
    def exact_parameters(self) -> Mapping[str, Fraction]:
        """The parameters as fractions, which ``expression.subs`` takes as they are."""
        return MappingProxyType(self._exact)

    @property
    def labels(self) -> Mapping[str, str]:
        """The words given for the names."""
        return MappingProxyType(self._labels)

    @property
    def equations(self) -> Mapping[str, sp.Expr]:
        """Each state's rate of change, in SymPy symbols that carry no assumptions."""
        return MappingProxyType(self._system.equations)

    @property
    def rhs(self) -> sp.ImmutableMatrix:
        """The right-hand side, as a column."""
        return sp.ImmutableMatrix(list(self.equations.values()))

    @property
    def jacobian(self) -> sp.ImmutableMatrix:
        """The derivatives of the right-hand side by the states."""
        return self._system.jacobian

    @property
    def autonomous(self) -> bool:
        """Whether the equations are free of ``t``."""
        return not any(rate.has_free(TIME) for rate in self.equations.values())

    def with_parameters(self, values: Mapping[str, Any] | None = None, /, **more: Any) -> "Model":
        """Return the model with some parameters changed. Nothing is compiled again."""
        changes = {**check_mapping(values or {}, "The parameters", '{"h": 0.5}'), **more}
        model = copy.copy(self)
        model._exact = self._exact | {
            self.check_parameter(name): exact(value, f"The parameter {name!r}")
            for name, value in changes.items()
        }
        return model

    def extend(
        self,
        equations: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
        *,
        labels: Mapping[str, str] | None = None,
    ) -> "Model":
        """Return the model with equations and parameters added or replaced.

        A parameter that is given an equation becomes a state.
        """
        rates = {**self.equations, **(equations or {})}
        kept = {name: value for name, value in self._exact.items() if name not in rates}
        return Model(
            rates, {**kept, **(parameters or {})}, labels={**self.labels, **(labels or {})}
        )

    def expression(self, source: Any, what: str = "the expression") -> sp.Expr:
        """Read an expression in the model's states, its parameters and ``t``."""
        return parse(source, [*self.states, *self._exact, "t"], what)

    def evaluate(self, source: Any, values: Mapping[str, Any] | None = None) -> Any:
        """Return the value of an expression at the model's parameters.

        `values` holds numbers or arrays for the states, and may override parameters.
        """
        expression = self.expression(source)
        known: dict[str, Any] = dict(self.parameters)
        for name, value in check_mapping(values or {}, "The values", '{"x": 5}').items():
            check_name(name, [*self.states, *self._exact, "t"], "a name in the model")
            known[name] = np.asarray(value, dtype=float)
        if missing := sorted({symbol.name for symbol in expression.free_symbols} - set(known)):
            raise ValueError(f"{to_text(expression)!r} needs a value for {', '.join(missing)}.")
        result = evaluation.evaluate(expression, known)
        return float(result) if np.ndim(result) == 0 else result

    def rate_function(self) -> Callable[[float, Sequence[float]], list[float]]:
        """Return the compiled right-hand side ``f(t, x)``, as `solve_ivp` takes it."""
        compiled, parameters = self._system.compiled, list(self.parameters.values())
        return lambda t, x: compiled(t, x, parameters)

    def check_parameter(self, name: object) -> str:
        """Return `name` if it is a parameter's, and raise `ValueError` if not."""
        return check_name(str(name), self._exact, "a parameter of the model")

    def check_state(self, name: object) -> str:
        """Return `name` if it is a state's, and raise `ValueError` if not."""
        return check_name(str(name), self.states, "a state of the model")

    def check_start(self, start: Any) -> list[float]:
        """Return a non-negative value for every state, in the order of the states."""
        start = check_mapping(start, "The start", repr(dict.fromkeys(self.states, 1)))
        for name in start:
            self.check_state(name)
        if missing := [state for state in self.states if state not in start]:
            raise ValueError(f"The start has no value for {', '.join(map(repr, missing))}.")
        return [check_positive(start[s], f"The start of {s!r}", or_zero=True) for s in self.states]

    def check_controls(self, controls: Any) -> dict[str, tuple[float, float]]:
        """Return the lower and the upper bound of each of one or more parameters."""
        controls = check_mapping(controls, "The controls", '{"h": (0, 2)}')
        if not controls:
            raise ValueError('Name at least one control, as in {"h": (0, 2)}.')
        return {
            self.check_parameter(name): check_range(bounds, name, or_equal=True)
            for name, bounds in controls.items()
        }

    def check_autonomous(self, purpose: str) -> None:
        """Raise `ValueError` if an equation uses ``t``, which `purpose` cannot allow."""
        if not self.autonomous:
            raise ValueError(
                f"The model depends on the time t, so it has no {purpose}. "
                "Use simulate, or replace t by a parameter."
            )

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return (self.states, self.rhs, self._exact) == (other.states, other.rhs, other._exact)

    def __hash__(self) -> int:
        return hash((self.states, self.rhs, frozenset(self._exact.items())))

    def __repr__(self) -> str:
        rates = {state: to_text(rate) for state, rate in self.equations.items()}
        return f"Model({rates}, parameters={self.parameters})"

    def latex(self, source: Any) -> str:
        """Typeset an expression, with the parameters before the states in each product."""
        names = [*self._exact, "t", *self.states]
        # SymPy orders factors by name, so each symbol is given a name that sorts rightly.
        ranked = {sp.Symbol(name): sp.Symbol(f"s{i:04}") for i, name in enumerate(names)}
        shown = {stand_in: sp.latex(symbol) for symbol, stand_in in ranked.items()}
        return str(sp.latex(self.expression(source).xreplace(ranked), symbol_names=shown))

    def _repr_latex_(self) -> str:
        symbol = self.latex

        rates = r"\\[4pt]".join(
            rf"\frac{{d{{{symbol(state)}}}}}{{dt}} &= {self.latex(rate)}"
            for state, rate in self.equations.items()
        )
        values = [f"{symbol(k)} = {rounded(v)}" for k, v in self.parameters.items()]
        lines = [r",\;\; ".join(values[i : i + 4]) for i in range(0, len(values), 4)]
        body = r"\\[4pt]".join([rf"\begin{{aligned}}{rates}\end{{aligned}}", *lines])
        return rf"$\displaystyle\begin{{array}}{{l}}{body}\end{{array}}$"
