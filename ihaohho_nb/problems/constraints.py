"""Turn SciPy's three kinds of constraint into inequalities g ≤ 0 and equalities h = 0."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import LinearConstraint, NonlinearConstraint

from ..arrays import Array, Points
from ..checks import brief, real_array
from .calls import constraint_values, with_args


@dataclass(frozen=True)
class Constraint:
    """lower ≤ fun(x) ≤ upper, where fun may give several values."""

    name: str
    fun: Callable[..., Any]
    lower: Array
    upper: Array
    batch: bool

    @cached_property
    def has_equalities(self) -> bool:
        return bool(np.any(self.lower == self.upper))

    def residuals(self, points: Points) -> tuple[Array, Array]:
        """g and h, each with a row per point. A value with two limits gives two columns of g."""
        values = constraint_values(self.name, self.fun, points, self.batch)
        if self.lower.size not in (1, values.shape[1]):
            raise ValueError(
                f"{self.name} gave {values.shape[1]} values for a point, but has {self.lower.size} limits."
            )
        above, below, equal = self._kinds
        g = [values[:, above] - self.upper[above], self.lower[below] - values[:, below]]
        return np.concatenate(g, axis=1), values[:, equal] - self.lower[equal]

    @cached_property
    def _kinds(self) -> list[Any]:
        """Which values have an upper limit, which a lower, and which must equal theirs."""
        equal = self.lower == self.upper
        kinds = [~equal & (self.upper < np.inf), ~equal & (self.lower > -np.inf), equal]
        # One pair of limits stands for all the values, however many there are.
        return kinds if self.lower.size > 1 else [slice(None if kind else 0) for kind in kinds]


def read_constraints(constraints: Any, dim: int, batch: bool) -> tuple[Constraint, ...]:
    """From one constraint, a list of them, or None."""
    if constraints is None:
        return ()
    given = constraints if isinstance(constraints, list | tuple) else [constraints]
    return tuple(_read_one(f"constraints[{k}]", one, dim, batch) for k, one in enumerate(given))


def _read_one(name: str, given: Any, dim: int, batch: bool) -> Constraint:
    if isinstance(given, LinearConstraint):
        matrix = given.A
        if matrix.shape[1] != dim:
            raise ValueError(f"{name} has a matrix with {matrix.shape[1]} columns, but there are {dim} variables.")
        return _checked(name, lambda x: (matrix @ x.T).T, given.lb, given.ub, batch=True)
    if isinstance(given, NonlinearConstraint):
        return _checked(name, given.fun, given.lb, given.ub, batch)
    if not isinstance(given, dict):
        raise TypeError(
            f"{name} is {brief(given)}. Give a NonlinearConstraint, a LinearConstraint, or "
            '{"type": "ineq", "fun": f}, which means f(x) >= 0.'
        )
    kind = str(given.get("type")).lower()
    if kind not in ("ineq", "eq"):
        raise ValueError(f'{name} has the type {given.get("type")!r}. Use "ineq" for fun(x) >= 0, or "eq".')
    if unknown := set(given) - {"type", "fun", "args", "jac"}:
        raise ValueError(f'{name} has the unknown keys {unknown}. Use "type", "fun" and "args".')
    upper = 0 if kind == "eq" else np.inf
    return _checked(name, given.get("fun"), 0, upper, batch, tuple(given.get("args", ())))


def _checked(name: str, fun: Any, lb: Any, ub: Any, batch: bool, args: tuple[Any, ...] = ()) -> Constraint:
    if not callable(fun):
        raise TypeError(f"{name} needs a function as its fun, but has {brief(fun)}.")
    lower, upper = real_array(f"{name}.lb", lb).ravel(), real_array(f"{name}.ub", ub).ravel()
    same_length = lower.size == upper.size or 1 in (lower.size, upper.size)
    if not same_length or not np.all((lower <= upper) & (lower < np.inf) & (upper > -np.inf)):
        raise ValueError(f"{name} has lb = {brief(lb)} and ub = {brief(ub)}. Give pairs of limits with lb <= ub.")
    lower, upper = np.broadcast_arrays(lower, upper)
    return Constraint(name, with_args(fun, args), lower.copy(), upper.copy(), batch)
