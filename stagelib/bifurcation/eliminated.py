"""Cuts and slices of a rational model, by exact elimination."""

import itertools

import numpy as np
import sympy as sp

from ..display import Array
from ..elimination import NotExact, System
from ..equilibrium import Equilibrium
from ..evaluation import jacobian, value_and_size
from ..model import exact
from ..stationary import UNBOUNDED, determinant, solve_in_box
from .slices import Family, Slice, between, unstable_directions


class Eliminated(Family):
    """A family whose every bifurcation is a root of a polynomial system."""

    def eliminate(self) -> None:
        """Cut and slice exactly, or raise `NotExact`."""
        model, (low, high) = self.model, self.bounds
        box = dict.fromkeys(model.states, (0.0, np.inf)) | {self.parameter: self.bounds}
        conditions = [determinant(model.jacobian)]
        if self.n > 1:
            conditions.append(determinant(_pair_sums(model.jacobian)))
        conditions += [
            sp.Symbol(x) - end for x in model.states for end in (0, sp.Rational(exact(UNBOUNDED)))
        ]
        cuts: dict[float, list[Array]] = {low: [], high: []}
        for condition in conditions:
            solutions, complete = solve_in_box(
                [*self.rates, condition], box, model.exact_parameters
            )
            if not complete and condition in conditions[:2]:
                raise NotExact
            for solution in solutions:
                point = np.array([solution[x] for x in model.states])
                known = cuts.setdefault(solution[self.parameter], [])
                if point.max() < UNBOUNDED and not any(np.array_equal(point, p) for p in known):
                    known.append(point)

        values = sorted(cuts)
        for value, following in itertools.zip_longest(values, values[1:]):
            special = [self.classify(value, point, 1e-12) for point in cuts[value]]
            self.add_cut(value, special, self.solve(value))
            if following is not None:
                count = int(24 + 90 * (following - value) / (high - low))
                self.slices += [
                    Slice(v, self.solve(v))
                    for v in between(value, following, count)
                    if value < v < following
                ]
        for piece in self.slices:
            for equilibrium in piece.found[: piece.shared]:
                self.identify(piece.value, equilibrium)

    def solve(self, value: float) -> list[Equilibrium]:
        constants = {**self.model.exact_parameters, self.parameter: exact(value)}
        solutions = System(self.rates, self.model.states, constants).solve()
        if solutions.families and value not in self.bounds and self.slices and self.slices[-1].cut:
            raise NotExact
        return [self.classify(value, np.array(point)) for point in solutions.points]

    def identify(self, value: float, equilibrium: Equilibrium) -> None:
        """Record what kind of bifurcation a special point is, if it is one."""
        point = np.array(list(equilibrium.state.values()))
        neutral = equilibrium.eigenvalues[equilibrium.eigenvalues.real == 0]
        if not len(neutral):
            return
        if neutral.imag.all():
            self.add_point("hopf", value, point)
            return
        # At a fold the parameter's column restores the rank that the Jacobian has lost.
        extended = self.model.jacobian.row_join(jacobian(self.rates, [self.parameter]))
        values = {**self.model.parameters, self.parameter: value, **equilibrium.state}
        matrix, size = value_and_size(extended, values)
        for axis in (0, 1, 0, 1):
            unit = size.max(axis=axis, keepdims=True) + 1e-300
            matrix, size = matrix / unit, size / unit
        regular = np.linalg.svd(matrix, compute_uv=False)[-1] > 1e-9
        i = next(i for i, piece in enumerate(self.slices) if piece.cut and piece.value == value)
        sides = [len(piece.found) for piece in self.slices[max(i - 1, 0) : i + 2 : 2]]
        alone = self.slices[i].shared == 1 and value not in self.bounds
        # With as many equilibria on either side, the branch may only stand upright here, or
        # be crossed, while unstable already, by one that is nowhere non-negative.
        unseen = not point.all() and unstable_directions(equilibrium) > 0
        if not (alone and sides[0] == sides[1] and (regular or unseen)):
            self.add_point("fold" if regular else "transcritical", value, point)


def _pair_sums(matrix: sp.Matrix) -> sp.Matrix:
    """Return the additive compound, whose eigenvalues are the sums of pairs of the matrix's."""
    pairs = list(itertools.combinations(range(matrix.rows), 2))

    def entry(i: int, j: int, k: int, m: int) -> sp.Expr:
        terms = [
            (j == m, matrix[i, k]),
            (i == k, matrix[j, m]),
            (j == k, -matrix[i, m]),
            (i == m, -matrix[j, k]),
        ]
        return sp.Add(*(term for present, term in terms if present))

    return sp.Matrix([[entry(*row, *column) for column in pairs] for row in pairs])
