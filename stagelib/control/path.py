"""The best course of the controls over time, on a mesh refined until the value settles."""

from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import numpy as np
import sympy as sp

from ..display import Array, Result, Values, frozen
from ..errors import SolverError, check_positive
from ..evaluation import jacobian, value_and_size
from ..model import Model
from ..seasons import landmarks
from ..simulation import along, simulate
from .transcription import POWERS, Plan, Transcription, inner_times

# In units of 1/discount. Later payoffs weigh too little for IPOPT to see, so a longer
# horizon is solved in overlapping windows, of which the first half is kept.
_WINDOW = 16.0
_MAX_INTERVALS = 6000


@dataclass(frozen=True, repr=False, eq=False)
class OptimalPath(Result):
    """A best plan; ``path["x"]`` is the array for a state or a control ``x``.

    Any expression serves in place of a name, as in ``path["h*x"]``.

    Attributes
    ----------
    t
        Rising times. Controls are constant between switches, and `t` holds both ends of
        each such interval, so that ``numpy.interp`` gives the control at any time.
    value
        The discounted payoff, from time 0 to the horizon.
    """

    model: Model
    t: Array
    series: Mapping[str, Array]
    value: float

    def __getitem__(self, name: str) -> Array:
        return along(self.model, name, self.t, self.series)

    def at(self, time: float) -> Values:
        """Return the states and the controls at one time."""
        if not 0 <= time <= self.t[-1]:
            raise ValueError(f"The time {time} is not between 0 and the horizon, {self.t[-1]:g}.")
        return Values(self.series, [np.interp(time, self.t, v) for v in self.series.values()])

    def _summary(self) -> dict[str, Any]:
        return {"horizon": self.t[-1], "value": float(f"{self.value:.4g}")}


def _first_guess(
    model: Model, bounds: Mapping[str, tuple[float, float]], start: Array, horizon: float
) -> tuple[Array, Array, Array]:
    """Return times and states with the least control, and that control."""
    least = np.array([min(max(0.0, low), high) for low, high in bounds.values()])
    idle = model.with_parameters(dict(zip(bounds, least, strict=True)))
    try:
        run = simulate(idle, Values(model.states, start), horizon, rtol=1e-6)
    except SolverError:
        return np.zeros(1), start[:, None], least
    # A stock that grows without limit when left alone says nothing of the harvested one.
    return (
        run.t,
        np.minimum(run.values, np.minimum(run.values.max(), 1e3 * (start.max() or np.inf))),
        least,
    )


def _units(
    model: Model,
    payoff: sp.Expr,
    bounds: Mapping[str, tuple[float, float]],
    stocks: Array,
    duration: float,
) -> tuple[Array, Array, float]:
    """Return typical sizes of the states, the controls and the value, whatever the bounds."""
    stocks = np.where(stocks > 0, stocks, stocks.max() or 1)
    point = {**model.parameters, **Values(model.states, stocks), "t": duration / 2}
    point |= {
        name: min(max(1e-3 * min(high, 1), low), high) for name, (low, high) in bounds.items()
    }
    pace = max(
        np.nan_to_num(value_and_size(model.rhs, point)[1][:, 0] / stocks).min() / 4, 1 / duration
    )
    leverage = np.nan_to_num(
        value_and_size(jacobian(model.rhs, bounds), point)[1] / stocks[:, None]
    )
    reach = np.array([max(abs(low), abs(high)) or 1 for low, high in bounds.values()])
    controls = np.minimum(reach, pace / (leverage.max(axis=0) + 1e-300))
    size = value_and_size(sp.Matrix([payoff]), point | dict(Values(bounds, controls)))[1].item()
    return stocks, controls, (size if 0 < size < np.inf else 1.0) * duration


def _resample(times: Array, states: Array, controls: Array, mesh: Array) -> Plan:
    guess = np.array([np.interp(inner_times(mesh), times, row) for row in states])
    return Plan(mesh, guess, controls, np.zeros(0))


def _refine(problem: Transcription, start: Array, plan: Plan, discount: float) -> tuple[Plan, bool]:
    """Split the intervals in which a control jumps or a state bends; say if any state does."""
    nodes = _nodes(start, plan)
    scale = (
        nodes.max(axis=2)
        + 1e-2 * nodes.max(axis=(1, 2))[:, None]
        + 1e-6 * problem.state_unit[:, None]
    )
    weights = np.exp(-discount * (plan.mesh[:-1] - plan.mesh[0]))
    bend = (np.abs(nodes @ POWERS[3]) / scale).max(axis=0) * weights**0.25
    steps = np.abs(np.diff(np.arcsinh(plan.controls / problem.control_unit[:, None]))).max(axis=0)
    jump = np.maximum(np.r_[steps, 0], np.r_[0, steps]) * weights**0.25
    parts = np.select([jump > 0.1, (jump > 0.005) | (bend > 1e-3)], [6, 2], 1)
    edges = np.r_[0, np.cumsum(parts)]
    mesh = np.interp(np.arange(edges[-1] + 1), edges, plan.mesh)
    times = np.r_[plan.mesh[0], inner_times(plan.mesh).ravel()]
    states = np.hstack([start[:, None], plan.states.reshape(len(start), -1)])
    return _resample(times, states, np.repeat(plan.controls, parts, axis=1), mesh), bool(
        bend.max() > 1e-2
    )


