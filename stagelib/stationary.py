"""Steady states at which a payoff is stationary: the candidates for an optimum.

With rates f, payoff g, stocks x, controls u and discount rate d, Pontryagin's conditions
at rest say that (shadow prices, 1) is a left null vector of the bordered matrix::

    | f_x - d*I   f_u |
    | g_x         g_u |

For d = 0 they are Lagrange's conditions. A variable that sits on a bound loses its column,
and a border of min, max or abs on which the state sits adds its gradient as a row. Each way
of choosing a piece, bounds and borders is a *face*, solved on its own.
"""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy as sp

from .compiled import value_or_limit
from .errors import SolverError
from .model import Model, exact
from .pieces import Piece, pieces, pieces_at, slopes
from .polynomials import NotExact, determinant
from .roots import UNBOUNDED, Box, Point, Roots, find_roots
from .stability import SEARCHED
from .survey import Survey

__all__ = ["UNBOUNDED", "Problem", "determinant", "solve_in_box"]

MAX_FACES = 20_000  # the budget of one problem: five stocks with a control each need 12,585
# A search starts from about so many guesses in all, and from a few on every face.
_GUESSES, _LEAST_GUESSES = 2000, 3
_BETTER = 1e-9  # relative: by how much a surveyed state must beat the candidates to be one


def solve_in_box(
    equations: list[sp.Expr], box: Box, constants: Mapping[str, Fraction]
) -> tuple[list[Point], bool]:
    """Return the isolated solutions within bounds, and whether they are certainly all."""
    found = find_roots(equations, box, constants, search=False)
    if not found.eliminated:
        raise NotExact
    return found.points, found.complete


@functools.lru_cache(maxsize=256)
def _discounted(matrix: sp.ImmutableMatrix, stocks: int, discount: float) -> sp.ImmutableMatrix:
    rows = matrix.tolist()
    for i in range(stocks):
        rows[i][i] -= sp.Rational(exact(discount))
    return sp.ImmutableMatrix(rows)


@dataclass(frozen=True)
class Face:
    """A piece, the variables that are fixed on a bound, and the conditions that are zero."""

    piece: Piece
    fixed: Mapping[str, float]
    ties: tuple[sp.Expr, ...]


class Problem:
    """A model, a payoff, bounds on the controls and a discount rate."""

    def __init__(self, model: Model, payoff: sp.Expr, controls: Box, discount: float) -> None:
        self.model, self.payoff, self.controls, self.discount = model, payoff, controls, discount
        self.box = dict.fromkeys(model.states, (0.0, UNBOUNDED)) | dict(controls)
        self.names = list(self.box)
        self.rates = list(model.equations.values())
        self.whole = Piece((*self.rates, payoff))
        self.constants = {k: v for k, v in model.exact_parameters.items() if k not in controls}
        self._parameters = dict(model.parameters)
        self.survey = Survey(self)

    def values(self, point: Mapping[str, Any]) -> dict[str, Any]:
        """Return a value for every name, at a point."""
        return {**self._parameters, **point}

    def value(self, point: Mapping[str, Any]) -> Any:
        """Return the payoff at a point."""
        return value_or_limit(self.payoff, self.values(point), self.model.states)[()]

    def matrix(self, piece: Piece, ties: Sequence[sp.Expr] = ()) -> sp.ImmutableMatrix:
        """Return the bordered matrix of a piece, with a row for each tie before the last."""
        *rates, payoff = piece.expressions
        matrix = slopes((*rates, *ties, payoff), tuple(self.names))
        return _discounted(matrix, len(rates), self.discount)

    @functools.cached_property
    def bordered(self) -> sp.ImmutableMatrix:
        """The bordered matrix of the whole problem, with a step at each corner."""
        return self.matrix(self.whole)

    def candidates(self, search: bool = True) -> Roots:
        """Return the stationary points of every face.

        A family of them has one payoff throughout, and ends on a smaller face.
        """
        parts = pieces(self.whole.expressions, self.constants)
        found = Roots(eliminated=parts is not None, complete=parts is not None)
        if parts is None:
            parts = list(self._guesses) if search else []
        faces = list(itertools.islice(itertools.chain(*map(self._faces, parts)), MAX_FACES + 1))
        if len(faces) > MAX_FACES:
            raise SolverError(
                f"There are more than {MAX_FACES:,} ways for the optimum to lie on bounds and "
                "corners. Choose fewer controls at a time, or use fewer of min, max and abs."
            )
        for face in faces:
            roots = self._solve(face, search, max(_GUESSES // len(faces), _LEAST_GUESSES))
            points = ({**face.fixed, **point} for point in roots.points)
            found.points += ({name: point[name] for name in self.names} for point in points)
            found.eliminated &= roots.eliminated
            found.complete &= roots.complete
        if search and not found.complete and not self.discount:
            # Where the model has no slope, or no bound, a maximum is stationary on no face.
            most = max(
                (v for v in map(self.value, found.points) if v < UNBOUNDED), default=-UNBOUNDED
            )
            best = self.survey.promising[:1]
            found.points += (p for p in best if self.value(p) > most + _BETTER * abs(most))
        return found

    def eliminate(self) -> tuple[list[Point], bool]:
        """Return the candidates and whether they are certainly all, or raise `NotExact`."""
        found = self.candidates(search=False)
        if not found.eliminated:
            raise NotExact
        return found.points, found.complete

    def search(self) -> list[Point]:
        """Return the candidates, by a search where elimination is not enough."""
        return self.candidates().points

    def _faces(self, piece: Piece) -> Iterator[Face]:
        """Impose at most as many bounds and ties as there are controls: more would be implied."""
        borders = [c for c in piece.conditions if c.has_free(*map(sp.Symbol, self.names))]
        for count in range(len(self.controls) + 1):
            for chosen in itertools.combinations([*self.names, *borders], count):
                names = [name for name in chosen if isinstance(name, str)]
                for ends in itertools.product(*(sorted(set(self.box[n])) for n in names)):
                    yield Face(piece, dict(zip(names, ends, strict=True)), chosen[len(names) :])

    def _solve(self, face: Face, search: bool, guesses: int) -> Roots:
        free = [i for i, name in enumerate(self.names) if name not in face.fixed]
        return find_roots(
            [*face.piece.expressions[:-1], *face.ties],
            {name: ends for name, ends in self.box.items() if name not in face.fixed},
            self.constants | {name: exact(end) for name, end in face.fixed.items()},
            region=[c for c in face.piece.conditions if c not in face.ties],
            singular=self.matrix(face.piece, face.ties)[:, free],
            guesses=lambda: self._guesses.get(face.piece, [])[:guesses],
            search=search and UNBOUNDED not in face.fixed.values(),
        )

    @functools.cached_property
    def _guesses(self) -> dict[Piece, list[Point]]:
        """The survey's most promising states, under each piece that holds them."""
        found: dict[Piece, list[Point]] = {}
        for point in self.survey.promising:
            values = self.values(point)
            for piece in pieces_at(self.whole.expressions, values, self.model.states, SEARCHED):
                found.setdefault(piece, []).append(point)
        return found
