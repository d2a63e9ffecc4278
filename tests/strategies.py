"""Random expressions in x, lambda, E and t, all defined for positive values."""

from hypothesis import strategies as st

_FORMS = [
    "({} + {})",
    "({} - {})",
    "{}*{}",
    "-({})*{}",
    "({})/(1 + ({})^2)",
    "min({}, {})",
    "max({}, {})",
    "exp(-({})^2)",
    "log(1 + abs({}))",
    "sqrt(1 + ({})^2)",
    "sin({})",
    "cos({})",
    "tanh({})",
    "({})^3",
    "x^0.3*{}",
]
expressions = st.recursive(
    st.sampled_from(["x", "lambda", "E", "t", "2", "0.25", "1e-2"]),
    lambda inner: st.builds(str.format, st.sampled_from(_FORMS), inner, inner),
    max_leaves=10,
)
