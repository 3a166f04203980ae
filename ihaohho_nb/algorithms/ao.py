"""The Aquila Optimizer (Abualigah et al. 2021): explore for two thirds of the run, then exploit."""

from dataclasses import dataclass

from ..equations import aquila
from ..swarm import Swarm
from .draws import draw_levy


@dataclass(frozen=True)
class AO:
    """AO as its authors' program runs it. Every move is greedy."""

    name = "ao"
    many_runs = True

    def step(self, swarm: Swarm) -> None:
        early, late = swarm.split(swarm.tau <= 2 / 3)
        if early:
            explore_like_aquila(early)
        if late:
            exploit_like_aquila(late)


def explore_like_aquila(agents: Swarm, printed: bool = False) -> None:
    """Eq. 1 or Eq. 3, by the toss of a coin. `printed` follows the paper's print and not AO's program."""
    soaring, gliding = agents.split(agents.rand() < 0.5)

    if printed:
        stoop = aquila.expanded_exploration_printed(soaring.best, soaring.mean, soaring.tau, soaring.rand())
    else:
        stoop = aquila.expanded_exploration(soaring.x, soaring.best, soaring.tau, soaring.rand())
    soaring.try_move(stoop, "expanded exploration")

    spiral = aquila.spiral(agents.dim, growth=0.00565) if printed else aquila.spiral(agents.dim)
    levy = draw_levy(gliding, printed)
    glide = aquila.narrowed_exploration(gliding.best, gliding.random_agent(), levy, spiral, gliding.rand())
    gliding.try_move(glide, "narrowed exploration")


def exploit_like_aquila(agents: Swarm) -> None:
    """Eq. 7 or Eq. 8, by the toss of a coin."""
    descending, walking = agents.split(agents.rand() < 0.5)

    descent = aquila.expanded_exploitation(
        descending.best, descending.mean, agents.low, agents.high, descending.rand(), descending.rand()
    )
    descending.try_move(descent, "expanded exploitation")

    quality = aquila.quality_function(walking.t, walking.t / walking.tau, walking.rand_per_run())
    motion, slope = aquila.prey_motion(walking.rand_per_run()), aquila.flight_slope(walking.tau)
    grab = aquila.narrowed_exploitation(
        walking.x, walking.best, draw_levy(walking), quality, motion, slope, walking.rand(), walking.rand()
    )
    walking.try_move(grab, "narrowed exploitation")
