"""Functions as maps."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..arrays import Array
from ..problems import Problem, problem
from ..problems.catalogue import FUNCTIONS
from .style import INK, colours, legend_below, panels, picture

DEPTH = LinearSegmentedColormap.from_list("depth", ["#7C93A8", "#CBD6DF", "#FFFFFF"], 12)


def flat(name: str) -> Problem:
    """One of F1–F23, in two dimensions if it can be."""
    return problem(name, None if isinstance(FUNCTIONS[problem(name).name].x_min, tuple) else 2)


def sample(subject: Problem, zoom: float = 1, steps: int = 161) -> tuple[Array, Array, Array]:
    """Values on a grid over the first two variables. Any others stay at the minimum."""
    if subject.dim < 2:
        raise ValueError(f"{subject.name} has one variable, and a map needs two. Draw it with figures.lines.")
    centre = subject.bounds.mean(axis=1) if subject.x_min is None else subject.x_min
    ends = centre[:2, None] + (subject.bounds[:2] - centre[:2, None]) / zoom
    x, y = np.linspace(ends[:, 0], ends[:, 1], steps).T
    points = np.tile(centre, (steps, steps, 1))
    points[..., 0], points[..., 1] = np.meshgrid(x, y)
    return x, y, subject(points)


def _names(subject: Problem) -> tuple[str, ...]:
    return subject.variables[:2] or ("x₁", "x₂")


def draw_map(ax: Axes, subject: Problem, zoom: float = 1) -> None:
    """Darker is lower. The shades follow rank and not value, so detail shows however steep the walls are."""
    x, y, values = sample(subject, zoom)
    rank = np.searchsorted(np.sort(values, axis=None), values)
    ax.imshow(
        np.sqrt(rank),
        cmap=DEPTH,
        origin="lower",
        extent=(x[0], x[-1], y[0], y[-1]),
        aspect="auto",
        interpolation="nearest",
    )
    if subject.x_min is not None:
        ax.plot(*subject.x_min[:2], "*", color="gold", mec=INK, markersize=15, zorder=2.5, label="true minimum")
    names = _names(subject)
    ax.set(xlabel=names[0], ylabel=names[1], xlim=(x[0], x[-1]), ylim=(y[0], y[-1]), box_aspect=1)
    ax.spines[:].set_visible(True)


def draw_surface(figure: Figure, replaced: Axes, subject: Problem, zoom: float = 1) -> None:
    """A relief in the place of an empty axes."""
    ax = figure.add_subplot(replaced.get_subplotspec(), projection="3d")
    replaced.remove()
    x, y, values = sample(subject, zoom, steps=41)
    ax.plot_surface(*np.meshgrid(x, y), values, cmap="cividis", rcount=41, ccount=41, antialiased=False)
    ax.set(xticks=[], yticks=[], zticks=[])
    for axis, label in zip((ax.xaxis, ax.yaxis, ax.zaxis), (*_names(subject), "value"), strict=True):
        axis.set_label_text(label)
        axis.labelpad = -12


@picture
def landscape(
    subject: Problem | str, points: Mapping[str, ArrayLike] | None = None, *, zoom: float = 1
) -> tuple[Figure, str]:
    """A problem in relief and as a map, with any labelled points on the map. `zoom` closes in on the minimum."""
    subject = flat(subject) if isinstance(subject, str) else subject
    figure, (relief, ax) = panels(2, 2, 4.2, 3.7, extra=0.3)
    figure.set_layout_engine("constrained")  # keeps the relief's labels off the map's
    draw_surface(figure, relief, subject, zoom)
    draw_map(ax, subject, zoom)
    for label, colour in colours(points or {}).items():
        places = np.atleast_2d((points or {})[label])
        ax.scatter(
            places[:, 0],
            places[:, 1],
            s=70 if len(places) < 10 else 12,
            c=colour,
            ec="white",
            lw=0.4,
            label=label,
            zorder=3,
        )
    name = subject.name if subject.title == subject.name else f"{subject.name}, {subject.title}"
    name += f": a slice through 2 of its {subject.dim} variables" if subject.dim > 2 else ""
    figure.suptitle(name)
    ax.set_title("darker is lower", fontsize=10)
    if points or subject.x_min is not None:
        legend_below(figure)
    marks = f" It marks {', '.join(points)}." if points else ""
    return figure, f"{name}, in relief and as a map on which darker is lower, at zoom {zoom:g}.{marks}"


@picture
def gallery(names: Iterable[str]) -> tuple[Figure, str]:
    """A small map of each of these functions."""
    subjects = [flat(name) for name in names]
    figure, axes = panels(len(subjects), 3 if len(subjects) == 6 else 4, 2.3, 2.3, extra=0.3)
    for ax, subject in zip(axes, subjects, strict=True):
        draw_map(ax, subject)
        ax.set_title(f"{subject.name} {subject.title}" + " (slice)" * (subject.dim > 2), fontsize=10)
        ax.set(xticks=subject.bounds[0], yticks=subject.bounds[1])
        ax.tick_params(labelsize=9)
        ax.xaxis.labelpad, ax.yaxis.labelpad = -10, -8
    legend_below(figure)
    listing = ", ".join(f"{subject.name} {subject.title}" for subject in subjects)
    return figure, f"Maps of {listing}. Darker is lower, and a star marks each minimum."
