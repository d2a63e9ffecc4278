import math

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm
from support import logistic

import stagelib as sl


def one_stock(rate, start, until, **options):
    return sl.simulate(sl.Model({"x": rate}), {"x": start}, until, **options)


@pytest.mark.parametrize("K", [1e-6, 100, 1e12])
def test_logistic_growth_at_any_scale(K):
    run = sl.simulate(logistic(K=K), {"x": K / 50}, 20)
    np.testing.assert_allclose(run["x"], K / (1 + 49 * np.exp(-run.t)), rtol=1e-6)
    assert (run.t[0], run.t[-1], run.collapsed) == (0, 20, False)


def test_a_stiff_system_from_a_zero_stock():
    model = sl.Model({"x": "-1e7*x + y", "y": "1e7*x - 2*y"})
    run = sl.simulate(model, {"x": 1, "y": 0}, 10, times=[1e-7, 1, 10])
    expected = [expm(np.array([[-1e7, 1], [1e7, -2]]) * t)[:, 0] for t in run.t]
    assert list(run.t) == [1e-7, 1, 10]
    np.testing.assert_allclose(run.values.T, expected, rtol=1e-6)


def test_cycles_keep_their_first_integral():
    run = sl.simulate(sl.Model({"x": "x - x*y", "y": "x*y - y"}), {"x": 3, "y": 1}, 200)
    integral = (run.values - np.log(run.values)).sum(axis=0)
    np.testing.assert_allclose(integral, 4 - math.log(3), rtol=1e-6)


@pytest.mark.parametrize(
    ("rate", "start", "when"),
    [
        ("-2", 10, 5),
        ("-1", 0, 0),
        ("-sqrt(x)", 4, 4),
        ("-1/x", 1, 0.5),
        ("x*(1 - x) - 0.5", 1, math.pi),
        ("-1e-9", 1e-9, 1),
    ],
)
@pytest.mark.parametrize("times", [None, [0, 0.25, 19]])
def test_collapse_ends_the_run_on_time(rate, start, when, times):
    run = one_stock(rate, start, 20, times=times)
    assert (run.collapsed, run.emptied, run.final["x"]) == (True, "x", 0)
    assert run.t[-1] == approx(when, rel=1e-6)
    assert run["x"].min() >= 0


def test_a_stock_that_gets_very_small_recovers():
    run = one_stock("x*(t - 30)", 1, 60)
    assert run["x"].min() < 1e-190
    assert not run.collapsed
    assert run.final["x"] == approx(1, rel=1e-6)


@pytest.mark.parametrize("equations", [{"x": "-x", "y": "0"}, {"x": "1 - y - x", "y": "1 - y"}])
def test_dying_away_is_no_collapse(equations):
    run = sl.simulate(sl.Model(equations), {"x": 1, "y": 0}, 2000)
    assert (run.collapsed, run.t[-1]) == (False, 2000)
    assert run.values.min() >= 0


@pytest.mark.parametrize(
    ("season", "total"),
    [
        ("100*exp(-((t - 61.37)/0.003)^2)", 0.3 * math.sqrt(math.pi)),
        ("50/(1 + exp(-1e4*(t - 40)))/(1 + exp(1e4*(t - 40.01)))", 0.5),
        ("100*max(0, 1 - abs(t - 12.3)/0.005)", 0.5),
        ("50*(tanh((t - 70)/1e-4) - tanh((t - 70.01)/1e-4))", 1),
        ("100*max(0, min(1, 1e6*(t - 50), 1e6*(50.01 - t)))", 1 - 1e-4),
        ("1e3*max(0, sin(t) - cos(0.01))", 16e3 * (2 * math.sin(0.01) - 0.02 * math.cos(0.01))),
    ],
)
def test_a_brief_season_is_not_stepped_over(season, total):
    assert one_stock(f"-x*{season}", 1, 100).final["x"] == approx(math.exp(-total), rel=1e-6)


@pytest.mark.parametrize(("rate", "start", "when"), [("x^2", 0.5, 2), ("exp(x)", 0, 1)])
def test_blow_up_is_reported_with_its_time(rate, start, when):
    with pytest.raises(sl.BlowUpError, match=f"t = {when}") as caught:
        one_stock(rate, start, 5)
    assert caught.value.time == approx(when, rel=1e-6)


def test_blow_up_is_on_time_at_a_loose_tolerance():
    with pytest.raises(sl.BlowUpError) as caught:
        one_stock("x^2", 5, 50, rtol=1e-6)
    assert caught.value.time == approx(0.2, rel=1e-4)


def test_a_violent_spike_is_no_blow_up():
    # The Brusselator's total obeys (x + y)' = 1 - x, which the third state adds up.
    model = sl.Model({"x": "1 - 301*x + x^2*y", "y": "300*x - x^2*y", "lost": "x"})
    run = sl.simulate(model, {"x": 1, "y": 1, "lost": 0}, 50_000)
    assert run["x"].max() > 1e4
    assert sum(run.final.values()) == approx(50_002, rel=1e-6)


def test_an_undefined_rate_is_an_error():
    with pytest.raises(sl.SolverError, match="undefined"):
        one_stock("sqrt(1 - t)", 1, 2)


@pytest.mark.parametrize(
    "eaten", ["N*P/(N + P)", "P/(1 + P/N)", "N^2*P/(N^2 + P^2)", "P*(1 - exp(-N/P))", "P*tanh(N/P)"]
)
def test_a_ratio_dependent_predator_and_its_prey_die_out(eaten):
    model = sl.Model({"N": "N*(1 - N) - 2.5*c", "P": "0.8*c - 0.4*P"}, where={"c": eaten})
    run = sl.simulate(model, {"N": 0.5, "P": 0.5}, 2000)
    assert run.t[-1] == 2000
    assert max(run.final.values()) < 1e-100
