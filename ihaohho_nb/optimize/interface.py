"""`minimize`, the way in."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import OptimizeResult

from ..algorithms import Method
from ..algorithms.registry import as_method
from ..arrays import Points
from ..checks import brief, flag, generator, real_array
from ..problems import Problem
from ..problems.calls import with_args
from ..swarm.trace import Recorder
from .result import result_of
from .search import Search
from .settings import read_settings


def minimize(
    fun: Callable[..., Any] | Problem,
    bounds: Any = None,
    method: str | Method = "ihaohho",
    *,
    args: Any = (),
    constraints: Any = (),
    integrality: ArrayLike | None = None,
    x0: ArrayLike | None = None,
    population: int = 30,
    maxiter: int | None = None,
    maxfev: int | None = None,
    rng: int | np.random.Generator | None = None,
    batch: bool = False,
    callback: Callable[[OptimizeResult], Any] | None = None,
    polish: bool = False,
    penalty: float | None = None,
    ctol: float | None = None,
    record: bool = False,
) -> OptimizeResult:
    """Search a box for the lowest value of a function, with a swarm.

    The default method is the paper's, which is drawn to the origin and does badly when the minimum lies
    elsewhere. **For real work use `method="ihaohho-relative"`**, this project's variant and not the paper's,
    and add `polish=True` if the function is smooth.

    Parameters
    ----------
    fun : `fun(x, *args)` gives one number for one point. Or a `Problem`, which brings its own bounds,
        constraints and integers.
    bounds : a (low, high) pair for each variable, or `scipy.optimize.Bounds`.
    method : "ihaohho", "ihaohho-printed", "ihaohho-relative", "ao", "hho", "sma", "ssa", "woa", "gwo", "pso",
        "random", or any object with a `step(swarm)`.
    constraints : one or a list of SciPy's `NonlinearConstraint`, `LinearConstraint` or
        `{"type": "ineq" or "eq", "fun": f}`, where "ineq" means f(x) >= 0.
    integrality : one boolean per variable, true for those that must be whole.
    x0 : one point or several, placed in the first population.
    population : the number of agents.
    maxiter, maxfev : limits on iterations and on calls of `fun`. With neither, 500 iterations.
    rng : a seed or a `numpy.random.Generator`.
    batch : `fun` and the constraints take an (n, D) array, and answer for each row.
    callback : gets the result so far after each iteration. Return true or raise `StopIteration` to end the run.
    polish : finish with a local solver, which keeps a tenth of `maxfev`. Integers are held fixed.
    penalty : for teaching. Rank by value + penalty · Σ violation², and not feasible points first.
    ctol : the violation that still counts as feasible: 1e-8, or 1e-4 for an equality without polish.
    record : keep every agent's path in `result.trace`.

    Returns
    -------
    An `OptimizeResult` with `x`, `fun`, `nfev`, `nit`, `message`, `maxcv` (the largest violation at x),
    `history` (the best value at the start and after each iteration) and `history_nfev`. Its `success` says
    that x is feasible and its value finite. No swarm can tell whether x is the true minimum.

    Examples
    --------
    >>> result = minimize(lambda x: (x[0] - 3) ** 2 + x[1] ** 2, [(-5, 5), (-5, 5)], "ihaohho-relative", rng=0)
    >>> round(float(result.x[0]), 6)
    3.0
    """
    problem = _read_problem(fun, bounds, args, constraints, integrality, flag("batch", batch))
    method = as_method(method)
    settings = read_settings(population, maxiter, maxfev, polish, penalty, ctol)
    settings.must_fit(problem.dim, flag("record", record))
    starts = None if x0 is None else _read_x0(x0, problem, settings.population)
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of the result so far, but is {brief(callback)}.")

    # A stream of its own, or a problem that was shifted with the same seed would get an agent on its minimum.
    stream = np.random.Generator(np.random.SFC64(generator(rng).integers(2**63, size=2)))
    search = Search(problem, settings, stream)
    recorder = Recorder(settings.population) if record else None

    def should_stop() -> bool:
        try:
            return callback is not None and bool(callback(result_of(search, "The search is under way.")))
        except StopIteration:
            return True

    if not search.run(method, starts, recorder, None if callback is None else should_stop):
        ending = "The callback ended the run."
    elif search.engine.t == settings.maxiter:
        ending = "The run reached its last iteration."
    else:
        ending = "The run spent its budget of evaluations."
    result = result_of(search, ending)
    result.history, result.history_nfev = result.history.copy(), result.history_nfev.copy()
    if recorder is not None:
        result.trace = recorder.trace()
    return result


def _read_problem(fun: Any, bounds: Any, args: Any, constraints: Any, integrality: Any, batch: bool) -> Problem:
    args = args if isinstance(args, tuple) else (args,)
    if not isinstance(fun, Problem):
        fun = with_args(fun, args) if callable(fun) else fun
        return Problem(fun, bounds, batch=batch, constraints=constraints, integrality=integrality)
    if args:
        raise ValueError(f"args is {brief(args)}, but a Problem takes only the point. Leave args out.")
    return fun.amended(bounds, constraints, integrality, batch)


def _read_x0(x0: ArrayLike, problem: Problem, population: int) -> Points:
    points = np.atleast_2d(real_array("x0", x0))
    if points.ndim != 2 or points.shape[1] != problem.dim:
        raise ValueError(f"x0 has shape {np.shape(x0)}. Give one point of {problem.dim} numbers, or rows of such.")
    if len(points) > population:
        raise ValueError(f"x0 has {len(points)} points, but population is {population}. Raise population.")
    low, high = problem.bounds.T
    for i, j in np.argwhere(~((low <= points) & (points <= high)))[:1]:
        raise ValueError(f"x0 has {points[i, j]} for variable {j}. Keep it within its bounds, {low[j]} to {high[j]}.")
    return points
