"""Steady states at which a payoff is stationary: the candidates for an optimum.

With rates f, payoff g, stocks x, controls u and discount rate d, Pontryagin's conditions
at rest say that (shadow prices, 1) is a left null vector of the bordered matrix::

    | f_x - d*I   f_u |
    | g_x         g_u |

without the columns of any variable that sits on a bound. For d = 0 they are Lagrange's
conditions. Each way of fixing variables on their bounds is a *face*, solved on its own.
"""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
import sympy as sp
from scipy.optimize import minimize, root

from .display import Array
from .elimination import NotExact, System
from .evaluation import evaluate, jacobian, value_and_size
from .model import Model, exact
from .search import Search

# An upper bound for every stock. An optimum that reaches it shows that there is none.
UNBOUNDED = 1e40
_MAX_EXACT_SIZE = 7


def determinant(matrix: sp.Matrix) -> sp.Expr:
    """Expand a determinant by minors, leaving its products for FLINT to multiply out."""
    if matrix.rows > _MAX_EXACT_SIZE:
        raise NotExact
    rows = matrix.tolist()

    @functools.cache
    def minor(columns: tuple[int, ...]) -> sp.Expr:
        if not columns:
            return sp.S.One
        row = rows[len(rows) - len(columns)]
        return sp.Add(
            *(
                (-1) ** k * row[j] * minor(columns[:k] + columns[k + 1 :])
                for k, j in enumerate(columns)
                if row[j] != 0
            )
        )

    return minor(tuple(range(matrix.cols)))


def solve_in_box(
    equations: list[sp.Expr],
    box: Mapping[str, tuple[float, float]],
    constants: Mapping[str, Fraction],
) -> tuple[list[dict[str, float]], bool]:
    """Return the isolated solutions within bounds, and whether they are certainly all."""
    shifts = {name: min(low, 0.0) for name, (low, _) in box.items()}
    moves = {sp.Symbol(n): sp.Symbol(n) + sp.Rational(exact(s)) for n, s in shifts.items() if s}
    solutions = System([e.xreplace(moves) for e in equations], list(box), constants).solve()
    points = [
        {name: value + shifts[name] for name, value in zip(box, point, strict=True)}
        for point in solutions.points
    ]
    inside = [p for p in points if all(low <= p[n] <= high for n, (low, high) in box.items())]
    return inside, solutions.complete


