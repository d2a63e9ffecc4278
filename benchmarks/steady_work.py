"""Time one piece of steady work in whichever version of the library is on the path.

Usage: python steady_work.py NAME    prints the seconds of processor time, or the error's name.
It uses only what the first release offered, so that `numerics.py` can run it on both.
"""

import sys
import time
from collections.abc import Callable
from typing import Any

import stagelib as sl
from stagelib.papers import cai_li_song, kapur, li_li, wang_wang, wu_chen


def diagram(equations: dict[str, str], low: float, high: float) -> Callable[[], Any]:
    return lambda: sl.bifurcations(sl.Model(equations, {"p": 1}), "p", (low, high))


def ricker(stages: int) -> dict[str, str]:
    later = {f"x{i}": f"x{i - 1} - x{i}" for i in range(2, stages + 1)}
    return {"x1": f"p*x{stages}*exp(-1e-6*x{stages}) - x1", **later}


def de_roos() -> dict[str, str]:
    net = "(5*R/(1 + R) - 1)"
    gain = f"max({net}, 0)"
    maturation = f"({gain} - p)/(1 - 0.01^(1 - p/{gain}))"
    return {
        "R": "2 - R - 10*R/(1 + R)*(J + A)",
        "J": f"{gain}*A + ({net} - {maturation} - p)*J",
        "A": f"{maturation}*J + ({net} - {gain} - p)*A",
    }


def exact_equilibria() -> None:
    crowded = kapur.THREE.population.to_model(crowding=kapur.THREE.crowding)
    for model in (crowded, wang_wang.model, li_li.saturating, wu_chen.fleet, cai_li_song.model):
        first = next(iter(model.parameters))
        for percent in range(90, 110):
            sl.equilibria(model.with_parameters({first: model.parameters[first] * percent / 100}))


def exact_diagrams() -> None:
    sl.bifurcations(li_li.saturating, "h", (0, 2))
    sl.bifurcations(wang_wang.model, "h1", (0, 4))
    sl.bifurcations(cai_li_song.model, "E", (0, 400))


def exact_optima() -> None:
    for discount in (0, 0.01, 0.1):
        sl.best_steady_state(
            wang_wang.model, "h1*x + 2*h2*y", {"h1": (0, 4), "h2": (0, 4)}, discount
        )
        sl.best_steady_state(wu_chen.fishery, wu_chen.RENT, {"E": (0, 5)}, discount)
        sl.best_steady_state(cai_li_song.fishery, cai_li_song.RENT, {"E": (0, 300)}, discount)


WORK: dict[str, Callable[[], Any]] = {
    "diagram: toggle switch": diagram({"x": "p/(1 + y^2.5) - x", "y": "p/(1 + x^2.5) - y"}, 1, 2),
    "diagram: AUTO's ab": diagram(
        {"u": "-u + p*(1 - u)*exp(v)", "v": "-3*v + 14*p*(1 - u)*exp(v)"}, 0, 0.2
    ),
    "diagram: AUTO's pp2": diagram(
        {"u": "3*u*(1 - u) - u*v - p*(1 - exp(-5*u))", "v": "-v + 3*u*v"}, 0, 1
    ),
    "diagram: Ricker, 4 stages": diagram(ricker(4), 0.5, 5000),
    "diagram: Ricker, 8 stages": diagram(ricker(8), 0.5, 5000),
    "diagram: de Roos": diagram(de_roos(), 0.01, 3),
    "exact: 100 sets of equilibria": exact_equilibria,
    "exact: 3 diagrams": exact_diagrams,
    "exact: 9 optima": exact_optima,
}

if __name__ == "__main__":
    began = time.process_time()
    try:
        WORK[sys.argv[1]]()
        print(time.process_time() - began)
    except (ValueError, sl.SolverError) as error:
        print(type(error).__name__)
