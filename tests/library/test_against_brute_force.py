"""Random fisheries, against grids and simulations in SciPy alone."""

import functools

import numpy as np
import pytest
from pytest import approx
from random_models import fishery
from scipy.integrate import solve_ivp
from scipy.optimize import root
from support import numbers

import stagelib as sl

CASES = pytest.mark.parametrize(
    ("seed", "stocks"), [(seed, stocks) for seed in range(12) for stocks in (1, 2)]
)
LEVELS = np.r_[0, np.geomspace(1e-3, 300, 400)]


def rests(fish, p):
    """Return the roots from every cell of a grid in which all the rates change sign."""
    rates, n = fish.function(), len(fish.equations)
    grid = np.array(np.meshgrid(*[LEVELS] * n, indexing="ij"))
    corners = np.lib.stride_tricks.sliding_window_view(rates(grid, p), (1,) + (2,) * n)
    corners = corners.reshape(n, *[len(LEVELS) - 1] * n, -1)
    cells = np.argwhere(((corners.min(axis=-1) <= 0) & (corners.max(axis=-1) >= 0)).all(axis=0))
    found = []
    for start in [*LEVELS[cells], *LEVELS[cells + 1]]:
        x = root(rates, start, args=(p,), tol=1e-13).x
        is_new = not any(np.allclose(x, other, 1e-6, 1e-8) for other in found)
        if is_new and x.min() > -1e-10 and np.abs(rates(x, p)).max() < 1e-11:
            found.append(np.where(x < 1e-10, 0, x))
    return sorted(found, key=lambda x: tuple(x.round(7)))


@CASES
def test_equilibria_and_their_stability(seed, stocks):
    fish = fishery(seed, stocks, corners=True)
    rates = fish.function()
    for p in (0.13, 0.71):
        found = sl.equilibria(fish.model(p))
        assert found.complete
        assert [numbers(e.state) for e in found] == [approx(x, abs=1e-8) for x in rests(fish, p)]
        for e in found:
            x = np.array(numbers(e.state))

            def leaves(_, y, x=x):
                return np.abs(y - x).max() - 1e-3

            leaves.terminal = True
            runs = (
                solve_ivp(
                    lambda _, y, p=p: rates(y, p),
                    (0, 1e4),
                    start,
                    "LSODA",
                    events=leaves,
                    rtol=1e-10,
                    atol=1e-13,
                )
                for start in np.abs(
                    x + 1e-6 * np.array([[1, 0.7], [-1, 0.4], [0.3, -1]])[:, :stocks]
                )
            )
            assert e.stable == all(run.status == 0 for run in runs)


@CASES
def test_the_best_steady_state_is_the_top_of_a_grid(seed, stocks):
    fish = fishery(seed, stocks, corners=True)
    payoff = f"min({fish.catch}, 1.5) - p/10"
    earns = fish.function(payoff)
    on_grid = [earns(x, p)[0] for p in np.linspace(0, 1, 21) for x in rests(fish, p)]
    best = sl.best_steady_state(fish.model(), payoff, {"p": (0, 1)})
    x, p = numbers(best.state), best.controls["p"]
    assert best.method == "elimination"
    assert fish.function()(x, p) == approx([0] * stocks, abs=1e-10)
    assert earns(x, p)[0] == approx(best.payoff)
    assert best.payoff >= max(on_grid) - 1e-10


@pytest.mark.parametrize("seed", range(12))
def test_a_discounted_optimum_is_a_peak_of_the_golden_rule(seed):
    """With a free choice of catch, a steady optimum is a peak of growth - discount*stock."""
    growth = fishery(seed, 1, corners=True).equations["x"].replace("p", "0.1")
    fish = type(fishery(seed, 1, True))({"x": growth}, "")
    x = np.linspace(0, 40, 400_001)
    surplus = fish.function()([x], 0)[0]
    worth = surplus - 0.03 * x
    peaks = 1 + np.flatnonzero((worth[1:-1] > worth[:-2]) & (worth[1:-1] > worth[2:]))
    model = sl.Model({"x": f"{growth} - h"}, {"h": 0})
    best = sl.best_steady_state(model, "h", {"h": (0, 50)}, discount=0.03)
    found = [optimum.state["x"] for optimum in (best, *best.others)]
    for peak in peaks[surplus[peaks] > 0]:
        assert x[peak] in [approx(stock, abs=2e-4) for stock in found]
    assert best.payoff >= surplus[peaks].max(initial=0) - 1e-3


@functools.cache
def diagrams(seed, stocks):
    fish = fishery(seed, stocks, corners=seed % 2)
    return [sl.bifurcations(model, "p", (0, 1)) for model in (fish.model(), fish.disguised())]


@CASES
def test_a_disguised_model_has_the_exact_diagram(seed, stocks):
    exact, searched = diagrams(seed, stocks)
    assert not searched.complete
    assert [(p.kind, p.value, *numbers(p.state)) for p in searched.points] == [
        (p.kind, *(approx(v, rel=1e-7, abs=1e-9) for v in (p.value, *numbers(p.state))))
        for p in exact.points
    ]
    assert len(searched.branches) == len(exact.branches)


@CASES
def test_branches_pass_through_every_root_of_a_grid(seed, stocks):
    fish = fishery(seed, stocks, corners=seed % 2)
    for p in (0.2317, 0.6831):
        expected = [approx(x, rel=0.01, abs=1e-3) for x in rests(fish, p)]
        for diagram in diagrams(seed, stocks):
            crossing = [b for b in diagram.branches if b.values[0] < p < b.values[-1]]
            found = [[np.interp(p, b.values, b[x]) for x in fish.equations] for b in crossing]
            assert len(found) == len(expected)
            assert all(x in found for x in expected)
