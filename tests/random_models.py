"""Seeded random fisheries of one and two stocks, each as text and as a NumPy function.

A fishery is put together from textbook parts. Its one parameter, p, lies between 0 and 1.
"""

from dataclasses import dataclass

import numpy as np

import stagelib as sl

GROWTH = [
    "{r}*x*(1 - x/{K})",
    "{r}*x*(1 - x/{K})*(x/{a} - 1)/4",
    "3*{r}*x/(1 + x/{a}) - {m}*x",
    "{r}*x*(1 - x/{K}) + {m}",
]
CORNERED_GROWTH = [
    "min(2*{r}*x, {b}) - {m}*x",
    "{r}*max(x, 0)*(1 - x/{K})",
    "{r}*x*(1 - x/{K}) - {m}*abs(x - {b})",
]
CATCH = ["2*p*{s}", "3*p", "6*p*{s}/({a} + {s})", "4*p*{s}^2/({a}^2 + {s}^2)"]
CORNERED_CATCH = [
    "2*p*min(1, {s}/{b})*{s}",
    "min(4*p, {r}*{s})",
    "3*p*max(0, {s} - {b})",
    "2*p*{s}*max(0, min(1, ({s} - {a})/{b}))",
]
PAIRS = [
    ("{growth} - x*y/({a} + x)", "{r}*x*y/({a} + x) - {m}*y - y^2/50 - {catch}"),
    ("{growth} - {m}*x*y/2", "y*(1 - y/{K} - x/{b}/2) - {catch}"),
    ("{adult_growth} - x/2", "x/2 - {m}*y/4 - {catch}"),
    ("{growth} + {m}*(y - x)", "y*(1 - y/{b}) + {m}*(x - y) - {catch}"),
]


@dataclass
class Fishery:
    equations: dict
    catch: str

    def model(self, p=0.5):
        return sl.Model(self.equations, {"p": p})

    def disguised(self):
        """The same orbits at another speed, which hides that the model is rational."""
        hidden = {x: f"({rate})*exp(x/(10 + x))" for x, rate in self.equations.items()}
        return sl.Model(hidden, {"p": 0.5})

    def function(self, *texts):
        """Return f(state, p) for the rates, or for other texts, without using stagelib."""
        code = ", ".join(texts or self.equations.values()).replace("^", "**")
        names = ", ".join(self.equations)
        function = eval(f"lambda {names}, p: [{code}]", {"min": np.minimum, "max": np.maximum})
        return lambda state, p: np.array(np.broadcast_arrays(*function(*state, p)))


def fishery(seed, stocks, corners):
    random = np.random.default_rng([seed, stocks, corners])
    ranges = {"r": (0.5, 1.5), "K": (6, 12), "a": (0.4, 2), "b": (2, 6), "m": (0.1, 0.45)}

    def fill(text, **parts):
        return text.format(**parts, **{k: round(random.uniform(*v), 3) for k, v in ranges.items()})

    growth = fill(random.choice(GROWTH + CORNERED_GROWTH * corners))
    catch = fill(random.choice(CORNERED_CATCH if corners else CATCH), s="xy"[stocks - 1])
    if stocks == 1:
        return Fishery({"x": f"{growth} - {catch}"}, catch)
    parts = {
        "growth": growth,
        "catch": catch,
        "adult_growth": growth.replace("x", "y").replace("may", "max"),
    }
    first, second = PAIRS[random.integers(len(PAIRS))]
    return Fishery({"x": fill(first, **parts), "y": fill(second, **parts)}, catch)
