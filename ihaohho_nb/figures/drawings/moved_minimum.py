"""Lesson 09: how the errors fall when the minimum is moved."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import OptimizeResult

from ..log_scale import power_of_ten
from ..pictures import panels, picture
from ..style import DASHES, METHOD_COLOURS


@picture
def falling_errors(runs: Mapping[str, OptimizeResult], title: str) -> tuple[Figure, str]:
    """Each method's error against evaluations. A curve may leave the picture below, so its label gives its end."""
    figure, (ax,) = panels(1, 1, 8.4, 3.5, extra=0.35)
    ends = [f"{method} ends at {run.fun:.2g}" for method, run in runs.items()]
    for k, (method, run) in enumerate(runs.items()):
        powers = np.log10(np.maximum(run.history, 1e-300))
        ax.plot(run.history_nfev, powers, DASHES[k], color=METHOD_COLOURS[method], label=ends[k])
    ax.set_yticks([-10, -5, 0, 5], map(power_of_ten, [-10, -5, 0, 5]))
    ax.set(title=title, xlabel="evaluations", ylabel="error", xlim=(0, run.nfev), ylim=(-12, 5))
    return figure, f"{title}. The error against evaluations: {', and '.join(ends)}."
