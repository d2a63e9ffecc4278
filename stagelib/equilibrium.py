"""Equilibria and their stability."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
import scipy.linalg
from numpy.typing import NDArray

from .display import Result, Table, Values, frozen
from .elimination import NotExact, System
from .errors import ContinuumError
from .evaluation import value_and_size
from .expressions import to_text
from .model import Model
from .search import Search

SEARCH_NOTE = "Found by a numerical search, which may have missed some."


@dataclass(frozen=True, repr=False, eq=False)
class Equilibrium(Result):
    """A steady state, and what the linearised model does near it.

    Attributes
    ----------
    state
        The value of each stock.
    eigenvalues
        Those of the Jacobian, by rising real part.
    kind
        "stable node", "stable focus", "unstable node", "unstable focus" or "saddle";
        "non-hyperbolic" if a real part is zero to within rounding; "non-smooth" if the
        Jacobian does not exist there.
    stable
        Whether every eigenvalue has a negative real part.
    """

    state: Values
    eigenvalues: NDArray[Any]
    kind: str
    stable: bool


@dataclass(frozen=True, repr=False, eq=False)
class Equilibria(Sequence[Equilibrium]):
    """A sequence of equilibria, ordered by the first stock, then by the second, and so on.

    Attributes
    ----------
    complete
        True if exact elimination proved that there are no others; False after a search.
    """

    items: tuple[Equilibrium, ...]
    complete: bool

    @overload
    def __getitem__(self, index: int) -> Equilibrium: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Equilibrium]: ...
    def __getitem__(self, index: int | slice) -> Equilibrium | Sequence[Equilibrium]:
        return self.items[index]

    def __iter__(self) -> Iterator[Equilibrium]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def _table(self) -> Table:
        rows = [(*e.state.values(), e.kind, e.eigenvalues) for e in self]
        headings = [*self[0].state, "kind", "eigenvalues"] if rows else ["no equilibrium"]
        return Table(headings, rows, note="" if self.complete else SEARCH_NOTE)

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()


def classify(
    model: Model,
    point: Iterable[float],
    changes: Mapping[str, float] | None = None,
    precision: float = 1e-14,
) -> Equilibrium:
    """Linearise at an equilibrium that is known to the given relative precision."""
    state = Values(model.states, point)
    constants = {**model.parameters, **(changes or {})}
    matrix, size = value_and_size(model.jacobian, {**constants, **state})
    if not np.isfinite(matrix).all():
        # An entry such as x*x^-0.3 is 0 times infinity at x = 0, and yet has a limit.
        (near, _), (matrix, size) = (
            value_and_size(model.jacobian, constants | {k: v or tiny for k, v in state.items()})
            for tiny in (1e-100, 1e-150)
        )
        if not (np.isfinite(matrix).all() and np.allclose(near, matrix, atol=1e-20)):
            return Equilibrium(state, frozen([np.nan] * len(state)), "non-smooth", False)
    values, left, right = scipy.linalg.eig(matrix, left=True, check_finite=False)

    # How far each eigenvalue can move when each term of the Jacobian is in doubt. The
    # first bound is free of units; the second takes over at a repeated eigenvalue.
    overlap = np.abs((left.conj() * right).sum(axis=0)) + 1e-100
    doubt = np.minimum(
        precision * (np.abs(left) * (size @ np.abs(right))).sum(axis=0) / overlap,
        np.sqrt(precision) * np.abs(np.linalg.eigvals(size)).max(),
    )
    real = np.where(np.abs(values.real) > doubt, values.real, 0.0)
    imaginary = np.where(np.abs(values.imag) > doubt, values.imag, 0.0)
    stable = bool((real < 0).all())
    if (real == 0).any():
        kind = "non-hyperbolic"
    elif stable or (real > 0).all():
        kind = ("stable " if stable else "unstable ") + ("focus" if imaginary.any() else "node")
    else:
        kind = "saddle"
    eigenvalues = (
        frozen(np.sort(real + 1j * imaginary), complex)
        if imaginary.any()
        else frozen(np.sort(real))
    )
    return Equilibrium(state, eigenvalues, kind, stable)


def equilibria(model: Model) -> Equilibria:
    """Find the non-negative equilibria of a model, with their stability.

    A polynomial or rational system is solved by exact elimination, which finds them all.
    Any other system, or one too large for that, gets a search that starts from stocks
    between 1e-9 and 1e12, and the result says so. A point at which a rate is undefined
    is no equilibrium.

    Raises
    ------
    ContinuumError
        If the equilibria fill a curve or a surface.
    ValueError
        If an equation uses ``t``.

    Examples
    --------
    >>> equilibria(Model({"x": "x*(1 - x/100) - h"}, {"h": 16}))
    x   kind           eigenvalues
    20  unstable node  (0.6)
    80  stable node    (-0.6)
    """
    model.check_autonomous("equilibria")
    rates = list(model.equations.values())
    try:
        system = System(rates, model.states, model.exact_parameters)
        solutions = system.solve()
        for family in solutions.families:
            if system.reaches_orthant(family):
                where = " and ".join(f"{to_text(system.to_sympy(p))} = 0" for p in family)
                raise ContinuumError(
                    "The equilibria are not isolated: there is a continuum of them, "
                    f"{'where ' + where if where else 'at every state'}. "
                    "If a total is conserved, use it to remove one state."
                )
        if solutions.families:
            raise NotExact
        return Equilibria(tuple(classify(model, p) for p in solutions.points), complete=True)
    except NotExact:
        [points] = Search(rates, model.states, model.parameters).roots()
        return Equilibria(tuple(_classify_found(model, p) for p in points), complete=False)


def _classify_found(model: Model, point: Any) -> Equilibrium:
    """Classify a searched root: exact at the origin, else blurred if it is a double one."""
    return classify(model, point, precision=5e-8 if point.any() else 1e-14)
