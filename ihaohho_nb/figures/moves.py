"""Single ingredients: where a move may land, what a Lévy walk looks like, and the escaping energy."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from ..arrays import Points
from ..equations.energy import escaping_energy, linear_envelope, nonlinear_envelope
from .style import BLUE, GREY, INK, ORANGE, RED, colours, legend_below, panels, picture

Range = tuple[float, float]
BOX = (-10, 10)
MARKS = {  # marker, colour, size
    "agent": ("o", "white", 50),
    "best": ("o", "none", 200),
    "mean": ("P", "white", 55),
    "other agents": (".", GREY, 50),
    "plain opposite": ("s", "white", 60),
}


def draw_cloud(
    ax: Axes, name: str, places: Points, marks: Mapping[str, ArrayLike], box: Range = BOX, view: Range | None = None
) -> float:
    """Gives the share of the places that lie outside the box."""
    low, high = box
    view = view or (low - 0.15 * (high - low), high + 0.15 * (high - low))
    ax.add_patch(Rectangle((low, low), high - low, high - low, fill=False, ec=INK, lw=1.2))
    ax.axhline(0, color="#DDDDDD", lw=1, zorder=0)
    ax.axvline(0, color="#DDDDDD", lw=1, zorder=0)
    size, layer = (6, 1) if np.ptp(places, axis=0).any() else (70, 4)  # a move without chance lands on one spot
    ax.scatter(places[:, 0], places[:, 1], s=size, c=colours([name])[name], lw=0, zorder=layer)
    for label, place in marks.items():
        marker, fill, size = MARKS.get(label, ("D", "white", 50))
        x, y = np.atleast_2d(place).T
        ax.scatter(x, y, marker=marker, c=fill, s=size, ec=INK, lw=1.1, label=label, zorder=3)
    outside = float(np.mean(((places < low) | (places > high)).any(axis=1)))
    title = f"{name} ({outside:.0%} outside)" if outside >= 0.005 else name
    ax.set(xlim=view, ylim=view, aspect=1, xlabel="x₁", ylabel="x₂", title=title)
    return outside


@picture
def clouds(
    places: Mapping[str, Points], marks: Mapping[str, ArrayLike], box: Range = BOX, view: Range | None = None
) -> tuple[Figure, str]:
    """A panel for each move: many draws of where one agent may land. The square is the box."""
    figure, axes = panels(len(places), 2, *{1: (5.2, 4.2), 2: (4, 3.9)}.get(len(places), (3.9, 3.15)), extra=0.35)
    told = []
    for ax, (name, cloud) in zip(axes, places.items(), strict=True):
        outside = draw_cloud(ax, name, cloud, marks, box, view)
        x, y = np.median(cloud, axis=0)
        told.append(f"{name} centres on ({x:.1f}, {y:.1f}), and {outside:.0%} of it leaves the box")
    legend_below(figure)
    return figure, f"Clouds of places where an agent may land: {'; '.join(told)}."


@picture
def walks(steps: Mapping[str, Points]) -> tuple[Figure, str]:
    """The path that each series of 2-D steps traces, each to its own scale."""
    figure, axes = panels(len(steps), 3, 3.2, 3.0, extra=0.35)
    for ax, (name, colour) in zip(axes, colours(steps).items(), strict=True):
        x, y = np.cumsum(np.vstack([[0, 0], steps[name]]), axis=0).T
        ax.plot(x, y, color=colour, lw=1.2)
        ax.plot(0, 0, "o", color="white", mec=INK, label="start")
        ax.set_aspect(1, adjustable="datalim")
        ax.set(title=name, xlabel="x₁", ylabel="x₂")
    legend_below(figure)
    longest = "; ".join(f"{name} {np.hypot(*each.T).max():.3g}" for name, each in steps.items())
    return figure, f"Random walks in the plane. The longest step of each: {longest}."


@picture
def energy(
    envelope: Callable[..., ArrayLike] = nonlinear_envelope, name: str = "IHAOHHO, Eq. 25"
) -> tuple[Figure, str]:
    """The paper's Figure 2, and what follows from it: the chance to explore."""
    figure, (shape, draws, chance) = panels(3, 3, 3.2, 3.1, extra=0.35)
    tau = np.arange(501) / 500
    for curve, label, colour, dash in [
        (envelope, name, RED, "-"),
        (linear_envelope, "HHO, Eq. 11", BLUE, "--"),
    ]:
        shape.plot(tau, curve(tau), dash, color=colour, label=label)
        chance.plot(tau, 1 - 1 / np.maximum(curve(tau), 1), dash, color=colour)
    limit = np.asarray(envelope(tau))
    drawn = np.asarray(escaping_energy(limit, np.random.default_rng(0).random(len(tau))))
    explores = abs(drawn) >= 1
    draws.plot(tau[explores], drawn[explores], "^", color=ORANGE, markersize=4, label="explores")
    draws.plot(tau[~explores], drawn[~explores], ".", color=GREY, markersize=4, label="exploits")
    draws.plot(tau, limit, tau, -limit, color=RED, lw=1)
    for ax, level in [(shape, 1), (draws, 1), (draws, -1)]:
        ax.axhline(level, color=INK, lw=0.8, linestyle=":")
    last = tau[limit >= 1].max(initial=0)
    share = np.mean(1 - 1 / np.maximum(limit[1:], 1))
    shape.set(title=f"(a) above 1 until τ = {last:.2f}", xlabel="progress τ", ylabel="E₁", ylim=(0, 2.05))
    draws.set(title="(b) one agent's draws", xlabel="progress τ", ylabel="E", ylim=(-2.05, 2.05))
    chance.set(
        title=f"(c) {share:.0%} of moves explore",
        xlabel="progress τ",
        ylabel="chance to explore",
        ylim=(0, 0.52),
    )
    legend_below(figure)
    return figure, (
        f"The energy envelope of {name} beside HHO's straight line, one agent's random energies inside it, and "
        f"the chance to explore. {share:.0%} of moves explore, and none after progress {last:.2f}."
    )
