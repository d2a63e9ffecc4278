"""Figures of steady states against a parameter."""

from typing import Any

from matplotlib.axes import Axes

from ..bifurcation import Diagram, bifurcations
from ..model import Model
from ..palette import HARVEST, INK, stage_colours
from .style import axis_label, new_axes

_MARKERS = {"fold": "s", "transcritical": "D", "pitchfork": "P", "hopf": "^", "non-smooth": "X"}


def _draw_branches(ax: Axes, diagram: Diagram, height: Any, colour: str) -> None:
    for branch in diagram.branches:
        values = {diagram.parameter: branch.values, **branch.states}
        heights = diagram.model.evaluate(height, values) + 0 * branch.values
        style = "-" if branch.stable else "--"
        ax.plot(branch.values, heights, style, color=colour, lw=2 if branch.stable else 1.5)
    ax.set(xlim=diagram.bounds, xlabel=axis_label(diagram.model, diagram.parameter))


def bifurcation_diagram(
    diagram: Diagram, state: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw one state (by default the last) along each branch, and mark the bifurcations."""
    model, ax = diagram.model, new_axes(ax)
    state = model.check_state(state or model.states[-1])
    colour = stage_colours(model)[state]
    _draw_branches(ax, diagram, state, colour)
    ax.plot([], [], color=colour, label="stable")
    ax.plot([], [], "--", color=colour, lw=1.5, label="unstable")
    for kind, marker in _MARKERS.items():
        if points := [(p.value, p.state[state]) for p in diagram.points if p.kind == kind]:
            name = kind.replace("hopf", "Hopf")
            ax.plot(*zip(*points, strict=True), marker, color=INK, ms=6, label=name, clip_on=False)
    ax.set_ylabel(axis_label(model, state))
    ax.legend()
    return ax


def yield_curve(
    model: Model,
    payoff: Any,
    control: str,
    bounds: tuple[float, float],
    *,
    label: str = "steady yield",
    colour: str = HARVEST,
    ax: Axes | None = None,
) -> Axes:
    """Draw a payoff at each steady state against the control that holds it."""
    ax = new_axes(ax)
    _draw_branches(ax, bifurcations(model, control, bounds), payoff, colour)
    ax.set_ylabel(label)
    return ax
