"""The primer."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq


def golden_stock(r, K, x_inf, delta):
    return brentq(lambda x: r * (1 - (2 * x - x_inf) / K) - delta * (1 - x_inf / x), x_inf, K)


def test_impatience_lowers_the_owners_stock(near):
    r, K, x_inf = near(0.7, 100, 10)
    assert (np.diff([golden_stock(r, K, x_inf, d) for d in (0, 0.01, 0.1, 1, 10)]) < 0).all()


def test_no_plan_beats_the_most_rapid_approach(near, rng):
    r, K, x_inf, delta, start = near(0.7, 100, 10, 0.3, 30)
    target, most = golden_stock(r, K, x_inf, delta), 2 * r
    holding = r * (1 - target / K)

    def value(plan):
        """Follow (effort, time) in turn, and then hold whatever stock is left."""
        state, now = [start, 0], 0
        for E, time in plan:

            def rates(t, z, E=E):
                return [z[0] * (r * (1 - z[0] / K) - E), np.exp(-delta * t) * (z[0] - x_inf) * E]

            state = solve_ivp(rates, (now, now + time), state, rtol=1e-9).y[:, -1]
            now += time
        x, earned = state
        return earned + np.exp(-delta * now) * (x - x_inf) * r * (1 - x / K) / delta

    bang = most if start > target else 0
    growth = r - bang
    arrival = np.log((growth / start - r / K) / (growth / target - r / K)) / growth
    best = value([(bang, arrival)])
    for _ in range(5):
        plan = [(rng.uniform(0, most), rng.uniform(0, 2)) for _ in range(3)]
        assert value([*plan, (holding, 50)]) < best
