"""Steady optima: maximum sustainable yield, maximum rent, the discounted optimum, open access."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from scipy.optimize import lsq_linear

from .display import Array, Result, Values
from .elimination import NotExact
from .equilibrium import Equilibrium, classify, equilibria
from .errors import check_positive
from .evaluation import evaluate, value_and_size
from .expressions import TIME
from .model import Model
from .search import Search
from .stationary import UNBOUNDED, Problem, solve_in_box


@dataclass(frozen=True, repr=False)
class SteadyOptimum(Result):
    """The best steady state.

    Attributes
    ----------
    controls, state
        Where it lies.
    payoff
        What it earns in unit time.
    shadow_prices
        The current value of one more unit of each stock; NaN where there is none.
    stable
        Whether the state holds itself when the controls are kept constant.
    method
        "elimination" if every candidate was found exactly, otherwise "search".
    """

    controls: Values
    state: Values
    payoff: float
    shadow_prices: Values
    stable: bool
    method: str


@dataclass(frozen=True, repr=False)
class OpenAccess(Result):
    """The bionomic equilibrium: positive effort that earns no rent.

    Attributes
    ----------
    controls, state
        Where it lies.
    stable
        Whether the state holds itself when the effort is kept constant.
    method
        "elimination" or "search".
    """

    controls: Values
    state: Values
    stable: bool
    method: str


def _read_payoff(model: Model, payoff: Any) -> sp.Expr:
    model.check_autonomous("steady states")
    expression = model.expression(payoff, "the payoff")
    if expression.has_free(TIME):
        raise ValueError("A steady payoff cannot use the time t. For discounting, pass 'discount'.")
    return expression


def _linearise(model: Model, point: Mapping[str, float], exactly: bool) -> Equilibrium:
    controls = {name: value for name, value in point.items() if name not in model.states}
    return classify(model, [point[x] for x in model.states], controls, 1e-13 if exactly else 1e-8)


def _shadow_prices(problem: Problem, point: Mapping[str, float]) -> Array | None:
    """Return prices at which no variable gains by moving, or None if there are none."""
    n = len(problem.rates)
    matrix, size = value_and_size(problem.bordered, {**problem.model.parameters, **point})
    if not np.isfinite(matrix).all():
        return None
    # Scaled by the size of the terms, so that one tolerance serves in any units.
    units = np.ones(n + 1)
    for _ in range(20):
        columns = units @ size
        columns[columns == 0] = 1
        rows = (size / columns).sum(axis=1)
        units = 1 / np.where(rows == 0, 1, rows)
    scaled = (units[:, None] * matrix / columns).T
    # A variable on a bound may press against it. Stocks are let do so only if they must.
    for pressing in (problem.controls, problem.box):
        box = problem.box.items()
        lower = [-np.inf if k in pressing and point[k] == high else 0 for k, (_, high) in box]
        upper = [np.inf if k in pressing and point[k] == low else 0 for k, (low, _) in box]
        held = np.not_equal(lower, upper)
        fit = lsq_linear(
            np.hstack([scaled[:, :n], np.eye(len(held))[:, held]]),
            -scaled[:, n],
            (
                np.r_[[-np.inf] * n, np.array(lower)[held]],
                np.r_[[np.inf] * n, np.array(upper)[held]],
            ),
            method="bvls",
            tol=1e-14,
        )
        if (
            np.abs(fit.fun).max() < 1e-8 * max(1, np.abs(fit.x).max())
            and np.abs(fit.x).max() < 1e12
        ):
            return np.where(np.abs(fit.x[:n]) < 1e-13, 0, fit.x[:n]) * units[:n] / units[n]  # type: ignore[no-any-return]
    return None


def _obeys_maximum_principle(problem: Problem, point: Mapping[str, float], exactly: bool) -> bool:
    """Whether the controls maximise the Hamiltonian at some shadow prices."""
    model = problem.model
    prices = _shadow_prices(problem, point)
    if prices is None:
        return False
    if not any(point[state] for state in model.states):
        # An empty sea meets the conditions trivially, even where the stock is worth saving.
        return not _linearise(model, point, exactly).eigenvalues.real.max() > problem.discount
    for name, (low, high) in problem.controls.items():
        trials = np.r_[
            point[name], np.linspace(low, high, 41), point[name] * np.array([0.99, 1.01])
        ]
        values = {**model.parameters, **point, name: trials.clip(low, high)}
        with np.errstate(all="ignore"):
            terms = np.broadcast_arrays(
                trials * 0,
                evaluate(problem.payoff, values),
                *(p * evaluate(f, values) for p, f in zip(prices, problem.rates, strict=True)),
            )
        hamiltonian, size = np.sum(terms, axis=0), np.abs(terms).sum(axis=0)
        if (hamiltonian - hamiltonian[0] > 1e-7 * (size + size[0])).any():
            return False
    return True


def best_steady_state(
    model: Model,
    payoff: Any,
    controls: Mapping[str, tuple[float, float]],
    discount: float = 0,
) -> SteadyOptimum:
    """Find the best steady state that bounded controls can hold.

    Without discounting this is the global maximum of the payoff over all non-negative
    steady states, stable or not. With it, it is the equilibrium of Pontryagin's maximum
    principle; should there be several, the one that pays most. Of equally good answers, a
    stable one with the least control is returned.

    Parameters
    ----------
    model
        Its equations may not use ``t``.
    payoff
        The gain in unit time: the catch for the maximum sustainable yield, the rent for
        the maximum economic yield.
    controls
        The parameters to choose, efforts or quotas, each with its bounds.
    discount
        The discount rate, in the model's unit of time.

    Examples
    --------
    >>> model = Model({"x": "x*(1 - x/100) - h*x"}, {"h": 0})
    >>> best = best_steady_state(model, "h*x", {"h": (0, 5)})
    >>> best.controls, best.state, best.payoff
    ({'h': 0.5}, {'x': 50}, 25.0)
    >>> best_steady_state(model, "h*x", {"h": (0, 5)}, discount=0.1).state
    {'x': 45}
    """
    problem = Problem(
        model,
        _read_payoff(model, payoff),
        model.check_controls(controls),
        check_positive(discount, "The discount rate", or_zero=True),
    )
    try:
        candidates, exactly = problem.eliminate()
    except NotExact:
        candidates, exactly = [], False
    if not exactly:
        candidates += problem.search()
    candidates = [point for point in candidates if np.isfinite(problem.value(point))]
    if not candidates:
        raise ValueError(
            "The model has no non-negative steady state within the bounds of "
            f"{', '.join(problem.controls)}. Widen them."
        )

    def bounded(point: Mapping[str, float]) -> bool:
        return max(point[state] for state in model.states) < UNBOUNDED

    if problem.discount:
        candidates = [
            p for p in candidates if bounded(p) and _obeys_maximum_principle(problem, p, exactly)
        ]
        if not candidates:
            raise ValueError(
                "No steady state satisfies the maximum principle: the best policy may pulse or "
                "cycle. Use optimal_path."
            )
    most = max(problem.value(point) for point in candidates)
    best = [p for p in candidates if problem.value(p) >= most - 1e-12 * abs(most) and bounded(p)]
    if not best:
        raise ValueError(
            "The payoff has no maximum: it goes on rising as a steady stock grows without "
            "limit. Add crowding to the model, or narrow the bounds."
        )
    point = min(
        best,
        key=lambda p: (
            not _linearise(model, p, exactly).stable,
            [abs(p[name]) for name in problem.controls],
        ),
    )
    equilibrium, prices = _linearise(model, point, exactly), _shadow_prices(problem, point)
    return SteadyOptimum(
        controls=Values(problem.controls, [point[name] for name in problem.controls]),
        state=equilibrium.state,
        payoff=float(problem.value(point)) + 0.0,
        shadow_prices=Values(
            model.states, [np.nan] * len(model.states) if prices is None else prices
        ),
        stable=equilibrium.stable,
        method="elimination" if exactly else "search",
    )


def open_access(model: Model, payoff: Any, control: str) -> OpenAccess:
    """Find the bionomic equilibrium, at which positive effort earns no rent.

    Should there be several, this is the one with the least effort among those that are
    stable at constant effort: the first that a growing fleet meets.

    Raises
    ------
    ValueError
        If there is none. The message says why.

    Examples
    --------
    >>> model = Model({"x": "x*(1 - x/100) - h*x"}, {"h": 0})
    >>> open_access(model, "(2*x - 30)*h", "h")
    OpenAccess(controls={'h': 0.85}, state={'x': 15}, stable=True, method='elimination')
    """
    rent = _read_payoff(model, payoff)
    control = model.check_parameter(control)
    average = sp.factor_terms(rent) / sp.Symbol(control)
    equations, names = [*model.equations.values(), average], [*model.states, control]
    try:
        box = dict.fromkeys(names, (0.0, np.inf))
        points, exactly = solve_in_box(equations, box, model.exact_parameters)
    except NotExact:
        points, exactly = [], False
    if not exactly:
        # The last equation keeps the search away from the empty sea.
        total = sp.Add(*map(sp.Symbol, model.states))
        [roots] = Search([e / total for e in equations], names, model.parameters).roots()
        points += [dict(zip(names, root, strict=True)) for root in roots]
    points = [p for p in points if p[control] > 0 and any(p[state] for state in model.states)]
    if not points:
        raise ValueError(
            f"There is no open-access equilibrium: {_why_not(model, average, control)}"
        )
    point = min(points, key=lambda p: (not _linearise(model, p, exactly).stable, p[control]))
    equilibrium = _linearise(model, point, exactly)
    method = "elimination" if exactly else "search"
    return OpenAccess(
        Values([control], [point[control]]), equilibrium.state, equilibrium.stable, method
    )


def _why_not(model: Model, average: sp.Expr, control: str) -> str:
    unfished = [e.state for e in equilibria(model.with_parameters({control: 0}))]
    unfished = [state for state in unfished if any(state.values())]
    if not unfished:
        return f"the model has no positive steady state even at {control} = 0."
    first = max(evaluate(average, {**model.parameters, **s, control: 1e-100}) for s in unfished)
    if first <= 0:
        return (
            f"fishing does not pay even on the unfished stock, where a unit of {control} earns "
            f"a rent of {first:.4g}. No boat enters."
        )
    return (
        "the rent stays positive at every steady stock, so boats go on entering until the "
        "stock is extinct or the effort has no limit. Is a cost missing from the payoff?"
    )
