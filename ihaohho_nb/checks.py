"""Checks of simple arguments. Each error names the argument, what was found and what to do."""

import difflib
import functools
import math
import numbers
import reprlib
import sys
import warnings
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, TypeVar

import numpy as np

from .arrays import Array

MAX_NUMBERS = 20_000_000  # in one array: 160 MB, and a step holds a dozen such at a time

SCIPY_SPELLINGS = {
    "seed": "Use rng, which takes an integer or a numpy.random.Generator. NumPy's global generator is never used.",
    "popsize": "Use population, which is the number of agents. SciPy multiplies popsize by the number of variables.",
    "vectorized": "Use batch=True, which passes one point in each row. SciPy passes one point in each column.",
}

P = ParamSpec("P")
T = TypeVar("T")


def explains_scipy_spellings(function: Callable[P, T]) -> Callable[P, T]:
    """A decorator. An argument that is spelt as in SciPy raises an error that names our argument."""

    @functools.wraps(function)
    def checked(*args: P.args, **kwargs: P.kwargs) -> T:
        for name, advice in SCIPY_SPELLINGS.items():
            if name in kwargs:
                raise TypeError(f"{function.__qualname__.removesuffix('.__init__')} has no argument {name}. {advice}")
        return function(*args, **kwargs)

    return checked


def brief(value: object) -> str:
    """A value as an error message shows it: short, and on one line."""
    return " ".join(reprlib.repr(value).split())


def whole_number(name: str, value: Any, least: int) -> int:
    """An int of at least `least`. A float such as 1e4 counts if it is whole."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a whole number, but is {brief(value)}.")
    if value % 1 != 0 or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, but is {value}.")
    return int(value)  # type: ignore[call-overload]


def non_negative(name: str, value: Any) -> float:
    """A finite float that is not below zero."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, but is {brief(value)}.")
    if not 0 <= float(value) < math.inf:
        raise ValueError(f"{name} must be finite and not negative, but is {value}.")
    return float(value)


def flag(name: str, value: object) -> bool:
    """True or False. Text is refused, since "no" would count as true."""
    if not isinstance(value, int | np.bool_) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, but is {brief(value)}.")
    return bool(value)


def real_array(name: str, value: Any) -> Array:
    """A new float array. NumPy alone would turn None into NaN and "1" into 1.0."""
    try:
        array = np.array(value)
        kind = array.dtype.kind
        if kind in "biuf" or (kind == "O" and all(isinstance(v, numbers.Number) for v in array.flat)):
            array = array.astype(float, copy=False)
            return np.where(value.mask, np.nan, array) if isinstance(value, np.ma.MaskedArray) else array
    except (TypeError, ValueError, OverflowError):
        pass  # ragged, or not real: the message below says so
    raise TypeError(f"{name} must be real numbers, in rows of equal length if several, not {brief(value)}.")


def listed(given: Any) -> list[Any]:
    """One item or several, as a list."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def stop_function(callback: Any) -> Callable[[Any], bool] | None:
    """The callback as a function that says whether to stop. It may return true, or raise StopIteration."""
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of the result so far, but is {brief(callback)}.")

    def should_stop(result: Any) -> bool:
        try:
            return bool(callback(result))
        except StopIteration:
            return True

    return None if callback is None else should_stop


def generator(rng: Any) -> np.random.Generator:
    """The generator for a seed. It is never NumPy's global one."""
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be a whole number from 0, a numpy.random.Generator or None, but is {brief(rng)}."
        ) from None


def own_stream(rng: Any) -> np.random.Generator:
    """A generator for one run. With the seed's own, a problem shifted by that seed would start at its minimum."""
    return np.random.Generator(np.random.SFC64(generator(rng).integers(2**63, size=2)))


def known_name(what: str, name: object, names: Iterable[str]) -> str:
    """The one of `names` that `name` spells, in any letter case."""
    if not isinstance(name, str):
        raise TypeError(f"{what} must be a name, but is {brief(name)}.")
    spellings = {known.lower(): known for known in names}
    wanted = name.strip().lower()
    if wanted in spellings:
        return spellings[wanted]
    nearest = [repr(spellings[near]) for near in difflib.get_close_matches(wanted, spellings, cutoff=0.5)]
    advice = f"Did you mean {' or '.join(nearest)}?" if nearest else f"Choose from {', '.join(spellings.values())}."
    raise ValueError(f"Unknown {what} {name!r}. {advice}")


def warn(message: str) -> None:
    """A warning that points at the user's own line."""
    libraries = ("ihaohho_nb.", "numpy.", "scipy.", "contextlib")
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith(libraries):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)


def must_fit(what: str, count: int, advice: str, limit: int = MAX_NUMBERS) -> None:
    """Refuse a size before any memory is spent on it."""
    if count > limit:
        raise ValueError(f"{what} is {count:,}, over the limit of {limit:,}. {advice}")
