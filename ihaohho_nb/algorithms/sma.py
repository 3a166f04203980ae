"""The Slime Mould Algorithm (Li et al. 2020), as its authors' program runs it."""

from dataclasses import dataclass

import numpy as np

from ..swarm import Swarm


@dataclass(frozen=True)
class SMA:
    """Agents far from the best value head for the best point; those close to it shrink toward the origin."""

    restart_chance: float = 0.03  # z

    name = "sma"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        score = swarm.by_run(swarm.score)
        behind = score - score.min(axis=1, keepdims=True)
        badness = (behind / (behind.max(axis=1, keepdims=True) + np.finfo(float).eps)).reshape(-1, 1)
        sign = np.where(swarm.rank < swarm.population // 2, 1, -1)
        weight = 1 + swarm.rand_per_coordinate() * (sign * np.log10(badness + 1))

        # Each coordinate takes one of the two moves, so one draw serves both.
        wobble = 2 * swarm.rand_per_coordinate() - 1
        spread = weight * swarm.random_agent_per_coordinate() - swarm.random_agent_per_coordinate()
        approach = swarm.best + np.arctanh(1 - swarm.tau) * wobble * spread
        shrink = (1 - swarm.tau) * wobble * swarm.x
        hungry = swarm.rand_per_coordinate() < np.tanh(abs(swarm.score - swarm.best_score))
        candidates = np.where(hungry, approach, shrink)

        restarting = swarm.where(swarm.rand() < self.restart_chance)
        candidates[restarting.rows] = swarm.low + restarting.rand() * (swarm.high - swarm.low)
        swarm.move_to(candidates, "ooze")
