import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import logistic, numbers, predator_prey, reference, ricker

import stagelib as sl
from stagelib.papers import li_li, wang_wang

LI_LI = reference("li-li")


def states(model):
    return np.array([numbers(e.state) for e in sl.equilibria(model)])


@pytest.mark.parametrize("case", reference("wang-wang")["equilibria"])
def test_wang_wang(case):
    found = sl.equilibria(wang_wang.model.with_parameters(h1=case["h"][0], h2=case["h"][1]))
    assert numbers(found[-1].state) == approx(case["state"], rel=1e-7)
    assert [e.kind for e in found] == ["saddle"] * any(case["state"]) + ["stable node"]
    assert found.complete


@pytest.mark.parametrize(
    ("parameters", "case"), [(s["parameters"], c) for s in LI_LI.values() for c in s["cases"]]
)
def test_li_li(parameters, case):
    model = {"constant": li_li.quota, "holling2": li_li.saturating}.get(
        case["harvest"], li_li.effort
    )
    model = model.with_parameters(parameters | {k: case[k] for k in ("h", "k") if k in case})
    found = [e for e in sl.equilibria(model) if e.state["A"]]
    for e, expected in zip(found, case["positive_equilibria"], strict=True):
        assert numbers(e.state) == approx(expected["state"], rel=1e-7)
        assert e.eigenvalues == approx(expected["eigenvalues"], rel=1e-6)
        assert e.kind == expected["type"]


def test_boundary_and_unstable_equilibria():
    assert states(predator_prey(4)) == approx(np.array([[0, 0], [1, 1.5], [4, 0]]))
    assert [e.kind for e in sl.equilibria(predator_prey(4))] == [
        "saddle",
        "unstable focus",
        "saddle",
    ]


@pytest.mark.parametrize(
    ("model", "index"),
    [
        (logistic("h", h=25), 0),
        (wang_wang.model.with_parameters(h1=3.2), 0),
        (predator_prey(3), 1),
        (sl.Model({"x": "x^2 - y^2", "y": "x*y"}), 0),
        (sl.Model({"x": "x*exp(1 - x) - 1"}), 0),
        (ricker().with_parameters(h=1.3), -1),
    ],
)
def test_a_non_hyperbolic_point_is_called_that(model, index):
    found = sl.equilibria(model)[index]
    assert (found.kind, found.stable) == ("non-hyperbolic", False)


def test_a_slow_rate_beside_a_fast_one_is_not_zero():
    [found] = sl.equilibria(sl.Model({"x": "1e9*(1 - x)", "y": "1e-9*(x - y)"}))
    assert found.kind == "stable node"


@pytest.mark.parametrize("K", [1e-6, 1, 3e9])
def test_any_units(K):
    np.testing.assert_allclose(states(logistic("h", K=K, h=0.16 * K)), [[0.2 * K], [0.8 * K]])
    A = K * math.log(5)
    np.testing.assert_allclose(states(ricker(K)), [[0, 0], [0.6 * A, A]], rtol=1e-10)


def test_roots_that_nearly_coincide():
    near = logistic("h", K=1, h=Fraction(1, 4) - Fraction(1, 10**24))
    assert states(near).ravel() - 0.5 == approx([-1e-12, 1e-12], rel=1e-3, abs=0)
    assert [e.stable for e in sl.equilibria(near)] == [False, True]
    searched = sl.Model({"x": "x*exp(1 - x) - (1 - 5e-11)"})
    assert states(searched).ravel() - 1 == approx([-1e-5, 1e-5], rel=1e-3)


@given(st.lists(st.integers(1, 400), min_size=1, max_size=4, unique=True), st.integers(-6, 9))
def test_planted_roots_are_found(roots, power):
    rate = "*".join(f"(x - {root}e{power})" for root in roots)
    found = states(sl.Model({"x": f"{rate} + y - x", "y": "x - y"}))
    np.testing.assert_allclose(found[:, 1], np.sort(roots) * 10.0**power)


def test_a_zero_of_a_denominator_is_no_equilibrium():
    model = sl.Model({"x": "x*(1 - x) - x*y/(x + y)", "y": "x*y/(x + y) - y/2"})
    assert states(model).tolist() == [[0.5, 0.5], [1, 0]]


def test_a_fractional_power_at_zero():
    smooth = sl.equilibria(sl.Model({"x": "x*(1 - (x/5)^theta)"}, {"theta": 0.7}))
    assert [e.eigenvalues[0] for e in smooth] == approx([1, -0.7])
    assert sl.equilibria(sl.Model({"x": "sqrt(x) - x"}))[0].kind == "non-smooth"


def test_a_search_says_so():
    assert not sl.equilibria(ricker()).complete
    assert "search" in repr(sl.equilibria(ricker()))


@pytest.mark.parametrize(
    "equations",
    [
        {"S": "-S*I", "I": "S*I - I"},
        {"x": "x*(1 - x - y)", "y": "y*(1 - x - y)"},
        {"x": "y - x^2", "y": "x^2 - y"},
        {"S": "-S*(1 - exp(-I))", "I": "S*(1 - exp(-I)) - I"},
        {"x": "0"},
    ],
)
def test_a_continuum_is_reported(equations):
    with pytest.raises(sl.ContinuumError, match="continuum"):
        sl.equilibria(sl.Model(equations))


def test_ten_stages():
    # Each stage's losses are set so that 1, 2, ..., 10 is the equilibrium.
    rates = {f"x{i}": f"x{i - 1} - ({i - 1}/{i} - {i}/100)*x{i} - x{i}^2/100" for i in range(2, 11)}
    found = states(sl.Model({"x1": "x10 - 9*x1 - x1^2", **rates}))
    np.testing.assert_allclose(found, [np.zeros(10), np.arange(1, 11)])
