"""Trajectories: accurate at any scale, stiff or not, up to a collapse or a blow-up."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike
from scipy.integrate import LSODA, ODEintWarning, odeint
from scipy.optimize import brentq

from .display import Array, Result, Values, frozen
from .errors import BlowUpError, SolverError, check_positive, check_time
from .evaluation import evaluate, gains_and_losses
from .expressions import TIME
from .model import Model
from .seasons import landmarks

_TINY = 1e-280
_HUGE = 1e280
_MAX_STEPS = 2_000_000
_MAX_STALL = 6000  # steps in a row that leave the time unchanged, to rounding
# Shares of a run at which to report: crowded at the start, where things change fastest.
_REPORTED = np.r_[0, np.geomspace(1e-6, 0.02, 70)[:-1], np.linspace(0.02, 1, 393)]


def along(model: Model, source: Any, times: Array, series: Mapping[str, Array]) -> Array:
    """Return an expression at each time, given the course of the states and of any controls."""
    if str(source) in series:
        return series[str(source)]
    if not isinstance(source, str | sp.Expr):
        raise ValueError(
            f"{source!r} is not a name or an expression. For the state at a time, use .at(time)."
        )
    return frozen(np.broadcast_to(model.evaluate(source, {**series, "t": times}), times.shape))


@dataclass(frozen=True, repr=False, eq=False)
class Trajectory(Result):
    """The course of a model in time; ``run["x"]`` is the array for the state ``x``.

    Any expression serves in place of a state's name, as in ``run["h*x"]``.

    Attributes
    ----------
    t
        The times.
    values
        One row a state, one column a time. None is negative.
    emptied
        The stock that reached zero and so ended the run at ``t[-1]``, or None.
    """

    model: Model
    t: Array
    values: Array
    emptied: str | None

    def __getitem__(self, name: str) -> Array:
        series = dict(zip(self.model.states, self.values, strict=True))
        return along(self.model, name, self.t, series)

    def at(self, time: float) -> Values:
        """Return the state at any time of the run, as accurately as at the times in `t`."""
        time = check_time(time, self.t[0], self.t[-1])
        latest = np.searchsorted(self.t, time, side="right") - 1
        begin, state = self.t[latest], Values(self.model.states, self.values[:, latest])
        if time == begin:
            return state
        model = self.model
        if not model.autonomous:
            clock = {TIME: TIME + begin}
            model = model.extend({x: rate.xreplace(clock) for x, rate in model.equations.items()})
        return simulate(model, state, time - begin).final

    @property
    def final(self) -> Values:
        """The state at the end of the run."""
        return Values(self.model.states, self.values[:, -1])

    @property
    def collapsed(self) -> bool:
        """Whether a stock reached zero in finite time."""
        return self.emptied is not None

    def _summary(self) -> dict[str, Any]:
        return {"until": self.t[-1], "final": self.final, "collapsed": self.collapsed}


class _Integration:
    """One run of LSODA, in legs, each with absolute tolerances that suit the stocks."""

    def __init__(
        self, model: Model, start: list[float], until: float, rtol: float, wanted: Array | None
    ) -> None:
        self.model, self.until, self.rtol, self.wanted = model, until, rtol, wanted
        self.function = model.rate_function()
        self.t, self.x = 0.0, start
        self.times, self.rows = [0.0], [start]
        self.emptied: int | None = None
        self.steps = self.stalled = 0

    def rates(self, t: float, state: Any) -> list[float]:
        x = state.tolist()
        if min(x) <= 0:
            # A trial step may overshoot zero, where a root or a logarithm is undefined.
            try:
                return self.real_rates(t, x)
            except SolverError:
                rates = self.real_rates(t, [max(value, _TINY) for value in x])
                return [0.0 if 0 < rate < 1e10 * _TINY else rate for rate in rates]
        return self.real_rates(t, x)

    def real_rates(self, t: float, x: list[float]) -> list[float]:
        try:
            rates = self.function(t, x)
            if not math.isnan(sum(rates)):
                return rates
        except OverflowError:
            # NumPy carries infinity through, as a steep window 1/(1 + exp(k*t)) needs.
            values = {**self.model.parameters, **Values(self.model.states, x), "t": t}
            overflowed = [evaluate(rate, values) for rate in self.model.rhs]
            return list(np.nan_to_num(overflowed, nan=_HUGE).clip(-_HUGE, _HUGE))
        except (ValueError, ZeroDivisionError, TypeError):
            pass
        raise SolverError(
            f"The rates are undefined at t = {t:.6g}, {Values(self.model.states, x)}. Look for "
            "a division by zero, or a root or a logarithm of a negative number."
        )

    def balance(self, i: int, t: float, x: list[float], level: float) -> tuple[float, float]:
        """Return the gains and the losses of stock i, were it at the given level."""
        name = self.model.states[i]
        state = Values(self.model.states, np.maximum(x, 0))
        values = {**self.model.parameters, **state, name: level, "t": t}
        with np.errstate(all="ignore"):
            return gains_and_losses(self.model.equations[name], values)

    def drains(self, i: int, t: float, x: list[float]) -> bool:
        """Whether stock i can reach zero: its loss per head has no bound as it dwindles."""
        gain, loss = self.balance(i, t, x, 1e-200)
        above = self.balance(i, t, x, 1e-100)[1]
        return bool(loss > gain * (1 + 1e-9) and loss * 1e100 > 10 * above)

    def scales(self) -> list[float]:
        """Return for each stock the size below which its errors are not controlled."""
        scales = [1e-3 * value or 1e-20 * (max(self.x) or 1) for value in self.x]
        if self.t > 0:
            # A dwindling difference of large terms is known only as well as they are.
            noise = [min(self.balance(i, self.t, self.x, 0.0)) for i in range(len(scales))]
            scales = [max(s, 1e-15 * n / self.rtol) for s, n in zip(scales, noise, strict=True)]
        return [max(scale, _TINY) for scale in scales]

    def leg(self, stop: float) -> None:
        """Integrate towards `stop`, until a stock falls so low that it needs a new scale."""
        scales = self.scales()
        floors = [s if v > s > _TINY else 0.0 for v, s in zip(self.x, scales, strict=True)]
        origin = self.t
        # Time counts from the start of the leg, so that a first step can be very short.
        solver = LSODA(
            (lambda t, x: self.rates(origin + t, x)) if origin else self.rates,
            0.0,
            self.x,
            stop - origin,
            rtol=self.rtol,
            atol=self.rtol * np.array(scales),
            max_step=self.until / 200,
            first_step=None if self.model.autonomous else 1e-7 * (stop - origin),
        )
        while solver.status == "running":
            message = solver.step()
            self.steps += 1
            t = origin + solver.t if solver.status == "running" else stop
            x = solver.y.tolist()
            self.stalled = self.stalled + 1 if t - self.t <= 1e-13 * t else 0
            if (
                message
                or not sum(x) < _HUGE
                or self.stalled > _MAX_STALL
                or self.steps > _MAX_STEPS
            ):
                self.diagnose(message)
                return
            if self.stalled % 300 == 299:
                # It may be a spike, which a new leg can resolve in its own finer time.
                self.find_emptied()
                return
            fallen = any(map(float.__lt__, x, floors))
            if fallen and min(x) < 0:
                t, x = self.crossing(solver, origin, t, x)
            self.record(solver, origin, t, x)
            if fallen:
                return

    def crossing(
        self, solver: LSODA, origin: float, t: float, x: list[float]
    ) -> tuple[float, list[float]]:
        """Cut a step short where a stock first reaches zero, unless rounding took it there."""
        path = solver.dense_output()
        ends = {
            i: brentq(lambda s, i=i: path(s)[i], solver.t_old, solver.t, xtol=1e-300, disp=False)
            if path(solver.t_old)[i] > 0
            else solver.t_old
            for i, value in enumerate(x)
            if value < 0 and self.drains(i, t, x)
        }
        if ends:
            self.emptied = min(ends, key=ends.__getitem__)
            t, x = origin + ends[self.emptied], path(ends[self.emptied]).tolist()
        return t, [max(value, 0.0) for value in x]

    def record(self, solver: LSODA, origin: float, t: float, x: list[float]) -> None:
        if self.wanted is None:
            if t > self.t:
                self.times.append(t)
                self.rows.append(x)
        else:
            first, last = np.searchsorted(self.wanted, [self.t, t], side="right")
            if last > first:
                self.times += self.wanted[first:last].tolist()
                self.rows += solver.dense_output()(self.wanted[first:last] - origin).T.tolist()
        self.t, self.x = t, x

    def growth(self) -> Array:
        """Return each stock's relative rate of change, in units of the time so far."""
        rates = self.rates(self.t, np.array(self.x))
        return np.asarray(self.t * np.array(rates) / np.maximum(self.x, _TINY))

    def find_emptied(self) -> bool:
        """Note a stock that is about to reach zero, and say whether there is one."""
        growth = self.growth()
        if growth.min() < -1e8 and self.drains(int(growth.argmin()), self.t, self.x):
            self.emptied = int(growth.argmin())
        return self.emptied is not None

    def diagnose(self, message: str | None) -> None:
        """Explain why time has stopped advancing: a collapse, a blow-up or a failure."""
        if self.find_emptied():
            return
        if self.growth().max() > 1e8:
            name = self.model.states[int(self.growth().argmax())]
            raise BlowUpError(
                f"The solution blows up at t = {self.t:.7g}, where {name} or its rate becomes "
                "infinite. End the run earlier, or add a term that limits growth.",
                self.t,
            )
        if max(self.x) > 1e100:
            name = self.model.states[int(np.argmax(self.x))]
            raise BlowUpError(
                f"The solution blows up: {name} outgrows floating point at t = {self.t:.7g}. "
                "End the run earlier, or add a term that limits growth.",
                self.t,
            )
        reason = message or "it needs too many steps. Try a shorter run."
        raise SolverError(f"The integration failed at t = {self.t:.7g}: {reason}")

    def run(self) -> Trajectory:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.filterwarnings("ignore", "lsoda")  # a failure is raised instead
            for stop in [*landmarks(self.model, self.until), self.until]:
                while self.t < stop and self.emptied is None:
                    self.leg(stop)
        if self.wanted is not None and self.wanted[0] > 0:
            del self.times[0], self.rows[0]
        emptied = None
        if self.emptied is not None:
            emptied = self.model.states[self.emptied]
            if self.times and self.times[-1] == self.t:
                del self.times[-1], self.rows[-1]
            self.times.append(self.t)
            self.rows.append([0.0 if i == self.emptied else v for i, v in enumerate(self.x)])
        values = np.maximum(self.rows, 0.0).T
        return Trajectory(self.model, frozen(self.times), frozen(values), emptied)