def _converge(
    problem: Transcription, start: Array, guess: Plan, discount: float, rtol: float
) -> Plan:
    plan = problem.solve(start, guess)
    negligible = 1e-6 * problem.value_unit
    # The first plan measures the value better than any estimate, unless it earns nothing.
    problem.value_unit = max(np.abs(plan.gains).sum(), 1e2 * negligible)
    while True:
        guess, _ = _refine(problem, start, plan, discount)
        if len(guess.mesh) == len(plan.mesh):
            return plan
        if len(guess.mesh) > _MAX_INTERVALS or np.diff(guess.mesh).min() < 1e-12 * guess.mesh[-1]:
            raise SolverError(
                "The value does not settle as the mesh is refined. The best control may chatter "
                "or be an impulse: narrow its bounds, shorten the horizon or raise rtol."
            )
        coarse, plan = plan, problem.solve(start, guess)
        size = max(abs(plan.gains.sum()), 1e-2 * np.abs(plan.gains).sum(), negligible)
        settled = abs(plan.gains.sum() - coarse.gains.sum()) <= rtol / 2 * size
        if settled and not _refine(problem, start, plan, discount)[1]:
            return plan


def optimal_path(
    model: Model,
    payoff: Any,
    controls: Mapping[str, tuple[float, float]],
    start: Mapping[str, float],
    horizon: float,
    discount: float = 0,
    *,
    rtol: float = 1e-4,
) -> OptimalPath:
    """Maximise the discounted payoff up to a horizon, by direct transcription.

    Stocks stay non-negative. What is left at the horizon has no value, so a path usually
    ends by running the stock down. The optimum is a local one; IPOPT starts from the
    least control. This needs the optional package CasADi.

    Parameters
    ----------
    model, payoff
        Both smooth; either may use ``t``.
    controls
        The parameters to choose at each moment, with their bounds.
    start, horizon, discount
        The state at time 0, the final time and the discount rate.
    rtol
        The relative accuracy wanted of the value.

    Raises
    ------
    SolverError
        If IPOPT fails, or the value does not settle.

    Examples
    --------
    >>> model = Model({"x": "x*(1 - x/100) - h*x"}, {"h": 0})
    >>> path = optimal_path(model, "h*x", {"h": (0, 2)}, {"x": 10}, horizon=20, discount=0.1)
    >>> round(path.at(10)["x"], 1)
    45.0
    """
    gain, bounds = model.expression(payoff, "the payoff"), model.check_controls(controls)
    state = np.array(model.check_start(start))
    horizon, rtol = check_positive(horizon, "The horizon"), check_positive(rtol, "'rtol'")
    discount = check_positive(discount, "The discount rate", or_zero=True)
    window = _WINDOW / discount if discount else np.inf

    times, idle, least = _first_guess(model, bounds, state, horizon)
    units = _units(model, gain, bounds, idle.max(axis=1), min(horizon, window / _WINDOW))
    problem = Transcription(model, gain, bounds, discount, units)
    seasons = np.array(
        landmarks(model.extend({model.states[0]: gain}), horizon) + landmarks(model, horizon)
    )

    begin, value = 0.0, 0.0
    pieces = []
    while begin < horizon:
        end = horizon if horizon - begin < 1.1 * window else begin + window
        mesh = _mesh(begin, end, seasons)
        guess = _resample(times + begin, idle, np.tile(least[:, None], len(mesh) - 1), mesh)
        # A later window adds little to the value, and so needs less accuracy.
        plan = _converge(problem, state, guess, discount, rtol * (100 if begin else 1))
        kept = len(plan.gains) if end == horizon else np.searchsorted(plan.mesh, (begin + end) / 2)
        value += np.exp(-discount * begin) * plan.gains[:kept].sum()
        pieces.append(_tabulate(state, plan)[:, : 4 * kept])
        begin, state = plan.mesh[kept], plan.states[:, kept - 1, -1]

    table = np.hstack(pieces)
    table[0, -1] = horizon
    t, *rows = frozen(table)
    series = dict(zip([*model.states, *bounds], rows, strict=True))
    return OptimalPath(model, t, MappingProxyType(series), float(value))


def _nodes(start: Array, plan: Plan) -> Array:
    """Return each state at the beginning and at the three inner nodes of each interval."""
    firsts = np.hstack([start[:, None], plan.states[:, :-1, -1]])
    return np.concatenate([firsts[..., None], plan.states], axis=2)


def _tabulate(start: Array, plan: Plan) -> Array:
    """Return rows of times, states and controls, with four columns for each interval."""
    times = np.hstack([plan.mesh[:-1, None], inner_times(plan.mesh)])
    # Each interval ends just before the next begins, so that a switch is sharp.
    times[:, -1] -= np.maximum(1e-7 * np.diff(plan.mesh), 4 * np.spacing(plan.mesh[1:]))
    states = _nodes(start, plan).reshape(len(start), -1)
    return np.vstack([times.ravel(), states, np.repeat(plan.controls, 4, axis=1)])


def _mesh(begin: float, end: float, seasons: Array) -> Array:
    """Return an even mesh, with extra intervals that close in on each seasonal moment."""
    mesh = np.linspace(begin, end, 101)
    nearby = (mesh[1] - begin) * np.array([-0.1, -0.01, -0.001, 0, 0.001, 0.01, 0.1])
    extra = (seasons[:, None] + (nearby if len(seasons) < 30 else 0)).ravel()
    mesh = np.unique(np.r_[mesh, extra[(extra > begin) & (extra < end)]])
    return mesh[np.r_[np.diff(mesh) > 1e-7 * (end - begin), True]]
