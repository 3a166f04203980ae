"""The statistical tests behind the comparisons of a `Study`."""

import itertools
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from ..arrays import Array
from ..checks import known_name, warn
from . import statistics
from .cell import Key

Test = Callable[[Array, Array], float]
Pair = tuple[Array, Array]  # the reference's scores and a rival's; lower is better
Unit = str | Callable[[str], str]  # "problem", "function", or a function from the label of a problem to its unit

TESTS = {"rank-sum": statistics.rank_sum, "signed-rank": statistics.signed_rank}
RELIABLE_PROBLEMS, RELIABLE_METHODS = 11, 7  # the least for which SciPy vouches for Friedman's p-value


class Friedman(NamedTuple):
    ranks: pd.Series  # each method's mean rank over the problems, best first
    p_value: float  # of "all methods rank alike"; NaN with fewer than three methods

    @property
    def reliable(self) -> bool:
        """Whether there were enough problems and methods to trust `p_value`."""
        return self.ranks.attrs.get("reliable", False)


def function_of(label: str) -> str:
    """A problem's label without its BBOB instance, its dimension and its shift: "F9 5-D shift 2" gives "F9"."""
    return re.sub(r"(( i\d+)? \d+-D)?( shift \w+)*$", "", label)


def averaged(table: pd.DataFrame, by: Unit) -> pd.DataFrame:
    """From a row per problem to a row per unit. Intervals and tests take the units to be independent."""
    units: dict[str, Callable[[str], str]] = {"problem": str, "function": function_of}
    unit_of = by if callable(by) else units[known_name("by", by, units)]
    return table.groupby(unit_of, sort=False).apply(lambda rows: rows.mean(skipna=False))


def means_with_intervals(table: pd.DataFrame, confidence: float, names: list[str]) -> pd.DataFrame:
    """A row for each method (column): the mean over the units (rows), and the two ends of its interval."""
    with np.errstate(invalid="ignore"):  # the error of a failed run is infinite
        rows = [(each.mean(), *statistics.bootstrap_interval(each, np.mean, confidence)) for each in table.to_numpy().T]
    return pd.DataFrame(rows, table.columns.rename("method"), names)


def by_problem(pairs: dict[Key, Pair], test: str, alpha: float) -> pd.DataFrame:
    """A row for each problem and rival, from their runs."""
    test = known_name("test", test, TESTS)
    rows, ahead = [], []
    for key, (ours, theirs) in pairs.items():
        effect = statistics.effect_size(ours, theirs)
        rows.append((*key, effect, TESTS[test](ours, theirs)))
        ahead.append(effect > 0.5 if test == "rank-sum" else _signed_rank_sum(theirs - ours) > 0)
    table = _decided(pd.DataFrame(rows, columns=["problem", "rival", "effect", "p_value"]), ahead, alpha)
    _warn_if_too_few(table, list(pairs.values()), TESTS[test], alpha, "runs")
    return table


def across_units(leads: pd.DataFrame, effects: pd.DataFrame, test: Test, alpha: float) -> pd.DataFrame:
    """A row for each rival, with its `effects` and the test of its leads.

    `leads` has a column for each rival and a row for each unit. A lead is positive where the reference is better.
    """
    pairs = [(lead, 0 * lead) for lead in leads.to_numpy().T]
    counts = pd.DataFrame({"better": (leads > 0).sum(), "equal": (leads == 0).sum(), "worse": (leads < 0).sum()})
    table = counts.join(effects).assign(p_value=[test(*pair) for pair in pairs]).rename_axis("rival")
    table = _decided(table, [_signed_rank_sum(lead) > 0 for lead, _ in pairs], alpha)
    _warn_if_too_few(table, pairs, test, alpha, "problems")
    return table


def friedman(scores: pd.DataFrame) -> Friedman:
    """From a score for each problem (row) and method (column)."""
    ranks = scores.rank(axis=1)
    problems, methods = ranks.shape
    all_tie = not np.ptp(ranks.to_numpy())
    p_value = np.nan
    if methods >= 3:
        p_value = 1.0 if all_tie else scipy.stats.friedmanchisquare(*ranks.T.to_numpy()).pvalue
    reliable = methods >= 3 and (all_tie or (problems >= RELIABLE_PROBLEMS and methods >= RELIABLE_METHODS))
    if methods < 3:
        warn("Friedman's test needs three methods, so its p-value is NaN. Use compare_overall.")
    elif not reliable:
        warn(
            f"Friedman's p-value of {p_value:.2g} cannot be trusted: its formula needs {RELIABLE_PROBLEMS} "
            f"problems and {RELIABLE_METHODS} methods, and here are {problems} and {methods}. The ranks are "
            "right. compare_overall has a test that is exact at any size."
        )
    mean_ranks = ranks.mean().rename("mean rank").sort_values(kind="stable")
    mean_ranks.attrs["reliable"] = reliable
    return Friedman(mean_ranks, float(p_value))


def _signed_rank_sum(differences: Array) -> float:
    differences = differences[differences != 0]
    return float(np.sum(np.sign(differences) * scipy.stats.rankdata(abs(differences))))


def _decided(table: pd.DataFrame, ahead: list[bool], alpha: float) -> pd.DataFrame:
    p_holm = statistics.holm(table["p_value"])
    return table.assign(p_holm=p_holm, outcome=np.where(p_holm < alpha, np.where(ahead, "win", "loss"), "tie"))


def _warn_if_too_few(table: pd.DataFrame, pairs: list[Pair], test: Test, alpha: float, unit: str) -> None:
    """Warn if a method that wins every time would still tie. Equal numbers tie with good reason."""
    tied = [pair for pair, outcome in zip(pairs, table["outcome"], strict=True) if outcome == "tie"]
    if all(len(np.union1d(*pair)) == 1 for pair in tied):
        return

    def smallest_p(size: int) -> float:
        return test(np.arange(size), 2 * np.arange(size) + size)

    size = len(tied[0][0])
    if smallest_p(size) * len(tied) >= alpha:
        needed = next(more for more in itertools.count(size + 1) if smallest_p(more) * len(table) < alpha)
        advice = " With few runs on many problems, use compare_overall." if unit == "runs" else ""
        warn(
            f"Too few {unit}, so a tie here says nothing: with {size}, even a clean sweep has p = "
            f"{smallest_p(size):.2g}, and Holm's correction asks for less than {alpha:g}/{len(tied)}. "
            f"At least {needed} {unit} are needed.{advice}"
        )
