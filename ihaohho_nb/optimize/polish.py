"""Finish a run with one of SciPy's local solvers. A swarm finds the valley; slopes find its lowest point."""

from functools import partial

import numpy as np
from scipy import optimize

from ..arrays import Array, Vector
from ..swarm.evaluator import Evaluator
from .probe import Probe, until_halted

EVALUATIONS_PER_VARIABLE = 1000  # the limit when there is no maxfev
NUDGE = 1e-6  # for measuring slopes, in widths of the box

# A solver may stop a hair outside a constraint, so later passes aim this far inside, in widths of the box.
MARGINS = (0.0, 1e-12, 1e-10, 1e-8)


def polish(evaluator: Evaluator, run: int, maxfev: int | None) -> None:
    """Improve one run's best point, with its integers held fixed."""
    task = evaluator.task
    free = ~task.integers & (task.low < task.high)
    if not free.any() or not np.isfinite(evaluator.best_value[run]):
        return
    limit = maxfev or int(evaluator.nfev[run] + EVALUATIONS_PER_VARIABLE * free.sum())
    probe = Probe(evaluator, run, limit, free, memory=min(1000, 2 * free.sum() + 2))
    start = probe.best()
    for margin in MARGINS if task.constrained else MARGINS[:2]:
        end = until_halted(partial(_descend, probe, start, margin), quiet=r"scipy\.optimize")
        start = probe.best() if end is None else end


def _descend(probe: Probe, start: Vector, margin: float) -> Vector:
    """One pass of the solver. Gives the point from which the next should start."""

    def outputs(unit: Vector) -> Array:
        """The value, then each g, then each h."""
        values, _, residuals = probe.one(unit)
        return np.hstack([values[:, None], *(residuals or ())])[0]

    # Solvers take steps and tolerances at face value, so each output is scaled to a slope of one.
    at_start, squared_changes = outputs(start), np.zeros(1)
    for j in range(probe.dim):
        nudged = start.copy()
        nudged[j] += NUDGE if start[j] < 0.5 else -NUDGE
        squared_changes = squared_changes + (outputs(nudged) - at_start) ** 2
    scale = np.sqrt(squared_changes) / NUDGE
    scale[~np.isfinite(scale) | (scale == 0)] = 1

    def scaled(unit: Vector) -> Array:
        return np.nan_to_num(outputs(unit) / scale, nan=1e10, posinf=1e10, neginf=1e10)

    common = {
        "fun": lambda unit: scaled(unit)[0],
        "x0": start,
        "jac": "3-point",
        "bounds": optimize.Bounds(0, 1),
    }
    residuals = probe.one(start).residuals
    if residuals is None:
        optimize.minimize(**common, method="L-BFGS-B", options={"ftol": 1e-15, "gtol": 1e-12})
        return probe.best()
    first_h = 1 + residuals[0].shape[1]
    constraints = [
        {"type": "ineq", "fun": lambda unit: -scaled(unit)[1:first_h] - margin},
        {"type": "eq", "fun": lambda unit: scaled(unit)[first_h:]},
    ]
    found = optimize.minimize(**common, method="SLSQP", constraints=constraints, options={"ftol": 1e-14})
    return np.clip(found.x, 0, 1) if np.all(scaled(found.x)[1:] < 1e-6) else probe.best()
