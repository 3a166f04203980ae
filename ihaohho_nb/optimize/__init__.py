"""`minimize`: check the input (`settings`), drive a swarm (`search`), and build the result (`result`)."""

from .interface import minimize
from .scipy_bridge import scipy_method

__all__ = ["minimize", "scipy_method"]
