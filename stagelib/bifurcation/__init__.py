"""Branches of equilibria over the range of one parameter, and where they bifurcate.

The range is cut at every value at which the equilibria can change: where an eigenvalue
is zero, two eigenvalues cancel, or a stock reaches zero or infinity. Between two cuts
their number and stability are constant, so a branch is drawn by joining the equilibria of
neighbouring slices. A rational model's cuts come from exact elimination, so that no
branch is missed, however small. Other models' come from bisection between the slices.
"""

from ..elimination import NotExact
from ..errors import check_range
from ..model import Model
from .branches import join
from .eliminated import Eliminated
from .results import Bifurcation, Branch, Diagram
from .searched import Searched
from .slices import Family

__all__ = ["Bifurcation", "Branch", "Diagram", "bifurcations"]


def bifurcations(model: Model, parameter: str, bounds: tuple[float, float]) -> Diagram:
    """Follow all non-negative equilibria as a parameter runs through a range.

    Folds, transcritical points and Hopf points are located to 1e-8 or better. Cycles are
    not followed. A model that is not rational, or is too large to eliminate, is searched
    at a hundred or so values: that can miss what both begins and ends between two of
    them, and the result says that it was a search.

    No point is marked where an equilibrium that is already unstable is crossed by a branch
    with a negative stock on both sides, since it stays unstable and no new branch appears.

    Examples
    --------
    >>> bifurcations(Model({"x": "x*(1 - x/100) - h"}, {"h": 0}), "h", (0, 40))
    bifurcation  h   x
    fold         25  50
    """
    parameter = model.check_parameter(parameter)
    model.check_autonomous("equilibria")
    bounds = check_range(bounds, parameter)
    family: Family
    try:
        family = Eliminated(model, parameter, bounds)
        family.eliminate()
    except NotExact:
        family = Searched(model, parameter, bounds)
        family.search()
    points = sorted(family.points, key=lambda p: (p.value, *p.state.values()))
    complete = isinstance(family, Eliminated)
    return Diagram(model, parameter, bounds, join(family), tuple(points), complete)
