import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import expm
from scipy.optimize import linprog
from support import numbers, reference

import stagelib as sl
from stagelib import age_groups as ag
from stagelib.papers.kapur import SIX, THREE

KAPUR = reference("kapur")
HERD = THREE.population
both = pytest.mark.parametrize(
    ("case", "figures"),
    [(THREE, KAPUR["three_group"]["results"]), (SIX, KAPUR["six_group"]["results"])],
)


def close(expected):
    return approx(expected, rel=1e-8, abs=1e-10)


@both
def test_growth_structure_and_present_value(case, figures):
    for name in ("unharvested", "at_given_rates"):
        expected = figures[name]
        herd = case.population.with_harvest(expected["rates"])
        assert [herd.growth_rate, herd.net_reproduction] == close(
            [expected["lambda1"], expected["R0"]]
        )
        assert herd.age_structure == close(expected["ultimate_structure"])
    model = herd.to_model()
    run = sl.simulate(model, dict(zip(model.states, case.start, strict=True)), 2)
    assert numbers(run.final) == close(expected["x_at_t_2"])
    for row in figures["present_value_at_given_rates"]:
        assert ag.present_value(herd, case.profits, case.start, row["delta"]) == close(row["P"])


@both
def test_rates(case, figures):
    for row in figures["rates_for_target_growth"]:
        for groups, rate in row["h_double_prime"].items():
            chosen = [int(j) for j in groups.split(",")]
            assert ag.rate_for_growth(case.population, chosen, row["target_lambda"]) == close(rate)
    for row in figures["knife_edge"]:
        if row["h"] is None:
            with pytest.raises(ValueError, match="breed enough by themselves"):
                ag.knife_edge(case.population, row["k"])
        else:
            herd = ag.knife_edge(case.population, row["k"])
            assert (herd.harvest * herd.age_structure) @ case.weights == close(
                row["yield_per_head"]
            )


@both
def test_linear_programme(case, figures):
    expected = figures["linear_programme"]
    for name, options in [("optimum", {}), ("optimum_food", {"food": case.food, "limit": 100})]:
        best = ag.best_yield(case.population, case.weights, **options)
        assert [best.value, *best.stocks] == close([expected[name]["value"], *expected[name]["x"]])
        assert best.needs_infinite_rate
    corners = ag.vertices(case.population, case.weights)
    for (key, corner), row in zip(corners.items(), expected["vertices"], strict=True):
        assert key == (row["partly_harvested_group"], row["last_populated_group"])
        assert corner.catches == close(row["catches"])
    for row in figures["growing_harvest"]["psi"]:
        assert ag.best_yield(case.population, case.profits, growth=row["K"]).value == close(
            row["psi"]
        )
    fastest = ag.best_yield(case.population, case.profits, growth=case.population.growth_rate)
    assert fastest.value == close(figures["growing_harvest"]["psi_at_lambda1"])


@both
def test_crowding(case, figures):
    figures = figures["density_dependence"]
    herd = case.population.with_harvest(case.rates)
    assert ag.crowded_state(herd, case.crowding) == close(figures["at_given_rates"]["x"])
    steady = sl.equilibria(herd.to_model(crowding=case.crowding))[-1]
    assert numbers(steady.state) == close(figures["at_given_rates"]["x"])
    for name in [name for name in figures if name.startswith("maximum")]:
        best = ag.best_crowded_yield(herd, figures[name]["weights_w"], case.crowding)
        assert best.value == close(figures[name]["biomass_yield"])
        assert best.stocks.sum() == approx(figures[name]["y"], rel=1e-6)


def test_present_value_at_the_edges():
    def value(rates, discount, start=THREE.start):
        return ag.present_value(HERD.with_harvest(rates), THREE.profits, start, discount)

    assert value([0.02, 0.02, 1], 0.05) == value([0.05, 0.05, 1], 0.05) == math.inf
    assert value([0, 0, 0], 0.05) == 0
    assert value([0, 0, 1], 0.05, [0, 0, 3]) == approx(7 * 3 / 1.5)
    # Two eigenvalues are -1.3. By hand, the discounted size of group 2 is 97/0.2325.
    assert value([0, 0, 0.85], 0.25) == approx(7 * 0.85 * (40 + 0.35 * 97 / 0.2325) / 1.55)


