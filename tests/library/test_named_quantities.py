"""Typing a real model: named quantities, any mapping, and expressions along a run."""

import math
import pickle

import numpy as np
import pytest
import sympy as sp
from pytest import approx
from support import logistic

import stagelib as sl
from stagelib.plot.diagrams import flows

RULED = sl.Model(
    {"B": "r*B*(1 - B/K) - catch"},
    {"r": 0.5, "K": 1000, "F": 0.2, "trigger": 400},
    where={"rate": "F*min(1, B/trigger)", "catch": "rate*B"},
    labels={"catch": "tonnes a year"},
)


class Series:
    """Like a pandas Series: no `Mapping`, and neither true nor false."""

    def __init__(self, *pairs):
        self.pairs = pairs

    def items(self):
        return iter(self.pairs)

    def __bool__(self):
        raise ValueError("The truth value is ambiguous.")


class Row:
    """Like a row of a database: keys, and nothing else of a dict's."""

    def keys(self):
        return ["h"]

    def __getitem__(self, key):
        return 0.5


def test_quantities_are_spelt_out_for_work_and_named_for_show():
    assert RULED.rate_function()(0, [200]) == approx([80 - 20])
    assert RULED.with_parameters(F=0.4).evaluate("catch", {"B": 500}) == approx(200)
    assert r"\mathrm{catch} &= \mathrm{rate} B" in RULED._repr_latex_()
    assert RULED._repr_latex_().count(r"\min") == 1
    assert eval(repr(RULED), {"Model": sl.Model}) == RULED == pickle.loads(pickle.dumps(RULED))
    assert flows(RULED, ["F"])["B", "<catch>"] == [sp.Symbol("catch")]


def test_a_quantity_serves_as_a_payoff_and_in_a_proof():
    model = sl.Model({"x": "x*(1 - x/100) - catch"}, {"h": 0}, where={"catch": "h*x"})
    assert sl.best_steady_state(model, "catch", {"h": (0, 2)}).payoff == 25
    assert sl.proofs.same_at_equilibrium(model, "catch", "x*(1 - x/100)")
    change = sl.proofs.derivative_along_flow(model, "w*ln(catch)")
    assert sp.simplify(change - sp.sympify("w*(1 - x/100 - h)")) == 0


def test_extending_turns_a_parameter_into_a_rule_and_back():
    rule = RULED.extend(parameters={"k": 0.001}, where={"F": "k*B"})
    assert rule.evaluate("catch", {"B": 500}) == approx(250)
    assert rule.extend(parameters={"catch": 7}).rate_function()(0, [1000]) == [-7]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ({"a": "b", "b": "x"}, "'a' uses 'b', which comes after it"),
        ({"a": "a + 1"}, "'a' uses itself"),
        ({"a": "1", "x": "2"}, "both a state and a named quantity"),
        ({"a": "y"}, "the quantity a.*'y' is not"),
        ({"a": "0"}, "divides by zero"),
        (
            {"a": "x"} | {"a" * (k + 1): f"{'a' * k} + exp({'a' * k})" for k in range(1, 30)},
            "limit",
        ),
    ],
)
def test_a_bad_quantity_is_named(where, message):
    with pytest.raises(ValueError, match=message):
        sl.Model({"x": "1/a"}, where=where)


@pytest.mark.parametrize("key", ["dx/dt", "x'", "x'(t)", "x(t)", "dxdt", "dx_dt", "dx", "xdot"])
def test_a_derivative_as_a_key_is_put_right(key):
    with pytest.raises(ValueError, match='write "x"'):
        sl.Model({key: "1 - x"})


def test_any_mapping_serves():
    model = sl.Model(Series(("x", "h - x")), Series(("h", np.float64(2))), labels=Series())
    assert model.with_parameters(Row()).parameters == {"h": 0.5}
    assert model.extend(Series(), Series(("h", 3))).evaluate("h*x", Series(("x", 2))) == 6
    assert sl.simulate(model, Series(("x", 2)), 1).final["x"] == approx(2)
    with pytest.raises(ValueError, match="'h' twice"):
        model.with_parameters(Series(("h", 1), ("h", 2)))


def test_any_expression_along_a_run():
    run = sl.simulate(RULED, {"B": 100}, 30)
    np.testing.assert_allclose(run["catch"], 0.2 * np.minimum(1, run["B"] / 400) * run["B"])
    np.testing.assert_allclose(run["F*t"], 0.2 * run.t)
    assert run["K"].tolist() == [1000] * len(run.t)
    with pytest.raises(ValueError, match="Did you mean 'catch'"):
        run["cach"]
    with pytest.raises(ValueError, match=r"use \.at"):
        run[10]


@pytest.mark.parametrize("times", [None, [0, 20]])
def test_the_state_between_reported_times(times):
    run = sl.simulate(logistic(), {"x": 2}, 20, times=times)
    assert run.at(3.3)["x"] == approx(100 / (1 + 49 * math.exp(-3.3)), rel=1e-7)
    assert run.at(20) == run.final
    with pytest.raises(ValueError, match="not between 0 and"):
        run.at(21)


def test_the_state_at_a_time_keeps_the_clock():
    run = sl.simulate(sl.Model({"x": "x*cos(2*pi*t)"}), {"x": 1}, 5, times=[0, 1.1, 5])
    assert run.at(3.25)["x"] == approx(math.exp(1 / (2 * math.pi)), rel=1e-7)
