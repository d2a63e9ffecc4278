"""An explorer's picture drawn the usual way: `interact`, `solve_ivp` and Matplotlib.

To be fair to it, expressions are compiled once, tolerances are those of a picture, and
equilibria are followed by `fsolve` from known ones.
"""

import io
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import ipywidgets
import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.integrate import solve_ivp
from scipy.optimize import fsolve

import stagelib as sl
from stagelib.explorer import Bars, Graph, PhasePlane, SteadyCurve, TimeSeries


def interactive(model: sl.Model, spec: dict[str, Any], panels: list[Any], pulses: Any) -> Any:
    """Return a widget that renders the panels to a PNG whenever a slider moves."""
    names = sp.symbols([*model.states, *model.parameters, "t"])
    n = len(model.states)

    def compiled(expressions: Any) -> Callable[..., Any]:
        modules = [{"Absolute": np.abs}, "numpy"]
        function = sp.lambdify(names, [model.expression(e) for e in expressions], modules)
        return lambda *values, t=0.0: function(*values, t)

    rates = compiled(model.rhs)
    curves = [compiled(getattr(panel, "curves", {}).values()) for panel in panels]
    steady = any(isinstance(panel, SteadyCurve | PhasePlane) for panel in panels)
    steady = steady and model.autonomous and not pulses
    every = compiled([pulses.every if pulses else spec["until"]])
    jump = compiled([pulses.jump.get(s, s) if pulses else s for s in model.states])
    known = [list(e.state.values()) for e in sl.equilibria(model)] if steady else []

    def rest(guess: Any, p: dict[str, float]) -> Any:
        return fsolve(lambda x: rates(*x, *p.values()), guess, full_output=True)[0]

    def follow(x: Any, p: dict[str, float]) -> Any:
        [period] = every(*x, *p.values())
        parts = []
        for began in np.arange(0, spec["until"], period):
            parts.append(
                solve_ivp(
                    lambda t, x: rates(*x.clip(0), *p.values(), t=t),
                    (began, min(began + period, spec["until"])),
                    x,
                    "LSODA",
                    rtol=1e-5,
                )
            )
            x = jump(*parts[-1].y[:, -1], *p.values())
        return SimpleNamespace(t=np.hstack([s.t for s in parts]), y=np.hstack([s.y for s in parts]))

    def draw(ax: Axes, panel: Any, heights: Any, p: dict[str, float], runs: list[Any]) -> None:
        last = dict(zip(model.states, runs[-1].y[:, -1], strict=True))
        if isinstance(panel, TimeSeries):
            ax.plot(runs[-1].t, runs[-1].y.T)
        elif isinstance(panel, PhasePlane):
            i, j = model.states.index(panel.x), model.states.index(panel.y)
            for run in runs:
                ax.plot(run.y[i], run.y[j])
            for guess in known:
                ax.plot(*rest(guess, p)[[i, j]], "o")
            if n == 2:
                grid = np.meshgrid(np.linspace(*ax.get_xlim(), 37), np.linspace(*ax.get_ylim(), 37))
                field = rates(*grid, *p.values())
                ax.quiver(*(a[::4, ::4] for a in (*grid, *field)))
                for rate in field:
                    ax.contour(*grid, rate, [0])
        elif isinstance(panel, SteadyCurve):
            [slider] = [s for s in spec["sliders"] if s["name"] == panel.parameter]
            values = np.linspace(slider["low"], slider["high"], 50)
            for guess in known:
                cases = [p | {panel.parameter: value} for value in values]
                ax.plot(values, [heights(*rest(guess, q), *q.values()) for q in cases])
        elif isinstance(panel, Graph):
            values = np.linspace(*panel.x_limits, 161)
            for height in heights(*(last | p | {panel.variable: values}).values()):
                ax.plot(values, height + 0 * values)
        elif isinstance(panel, Bars):
            ax.barh(list(panel.curves), heights(*last.values(), *p.values()))
        ax.set(xlabel="across", ylabel="up")

    def redraw(**changes: float) -> None:
        p = {**model.parameters, **changes}
        runs = [follow(start, p) for start in spec["starts"]]
        figure = Figure(figsize=(3.8 * len(panels), 2.8))
        for ax, panel, heights in zip(
            figure.subplots(1, len(panels), squeeze=False)[0], panels, curves, strict=True
        ):
            draw(ax, panel, heights, p, runs)
        figure.savefig(io.BytesIO(), format="png")

    sliders = {
        s["name"]: ipywidgets.FloatSlider(model.parameters[s["name"]], min=s["low"], max=s["high"])
        for s in spec["sliders"]
    }
    redraw()  # `interact` would swallow an error
    widget = ipywidgets.interactive(redraw, **sliders)
    widget.clear_output = False
    widget.update()  # the first call is slower
    return widget
