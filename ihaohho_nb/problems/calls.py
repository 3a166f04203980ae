"""Call a user's function on many points, and check what it returns.

The function always gets a copy, so it may change or keep its argument. What it returns is copied too.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Array, Points, Values
from ..checks import brief, real_array


def objective_values(fun: Callable[..., Any], points: Points, batch: bool) -> Values:
    """One number for each point."""
    if not batch:
        return np.array([v if isinstance(v := fun(x), float) else _one_number(v) for x in points.copy()])
    table = _row_per_point("fun", fun(points.copy()), points)
    if table.shape[1] != 1:
        raise ValueError(
            f"With batch=True, fun must return one value for each row, but returned shape {table.shape} for "
            f"an array of shape {points.shape}. Reduce along the last axis, as in np.sum(x**2, axis=-1)."
        )
    return table[:, 0]


def constraint_values(name: str, fun: Callable[..., Any], points: Points, batch: bool) -> Array:
    """A row of numbers for each point."""
    if batch:
        return _row_per_point(name, _not_boolean(name, fun(points.copy())), points)
    what = f"What {name} returns"
    rows = [
        (v,) if isinstance(v := fun(x), float) else real_array(what, _not_boolean(name, v)).ravel()
        for x in points.copy()
    ]
    if len(lengths := {len(row) for row in rows}) > 1:
        raise ValueError(f"{name} must return equally many values at every point, but returned {lengths}.")
    return np.array(rows)


def _not_boolean(name: str, answer: Any) -> Any:
    """False would count as 0, and so as feasible."""
    first = answer[0] if isinstance(answer, list | tuple) and answer else answer
    if isinstance(first, bool) or getattr(first, "dtype", None) == np.bool_:
        raise TypeError(
            f"{name} returned True or False. Return a number that says by how much: x[0] - 1, not x[0] > 1."
        )
    return answer


def _one_number(answer: Any) -> float:
    if answer is None:
        raise TypeError("fun returned None, and must return one real number. Is a `return` missing?")
    try:
        value = real_array("fun", answer)
    except TypeError:
        raise TypeError(f"fun must return one real number, but returned {brief(answer)}.") from None
    if value.size != 1:
        raise ValueError(f"fun must return one number, but returned {value.size}. Sum them, or pick one.")
    return value.item()


def _row_per_point(name: str, answer: Any, points: Points) -> Array:
    is_plain = type(answer) is np.ndarray and answer.dtype == float
    values = answer.copy() if is_plain else real_array(f"What {name} returns", answer)
    if values.ndim > 2 or (len(values) if values.ndim else 1) != len(points):
        raise ValueError(
            f"With batch=True, {name} must answer for each row, but returned shape {values.shape} for an "
            f"array of shape {points.shape}. Work along the last axis, as in np.sum(x**2, axis=-1) or x[:, 0]."
        )
    return values.reshape(len(points), -1)


def with_args(fun: Callable[..., Any], args: tuple[Any, ...]) -> Callable[..., Any]:
    """`fun` with its further arguments filled in."""
    return (lambda x: fun(x, *args)) if args else fun


def quietly(fun: Callable[[Points], Array], x: Points) -> Array:
    """For the package's own formulas, some of which overflow or divide by zero inside their box."""
    with np.errstate(all="ignore"):
        return fun(x)
