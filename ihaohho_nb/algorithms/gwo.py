"""The Grey Wolf Optimizer (Mirjalili et al. 2014)."""

from dataclasses import dataclass

import numpy as np

from ..swarm import Swarm


@dataclass(frozen=True)
class GWO:
    """Each wolf aims near each of three leaders, and goes to the mean of its aims.

    The leaders are the best three points so far. The authors' program drops a beaten leader instead of
    moving it down a rank.
    """

    name = "gwo"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        x = swarm.x
        total = np.zeros_like(x)
        for leader in swarm.leaders(3):
            reach = 2 * (1 - swarm.tau) * (2 * swarm.rand_per_coordinate() - 1)  # A
            total += leader - reach * abs(2 * swarm.rand_per_coordinate() * leader - x)
        swarm.move_to(total / 3, "follow the leaders")
