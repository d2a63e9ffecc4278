"""A model with one parameter left free, and its equilibria as a graph.

The graph's *arcs* are stretches on which nothing happens. They meet at *nodes*: folds,
crossings, Hopf points, corners, and the ends of the range.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..display import Array, Values
from ..equilibrium import Equilibrium, classify, equilibria
from ..errors import SolverError
from ..model import Model
from ..pieces import touching
from ..stability import EXACT
from .curves import Curve, Metric, Station
from .results import Bifurcation

MAX_CORRECTIONS = 30_000  # the budget of one diagram: the book's need under 2,000
ON_CURVE = 100 * EXACT  # the relative precision of a point of a curve

# A stock is measured against itself down to this share of its lower quartile; the parameter,
# down to this share of its range, or to a thousandth if that is less.
_STOCK_FLOOR, _PARAMETER_FLOOR, _PARAMETER_FLOOR_AT_MOST = 0.1, 1e-4, 1e-3
_UNITS_IN_RANGE = 6  # so that a flat branch has 60 of the longest steps
_CEILING = 10  # times a stock's largest known value: a branch above it may be unbounded

_SAME = 1e-6  # a point this near to a curve is on it
_NEAR_CHORD = 0.2  # of its length: the most that a curve strays from a chord
_OVERLAP = 0.05  # of their length, by which chords are extended to meet round a bend
_NEAR_UNRESOLVED = 1e-3  # how near to a chord is on it, where the corrector fails


@dataclass(eq=False)
class Node:
    """The end of some arcs. It is `special` if it was found as a place where things change."""

    point: Array
    special: bool
    left: list["Arc"] = field(default_factory=list)
    right: list["Arc"] = field(default_factory=list)
    on_upright: bool = False
    kind: str | None = None


@dataclass(eq=False)
class Arc:
    """Points by rising parameter, or at one value of it if `upright`, and a typical one.

    An end has no node if the stocks grow without limit there.
    """

    curve: Curve
    points: Array
    ends: tuple[Node | None, Node | None]
    typical: Equilibrium
    upright: bool

    def passes_through(self, point: Array) -> bool:
        """Whether an equilibrium lies on this arc."""
        if not np.array_equal(point[:-1] > 0, self.curve.free[:-1]):
            return False
        units = self.curve.metric(point)
        offsets = (self.points - point) / units
        chords = np.diff(offsets, axis=0)
        lengths = np.linalg.norm(chords, axis=1)
        with np.errstate(all="ignore"):
            shares = -(offsets[:-1] * chords).sum(axis=1) / lengths**2
        feet = offsets[:-1] + shares[:, None] * chords
        gaps = np.linalg.norm(feet, axis=1)
        overlap = np.r_[0, _OVERLAP * np.minimum(lengths[:-1], lengths[1:]), 0]
        beside = (shares * lengths >= -overlap[:-1]) & ((shares - 1) * lengths <= overlap[1:])
        beside &= gaps <= _NEAR_CHORD * lengths
        if not beside.any():
            return False
        k = np.where(beside, gaps, np.inf).argmin()
        if gaps[k] < _SAME:
            return True
        foot = point + feet[k] * units
        normal = chords[k] * self.curve.metric(foot) / units
        found = self.curve.correct(foot, normal / np.linalg.norm(normal))
        if found is None:
            return bool(gaps[k] < _NEAR_UNRESOLVED)
        return bool(self.curve.metric.distances(point, found.point)[0] < _SAME)


class Family:
    """A model with one parameter left free, and what is learnt of it."""

    precision = ON_CURVE  # of a special node

    def __init__(self, model: Model, parameter: str, bounds: tuple[float, float]) -> None:
        self.model, self.parameter, self.bounds = model, parameter, bounds
        self.rates, self.n = list(model.equations.values()), len(model.states)
        self.names = (*model.states, parameter)
        self.constants = {k: v for k, v in model.parameters.items() if k != parameter}
        self.nodes: list[Node] = []
        self.arcs: list[Arc] = []
        self.points: list[Bifurcation] = []
        self._corrections = 0
        self.measure(np.empty((0, self.n + 1)))

    def measure(self, known: Array) -> None:
        """Take the scale of each stock from some known equilibria."""
        positive = [column[column > 0] for column in known.T[:-1]]
        anything = np.concatenate(positive) if any(map(len, positive)) else np.ones(1)
        positive = [column if len(column) else anything for column in positive]
        width = self.bounds[1] - self.bounds[0]
        floor = min(_PARAMETER_FLOOR * width, _PARAMETER_FLOOR_AT_MOST)
        floors = [_STOCK_FLOOR * np.quantile(column, 0.25) for column in positive]
        self.metric = Metric(np.array([*floors, floor]), width / _UNITS_IN_RANGE)
        self.ceiling = _CEILING * np.array([column.max() for column in positive])

    def spend(self, point: Array) -> None:
        """Count one correction, and raise `SolverError` past the budget."""
        self._corrections += 1
        if self._corrections > MAX_CORRECTIONS:
            raise SolverError(
                f"The diagram needs more than {MAX_CORRECTIONS:,} steps of continuation, the last "
                f"of them near {self.parameter} = {point[-1]:.6g}. Try a narrower range of "
                f"{self.parameter}, or fewer states."
            )

    def values(self, point: Array) -> dict[str, float]:
        """Return a value for every name, at a point."""
        return self.constants | dict(zip(self.names, point.tolist(), strict=True))

    def classify(self, value: float, point: Array, precision: float = EXACT) -> Equilibrium:
        """Linearise at some stocks, for one value of the parameter."""
        return classify(self.model, point, {self.parameter: value}, precision)

    def start_at(self, seed: Array, metric: Metric) -> tuple[Curve, Station | None]:
        """Return the curve through an equilibrium, and the station there, facing right."""
        present = seed[:-1] > 0
        # A stock that is unusually small here must still be told from zero.
        lower = np.append(np.where(present, _STOCK_FLOOR * seed[:-1], np.inf), np.inf)
        metric = Metric(np.minimum(metric.floor, lower), metric.pace)
        piece = touching(self.rates, self.values(seed), self.model.states, ON_CURVE)[0]
        curve = Curve(self, piece, present, metric)
        return curve, curve.correct(seed, np.eye(self.n + 1)[-1])

    def is_traced(self, point: Array) -> bool:
        """Whether an equilibrium lies on an arc that is known already."""
        return any(arc.passes_through(point) for arc in reversed(self.arcs))

    def add_point(self, kind: str, value: float, point: Array) -> None:
        """List a bifurcation."""
        self.points.append(Bifurcation(kind, value, Values(self.model.states, point)))

    def solve(self, value: float) -> list[Equilibrium]:
        """Return the equilibria at one value of the parameter."""
        return list(equilibria(self.model.with_parameters({self.parameter: value})))

    def add_arc(
        self, curve: Curve, inner: Any, ends: tuple[Node | None, Node | None], upright: bool = False
    ) -> None:
        """Add the arc that runs from one node through some points to another."""
        first, last = ([] if node is None else [node.point] for node in ends)
        points = np.array([*first, *inner, *last])
        if points[0, -1] > points[-1, -1]:
            points, ends = points[::-1], (ends[1], ends[0])
        middle = (points[0, -1] + points[-1, -1]) / 2
        point = min(inner, key=lambda point: abs(point[-1] - middle))
        arc = Arc(curve, points, ends, self.classify(point[-1], point[:-1], ON_CURVE), upright)
        self.arcs.append(arc)
        for node, leaves in zip(ends, (True, False), strict=True):
            if node and upright:
                node.on_upright = True
            elif node:
                (node.right if leaves else node.left).append(arc)
