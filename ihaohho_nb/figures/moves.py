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

MARKS = {  # marker, colour, size
    "agent": ("o", "white", 70),
    "best": ("*", "gold", 230),
    "mean": ("P", "white", 80),
    "other agents": (".", GREY, 50),
    "plain opposite": ("s", "white", 60),
}


def draw_cloud(
    ax: Axes, name: str, places: Points, marks: Mapping[str, ArrayLike], box: tuple[float, float], colour: str
) -> float:
    """Gives the share of the places that lie outside the box."""
    low, high = box
    margin = 0.35 * (high - low)
    ax.add_patch(Rectangle((low, low), high - low, high - low, fill=False, ec=INK, lw=1.2))
    ax.axhline(0, color="#DDDDDD", lw=1, zorder=0)
    ax.axvline(0, color="#DDDDDD", lw=1, zorder=0)
    ax.scatter(*places.T, s=7, c=colour, lw=0)
    for label, place in marks.items():
        marker, fill, size = MARKS.get(label, ("D", "white", 50))
        ax.scatter(*np.atleast_2d(place).T, marker=marker, c=fill, s=size, ec=INK, lw=0.9, label=label, zorder=3)
    outside = float(np.mean(((places < low) | (places > high)).any(axis=1)))
    view = (min(low - margin, -margin / 4), high + margin)
    ax.set(xlim=view, ylim=view, aspect=1, xlabel="x₁", ylabel="x₂", title=f"{name}\n{outside:.0%} leave the box")
    return outside


@picture
def clouds(
    places: Mapping[str, Points], marks: Mapping[str, ArrayLike], box: tuple[float, float] = (-10, 10)
) -> tuple[Figure, str]:
    """A panel for each move: many draws of where one agent may land. The square is the box."""
    figure, axes = panels(len(places), 4, *({1: (5.2, 4), 2: (3.9, 3.8)}.get(len(places), (2.5, 2.9))), extra=0.35)
    told = []
    for ax, (name, colour) in zip(axes, colours(places).items(), strict=True):
        outside = draw_cloud(ax, name, places[name], marks, box, colour)
        x, y = np.median(places[name], axis=0)
        told.append(f"{name} centres on ({x:.1f}, {y:.1f}), and {outside:.0%} of it leaves the box")
    legend_below(figure)
    return figure, f"Clouds of places where one agent may land: {'; '.join(told)}."


@picture
def walks(steps: Mapping[str, Points]) -> tuple[Figure, str]:
    """The path that each series of 2-D steps traces, all to one scale."""
    figure, axes = panels(len(steps), 3, 3.1, 3.2)
    paths = {name: np.cumsum(np.vstack([[0, 0], each]), axis=0) for name, each in steps.items()}
    reach = 1.08 * max(np.abs(path).max() for path in paths.values())
    for ax, (name, colour) in zip(axes, colours(paths).items(), strict=True):
        ax.plot(*paths[name].T, color=colour, lw=1.2)
        ax.plot(0, 0, "o", color="white", mec=INK, label="start", zorder=1)
        ax.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect=1, title=name, xlabel="x₁", ylabel="x₂")
    legend_below(figure)
    longest = "; ".join(f"{name} {np.hypot(*each.T).max():.2g}" for name, each in steps.items())
    return figure, f"Random walks in the plane, to one scale. The longest step of each: {longest}."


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
    share = np.mean(1 - 1 / np.maximum(limit[1:], 1))
    shape.set(title="(a) the envelope", xlabel="progress τ", ylabel="E₁", ylim=(0, 2.05))
    draws.set(title="(b) one agent's draws", xlabel="progress τ", ylabel="E", ylim=(-2.05, 2.05))
    chance.set(
        title=f"(c) {share:.0%} of moves explore",
        xlabel="progress τ",
        ylabel="chance to explore",
        ylim=(0, 0.52),
    )
    legend_below(figure)
    last = tau[limit >= 1].max(initial=0)
    return figure, (
        f"The energy envelope of {name} beside HHO's straight line, one agent's random energies inside it, and "
        f"the chance to explore. {share:.0%} of moves explore, and none after progress {last:.2f}."
    )
