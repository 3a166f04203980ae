"""Slide candidates onto the equality constraints, which a swarm would almost never hit by chance.

This is Newton's method for h(x) = 0: take the shortest step that the slopes say would close the gap. The
slopes are measured once, and then corrected from each step (Broyden's update). Only the constraints are
called here, never the objective. A point that does not get there is left to lose in the ordering.
"""

import numpy as np

from ..arrays import Array, Points
from .evaluator import Evaluator

STEPS = 8


def slide_onto_equalities(evaluator: Evaluator, points: Points) -> Points:
    """The points, moved within the box toward h = 0. Integer and fixed variables stay as they are."""
    task, tolerance, points = evaluator.task, evaluator.ordering.equality_ctol, points.copy()
    width = np.where(task.integers, 0, task.high - task.low)  # steps are measured in widths of the box
    h = evaluator.as_caller(task.equalities, points)
    rows = np.flatnonzero(_unfinished(h, tolerance))
    if not len(rows):
        return points
    x, h = points[rows], h[rows]
    slopes = _slopes(evaluator, x, h, width)
    for _ in range(STEPS):
        step = _newton_step(slopes, h)
        against_wall = ((x <= task.low) & (step < 0)) | ((x >= task.high) & (step > 0))
        if against_wall.any():
            step = _newton_step(slopes * ~against_wall[:, None, :], h)
        new_x = np.clip(x + step * width, task.low, task.high)
        new_h = evaluator.as_caller(task.equalities, new_x)
        points[rows] = new_x
        taken = (new_x - x) / np.where(width, width, 1)
        surprise = new_h - h - np.einsum("nkd,nd->nk", slopes, taken)
        slopes += surprise[:, :, None] * (taken / np.sum(taken**2, axis=1, keepdims=True))[:, None, :]
        go_on = _unfinished(new_h, tolerance) & np.isfinite(slopes).all(axis=(1, 2))
        if not go_on.any():
            break
        rows, x, h, slopes = rows[go_on], new_x[go_on], new_h[go_on], slopes[go_on]
    return points


def _unfinished(h: Array, tolerance: float) -> Array:
    miss = np.abs(h).max(axis=1)
    return (tolerance < miss) & (miss < np.inf)


def _slopes(evaluator: Evaluator, x: Points, h: Array, width: Array) -> Array:
    """(n, equalities, D): finite differences, taken toward the centre so that they stay in the box."""
    task = evaluator.task
    slopes = np.zeros((*h.shape, x.shape[1]))
    nudge = np.where(x - task.low < task.high - x, 1e-7, -1e-7)
    for j in np.flatnonzero(width):
        nudged = x.copy()
        nudged[:, j] += nudge[:, j] * width[j]
        slopes[:, :, j] = (evaluator.as_caller(task.equalities, nudged) - h) / nudge[:, [j]]
    return np.nan_to_num(slopes, posinf=0, neginf=0)


def _newton_step(slopes: Array, h: Array) -> Points:
    """The shortest step with slopes · step = −h."""
    scale = np.maximum(np.abs(slopes).max(axis=2, keepdims=True), 1e-300)  # so that units do not matter
    slopes = slopes / scale
    gram = slopes @ slopes.mT + 1e-12 * np.eye(h.shape[1])  # solvable even if an equality is given twice
    step = -(slopes.mT @ np.linalg.solve(gram, h[:, :, None] / scale))[:, :, 0]
    return np.where(np.isfinite(step), step, 0)
