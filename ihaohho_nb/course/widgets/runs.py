"""Widgets that show a run or a landscape."""

import numpy as np
from scipy.optimize import OptimizeResult

from ... import figures
from ...figures import Picture
from ...figures.drawings import fog as fog_drawing
from ...paper import FUNCTIONS
from ...problems import Problem
from ..exercises.lesson_00 import FOGGY
from ..scenes import Walkers
from .explorer import Explorer, menu, slider


def fog() -> Explorer:
    """Search a hidden landscape yourself. Every place where the sliders stop or pass is remembered."""
    controls = {"x1": slider("x₁", -10.0, 10.0, 0.0, 0.2), "x2": slider("x₂", -10.0, 10.0, 0.0, 0.2)}
    asked = [(0.0, 0.0)]
    for control in controls.values():
        control.observe(lambda _: asked.append((controls["x1"].value, controls["x2"].value)), "value")
    return Explorer(lambda x1, x2: fog_drawing.fog(FOGGY, np.array([*asked[:-1], (x1, x2)])), **controls)


def swarm(subject: Problem, result: OptimizeResult, *, moves: bool = False, start: int = 1) -> Explorer:
    """Step through a recorded run, a picture at a time. `figures.film` shows the same in motion."""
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
    """Every point that ten agents visit on Rastrigin's function, for one size of step."""

    def draw(size: float) -> Picture:
        result = Walkers(size).run(rng=0, record=True)
        visited = result.trace.positions.reshape(-1, 2)
        return figures.landscape("F9", {"visited": visited, f"best so far, {result.fun:.3g}": result.x})

    return Explorer(draw, size=slider("step size", 0.05, 5.0, 0.1, 0.05))