class Problem:
    """A model, a payoff, bounds on the controls and a discount rate."""

    def __init__(
        self,
        model: Model,
        payoff: sp.Expr,
        controls: Mapping[str, tuple[float, float]],
        discount: float,
    ) -> None:
        self.model, self.payoff, self.controls, self.discount = model, payoff, controls, discount
        self.box = dict.fromkeys(model.states, (0.0, UNBOUNDED)) | dict(controls)
        self.names = list(self.box)
        self.rates = list(model.equations.values())
        n = len(self.rates)
        shift = sp.diag(sp.eye(n), sp.zeros(1, len(controls))) * sp.Rational(exact(discount))
        self.bordered = jacobian([*self.rates, payoff], self.names) - shift

    def value(self, point: Mapping[str, Any]) -> Any:
        """Return the payoff at a point."""
        with np.errstate(all="ignore"):
            return evaluate(self.payoff, {**self.model.parameters, **point})

    def _faces(self) -> Iterator[dict[str, float]]:
        """Fix at most as many variables as there are controls: more would be implied."""
        for count in range(len(self.controls) + 1):
            for names in itertools.combinations(self.names, count):
                for ends in itertools.product(*(sorted(set(self.box[n])) for n in names)):
                    yield dict(zip(names, ends, strict=True))

    def eliminate(self) -> tuple[list[dict[str, float]], bool]:
        """Return the candidates by exact elimination, and whether they are certainly all.

        A family of candidates has one payoff throughout, and ends on a smaller face.
        """

        @functools.cache
        def minor(columns: tuple[int, ...]) -> sp.Expr:
            return determinant(self.bordered[:, list(columns)])

        candidates, complete = [], True
        for face in self._faces():
            free = [i for i, name in enumerate(self.names) if name not in face]
            minors = map(minor, itertools.combinations(free, self.bordered.rows))
            constants = {**self.model.exact_parameters, **{n: exact(v) for n, v in face.items()}}
            box = {name: ends for name, ends in self.box.items() if name not in face}
            points, certain = solve_in_box([*self.rates, *minors], box, constants)
            candidates += [face | point for point in points]
            complete &= certain
        return candidates, complete

    def search(self) -> list[dict[str, float]]:
        """Return candidates refined from a survey of steady states at every scale."""
        survey = self._survey()
        if not len(survey):
            return []
        values = self.value(dict(zip(self.names, survey.T, strict=True))) + np.zeros(len(survey))
        survey = survey[np.argsort(-np.nan_to_num(values, nan=-np.inf), kind="stable")]
        alive = survey[survey[:, : len(self.rates)].any(axis=1)]
        seeds = np.vstack([survey[:3], alive[:3], alive[:: max(1, len(alive) // 12)]])

        symbols = [sp.Symbol(name) for name in self.names]
        numbers = {sp.Symbol(k): sp.Rational(v) for k, v in self.model.exact_parameters.items()}
        numbers = {symbol: v for symbol, v in numbers.items() if symbol not in symbols}
        parts = [sp.Matrix(self.rates).xreplace(numbers), self.bordered.xreplace(numbers)]
        compiled = sp.lambdify([symbols], parts, [{"Absolute": np.abs}, "numpy"], dummify=True)
        with np.errstate(all="ignore"):
            points = [
                self._refine(compiled, seed, face)
                for face in self._faces()
                if UNBOUNDED not in face.values()
                for seed in seeds
            ]
            found = self._keep_feasible(points)
            if not self.discount:
                # A maximum at a corner of min, max or abs is stationary on no face.
                most = max(map(self.value, found), default=-UNBOUNDED)
                climbed = self._keep_feasible([self._climb(compiled, survey[0]), survey[0]])
                found += [p for p in climbed if self.value(p) > most + 1e-9 * abs(most)]
        return found

    def _keep_feasible(self, points: list[Array | None]) -> list[dict[str, float]]:
        named = [dict(zip(self.names, p.tolist(), strict=True)) for p in points if p is not None]
        return [point for point in named if self._feasible(point)]

    def _survey(self) -> Array:
        random = np.random.default_rng(0)
        count = 60 * min(len(self.controls), 3)
        samples = {}
        for name, (low, high) in self.controls.items():
            anchor = min(max(0.0, low), high)
            decades = max(6.0, math.log10(high - anchor or 1) + 4)
            values = np.r_[
                [low, high] * (count // 20),
                np.linspace(low, high, 3 * count // 10),
                anchor + (high - anchor) * np.logspace(-decades, 0, 6 * count // 10),
            ]
            samples[name] = (
                random.permutation(values) if len(self.controls) > 1 else np.sort(values)
            )
        search = Search(self.rates, self.model.states, {**self.model.parameters, **samples})
        rows = [
            [*state, *(values[k] for values in samples.values())]
            for k, states in enumerate(search.roots(starts=24))
            for state in states
        ]
        return np.unique(np.reshape(rows, (-1, len(self.names))), axis=0)

    def _refine(self, compiled: Any, seed: Array, face: Mapping[str, float]) -> Array | None:
        """Solve the conditions on one face by Newton's method, with the shadow prices."""
        free = np.array([name not in face for name in self.names])
        point = np.array([face.get(n, v) for n, v in zip(self.names, seed, strict=True)])
        matrix = compiled(point)[1][:, free]
        if not np.isfinite(matrix).all():
            return None
        prices = np.linalg.lstsq(matrix[:-1].T, -matrix[-1])[0]
        unknowns = np.r_[point[free], prices]
        scale = np.where(unknowns == 0, 1, np.abs(unknowns))
        sizes = np.abs(matrix) + 1e-30
        weights = np.r_[sizes[:-1] @ scale[: free.sum()], np.r_[scale[free.sum() :], 1] @ sizes]

        def conditions(scaled: Array) -> Array:
            point[free], prices = np.split(scaled * scale, [free.sum()])
            rates, matrix = compiled(point)
            return np.r_[rates.ravel(), np.r_[prices, 1] @ matrix[:, free]] / weights  # type: ignore[no-any-return]

        solution = root(conditions, unknowns / scale, tol=1e-13, options={"maxfev": 300})
        if not np.abs(conditions(solution.x)).max() < 1e-10:
            return None
        return np.where(np.abs(point) < 1e-12 * np.abs(seed), 0.0, point)

    def _climb(self, compiled: Any, seed: Array) -> Array:
        scale = np.where(seed == 0, 1, np.abs(seed))
        weights = np.abs(compiled(seed)[1][:-1]) @ scale + 1e-300
        unit = abs(self.value(dict(zip(self.names, seed, strict=True)))) or 1
        solution = minimize(
            lambda z: -self.value(dict(zip(self.names, z * scale, strict=True))) / unit,
            seed / scale,
            method="SLSQP",
            bounds=np.array(list(self.box.values())) / scale[:, None],
            constraints={"type": "eq", "fun": lambda z: compiled(z * scale)[0].ravel() / weights},
            options={"ftol": 1e-14},
        )
        return solution.x * scale  # type: ignore[no-any-return]

    def _feasible(self, point: Mapping[str, float]) -> bool:
        if not all(low <= point[name] <= high for name, (low, high) in self.box.items()):
            return False
        rates, size = value_and_size(self.model.rhs, {**self.model.parameters, **point})
        return bool((np.abs(rates) <= 1e-10 * size).all())
