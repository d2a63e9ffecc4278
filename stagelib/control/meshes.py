"""Plans on a mesh of intervals, and where the mesh needs to be finer."""

from dataclasses import dataclass

import numpy as np

from ..display import Array

# Radau's nodes, after the start of the interval, and their weights.
NODES = np.array([0, (4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
WEIGHTS = np.array([16 - 6**0.5, 16 + 6**0.5, 4]) / 36
# Row k gives the coefficient of s^k in the cubic through values at the nodes.
POWERS = np.linalg.inv(np.vander(NODES, increasing=True))

_FIRST_INTERVALS = 100
# Shares of an interval at which the first mesh closes in on a season, if there are only a few.
_AROUND_SEASON, _FEW_SEASONS = np.array([-0.1, -0.01, -0.001, 0, 0.001, 0.01, 0.1]), 30
_SHORTEST = 1e-7  # of the first mesh's span: moments nearer together are one
_SWITCH_GAP = 1e-7  # of an interval: how long before the next it is reported to end

# A stock's bend is measured against itself, down to these shares of its peak and of its unit.
_OF_PEAK, _OF_UNIT = 1e-2, 1e-6
_LENIENCE = 0.25  # the power of the discount factor by which later intervals may be coarser
# An interval is halved for a slight jump or bend, and cut in six for a sharp jump. A plan with a
# sharp bend is not to be trusted.
_SLIGHT_JUMP, _SHARP_JUMP = 0.005, 0.1
_SLIGHT_BEND, _SHARP_BEND = 1e-3, 1e-2


@dataclass(frozen=True)
class Plan:
    """States at the three inner nodes, and controls, for each interval of a mesh."""

    mesh: Array
    states: Array  # state, interval, node
    controls: Array  # control, interval
    gains: Array  # each interval's payoff, discounted to the start of the mesh

    @property
    def value(self) -> float:
        """The discounted payoff."""
        return float(self.gains.sum())


def inner_times(mesh: Array) -> Array:
    """Return the times of the three inner nodes, one row an interval."""
    return mesh[:-1, None] + np.diff(mesh)[:, None] * NODES[1:]  # type: ignore[no-any-return]


def first_mesh(begin: float, end: float, seasons: Array) -> Array:
    """Return an even mesh, with extra intervals that close in on each seasonal moment."""
    mesh = np.linspace(begin, end, _FIRST_INTERVALS + 1)
    nearby = (mesh[1] - begin) * _AROUND_SEASON if len(seasons) < _FEW_SEASONS else 0
    return with_moments(mesh, (seasons[:, None] + nearby).ravel())


def with_moments(mesh: Array, moments: Array) -> Array:
    """Return a mesh with those of some moments added that lie within it."""
    mesh = np.unique(np.r_[mesh, moments[(moments > mesh[0]) & (moments < mesh[-1])]])
    apart = np.diff(mesh) > _SHORTEST * (mesh[-1] - mesh[0])
    return mesh[np.r_[True, apart[1:], True]]


def resample(times: Array, states: Array, controls: Array, mesh: Array) -> Plan:
    """Return a guess on a mesh, from the states at some times and each interval's controls."""
    guess = np.array([np.interp(inner_times(mesh), times, row) for row in states])
    return Plan(mesh, guess, controls, np.zeros(0))


def _nodes(start: Array, plan: Plan) -> Array:
    """Return each state at the beginning and at the three inner nodes of each interval."""
    firsts = np.hstack([start[:, None], plan.states[:, :-1, -1]])
    return np.concatenate([firsts[..., None], plan.states], axis=2)


def finer(
    start: Array, plan: Plan, units: tuple[Array, Array], discount: float
) -> tuple[Plan, bool]:
    """Split the intervals in which a control jumps or a state bends; say if one does sharply."""
    nodes, (state_unit, control_unit) = _nodes(start, plan), units
    floor = _OF_PEAK * nodes.max(axis=(1, 2)) + _OF_UNIT * state_unit
    weights = np.exp(-discount * (plan.mesh[:-1] - plan.mesh[0])) ** _LENIENCE
    bend = (np.abs(nodes @ POWERS[3]) / (nodes.max(axis=2) + floor[:, None])).max(axis=0) * weights
    steps = np.abs(np.diff(np.arcsinh(plan.controls / control_unit[:, None]))).max(axis=0)
    jump = np.maximum(np.r_[steps, 0], np.r_[0, steps]) * weights
    slight = (jump > _SLIGHT_JUMP) | (bend > _SLIGHT_BEND)
    parts = np.select([jump > _SHARP_JUMP, slight], [6, 2], 1)
    edges = np.r_[0, np.cumsum(parts)]
    mesh = np.interp(np.arange(edges[-1] + 1), edges, plan.mesh)
    times = np.r_[plan.mesh[0], inner_times(plan.mesh).ravel()]
    states = np.hstack([start[:, None], plan.states.reshape(len(start), -1)])
    guess = resample(times, states, np.repeat(plan.controls, parts, axis=1), mesh)
    return guess, bool(bend.max() > _SHARP_BEND)


def tabulate(start: Array, plan: Plan) -> Array:
    """Return rows of times, states and controls, with four columns for each interval."""
    times = np.hstack([plan.mesh[:-1, None], inner_times(plan.mesh)])
    # Each interval ends just before the next begins, so that a switch is sharp.
    times[:, -1] -= np.maximum(_SWITCH_GAP * np.diff(plan.mesh), 4 * np.spacing(plan.mesh[1:]))
    states = _nodes(start, plan).reshape(len(start), -1)
    return np.vstack([times.ravel(), states, np.repeat(plan.controls, len(NODES), axis=1)])
