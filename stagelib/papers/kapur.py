"""Kapur (1979): age groups that grow linearly.

The paper has no numerical example, so both populations are the book's.
"""

from dataclasses import dataclass

from ..age_groups import AgeGroups


@dataclass(frozen=True)
class Example:
    """A population, and for each of its groups the figures that the chapter uses."""

    population: AgeGroups
    start: tuple[float, ...]
    rates: tuple[float, ...]
    profits: tuple[float, ...]
    weights: tuple[float, ...]
    food: tuple[float, ...]
    crowding: tuple[float, ...]


THREE = Example(
    AgeGroups(births=[0, 1.2, 0], deaths=[0.3, 0.15, 0.45], passage=[0.4, 0.35, 0]),
    start=(100, 60, 40),
    rates=(0.1, 0.05, 0.3),
    profits=(4, 9, 7),
    weights=(0.6, 1.5, 0.8),
    food=(0.2, 1, 0.8),
    crowding=(0.0004, 0.0003, 0.0002),
)
SIX = Example(
    AgeGroups(
        births=[0, 0, 0.8, 1.5, 1.1, 0],
        deaths=[0.5, 0.25, 0.15, 0.2, 0.35, 0.55],
        passage=[0.9, 0.7, 0.6, 0.45, 0.5, 0],
    ),
    start=(100, 80, 60, 40, 20, 10),
    rates=(0.02, 0.05, 0.1, 0.15, 0.2, 0.3),
    profits=(1, 2, 4, 6, 7, 3),
    weights=(0.1, 0.4, 1, 1.6, 2, 1.8),
    food=(0.1, 0.3, 0.6, 1, 1.2, 1.1),
    crowding=(0.0006, 0.0005, 0.0004, 0.0003, 0.0002, 0.0001),
)
