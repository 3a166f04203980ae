"""How a stored study recognises its problems and methods, so that a changed one is not mixed with the old."""

import hashlib
import inspect
import numbers
from typing import Any

import numpy as np

from ..problems import Problem

PROBES = 4


def problem_fingerprint(problem: Problem) -> dict[str, Any]:
    """The box, the integers, and the values and constraints at a few fixed points."""
    shares = np.outer(np.arange(1, PROBES + 1), np.sqrt(np.arange(problem.dim) + 2.3)) % 1
    points = problem.low + shares * (problem.high - problem.low)
    points = np.where(problem.integers, np.rint(points), points)

    def measure() -> list[str]:  # text, because JSON has no NaN
        return [str(v) for x in points for v in [problem(x), *problem.g(x).tolist()]]

    values = measure()
    box = np.column_stack([problem.bounds, problem.integers]) + 0.0
    return {
        "f_min": problem.f_min,
        "box": hashlib.sha256(box.astype("<f8").tobytes()).hexdigest(),
        "values": values if values == measure() else None,  # a noisy function is known by its box alone
    }


def same_problem(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Values may differ in their last digits, as they do between processors."""
    a, b = (np.array(each["values"] or [], float) for each in (old, new))
    return old["box"] == new["box"] and a.shape == b.shape and np.allclose(a, b, rtol=1e-11, atol=0, equal_nan=True)


def method_fingerprint(method: Any) -> str | None:
    """For a user's own method: the text of its step, and its plain attributes."""
    if type(method).__module__.startswith("ihaohho_nb."):
        return None
    try:
        source = "".join(inspect.getsource(method.step).split())
    except (OSError, TypeError):  # typed at a prompt, or compiled
        source = ""
    values = ((name, getattr(method, name, None)) for name in dir(method) if not name.startswith("__"))
    plain = [(name, str(value)) for name, value in values if isinstance(value, numbers.Number | str)]
    return hashlib.sha256(repr((source, plain)).encode()).hexdigest()
