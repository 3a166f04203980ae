"""A logarithmic axis that is honest about zero."""

import numpy as np
from matplotlib.axis import Axis
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from ..arrays import Array

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class LogScale:
    """Call it to place values on the axis. A logarithm has no room for 0, so zeros get a shaded lane of their own."""

    def __init__(self, axis: Axis, values: ArrayLike) -> None:
        values = np.asarray(values, float)
        values = values[np.isfinite(values)]
        powers = np.log10(values[values > 0]) if np.any(values > 0) else np.zeros(1)
        low, high = np.floor(powers.min()), max(np.ceil(powers.max()), np.floor(powers.min()) + 1)
        span = high - low
        ticks = [
            tick
            for tick in MaxNLocator(5 if axis is axis.axes.yaxis else 4, integer=True).tick_values(low, high)
            if low <= tick <= high
        ]
        labels = [power_of_ten(int(tick)) for tick in ticks]
        self._lane, start = low - 0.14 * span, low - 0.04 * span
        axes, vertical = axis.axes, axis is axis.axes.yaxis
        if np.any(values <= 0):
            start = low - 0.22 * span
            (axes.axhspan if vertical else axes.axvspan)(start, low - 0.06 * span, color="#ECECEC", zorder=0)
            ticks, labels = [self._lane, *ticks], ["≤ 0" if np.any(values < 0) else "0", *labels]
        axis.set_ticks(ticks, labels)
        (axes.set_ylim if vertical else axes.set_xlim)(start, high + 0.04 * span)

    def __call__(self, values: ArrayLike) -> Array:
        values = np.asarray(values, float)
        return np.where(values <= 0, self._lane, np.log10(np.where(values <= 0, 1, values)))


def power_of_ten(exponent: int) -> str:
    return {0: "1", 1: "10", 2: "100"}.get(exponent, "10" + str(exponent).translate(_SUPERSCRIPTS))
