"""When a rerun agrees with Table 5."""

import math

import pandas as pd

from ..study import Study
from .printed import half_unit, table

PAPER_RUNS = 30


def agrees(mean: float, std: float, runs: int, paper_mean: str, paper_std: float, f_min: float) -> bool:
    """Whether the two means lie within three standard errors of each other, plus the printed rounding.

    Means that are both within 1e-14 of the minimum agree too. Give `paper_mean` as printed, such as "2.8203e-3".
    """
    printed = float(paper_mean)
    # hypot, because squares of 1e-300 would vanish. A single run has no deviation.
    error = math.hypot(std / math.sqrt(runs) if runs > 1 else 0, float(paper_std) / math.sqrt(PAPER_RUNS))
    rounding = half_unit(str(paper_mean)) if printed else 0
    return bool(abs(mean - printed) <= 3 * error + rounding or max(abs(mean - f_min), abs(printed - f_min)) <= 1e-14)


def agreement(study: Study) -> pd.DataFrame:
    """Each cell of the study that Table 5 has, beside the paper's. Both readings count as its IHAOHHO."""
    printed = {(row.problem, row.method.lower()): row for row in table(5, text=True).itertuples()}
    rows = []
    for ours in study.summary().itertuples():
        theirs = printed.get((ours.problem, ours.method.removesuffix("-printed")))
        if theirs is not None:
            f_min = study.minima[ours.problem] or 0.0
            verdict = agrees(ours.mean, ours.std, study.settings["runs"], theirs.mean, theirs.std, f_min)
            rows.append(
                (
                    ours.problem,
                    ours.method,
                    ours.mean,
                    ours.std,
                    float(theirs.mean),
                    float(theirs.std),
                    verdict,
                )
            )
    return pd.DataFrame(rows, columns=["problem", "method", "mean", "std", "paper_mean", "paper_std", "agrees"])
