"""The bias test: the same problems with and without a moved minimum (after Kudela 2022)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ..algorithms import Method
from ..checks import known_name, listed, whole_number
from ..problems import Problem, problem
from ..problems.catalogue import as_problem
from .results import Study
from .running import benchmark
from .statistics import ERROR_FLOOR, geometric_mean_error

CENTRED = [f"F{k}" for k in range(1, 14) if k != 8]  # F8's minimum is far from the centre already
SHIFT_MARK = " shift "  # what `Problem.shifted` adds to a label


class BiasTest:
    """What `bias_test` found. Errors are medians, and those below 1e-8 count as 1e-8."""

    def __init__(self, study: Study) -> None:
        self.study = study
        runs = study.runs
        runs["error"] = (runs["fun"] - runs["problem"].map(study.minima)).fillna(np.inf).clip(lower=ERROR_FLOOR)
        is_moved = runs["problem"].map(lambda label: label.rpartition(SHIFT_MARK)[0] in study.problems)
        self._centred, self._moved = runs[~is_moved], runs[is_moved].copy()
        self._moved[["problem", "shift"]] = self._moved["problem"].str.rsplit(SHIFT_MARK, n=1, expand=True)

    def __repr__(self) -> str:
        return repr(self.summary())

    @property
    def table(self) -> pd.DataFrame:
        """A row per problem and method: the error as given, with the minimum moved, and their ratio."""
        parts = {"centred": self._centred, "moved": self._moved}
        table = pd.DataFrame(
            {name: runs.groupby(["problem", "method"], sort=False)["error"].median() for name, runs in parts.items()}
        )
        return table.assign(ratio=table["moved"] / table["centred"]).reset_index()

    def summary(self) -> pd.DataFrame:
        """A row per method: geometric means over the problems. A ratio near 1 means no bias."""
        errors = self.table.groupby("method", sort=False)[["centred", "moved"]].agg(geometric_mean_error)
        return errors.assign(ratio=errors["moved"] / errors["centred"])

    def gain(self, method: str, over: str = "ihaohho") -> pd.Series:
        """For each shift, how many times lower one method's geometric-mean error is than another's."""
        medians = self._moved.groupby(["method", "shift", "problem"], sort=False)["error"].median()
        errors = medians.groupby(level=["method", "shift"], sort=False).agg(geometric_mean_error)
        method, over = (known_name("method", name, self.study.methods) for name in (method, over))
        return (errors[over] / errors[method]).rename("gain")


def bias_test(
    methods: Iterable[str | Method] | str | Method,
    problems: Iterable[str | Problem] | None = None,
    *,
    dim: int | None = None,
    shifts: Iterable[int] = (0, 1, 2),
    runs: int = 10,
    maxfev: int = 32_000,
    **options: Any,
) -> BiasTest:
    """Does a method depend on where the minimum lies?

    It runs each problem as it is, and once more for each seed in `shifts` with its minimum moved. The problems
    are by default F1–F7 and F9–F13. `dim` applies to those given by name. Other options go to `benchmark`.
    """
    given = [problem(p, dim) if isinstance(p, str) else as_problem(p) for p in listed(problems or CENTRED)]
    shifts = [whole_number("Each of shifts", shift, 0) for shift in listed(shifts)]
    if not shifts:
        raise ValueError("shifts is empty. Give at least one seed, such as [0].")
    for each in given:
        if each.f_min is None:
            raise ValueError(f"{each.name} has no known minimum to measure errors from. Pass f_min to Problem.")
    moved = [each.shifted(shift) for each in given for shift in shifts]
    return BiasTest(benchmark([*given, *moved], methods, runs, maxfev=maxfev, **options))
