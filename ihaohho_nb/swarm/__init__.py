"""The swarm. A method sees a `Swarm` and says who tries what; the engine behind it does the rest."""

from .agents import Swarm

__all__ = ["Swarm"]
