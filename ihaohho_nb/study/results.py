"""`Study`: the results of `benchmark`, and the questions that one can ask of them."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import scipy

from ..arrays import Array
from ..checks import known_name, listed, non_negative
from ..swarm.ordering import feasibility_rules, finite_scores
from . import statistics
from .cell import Cell, Key
from .export import write_table

TESTS = {"rank-sum": statistics.rank_sum, "signed-rank": statistics.signed_rank}
SUMMARY = ["mean", "std", "median", "best", "worst", "median_error", "feasible", "nfev", "seconds"]


class Friedman(NamedTuple):
    ranks: pd.Series  # each method's mean rank over the problems, best first
    p_value: float  # of "all methods rank alike"; NaN with fewer than three methods


class Study:
    """Runs of several methods on several problems. `problems` and `methods` list their labels."""

    def __init__(
        self, cells: dict[Key, Cell], minima: dict[str, float | None], settings: dict[str, Any], seed: int
    ) -> None:
        self._cells = cells
        self.problems = list(dict.fromkeys(problem for problem, _ in cells))
        self.methods = list(dict.fromkeys(method for _, method in cells))
        self.minima, self.settings, self.seed = minima, settings, seed

    def __repr__(self) -> str:
        return f"<Study: {len(self.problems)} problems × {len(self.methods)} methods × {self.settings['runs']} runs>"

    @property
    def runs(self) -> pd.DataFrame:
        """A row per run."""
        rows = [
            (*key, run, *numbers)
            for key, cell in self._cells.items()
            for run, numbers in enumerate(zip(cell.fun, cell.maxcv, cell.nfev, strict=True))
        ]
        return pd.DataFrame(rows, columns=["problem", "method", "run", "fun", "maxcv", "nfev"])

    def summary(self) -> pd.DataFrame:
        """A row per cell. The statistics cover all runs, so read `feasible`, their count, beside them.

        `median_error` is the median less the known minimum. `nfev` and `seconds` are means per run.
        """
        rows = []
        for (problem, method), cell in self._cells.items():
            fun = np.where(np.isfinite(cell.fun), cell.fun, np.inf)
            f_min, median = self.minima[problem], np.median(fun)
            error = np.nan if f_min is None else median - f_min
            feasible = np.count_nonzero(self.feasible(problem, method))
            spread = (fun.mean(), statistics.deviation(fun), median, fun.min(), fun.max())
            rows.append((problem, method, *spread, error, feasible, cell.nfev.mean(), cell.seconds / len(fun)))
        return pd.DataFrame(rows, columns=["problem", "method", *SUMMARY])

    def table(self, statistic: str = "median") -> pd.DataFrame:
        """One column of the summary, with a row per problem and a column per method."""
        values = known_name("statistic", statistic, SUMMARY)
        return self.summary().pivot(index="problem", columns="method", values=values).loc[self.problems, self.methods]

    def curves(self, problem: str, method: str) -> pd.DataFrame:
        """The best value so far, a column per run. The index is the iteration, or with `maxfev` the evaluations."""
        cell = self._cell(problem, method)
        index = pd.Index(cell.grid, name="iteration" if self.settings["maxfev"] is None else "evaluations")
        return pd.DataFrame(cell.curves.T, index).rename_axis(columns="run")

    def points(self, problem: str, method: str) -> Array:
        """Where each run ended, (runs, D)."""
        return self._cell(problem, method).x.copy()

    def feasible(self, problem: str, method: str) -> Array:
        """For each run, whether it ended feasible and with a finite value."""
        cell = self._cell(problem, method)
        return (cell.violation == 0) & np.isfinite(cell.fun)

    def select(self, problems: Iterable[str] | None = None, methods: Iterable[str] | None = None) -> "Study":
        """The study of only these problems and methods, in this order."""
        problems = [self._label("problem", p, self.problems) for p in listed(problems or self.problems)]
        methods = [self._label("method", m, self.methods) for m in listed(methods or self.methods)]
        cells = {(p, m): self._cells[p, m] for p in problems for m in methods if (p, m) in self._cells}
        return Study(cells, {p: self.minima[p] for p in problems}, self.settings, self.seed)

    def compare(self, reference: str | None = None, test: str = "rank-sum", alpha: float = 0.05) -> pd.DataFrame:
        """Test one method, by default the first, against each other one on each problem.

        `p_holm` is corrected over the whole table, and decides the reference's `outcome`: win, tie or loss.
        `effect` is the chance that its run beats the rival's. An infeasible run loses to a feasible one.
        """
        reference = self._label("method", self.methods[0] if reference is None else reference, self.methods)
        test = known_name("test", test, TESTS)
        if not 0 < non_negative("alpha", alpha) < 1:
            raise ValueError(f"alpha must lie between 0 and 1, such as 0.05, but is {alpha}.")
        rows, ahead = [], []
        for problem, rival in self._cells:
            if rival != reference and (problem, reference) in self._cells:
                ours, theirs = self._scores(problem, [reference, rival])
                effect = statistics.effect_size(ours, theirs)
                rows.append((problem, rival, effect, TESTS[test](ours, theirs)))
                signed_ranks = np.sign(theirs - ours) @ scipy.stats.rankdata(abs(theirs - ours))
                ahead.append(effect > 0.5 if test == "rank-sum" else signed_ranks > 0)
        table = pd.DataFrame(rows, columns=["problem", "rival", "effect", "p_value"])
        table["p_holm"] = statistics.holm(table["p_value"])
        table["outcome"] = np.where(table["p_holm"] < alpha, np.where(ahead, "win", "loss"), "tie")
        return table

    def tally(self, reference: str | None = None, test: str = "rank-sum", alpha: float = 0.05) -> pd.DataFrame:
        """The outcomes of `compare`, counted for each rival."""
        table = self.compare(reference, test, alpha)
        counts = pd.crosstab(table["rival"], table["outcome"])
        return counts.reindex(index=table["rival"].unique(), columns=["win", "tie", "loss"], fill_value=0)

    def friedman(self, statistic: str = "mean") -> Friedman:
        """Rank the methods by their mean or median on each problem that all have run, and test the ranks."""
        centre = getattr(np, known_name("statistic", statistic, ["mean", "median"]))
        complete = [p for p in self.problems if all((p, m) in self._cells for m in self.methods)]
        if not complete:
            raise ValueError("No problem has been run with every method. Finish the study first.")
        ranks = scipy.stats.rankdata([centre(self._scores(p, self.methods), axis=1) for p in complete], axis=1)
        if len(self.methods) < 3:
            p_value = np.nan
        else:
            p_value = float(scipy.stats.friedmanchisquare(*ranks.T).pvalue) if np.ptp(ranks) else 1.0
        mean_ranks = pd.Series(ranks.mean(axis=0), pd.Index(self.methods, name="method"), name="mean rank")
        return Friedman(mean_ranks.sort_values(kind="stable"), p_value)

    def export(self, folder: str | os.PathLike[str]) -> None:
        """Write `runs` and `summary` into a folder, each as CSV and as LaTeX."""
        write_table(self.runs, Path(folder), "runs")
        write_table(self.summary(), Path(folder), "summary")

    def _scores(self, problem: str, methods: list[str]) -> Array:
        """A row per method: the runs' values, with infeasible and failed runs placed behind all others."""
        cells = [self._cells[problem, method] for method in methods]
        standing = np.concatenate([feasibility_rules(cell.fun, cell.violation) for cell in cells])
        return finite_scores(standing[None]).reshape(len(methods), -1)

    def _cell(self, problem: str, method: str) -> Cell:
        key = self._label("problem", problem, self.problems), self._label("method", method, self.methods)
        if key not in self._cells:
            raise ValueError(f"{method!r} has not been run on {problem!r}. Finish the study first.")
        return self._cells[key]

    @staticmethod
    def _label(what: str, label: str, labels: list[str]) -> str:
        return label if label in labels else known_name(what, label, labels)
