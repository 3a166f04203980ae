"""The textbook listing of a course on swarm optimisation, and an optimiser in its own right.

To read it, start at `minimize` in `optimize/interface.py`, follow the loop in `optimize/search.py` to the
step in `algorithms/ihaohho.py`, and end with the formulas in `equations/`.
"""

from importlib.metadata import version

from . import algorithms, equations, paper
from .optimize import minimize, scipy_method
from .paper.auditing import audit
from .problems import Problem, problem
from .study import Study, benchmark, bias_test, load_study
from .swarm import Swarm

__version__ = version("ihaohho-nb")

__all__ = [
    "Problem",
    "Study",
    "Swarm",
    "algorithms",
    "audit",
    "benchmark",
    "bias_test",
    "equations",
    "load_study",
    "minimize",
    "paper",
    "problem",
    "scipy_method",
]
