"""Eqs. 1–8: the four moves of the Aquila Optimizer (AO). Eqs. 4 and 5 are in `levy`."""

import numpy as np

from ..arrays import Column, Points, Vector

__all__ = [
    "expanded_exploitation",
    "expanded_exploration",
    "expanded_exploration_printed",
    "flight_slope",
    "mean_position",
    "narrowed_exploitation",
    "narrowed_exploration",
    "prey_motion",
    "quality_function",
    "spiral",
]


def expanded_exploration(x: Points, best: Points, tau: Column, r: Column) -> Points:
    """Eq. 1 as AO's program has it: the mean is that of the agent's own coordinates."""
    own_mean = np.mean(x, axis=-1, keepdims=True)
    return best * (1 - tau) + r * (own_mean - best)


def expanded_exploration_printed(best: Points, mean: Points, tau: Column, r: Column) -> Points:
    """Eq. 1 as the paper prints it: the mean is the population's."""
    return best * (1 - tau) + (mean - r * best)


def mean_position(population: Points) -> Points:
    """Eqs. 2 and 10: the population's centre, X_M."""
    return np.einsum("...nd->...d", population) / np.shape(population)[-2]  # a sum over agents, but quicker


def narrowed_exploration(best: Points, other: Points, levy: Points, spiral: Vector, r: Column) -> Points:
    """Eq. 3: glide from a random other agent, by a Lévy step times the best point and along a spiral."""
    return best * levy + other + r * spiral


def spiral(dim: int, growth: float = 0.0265) -> Vector:
    """Eq. 6: y − x of the spiral, for each coordinate. The paper prints a growth of 0.00565."""
    j = np.arange(1, dim + 1)
    radius = 10 + growth * j
    angle = 3 * np.pi / 2 - 0.005 * j
    return radius * (np.cos(angle) - np.sin(angle))


def expanded_exploitation(best: Points, mean: Points, low: Vector, high: Vector, r1: Column, r2: Column) -> Points:
    """Eq. 7: descend slowly. The paper's α and δ are both 0.1."""
    return 0.1 * (best - mean) - r1 + 0.1 * (low + r2 * (high - low))


def narrowed_exploitation(
    x: Points,
    best: Points,
    levy: Points,
    quality: Column,
    motion: Column,
    slope: Column,
    r1: Column,
    r2: Column,
) -> Points:
    """Eq. 8: walk up and grab the prey. In the paper, quality is QF, motion G₁ and slope G₂."""
    return quality * best - motion * r1 * x - slope * levy + r2 * motion


def quality_function(t: int, iterations: Column, r: Column) -> Column:
    """QF of Eq. 8, for iteration t of T. It stays very close to 1."""
    # The floor spares a division by zero at T = 1. It acts only where t = 1, and there QF is 1 anyway.
    return t ** ((2 * r - 1) / np.maximum((1 - iterations) ** 2, 1))


def prey_motion(r: Column) -> Column:
    """G₁ of Eq. 8: uniform from −1 to 1."""
    return 2 * r - 1


def flight_slope(tau: Column) -> Column:
    """G₂ of Eq. 8: falls from 2 to 0 over the run."""
    return 2 * (1 - tau)
