import math

import pytest
from pytest import approx
from scipy.special import lambertw
from support import logistic, numbers, reference, ricker

import stagelib as sl
from stagelib.papers.wang_wang import model

FIGURES = reference("wang-wang")


@pytest.mark.parametrize("high", [4, 1e3, 1e9])
@pytest.mark.parametrize(
    ("name", "h", "stock"), [("msy_immature", "h1", "x"), ("msy_mature", "h2", "y")]
)
def test_yields_whatever_the_bounds(name, h, stock, high):
    best, expected = sl.best_steady_state(model, f"{h}*{stock}", {h: (0, high)}), FIGURES[name]
    found = [best.controls[h], *numbers(best.state), best.payoff]
    assert found == approx([expected[k] for k in (h, "x", "y", "sustained_yield")], rel=1e-7)
    assert (best.stable, best.method) == (True, "elimination")


@pytest.mark.parametrize("case", FIGURES["true_joint_optimum"])
def test_two_efforts(case):
    rent = "{}*h1*x + {}*h2*y - {}*h1 - {}*h2".format(*case["prices"], *case["costs"])
    best = sl.best_steady_state(model, rent, {"h1": (0, 500), "h2": (0, 500)})
    assert numbers(best.controls) == approx(case["h"], abs=1e-6)
    assert best.payoff == approx(case["rent"], rel=1e-7)


def test_the_best_quota_is_at_the_fold_and_does_not_hold_itself():
    best = sl.best_steady_state(logistic("h"), "h", {"h": (0, 1e6)})
    assert (best.controls["h"], best.state["x"], best.stable) == (25, 50, False)


def test_on_a_bound_the_stable_state_is_preferred():
    best = sl.best_steady_state(logistic("h"), "h", {"h": (0, 16)})
    assert (best.controls["h"], best.state["x"], best.stable) == (16, 80, True)


def test_a_stationary_minimum_is_not_returned():
    best = sl.best_steady_state(logistic(), "x*(h - 0.3)^2 + x", {"h": (0, 0.9)})
    assert (best.controls["h"], best.payoff) == (0, approx(109))
    best = sl.best_steady_state(logistic(), "(h - 0.4)^2", {"h": (0, 0.9)})
    assert best.controls["h"] == 0.9


def test_the_best_state_may_lack_a_stock():
    web = sl.Model({"x": "x*(1 - x - y) - u*x", "y": "y*(x - 0.2) - v*y"}, {"u": 0, "v": 0})
    best = sl.best_steady_state(web, "u*x + 0.1*v*y", {"u": (0, 5), "v": (0, 5)})
    assert (numbers(best.state), best.payoff, best.stable) == ([0.5, 0], 0.25, True)


def test_a_quota_may_empty_a_stage():
    stages = sl.Model({"x": "x*(1 - x)", "y": "x - y - h"}, {"h": 0})
    best = sl.best_steady_state(stages, "h", {"h": (0, 9)})
    assert (best.controls["h"], numbers(best.state)) == (1, [1, 0])


@pytest.mark.parametrize(("K", "high"), [(1, 2), (1e9, 1e6), (1e-6, 50)])
def test_a_model_that_is_not_rational(K, high):
    best = sl.best_steady_state(ricker(K), "h*A", {"h": (0, high)})
    assert best.state["A"] / K == approx(1 - lambertw(math.e * 0.2 / 1.5).real, rel=1e-8)
    assert best.method == "search"


def test_an_optimum_at_a_corner():
    best = sl.best_steady_state(logistic(), "min(x, 100*h/3)", {"h": (0, 2)})
    assert best.controls["h"] == approx(0.75, rel=1e-5)


def test_says_when_there_is_no_optimum():
    with pytest.raises(ValueError, match="no non-negative steady state"):
        sl.best_steady_state(logistic("h"), "h", {"h": (30, 40)})
    with pytest.raises(ValueError, match="no maximum"):
        sl.best_steady_state(sl.Model({"x": "x - h*x"}, {"h": 0}), "h*x", {"h": (0, 2)})


def test_a_search_too_says_when_there_is_no_maximum():
    with pytest.raises(ValueError, match="no maximum"):
        sl.best_steady_state(sl.Model({"x": "1 - x*tanh(h)"}, {"h": 1}), "x", {"h": (0, 2)})


def test_too_many_controls_are_refused_at_once():
    names = range(7)
    model = sl.Model({f"x{i}": f"1 - h{i}*x{i}" for i in names}, {f"h{i}": 1 for i in names})
    with pytest.raises(sl.SolverError, match="fewer controls"):
        sl.best_steady_state(model, "x0", {f"h{i}": (1, 2) for i in names})
