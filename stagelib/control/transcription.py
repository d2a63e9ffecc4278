"""A control problem on one mesh, as a nonlinear programme for IPOPT.

Controls are constant on each interval, and states follow Radau collocation of order 5.
No adjoint equation is used.
"""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..display import Array
from ..errors import SolverError
from ..evaluation import evaluate
from ..model import Model

NODES = np.array([0, (4 - 6**0.5) / 10, (4 + 6**0.5) / 10, 1])
# Row k gives the coefficient of s^k in the cubic through values at the nodes.
POWERS = np.linalg.inv(np.vander(NODES, increasing=True))
_SLOPES = (np.vander(NODES[1:], 3, increasing=True) * [1, 2, 3]) @ POWERS[1:]
_WEIGHTS = np.array([16 - 6**0.5, 16 + 6**0.5, 4]) / 36

# On a singular arc, chatter costs almost nothing. This small charge on the total variation
# of the controls removes it without blunting a switch, and is no part of the value.
_CHARGE = 5e-6

_IPOPT: dict[str, Any] = {
    "print_level": 0,
    "sb": "yes",
    "tol": 1e-9,
    "acceptable_tol": 1e-7,
    "acceptable_iter": 5,
    "acceptable_constr_viol_tol": 1e-8,
    "max_iter": 500,
    "bound_relax_factor": 0,
    # The problem is scaled already, and MUMPS's own scaling can exhaust its workspace.
    "mumps_permuting_scaling": 0,
    "mumps_scaling": 0,
}
# Tried in turn. The second is slower, but survives the poor pivots of very uneven meshes.
_ATTEMPTS: list[dict[str, Any]] = [
    {},
    {"mu_strategy": "adaptive", "mumps_pivot_order": 0, "perturb_always_cd": "yes"},
]


def _casadi() -> Any:
    try:
        import casadi
    except ImportError as error:
        raise ImportError(
            "optimal_path needs CasADi, an optional extra. Install it with: pip install casadi"
        ) from error
    return casadi


@dataclass(frozen=True)
class Plan:
    """States at the three inner nodes, and controls, for each interval of a mesh."""

    mesh: Array
    states: Array  # state, interval, node
    controls: Array  # control, interval
    gains: Array  # each interval's payoff, discounted to the start of the mesh


def inner_times(mesh: Array) -> Array:
    """Return the times of the three inner nodes, one row an interval."""
    return mesh[:-1, None] + np.diff(mesh)[:, None] * NODES[1:]  # type: ignore[no-any-return]


class Transcription:
    """The equations of one interval, in units in which everything is of order one."""

    def __init__(
        self,
        model: Model,
        payoff: sp.Expr,
        bounds: Mapping[str, tuple[float, float]],
        discount: float,
        units: tuple[Array, Array, float],
    ) -> None:
        ca = self._ca = _casadi()
        self._discount, self._bounds = discount, np.array(list(bounds.values()))
        self.state_unit, self.control_unit, self.value_unit = units
        functions = {
            **{name: getattr(ca, name) for name in ("exp", "log", "sin", "cos", "tanh")},
            **{"Add": operator.add, "Mul": operator.mul, "Pow": operator.pow},
            **{"Min": ca.fmin, "Max": ca.fmax, "Absolute": ca.fabs},
        }
        n = len(model.states)
        first, inner = ca.SX.sym("first", n), ca.SX.sym("inner", n, 3)
        u, (begin, length) = ca.SX.sym("u", len(bounds)), ca.vertsplit(ca.SX.sym("time", 2))
        slopes = ca.horzcat(first, inner) @ _SLOPES.T
        defects, gain = [], 0
        for j, (node, weight) in enumerate(zip(NODES[1:], _WEIGHTS, strict=True)):
            values = {
                **model.parameters,
                **dict(zip(model.states, ca.vertsplit(inner[:, j] * self.state_unit), strict=True)),
                **dict(zip(bounds, ca.vertsplit(u * self.control_unit), strict=True)),
                "t": begin + node * length,
            }
            rates = ca.vertcat(*(evaluate(rate, values, functions) for rate in model.rhs))
            defects.append(slopes[:, j] - length * rates / self.state_unit)
            gain += (
                weight
                * length
                * ca.exp(-discount * node * length)
                * evaluate(payoff, values, functions)
            )
        self._interval = ca.Function(
            "interval", [first, inner, u, begin, length], [ca.vertcat(*defects), gain]
        )

    def solve(self, start: Array, guess: Plan) -> Plan:
        """Return the best plan on the mesh of `guess`, or raise `SolverError`."""
        ca, mesh = self._ca, guess.mesh
        n, m, count = len(start), len(self._bounds), len(mesh) - 1
        x, u = ca.MX.sym("x", n, 3 * count), ca.MX.sym("u", m, count)
        rises, falls = ca.MX.sym("rises", m, count - 1), ca.MX.sym("falls", m, count - 1)
        firsts = ca.horzcat(start / self.state_unit, x[:, 2:-1:3])
        defects, gains = self._interval.map(count)(
            firsts, x, u, mesh[None, :-1], np.diff(mesh)[None]
        )
        weights = np.exp(-self._discount * (mesh[:-1] - mesh[0]))
        # Measured by asinh, so that a very high bound is not charged for its height.
        steps = ca.asinh(u[:, 1:]) - ca.asinh(u[:, :-1])
        variables = ca.veccat(x, u, rises, falls)
        objective = (
            _CHARGE * ca.sum1((rises + falls) @ weights[1:]) - gains @ weights / self.value_unit
        )
        constraints = ca.veccat(defects, steps - rises + falls)
        programme = {"x": variables, "f": 1e3 * objective, "g": constraints}

        def pack(states: Any, controls: Any, others: float) -> Array:
            scaled = np.broadcast_to(states, (n, count, 3)).reshape(n, -1).T / self.state_unit
            chosen = np.broadcast_to(controls, (m, count)).T / self.control_unit
            return np.r_[scaled.ravel(), chosen.ravel(), np.full(2 * m * (count - 1), others)]  # type: ignore[no-any-return]

        for settings in _ATTEMPTS:
            options = {"print_time": False, "show_eval_warnings": False, "ipopt": _IPOPT | settings}
            solver = ca.nlpsol("path", "ipopt", programme, options)
            solution = solver(
                x0=pack(guess.states, guess.controls, 0.01),
                lbx=pack(0.0, self._bounds[:, :1], 0.0),
                ubx=pack(np.inf, self._bounds[:, 1:], np.inf),
                lbg=0,
                ubg=0,
            )
            if solver.stats()["success"]:
                break
        else:
            raise SolverError(
                f"IPOPT found no optimal path ({solver.stats()['return_status']}). Check that "
                "some control within the bounds keeps every stock non-negative and the payoff "
                "finite."
            )
        states, controls, earned = map(
            np.array, ca.Function("unpack", [variables], [x, u, gains])(solution["x"])
        )
        return Plan(
            mesh,
            states.reshape(n, count, 3) * self.state_unit[:, None, None],
            (controls * self.control_unit[:, None]).clip(self._bounds[:, :1], self._bounds[:, 1:]),
            earned.ravel() * weights,
        )
