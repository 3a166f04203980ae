"""Lessons 02, 03, 05 and 09: many samples of the candidate that one move gives."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike

from ...arrays import Array, Points
from ..pictures import panels, picture
from ..style import INK, colours, mark

Range = tuple[float, float]
Marks = Mapping[str, ArrayLike]  # labelled points, whose labels choose their markers
BOX = (-10, 10)


def square_around(points: Iterable[ArrayLike], margin: float) -> Array:
    """The lower left and upper right corners of a square view. The margin is a fraction of the points' spread."""
    low, high = np.quantile(np.vstack(list(points)), [0, 1], axis=0)
    reach = max((high - low).max(), 0.5) * (0.5 + margin)
    return (low + high) / 2 + np.array([[-reach], [reach]])


def draw_plane(ax: Axes, view: ArrayLike, marks: Marks, box: Range = BOX, **style: Any) -> None:
    """The box, the origin and the marks, between the two corners of `view`. The `style` goes to `mark`."""
    ax.add_artist(Rectangle((box[0], box[0]), box[1] - box[0], box[1] - box[0], fill=False, ec=INK, lw=1))
    for label, point in {**marks, "origin": (0, 0)}.items():
        mark(ax, label, point, **style)
    across, up = np.transpose(view)
    ax.set(xlim=across, ylim=up, xlabel="x₁", ylabel="x₂", box_aspect=1)
    ax.locator_params(nbins=3, steps=[1, 2, 5, 10])


def draw_samples(ax: Axes, name: str, points: Points, box: Range = BOX) -> float:
    """Gives the fraction of the points that lie outside the box."""
    size = 3 if np.ptp(points, axis=0).any() else 16  # a move without random numbers gives one point
    ax.plot(*points.T, ".", color=colours([name])[name], markersize=size)
    outside = float(np.mean(((points < box[0]) | (points > box[1])).any(axis=1)))
    ax.set_title(f"{name}\n{outside:.0%} outside the box", fontsize=10.5)
    return outside


@picture
def candidates(
    places: Mapping[str, Points], marks: Marks, box: Range = BOX, view: Range | None = None
) -> tuple[Figure, str]:
    """A panel for each move in `places`, with many samples of where one agent may land. The square is the box."""
    width = {1: 6.4, 2: 3.8, 3: 3.1}.get(len(places), 2.35)
    figure, axes = panels(len(places), 4, width, min(width, 3.2) + 0.6, extra=0.35)
    low, high = view or np.mean(box) + np.ptp(box) * np.array([-0.65, 0.65])
    summaries = []
    for k, (ax, (name, points)) in enumerate(zip(axes, places.items(), strict=True)):
        outside, (x, y) = draw_samples(ax, name, np.asarray(points), box), np.median(points, axis=0)
        draw_plane(ax, [(low, low), (high, high)], marks, box, scale=min(width / 3, 1))
        ax.yaxis.set_visible(k % 4 == 0)
        summaries.append(f"{name} centres on ({x:.1f}, {y:.1f}), and {outside:.0%} of its samples leave the box")
    return figure, f"Samples of where an agent may land: {'; '.join(summaries)}."
