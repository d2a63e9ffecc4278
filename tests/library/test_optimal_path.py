import itertools
import math
import sys

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from support import logistic, numbers, reference

import stagelib as sl
from stagelib.papers import cai_li_song, wang_wang, wu_chen


def replay(path, payoff, controls, discount):
    """Apply the returned controls to the model in SciPy, and add up what they earn."""
    model = path.model.extend({"earned": f"exp(-{discount}*t)*({payoff})"})
    state = [path[name][0] for name in path.model.states] + [0]
    edges = [*path.t[::4], path.t[-1]]
    for k, span in enumerate(itertools.pairwise(edges)):
        rates = model.with_parameters(
            {name: path[name][4 * k] for name in controls}
        ).rate_function()
        state = solve_ivp(rates, span, state, rtol=1e-9, atol=1e-12).y[:, -1]
    return state[-1]


def reversals(control):
    steps = np.diff(control)
    signs = np.sign(steps[np.abs(steps) > 2e-3 * np.median(control)])
    return np.count_nonzero(np.diff(signs))


WU_CHEN = reference("wu-chen")["example_6_2"]
CAI = reference("cai-li-song")["section_6_example"]["optimal"]
WHALE = logistic("h", r=0.08, K=400_000)
PROBLEMS = {
    "wu-chen": (
        wu_chen.fishery.with_parameters(r1=0),
        wu_chen.RENT,
        {"E": (0, 5)},
        [2, 0.5],
        200,
        0.01,
        WU_CHEN[0]["optimal"],
    ),
    "toxic": (
        wu_chen.fishery,
        wu_chen.RENT,
        {"E": (0, 5)},
        [2, 3],
        100,
        0.01,
        WU_CHEN[1]["optimal"],
    ),
    "reserve": (
        cai_li_song.fishery,
        cai_li_song.RENT,
        {"E": (0, 300)},
        [50, 25, 14],
        24,
        1,
        CAI[2]["x1_x2_y_E"],
    ),
    "far horizon": (
        cai_li_song.fishery,
        cai_li_song.RENT,
        {"E": (0, 300)},
        [14, 6, 9],
        50,
        1,
        CAI[2]["x1_x2_y_E"],
    ),
    "no discount": (
        cai_li_song.fishery,
        cai_li_song.RENT,
        {"E": (0, 300)},
        [14, 6, 9],
        50,
        0,
        CAI[0]["x1_x2_y_E"],
    ),
    "whale": (WHALE, "(1 - 40000/x)*h", {"h": (0, 30_000)}, [70_000], 200, 0.05, [132_683.63]),
    "two efforts": (
        wang_wang.model,
        "h1*x + 2.5*h2*y",
        {"h1": (0, 3), "h2": (0, 3)},
        [2, 12],
        30,
        0,
        [7, 6.25, 0.635714, 0.122],
    ),
    "concave": (logistic("h"), "sqrt(h)", {"h": (0, 200)}, [90], 60, 0.2, [40, 24]),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_settles_on_the_known_optimum_and_earns_its_value(name, capfd):
    model, payoff, controls, start, horizon, discount, expected = PROBLEMS[name]
    path = sl.optimal_path(
        model, payoff, controls, dict(zip(model.states, start, strict=True)), horizon, discount
    )
    assert numbers(path.at(horizon / 2))[: len(expected)] == approx(expected, rel=3e-3)
    assert path.value == approx(replay(path, payoff, controls, discount), rel=1e-4)
    assert (np.diff(path.t) > 0).all()
    assert min(path[state].min() for state in model.states) >= 0
    for control in controls:
        assert reversals(path[control][path.t < 0.6 * horizon]) <= 1
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("high", [2, 500])
@pytest.mark.parametrize("discount", [0, 0.1])
def test_most_rapid_approach(discount, high):
    """Wait for the stock to reach x*, hold it there, and fish flat out at the end."""
    target, horizon = 50 * (1 - discount), 20
    arrival = math.log(9 * target / (100 - target))

    def value(last):
        def stock(s):
            a = 1 - high
            return a * math.exp(a * s) / (a / target + (math.exp(a * s) - 1) / 100)

        steady = quad(lambda t: math.exp(-discount * t), arrival, horizon - last)[0]
        final = quad(
            lambda s: math.exp(-discount * (horizon - last + s)) * high * stock(s), 0, last
        )[0]
        return steady * target * (1 - target / 100) + final

    best = max(map(value, np.linspace(0, 12 / high, 2000)))
    path = sl.optimal_path(logistic(), "h*x", {"h": (0, high)}, {"x": 10}, horizon, discount)
    assert path.value == approx(best, rel=1e-4)
    assert path.at(0.9 * arrival)["h"] == approx(0, abs=1e-4)


def test_a_brief_season_in_the_payoff():
    model = sl.Model({"x": "0"}, {"u": 0})
    path = sl.optimal_path(
        model, "u*exp(-((t - 31.4)/0.05)^2) - u^2/2", {"u": (0, 2)}, {"x": 1}, 100
    )
    assert path.value == approx(0.025 * math.sqrt(math.pi / 2), rel=1e-4)


def test_an_impossible_problem_raises():
    with pytest.raises(sl.SolverError, match="no optimal path"):
        sl.optimal_path(logistic("h"), "h", {"h": (40, 50)}, {"x": 50}, 50)


def test_a_missing_casadi_is_explained(monkeypatch):
    monkeypatch.setitem(sys.modules, "casadi", None)
    with pytest.raises(ImportError, match="pip install casadi"):
        sl.optimal_path(logistic(), "h*x", {"h": (0, 1)}, {"x": 50}, 5)
