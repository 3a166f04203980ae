"""Lesson 00: a search in which only the evaluated points are known."""

import numpy as np
from matplotlib.figure import Figure

from ...arrays import Array
from ...problems import Problem
from ..landscapes import DEPTH, shades
from ..pictures import panels, picture
from ..style import INK, RED, mark


@picture
def fog(subject: Problem, points: Array) -> tuple[Figure, str]:
    """The points that have been evaluated, with the newest last, and their values."""
    values = subject(points)
    figure, (ax, chart) = panels(2, 2, 4.4, 4.0, extra=0.35)
    ax.scatter(points[:, 0], points[:, 1], c=DEPTH(shades(values)), s=50, ec=INK, clip_on=False)
    ax.plot(*points[-1], "o", color=RED, mec=INK, markersize=8, label="you are here", clip_on=False)
    mark(ax, f"best so far, {values.min():.2f}", points[values.argmin()], clip_on=False)
    ax.set(xlabel="x₁", ylabel="x₂", title=f"the value here is {values[-1]:.2f}", facecolor="#ECECEC", box_aspect=1)
    ax.set(xlim=subject.bounds[0], ylim=subject.bounds[1], xticks=[-10, 0, 10], yticks=[-10, 0, 10])
    chart.plot(np.arange(1, len(values) + 1), values, ".-", color=INK, lw=1)
    chart.plot(len(values), values[-1], "o", color=RED, mec=INK, markersize=8)
    chart.set(xlabel="evaluation", ylabel="value (height)", title="every value so far", yticks=[0, 10, 20])
    chart.axis((0, max(10, 1.05 * len(values)), -0.5, 20))
    return figure, (
        f"A blank map. At ({points[-1, 0]:g}, {points[-1, 1]:g}) the value is {values[-1]:.2f}, and after evaluation "
        f"{len(values)} the lowest so far is {values.min():.2f}."
    )
