"""Eqs. 4, 5, 18 and 19: Lévy steps, which are mostly short and now and then very long."""

import math
from functools import cache

import numpy as np

from ..arrays import Points

__all__ = ["levy_sigma", "levy_step", "levy_step_printed"]


@cache
def levy_sigma(beta: float = 1.5) -> float:
    """Eqs. 5 and 19: the scale σ. Eq. 5 is printed without the last power."""
    above = math.gamma(1 + beta) * math.sin(math.pi * beta / 2)
    below = math.gamma((1 + beta) / 2) * beta * 2 ** ((beta - 1) / 2)
    return (above / below) ** (1 / beta)


def levy_step(u: Points, v: Points, beta: float = 1.5) -> Points:
    """Eqs. 4 and 18 as the programs of AO and HHO have them: u and v are standard normal."""
    return levy_sigma(beta) * u / np.abs(v) ** (1 / beta)


def levy_step_printed(u: Points, v: Points, beta: float = 1.5) -> Points:
    """Eqs. 4 and 18 as printed: u and v are uniform in (0, 1), so the step is small and never negative."""
    return 0.01 * levy_step(u, v, beta)
