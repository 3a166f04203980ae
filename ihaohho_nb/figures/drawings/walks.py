"""Lesson 02: random walks, to compare Lévy steps with others."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from ...arrays import Points
from ..pictures import panels, picture
from ..style import colours, mark


@picture
def walks(steps: Mapping[str, Points]) -> tuple[Figure, str]:
    """The path that each series of 2-D steps traces, each to its own scale."""
    figure, axes = panels(len(steps), 3, 3.2, 3.0, extra=0.35)
    for ax, (name, colour) in zip(axes, colours(steps).items(), strict=True):
        ax.plot(*np.cumsum(np.vstack([[0, 0], steps[name]]), axis=0).T, color=colour, lw=1.2)
        mark(ax, "agent at its start", (0, 0))
        ax.set(title=name, xlabel="x₁", ylabel="x₂", aspect=1, adjustable="datalim")
    longest = "; ".join(f"{name} {np.hypot(*each.T).max():.3g}" for name, each in steps.items())
    return figure, f"Random walks in the plane. The longest step of each: {longest}."
