"""Li and Li: juveniles and adults under three harvest rules.

Only the paper's opening was available. Both parameter sets are the book's, and so is this
way of writing the saturating rule.
"""

from ..model import Model

SET_1 = {"beta": 2, "alpha": 0.5, "d0": 0.1, "d1": 0.02, "d2": 0.01, "mu0": 0.2}
SET_2 = SET_1 | {"d1": 0.2, "mu0": 0.1}

unharvested = Model(
    {"J": "beta*A - alpha*J - (d0 + d1*J + d2*A)*J", "A": "alpha*J - mu0*A"},
    SET_1,
    labels={"J": "juveniles (kt)", "A": "adults (kt)", "t": "time (yr)"},
)
quota = unharvested.extend({"A": "alpha*J - mu0*A - h"}, {"h": 8}, labels={"h": "quota (kt/yr)"})
effort = unharvested.extend(
    {"A": "alpha*J - mu0*A - h*A"}, {"h": 0.5}, labels={"h": "effort (1/yr)"}
)
saturating = unharvested.extend(
    {"A": "alpha*J - mu0*A - h*A/(1 + k*A)"},
    {"h": 1, "k": 0.1},
    labels={"h": "effort (1/yr)", "k": "saturation (1/kt)"},
)
