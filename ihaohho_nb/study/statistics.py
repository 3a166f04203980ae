"""Statistics on plain samples, mostly SciPy's, made safe for what optimisers produce: ties and 1e-300."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..arrays import Array

__all__ = ["deviation", "effect_size", "geometric_mean_error", "holm", "rank_sum", "signed_rank"]

ERROR_FLOOR = 1e-8


def deviation(sample: ArrayLike) -> float:
    """The sample standard deviation. Scaling comes first, because the square of 1e-300 is 0 in a float."""
    values = np.asarray(sample, float)
    if len(values) < 2 or not np.isfinite(values).all():
        return np.nan
    scale = np.abs(values).max() or 1.0
    return float(scale * np.std(values / scale, ddof=1))


def signed_rank(a: ArrayLike, b: ArrayLike) -> float:
    """The two-sided p-value of Wilcoxon's signed-rank test, as in Table 6. It pairs run k with run k."""
    differences = np.subtract(a, b)
    differences = differences[differences != 0]  # as Wilcoxon did; SciPy's p-value is then exact if none tie
    return float(scipy.stats.wilcoxon(differences).pvalue) if len(differences) > 1 else 1.0


def rank_sum(a: ArrayLike, b: ArrayLike) -> float:
    """The two-sided p-value of the rank-sum (Mann–Whitney) test, which fits independent runs."""
    return 1.0 if len(np.union1d(a, b)) == 1 else float(scipy.stats.mannwhitneyu(a, b).pvalue)


def effect_size(a: ArrayLike, b: ArrayLike) -> float:
    """Vargha and Delaney's A: the chance that a run from a ends lower than one from b. A tie counts half."""
    a, b = np.asarray(a), np.sort(np.asarray(b))
    beaten_by = np.searchsorted(b, a, side="left") + np.searchsorted(b, a, side="right")
    return float(1 - beaten_by.mean() / (2 * len(b)))


def holm(p_values: ArrayLike) -> Array:
    """Holm's correction. With the results below α counted, the chance of any false alarm is at most α."""
    p = np.asarray(p_values, float)
    order = np.argsort(p)
    adjusted = np.empty_like(p)
    adjusted[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(adjusted, 1)


def geometric_mean_error(errors: ArrayLike) -> float:
    """Errors below 1e-8 count as 1e-8, so that one exact zero does not decide the mean."""
    return float(np.exp(np.mean(np.log(np.maximum(errors, ERROR_FLOOR)))))
