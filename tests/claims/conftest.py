"""Seeded searches for counterexamples to the book's general sentences.

They use NumPy and SciPy alone, so that they share no mistake with the chapters or the library.
"""

import numpy as np
import pytest


@pytest.fixture(params=range(12))
def rng(request):
    return np.random.default_rng(request.param)


@pytest.fixture
def near(rng):
    """Draw values within a factor of three of the given ones."""
    return lambda *values: np.array(values) * 3 ** rng.uniform(-1, 1, len(values))
