"""Small set-ups for the lessons: a landscape, some data, and a method with one step size."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.optimize import OptimizeResult

from ..arrays import Vector
from ..optimize import minimize
from ..problems import Problem, problem
from ..problems.scalable import ackley
from ..swarm import Swarm


def funnel() -> Problem:
    """The lessons' own landscape: Ackley's function up close, with its minimum at (5, −4)."""
    place = np.array([5, -4])
    return Problem(lambda x: ackley(x - place), [(-10, 10)] * 2, "the funnel", batch=True, f_min=0, x_min=place)


def ringing_beam(rng: int | None = None) -> tuple[Vector, Vector, Vector]:
    """Times, noisy readings of a fading wave, and its true amplitude, damping, frequency and phase."""
    amplitude, damping, frequency, phase = truth = np.array([2.0, 0.4, 9.0, 1.0])
    t = np.linspace(0, 5, 120)
    wave = amplitude * np.exp(-damping * t) * np.cos(frequency * t + phase)
    return t, wave + np.random.default_rng(rng).normal(0, 0.2, len(t)), truth


@dataclass(frozen=True)
class Walkers:
    """Each agent tries a normal step of one size from the best point. The size alone sets how it searches."""

    size: float

    def step(self, swarm: Swarm) -> None:
        swarm.move_to(swarm.best + self.size * swarm.rng.standard_normal((len(swarm), swarm.dim)))

    def run(self, **options: Any) -> OptimizeResult:
        """The run of lesson 01: ten agents start together on Rastrigin's function."""
        start = np.tile([-4.0, 3.0], (10, 1))
        return minimize(problem("F9", 2), method=self, x0=start, population=10, maxiter=30, **options)
