"""The library's exceptions, and the checks on input that its functions share."""

import difflib
import math
import numbers
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

_LIKENESS = 0.4  # of difflib's ratio, below which the nearest name is no likely misspelling


class SolverError(RuntimeError):
    """A numerical method failed on input that was well formed."""


class BlowUpError(SolverError):
    """A stock grew without limit, at the moment given by the attribute ``time``."""

    def __init__(self, message: str, time: float = math.nan) -> None:
        super().__init__(message)
        self.time = time


class ContinuumError(ValueError):
    """The equilibria fill a curve or a surface, so that they cannot be listed."""


def suggestion(name: object, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest of the known names, and lists them."""
    names = list(known)
    if not names:
        return "There are none."
    text = str(name).lower()
    scores = {n: difflib.SequenceMatcher(None, text, n.lower()).ratio() for n in names}
    nearest = max(names, key=scores.__getitem__)
    hint = f"Did you mean {nearest!r}? " if scores[nearest] >= _LIKENESS else ""
    return f"{hint}Choose from: {', '.join(names)}."


def check_name(name: object, known: Iterable[str], role: str) -> str:
    """Return `name` if it is among `known`, which `role` describes: "a state", say."""
    names = list(known)
    if not isinstance(name, str) or name not in names:
        raise ValueError(f"{name!r} is not {role}. {suggestion(name, names)}")
    return name


def check_number(value: Any, what: str) -> float:
    """Return `value` as a float if it is a finite real number."""
    if getattr(value, "shape", None) == ():
        value = value.item()
    real = isinstance(value, numbers.Real | Decimal) or (
        getattr(value, "is_number", False) and value.is_real
    )
    try:
        if real and not isinstance(value, bool) and math.isfinite(value):
            return float(value)
    except OverflowError:
        raise ValueError(f"{what} is too large for floating point.") from None
    raise ValueError(f"{what} must be a finite number, not {value!r}.")


def check_positive(value: Any, what: str, *, or_zero: bool = False) -> float:
    """Return `value` as a float if it is positive, or zero where that is allowed."""
    number = check_number(value, what)
    if number < 0 or (number == 0 and not or_zero):
        wanted = "zero or positive" if or_zero else "positive"
        raise ValueError(f"{what} must be {wanted}, not {number:g}.")
    return number


def check_range(bounds: Any, name: str, *, or_equal: bool = False) -> tuple[float, float]:
    """Return the bounds on `name` as two floats in rising order."""
    try:
        low, high = bounds
    except (TypeError, ValueError):
        raise ValueError(
            f"The bounds of {name!r} must be a pair (low, high), not {bounds!r}."
        ) from None
    low = check_number(low, f"The lower bound of {name!r}")
    high = check_number(high, f"The upper bound of {name!r}")
    if low > high:
        raise ValueError(f"The bounds of {name!r} are reversed: write ({high:g}, {low:g}).")
    if low == high and not or_equal:
        raise ValueError(f"The bounds of {name!r} are both {low:g}: give a range.")
    return low, high


def check_mapping(value: Any, what: str, example: str) -> Mapping[str, Any]:
    """Return anything with keys and values, such as a pandas Series, as a dict.

    Its keys become text, so that SymPy symbols serve as keys.
    """
    if hasattr(value, "items"):
        pairs = list(value.items())
    elif hasattr(value, "keys"):
        pairs = [(key, value[key]) for key in value.keys()]  # noqa: SIM118
    else:
        raise ValueError(f"{what} must be a dict such as {example}, not {value!r}.")
    names = [str(key) for key, _ in pairs]
    if len(set(names)) < len(names):
        raise ValueError(f"{what} must not name {max(names, key=names.count)!r} twice.")
    return {str(key): item for key, item in pairs}


def check_optional_mapping(value: Any, what: str, example: str) -> Mapping[str, Any]:
    """Do as `check_mapping` does, but take None or an empty sequence to be an empty dict."""
    absent = value is None or (isinstance(value, list | tuple) and not value)
    return {} if absent else check_mapping(value, what, example)


def check_time(time: Any, first: float, last: float) -> float:
    """Return `time` as a float if it lies within a run."""
    number = check_number(time, "The time")
    if not first <= number <= last:
        raise ValueError(f"The time {number:g} is not between {first:g} and the end, {last:g}.")
    return number
