"""A guard is exactly as tight as the digits that it quotes."""

import numpy as np
import pytest
import sympy as sp

from stagelib.guards import GuardError, guard


@pytest.mark.parametrize(
    ("words", "inside", "outside"),
    [
        ("about 0.5", 0.549, 0.551),
        ("about 0.50", 0.504, 0.506),
        ("27% is left", 26.6, 26.4),
        ("132,684 whales", 132_683.6, 132_683.4),
        ("it decays at $-0.10$", -0.096, 0.1),
        ("it decays at −0.10", -0.096, 0.1),
        ("0.25 for $h_1$, $x^2$ and $A_{12}$", sp.Rational(1, 4), 12),
        ("at $E = 200$ it is 3.1", np.float64(3.14), np.nan),
    ],
)
def test_a_number_must_round_to_the_printed_one(words, inside, outside):
    guard(words, inside)
    with pytest.raises(GuardError, match="is a guard") as error:
        guard(words, outside)
    assert words in str(error.value)


def test_numbers_are_matched_in_order_and_every_condition_counts():
    guard("from 2.0 to 1.5", [2, 1.5], np.array([1, 2]) > 0)
    with pytest.raises(GuardError, match="Where it has 2.0, the notebook finds 1.5"):
        guard("from 2.0 to 1.5", 1.5, 2)
    with pytest.raises(GuardError, match="does not hold"):
        guard("from 2.0 to 1.5", 2, 1.5, np.array([1, -2]) > 0)


@pytest.mark.parametrize("evidence", [(), ([],), (1, 2)])
def test_a_guard_that_could_check_nothing_is_refused(evidence):
    with pytest.raises(ValueError, match="do not fit"):
        guard("only 1", *evidence)
