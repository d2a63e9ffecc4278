"""Constant harvest rates: which leave a given growth, and what they earn."""

import math
import numbers
from collections.abc import Iterable
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ..errors import check_number, check_positive
from .population import BREAK_EVEN, ROOT_TOLERANCE, AgeGroups, per_group


def rate_for_growth(population: AgeGroups, groups: int | Iterable[int], growth: float = 0) -> float:
    """Return the one rate on the chosen groups that leaves a given growth rate.

    The other groups keep the harvest that they have.

    Raises
    ------
    ValueError
        If there is no such rate. The message says why.

    Examples
    --------
    >>> herd = AgeGroups([0, 1.2, 0], [0.3, 0.15, 0.45], [0.4, 0.35, 0])
    >>> round(rate_for_growth(herd, [1]), 6)
    0.26
    """
    growth = check_number(growth, "The growth rate")
    chosen = list(groups) if isinstance(groups, Iterable) else [groups]
    if not chosen or not all(
        isinstance(j, numbers.Integral) and 1 <= j <= len(population) for j in chosen
    ):
        raise ValueError(f"Choose groups by their numbers, 1 to {len(population)}, not {chosen}.")
    mask = np.isin(np.arange(1, len(population) + 1), chosen)

    def excess(rate: float) -> float:
        harvested = population.with_harvest(np.where(mask, rate, population.harvest))
        return harvested.growth_rate - growth

    refusal = f"No rate on groups {chosen} leaves a growth rate of {growth:g}"
    if abs(excess(0)) <= BREAK_EVEN * population.births.max():
        return 0.0
    if excess(0) < 0:
        raise ValueError(f"{refusal}: with none, it is only {excess(0) + growth:.6g}.")
    exits = (population.exits + growth)[: population.last_breeder]
    if (exits[~mask[: len(exits)]] <= 0).any():
        raise ValueError(f"{refusal}: an unharvested group does not shrink that fast.")
    if population.log_offspring(exits[: min(chosen) - 1]) >= -BREAK_EVEN:
        raise ValueError(f"{refusal}: the younger groups breed enough by themselves.")
    high = population.births.max()
    while excess(high) > 0:
        high *= 4
    return float(brentq(excess, 0, high, xtol=ROOT_TOLERANCE * high))


def knife_edge(population: AgeGroups, spared: int, growth: float = 0) -> AgeGroups:
    """Spare the youngest groups, and take all the rest at the rate that leaves a given growth.

    Examples
    --------
    >>> herd = AgeGroups([0, 1.2, 0], [0.3, 0.15, 0.45], [0.4, 0.35, 0])
    >>> knife_edge(herd, spared=1).harvest.round(4)
    array([0.    , 0.1857, 0.1857])
    """
    n = len(population)
    if not isinstance(spared, numbers.Integral) or not 0 <= spared < n:
        raise ValueError(f"'spared' must be a whole number from 0 to {n - 1}, not {spared!r}.")
    rate = rate_for_growth(population.with_harvest(), range(spared + 1, n + 1), growth)
    return population.with_harvest(rate * (np.arange(n) >= spared))


def present_value(population: AgeGroups, profits: Any, start: Any, discount: float) -> float:
    """Return the discounted profit of the population's harvest for ever; it may be infinite.

    It is found from the resolvent, and so needs no eigenvectors.

    Parameters
    ----------
    population
        With its constant harvest rates.
    profits, start
        For each group, the profit on one animal, and the number at time 0.
    discount
        The discount rate.

    Examples
    --------
    >>> herd = AgeGroups([0, 1.2, 0], [0.3, 0.15, 0.45], [0.4, 0.35, 0], [0.1, 0.05, 0.3])
    >>> [round(present_value(herd, [4, 9, 7], [100, 60, 40], d), 3) for d in (0.05, 0.02)]
    [6016.875, inf]
    """
    n = len(population)
    gains = per_group(profits, "profits", n) * population.harvest
    stocks = per_group(start, "start", n)
    discount = check_positive(discount, "The discount rate", or_zero=True)
    # Animals that are all past breeding die out, however fast the young would multiply.
    first = 0 if stocks[: population.last_breeder].any() else population.last_breeder
    if not gains[first:].any():
        return 0.0
    if first == 0 and population.growth_rate >= discount - BREAK_EVEN * population.births.max():
        return math.inf
    shifted = (discount * np.eye(n) - population.matrix)[first:, first:]
    return float(gains[first:] @ np.linalg.solve(shifted, stocks[first:]))
