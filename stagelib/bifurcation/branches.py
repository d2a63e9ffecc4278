"""Joining the equilibria of successive slices into branches."""

import itertools
from types import MappingProxyType

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..display import Array, frozen
from .results import Branch
from .slices import Family, coordinates, distances


class _Strand:
    """A branch in the making."""

    def __init__(self, stable: bool) -> None:
        self.stable = stable
        self.values: list[float] = []
        self.points: list[Array] = []

    def add(self, value: float, point: Array) -> None:
        self.values.append(value)
        self.points.append(point)

    def predict(self, value: float) -> Array:
        if len(self.values) < 2:
            return self.points[-1]
        ahead = min(1.0, (value - self.values[-1]) / (self.values[-1] - self.values[-2]))
        return np.maximum(self.points[-1] + ahead * (self.points[-1] - self.points[-2]), 0)


def join(family: Family) -> tuple[Branch, ...]:
    """Join each equilibrium to the one in the next slice that continues it."""
    finished: list[_Strand] = []
    growing: list[_Strand] = []
    largest = [coordinates(piece.found, family.n).max(axis=0, initial=0) for piece in family.slices]
    scale = 1e-2 * np.quantile(largest, 0.9, axis=0)
    ends = [(p.value, p.state) for p in family.points]
    for previous, piece in itertools.pairwise([family.slices[0], *family.slices]):
        points = coordinates(piece.found, family.n)
        expected = np.reshape([s.predict(piece.value) for s in growing], (-1, family.n))
        gaps = distances(expected, points, scale)
        if piece.cut and len(points):
            pairs = [(i, int(j)) for i, j in enumerate(gaps.argmin(axis=1)) if gaps[i, j] < 0.5]
        else:
            pairs = list(zip(*linear_sum_assignment(gaps), strict=True))
        continued = {}
        for i, j in pairs:
            strand, stable = growing[i], piece.found[j].stable
            if piece.cut or strand.stable == stable:
                strand.add(piece.value, points[j])
                if (piece.value, piece.found[j].state) not in ends:
                    continued[j] = strand
        finished += [s for s in growing if s not in continued.values()]
        growing = list(continued.values())
        for j in [] if piece.cut else sorted(set(range(len(points))) - set(continued)):
            strand = _Strand(piece.found[j].stable)
            origins = coordinates(previous.found, family.n)
            gap = distances(points[j : j + 1], origins, scale)[0]
            if previous.cut and gap.min(initial=1) < 0.5:
                strand.add(previous.value, origins[gap.argmin()])
            strand.add(piece.value, points[j])
            growing.append(strand)
    return tuple(
        Branch(
            frozen(s.values),
            MappingProxyType(dict(zip(family.model.states, frozen(s.points).T, strict=True))),
            s.stable,
        )
        for s in sorted(finished + growing, key=lambda s: (s.values[0], tuple(s.points[-1])))
        if len(s.values) > 1
    )
