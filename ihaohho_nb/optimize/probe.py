"""Lets a solver from another library ask for points, while the evaluator keeps the box and the count."""

import warnings
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..arrays import Array, Points, Vector
from ..swarm.evaluator import Evaluation, Evaluator

T = TypeVar("T")


class Halt(BaseException):
    """Leaves a solver from inside its objective. Not an Exception, so that no solver catches it on the way."""


class Probe:
    """One run as a solver sees it: the variables that are free, each scaled to [0, 1]."""

    def __init__(self, evaluator: Evaluator, run: int, limit: int, free: Array, memory: int) -> None:
        self.evaluator, self.run, self.limit, self.free = evaluator, run, limit, free
        task = evaluator.task
        margin = 0.5 * task.integers[free]
        self._low, self._width = task.low[free] - margin, (task.high - task.low)[free] + 2 * margin
        self._held = evaluator.clip(evaluator.best[[run]])  # the other variables stay here
        self._recent: dict[bytes, Evaluation] = {}
        self._memory = memory  # how many recent points `one` remembers
        self.dim = len(self._low)

    @property
    def left(self) -> int:
        """The evaluations that may still be spent."""
        return self.limit - int(self.evaluator.nfev[self.run])

    def best(self) -> Vector:
        return np.clip((self.evaluator.best[self.run, self.free] - self._low) / self._width, 0, 1)

    def many(self, unit: Points) -> Evaluation:
        """Evaluate these points. When the budget ends, those that it still covers count, and the solver halts."""
        if self.left <= 0 or not np.isfinite(unit).all():
            raise Halt
        points = np.tile(self._held, (min(len(unit), self.left), 1))
        points[:, self.free] = self._low + unit[: len(points)] * self._width
        try:
            evaluation = self.evaluator.evaluate(np.full(len(points), self.run), self.evaluator.clip(points))
        except Exception as error:
            raise Halt(error) from None
        if len(points) < len(unit):
            raise Halt
        return evaluation

    def one(self, unit: Vector) -> Evaluation:
        """Solvers ask for a point's value and its constraints separately. That costs one evaluation."""
        key = unit.tobytes()
        if key not in self._recent:
            if len(self._recent) > self._memory:
                del self._recent[next(iter(self._recent))]
            self._recent[key] = self.many(unit[None])
        return self._recent[key]


def until_halted(solve: Callable[[], T], quiet: str) -> T | None:
    """Run a solver, without the warnings of the modules that match `quiet`. Gives None if it was halted.

    An error of the user's function comes out as it was raised.
    """
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module=quiet)
        try:
            return solve()
        except Halt as halt:
            errors = halt.args
    if errors:
        raise errors[0]
    return None
