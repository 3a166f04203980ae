"""`Problem`: a function together with its box, its constraints and what is known of its minimum."""

import copy
import hashlib
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, Points, Values, Vector
from ..checks import brief, flag, generator, real_array
from .box import corners, read_bounds, read_integrality
from .calls import objective_values
from .constraints import read_constraints


class Problem:
    """A function to minimise over a box. `bounds`, `batch`, `constraints` and `integrality` are as in `minimize`.

    `f_min` and `x_min` are the minimum and a place where it lies, if known: studies measure errors from the
    first, and `shifted` needs the second. `variables` and `constraint_names` label an audit.
    """

    noise = 0.0  # a run adds this times a uniform number to each value; only F7 has any
    _wraps = False  # see `shifted`

    def __init__(
        self,
        fun: Callable[..., Any],
        bounds: Any,
        name: str | None = None,
        *,
        batch: bool = False,
        constraints: Any = (),
        integrality: Any = None,
        f_min: float | None = None,
        x_min: ArrayLike | None = None,
        variables: Sequence[str] = (),
        constraint_names: Sequence[str] = (),
    ) -> None:
        if not callable(fun):
            raise TypeError(f'fun must be a function or a Problem such as problem("F1"), but is {brief(fun)}.')
        if name is not None and not (isinstance(name, str) and name):
            raise TypeError(f"name must be text that is not empty, but is {brief(name)}.")
        self._fun, self._batch = fun, flag("batch", batch)
        self.name: str = name or str(getattr(fun, "__name__", "problem"))
        self.title = self.name  # "rastrigin", where the name is "F9"
        self.label = self.name  # the name in a study; it tells dimensions and shifts apart
        self._set_box(bounds, integrality)
        self._constraints = read_constraints(constraints, self.dim, batch)
        self.f_min = None if f_min is None else real_array("f_min", f_min).item()
        self.x_min = None if x_min is None else real_array("x_min", x_min)
        if self.x_min is not None and self.x_min.shape != (self.dim,):
            raise ValueError(f"x_min must be one point of {self.dim} numbers, but has shape {self.x_min.shape}.")
        self.variables, self.constraint_names = tuple(variables), tuple(constraint_names)

    def __call__(self, x: ArrayLike) -> Any:
        """The value at one point or at any stack of points: (..., D) -> (...)."""
        points, stack = self._rows(x)
        values = self.values(points).reshape(stack)
        return values if stack else float(values)

    def g(self, x: ArrayLike) -> Array:
        """The constraints, (..., D) -> (..., m), feasible where ≤ 0. Equalities come last, as |h|."""
        points, stack = self._rows(x)
        g, h = self.residuals(points)
        return np.hstack([g, np.abs(h)]).reshape(*stack, g.shape[1] + h.shape[1])

    def shifted(self, rng: Any = None) -> "Problem":
        """The same box and minimum value, with the minimum at a random place in the inner 80% of the box.

        The landscape slides under the box, so the function must be defined, and no lower, outside it. F8 does
        fall lower there, so what slides out of its box on one side comes back in on the other.
        """
        if self.x_min is None:
            raise ValueError(f"{self.name} cannot be shifted without its minimiser. Pass x_min to Problem.")
        if self.constrained or self.integers.any():
            raise ValueError(f"{self.name} cannot be shifted, as it has constraints or integers. Use F1–F23.")
        moved = copy.copy(self)
        moved.x_min = self.low + generator(rng).uniform(0.1, 0.9, self.dim) * (self.high - self.low)
        moved._fun, moved._batch = partial(self._values_if_moved_to, moved.x_min.copy()), True
        tag = rng if isinstance(rng, int | np.integer) else hashlib.sha256(moved.x_min.tobytes()).hexdigest()[:8]
        moved.label = f"{self.label} shift {tag}"
        return moved

    def __repr__(self) -> str:
        title = "" if self.title == self.name else f" ({self.title})"
        return f"<Problem {self.label}{title}, {self.dim} variable{'s' * (self.dim > 1)}>"

    # What the engine calls, on (n, D) arrays

    @property
    def constrained(self) -> bool:
        return bool(self._constraints)

    @property
    def has_equalities(self) -> bool:
        return any(constraint.has_equalities for constraint in self._constraints)

    def values(self, points: Points) -> Values:
        return objective_values(self._fun, points, self._batch)

    def residuals(self, points: Points) -> tuple[Array, Array]:
        none = np.empty((len(points), 0))
        g, h = zip((none, none), *[constraint.residuals(points) for constraint in self._constraints], strict=True)
        return np.concatenate(g, axis=1), np.concatenate(h, axis=1)

    def equalities(self, points: Points) -> Array:
        return np.concatenate([each.residuals(points)[1] for each in self._constraints if each.has_equalities], axis=1)

    def amended(self, bounds: Any, constraints: Any, integrality: Any, batch: bool) -> "Problem":
        """For `minimize`: other bounds and integers replace the problem's own, and constraints add to them."""
        changed = copy.copy(self)
        box = self.bounds if bounds is None else read_bounds(bounds)
        if len(box) != self.dim:
            raise ValueError(f"bounds has {len(box)} pairs, but {self.name} has {self.dim} variables. Leave it out.")
        changed._set_box(box, self.integers if integrality is None else integrality)
        changed._constraints += read_constraints(constraints, self.dim, batch)
        return changed

    def _set_box(self, bounds: Any, integrality: Any) -> None:
        self.bounds = read_bounds(bounds)
        self.bounds.flags.writeable = False
        self.dim = len(self.bounds)
        self.integers = read_integrality(integrality, self.dim)
        self.low, self.high = corners(self.bounds, self.integers)

    def _rows(self, x: ArrayLike) -> tuple[Points, tuple[int, ...]]:
        points = real_array("x", x)
        if points.ndim == 0 or points.shape[-1] != self.dim or points.size == 0:
            raise ValueError(f"x has shape {points.shape}, but {self.name} takes points of {self.dim} numbers.")
        return points.reshape(-1, self.dim), points.shape[:-1]

    def _values_if_moved_to(self, place: Vector, points: Points) -> Values:
        points = points - place + self.x_min
        return self.values(self.low + (points - self.low) % (self.high - self.low) if self._wraps else points)
