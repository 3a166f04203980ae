"""Full-size studies that take too long for a lesson, shipped as package data.

`python scripts/store_results.py` makes them. They keep every run's result, a thinned curve, and no points.
"""

import dataclasses
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from .. import paper
from ..checks import known_name
from ..study import Study, benchmark, bias_test
from ..study.bbob import CONTENDERS, bbob_problems
from ..study.cell import Cell

FOLDER = Path(__file__).parent / "data"
SEED = 0
PAPER_ITERATIONS_KEPT = [0, 1, 2, 5, 10, 20, 35, 50, 75, 100, 150, 200, 250, 300, 350, 400, 450, 500]

RECIPES: dict[str, Callable[..., Study]] = {
    "paper": lambda **options: benchmark(paper.FUNCTIONS, paper.METHODS, 30, rng=SEED, **options),
    "bias": lambda **options: bias_test(dict.fromkeys(paper.METHODS + CONTENDERS), runs=5, rng=SEED, **options).study,
    "bbob": lambda **options: benchmark(
        bbob_problems(10, range(1, 6)), CONTENDERS, 1, maxfev=20_000, rng=SEED, **options
    ),
}


def stored(name: str) -> Study:
    """ "paper" is Table 5 rerun, "bias" the bias test of eleven methods, and "bbob" the BBOB suite in 10-D."""
    with np.load(FOLDER / f"{known_name('stored study', name, RECIPES)}.npz") as file:
        about = json.loads(str(file["about"]))
        columns = [file[field.name] for field in dataclasses.fields(Cell)]
    cells = {
        (problem, method): Cell(*fields) for (problem, method), *fields in zip(about["cells"], *columns, strict=True)
    }
    return Study(cells, about["minima"], about["settings"], about["seed"])


def store(name: str, study: Study) -> None:
    """Write a study as package data."""
    kept = PAPER_ITERATIONS_KEPT if name == "paper" else [0, -1]
    cells = [
        dataclasses.replace(cell, x=cell.x[:, :0], curves=cell.curves[:, kept], grid=cell.grid[kept])
        for cell in study._cells.values()
    ]
    about = {
        "cells": list(study._cells),
        "minima": study.minima,
        "settings": study.settings,
        "seed": study.seed,
    }
    columns: Any = {
        field.name: np.array([getattr(cell, field.name) for cell in cells]) for field in dataclasses.fields(Cell)
    }
    np.savez_compressed(FOLDER / f"{name}.npz", about=json.dumps(about), **columns)
