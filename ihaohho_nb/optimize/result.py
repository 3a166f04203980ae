"""What `minimize` returns."""

import numpy as np
from scipy.optimize import OptimizeResult

from ..arrays import Array
from .search import Search


class Result(OptimizeResult):
    """SciPy's result type, printed without its long arrays."""

    def __repr__(self) -> str:
        shown = ("message", "success", "fun", "x", "maxcv", "nit", "nfev")
        return repr(OptimizeResult({key: self[key] for key in shown if key in self}))


def result_of(search: Search, ending: str) -> Result:
    """The result so far of a single run."""
    evaluator = search.evaluator
    fun, maxcv = float(evaluator.best_value[0]), float(evaluator.best_maxcv[0])
    feasible = evaluator.best_violation[0] == 0
    if not np.isfinite(fun):
        message = "fun gave no finite value: it was NaN or infinite at every point tried."
    elif feasible:
        message = ending
    elif search.settings.penalty is not None:
        message = f"The point that the penalty ranks best is infeasible: it violates a constraint by {maxcv:.3g}."
    else:
        message = f"No feasible point with a finite value was found. The least violation is {maxcv:.3g}."
    return Result(
        x=evaluator.best[0].copy(),
        fun=fun,
        nfev=int(evaluator.nfev[0]),
        nit=search.engine.t,
        success=bool(feasible and np.isfinite(fun)),
        message=message,
        maxcv=maxcv,
        history=_read_only(search.history.values[:, 0]),
        history_nfev=_read_only(search.history.nfev[:, 0]),
    )


def _read_only(view: Array) -> Array:
    """A copy for each callback would make the time quadratic in the iterations."""
    view.flags.writeable = False
    return view
