"""Two searched branches that cross with the same stocks present.

They trade stability, so the slices on either side look alike. What gives the crossing
away is the gap between the two equilibria, which falls to zero in a V.
"""

import itertools
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import polynomial

from ..display import Array
from ..equilibrium import Equilibrium
from .slices import Slice, character, coordinates

Look = Callable[[Array, list[Equilibrium]], list[Slice]]


@dataclass
class _Pair:
    """Two equilibria of one slice, to be recognised in the slices nearby."""

    members: tuple[Equilibrium, Equilibrium]

    def __post_init__(self) -> None:
        self.points = coordinates(list(self.members), len(self.members[0].state))
        self.scale = self.points.sum(axis=0) + 1e-300

    def within(self, piece: Slice) -> Array:
        """Return the pair's two points in this slice; NaN for one that is not found."""
        points = np.full_like(self.points, np.nan)
        for i, member in enumerate(self.members):
            alike = [e for e in piece.found if character(e) == character(member)]
            if alike:
                candidates = coordinates(alike, len(self.scale))
                away = np.linalg.norm((candidates - self.points[i]) / self.scale, axis=1)
                points[i] = candidates[away.argmin()]
        return points

    def gaps(self, pieces: list[Slice]) -> Array:
        differences = [np.subtract(*self.within(piece)) / self.scale for piece in pieces]
        return np.asarray(np.linalg.norm(differences, axis=1))


def crossings(slices: list[Slice], look: Look) -> Iterator[tuple[float, Array]]:
    """Yield the parameter and the stocks of each crossing; `look` searches near known points."""
    for start in range(len(slices) - 2):
        three = slices[start : start + 3]
        values = np.array([piece.value for piece in three])
        if any(piece.cut for piece in three) or not np.diff(values).all():
            continue
        for first, second in itertools.permutations(three[1].found, 2):
            stocks, unstable = character(first)
            if character(second) != (stocks, unstable + 1):
                continue
            pair = _Pair((first, second))
            gaps = pair.gaps(three)
            reach = 2 * np.abs(np.diff(gaps) / np.diff(values)).max() * np.ptp(values)
            if gaps[0] > gaps[1] <= gaps[2] and gaps[1] < reach:
                yield from _locate(pair, three, look)


def _locate(pair: _Pair, three: list[Slice], look: Look) -> Iterator[tuple[float, Array]]:
    """Close in on the least gap, then interpolate from where the two are still distinct."""
    near = [equilibrium for piece in three for equilibrium in piece.found]
    centre, step = (three[0].value + three[2].value) / 2, (three[2].value - three[0].value) / 2
    for _ in range(3):
        step /= 4
        values = centre + step * np.arange(-4, 5)
        # A pair that the search cannot tell apart has met.
        centre = values[np.nan_to_num(pair.gaps(look(values, near))).argmin()]
    offsets = np.array([-4.0, -3, -2, 2, 3, 4])
    pieces = look(centre + step * offsets, near)
    signed = np.sign(offsets) * pair.gaps(pieces)
    if np.isnan(signed).any():
        return
    cubic = polynomial.polyfit(offsets, signed, 3)
    # Unfolded, a V is smooth. The gap between branches that only come close is not.
    if np.abs(polynomial.polyval(offsets, cubic) - signed).max() < 1e-7 * signed.max():
        root = min(polynomial.polyroots(cubic), key=abs).real
        middles = [pair.within(piece).mean(axis=0) for piece in pieces]
        yield (
            float(centre + step * root),
            np.asarray(polynomial.polyval(root, polynomial.polyfit(offsets, middles, 3))),
        )
