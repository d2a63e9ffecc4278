"""The equilibria at one value of a parameter, and ways to compare them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..display import Array
from ..equilibrium import Equilibrium
from .family import Family as Family

_BESIDE_END = 1e-5  # of a range


@dataclass
class Slice:
    """The equilibria at one value. At a cut, `shared` points can end several branches."""

    value: float
    found: list[Equilibrium]
    shared: int = 0
    cut: bool = False


Look = Callable[[Array, list[Equilibrium]], list[Slice]]


def coordinates(found: list[Equilibrium], n: int) -> Array:
    return np.reshape([list(e.state.values()) for e in found], (-1, n))


def distances(these: Array, those: Array, scale: Array | float = 0.0) -> Array:
    """Return the relative distance from each of these points to each of those."""
    a, b = these[:, None], those[None]
    return (np.abs(a - b) / (np.abs(a) + np.abs(b) + scale + np.finfo(float).tiny)).max(axis=2)  # type: ignore[no-any-return]


def unstable_directions(equilibrium: Equilibrium) -> int:
    return int((equilibrium.eigenvalues.real > 0).sum())


def character(equilibrium: Equilibrium) -> tuple[tuple[bool, ...], int]:
    """Return which stocks an equilibrium has, and in how many directions it is unstable."""
    return tuple(map(bool, equilibrium.state.values())), unstable_directions(equilibrium)


def between(low: float, high: float, count: int) -> Array:
    """Return inner values, crowded towards the ends, where a branch may turn sharply."""
    shares = (1 - np.cos(np.linspace(0, np.pi, count + 2)[1:-1])) / 2
    return np.unique(low + (high - low) * np.r_[_BESIDE_END, shares, 1 - _BESIDE_END])
