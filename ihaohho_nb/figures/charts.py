"""Plain charts, for whatever a lesson or a learner has computed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ..arrays import Array
from ..checks import real_array
from ..study.statistics import deviation
from .log_scale import LogScale
from .pictures import panels, picture
from .style import (
    DASHES,
    INK,
    METHOD_COLOURS,
    MOVE_STYLES,
    SPARE,
    colours,
    label_rows,
    legend,
    mark,
    rounded,
)

Series = Mapping[str, tuple[ArrayLike, ArrayLike]]


@picture
def lines(
    series: Series, xlabel: str, ylabel: str, title: str, *, dots: Series | None = None, log: bool = False
) -> tuple[Figure, str]:
    """Each of `series` is a label and its (x, y), drawn as a line. `dots` are drawn as points."""
    figure, (ax,) = panels(1, 1, 8.4, 3.7)
    everything = [*series.values(), *(dots or {}).values()]
    place = LogScale(ax.yaxis, np.concatenate([np.ravel(y) for _, y in everything])) if log else np.asarray
    for label, (x, y) in (dots or {}).items():
        ax.plot(x, place(y), ".", color=INK, markersize=7, alpha=0.7, label=label)
    for k, (label, colour) in enumerate(colours(series).items()):
        x, y = series[label]
        ax.plot(x, place(y), color=colour, linestyle=DASHES[k % 4], label=label, zorder=3 if k == 0 else 2)
    ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
    ax.locator_params(axis="x", integer=all(np.asarray(x).dtype.kind == "i" for x, _ in everything))  # no iteration 2.5
    legend(figure, loc="outside right center")
    ends = [f"{label} from {np.ravel(y)[0]:.3g} to {np.ravel(y)[-1]:.3g}" for label, (_, y) in series.items()]
    return figure, f"{title}. A line chart of {ylabel} against {xlabel}: {'; '.join([*ends, *(dots or {})])}."


@picture
def bars(values: Any, xlabel: str, title: str, *, log: bool = False) -> tuple[Figure, str]:
    """A bar for each entry of a dict or a Series. A log scale has no zero to start a bar from, so there it is a dot."""
    labels, numbers = [str(label) for label in dict(values)], np.array(list(dict(values).values()), float)
    figure, (ax,) = panels(1, 1, 8.4, 0.36 * len(labels) + 1.15)
    colour = list(colours(labels).values()) if set(labels) <= {*METHOD_COLOURS, *MOVE_STYLES} else SPARE[2]
    ends = LogScale(ax.xaxis, numbers)(numbers) if log else numbers
    if log:
        ax.scatter(ends, range(len(ends)), c=colour, s=90, zorder=3)
    else:
        ax.barh(range(len(ends)), ends, color=colour)
    ax.yaxis.grid(log)
    texts = [f"{number:,.0f}" if 100 <= abs(number) < 1e7 else f"{number:.3g}" for number in numbers]
    for row, (end, text) in enumerate(zip(ends, texts, strict=True)):
        ax.annotate(text, (end, row), (8, 0), textcoords="offset points", va="center", backgroundcolor="w", zorder=2)
    label_rows(ax, labels, xlabel=xlabel, title=title, xmargin=0.12)
    listing = "; ".join(f"{label} {text}" for label, text in zip(labels, texts, strict=True))
    return figure, f"{title}. A chart of {xlabel}: {listing}."


@picture
def intervals(table: pd.DataFrame, xlabel: str, title: str, *, log: bool = False) -> tuple[Figure, str]:
    """A dot and a bar for each row of a table of three columns: a value, and the two ends of its interval."""
    if table.shape[1] != 3:
        raise ValueError(f"table must have three columns (value, low, high), but has {list(table.columns)}.")
    figure, (ax,) = panels(1, 1, 8.4, 0.36 * len(table) + 1.2)
    place, colour = LogScale(ax.xaxis, table) if log else np.asarray, colours(table.index)
    for row, (label, (value, *ends)) in enumerate(zip(table.index, place(table), strict=True)):
        ax.plot(ends, [row, row], "|-", color=colour[label], lw=2.5, markersize=10, mew=2)
        ax.plot(value, row, "o", color=colour[label], markersize=9)
    label_rows(ax, table.index, xlabel=xlabel, title=title)
    ax.xaxis.grid(True)
    listing = [f"{label} {value:.3g} ({low:.3g} to {high:.3g})" for label, value, low, high in table.itertuples()]
    return figure, f"{title}. Intervals of {xlabel}: {'; '.join(listing)}."


@picture
def samples(rows: Mapping[str, ArrayLike], xlabel: str, title: str) -> tuple[Figure, str]:
    """A row of dots for each label and its numbers, over their mean and one standard deviation to each side."""
    figure, (ax,) = panels(1, 1, 8.4, 0.95 * len(rows) + 1.5)
    summaries = []
    for row, (label, values) in enumerate(draw_dot_rows(ax, rows).items()):
        mean, spread = values.mean(), deviation(values)
        mark(ax, "mean", (mean, row + 0.36))
        ax.plot([mean - spread, mean + spread], [row + 0.36] * 2, "|-", color=INK, label="± one standard deviation")
        # Rounding must not move the mean far along its bar.
        digits = 3 if spread > abs(mean) / 30 else 4 if spread > abs(mean) / 100 else 6
        summary = f"{rounded(mean, digits)} ± {rounded(spread if spread > 1e-9 * abs(mean) else 0, 2)}"
        ax.text(1.01, row + 0.36, summary, va="center", fontsize=10, transform=ax.get_yaxis_transform())
        summaries.append(f"{' '.join(label.split())}, {summary}")
    ax.set(xlabel=xlabel, title=title)
    ax.xaxis.set_major_formatter(lambda value, _: rounded(value, 6))
    return figure, f"{title}. Dots for {xlabel}, with their mean and standard deviation: {'; '.join(summaries)}."


def draw_dot_rows(ax: Axes, rows: Mapping[str, ArrayLike]) -> dict[str, Array]:
    """Gives the numbers that it drew."""
    numbers = {label: real_array(label, values).ravel() for label, values in rows.items()}
    for row, (label, colour) in enumerate(colours(numbers).items()):
        heights = row + np.linspace(-0.25, 0.15, len(numbers[label]))  # only so that equal values do not hide
        ax.plot(numbers[label], heights, "o", color=colour, markersize=5.5, alpha=0.7)
    label_rows(ax, rows)
    return numbers
