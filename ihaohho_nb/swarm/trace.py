"""What a run keeps of its past: always the best value, and on request every agent's path."""

import sys
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Indices, Mask, Points, Values
from .evaluator import Evaluator


class History:
    """Each run's best value, times `sign`, and its evaluations spent, with a row for each iteration."""

    def __init__(self, evaluator: Evaluator, sign: int) -> None:
        self._evaluator, self._sign = evaluator, sign
        self._values, self._nfev = np.empty((64, evaluator.runs)), np.empty((64, evaluator.runs), int)

    def record(self, t: int) -> None:
        """Write the row of iteration t, which is then the last row."""
        if t == len(self._values):  # doubling keeps the time linear in the iterations
            self._values, self._nfev = np.vstack([self._values] * 2), np.vstack([self._nfev] * 2)
        self._values[t], self._nfev[t] = self._sign * self._evaluator.best_value, self._evaluator.nfev
        self.values, self.nfev = self._values[: t + 1], self._nfev[: t + 1]


@dataclass(frozen=True, repr=False)
class Trace:
    """A whole run, from `minimize(..., record=True)`. Index 0 is the start and t is after iteration t."""

    positions: Array  # (T + 1, N, D)
    values: Array  # (T + 1, N)
    energy: Array  # (T + 1, N), NaN where the method has none
    move: Array  # (T + 1, N), the name of the first move that the agent tried
    kept: Array  # (T + 1, N), the name of the last move that it kept, or "" if it stayed
    best: Array  # (T + 1, D), the best point so far

    def __repr__(self) -> str:
        steps, agents, dim = self.positions.shape
        return f"<Trace of {agents} agents in {dim}-D, the start and {steps - 1} iterations>"


class Recorder:
    """Collects the trace of a single run."""

    def __init__(self, population: int) -> None:
        self.frames: list[tuple[Array, ...]] = []  # each holds one row of every field of the Trace
        self.values = np.full(population, np.nan)
        self._clear()

    def note_move(self, rows: Indices, went: Mask, values: Values, name: Any) -> None:
        names = np.array([sys.intern(str(each)) for each in np.resize(name, len(rows))], object)
        first = self.move[rows] == ""
        self.move[rows[first]] = names[first]
        self.kept[rows[went]] = names[went]
        self.values[rows[went]] = values[went]

    def end_iteration(self, x: Points, best: Array) -> None:
        self.frames.append((x.copy(), self.values.copy(), self.energy, self.move, self.kept, best.copy()))
        self._clear()

    def _clear(self) -> None:
        self.energy = np.full(len(self.values), np.nan)
        self.move = np.full(len(self.values), "", object)
        self.kept = np.full(len(self.values), "", object)
