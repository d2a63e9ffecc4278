"""Live sliders for any model: a widget in Jupyter, self-contained HTML everywhere else."""

from .panels import Bars, Graph, PhasePlane, Pulses, Slider, SteadyCurve, TimeSeries
from .widget import Explorer, explore

__all__ = [
    "Bars",
    "Explorer",
    "Graph",
    "PhasePlane",
    "Pulses",
    "Slider",
    "SteadyCurve",
    "TimeSeries",
    "explore",
]
