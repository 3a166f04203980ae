"""Random search: the baseline that any method must beat."""

from dataclasses import dataclass

from ..swarm import Swarm


@dataclass(frozen=True)
class RandomSearch:
    """Every agent jumps to a fresh uniform point, and learns nothing."""

    name = "random"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        swarm.move_to(swarm.low + swarm.rand_per_coordinate() * (swarm.high - swarm.low), "random point")
