"""Call the objective and the constraints together, so that one simulation of a point can serve them all."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Array, Points, Vector
from .calls import one_number, one_number_per_row
from .constraints import joined_residuals
from .definition import Problem


class Simulation:
    """All the user's functions of one problem.

    `read` checks what the objective returns for one point, and `read_batch` what it returns for a batch.
    """

    def __init__(
        self,
        problem: Problem,
        read: Callable[[Any], Any] = one_number,
        read_batch: Callable[[Any, Points], Array] = one_number_per_row,
    ) -> None:
        self._fun, self.batch, self._constraints = problem.fun, problem.batch, problem._constraints
        self._read, self._read_batch = read, read_batch
        self._pointwise = [constraint for constraint in self._constraints if not constraint.batch]
        self.in_parallel: Callable[[Points, list[Any]], None] | None = None  # see `optimize.parallel`

    def run(self, points: Points, answers: list[Any]) -> tuple[Array, Array, Array]:
        """The values, g and h of the points. `answers` grows point by point, so an interruption loses nothing."""
        if self.in_parallel is not None:
            self.in_parallel(points, answers)
        elif self._read is one_number and not (self.batch or self._pointwise):  # as below, but faster
            fun = self._fun
            for x in points.copy():
                answer = fun(x)
                answers.append(answer if isinstance(answer, float) else one_number(answer))
        elif self._pointwise or not self.batch:
            for x in points:
                answers.append(self.at(x))
        return self.collect(points, answers)

    def at(self, x: Vector) -> Any:
        """The value at one point. If some constraints take one point at a time, it is a list with their answers too."""
        value = None if self.batch else self._read(self._fun(x.copy()))
        return [value, *[constraint.at(x) for constraint in self._pointwise]] if self._pointwise else value

    def collect(self, points: Points, answers: list[Any]) -> tuple[Array, Array, Array]:
        """Arrange the answers as arrays with a row for each point, and call the functions that take a batch."""
        objective, *columns = zip(*answers, strict=True) if self._pointwise else (answers,)
        values = self._read_batch(self._fun(points.copy()), points) if self.batch else np.array(objective)
        if not self._constraints:
            none = points[:, :0]
            return values, none, none
        parts = [each.residuals(points, None if each.batch else columns.pop(0)) for each in self._constraints]
        return values, *joined_residuals(parts, len(points))