def test_an_old_group_can_outlast_the_breeders():
    fading = ag.AgeGroups([0, 0.375, 0], [0.3, 0.15, 0.1], HERD.passage)
    assert fading.growth_rate == approx(-0.2)
    assert list(fading.age_structure) == [0, 0, 1]


def test_two_hundred_groups():
    chain = ag.AgeGroups([0] * 199 + [40 * 1.06**200], [2] * 199 + [42], [40] * 199 + [0])
    assert chain.growth_rate == approx(0.4)
    assert ag.rate_for_growth(chain, range(1, 201)) == approx(0.4)
    assert ag.best_yield(chain, np.ones(200), caps=0.4 + 1e-9).value == approx(0.4, rel=1e-5)


@st.composite
def populations(draw):
    young, breeding, old = (draw(st.integers(low, 4)) for low in (1, 1, 0))
    n = young + breeding + old
    random = np.random.default_rng(draw(st.integers(0, 10**6)))
    births = np.r_[np.zeros(young), random.uniform(0.2, 2, breeding), np.zeros(old)]
    deaths, passage = random.uniform(0.05, 0.6, n), np.r_[random.uniform(0.2, 1.5, n - 1), 0]
    births *= random.uniform(1.1, 4) / ag.AgeGroups(births, deaths, passage).net_reproduction
    return ag.AgeGroups(births, deaths, passage), young, random.uniform(0.1, 3, n)


@given(populations(), st.floats(0, 0.9))
def test_the_ordering_of_the_three_rates(drawn, share):
    herd, young, _ = drawn
    fastest = np.linalg.eigvals(herd.matrix).real.max()
    sets = [range(1, herd.last_breeder + 1), range(1, young + 2), [young]]
    everyone, early, one = (ag.rate_for_growth(herd, groups, share * fastest) for groups in sets)
    assert everyone == approx((1 - share) * fastest)
    assert one > early
    assert early == approx(everyone) if herd.last_breeder == young + 1 else early > everyone


@given(populations())
def test_the_programme_against_its_vertices_and_its_plain_form(drawn):
    herd, _, weights = drawn
    assert ag.best_yield(herd, weights).value == close(
        max(v.value for v in ag.vertices(herd, weights).values())
    )
    A, cap, n = herd.matrix, 2 * herd.growth_rate, len(herd)
    plain = linprog(
        -weights @ A, np.vstack([-A, A - cap * np.eye(n)]), np.zeros(2 * n), [np.ones(n)], [1]
    )
    capped = ag.best_yield(herd, weights, caps=cap)
    assert capped.value == approx(-plain.fun, rel=1e-6)
    assert not capped.needs_infinite_rate


@given(populations())
def test_closed_forms_against_the_matrix_exponential(drawn):
    herd, _, start = drawn
    herd, n = herd.with_harvest(np.full(len(herd), herd.growth_rate)), len(herd)
    late = expm(1000 * herd.matrix) @ start
    assert herd.age_structure == approx(late / late.sum())
    # One more row adds up the discounted catch.
    account = np.zeros((n + 1, n + 1))
    account[:n, :n], account[n, :n] = herd.matrix - 0.1 * np.eye(n), herd.harvest
    assert ag.present_value(herd, np.ones(n), start, 0.1) == approx(
        expm(400 * account)[n, :n] @ start
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ag.AgeGroups([0, 1], [1, 1, 1], [1, 0]), "'deaths' has length 3"),
        (
            lambda: ag.AgeGroups([0, 1], [-1, 1], [1, 0]),
            "'deaths' of group 1 must be zero or positive",
        ),
        (lambda: ag.AgeGroups([0, 0], [1, 1], [1, 0]), "no breeders"),
        (lambda: ag.AgeGroups([0, 1], [1, 1], [0, 0]), "no later group can be reached"),
        (lambda: ag.rate_for_growth(HERD, [0]), "1 to 3"),
        (lambda: ag.rate_for_growth(HERD, [1], 0.2), "it is only 0.1"),
        (lambda: ag.rate_for_growth(HERD, [1], -0.6), "does not shrink that fast"),
        (lambda: ag.best_yield(HERD, THREE.weights, caps=0.05), "caps are too low"),
        (lambda: ag.best_yield(HERD, THREE.weights, growth=0.2), "it is only 0.1"),
        (lambda: ag.crowded_state(SIX.population, [0, 0, 0, 0, 1, 0]), "grows without limit"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
