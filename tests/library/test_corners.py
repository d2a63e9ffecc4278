"""Threshold rules and hockey sticks: solved piece by piece, and on the borders."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq
from support import logistic, numbers

import stagelib as sl

HOCKEY = sl.Model({"B": "min(B, 100) - 0.2*B - F*B"}, {"F": 0.3})
CAPPED = sl.Model({"B": "0.5*B*(1 - B/1000) - min(Q, 0.4*B)"}, {"Q": 100})


def summary(model):
    return [(*numbers(e.state), e.kind) for e in sl.equilibria(model)]


def points(model, parameter, bounds):
    return [(p.kind, p.value) for p in sl.bifurcations(model, parameter, bounds).points]


def test_rational_pieces_are_solved_exactly():
    assert summary(HOCKEY) == [(0, "unstable node"), (200, "stable node")]
    assert sl.equilibria(HOCKEY).complete


@pytest.mark.parametrize(
    "stock", ["max(B, 0)", "abs(B)", "min(B, 2*B)", "-min(-B, 0)", "max(0, min(B, 1e4))"]
)
def test_only_a_piece_inside_the_orthant_decides_stability(stock):
    model = sl.Model({"B": f"0.5*{stock}*(1 - B/1000) - F*B"}, {"F": 0.3})
    assert [e.eigenvalues[0] for e in sl.equilibria(model)] == approx([0.2, -0.2])
    assert points(model, "F", (0, 1)) == [("transcritical", 0.5)]


@pytest.mark.parametrize(
    ("rate", "kind", "slope"),
    [
        ("min(1 - x, 3 - 3*x)", "stable node", -1),
        ("max(x - 1, 3*x - 3)", "unstable node", 3),
        ("min(x - 1, 3 - 3*x)", "non-smooth", math.nan),  # the mean slope would say stable
        ("-abs(x - 1)", "non-smooth", math.nan),
        ("min(exp(x - 1), 4 - 3*x) - 1", "non-smooth", math.nan),
        ("min(exp(1 - x), 4 - 3*x) - 1", "stable node", -1),
    ],
)
def test_slopes_are_never_averaged(rate, kind, slope):
    [found] = sl.equilibria(sl.Model({"x": rate}))
    assert (found.kind, found.stable) == (kind, kind == "stable node")
    assert [found.state["x"], *found.eigenvalues] == approx([1, slope], nan_ok=True)


def test_a_limit_that_depends_on_the_approach_is_no_jacobian():
    herd = sl.Model({"N": "N*(1 - N) - sqrt(N)*P", "P": "sqrt(N)*P - 0.7*P"})
    assert [e.kind for e in sl.equilibria(herd)] == ["non-smooth", "stable focus", "saddle"]


def test_a_corner_under_a_division_takes_its_limit():
    # Above the refuge, (x - 1)/(x + 1) = x/10.
    found = sl.equilibria(sl.Model({"x": "1/(1 + 2/max(x - 1, 0)) - x/10"}))
    assert [e.state["x"] for e in found] == approx([0, *sorted(np.roots([1, -9, 10]))])
    assert [e.stable for e in found] == [True, False, True]
    assert found.complete


@pytest.mark.parametrize("rate", ["min(x, 100) - x", "max(0, abs(x - 3) - 1e-6)"])
def test_a_continuum_within_one_piece_is_reported(rate):
    with pytest.raises(sl.ContinuumError):
        sl.equilibria(sl.Model({"x": rate}))


def test_a_continuum_outside_its_piece_is_none():
    found = sl.equilibria(sl.Model({"x": "1 - x", "y": "max(x - 0.5, 0)*(2 - y)"}))
    assert ([numbers(e.state) for e in found], found.complete) == ([[1, 2]], True)


def test_too_many_pieces_get_a_search():
    steps = " + ".join(f"abs(x - {k})" for k in range(1, 10))
    found = sl.equilibria(sl.Model({"x": f"25 - ({steps})"}))
    # The sum is 24 at x = 3 and x = 7, and beyond them its slope is 5.
    assert ([e.state["x"] for e in found], found.complete) == (approx([2.8, 7.2]), False)


def test_a_fold_at_a_kink():
    diagram = sl.bifurcations(CAPPED, "Q", (0, 200))
    assert [(p.kind, p.value, p.state["B"]) for p in diagram.points] == [
        ("fold", 80, 200),
        ("fold", 125, 500),
    ]
    assert diagram.complete


def test_a_branch_comes_whole_through_a_kink():
    rule = sl.Model({"B": "0.5*B*(1 - B/1000) - F*min(1, B/400)*B"}, {"F": 0})
    [branch] = [b for b in sl.bifurcations(rule, "F", (0, 1)).branches if b.stable]
    F = branch.values
    assert (F[0], F[-1]) == (0, 1)
    np.testing.assert_allclose(branch["B"], np.where(F < 0.3, 1000 - 2000 * F, 1000 / (1 + 5 * F)))


@pytest.mark.parametrize("ceiling", ["100", "100*exp(-B/1e9)"])
def test_a_hockey_stick_collapses_along_a_line(ceiling):
    model = sl.Model({"B": f"min(B, {ceiling}) - 0.2*B - F*B"}, {"F": 0})
    diagram = sl.bifurcations(model, "F", (0, 2))
    assert [(p.kind, p.value) for p in diagram.points] == [("transcritical", approx(0.8))]
    [line] = [b for b in diagram.branches if np.ptp(b.values) < 1e-9]
    assert (line["B"].min(), line["B"].max(), line.stable) == (0, approx(100), False)


@pytest.mark.parametrize("speed", ["1", "exp(x/9)"])
def test_stability_lost_at_a_kink_is_marked(speed):
    # The equilibrium has x = p. The trace is -1 below x = 1, and 1 above it.
    equations = {"x": f"({speed})*(3 + abs(x - 1) - y)", "y": f"({speed})*4*(x - p)"}
    assert points(sl.Model(equations, {"p": 0}), "p", (0.5, 2)) == [("non-smooth", approx(1))]


@pytest.mark.parametrize("discount", [0, 0.05])
def test_the_best_yield_of_a_hockey_stick_is_at_its_corner(discount):
    best = sl.best_steady_state(HOCKEY, "F*B", {"F": (0, 2)}, discount)
    assert (best.state["B"], best.payoff, best.method) == (100, 80, "elimination")
    assert (best.shadow_prices["B"], best.others) == (approx(1), ())


def test_a_corner_is_refused_where_the_discount_outruns_both_slopes():
    assert sl.best_steady_state(HOCKEY, "F*B", {"F": (0, 2)}, discount=0.9).state["B"] == 0


@pytest.mark.parametrize(
    ("ceiling", "method"), [("100", "elimination"), ("100*exp(-A/1e12)", "search")]
)
def test_two_efforts_on_a_hockey_stick(ceiling, method):
    stages = {"J": f"min(3*A, {ceiling}) - J - G*J", "A": "J/2 - 0.2*A - F*A"}
    model, bounds = sl.Model(stages, {"F": 0, "G": 0}), {"F": (0, 2), "G": (0, 2)}
    best = sl.best_steady_state(model, "F*A + 0.2*G*J", bounds, discount=0.05)
    assert [*numbers(best.controls), *numbers(best.state)] == approx([1.3, 0, 100, 100 / 3])
    assert best.method == method


def test_a_market_that_takes_only_so_much():
    best = sl.best_steady_state(logistic(), "min(h*x, 20) - 5*h", {"h": (0, 2)}, discount=0.05)
    assert (best.state["x"], best.method) == (approx(50 + math.sqrt(500)), "elimination")
    gompertz = sl.Model({"x": "x*log(100/x) - h*x"}, {"h": 0})
    best = sl.best_steady_state(gompertz, "min(h*x, 20) - 5*h", {"h": (0, 2)}, discount=0.05)
    assert best.state["x"] == approx(brentq(lambda x: x * math.log(100 / x) - 20, 40, 100))


def test_open_access_under_a_threshold_rule():
    model = sl.Model({"B": "B*(1 - B/100) - catch"}, {"E": 0}, where={"catch": "E*max(0, B - 10)"})
    free = sl.open_access(model, "2*catch - 30*E", "E")
    assert (free.state["B"], free.controls["E"], free.method) == (25, 1.25, "elimination")
