"""Non-negative solutions of any system, by Newton's method from starts at every scale.

Each equation is solved as ``log(gains/losses) = 0`` in the logarithms of the unknowns.
That form is free of units, and nearly linear far from a root. Solutions at which some
unknowns are zero are sought face by face. A search can miss a root, and so whatever is
built on it must say that it searched.
"""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import sympy as sp

from .display import Array
from .errors import ContinuumError
from .evaluation import gains_and_losses

_SCALES = (-9.0, 12.0)  # powers of ten among which the starts are spread
_TOLERANCE = 2e-14
_MAX_FACES = 1024


class Search:
    """Equations ``expression = 0``, solved for many values of their constants at once.

    A constant is a number, or an array with one entry for each case.
    """

    def __init__(
        self, equations: Sequence[sp.Expr], unknowns: Sequence[str], constants: Mapping[str, Any]
    ) -> None:
        self._equations, self._unknowns = equations, unknowns
        self._constants = {name: np.asarray(v, dtype=float) for name, v in constants.items()}
        self._cases = max((value.size for value in self._constants.values()), default=1)
        self._random = np.random.default_rng(0)

    def roots(self, starts: int = 1500, near: Array | None = None) -> list[Array]:
        """Return for each case its distinct roots, one a row.

        `starts` is the number of scattered starts for each case, and `near` holds points
        from which to start as well.
        """
        with np.errstate(all="ignore"):
            seeds = np.empty((0, len(self._unknowns))) if near is None else self._around(near)
            if starts:
                seeds = np.vstack([seeds, self._scattered(starts)])
            found = self._solve([seeds] * self._cases)
            # Close neighbours have narrow basins, and a root of one case leads to the next's.
            nearby = [np.vstack(found[max(k - 1, 0) : k + 2]) for k in range(self._cases)]
            return self._solve([self._around(points) for points in nearby])

    def _scattered(self, count: int) -> Array:
        n = len(self._unknowns)
        faces = self._faces()
        # The interior gets at least a third of the starts, however many faces there are.
        masks = np.vstack(
            [np.ones((count // 3, n)), np.repeat(faces, max(4, count // len(faces)), axis=0)]
        )
        size = (len(masks), 1)
        spread = self._random.choice([0.3, 1.0, 4.0], size)
        powers = self._random.uniform(*_SCALES, size) + spread * self._random.normal(
            size=masks.shape
        )
        return np.unique(masks * 10**powers, axis=0)

    def _faces(self) -> Array:
        """Return patterns of zeros and ones: which unknowns may be zero together."""
        n = len(self._unknowns)
        if n <= 3:
            return np.array(list(itertools.product([0.0, 1.0], repeat=n)))
        if 2**n <= 16 * _MAX_FACES:
            masks = np.array(list(itertools.product([0.0, 1.0], repeat=n)))
        else:
            masks = np.vstack([np.tri(n), np.tri(n).T, 1 - np.tri(n), 1 - np.eye(n)])
        probes = masks * self._random.uniform(0.5, 1.5, masks.shape)
        vanishing = (self._residual(probes, np.zeros(len(masks), int)) == 0).sum(axis=1)
        zeros = n - masks.sum(axis=1)
        return masks[(vanishing >= zeros) | (zeros == 1)][: _MAX_FACES + n]  # type: ignore[no-any-return]

    def _around(self, points: Array) -> Array:
        widths = np.array([0, 1e-5, 1e-3, 0.03, 0.2, 0.6, 1.5] if len(points) < 60 else [0, 0.3])
        steps = widths[:, None, None] * self._random.uniform(0.5, 1.5, (len(widths), *points.shape))
        moved = np.concatenate([points * np.exp(steps), points * np.exp(-steps)])
        between = (points[1:] + points[:-1]) / 2
        return np.vstack([*moved, between])

    def _residual(self, points: Array, cases: Any) -> Array:
        values = {name: v[cases] if v.ndim else float(v) for name, v in self._constants.items()}
        values |= {name: points[..., i] for i, name in enumerate(self._unknowns)}
        residual = np.empty((*points.shape[:-1], len(self._equations)))
        for i, equation in enumerate(self._equations):
            gain, loss = gains_and_losses(equation, values)
            residual[..., i] = np.log((gain + 1e-200) / (loss + 1e-200))
        return residual

    def _slopes(self, points: Array, cases: Any) -> Array:
        """Return the derivatives of the residual by the logarithms of the unknowns."""
        steps = np.exp(1e-5 * np.eye(points.shape[1]))[:, None, :]
        change = self._residual(points * steps, cases) - self._residual(points / steps, cases)
        return np.nan_to_num(np.moveaxis(change, 0, -1) / 2e-5, posinf=0, neginf=0)

    def _newton(self, points: Array, cases: Any) -> tuple[Array, Array]:
        """Return where each start ends, and the size of the residual there."""
        points = points.copy()
        active = np.arange(len(points))
        # Unequal limits on the step break the cycles into which Newton's method can fall.
        longest = self._random.uniform(1.0, 5.0, len(points))
        diagonal = np.arange(points.shape[1])
        for iteration in range(70):
            residual = self._residual(points[active], cases[active])
            size = np.abs(residual).max(axis=1)
            going = (size > 4e-16) & (size < (np.inf if iteration < 30 else 0.01))
            active, residual = active[going], residual[going]
            if not len(active):
                break
            slopes = self._slopes(points[active], cases[active])
            normal = slopes.transpose(0, 2, 1) @ slopes
            normal[:, diagonal, diagonal] *= 1 + 1e-14
            normal[:, diagonal, diagonal] += 1e-20
            gradient = slopes.transpose(0, 2, 1) @ residual[..., None]
            step = np.linalg.solve(normal, gradient)[..., 0]
            length = np.abs(step).max(axis=1)
            points[active] *= np.exp(
                -step * np.minimum(1, longest[active] / length)[:, None].clip(0)
            )
            moved = points[active]
            inside = ((moved == 0) | ((moved > 1e-40) & (moved < 1e40))).all(axis=1)
            active = active[(length > 1e-14) & inside]
        return points, np.abs(self._residual(points, cases)).max(axis=1)

    def _solve(self, starts: list[Array]) -> list[Array]:
        cases = np.repeat(np.arange(self._cases), [len(s) for s in starts])
        points, size = self._newton(np.vstack(starts), cases)
        order = np.argsort(size)
        order = order[size[order] < _TOLERANCE]
        points, cases = points[order], cases[order]
        slopes = self._slopes(points, cases)
        # An unknown held at zero is no direction in which a root could move.
        held = (points == 0)[:, None, :] * np.eye(points.shape[1])
        _, singular, directions = np.linalg.svd(np.concatenate([slopes, held], axis=1))
        flat = singular[:, -1] < 1e-7
        real = np.ones(len(points), bool)
        real[flat] = self._isolated(points[flat], cases[flat], directions[flat, -1])
        return [self._distinct(points[real & (cases == k)], k) for k in range(self._cases)]

    def _isolated(self, points: Array, cases: Any, directions: Array) -> Any:
        """Tell multiple roots from the tails of a limit at 0 or infinity; refuse a continuum."""
        up, down = (
            np.abs(self._residual(points * np.exp(far * directions), cases)).max(axis=1) < 1e-8
            for far in (40, -40)
        )
        moved, size = self._newton(points * np.exp(0.05 * directions), cases)
        slides = (size < _TOLERANCE) & (np.abs(moved - points) > 0.01 * points).any(axis=1)
        moderate = ((points == 0) | ((points > 1e-6) & (points < 1e9))).all(axis=1)
        if (continuum := slides & (up == down) & moderate).any():
            point = zip(self._unknowns, points[continuum][0], strict=True)
            where = ", ".join(f"{name} = {value:.3g}" for name, value in point)
            raise ContinuumError(
                f"The equilibria are not isolated: a search found a continuum through {where}. "
                "If a total is conserved, use it to remove one state."
            )
        return ~slides & ~up & ~down

    def _distinct(self, points: Array, case: int) -> Array:
        kept = []
        while len(points):
            kept.append(points[0])
            gap = (np.abs(points - points[0]) / (points + points[0] + 1e-300)).max(axis=1)
            same = gap < 1e-8
            # Rounding smears a multiple root: two points are one if no hill lies between.
            if (close := ~same & (gap < 1e-4)).any():
                hill = np.abs(self._residual((points[close] + points[0]) / 2, case)).max(axis=1)
                same[close] = hill < _TOLERANCE
            points = points[~same]
        return np.array(sorted(kept, key=tuple)).reshape(-1, len(self._unknowns))
