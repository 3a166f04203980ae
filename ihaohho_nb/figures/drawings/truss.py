"""Lesson 08: the truss's feasible region, and what a static penalty does to its minimum."""

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import brentq

from ...problems import problem
from ..pictures import panels, picture
from ..style import BLUE, GREY, INK, RED, mark

INFEASIBLE = "#F7DFCC"


@picture
def truss_map() -> tuple[Figure, str]:
    """Every truss as a point, with lines of equal cost, the infeasible region and the best truss."""
    truss, grid = problem("three-bar-truss"), np.meshgrid(np.linspace(0.5, 1, 120), np.linspace(0, 1, 120))
    costs, violations = truss(np.stack(grid, axis=-1)), truss.g(np.stack(grid, axis=-1)).max(axis=-1)
    figure, (ax,) = panels(1, 1, 7.6, 4.2, extra=0.35)
    ax.contourf(*grid, violations, [0, np.inf], colors=[INFEASIBLE])
    ax.contour(*grid, violations, [0], colors=RED, linewidths=2.5)
    levels = [200, 230, truss.f_min, 300, 330]
    lines = ax.contour(*grid, costs, levels, colors=[GREY, GREY, INK, GREY, GREY], linewidths=[1, 1, 1.6, 1, 1])
    places = [(0.6, 0.3), (0.62, 0.55), (0.63, 0.86), (0.85, 0.6), (0.9, 0.75)]
    ax.clabel(lines, fmt="cost %.4g", colors=INK, fontsize=10, manual=places)
    mark(ax, "true minimum: the cheapest feasible truss", np.asarray(truss.x_min))
    ax.text(0.52, 0.08, "infeasible:\na bar is overloaded", color=RED, weight="bold")
    ax.text(0.87, 0.32, "feasible", color=BLUE, weight="bold")
    ax.set(xlabel="A1, the area of each outer bar", ylabel="A2, the area of the middle bar", title="Every truss")
    return figure, (
        "A map of the truss's two areas. The cost falls toward the lower left, where the designs are infeasible. The "
        f"line of cost {truss.f_min:.1f} touches the curved boundary of the feasible region at the best truss."
    )


@picture
def penalised_truss(weight: float) -> tuple[Figure, str]:
    """The best truss, with its bars scaled alike. Stress goes as 1/size, so the penalised minimum is among these."""
    truss = problem("three-bar-truss")
    best = truss(np.asarray(truss.x_min))
    lowest = brentq(lambda size: best - 8 * weight * (1 - size) / size**3, 0.5, 1, xtol=1e-15)  # the derivative is 0
    reach = 1 - lowest  # the picture zooms in, to keep the minimum in sight
    sizes = 1 + reach * np.linspace(-2.2, 1.2, 171)
    designs, change, k = sizes[:, None] * truss.x_min, 100 * (sizes - 1), np.argmin(abs(sizes - lowest))
    cost = truss(designs)
    total = cost + weight * np.sum(np.maximum(truss.g(designs), 0) ** 2, axis=1)

    figure, (ax,) = panels(1, 1, 8.4, 3.6, extra=0.35)
    ax.axvspan(change[0], 0, color=INFEASIBLE, lw=0, label="infeasible")
    ax.plot(change, total, "o-", color=BLUE, markevery=[k], markersize=9, label="cost + penalty")
    ax.plot(change, cost, "o--", color=GREY, markevery=[k], markersize=9, label="cost")
    mark(ax, "true minimum", (0, best))
    title = (
        f"Weight {weight:,.0f}: the truss with the lowest sum costs {cost[k]:.6g}, {100 / lowest - 100:.2g}% overloaded"
    )
    ax.set(xlim=change[[0, -1]], ylim=best * (1 + reach * np.array([-1.5, 1.3])), ylabel="cost", title=title)
    ax.set_xticks([change[k], 0], [f"{change[k]:.2g}", "0"])
    ax.set_yticks([cost[k], total[k], best], [f"{value:.7g}" for value in (cost[k], total[k], best)])
    ax.set_xlabel("area added to every bar of the best feasible truss, in %")
    return figure, f"The truss's cost, with and without a penalty, as its bars get thinner. {title}."
