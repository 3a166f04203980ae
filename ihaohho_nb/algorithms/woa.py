"""The Whale Optimization Algorithm (Mirjalili and Lewis 2016), as its authors' program runs it."""

from dataclasses import dataclass

import numpy as np

from ..swarm import Swarm


@dataclass(frozen=True)
class WOA:
    """A whale spirals in on the best point, or encircles it, or early in the run encircles other whales."""

    name = "woa"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        spiralling, circling = swarm.split(swarm.rand() < 0.5)

        turn = 1 - (2 + spiralling.tau) * spiralling.rand()  # ℓ
        best = spiralling.best
        spiralling.move_to(abs(best - spiralling.x) * (np.exp(turn) * np.cos(2 * np.pi * turn)) + best, "spiral")

        reach = 2 * (1 - circling.tau) * (2 * circling.rand() - 1)  # A
        searching = abs(reach[:, 0]) >= 1
        target = circling.best
        target[searching] = circling.where(searching).random_agent_per_coordinate()
        circling.move_to(target - reach * abs(2 * circling.rand() * target - circling.x), "encircle")
