"""Published figures for real animals. Each was read in a secondary source."""

from ..model import Model

#: The rent of the logistic stocks; ``x_inf`` is the stock at which the margin is zero.
RENT = "(x - x_inf)*E"

#: Pacific halibut, as reported from Clark (1976), chapter 2.
halibut = Model(
    {"x": "r*x*(1 - x/K) - E*x"},
    {"r": 0.71, "K": 80.5, "x_inf": 17.5, "E": 0},
    labels={"x": "stock (kt)", "E": "effort (1/yr)", "t": "time (yr)"},
)
#: The Antarctic fin whale, from the same source.
fin_whale = halibut.extend(
    parameters={"r": 0.08, "K": 400_000, "x_inf": 40_000}, labels={"x": "whales"}
)

# New Zealand ewes in twelve yearly classes: Caughley (1967), as tabulated in Duke University's
# Leslie-matrix teaching module. These are yearly entries, not continuous rates.
SHEEP_BIRTHS = (0, 0.045, 0.391, 0.472, 0.484, 0.546, 0.543, 0.502, 0.468, 0.459, 0.433, 0.421)
SHEEP_SURVIVAL = (0.845, 0.975, 0.965, 0.95, 0.926, 0.895, 0.85, 0.786, 0.691, 0.561, 0.37, 0)

#: North Sea plaice: Beverton and Holt (1957), as given in Goh (1980), sections 4.8 and 4.10.
PLAICE = {
    "natural_mortality": 0.1,
    "fishing_mortality": 0.73,
    "first_age": 3.7,
    "last_age": 15,
    "growth": 0.095,
    "age_at_zero_length": -0.82,
    "greatest_length": 68.5,
    "greatest_weight": 2867,
}
