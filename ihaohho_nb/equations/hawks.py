"""Eqs. 9–23: the moves of Harris Hawks Optimization (HHO). The prey is the best point so far.

Eq. 10 is `aquila.mean_position`, Eq. 11 is in `energy`, and Eqs. 18 and 19 are in `levy`.
"""

import numpy as np

from ..arrays import Column, Mask, Points, Values, Vector

__all__ = [
    "gap_to_prey",
    "hard_besiege",
    "improves",
    "jump_strength",
    "levy_dive",
    "perch_by_family",
    "perch_by_hawk",
    "rapid_dive",
    "soft_besiege",
]


def perch_by_hawk(x: Points, other: Points, r1: Column, r2: Column) -> Points:
    """Eq. 9, first case: perch near a random other hawk."""
    return other - r1 * np.abs(other - 2 * r2 * x)


def perch_by_family(prey: Points, mean: Points, low: Vector, high: Vector, r1: Column, r2: Column) -> Points:
    """Eq. 9, second case: perch at a random place, offset by the way from the family's mean to the prey."""
    return (prey - mean) - r1 * (low + r2 * (high - low))


def soft_besiege(x: Points, prey: Points, energy: Column, jump: Column) -> Points:
    """Eq. 12: encircle a prey that still has the strength to jump."""
    return gap_to_prey(x, prey) - energy * np.abs(jump * prey - x)


def gap_to_prey(x: Points, prey: Points) -> Points:
    """Eq. 13: ΔX, the way from a hawk to the prey."""
    return prey - x


def jump_strength(r: Column) -> Column:
    """Eq. 14: J, uniform from 0 to 2."""
    return 2 * (1 - r)


def hard_besiege(x: Points, prey: Points, energy: Column) -> Points:
    """Eq. 15: close in on a prey too tired to flee."""
    return prey - energy * np.abs(gap_to_prey(x, prey))


def rapid_dive(anchor: Points, prey: Points, energy: Column, jump: Column) -> Points:
    """Eqs. 16 and 21: Y. The anchor is the hawk itself in a soft dive, and the family's mean in a hard one."""
    return prey - energy * np.abs(jump * prey - anchor)


def levy_dive(dive: Points, levy: Points, r: Points) -> Points:
    """Eqs. 17 and 22: Z, a zigzag from a dive Y that failed. The paper's S is r, one per coordinate."""
    return dive + r * levy


def improves(new: Values, old: Values) -> Mask:
    """Eqs. 20 and 23: a dive, like any greedy move, is kept only where it beats the place it left."""
    return new < old
