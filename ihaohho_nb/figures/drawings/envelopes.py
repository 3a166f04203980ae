"""Lesson 04: the escaping energy under its envelope."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ...arrays import Array
from ...equations.energy import escaping_energy, linear_envelope, nonlinear_envelope
from ..pictures import panels, picture
from ..style import BLUE, GREY, INK, ORANGE, RED

TAU = np.arange(501) / 500
DRAWS = np.random.default_rng(0).random(len(TAU))  # the r of Eq. 24, for one agent


def _explores(envelope: ArrayLike) -> Array:
    """The probability that |E| ≥ 1 under this envelope."""
    return 1 - 1 / np.maximum(envelope, 1)


def exploration(inner: float, outer: float) -> tuple[float, float]:
    """Under the envelope 2(1 − τ^inner)^outer: the progress at which exploring ends, and its fraction of all moves."""
    return (1 - 0.5 ** (1 / outer)) ** (1 / inner), float(np.mean(_explores(2 * (1 - TAU[1:] ** inner) ** outer)))


def _draw_energies(ax: Axes, energies: Array) -> None:
    explores = abs(energies) >= 1
    ax.plot(TAU[explores], energies[explores], "^", color=ORANGE, markersize=4.5, label="explores")
    ax.plot(TAU[~explores], energies[~explores], ".", color=GREY, markersize=4, label="exploits")
    ax.hlines([-1, 1], 0, 1, INK, ":", lw=0.8)


@picture
def energy(
    envelope: Callable[..., ArrayLike] = nonlinear_envelope, name: str = "IHAOHHO, Eq. 25"
) -> tuple[Figure, str]:
    """The paper's Figure 2, and what follows from it: the probability of exploring."""
    figure, (shape, draws, probability) = panels(3, 3, 3.2, 3.1, extra=0.35)
    limit = np.asarray(envelope(TAU))
    for curve, label, colour, dash in [(limit, name, RED, "-"), (linear_envelope(TAU), "HHO, Eq. 11", BLUE, "--")]:
        shape.plot(TAU, curve, dash, color=colour, label=label)
        probability.plot(TAU, _explores(curve), dash, color=colour)
    shape.hlines(1, 0, 1, INK, ":", lw=0.8)
    _draw_energies(draws, np.asarray(escaping_energy(limit, DRAWS)))
    draws.plot(TAU, limit, TAU, -limit, color=RED, lw=1)
    last, fraction = TAU[limit >= 1].max(initial=0), np.mean(_explores(limit[1:]))
    shape.set(title=f"(a) above 1 until τ = {last:.2f}", xlabel="progress τ", ylabel="E₁", ylim=(0, 2.05))
    draws.set(title="(b) one agent's draws", xlabel="progress τ", ylabel="E", ylim=(-2.05, 2.05))
    title = f"(c) {fraction:.0%} of moves explore"
    probability.set(title=title, xlabel="progress τ", ylabel="probability of exploring", ylim=(0, 0.52))
    return figure, (
        f"The energy envelope of {name} beside HHO's straight line, one agent's random energies inside it, and "
        f"the probability of exploring. {fraction:.0%} of moves explore, and none after progress {last:.2f}."
    )


@picture
def schedule(inner: float, outer: float) -> tuple[Figure, str]:
    """The envelope 2(1 − τ^inner)^outer, and one agent's draws under it."""
    figure, (ax,) = panels(1, 1, 8.4, 3.6, extra=0.35)
    limit = 2 * (1 - TAU**inner) ** outer
    ax.plot(TAU, limit, color=RED, label="your envelope")
    ax.plot(TAU, linear_envelope(TAU), "--", color=BLUE, lw=1.2, label="HHO's")
    _draw_energies(ax, np.abs(escaping_energy(limit, DRAWS)))
    title = "Exploring ends at τ = {:.2f}, and makes {:.0%} of all moves".format(*exploration(inner, outer))
    ax.set(title=title, xlabel="progress τ", xticks=[0, 0.5, 0.8, 1])
    ax.set(ylabel="size of the escaping energy, |E|", ylim=(0, 2.05), yticks=[0, 1, 2])
    return figure, f"One agent's energies under the envelope with the exponents {inner:.2f} and {outer:.2f}. {title}."
