"""The equilibria at a series of values of one parameter."""

from dataclasses import dataclass

import numpy as np

from ..display import Array, Values
from ..equilibrium import Equilibrium, classify
from ..model import Model
from .results import Bifurcation


@dataclass
class Slice:
    """The equilibria at one value. At a cut, `shared` points can end several branches."""

    value: float
    found: list[Equilibrium]
    shared: int = 0
    cut: bool = False


def coordinates(found: list[Equilibrium], n: int) -> Array:
    return np.reshape([list(e.state.values()) for e in found], (-1, n))


def distances(these: Array, those: Array, scale: Array | float = 0.0) -> Array:
    """Return the relative distance from each of these points to each of those."""
    a, b = these[:, None], those[None]
    return (np.abs(a - b) / (np.abs(a) + np.abs(b) + scale + 1e-300)).max(axis=2)  # type: ignore[no-any-return]


def unstable_directions(equilibrium: Equilibrium) -> int:
    return int((equilibrium.eigenvalues.real > 0).sum())


def character(equilibrium: Equilibrium) -> tuple[tuple[bool, ...], int]:
    """Return which stocks an equilibrium has, and in how many directions it is unstable."""
    return tuple(map(bool, equilibrium.state.values())), unstable_directions(equilibrium)


def between(low: float, high: float, count: int) -> Array:
    """Return inner values, crowded towards the ends, where a branch may turn sharply."""
    shares = (1 - np.cos(np.linspace(0, np.pi, count + 2)[1:-1])) / 2
    return np.unique(low + (high - low) * np.r_[1e-5, shares, 1 - 1e-5])


class Family:
    """A model with one parameter left free, and what is learnt of it."""

    def __init__(self, model: Model, parameter: str, bounds: tuple[float, float]) -> None:
        self.model, self.parameter, self.bounds = model, parameter, bounds
        self.rates, self.n = list(model.equations.values()), len(model.states)
        self.slices: list[Slice] = []
        self.points: list[Bifurcation] = []

    def classify(self, value: float, point: Array, precision: float = 1e-14) -> Equilibrium:
        return classify(self.model, point, {self.parameter: value}, precision)

    def add_point(self, kind: str, value: float, point: Array) -> None:
        self.points.append(Bifurcation(kind, value, Values(self.model.states, point)))

    def add_cut(self, value: float, special: list[Equilibrium], found: list[Equilibrium]) -> None:
        """Add a slice whose special points replace the roots into which rounding splits them."""
        points = coordinates(found, self.n)
        near = (
            distances(points, coordinates(special, self.n), 1e-6 * points.max(axis=0, initial=0))
            < 1e-4
        )
        others = [e for e, close in zip(found, near, strict=True) if not close.any()]
        self.slices.append(Slice(value, special + others, len(special), cut=True))
