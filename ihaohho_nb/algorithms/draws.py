"""The random quantities that AO, HHO and their hybrids share."""

from ..arrays import Array, Column, Points
from ..equations.energy import escaping_energy
from ..equations.levy import levy_step, levy_step_printed
from ..swarm import Swarm


def draw_levy(agents: Swarm, printed: bool = False) -> Points:
    """A Lévy step for each coordinate of each agent."""
    if printed:
        return levy_step_printed(agents.rand_per_coordinate(), agents.rand_per_coordinate())
    u, v = agents.rng.standard_normal((2, len(agents), agents.dim))
    return levy_step(u, v)


def draw_energy(swarm: Swarm, envelope: Column) -> Array:
    """Each agent's escaping energy, as a column."""
    energy: Array = escaping_energy(envelope, swarm.rand())  # type: ignore[assignment]
    swarm.note_energy(energy)
    return energy
