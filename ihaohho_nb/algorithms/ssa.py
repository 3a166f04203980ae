"""The Salp Swarm Algorithm (Mirjalili et al. 2017), as its authors' program runs it."""

from dataclasses import dataclass

import numpy as np

from ..swarm import Swarm


@dataclass(frozen=True)
class SSA:
    """The front half of a chain scatters around the best point; each of the rest follows the one ahead."""

    name = "ssa"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        half = swarm.population // 2
        front = swarm.where(swarm.rows % swarm.population < half)
        reach = 2 * np.exp(-((4 * front.tau) ** 2))  # c₁
        sign = np.copysign(1, front.rand_per_coordinate() - 0.5)
        offset = swarm.low + front.rand_per_coordinate() * (swarm.high - swarm.low)
        candidates = swarm.x
        candidates[front.rows] = front.best + sign * reach * offset

        chain = swarm.by_run(candidates)  # a view, so the loop changes the candidates
        for i in range(half, swarm.population):
            chain[:, i] = (chain[:, i] + chain[:, i - 1]) / 2
        swarm.move_to(candidates, "follow the chain")
