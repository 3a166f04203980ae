"""Lesson 06: the paper's Figure 6, five views of one run."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...optimize import minimize
from ..landscapes import as_problem, draw_map, sample
from ..log_scale import LogScale
from ..pictures import picture
from ..style import RED


@picture
def behaviour(names: Iterable[str] = ("F1", "F5", "F9", "F10"), rng: int = 0) -> tuple[Figure, str]:
    """The paper's Figure 6, from one IHAOHHO run on each function in two dimensions."""
    subjects = [as_problem(name) for name in names]
    figure = Figure(figsize=(11.5, 2.05 * len(subjects) + 0.3))
    grid = figure.add_gridspec(len(subjects), 5)
    for k, subject in enumerate(subjects):
        relief: Any = figure.add_subplot(grid[k, 0], projection="3d", title=f"{subject.name} {subject.title}")
        points, values = sample(subject, steps=41)
        relief.plot_surface(points[..., 0], points[..., 1], values, cmap="cividis", antialiased=False)
        for axis, label in [(relief.xaxis, "x₁"), (relief.yaxis, "x₂"), (relief.zaxis, "value")]:
            axis.set(ticks=[], label_text=label)
            axis.labelpad = -12

        titles = ["search history", "trajectory", "the average agent", "convergence"] if k == 0 else [""] * 4
        visited, path, average, best = (figure.add_subplot(grid[k, j], title=text) for j, text in enumerate(titles, 1))
        result = minimize(subject, rng=rng, record=True)
        draw_map(visited, subject)
        visited.plot(*result.trace.positions[..., :2].reshape(-1, 2).T, ".", color=RED, markersize=2)
        visited.set_xticks(np.linspace(subject.low[0], subject.high[0], 3).round(1))
        path.plot(result.trace.positions[:, 0, 0], color=RED, lw=1.2)
        path.set(xlabel="iteration", ylabel="x₁ of agent 1")
        for ax, curve, label in [(average, result.trace.values.mean(axis=1), "mean"), (best, result.history, "best")]:
            errors = curve - subject.f_min
            ax.plot(LogScale(ax.yaxis, errors)(errors), color=RED, lw=1.2)
            ax.set(xlabel="iteration", ylabel=f"{label} error")
    return figure, (
        f"For each of {', '.join(subject.name for subject in subjects)}: the landscape, every position of an IHAOHHO "
        "agent, one agent's first coordinate, and the swarm's mean and best error over 500 iterations."
    )
