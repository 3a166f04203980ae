"""Eq. 26: random opposition-based learning (ROBL)."""

from ..arrays import Points, Vector

__all__ = ["random_opposite"]


def random_opposite(x: Points, low: Vector, high: Vector, r: Points) -> Points:
    """Eq. 26, with one r per coordinate. At r = 1 it is the plain opposite: x mirrored in the box's centre."""
    return low + high - r * x