def _uneventful(
    model: Model, start: list[float], until: float, rtol: float, wanted: Array | None
) -> Trajectory | None:
    """Return a run in which every stock stays clear of zero and infinity, or else None.

    That is the usual case, and `odeint` is several times faster for taking its steps
    without returning to Python.
    """
    if not model.autonomous or min(start) <= 0:
        return None
    function, floor = model.rate_function(), 1e-30 * min(start)

    def rates(state: Array, t: float) -> list[float]:
        x = state.tolist()
        if min(x) < floor:
            raise ArithmeticError
        return function(t, x)

    times = until * _REPORTED if wanted is None else np.r_[0, wanted]
    # A run with many steps between our times is too intricate to be drawn from them.
    steps = 30 if wanted is None else 100_000
    with warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        try:
            rows = odeint(
                rates, start, times, rtol=rtol, atol=rtol * floor, mxstep=steps, tcrit=[until]
            )
        except (ArithmeticError, ValueError, TypeError, ODEintWarning):
            return None
    if not floor < rows.min() <= rows.max() < _HUGE:
        return None
    first = 0 if wanted is None else 1
    return Trajectory(model, frozen(times[first:]), frozen(rows[first:].T), None)


def simulate(
    model: Model,
    start: Mapping[str, float],
    until: float,
    *,
    times: ArrayLike | None = None,
    rtol: float = 1e-10,
) -> Trajectory:
    """Follow a model from time 0.

    Errors are controlled relative to each stock, down to about 1e-280, so a stock that
    becomes very small and recovers is still accurate. One that reaches zero in finite
    time ends the run, with ``collapsed`` set.

    Parameters
    ----------
    model
        It may be stiff, and it may use ``t``: brief seasons are not stepped over.
    start
        A non-negative value for every state.
    until
        The final time.
    times
        Rising times at which to report. By default, enough of them to draw the run.
    rtol
        The tolerance of one step. The default keeps a whole run within about 1e-6.

    Raises
    ------
    BlowUpError
        If a stock grows without limit. Its attribute ``time`` says when.

    Examples
    --------
    >>> simulate(Model({"x": "-h"}, {"h": 2}), {"x": 10}, until=20)
    Trajectory(until=5, final={'x': 0}, collapsed=True)
    """
    state = model.check_start(start)
    until = check_positive(until, "The final time 'until'")
    wanted = None if times is None else np.atleast_1d(np.asarray(times, dtype=float))
    if wanted is not None and not (
        wanted.ndim == 1
        and wanted.size
        and 0 <= wanted[0] <= wanted[-1] <= until
        and (np.diff(wanted) > 0).all()
    ):
        raise ValueError(f"'times' must rise, and lie between 0 and until = {until:g}.")
    problem = model, state, until, check_positive(rtol, "'rtol'"), wanted
    return _uneventful(*problem) or _Integration(*problem).run()
