"""The lessons' widgets. Each keeps its seed while a control moves, so only that control changes the picture."""

from functools import cache

import numpy as np
from scipy.optimize import OptimizeResult

from .. import figures
from ..equations.opposition import random_opposite
from ..figures import Picture
from ..figures.landscapes import flat
from ..optimize import minimize
from ..paper import FUNCTIONS
from ..problems import Problem, problem, scalable
from ..study import Study
from .explorer import Explorer, menu, slider
from .scenes import DRAWS, Scene, Walkers

__all__ = [
    "Explorer",
    "aquila_moves",
    "cells",
    "design",
    "envelope",
    "hawk_moves",
    "landscapes",
    "menu",
    "moving_minimum",
    "opposites",
    "penalty_weight",
    "slider",
    "step_size",
    "swarm",
]


def swarm(subject: Problem, result: OptimizeResult, *, moves: bool = False, start: int = 1) -> Explorer:
    """Step through a recorded run."""
    return Explorer(
        lambda t: figures.swarm(subject, result, t, moves=moves),
        t=slider("iteration", 0, result.nit, min(start, result.nit)),
    )


def landscapes() -> Explorer:
    """Any of F1–F23, as close to its minimum as you like."""
    return Explorer(
        lambda name, zoom: figures.landscape(name, zoom=zoom),
        name=menu("function", FUNCTIONS, "F11"),
        zoom=slider("zoom", 1, 60, 1),
    )


def step_size() -> Explorer:
    """Every point that ten walkers visit on Rastrigin's function, for one size of step."""
    subject = flat("F9")

    def draw(size: float) -> Picture:
        start = np.tile([-4.0, 3.0], (10, 1))
        result = minimize(subject, method=Walkers(size), x0=start, population=10, maxiter=30, rng=0, record=True)
        visited = result.trace.positions.reshape(-1, 2)
        return figures.landscape(subject, {"visited": visited, f"best, value {result.fun:.3g}": result.x})

    return Explorer(draw, size=slider("step size", 0.05, 5.0, 0.1, 0.05))


def aquila_moves() -> Explorer:
    """The clouds of AO's four moves, as time passes and as the swarm moves about the box."""

    def draw(t: int, x1: float, x2: float) -> Picture:
        scene = Scene(np.array([x1, x2]))
        return figures.clouds(scene.aquila_moves(t), scene.marks)

    return Explorer(
        draw,
        t=slider("iteration", 1, 500, 100),
        x1=slider("best x₁", -6.0, 6.0, 5.0, 0.5),
        x2=slider("best x₂", -6.0, 6.0, -4.0, 0.5),
    )


def hawk_moves() -> Explorer:
    """Which of HHO's moves an energy and a coin choose, and its cloud."""
    scene = Scene(np.array([5.0, -4.0]), spread=0.5)
    return Explorer(
        lambda energy, coin: figures.hawk_map(energy, coin, *scene.hawk_move(energy, coin), scene.marks),
        energy=slider("energy E", -2.0, 2.0, 0.7, 0.05),
        coin=slider("coin", 0.0, 1.0, 0.05, 0.05),
    )


def envelope() -> Explorer:
    """Eq. 25 with its two exponents set free: 2(1 − τ^a)^b."""
    return Explorer(
        lambda a, b: figures.energy(lambda tau: 2 * (1 - tau**a) ** b, f"a = {a:.2f}, b = {b:.2f}"),
        a=slider("inner exponent a", 0.1, 1.5, 0.8, 0.05),
        b=slider("outer exponent b", 0.1, 1.5, 0.5, 0.05),
    )


def opposites() -> Explorer:
    """The cloud of Eq. 26 as the box slides away from zero."""
    r = np.random.default_rng(0).random((DRAWS, 2))

    def draw(centre: float, across: float) -> Picture:
        low, high, x = np.full(2, centre - 10), np.full(2, centre + 10), centre + np.array([across, 4])
        marks = {"agent": x, "plain opposite": low + high - x}
        return figures.clouds(
            {"random opposite": random_opposite(x, low, high, r)}, marks, (centre - 10, centre + 10), view=(-13, 43)
        )

    return Explorer(
        draw,
        centre=slider("centre of the box", 0.0, 20.0, 14.0, 0.5),
        across=slider("agent's x₁ in the box", -10.0, 10.0, 7.0, 0.5),
    )


def cells(study: Study) -> Explorer:
    """Every run behind one row of Table 5."""
    return Explorer(lambda name: figures.spread(study.select(name)), name=menu("function", study.problems, "F8"))


def design(name: str) -> Explorer:
    """Build one of the four designs by hand. Each starts feasible and wasteful."""
    ranges = {  # low, high, start and step; narrower than the box where most of that is absurd
        "pressure-vessel": [
            (0.5, 2.0, 1.25, 0.005),
            (0.2, 1.0, 0.65, 0.005),
            (35.0, 70.0, 52.0, 0.1),
            (10.0, 200.0, 120.0, 0.5),
        ],
        "speed-reducer": [
            (2.6, 3.6, 3.55, 0.01),
            (0.7, 0.8, 0.7, 0.005),
            (17, 28, 20, 1),
            (7.3, 8.3, 8.0, 0.01),
            (7.8, 8.3, 8.1, 0.01),
            (2.9, 3.9, 3.6, 0.005),
            (5.0, 5.5, 5.4, 0.005),
        ],
        "spring": [(0.05, 0.1, 0.06, 0.0005), (0.25, 1.3, 0.5, 0.005), (2.0, 15.0, 10.0, 0.1)],
        "three-bar-truss": [(0.0, 1.0, 0.9, 0.005), (0.0, 1.0, 0.6, 0.005)],
    }
    subject = problem(name)
    sliders = {
        variable: slider(variable, *limits)
        for variable, limits in zip(subject.variables, ranges[subject.name], strict=True)
    }
    return Explorer(lambda **x: figures.design(subject.name, [round(value, 10) for value in x.values()]), **sliders)


def penalty_weight() -> Explorer:
    """The truss that a static penalty of this weight takes for the best."""

    def draw(power: float) -> Picture:
        found = minimize(problem("three-bar-truss"), method="pso", penalty=10.0**power, maxiter=300, rng=0)
        return figures.design("three-bar-truss", found.x)

    return Explorer(cache(draw), power=slider("weight: 10 to the power", 1.0, 7.0, 3.0, 0.5))


def moving_minimum() -> Explorer:
    """IHAOHHO and PSO on a 10-D sphere whose minimum slides away from the origin."""
    directions = {
        "a general direction": np.random.default_rng(0).uniform(-1, 1, 10),
        "the diagonal": np.ones(10),
    }

    def draw(distance: int, along: str) -> Picture:
        place = distance * directions[along]
        curves = {}
        for method in ("ihaohho", "pso"):
            found = minimize(
                lambda x: scalable.sphere(x - place),
                [(-100, 100)] * 10,
                method,
                maxfev=9000,
                batch=True,
                rng=0,
            )
            curves[method] = found.history_nfev, found.history
        return figures.lines(
            curves,
            "evaluations",
            "error",
            f"The minimum moved by up to {distance} in each variable",
            log=True,
        )

    return Explorer(cache(draw), distance=slider("distance", 0, 80, 1), along=menu("along", list(directions)))
