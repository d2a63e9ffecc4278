"""What several test modules share."""

import json
from pathlib import Path

import stagelib as sl

ROOT = Path(__file__).resolve().parents[1]
SITE = ROOT / "_build" / "html"
NOTEBOOKS = sorted((ROOT / "book").glob("*.ipynb"))


def reference(paper):
    """Figures for a paper, each worked out by two routes that do not use stagelib."""
    return json.loads((ROOT / "tests" / "reference" / f"{paper}.json").read_text("utf-8"))


def numbers(values):
    return list(values.values())


def logistic(harvest="h*x", **parameters):
    return sl.Model({"x": f"r*x*(1 - x/K) - {harvest}"}, {"r": 1, "K": 100, "h": 0} | parameters)


def ricker(K=1):
    """Persists for h < 1.3, with A = K*log(1.5/(0.2 + h))."""
    return sl.Model({"J": "3*A*exp(-A/K) - J", "A": "J/2 - (0.2 + h)*A"}, {"K": K, "h": 0.1})


def predator_prey(K=2):
    """Rosenzweig and MacArthur's model: the predator invades at K = 1, and cycles from K = 3."""
    return sl.Model({"x": "x*(1 - x/K) - x*y/(1 + x)", "y": "x*y/(1 + x) - y/2"}, {"K": K})
