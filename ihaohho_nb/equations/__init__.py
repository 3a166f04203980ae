"""The paper's Eqs. 1–26, each a pure function.

An equation takes its random numbers as arguments. So you can call it on one agent with numbers worked by
hand, and the engine can call it on a thousand. `tau` is the progress t/T of a run.
"""

from . import aquila, energy, hawks, levy, opposition

__all__ = ["aquila", "energy", "hawks", "levy", "opposition"]
