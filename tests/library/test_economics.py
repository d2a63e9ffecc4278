"""Open access, the discounted optimum, and the symbolic maximum principle."""

import math

import pytest
import sympy as sp
from pytest import approx
from support import logistic, numbers, reference, ricker

import stagelib as sl
from stagelib.papers import cai_li_song, wu_chen

WU_CHEN, CAI = reference("wu-chen"), reference("cai-li-song")["section_6_example"]


def point(result):
    return [*numbers(result.state), *numbers(result.controls)]


@pytest.mark.parametrize("case", WU_CHEN["example_6_2"])
def test_wu_chen(case):
    model = wu_chen.fishery.with_parameters(r1=case["r1"])
    best = sl.best_steady_state(model, wu_chen.RENT, {"E": (0, 1e3)}, discount=0.01)
    if case["feasible"]:
        assert point(best) == approx(case["optimal"], rel=1e-7)
        assert point(sl.open_access(model, wu_chen.RENT, "E")) == approx(case["bionomic"], rel=1e-7)
    else:
        assert point(best) == approx(case["limit_of_system_4_1"], rel=1e-6)
        with pytest.raises(ValueError, match="does not pay even on the unfished stock"):
            sl.open_access(model, wu_chen.RENT, "E")


@pytest.mark.parametrize(
    ("discount", "expected"),
    [(case["delta"], case["x1_x2_y_E"]) for case in CAI["optimal"]]
    + [(1e-10, CAI["optimal"][0]["x1_x2_y_E"]), (1e9, CAI["bionomic"])],
)
def test_cai_li_song_from_sole_owner_to_open_access(discount, expected):
    best = sl.best_steady_state(cai_li_song.fishery, cai_li_song.RENT, {"E": (0, 500)}, discount)
    assert point(best) == approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    ("discount", "stock"), [(0, 220_000), (0.05, 132_683.63), (0.1, 86_118.74)]
)
@pytest.mark.parametrize(("catch", "high"), [("h", 1e6), ("h*x", 5)])
def test_fin_whale_by_quota_or_by_effort(discount, stock, catch, high):
    whale = logistic(catch, r=0.08, K=400_000)
    best = sl.best_steady_state(whale, f"(1 - 40000/x)*{catch}", {"h": (0, high)}, discount)
    assert best.state["x"] == approx(stock, rel=1e-7)
    assert best.shadow_prices["x"] == approx(1 - 40_000 / stock, rel=1e-6)


def test_the_discounted_optimum_on_a_bound():
    best = sl.best_steady_state(logistic(), "h*x", {"h": (0, 0.2)}, discount=0.1)
    assert point(best) == approx([80, 0.2])
    assert best.shadow_prices["x"] == approx(0.2 / (0.1 + 0.8))


@pytest.mark.parametrize("catch", ["h", "h*x"])
def test_an_impatient_owner_with_no_costs_empties_the_sea(catch):
    best = sl.best_steady_state(logistic(catch), catch, {"h": (0, 50)}, discount=1.5)
    assert (best.state["x"], best.payoff) == (0, 0)


def test_a_concave_payoff_obeys_the_golden_rule():
    best = sl.best_steady_state(logistic("h"), "log(h)", {"h": (0.01, 90)}, discount=0.2)
    assert point(best) == approx([40, 24], rel=1e-8)


def test_a_convex_payoff_has_no_steady_optimum():
    with pytest.raises(ValueError, match="pulse"):
        sl.best_steady_state(logistic("h"), "h^2", {"h": (0, 90)}, discount=0.2)


def test_open_access_by_search():
    free = sl.open_access(ricker(1e6), "(A - 1e5)*h", "h")
    assert free.controls["h"] == approx(1.5 * math.exp(-0.1) - 0.2)
    with pytest.raises(ValueError, match="rent stays positive"):
        sl.open_access(logistic(), "h*x", "h")


def test_the_adjoint_equations_are_wu_and_chens():
    model, rent = wu_chen.fishery, wu_chen.RENT
    first, second = sl.control.shadow_prices(model)
    B, G = model.expression("d1 + beta + 2*d2*x1 + 3*r1*x1^2"), model.expression("b1 + c2*E")
    a, beta, c, c2, delta, E, p2, x2 = sp.symbols("a beta c c2 delta E p2 x2")
    rates = sl.control.adjoint_equations(model, rent)
    assert sp.expand(rates[first] - (B + delta) * first + beta * second) == 0
    assert sp.expand(rates[second] - (G + delta) * second + a * first + p2 * c2 * E) == 0
    assert (
        sp.expand(sl.control.switching_function(model, rent, "E") - (p2 - second) * c2 * x2 + c)
        == 0
    )


def test_a_rival_steady_state_is_in_others():
    pest = logistic(r=0.04)
    best = sl.best_steady_state(pest, "-x - 5000*h^2", {"h": (0, 1)}, discount=0.05)
    # The conditions come down to 0.0016*x^2 + 1.04*x = 20.
    [other] = best.others
    assert other.state["x"] == approx((math.sqrt(1.04**2 + 0.128) - 1.04) / 0.0032)
    assert (best.state["x"], other.others) == (0, ())
    assert "1 more, in .others" in best._repr_html_()


def test_under_depensation_an_empty_sea_is_a_rival():
    model = sl.Model({"x": "0.1*x*(x/20 - 1)*(1 - x/100) - h*x"}, {"h": 0})
    best = sl.best_steady_state(model, "h*x", {"h": (0, 1)}, discount=0.07)
    # The golden rule, 0.00015*x^2 - 0.012*x + 0.17 = 0, has its other root below the threshold.
    assert best.state["x"] == approx(40 + math.sqrt(1600 - 3400 / 3))
    assert [other.state["x"] for other in best.others] == [0]


@pytest.mark.parametrize(
    ("model", "catch"),
    [
        (logistic(), "h*x"),
        (sl.Model({"R": "1 - R - R*x", "x": "R*x - 0.1*x - h*x"}, {"h": 0}), "h*x"),
        (ricker(), "h*A"),
    ],
)
def test_an_empty_sea_is_no_rival_where_the_stock_is_worth_saving(model, catch):
    best = sl.best_steady_state(model, catch, {"h": (0, 5)}, discount=0.05)
    assert best.others == ()
    assert "others" not in repr(best) + best._repr_html_()


def test_extinction_is_not_advised_where_pulses_would_pay():
    with pytest.raises(ValueError, match="pulse"):
        sl.best_steady_state(logistic(), "h^2*x", {"h": (0, 5)}, discount=0.05)
