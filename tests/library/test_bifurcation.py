import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from support import logistic, numbers, predator_prey, reference, ricker

import stagelib as sl
from stagelib.papers import cai_li_song, li_li

LI_LI = reference("li-li")


def family(**equations):
    return sl.Model(equations, {"p": 1})


def grazing_folds():
    """Where x*(1 - x/10) = p*x^2/(1 + x^2) has a double root."""
    roots = [x for x in np.roots([2, -10, 0, 10]) if x > 0]
    return sorted(("fold", (1 - x / 10) * (1 + x * x) / x) for x in roots)


def ivlev_hopf():
    """The prey's nullcline peaks at the predator's threshold, x = log(2)."""
    x = math.log(2)
    return brentq(lambda K: 1 - 2 * x / K - x * (1 - x / K), 1, 6, xtol=1e-14)


CASES = {
    "quota": (logistic("h"), "h", (0, 40), [("fold", 25)]),
    "billions": (logistic("h", K=4e9), "h", (0, 1e12), [("fold", 1e9)]),
    "effort": (logistic(), "h", (0, 2), [("transcritical", 1)]),
    "grazing": (family(x="x*(1 - x/10) - p*x^2/(1 + x^2)"), "p", (0, 5), grazing_folds()),
    "enrichment": (predator_prey(), "K", (0.1, 5), [("transcritical", 1), ("hopf", 3)]),
    "brusselator": (
        family(x="2 - (p + 1)*x + x^2*y", y="p*x - x^2*y"),
        "p",
        (0.5, 9),
        [("hopf", 5)],
    ),
    "lorenz": (
        family(x="10*(y - x)", y="x*(p - z) - y", z="x*y - 8*z/3"),
        "p",
        (0, 30),
        [("pitchfork", 1), ("hopf", 470 / 19)],
    ),
    "isola": (
        family(x="1e-4 - (x - 2)^2 - (p - 1)^2"),
        "p",
        (-3, 30),
        [("fold", 0.99), ("fold", 1.01)],
    ),
    "inner crossing": (family(x="(x - 1)*(p - x)"), "p", (0, 3), [("transcritical", 1)]),
    "neutral saddle": (family(x="p*(x - 1)", y="1 - y"), "p", (0.5, 2), []),
    "reserve": (cai_li_song.model, "E", (0, 400), []),
    "upright": (family(x="p - 1 - (x - 2)^3"), "p", (0, 2), []),
    "centres": (family(x="x*(p - y)", y="y*(x - 1)"), "p", (0.5, 2), []),
    "ricker": (ricker(1e9), "h", (0, 2), [("transcritical", 1.3)]),
    "ricker quota": (family(x="x*exp(-x) - p"), "p", (0, 1), [("fold", 1 / math.e)]),
    "ivlev": (
        family(x="x*(1 - x/p) - y*(1 - exp(-x))", y="y*(1 - exp(-x)) - y/2"),
        "p",
        (0.1, 6),
        [("transcritical", math.log(2)), ("hopf", ivlev_hopf())],
    ),
    "searched inner crossing": (
        family(x="x*(3*exp(-x) - 1)*(y - p)", y="2*x - y"),
        "p",
        (0.2, 5),
        [("transcritical", 2 * math.log(3))],
    ),
    "searched crossing in billions": (
        family(x="log(3e9/x)*(x - p)"),
        "p",
        (1e8, 1e10),
        [("transcritical", 3e9)],
    ),
    "searched near miss": (family(x="(3*exp(-x) - 1)*(x - p) + 1e-5"), "p", (0.2, 3), []),
    "searched isola": (
        family(x="0.25 - log(x)^2 - (p - 1)^2"),
        "p",
        (0, 2),
        [("fold", 0.5), ("fold", 1.5)],
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_points_and_branches(name):
    model, parameter, bounds, expected = CASES[name]
    diagram = sl.bifurcations(model, parameter, bounds)
    assert [p.kind for p in diagram.points] == [kind for kind, _ in expected]
    assert [p.value for p in diagram.points] == approx([value for _, value in expected], rel=1e-8)

    # Between any two points, the branches are the equilibria, each with its stability.
    cuts = np.array([bounds[0], *(value for _, value in expected), bounds[1]])
    for value in 0.6 * cuts[:-1] + 0.4 * cuts[1:]:
        crossing = [b for b in diagram.branches if b.values[0] < value < b.values[-1]]
        found = sl.equilibria(model.with_parameters({parameter: value}))
        assert len(crossing) == len(found)
        for e in found:
            assert any(
                b.stable == e.stable
                and [np.interp(value, b.values, b[x]) for x in model.states]
                == approx(numbers(e.state), rel=0.02)
                for b in crossing
            )


@pytest.mark.parametrize("high", [2, 1e4])
@pytest.mark.parametrize(("name", "k"), [("set_1", 0.1), ("set_2", 0.2)])
def test_li_li(name, k, high):
    figures = LI_LI[name]
    model = li_li.saturating.with_parameters(figures["parameters"], k=k)
    diagram = sl.bifurcations(model, "h", (0, high))
    folds = [p for p in diagram.points if p.kind == "fold"]
    for fold, expected in zip(folds, figures[f"holling2_folds_k_0_{round(10 * k)}"], strict=True):
        assert [fold.value, *numbers(fold.state)] == approx(
            [expected["h"], *expected["state"]], rel=1e-7
        )
    [crossing] = [p for p in diagram.points if p.kind != "fold"]
    assert crossing.value == approx(figures["origin_loses_stability_at_h"], rel=1e-7)
    assert diagram.complete


def test_branches_meet_at_a_fold():
    branches = sl.bifurcations(logistic("h"), "h", (0, 40)).branches
    assert [(b.values[-1], b["x"][-1]) for b in branches] == [(25, 50)] * 2


def test_a_search_says_so():
    assert "search" in repr(sl.bifurcations(family(x="exp(-x) - p*x"), "p", (1, 2)))
