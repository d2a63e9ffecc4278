import numpy as np
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from support import ricker

import stagelib as sl
from stagelib import proofs
from stagelib.papers.wang_wang import model

LOTKA = sl.Model({"x": "x*(a - y)", "y": "y*(x - b)"}, {"a": 1, "b": 1})


def test_derivative_along_flow():
    assert sp.simplify(proofs.derivative_along_flow(LOTKA, "x - b*log(x) + y - a*log(y)")) == 0
    # True at the model's own values, a = b, but false in general.
    assert sp.simplify(proofs.derivative_along_flow(LOTKA, "x - a*log(x) + y - b*log(y)")) != 0
    assert proofs.derivative_along_flow(LOTKA, "t^2") == 2 * sp.Symbol("t")


def test_divergence():
    right = model.expression("-r1 - h1 - r2 - h2 - 2*eta1*x - 2*eta2*y")
    printed = model.expression("-r1 - h1 - r2 - h2 - eta1*x - eta2*y")
    assert sp.expand(proofs.divergence(model) - right) == 0
    assert sp.expand(proofs.divergence(model) - printed) != 0
    assert sp.simplify(proofs.divergence(LOTKA, "1/(x*y)")) == 0


@given(
    st.integers(1, 5).flatmap(
        lambda n: st.lists(st.integers(-3, 3), min_size=n * n, max_size=n * n)
    )
)
def test_routh_hurwitz_agrees_with_the_eigenvalues(entries):
    n = round(len(entries) ** 0.5)
    matrix = np.reshape(entries, (n, n)) - 3 * np.eye(n, dtype=int)
    largest = np.linalg.eigvals(matrix).real.max()
    assume(abs(largest) > 1e-3)
    assert all(c > 0 for c in proofs.routh_hurwitz(matrix)) == (largest < 0)


def test_positive_coefficients_are_not_enough():
    assert proofs.routh_hurwitz([1, 1, 2]) == [1, -1, 2]


def test_same_at_equilibrium():
    assert proofs.same_at_equilibrium(model, model.jacobian[0, 0], "-beta1*y/x - eta1*x")
    assert not proofs.same_at_equilibrium(model, model.jacobian[0, 0], "-beta1*y/x - 2*eta1*x")
    assert proofs.same_at_equilibrium(LOTKA, "x*(a - y)", "x*(Y - y)", at=["X", "Y"])
    assert not proofs.same_at_equilibrium(LOTKA, "x*(a - y)", "0", at=["X", "Y"])
    assert proofs.same_at_equilibrium(ricker(), "3*exp(-A/K)", "2*(0.2 + h)")
