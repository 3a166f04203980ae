"""The one place that clips, evaluates, counts and remembers the best, for several runs at once."""

from contextvars import copy_context
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, Indices, Mask, Points, Values
from .ordering import Ordering, misses
from .task import Task


class Evaluation(NamedTuple):
    values: Values
    standing: Values  # see `ordering`
    residuals: tuple[Array, Array] | None  # of g ≤ 0 and of h = 0


class Evaluator:
    """Every call of the objective goes through here. `run` says which run each point belongs to."""

    def __init__(self, task: Task, ordering: Ordering, runs: int, rng: np.random.Generator) -> None:
        self.task, self.ordering, self.runs, self.rng = task, ordering, runs, rng
        self.nfev = np.zeros(runs, int)
        self.best = np.zeros((runs, len(task.low)))
        self.best_value = np.full(runs, np.nan)
        self.best_maxcv = np.zeros(runs)
        self.best_violation = np.zeros(runs)
        paired = task.constrained and ordering.penalty is None
        self.best_standing = np.full(runs, np.nan, complex if paired else float)
        # A search silences NumPy's warnings for its own arithmetic. The user's code keeps the user's settings.
        self.as_caller = copy_context().run
        self._integers = np.flatnonzero(task.integers)
        # Clipping to two numbers is several times faster than to two vectors.
        is_cube = np.ptp(task.low) == 0 and np.ptp(task.high) == 0
        self._walls = (task.low[0], task.high[0]) if is_cube else (task.low, task.high)

    def clip(self, candidates: Points) -> Points:
        """The nearest points that are in the box, and whole where they must be."""
        points = candidates.clip(*self._walls)
        if len(self._integers):
            points[:, self._integers] = np.rint(points[:, self._integers]) + 0.0  # never −0.0
        return points

    def affordable(self, run: Indices, budget: int) -> Mask:
        """Which of these points their runs can still pay for. `run` is in rising order."""
        place_in_queue = np.arange(len(run)) - np.searchsorted(run, run)
        return self.nfev[run] + place_in_queue < budget

    def evaluate(self, run: Indices, points: Points) -> Evaluation:
        """Evaluate clipped points, count them, and keep any that is the best of its run so far."""
        values = self.as_caller(self.task.values, points)
        if self.task.noise:
            values = values + self.task.noise * self.rng.random(len(points))
        residuals = self.as_caller(self.task.residuals, points) if self.task.constrained else None
        evaluation = Evaluation(values, self.ordering.standing(values, residuals), residuals)
        if self.runs == 1:  # the same as below, in far fewer calls of NumPy
            self.nfev[0] += len(points)
            row = evaluation.standing.argmin()
            if not evaluation.standing[row] >= self.best_standing[0]:  # anything beats the NaN at the start
                self._remember(0, row, points, evaluation)
        else:
            self.nfev += np.bincount(run, minlength=self.runs)
            (rows,) = (~(evaluation.standing >= self.best_standing[run])).nonzero()
            if len(rows):
                rows = rows[evaluation.standing[rows].argsort()[::-1]]  # so that a run's best is written last
                self._remember(run[rows], rows, points, evaluation)
        return evaluation

    def _remember(self, runs: Any, rows: Any, points: Points, evaluation: Evaluation) -> None:
        self.best[runs] = points[rows]
        self.best_value[runs] = evaluation.values[rows]
        self.best_standing[runs] = evaluation.standing[rows]
        if evaluation.residuals is not None:
            g, h = (part[rows] for part in evaluation.residuals)
            self.best_maxcv[runs] = misses(g, h).max(axis=-1, initial=0)
            self.best_violation[runs] = self.ordering.violation(g, h)
