"""Cuts and slices of any model, by search and bisection."""

import itertools

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..display import Array
from ..equilibrium import Equilibrium
from ..errors import SolverError
from ..search import Search
from .crossings import crossings
from .slices import Family, Slice, between, character, coordinates, distances, unstable_directions


class Searched(Family):
    """A family whose bifurcations are found where neighbouring slices differ."""

    def search(self) -> None:
        """Slice by a numerical search, and cut where neighbouring slices differ."""
        low, high = self.bounds
        anchor = min(max(0.0, low), high)
        decades = max(4.0, np.log10(high - anchor or 1) + 3)
        # Shifted off round numbers, at which a bifurcation is apt to fall.
        inner = np.r_[
            low + (high - low) * (np.arange(80) + 0.4871) / 80,
            anchor + (high - anchor) * np.logspace(-decades, -1.013, int(8 * decades)),
        ]
        edge = 1e-9 * (high - low)
        grid = np.unique(np.r_[low + min(edge, 1e-9), inner[inner > low], high - edge])
        slices = self.look(grid, starts=40)
        self.slices, self.points = [slices[0]], []
        for left, right in itertools.pairwise(slices):
            changes = self.narrow(left, right)
            for before, after in changes:
                if len(changes) > 6:
                    raise SolverError(
                        f"The search cannot resolve the equilibria near {self.parameter} = "
                        f"{left.value:.6g}. Try a narrower range."
                    )
                self.fill(self.slices[-1], before)
                self.identify_change(before, after)
            if changes:
                self.fill(self.slices[-1], right)
            self.slices.append(right)
        self.cut_at_crossings()
        self.slices[0].value, self.slices[-1].value = low, high

    def cut_at_crossings(self) -> None:
        for value, point in list(crossings(self.slices, self.look)):
            self.add_point("transcritical", value, point)
            beside = min(self.slices, key=lambda piece: abs(piece.value - value))
            [piece] = self.look(np.array([value]), near=beside.found)
            self.add_cut(value, [self.classify(value, point, 1e-6)], piece.found)
        self.slices.sort(key=lambda piece: piece.value)

    def look(
        self, values: Array, near: list[Equilibrium] | None = None, starts: int = 0
    ) -> list[Slice]:
        search = Search(
            self.rates, self.model.states, {**self.model.parameters, self.parameter: values}
        )
        roots = search.roots(starts, coordinates(near or [], self.n))
        return [
            Slice(v, [self.classify(v, p) for p in points])
            for v, points in zip(values.tolist(), roots, strict=True)
        ]

    def fill(self, left: Slice, right: Slice) -> None:
        if left.value < right.value:
            self.slices += self.look(
                between(left.value, right.value, 5)[1:-1],
                near=left.found + right.found + self.slices[-2:][0].found,
            )

    def narrow(self, left: Slice, right: Slice) -> list[tuple[Slice, Slice]]:
        """Return close pairs of slices, one for each change between these two."""
        brackets = [(left, right)] if _signature(left) != _signature(right) else []
        for _ in range(14):
            narrower = []
            for a, b in brackets[:12]:
                if b.value - a.value <= 2e-10 * max(abs(a.value), abs(b.value)):
                    narrower.append((a, b))
                    continue
                near = a.found + b.found + left.found + right.found
                inner = self.look(np.linspace(a.value, b.value, 9)[1:-1], near=near)
                pairs = itertools.pairwise([a, *inner, b])
                narrower += [(c, d) for c, d in pairs if _signature(c) != _signature(d)]
            brackets = narrower
        # A search loses a branch just before it meets another: one event, seen twice.
        merged: list[tuple[Slice, Slice]] = []
        for a, b in brackets:
            if merged and a.value - merged[-1][1].value < 1e-5 * (right.value - left.value):
                first, last = merged.pop()
                if _boundary(a) == _boundary(b):
                    a, b = Slice(first.value, first.found), Slice(last.value, b.found)
                else:
                    a = Slice(a.value, first.found)
            merged.append((a, b))
        return [(a, b) for a, b in merged if _signature(a) != _signature(b)]

    def identify_change(self, before: Slice, after: Slice) -> None:
        """Name a bifurcation from the equilibria on either side of it."""
        value = (before.value + after.value) / 2
        fewer, more = sorted([before.found, after.found], key=len)
        few, many = coordinates(fewer, self.n), coordinates(more, self.n)
        gaps = distances(few, many, 1e-3 * many.max(axis=0, initial=0))
        gaps += ((few == 0)[:, None] != (many == 0)[None]).any(axis=2)
        rows, columns = linear_sum_assignment(gaps)
        special = []
        for i, j in zip(rows, columns, strict=True):
            if unstable_directions(fewer[i]) != unstable_directions(more[j]):
                crossing = more[j].eigenvalues[np.abs(more[j].eigenvalues.real).argmin()]
                unseen = not (few[i].all() or fewer[i].stable or more[j].stable or crossing.imag)
                if unseen and len(few) == len(many):
                    continue  # crossed by a branch that is nowhere non-negative
                special.append((few[i] + many[j]) / 2)
                self.add_point("hopf" if crossing.imag else "transcritical", value, special[-1])
        spare = np.delete(many, columns, axis=0)
        for i, j in zip(*np.nonzero(np.triu(distances(spare, spare) < 1e-2, 1)), strict=True):
            special.append((spare[i] + spare[j]) / 2)
            self.add_point("fold", value, special[-1])
        self.add_cut(value, [self.classify(value, point, 1e-6) for point in special], fewer)


def _signature(piece: Slice) -> list[tuple[tuple[bool, ...], int]]:
    return sorted(map(character, piece.found))


def _boundary(piece: Slice) -> list[tuple[tuple[bool, ...], int]]:
    """The signature of the equilibria with fewest stocks, which a search never loses."""
    signature = _signature(piece)
    return [entry for entry in signature if not all(entry[0])]
