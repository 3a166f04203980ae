"""Small set-ups for the lessons: a landscape, some data, one agent in a frozen swarm, and a swarm of hill walkers."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Points, Vector
from ..equations import aquila, hawks
from ..equations.levy import levy_step
from ..problems import Problem
from ..problems.scalable import ackley
from ..swarm import Swarm

DRAWS = 1200
LOW, HIGH = np.full(2, -10.0), np.full(2, 10.0)
AROUND_BEST = np.array([[-3.5, 2.0], [1.5, 1.5], [-2.5, -3.0], [2.0, -2.5], [-0.5, 3.0], [-4.0, -1.5], [0.0, -3.5]])


def funnel() -> Problem:
    """The lessons' own landscape: Ackley's function up close, with its minimum at (5, −4)."""
    place = np.array([5, -4])
    return Problem(
        lambda x: ackley(x - place), np.column_stack([LOW, HIGH]), "the funnel", batch=True, f_min=0, x_min=place
    )


def ringing_beam(rng: int | None = None) -> tuple[Vector, Vector, Vector]:
    """Times, noisy readings of a fading wave, and its true amplitude, damping, frequency and phase."""
    amplitude, damping, frequency, phase = truth = np.array([2.0, 0.4, 9.0, 1.0])
    t = np.linspace(0, 5, 120)
    wave = amplitude * np.exp(-damping * t) * np.cos(frequency * t + phase)
    return t, wave + np.random.default_rng(rng).normal(0, 0.2, len(t)), truth


class Scene:
    """Seven agents around a best point. The first of them moves, many times over, with a fixed seed."""

    def __init__(self, best: Vector, spread: float = 1) -> None:
        self.best, self.agents = best, best + spread * AROUND_BEST
        self.x, self.mean = self.agents[0], aquila.mean_position(self.agents)
        self.marks = {"other agents": self.agents[1:], "mean": self.mean, "agent": self.x, "best": best}
        rng = np.random.default_rng(0)
        self.r1, self.r2, self.r3, self.r4 = rng.random((4, DRAWS, 1))
        self.levy = levy_step(*rng.standard_normal((2, DRAWS, 2)))
        self.other = self.agents[rng.integers(len(self.agents), size=DRAWS)]

    def aquila_moves(self, t: int, iterations: int = 500) -> dict[str, Points]:
        x, best, r1, r2, tau = self.x, self.best, self.r1, self.r2, t / iterations
        quality, motion = aquila.quality_function(t, iterations, self.r3), aquila.prey_motion(self.r4)
        slope = aquila.flight_slope(tau)
        return {
            "expanded exploration": aquila.expanded_exploration(x, best, tau, r1),
            "narrowed exploration": aquila.narrowed_exploration(best, self.other, self.levy, aquila.spiral(2), r1),
            "expanded exploitation": aquila.expanded_exploitation(best, self.mean, LOW, HIGH, r1, r2),
            "narrowed exploitation": aquila.narrowed_exploitation(x, best, self.levy, quality, motion, slope, r1, r2),
        }

    def hawk_move(self, energy: float, coin: float) -> tuple[str, Points]:
        """The move that this draw chooses, and where it may land."""
        x, prey, jump = self.x, self.best, hawks.jump_strength(self.r1)
        if abs(energy) >= 1 and coin >= 0.5:
            return "perch by a hawk", hawks.perch_by_hawk(x, self.other, self.r1, self.r2)
        if abs(energy) >= 1:
            return "perch by the family", hawks.perch_by_family(prey, self.mean, LOW, HIGH, self.r1, self.r2)
        if abs(energy) >= 0.5 and coin >= 0.5:
            return "soft besiege", hawks.soft_besiege(x, prey, energy, jump)
        if coin >= 0.5:
            return "hard besiege", np.tile(hawks.hard_besiege(x, prey, energy), (DRAWS, 1))
        if abs(energy) >= 0.5:
            return "soft dive", hawks.rapid_dive(x, prey, energy, jump)
        return "hard dive", hawks.rapid_dive(self.mean, prey, energy, jump)


@dataclass(frozen=True)
class Walkers:
    """Each agent tries a normal step of one size from the best point. The size alone sets how it searches."""

    size: float

    many_runs = True

    def step(self, swarm: Swarm) -> None:
        swarm.move_to(swarm.best + self.size * swarm.rng.standard_normal((len(swarm), swarm.dim)))
