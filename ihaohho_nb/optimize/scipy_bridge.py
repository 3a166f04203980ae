"""The package as a custom method of `scipy.optimize.minimize`."""

import inspect
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.optimize import Bounds, OptimizeResult

from ..arrays import Vector
from ..checks import known_name
from ..problems import Problem
from ..problems.box import read_bounds
from .interface import minimize

UNUSED = ("tol", "jac", "hess", "hessp", "disp")  # a swarm has no use for these


def scipy_method(
    fun: Callable[..., Any],
    x0: Vector,
    args: tuple[Any, ...] = (),
    bounds: Any = None,
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> OptimizeResult:
    """Use as `scipy.optimize.minimize(fun, x0, bounds=..., method=scipy_method, options={...})`.

    The options are the arguments of `ihaohho_nb.minimize`, such as `method`, `maxfev` and `rng`. As with
    SciPy's own methods, an x0 outside the bounds is moved inside.
    """
    names = [*inspect.signature(minimize).parameters, *UNUSED]
    options = {known_name("option", name, names): value for name, value in options.items() if name not in UNUSED}
    if isinstance(bounds, Bounds) and np.size(bounds.lb) == np.size(bounds.ub) == 1:
        bounds = Bounds(np.full(len(x0), bounds.lb), np.full(len(x0), bounds.ub))
    box = fun.bounds if bounds is None and isinstance(fun, Problem) else read_bounds(bounds)
    if len(x0) == len(box):
        x0 = np.clip(x0, box[:, 0], box[:, 1])
    return minimize(fun, box, args=args, x0=x0, callback=_adapted(callback), **options)


def _adapted(callback: Callable[..., Any] | None) -> Callable[[OptimizeResult], Any] | None:
    """SciPy's rule: a sole parameter named `intermediate_result` gets the result, and any other the point."""
    if not callable(callback):
        return callback
    try:
        wants_result = set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except ValueError:  # some built-in functions have no signature
        wants_result = False
    if wants_result:
        return lambda result: callback(intermediate_result=result)
    return lambda result: callback(result.x)
